"""The preview, in headless Chromium."""

import http.client
import io
import json
import re
import shlex
import shutil
import subprocess
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright

SCRIPT = """// <img src=x onerror="document.title='run'"> a tower
param floors = 3 in 1..20 // <b>how many</b>
param paint = vec(0, 0.5, 1)
rule main {
  diff = paint
  repeat (floors) { box  pos.y += 1  ry += 10 }
}
"""

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium")
        assert chromium, "Chromium is not installed"
        yield playwright.chromium.launch(
            executable_path=chromium, args=["--enable-unsafe-swiftshader"]
        )


@pytest.fixture
def serve(binary, tmp_path):
    """Starts `boxwood view`, and gives its port."""
    (tmp_path / "my tower.woo").write_text(SCRIPT)

    @contextmanager
    def start(*arguments):
        command = [binary, "view", "--no-open", *arguments]
        with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE) as server:
            try:
                line = server.stderr.readline().decode()
                yield int(re.search(r"http://127\.0\.0\.1:(\d+)/", line)[1])
                assert server.poll() is None
            finally:
                server.terminate()

    return start


@pytest.fixture
def visit(serve, browser):
    """Opens the page, and checks that it fetches nothing foreign and throws nothing."""

    @contextmanager
    def start(*arguments):
        with serve(*arguments) as port:
            page = browser.new_page(viewport={"width": 1000, "height": 700})
            page.set_default_timeout(120_000)
            urls, errors = [], []
            page.on("request", lambda request: urls.append(request.url))
            page.on("pageerror", lambda error: errors.append(error))
            page.goto(f"http://127.0.0.1:{port}/")
            yield page
            page.close()
            assert errors == []
            assert all(f"http://127.0.0.1:{port}/" in url for url in urls)

    return start


def blue_share(page):
    """The share of the canvas that has the tower's colour, after the next frame."""
    page.evaluate("() => new Promise(requestAnimationFrame)")
    shot = Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB")
    red, _, blue = np.asarray(shot, dtype=int).transpose(2, 0, 1)
    return (blue - red > 100).mean()


def test_the_page_follows_sliders_and_the_file(visit, tmp_path):
    script = tmp_path / "my tower.woo"
    with visit(script.name) as page:
        parts, error = page.locator("#parts"), page.locator("#error")
        expect(parts).to_have_text("3 parts")
        assert 0.05 < blue_share(page) < 0.6

        page.get_by_label("floors", exact=True).press("ArrowRight")
        expect(parts).to_have_text("4 parts")
        page.locator("canvas").press("ArrowLeft")
        command = page.locator("[data-job=draw] code")
        expect(command).to_contain_text("-D floors=4 --style shaded --view 10,0")

        script.write_text(SCRIPT.replace("box ", "box sphere "))
        expect(parts).to_have_text("8 parts")
        expect(command).to_contain_text("--view 10,0")
        before = blue_share(page)

        script.write_text(SCRIPT.replace("box ", "bocks "))
        expect(error).to_contain_text("unknown rule or shape `bocks`")
        expect(error).to_contain_text("my tower.woo:6:21")
        expect(parts).to_have_text("8 parts")
        assert blue_share(page) > before / 2

        script.write_text(SCRIPT.replace("0, 0.5, 1", "1, 0.5, 0"))
        expect(error).to_be_hidden()
        assert blue_share(page) == 0

        script.write_text(SCRIPT.replace("3 in 1..20", "2 in 1..3"))
        expect(parts).to_have_text("2 parts")
        expect(page.locator("#notice")).to_contain_text("`floors` is 4")


def test_a_scripts_text_stays_text(visit):
    with visit("my tower.woo") as page:
        expect(page.locator("#summary")).to_contain_text("<img src=x")
        expect(page.locator("small")).to_have_text("<b>how many</b>")
        assert page.locator("img, b").count() == 0
        assert page.title() == "my tower · boxwood"


@pytest.mark.parametrize(
    ("job", "choices"),
    [
        ("mesh", {}),
        ("solid", {"format": "stl"}),
        ("solid", {"format": "3mf", "relief": "8"}),
        ("draw", {"format": "svg"}),
        ("draw", {"format": "pdf", "style": "lines"}),
        ("draw", {"format": "eps", "style": "silhouette"}),
        ("draw", {"style": "lit"}),
    ],
)
def test_a_download_is_what_its_command_writes(visit, boxwood, tmp_path, job, choices):
    with visit("my tower.woo", "-D", "floors=5", "--seed", "7") as page:
        expect(page.locator("#parts")).to_have_text("5 parts")
        page.get_by_role("button", name="Iso").click()
        row = page.locator(f"[data-job={job}]")
        for name, value in choices.items():
            row.locator(f"[name={name}]").select_option(value)
        with page.expect_download() as download:
            row.get_by_role("button").press("Enter")
        words = shlex.split(row.locator("code").text_content())
        boxwood(*words[1:])
        assert download.value.suggested_filename == words[-1]
        assert download.value.path().read_bytes() == (tmp_path / words[-1]).read_bytes()


def test_built_in_scenes_and_trees_too_deep_to_show(visit):
    with visit("twisted", "--depth", "29") as page:
        expect(page.locator("#parts")).to_have_text("131,070 parts")
        expect(page.locator("#notice")).to_contain_text("Showing 16 of 29 levels")
        page.get_by_label("Scene").select_option("pascal")
        expect(page.locator("#parts")).to_have_text("243 parts")
        expect(page.locator("#notice")).to_be_hidden()
        expect(page.get_by_label("rows", exact=True)).to_have_value("32")


def ask(port, path, body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    method = "GET" if body is None else "POST"
    connection.request(method, path, body and json.dumps(body), headers)
    response = connection.getresponse()
    return response.status, response.read()


def test_the_server_answers_only_its_own_page(serve):
    with serve("my tower.woo") as port:
        assert ask(port, "/", Host=f"localhost:{port}")[0] == 200
        assert ask(port, "/", Host=f"trees.example:{port}")[0] == 403
        assert ask(port, "/status", Origin="http://trees.example")[0] == 403
        assert ask(port, "/tree", {"seed": "1"}, Origin="null")[0] == 403
        assert ask(port, "/my%20tower.woo")[0] == 404
        status, text = ask(port, "/tree", {"scene": "my tower.woo"})
        assert (status, text) == (422, b"error: this is not a valid built-in scene")


def test_the_server_outlives_requests_past_the_limits(serve, tmp_path):
    with serve("twisted") as port:
        status, text = ask(port, "/file", {"depth": 60, "format": "glb"})
        assert status == 422 and b"--max-parts" in text
        status, text = ask(port, "/tree", {"depth": 4_000_000_000})
        assert status == 422 and b"limit" in text
        assert ask(port, "/tree", {"set": ["x" * 2_000_000]})[0] == 400
        assert ask(port, "/tree", {"depth": 3})[0] == 200
    assert [path.name for path in tmp_path.iterdir()] == ["my tower.woo"]
