"""The page loses no work: not to a restart, a slip of the hand, or another tab."""

import pytest
from pages import (
    SCRIPT,
    choose,
    copy_link,
    download,
    enter,
    launch,
    link,
    open_file,
    option,
    press,
    settle,
    view_server,
    visit,
)
from playwright.sync_api import expect, sync_playwright
from released_links import FROM_7458498

RANDOM = SCRIPT.replace("ry += 10", "ry += 0:90") + "rule unused { box }\n"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def context(browser):
    with browser.new_context() as context:
        yield context


@pytest.fixture(scope="module")
def address(binary, tmp_path_factory):
    with view_server(binary, tmp_path_factory.mktemp("empty")) as address:
        yield address


@pytest.fixture
def tower(browser, address):
    with visit(browser, address + link(scene="tower", script=SCRIPT)) as page:
        expect(page.locator("#parts")).to_have_text("3 parts")
        yield page


def paste_link(page, text):
    page.get_by_role("button", name="Paste link").click()
    page.get_by_role("textbox", name="Link to a tree").fill(text)
    page.get_by_role("button", name="Show the tree").click()


def test_a_tree_outlives_the_server(browser, context, binary, boxwood, tmp_path):
    def mesh(page):
        expect(page.locator("#parts")).to_have_text("6 parts")
        return download(page).path().read_bytes()

    first_tab = context.new_page()
    with view_server(binary, tmp_path, port=None) as address:
        first_tab.goto(address)
        expect(first_tab.locator("#parts")).to_have_text("2,046 parts")
        first_tab.get_by_label("Script").fill(RANDOM)
        enter(first_tab, "floors, exactly", "6")
        enter(first_tab, "depth, exactly", "4")
        enter(first_tab, "paint", "gold")
        press(first_tab, "Shuffle")
        choose(first_tab, "Mesh", height="2m")
        expected = mesh(first_tab)
        copied = copy_link(first_tab)
        saved = download(first_tab, "Save")
        saved.save_as(tmp_path / saved.suggested_filename)
    expect(first_tab.locator("#error")).to_contain_text("Start boxwood again")

    with view_server(binary, tmp_path, port=None) as again:
        assert again == address
        expect(first_tab.locator("#error")).to_be_hidden()
        choose(first_tab, "Mesh", uv=True)
        assert mesh(first_tab) != expected
        choose(first_tab, "Mesh", uv=False)
        first_tab.close()

        with visit(context, again) as page:
            assert mesh(page) == expected
        with visit(browser, copied) as page:
            assert mesh(page) == expected

    with view_server(binary, tmp_path, "--depth=2") as elsewhere:
        with visit(browser, elsewhere) as page:
            expect(page.locator("#parts")).to_be_visible()
            paste_link(page, copied)
            settle(page)
            page.get_by_role("textbox", name="Link to a tree").wait_for(state="hidden")
            assert mesh(page) == expected
        with visit(browser, elsewhere) as page:
            choose(page, "Mesh", height="2m")
            open_file(page, tmp_path / "twisted.woo")
            expect(page.locator("#command")).to_contain_text("twisted.woo --height")
            assert mesh(page) == expected
    boxwood("mesh", "twisted.woo", "--height", "2m")
    assert (tmp_path / "twisted.glb").read_bytes() == expected


def test_a_tab_keeps_its_script_if_the_server_returns_with_another(
    browser, binary, tmp_path
):
    (tmp_path / "first.woo").write_text(SCRIPT)
    (tmp_path / "second.woo").write_text("sphere")
    with browser.new_page() as page:
        with view_server(binary, tmp_path, "first.woo", port=None) as address:
            page.goto(address)
            expect(page.locator("#parts")).to_have_text("3 parts")
        with view_server(binary, tmp_path, "second.woo", port=None):
            expect(page.locator("#unsaved")).to_be_visible()
            page.reload()
            expect(page.locator("#parts")).to_have_text("3 parts")
            expect(page.get_by_label("Script")).to_have_value(SCRIPT)


