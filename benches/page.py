"""The page in headless Chromium: under `boxwood view`, and as the playground."""

import functools
import gzip
import http.server
import json
import shutil
import statistics
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import ROOT, Command, Row, medians, once
from playwright.sync_api import Playwright, sync_playwright

VISITS = 3

# The artist's, the maker's and the designer's, with their flags as the page writes them.
JOBS = [
    "mesh apple --uv --animate=grow,wind --format=glb",
    "solid twisted --format=stl",
    "solid apple --format=3mf",
    "draw apple --paper=a3 --shadows --format=pdf",
    "draw twisted --view=30,15 --style=lit --format=png",
]

# The page's own way to a file.
MAKE_FILE = """async (job) => {
  const { makeFile } = await import("./jobs.js");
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


@contextmanager
def hosted(site: Path) -> Iterator[str]:
    """The address of a plain server of files on this machine."""
    handler = functools.partial(Quiet, directory=str(site))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


@contextmanager
def viewing(boxwood: Path) -> Iterator[str]:
    """The address of `boxwood view`."""
    flags = ["--no-open", "--port=0", "--message-format=json"]
    with subprocess.Popen([boxwood, "view", *flags], stderr=subprocess.PIPE) as server:
        try:
            assert server.stderr
            yield json.loads(server.stderr.readline())["address"]
        finally:
            server.terminate()


def visit(playwright: Playwright, address: str, boxwood: Path) -> list[float]:
    """In a new browser, the seconds until the first tree, and then those of each job."""
    with playwright.chromium.launch(
        executable_path=shutil.which("chromium"), args=["--enable-unsafe-swiftshader"]
    ) as browser:
        page = browser.new_page()
        start = time.perf_counter()
        page.goto(address)
        page.wait_for_function("() => document.querySelector('#parts').value")
        page.evaluate(TWO_FRAMES)
        seconds = [time.perf_counter() - start]
        # Software WebGL must not compete with the jobs for the cores.
        page.screenshot()
        for command, scene, *flags in map(str.split, JOBS):
            script = subprocess.check_output([boxwood, "show", scene], text=True)
            job = {"command": command, "flags": flags, "script": script}
            seconds.append(page.evaluate(MAKE_FILE, job))
        return seconds


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """The command's time is of the whole process, on all cores. The playground has one."""
    site = scratch / "site"
    once([ROOT / "playground/build", site])
    size = sum(len(gzip.compress(file.read_bytes(), 6)) for file in site.iterdir())
    commands: list[Command] = []
    for job in JOBS:
        extension = job.rpartition("=")[2]
        commands.append([boxwood, *job.split(), "-o", scratch / f"a.{extension}"])
    native = medians(*commands, runs=VISITS)

    found = [Row("the playground, gzipped", size / 1e6, 2.5, "MB")]
    ways = [("`view`", viewing(boxwood)), ("the playground", hosted(site))]
    for name, server in ways:
        with server as address, sync_playwright() as playwright:
            visits = [visit(playwright, address, boxwood) for _ in range(VISITS)]
        first_tree, *times = map(statistics.median, zip(*visits, strict=True))
        found.append(Row(f"{name}: first tree shown", first_tree, 2, "s"))
        for job, seconds, cost in zip(JOBS, times, native, strict=True):
            detail = f"the command takes {cost.seconds:.2g} s"
            found.append(Row(f"{name}: `{job}`", seconds, 2, "s", detail))
    return found
