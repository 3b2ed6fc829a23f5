"""The archives for Linux and macOS, packed round the native command, and their launchers.

The launcher for macOS is a plain shell script, so it runs here with a stand-in for `xattr`.
"""

import os
import subprocess
from urllib.request import urlopen

import pytest
from archives import gather_files, write_archive
from desktop import recorded, stand_in, started
from platforms import PLATFORMS


@pytest.fixture
def unpack(binary, tmp_path):
    """Packs a platform's archive, and unpacks it with the system's tool. Returns the launcher."""

    def unpack(name):
        (platform,) = [each for each in PLATFORMS if each.name == name]
        files, downloads = tmp_path / "files", tmp_path / "Téléchargements de Zoë"
        files.mkdir()
        downloads.mkdir()
        gather_files(platform, binary, files)
        write_archive(platform, files, downloads)
        tool = ["tar", "-xf"] if platform.system == "linux" else ["unzip", "-q"]
        subprocess.run([*tool, platform.archive_name], cwd=downloads, check=True)
        return downloads / "boxwood" / platform.launcher_name

    return unpack


def check_opens_the_page(launcher, programs):
    browser = stand_in(programs, "xdg-open")
    environment = {"PATH": f"{programs}:{os.defpath}", "DISPLAY": "unused"}
    with started([launcher], cwd=programs, env=environment):
        (address,) = recorded(browser)
        assert b"<title>boxwood</title>" in urlopen(address).read()


def test_on_linux_it_opens_a_terminal_and_the_page(unpack, tmp_path):
    launcher = unpack("linux-x64")
    terminal = stand_in(tmp_path / "programs", "xdg-terminal-exec", then='exec "$@"')
    check_opens_the_page(launcher, terminal.parent)
    assert recorded(terminal) == [str(launcher.with_name("boxwood")), "view"]


def test_on_macos_it_allows_the_command_and_opens_the_page(unpack, tmp_path):
    launcher = unpack("macos-arm64")
    # The real one fails when the mark has gone already.
    xattr = stand_in(tmp_path / "programs", "xattr", then="exit 1")
    check_opens_the_page(launcher, xattr.parent)
    command = str(launcher.with_name("boxwood"))
    assert recorded(xattr) == ["-d", "com.apple.quarantine", command]
