"""Checks of boxwood's files by readers that we did not write. `.ci/run` installs them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

# The subjects share their helpers, and some tests call the modules of dist/build.
HERE = Path(__file__).parent
sys.path += [str(HERE / "mesh"), str(HERE / "page"), str(HERE.parents[1] / "dist")]


@pytest.fixture(scope="session")
def binary():
    """The command under test: $BOXWOOD, or else the release build."""
    default = HERE.parents[1] / "target/release/boxwood"
    return Path(os.environ.get("BOXWOOD", default)).resolve()


@pytest.fixture
def boxwood(binary, tmp_path):
    """Runs the command in `tmp_path`, expects success, and returns the finished process."""

    def run(*arguments):
        done = subprocess.run(
            [binary, *map(str, arguments)],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == 0, done.stderr
        return done

    return run
