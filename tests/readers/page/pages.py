"""Opening the page in a headless browser, under `boxwood view` or as the playground."""

import base64
import functools
import http.server
import io
import json
import os
import re
import shutil
import subprocess
import threading
import zlib
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import expect

SITE = Path(os.environ.get("BOXWOOD_SITE", Path(__file__).parents[3] / "target/site"))

SCRIPT = """// <img src=x onerror="document.title='run'"> a tower
param floors = 3 in 1..20 // <b>how many</b>
param paint = vec(0, 0.5, 1)
rule main {
  diff = paint
  repeat (floors) { box  pos.y += 1  ry += 10 }
}
"""

expect.set_options(timeout=120_000)


def launch(playwright, *arguments):
    chromium = shutil.which("chromium")
    assert chromium, "Chromium is not installed"
    return playwright.chromium.launch(
        executable_path=chromium, args=["--enable-unsafe-swiftshader", *arguments]
    )


@contextmanager
def view_server(binary, folder, *arguments, port=0):
    """Starts `boxwood view`, on its usual port if `port` is None, and gives its address."""
    command = [binary, "view", "--no-open", *arguments]
    if port is not None:
        command.append(f"--port={port}")
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE) as server:
        try:
            yield re.search(
                r"http://127\.0\.0\.1:\d+/", server.stderr.readline().decode()
            )[0]
            assert server.poll() is None
        finally:
            server.terminate()


class PlainHost(http.server.SimpleHTTPRequestHandler):
    """It takes no POST, sets no special header, and does not know WebAssembly."""

    def guess_type(self, path):
        return (
            "application/octet-stream"
            if path.endswith(".wasm")
            else super().guess_type(path)
        )

    def log_message(self, *_):
        pass


@contextmanager
def folder_server(folder):
    """Serves a folder as a sub-folder of a host, and gives its address."""
    handler = functools.partial(PlainHost, directory=folder.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{folder.name}/"
        finally:
            server.shutdown()


def site_server():
    """Serves the site, whose front page is the playground, and gives its address."""
    assert (SITE / "boxwood.wasm").exists(), f"run dist/build {SITE}"
    return folder_server(SITE)


@contextmanager
def visit(browser, address, width=1100, height=760):
    """Opens the page, and checks that it fetches nothing foreign and throws nothing.

    Given a browser, the page has storage of its own. The pages of a context share theirs.
    """
    page = browser.new_page()
    page.set_viewport_size({"width": width, "height": height})
    page.set_default_timeout(120_000)
    urls, errors = [], []
    page.on("request", lambda request: urls.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    try:
        page.goto(address)
        yield page
    finally:
        page.close()
    assert errors == []
    own = address.partition("#")[0]
    assert all(url.startswith((own, "blob:", "data:")) for url in urls)


def link(**state):
    """A fragment, as the page writes them."""
    packed = zlib.compress(json.dumps({"version": 2, **state}).encode(), wbits=-15)
    return "#" + base64.urlsafe_b64encode(packed).decode().rstrip("=")


def settle(page):
    """Waits until the page has nothing left to do."""
    expect(page.locator("#panel")).to_have_attribute("aria-busy", "false")


def option(page, name):
    """The control of the shown tab for a flag."""
    return page.locator(f"#options form:visible [name={name}]")


def enter(page, label, value):
    """Types a value into one of the tree's controls, and waits for the result."""
    page.get_by_label(label, exact=True).fill(value)
    page.get_by_label(label, exact=True).press("Enter")
    settle(page)


def figure(page, label):
    """The value of one of the result's figures."""
    return page.locator(f"#figures dt:text-is('{label}') + dd")


def press(page, button):
    page.get_by_role("button", name=button).click()
    settle(page)


def download(page, button="Download"):
    """Presses a button, and gives the file that it downloads."""
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
    return started.value


def open_file(page, file):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open…").click()
    chooser.value.set_files(file)
    settle(page)


def copy_link(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy link").click()
    expect(page.locator("#share")).to_have_text("Copied")
    return page.evaluate("navigator.clipboard.readText()")


def choose(page, tab, **options):
    """Goes to a tab and sets some options, and waits for the result."""
    page.get_by_role("tab", name=tab).click()
    for name, value in options.items():
        control = option(page, name.replace("_", "-"))
        if not control.is_visible():
            control.locator("xpath=ancestor::details/summary").click()
        if isinstance(value, bool):
            control.set_checked(value)
        elif control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(value)
        else:
            control.fill(value)
            control.press("Enter")
    settle(page)


def pixels(page):
    """The red, green and blue of the stage, after the next frame."""
    page.evaluate("() => new Promise(requestAnimationFrame)")
    shot = Image.open(io.BytesIO(page.locator("#stage").screenshot())).convert("RGB")
    return np.asarray(shot, dtype=int).transpose(2, 0, 1)


def blue_fraction(page):
    """How much of the stage has the tower's colour."""
    red, _, blue = pixels(page)
    return (blue - red > 100).mean()
