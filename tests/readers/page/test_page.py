"""The page. Each test runs against `boxwood view` and against the playground."""

import gzip
import re
import shlex

import pytest
from pages import (
    SCRIPT,
    SITE,
    blue_fraction,
    choose,
    copy_link,
    download,
    enter,
    figure,
    launch,
    link,
    open_file,
    pixels,
    settle,
    site_server,
    view_server,
    visit,
)
from playwright.sync_api import expect, sync_playwright
from released_links import RELEASED


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="module")
def browser(playwright):
    return launch(playwright)


@pytest.fixture(scope="module", params=["view", "playground"])
def address(request, binary, tmp_path_factory):
    folder = tmp_path_factory.mktemp("empty")
    server = view_server(binary, folder) if request.param == "view" else site_server()
    with server as address:
        yield address
    assert list(folder.iterdir()) == []


@pytest.fixture
def page(browser, address):
    with visit(browser, address) as page:
        expect(page.locator("#parts")).to_have_text("2,046 parts")
        yield page


@pytest.fixture
def tower(browser, address):
    with visit(browser, address + link(scene="tower", script=SCRIPT)) as page:
        expect(page.locator("#parts")).to_have_text("3 parts")
        yield page


def test_the_tree_and_its_controls_follow_the_script_and_a_mistake_is_marked(page):
    editor, parts = page.get_by_label("Script"), page.locator("#parts")
    assert "param twist" in editor.input_value()
    editor.fill(SCRIPT)
    expect(parts).to_have_text("3 parts")
    expect(page.locator("#lines")).to_have_text("1 2 3 4 5 6 7 8")
    page.get_by_label("floors", exact=True).press("ArrowRight")
    expect(parts).to_have_text("4 parts")
    before = blue_fraction(page)
    assert before > 0.05

    editor.fill(SCRIPT.replace("box ", "bocks "))
    expect(page.locator("#diagnostic")).to_contain_text("unknown rule or shape “bocks”")
    expect(page.locator("#mistake")).to_have_text("6")
    expect(parts).to_have_text("4 parts")
    assert blue_fraction(page) > before / 2
    editor.fill(SCRIPT.replace("box ", "box sphere "))
    expect(parts).to_have_text("8 parts")
    expect(page.locator("#colours .keyword").first).to_have_text("param")
    assert page.locator("#colours").text_content() == editor.input_value()
    expect(page.locator("#diagnostic")).to_be_hidden()
    expect(page.locator("#mistake")).to_be_hidden()


def test_a_script_is_opened_as_the_command_reads_it_and_saved(page, tmp_path):
    text = SCRIPT + "// Érable\n"
    for encoding in ["utf-16", "cp1252", "utf-8-sig"]:
        file = tmp_path / f"{encoding}.woo"
        file.write_bytes(text.replace("\n", "\r\n").encode(encoding))
        open_file(page, file)
        expect(page.locator("#command")).to_contain_text(f"mesh {file.name}")
        is_legacy = encoding == "cp1252"
        assert page.locator("#error").is_visible() == is_legacy
        saved = download(page, "Save")
        assert saved.suggested_filename == file.name
        expected = text.replace("É", "\ufffd") if is_legacy else text
        assert saved.path().read_text() == expected


def test_coming_back_brings_back_the_tree_and_its_options(browser, address):
    with browser.new_context() as context:
        with visit(context, address) as page:
            enter(page, "depth, exactly", "3")
            choose(page, "Sculpture", height="3in")
        with visit(context, address) as page:
            expect(page.locator("#command")).to_contain_text(
                "solid twisted --depth 3 --height 3in"
            )


def test_scenes_are_chosen_from_pictures_and_the_choice_can_be_undone(page):
    page.get_by_label("Script").fill(SCRIPT)
    enter(page, "floors, exactly", "5")
    page.get_by_role("button", name="Scene").press("Enter")
    expect(page.locator("dialog img").nth(2)).to_be_visible()
    page.get_by_role("button", name="pascal").press("Enter")
    expect(page.locator("#parts")).to_have_text("243 parts")
    expect(page.get_by_label("rows", exact=True)).to_have_value("32")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#parts")).to_have_text("5 parts")
    expect(page.get_by_label("Script")).to_have_value(SCRIPT)


