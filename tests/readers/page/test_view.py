"""What only `boxwood view` does: following a file, and guarding its server."""

import http.client
import json
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from pages import SCRIPT, blue_fraction, launch, view_server, visit
from playwright.sync_api import expect, sync_playwright


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def serve(binary, tmp_path):
    """Starts `boxwood view`, and gives its port."""
    (tmp_path / "my tower.woo").write_text(SCRIPT)

    @contextmanager
    def start(*arguments):
        with view_server(binary, tmp_path, *arguments) as address:
            yield urlsplit(address).port

    return start


@pytest.fixture
def view(serve, browser):
    @contextmanager
    def start(*arguments):
        with (
            serve(*arguments) as port,
            visit(browser, f"http://127.0.0.1:{port}/") as page,
        ):
            yield page

    return start


def test_the_page_follows_sliders_and_the_file(view, tmp_path):
    script = tmp_path / "my tower.woo"
    with view(script.name) as page:
        parts, error = page.locator("#parts"), page.locator("#diagnostic")
        expect(parts).to_have_text("3 parts")
        assert 0.05 < blue_fraction(page) < 0.6

        page.get_by_label("floors", exact=True).press("ArrowRight")
        expect(parts).to_have_text("4 parts")
        page.locator("canvas").press("ArrowLeft")
        command = page.locator("#command")
        page.get_by_role("tab", name="Drawing").click()
        expect(command).to_contain_text("'my tower.woo' -D floors=4 --view 10,0")
        page.get_by_role("tab", name="Mesh").click()

        script.write_text(SCRIPT.replace("box ", "box sphere "))
        expect(parts).to_have_text("8 parts")
        expect(page.get_by_label("Script")).to_have_value(script.read_text())
        before = blue_fraction(page)

        script.write_text(SCRIPT.replace("box ", "bocks "))
        expect(error).to_contain_text("Line 6: unknown rule or shape “bocks”")
        expect(parts).to_have_text("8 parts")
        assert blue_fraction(page) > before / 2

        script.write_text(SCRIPT.replace("0, 0.5, 1", "1, 0.5, 0"))
        expect(error).to_be_hidden()
        assert blue_fraction(page) == 0

        script.write_text(SCRIPT.replace("3 in 1..20", "3 in 1..3"))
        expect(parts).to_have_text("3 parts")
        expect(page.locator("[data-name=floors]")).to_contain_text("“floors” is 4")


def test_an_edit_outlives_a_change_of_the_file_and_never_reaches_it(view, tmp_path):
    script = tmp_path / "my tower.woo"
    with view(script.name, "-D", "floors=5") as page:
        parts, editor = page.locator("#parts"), page.get_by_label("Script")
        expect(parts).to_have_text("5 parts")
        editor.fill(SCRIPT.replace("box ", "box box "))
        expect(parts).to_have_text("10 parts")
        assert script.read_text() == SCRIPT

        for boxes, answer, count in [(3, "Keep my edit", 10), (4, "Load the file", 20)]:
            script.write_text(SCRIPT.replace("box ", "box " * boxes))
            expect(page.locator("#conflict")).to_be_visible()
            expect(editor).to_have_value(SCRIPT.replace("box ", "box box "))
            page.get_by_role("button", name=answer).click()
            expect(parts).to_have_text(f"{count} parts")


def test_neither_saving_nor_reloading_hides_a_conflict(view, tmp_path):
    script, edit = tmp_path / "my tower.woo", SCRIPT.replace("box ", "box box ")
    with view(script.name) as page:
        expect(page.locator("#parts")).to_have_text("3 parts")
        page.get_by_label("Script").fill(edit)
        with page.expect_download():
            page.get_by_role("button", name="Save").click()
        # The address follows an edit after a moment of calm.
        page.wait_for_timeout(1000)
        before = page.url
        script.write_text(SCRIPT.replace("box ", "sphere "))
        expect(page.locator("#conflict")).to_be_visible()
        page.goto("about:blank")
        page.goto(before)
        expect(page.locator("#conflict")).to_be_visible()
        expect(page.get_by_label("Script")).to_have_value(edit)


def test_the_file_is_still_followed_after_a_link_is_copied(view, tmp_path):
    script = tmp_path / "my tower.woo"
    with view(script.name) as page:
        expect(page.locator("#parts")).to_have_text("3 parts")
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.get_by_role("button", name="Copy link").click()
        expect(page.locator("#share")).to_have_text("Copied")
        page.reload()
        expect(page.locator("#parts")).to_have_text("3 parts")
        script.write_text(SCRIPT.replace("box ", "box box "))
        expect(page.locator("#parts")).to_have_text("6 parts")


def test_a_tree_too_deep_to_show(view):
    with view("twisted", "--depth", "29") as page:
        expect(page.locator("#parts")).to_have_text("131,070 parts")
        expect(page.locator("#notes")).to_contain_text("Showing 16 of 29 levels")


def test_the_tutorial_and_the_manual_are_within_reach(view):
    with view() as page:
        with page.expect_popup() as opened:
            page.get_by_role("link", name="A first tree").click()
        manual = opened.value
        expect(manual.get_by_alt_text("One box")).to_have_js_property("complete", True)
        assert manual.get_by_alt_text("One box").evaluate("it => it.naturalWidth") > 0
        manual.get_by_role("link", name="Contents").click()
        manual.get_by_role("link", name="3D printing", exact=True).last.click()
        expect(manual.locator("h1")).to_contain_text("printing", ignore_case=True)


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
        status, text = ask(port, "/tree", {"name": "my tower"})
        assert status == 422 and b"floors" not in text


def test_the_server_outlives_requests_past_the_limits(serve, tmp_path):
    with serve("twisted") as port:
        script = ask(port, "/script")[1].decode()
        status, text = ask(port, "/tree", {"script": script, "depth": 4_000_000_000})
        assert status == 422 and b"limit" in text
        assert ask(port, "/tree", {"script": " " * 40_000_000})[0] == 400
        assert ask(port, "/tree", {"script": script, "depth": 3})[0] == 200
    assert [path.name for path in tmp_path.iterdir()] == ["my tower.woo"]
