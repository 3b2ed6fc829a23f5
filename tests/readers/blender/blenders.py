"""Running the extension in a Blender of its own, with no boxwood on the PATH.

A Blender reads where its extensions live when it starts, so it cannot be the tests' own.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
STEPS = sorted(HERE.glob("extension*_steps.py"))


def run_steps(python, extension, steps, **variables):
    """Runs the tests in `steps` by the `bpy` of that Python, with the zip installed."""
    folder = Path(tempfile.mkdtemp(dir=extension.parent))
    resources = folder / "Blender é user"
    resources.mkdir()
    # The glTF validator needs Node.js.
    (folder / "node").symlink_to(shutil.which("node"))
    plugins = ["-p", "no:cacheprovider", "-p", "extension_tools"]
    done = subprocess.run(
        [python, "-m", "pytest", "-q", *plugins, *steps],
        cwd=HERE,
        env=os.environ
        | variables
        | {
            "PATH": str(folder),
            "PYTHONPATH": str(HERE.with_name("mesh")),
            "BLENDER_USER_RESOURCES": str(resources),
            "BOXWOOD_ZIP": str(extension),
        },
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