def test_each_tab_shows_its_real_result(tower):
    choose(tower, "Mesh", palette="red")
    red, _, blue = pixels(tower)
    assert (red - blue > 100).mean() > 0.05 and blue_fraction(tower) == 0
    for clip in ["grow", "wind"]:
        choose(tower, "Mesh", palette="", animate=clip)
        assert len({blue_fraction(tower) for _ in range(8)}) > 1
    tower.get_by_role("button", name="Pause").click()
    assert blue_fraction(tower) == blue_fraction(tower)

    choose(tower, "Sculpture", height="5cm")
    expect(figure(tower, "Size")).to_contain_text("× 50 mm")
    assert blue_fraction(tower) > 0.05
    choose(tower, "Sculpture", format="stl")
    assert blue_fraction(tower) == 0
    choose(tower, "Sculpture", height="tall")
    expect(tower.locator("#error")).to_contain_text("“Height”: expected a length")

    choose(tower, "Drawing", paper="a5")
    expect(figure(tower, "Page")).to_have_text("148 × 210 mm")
    sheet = tower.get_by_alt_text("The drawing").bounding_box()
    assert sheet["width"] / sheet["height"] == pytest.approx(148 / 210, rel=0.01)
    assert blue_fraction(tower) > 0.03
    choose(tower, "Drawing", style="lines")
    assert blue_fraction(tower) == 0


DOWNLOADS = [
    ("Mesh", {}),
    ("Mesh", {"animate": "grow,wind", "uv": True, "palette": "3"}),
    ("Mesh", {"animate": "", "layout": "levels", "height": "6m", "name": "oak"}),
    ("Sculpture", {"palette": "3", "slicer": "orca"}),
    ("Sculpture", {"format": "stl", "relief": "8mm", "view": "-30,15"}),
    ("Sculpture", {"split": "kit", "pieces": "6", "bed": "220x220x250"}),
    ("Drawing", {"shadows": True, "view": "30,15"}),
    ("Drawing", {"format": "pdf", "style": "hatch", "palette": "2"}),
    ("Drawing", {"format": "eps", "style": "silhouette", "min_feature": "1mm"}),
    ("Drawing", {"format": "png", "style": "flat", "dpi": "100", "paper": "a6"}),
    ("Drawing", {"paper": "a3", "tile": "a4", "overlap": "5mm"}),
    ("Drawing", {"paper": "a6", "tile": "", "crop_marks": True}),
    ("Drawing", {"style": "lit", "format": "png"}),
]


def test_each_download_is_what_its_command_writes(page, boxwood, tmp_path):
    page.get_by_label("depth, exactly").fill("6")
    page.get_by_label("twist, exactly").fill("40")
    page.get_by_label("twist, exactly").press("Enter")
    expect(page.locator("#command")).to_contain_text("--depth 6 -D twist=40")
    for tab, options in DOWNLOADS:
        choose(page, tab, **options)
        expect(page.locator("#error")).to_be_hidden()
        file = download(page)
        words = shlex.split(page.locator("#command").text_content())
        assert all(
            f"--{name.replace('_', '-')}" in " ".join(words)
            for name in options.keys() - {"format"}
            if options[name]
        )
        boxwood(*words[1:])
        assert file.suggested_filename == words[-1]
        assert file.path().read_bytes() == (tmp_path / words[-1]).read_bytes(), words


def test_a_download_waits_for_the_tree_that_was_asked_for(page, boxwood, tmp_path):
    page.get_by_label("depth, exactly").fill("12")
    file = download(page)
    boxwood("mesh", "twisted", "--depth", 12)
    assert file.path().read_bytes() == (tmp_path / "twisted.glb").read_bytes()


def test_a_download_is_of_the_tab_whose_button_was_pressed(page):
    with page.expect_download() as started:
        page.get_by_label("Script").evaluate(
            """editor => {
                editor.value = "box";
                editor.oninput();
                ["#download", "#tab-draw"].forEach(id => document.querySelector(id).click());
            }"""
        )
    assert started.value.suggested_filename == "twisted.glb"


