"""The Blender extension, installed from its zip with no boxwood on the PATH.

A Blender reads where its extensions live when it starts, so the steps of
`extension_steps.py` run in one of their own.
"""

import os
import subprocess
import sys
from pathlib import Path


def test_the_extension_in_a_fresh_blender(boxwood, tmp_path):
    boxwood("addon", "-o", "boxwood.zip")
    resources = tmp_path / "Blender é user"
    resources.mkdir()
    steps = Path(__file__).with_name("extension_steps.py")
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", steps],
        env=os.environ
        | {
            "PATH": "",
            "BLENDER_USER_RESOURCES": str(resources),
            "BOXWOOD_ZIP": str(tmp_path / "boxwood.zip"),
        },
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
