"""The pictures of the page."""

import shutil
import subprocess
from pathlib import Path

from common import BOXWOOD, keep
from playwright.sync_api import sync_playwright


def preview(scratch: Path) -> None:
    """The page that `boxwood view` serves."""
    command: list[str | Path] = [BOXWOOD, "view", "twisted", "--no-open", "--port=0"]
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            assert server.stderr
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"),
                args=["--enable-unsafe-swiftshader"],
            )
            page = browser.new_page(viewport={"width": 1280, "height": 860})
            page.goto(server.stderr.readline().split()[-1])
            page.get_by_text("2,046 parts").wait_for()
            for key in ["ArrowLeft"] * 3 + ["ArrowDown"]:
                page.locator("canvas").press(key)
            page.locator("canvas").blur()
            page.get_by_role("tab", name="Sculpture").click()
            page.get_by_label("Fit a printer").fill("220x220x250")
            page.get_by_label("Filaments").fill("4")
            page.get_by_label("Filaments").blur()
            page.wait_for_selector("#panel[aria-busy=false]")
            page.screenshot(path=scratch / "a.png")
        finally:
            server.terminate()
    keep(scratch / "a.png", "preview.jpg", (1100, 1100))


GROUPS = [preview]
