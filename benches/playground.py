"""The playground in headless Chromium, served from this machine."""

import functools
import gzip
import http.server
import shutil
import statistics
import threading
import time
from pathlib import Path

from measure import ROOT, Row, medians, once
from playwright.sync_api import Playwright, sync_playwright

# The page's own way to a file, with a name that it has not cached.
SOLID = """async (name) => {
  const { makeFile } = await import("./jobs.js");
  const job = { command: "solid", flags: [name, "--format=stl"], script: document.querySelector("#script").value };
  const start = performance.now();
  await makeFile(job, new AbortController().signal);
  return (performance.now() - start) / 1000;
}"""

# A frame has been drawn once the one after it begins.
TWO_FRAMES = (
    "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
)


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        """Says nothing."""


def first_visit(playwright: Playwright, address: str) -> tuple[float, float]:
    """In a new browser, the seconds until the first tree, and then for its solid."""
    with playwright.chromium.launch(
        executable_path=shutil.which("chromium"), args=["--enable-unsafe-swiftshader"]
    ) as browser:
        page = browser.new_page()
        start = time.perf_counter()
        page.goto(address)
        page.wait_for_function("() => document.querySelector('#parts').value")
        page.evaluate(TWO_FRAMES)
        first_tree = time.perf_counter() - start
        # Software WebGL must not compete with the solid for the cores.
        page.screenshot()
        return first_tree, page.evaluate(SOLID, "--name=twisted")


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """The native time is of the whole process, on all cores. The page has one."""
    site = scratch / "site"
    once([ROOT / "playground/build", site])
    size = sum(len(gzip.compress(file.read_bytes(), 6)) for file in site.iterdir())
    handler = functools.partial(Quiet, directory=str(site))
    with (
        http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server,
        sync_playwright() as playwright,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        visits = [first_visit(playwright, address) for _ in range(5)]
        server.shutdown()
    first_tree, solid = map(statistics.median, zip(*visits, strict=True))
    [native] = medians([boxwood, "solid", "twisted", "-o", scratch / "a.stl"])
    return [
        Row("the site, gzipped", size / 1e6, 2.5, "MB"),
        Row("first tree shown", first_tree, 2, "s"),
        Row(
            "twisted's solid",
            solid / native.seconds,
            3,
            "× native",
            f"{solid:.2f} s against {native.seconds:.2f} s",
        ),
    ]
