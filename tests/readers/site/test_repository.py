"""The site's repository of extensions, in a fresh Blender that runs `repository_steps.py`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from extensions import draggable_link, write_extension, write_index
from pages import SITE, folder_server
from platforms import PLATFORMS


def test_blender_adds_the_repository_installs_and_updates(binary, tmp_path):
    repository = shutil.copytree(SITE / "blender", tmp_path / "blender")
    (linux,) = [each for each in PLATFORMS if each.name == "linux-x64"]
    # A site that was built for other platforms gets the native command for this one.
    if not (repository / linux.extension_name).exists():
        write_extension(binary, linux, binary, repository)
        write_index(repository)

    resources = tmp_path / "Blender é user"
    resources.mkdir()
    with folder_server(repository) as address:
        done = subprocess.run(
            [
                sys.executable,
                "-m",
                "pytest",
                "-q",
                "-p",
                "no:cacheprovider",
                "site/repository_steps.py",
            ],
            cwd=Path(__file__).parents[1],
            env=os.environ
            | {
                "PATH": "",
                "BLENDER_USER_RESOURCES": str(resources),
                "BOXWOOD_LINK": address + draggable_link(linux),
                "BOXWOOD_SERVED_ZIP": str(repository / linux.extension_name),
            },
            capture_output=True,
            text=True,
            check=False,
        )
    assert done.returncode == 0, done.stdout + done.stderr
