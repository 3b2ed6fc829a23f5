"""Running Windows programs under Wine, in a Windows of their own."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

# Rust's standard library takes its random numbers from a library that Wine 8 lacks.
BCRYPTPRIMITIVES = """
unsigned char SystemFunction036(void *bytes, unsigned count);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) {
    return SystemFunction036(bytes, count);
}
int DllMainCRTStartup(void *library, unsigned reason, void *reserved) { return 1; }
"""


@contextmanager
def fresh_windows(folder):
    """Sets up Wine in a folder, and gives the environment in which `wine` uses it."""
    assert shutil.which("wine"), "Wine is not installed"
    prefix = folder / "prefix"
    prefix.mkdir()
    environment = os.environ | {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        # Otherwise Wine offers to download .NET and a browser, and adds to the desktop's menus.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        # Wine reads names with accents in the locale's encoding.
        "LC_ALL": "C.UTF-8",
    }

    def run(*command):
        # Wine's services outlive the command that starts them, and would hold a pipe open.
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        subprocess.run(command, env=environment, check=True, **quiet)

    run("wineserver", "--persistent")
    try:
        run("wine", "wineboot", "--init")
        add_bcryptprimitives(folder, prefix / "drive_c/windows/system32")
        yield environment
    finally:
        # This ends every program in this prefix, and no other.
        run("wineserver", "--kill")
        run("wineserver", "--wait")
        shutil.rmtree(prefix)


def add_bcryptprimitives(scratch, system_folder):
    library = system_folder / "bcryptprimitives.dll"
    if library.exists():
        return
    source = scratch / "bcryptprimitives.c"
    source.write_text(BCRYPTPRIMITIVES)
    compiler = [sys.executable, "-m", "ziglang", "cc", "-target", "x86_64-windows-gnu"]
    options = ["-O2", "-shared", "-nostdlib", "-ladvapi32", "-o", library]
    subprocess.run([*compiler, source, *options], cwd=scratch, check=True)
