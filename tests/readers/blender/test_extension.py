"""The Blender extension, installed from its zip with no boxwood on the PATH.

A Blender reads where its extensions live when it starts, so the steps of
`extension*_steps.py` run in one of their own.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def test_the_extension_in_a_fresh_blender(boxwood, tmp_path):
    boxwood("addon", "-o", "boxwood.zip")
    resources = tmp_path / "Blender é user"
    resources.mkdir()
    here = Path(__file__).parent
    steps = sorted(here.glob("extension*_steps.py"))
    plugins = ["-p", "no:cacheprovider", "-p", "extension_tools"]
    # The glTF validator needs Node.js.
    programs = tmp_path / "programs"
    programs.mkdir()
    (programs / "node").symlink_to(shutil.which("node"))
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", *plugins, *steps],
        cwd=here,
        env=os.environ
        | {
            "PATH": str(programs),
            "BLENDER_USER_RESOURCES": str(resources),
            "BOXWOOD_ZIP": str(tmp_path / "boxwood.zip"),
        },
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