def test_a_released_link_is_pasted_and_a_wrong_one_is_explained(tower):
    paste_link(tower, "https://trees.example/")
    expect(tower.locator("#link-dialog .fault")).to_contain_text("no link to a tree")
    tower.get_by_role("button", name="Cancel").click()
    paste_link(tower, f"<{FROM_7458498[:60]} {FROM_7458498[60:]}>")
    expect(tower.locator("#command")).to_contain_text("solid spline.woo --depth 3")
    press(tower, "Undo")
    expect(tower.get_by_label("Script")).to_have_value(SCRIPT)


def test_two_tabs_keep_their_own_work(context, address):
    start = address + link(scene="tower", script=SCRIPT)
    with visit(context, start) as first:
        enter(first, "floors, exactly", "5")
        with visit(context, address) as second:
            expect(second.locator("#parts")).to_have_text("5 parts")
            enter(second, "floors, exactly", "8")
        expect(first.locator("#parts")).to_have_text("5 parts")
    with visit(context, address) as page:
        expect(page.locator("#parts")).to_have_text("8 parts")
        page.get_by_role("button", name="Scene").click()
        page.locator("#scenes").get_by_role("button", name="tower").click()
        expect(page.locator("#parts")).to_have_text("5 parts")


def test_a_slip_in_the_script_drops_no_value(tower):
    editor, command = tower.get_by_label("Script"), tower.locator("#command")
    enter(tower, "paint", "red")
    expect(tower.get_by_label("paint, as a colour")).to_have_value("#ff0000")
    for right, slip in [("0.5, 1", "0.5, 1x"), ("0.5", "0.56"), ("paint", "pain")]:
        editor.fill(SCRIPT.replace(right, slip))
        settle(tower)
        if slip != "0.5, 1x":
            expect(command).not_to_contain_text("-D")
        editor.fill(SCRIPT)
        settle(tower)
        expect(command).to_contain_text("-D paint=1,0,0")

    press(tower, "Reset")
    expect(command).not_to_contain_text("-D")
    press(tower, "Undo")
    expect(command).to_contain_text("-D paint=1,0,0")


def test_a_wrong_value_is_marked_and_the_last_good_one_holds(tower):
    enter(tower, "floors, exactly", "5")
    enter(tower, "paint", "red")
    enter(tower, "seed", "4")
    for label, wrong, cause in [
        ("floors, exactly", "500", "from 1 to 20"),
        ("paint", "redd", "a colour such as"),
        ("seed", "-1", "whole number"),
        ("depth, exactly", "2.5", "whole number"),
    ]:
        enter(tower, label, wrong)
        box = tower.get_by_label(label, exact=True)
        expect(box).to_have_attribute("aria-invalid", "true")
        expect(box.locator("..")).to_contain_text(cause)
        expect(tower.locator("#parts")).to_have_text("5 parts")
        for words in ["--seed 4", "-D floors=5", "-D paint=1,0,0"]:
            expect(tower.locator("#command")).to_contain_text(words)
    enter(tower, "floors, exactly", "6")
    expect(tower.locator("[data-name=floors] .fault")).to_be_hidden()


def test_a_slider_with_no_range_keeps_its_ends(tower):
    tower.get_by_label("Script").fill("param n = 30\nrz += n  box")
    tower.get_by_label("n", exact=True).press("Home")
    expect(tower.locator("#command")).to_contain_text("n=0")
    enter(tower, "seed", "1")
    expect(tower.get_by_label("n", exact=True)).to_have_attribute("max", "60")


def test_only_turning_sets_the_view_and_never_a_typed_one(tower):
    def view_after(key):
        choose(tower, "Mesh")
        tower.locator("canvas").press(key)
        choose(tower, "Drawing")
        return option(tower, "view").input_value()

    assert [view_after(key) for key in ["+", "ArrowLeft"]] == ["", "10,0"]
    choose(tower, "Drawing", view="iso")
    assert view_after("ArrowLeft") == "iso"


def test_a_script_with_a_mistake_is_still_saved(tower):
    tower.get_by_label("Script").fill("box ]")
    assert download(tower, "Save").path().read_text() == "box ]"
    expect(tower.locator("#error")).to_contain_text("without the values")
