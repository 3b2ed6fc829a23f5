"""Whole jobs with the page alone: its options, its advice, and its look on any screen."""

import re
from pathlib import Path

import pytest
from pages import (
    SCRIPT,
    choose,
    enter,
    figure,
    launch,
    link,
    option,
    pixels,
    settle,
    view_server,
    visit,
)
from playwright.sync_api import expect, sync_playwright

TABS = {"mesh": "Mesh", "solid": "Sculpture", "draw": "Drawing"}

# They name a file, are the tree's own controls, or suit only a terminal.
NOT_IN_A_TAB = {"output", "part", "profile", "depth", "seed", "set"}
NOT_IN_A_TAB |= {"help", "message-format", "quiet"}

# Whatever holds more than it shows. The script alone may scroll sideways.
CUT_OFF = """() => [...document.querySelectorAll(
  "label, button, small, dt, dd, #command, select, input[type=text], input[type=number]"
)].filter(it => it.checkVisibility() && it.scrollWidth > it.clientWidth + 1 && it.clientWidth)
  .map(it => it.value || it.textContent)"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="module")
def address(binary, tmp_path_factory):
    with view_server(binary, tmp_path_factory.mktemp("empty"), "--depth=4") as address:
        yield address


@pytest.fixture
def page(browser, address):
    with visit(browser, address) as page:
        expect(page.locator("#parts")).to_have_text("30 parts")
        yield page


def test_each_option_is_offered_or_excluded_by_name(page, boxwood):
    for command in TABS:
        flags = re.findall(
            r"^  (?:-\w,|   ) --([\w-]+)", boxwood(command, "-h").stdout, re.MULTILINE
        )
        controls = page.locator(f"form[data-command={command}] [name]")
        names = controls.evaluate_all("all => all.map(it => it.name)")
        assert sorted(names) == sorted(set(flags) - NOT_IN_A_TAB)
    assert "--" not in page.locator("#options").text_content()


def test_a_wrong_option_is_marked_at_its_control_before_any_download(page):
    choose(page, "Drawing", paper="a3", tile="a4")
    for wrong in ["wide", "20cm"]:
        choose(page, "Drawing", overlap=wrong)
        expect(option(page, "overlap")).to_have_attribute("aria-invalid", "true")
        assert "--" not in page.locator("#error").text_content()
    page.locator("#error button").first.click()
    expect(page.locator("#error")).to_be_hidden()
    expect(option(page, "overlap")).not_to_have_attribute("aria-invalid", "true")


def test_a_fix_is_a_button_that_sets_the_controls_and_can_be_undone(page):
    page.get_by_label("Script").fill("rule t { box  pos.y += 1:2  { t }  { t } }")
    choose(page, "Mesh", max_parts="10")
    error = page.locator("#error")
    expect(error).to_be_visible()
    assert "--" not in error.text_content()
    error.get_by_role("button", name=re.compile("Grow .* levels")).click()
    expect(error).to_be_hidden()
    expect(figure(page, "Parts")).to_have_text("7")
    expect(page.get_by_label("depth, exactly")).to_have_value("3")
    page.get_by_role("button", name="Undo").click()
    expect(error).to_be_visible()


def support(page):
    text = figure(page, "Support").text_content()
    return 0 if text == "none" else float(text.removesuffix(" cm³"))


def test_advice_is_followed_with_its_button(browser, address):
    options = {"solid": {"height": "250mm", "pieces": "2"}}
    state = link(scene="honda", depth=5, tab="solid", options=options)
    with visit(browser, address + state) as page:
        advice = page.locator("#notes .advice")
        expect(advice).to_contain_text("support")
        assert "--" not in advice.text_content()
        before = support(page)
        advice.get_by_role("button", name="kit").click()
        expect(figure(page, "Plates")).to_be_visible()
        assert support(page) < before / 2
        # The fix was tried with no limit on the pieces, so the hidden one stays out.
        expect(page.locator("#command")).to_contain_text("--split kit -o honda.zip")


def test_a_print_is_fitted_to_a_printer_and_shown_on_its_bed(page):
    def bed_fraction():
        red, _, blue = pixels(page)
        return ((blue < 130) & (blue > red + 4)).mean()

    choose(page, "Sculpture", height="50mm", palette="red,gold")
    assert bed_fraction() < 0.01
    expect(page.locator("#figures .swatch").first).to_have_css(
        "background-color", "rgb(255, 0, 0)"
    )
    choose(page, "Sculpture", fit="220x220x100")
    expect(figure(page, "Size")).to_contain_text("× 100 mm")
    assert bed_fraction() > 0.03
    choose(page, "Sculpture", fit="")
    expect(figure(page, "Size")).to_contain_text("× 50 mm")


def test_a_poster_shows_its_sheets_and_a_page_its_trim(page):
    choose(page, "Drawing", paper="a5", background="navy", bleed="3mm", crop_marks=True)
    expect(figure(page, "Page")).to_have_text("210 × 148 mm")
    trim = page.locator("#paper .trim").bounding_box()
    picture = page.get_by_alt_text("The drawing").bounding_box()
    assert trim["width"] / trim["height"] == pytest.approx(210 / 148, rel=0.02)
    left = trim["x"] - picture["x"]
    assert left > 5
    assert picture["width"] - trim["width"] == pytest.approx(2 * left, abs=2)

    choose(page, "Drawing", tile="a4", sheets="3x2")
    expect(figure(page, "Sheets")).to_have_text("6: 3 across, 2 down")
    expect(page.locator("#paper .sheet")).to_have_count(6)
    last = page.locator("#paper .sheet").last.bounding_box()
    picture = page.get_by_alt_text("The drawing").bounding_box()
    for start, length in [("x", "width"), ("y", "height")]:
        end = picture[start] + picture[length]
        assert last[start] + last[length] == pytest.approx(end, abs=3)


def test_the_tutorial_can_be_followed(page):
    tutorial = (Path(__file__).parents[3] / "docs/tutorial.md").read_text()
    counts = []
    for script in re.findall(r"```woo\n(.*?)```", tutorial, re.DOTALL):
        page.get_by_label("Script").fill(script)
        settle(page)
        counts.append(int(figure(page, "Parts").text_content()))
    assert counts == [1, 2, 3, 15, 30, 30]
    for label in ["twist", "bark, as a colour", "leaf, as a colour"]:
        expect(page.get_by_label(label, exact=True)).to_be_visible()

    last_steps = tutorial[tutorial.index("The page remembers") :]
    names = re.findall(r'(?:\*\*|")([A-Z][\w ]+)(?:\*\*|")', last_steps)
    assert len(names) >= 5
    for name in names:
        assert page.get_by_text(name, exact=True).count() > 0, name


def test_the_page_follows_dark_mode(page):
    def brightness():
        colour = page.evaluate("getComputedStyle(document.documentElement).background")
        return int(re.search(r"\d+", colour)[0])

    assert brightness() > 200
    page.emulate_media(color_scheme="dark")
    assert brightness() < 60


@pytest.mark.parametrize("size", [(1280, 800), (800, 1000), (360, 640)])
def test_nothing_is_cut_off(browser, address, size):
    script = SCRIPT.replace("floors", "branch_thickness_ratio")
    options = {"solid": {"fit": "220x220x250", "palette": "brown,green,red,ivory"}}
    state = link(scene="a tree with a long name", script=script, options=options)
    with visit(browser, address + state, *size) as page:
        for tab in TABS.values():
            choose(page, tab)
            for heading in page.locator("summary:visible").all():
                heading.click()
            assert page.evaluate(CUT_OFF) == []
            assert page.evaluate("document.documentElement.scrollWidth") == size[0]
            expect(page.locator("#download")).to_be_in_viewport(ratio=0.99)


def is_uncovered(locator):
    return locator.evaluate(
        """it => {
            const { x, y, width, height } = it.getBoundingClientRect();
            return it.contains(document.elementFromPoint(x + width / 2, y + height / 2));
        }"""
    )


def test_on_a_phone_the_tree_stays_in_sight_and_no_error_covers_the_script(
    browser, address
):
    with visit(browser, address + link(scene="honda", depth=3), 375, 667) as page:
        enter(page, "seed", "1")
        for slider in page.get_by_role("slider").all():
            slider.press("ArrowRight")
            assert is_uncovered(slider) and is_uncovered(page.locator("canvas"))
            expect(page.locator("canvas")).to_be_in_viewport(ratio=0.99)

        editor = page.get_by_label("Script")
        editor.press("Control+End")
        editor.press_sequentially("box ]")
        settle(page)
        error = page.locator("#diagnostic")
        expect(error).to_be_in_viewport(ratio=0.99)
        line, script = page.locator("#mistake").bounding_box(), editor.bounding_box()
        bottom = script["y"] + script["height"]
        assert script["y"] < line["y"] < bottom - line["height"] + 1
        assert bottom <= error.bounding_box()["y"] and is_uncovered(error)


def test_on_a_phone_a_refusal_is_told_on_the_stage(browser, address):
    with visit(browser, address + link(scene="random", depth=6), 375, 667) as page:
        choose(page, "Mesh", max_parts="10")
        page.get_by_label("Script").scroll_into_view_if_needed()
        page.get_by_role("button", name="See why").click()
        expect(page.locator("#error")).to_be_in_viewport(ratio=0.99)
        assert is_uncovered(page.locator("#error"))