def test_a_picture_too_large_for_a_browser_is_shown_smaller(tower):
    choose(tower, "Drawing", format="png", paper="100x10cm")
    picture = tower.locator("#paper img")
    expect(figure(tower, "Pixels")).to_contain_text("11811")
    longer = picture.evaluate("it => Math.max(it.naturalWidth, it.naturalHeight)")
    assert 2900 < longer < 3100

    choose(tower, "Drawing", paper="a11")
    expect(tower.locator("#error")).to_contain_text("expected a0 to a6")
    expect(tower.locator("#figures")).to_be_empty()


def test_a_first_tree_that_fails_can_be_mended_with_the_controls(browser, address):
    with visit(browser, address + link(seed="abc", depth=3)) as page:
        expect(page.locator("#error")).to_contain_text("seed")
        page.get_by_label("seed", exact=True).fill("1")
        page.get_by_label("seed", exact=True).press("Enter")
        expect(page.locator("#parts")).to_have_text("14 parts")
        editor = page.get_by_label("Script")
        editor.fill(re.sub(r"recursions = \d+", "recursions = 2", editor.input_value()))
        expect(page.locator("#parts")).to_have_text("6 parts")


def test_controls_show_the_values_that_the_tree_has(page):
    script = "param n = 3 in 1..20\nparam m = n * 2\nrepeat (m) { box pos.y += 1 }"
    page.get_by_label("Script").fill(script)
    page.get_by_label("n", exact=True).press("ArrowRight")
    expect(page.get_by_label("m, exactly")).to_have_value("8")
    page.get_by_label("Script").fill(script.replace("3", "9"))
    expect(page.locator("#parts")).to_have_text("18 parts")


def test_a_long_job_shows_a_draft_and_progress_and_can_be_stopped(browser, address):
    options = {"draw": {"style": "lit", "paper": "a1", "view": "30,15"}}
    with visit(browser, address + link(tab="draw", options=options)) as page:
        expect(page.get_by_alt_text("A draft of the drawing")).to_be_visible()
        expect(page.get_by_label("Rendering")).to_have_attribute(
            "value", re.compile("0.+")
        )
        page.get_by_role("button", name="Stop").click()
        expect(page.locator("#stopped")).to_be_visible()
        settle(page)
        choose(page, "Sculpture")
        expect(figure(page, "Pieces")).to_have_text("1")


def test_a_link_brings_back_the_script_and_every_setting(page, browser):
    page.get_by_label("Script").fill(SCRIPT)
    page.get_by_label("floors", exact=True).press("ArrowRight")
    page.get_by_label("seed", exact=True).fill("7")
    choose(page, "Mesh", uv=True)
    page.get_by_label("Orthographic").check()
    choose(page, "Sculpture", height="3in", base="round")
    command = page.locator("#command")
    expect(command).to_contain_text("--seed 7 -D floors=4 --height 3in --base round")
    with visit(browser, copy_link(page)) as other:
        expect(other.locator("#command")).to_have_text(command.text_content())
        expect(other.get_by_label("Script")).to_have_value(SCRIPT)
        other.get_by_role("tab", name="Sculpture").press("ArrowLeft")
        expect(other.get_by_label("Texture coordinates")).to_be_checked()
        expect(other.get_by_label("Orthographic")).to_be_checked()


@pytest.mark.parametrize("release", RELEASED)
def test_a_released_link_opens_whole(browser, address, release):
    released, tree, parts, commands = RELEASED[release]
    with visit(browser, address + "#" + released.partition("#")[2]) as page:
        expect(page.locator("#parts")).to_have_text(parts)
        script = page.get_by_label("Script").input_value()
        assert script.startswith("param floors = 3 in 1..20\n")
        assert page.locator("#orthographic").is_checked() == (release == "f85919f")
        expect(page.get_by_role("tab", selected=True)).to_have_text("Sculpture")
        for tab, command in commands.items():
            choose(page, tab)
            expect(page.locator("#command")).to_have_text(
                f"boxwood {command.format(tree)}"
            )
            expect(page.locator("#error")).to_be_hidden()


def test_a_script_that_quotes_messages_misleads_nothing(tower):
    quotes = "background(1) // error: no --> a.woo:9:9 warning: progress: 0.5 x\n"
    tower.get_by_label("Script").fill(quotes + SCRIPT)
    choose(tower, "Sculpture")
    expect(figure(tower, "Pieces")).to_have_text("1")
    expect(tower.locator("#notes .warning")).to_contain_text(
        "Line 1: shaders, lights and backgrounds are skipped."
    )
    choose(tower, "Sculpture", min_feature="59")
    expect(tower.locator("#error")).to_have_text(re.compile("^Nothing is left"))
    expect(tower.locator("#mistake")).to_be_hidden()
    tower.get_by_label("Script").fill(quotes + "bx // --> a.woo:7:7")
    expect(tower.locator("#mistake")).to_have_text("2")


def test_every_shape_is_drawn_from_outside_even_in_a_mirror(tower):
    for shape in ["box", "sphere", "cylinder", "wedge(0.5)", "cone(0)", "pyramid(0.5)"]:
        shots = []
        for mirror in [1, -1]:
            script = f"diff = vec(0, 0.5, 1)  scale.x = {mirror}  {shape}"
            tower.get_by_label("Script").fill(script)
            settle(tower)
            assert blue_fraction(tower) > 0.05, script
            shots.append(pixels(tower))
        assert abs(shots[0] - shots[1]).mean() < 1, shape


def test_each_form_of_a_shape_has_its_own_triangles(tower):
    areas = []
    for tops in [(1, 1), (1, 0), (0, 0)]:
        script = "diff = vec(0, 0.5, 1)  cone({})  pos.x += 1  cone({})".format(*tops)
        tower.get_by_label("Script").fill(script)
        settle(tower)
        areas.append(blue_fraction(tower))
    assert areas[0] > 1.1 * areas[1] > 1.21 * areas[2]


def test_a_strangers_link_stays_text_and_within_the_limits(browser, address):
    mesh = {"palette": "red'; touch x; '", "animate": "<b>", "format": "obj"}
    options = {"mesh": mesh | {"max-parts": "999999999", "output": "x", "part": "x"}}
    with visit(
        browser, address + link(scene="-<b>x", script=SCRIPT, options=options, set=[1])
    ) as page:
        expect(page.locator("#summary")).to_contain_text("<img src=x")
        expect(page.locator("#controls .help")).to_have_text("<b>how many</b>")
        expect(page.locator("#error")).to_contain_text("is no colour")
        assert page.locator("img, b").count() == 0
        assert page.title() == "__b_x · boxwood"
        words = shlex.split(page.locator("#command").text_content())
        assert words[2:] == [
            "__b_x.woo",
            "--palette",
            "red'; touch x; '",
            "-o",
            "__b_x.glb",
        ]

        for fragment, cause in [
            (link(script=SCRIPT)[:-9], "cut short"),
            (link(script=" " * 5_000_000), "more than 1 MiB"),
            (link(scene="nosuch"), "does not exist, nosuch"),
            (link(script="repeat (1e15) { }"), "limit"),
        ]:
            page.goto(address + fragment)
            expect(page.get_by_role("alert").filter(has_text=cause)).to_be_visible()


def test_the_playground_outlives_a_job_that_runs_out_of_memory(playwright):
    # About 100 MB: room for a small 3MF and its thumbnail, and far too little for depth 15.
    browser = launch(playwright, "--js-flags=--wasm-max-mem-pages=1500")
    options = {"solid": {"min-feature": "0"}}
    with (
        site_server() as address,
        visit(browser, address + link(depth=15, tab="solid", options=options)) as page,
    ):
        expect(page.locator("#error")).to_contain_text("more memory")
        page.get_by_label("depth, exactly").fill("3")
        page.get_by_label("depth, exactly").press("Enter")
        expect(figure(page, "Pieces")).to_have_text("1")
        expect(page.locator("#error")).to_be_hidden()


def test_the_playground_is_at_most_2500_kb_gzipped():
    # The folders hold the manual and the downloads.
    files = [path for path in SITE.iterdir() if path.is_file()]
    sizes = [len(gzip.compress(file.read_bytes(), 6)) for file in files]
    assert 500_000 < sum(sizes) <= 2_500_000
