"""Posters on several sheets, and crop marks, as poppler, librsvg and vpype read them."""

import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import vpype
from PIL import Image, ImageFilter

TREE = ["twisted", "--view", "30,15"]
INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
CSS_PIXELS_PER_MM = 96 / 25.4

# How far the picture starts from the long edges of a sheet, and from the short ones.
INSETS = (11, 19)

# At this resolution every length here is a whole number of pixels.
DPI = 127
PIXELS_PER_MM = 5


def run(tmp_path, *command):
    done = subprocess.run(
        list(map(str, command)),
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert done.stderr == ""
    return done.stdout


def pixels(path):
    picture = Image.open(path).convert("RGBA")
    paper = Image.new("RGBA", picture.size, "white")
    return np.asarray(Image.alpha_composite(paper, picture).convert("RGB"))


def pages(tmp_path, name):
    run(tmp_path, "pdftocairo", "-png", "-r", DPI, f"{name}.pdf", f"page-{name}")
    return [pixels(path) for path in sorted(tmp_path.glob(f"page-{name}-*.png"))]


def sheet_files(tmp_path, extension):
    """Each file by its row and column, row by row."""
    files = {}
    for path in tmp_path.glob(f"poster-*.{extension}"):
        row, column = re.fullmatch(r"poster-r(\d+)c(\d+)", path.stem).groups()
        files[int(row), int(column)] = path
    return dict(sorted(files.items()))


def along_axes(sheet, widths):
    """Widths for the long and the short edges, as those at the top and at the left."""
    return np.array(widths if sheet.shape[0] < sheet.shape[1] else widths[::-1])


def glued(sheets, size, overlap):
    """Trims the margins off, and lays each sheet over those before it."""
    poster = np.full((*size, 3), 255, np.uint8)
    for place, sheet in sheets.items():
        whole_mm = np.array(sheet.shape[:2]) // PIXELS_PER_MM * PIXELS_PER_MM
        margin = along_axes(sheet, INSETS) * PIXELS_PER_MM
        window = whole_mm - 2 * margin
        top, left = (np.array(place) - 1) * (window - overlap * PIXELS_PER_MM)
        target = poster[top : top + window[0], left : left + window[1]]
        target[:] = sheet[margin[0] :, margin[1] :][
            : target.shape[0], : target.shape[1]
        ]
    return poster


def assert_same_picture(ours, theirs):
    a, b = (
        np.asarray(Image.fromarray(it).filter(ImageFilter.BoxBlur(1)), float)
        for it in (ours, theirs)
    )
    assert a.std() > 10
    assert np.abs(a - b).mean() < 0.3
    assert np.abs(a - b).max() < 64


@pytest.mark.parametrize(
    ("style", "overlap"),
    [
        ("--shadows --depth 9", 10),
        ("--style flat --palette 4 --background ivory", 0),
        ("--style hatch --depth 7", 5),
        ("--style silhouette --depth 18", 10),
    ],
)
def test_the_sheets_side_by_side_are_the_poster(boxwood, tmp_path, style, overlap):
    drawing = ["draw", *TREE, *style.split(), "--paper", "a4", "--dpi", DPI]
    boxwood(*drawing, "-o", "whole.pdf", "-o", "whole.png")
    tiles = ["--tile", "a6", "--overlap", overlap]
    boxwood(*drawing, *tiles, "-o", "poster.pdf", "-o", "poster.png")
    run(tmp_path, "qpdf", "--check", "poster.pdf")
    files = sheet_files(tmp_path, "png")
    size = (210 * PIXELS_PER_MM, 297 * PIXELS_PER_MM)

    printed = dict(zip(files, pages(tmp_path, "poster"), strict=True))
    [whole] = pages(tmp_path, "whole")
    assert_same_picture(glued(printed, size, overlap), whole[: size[0], : size[1]])

    painted = {place: pixels(path) for place, path in files.items()}
    assert_same_picture(glued(painted, size, overlap), pixels(tmp_path / "whole.png"))

    # No home printer reaches the outer quarter of an inch, nor a DeskJet the last 14.5 mm.
    assert b"/PrintScaling /None" in (tmp_path / "poster.pdf").read_bytes()
    for sheet in printed.values():
        top, left = np.ceil(along_axes(sheet, (6.35, 14.5)) * PIXELS_PER_MM).astype(int)
        inked = (sheet < 250).any(axis=2)
        assert inked.sum() == inked[top:-top, left:-left].sum() > 0


@pytest.mark.parametrize(
    "style",
    [
        "--style lines --pen 0.3 --palette 3",
        "--style hatch --shadows --pen 0.5 --depth 7",
        "--style silhouette --stroke 0.01 --min-feature 1 --depth 7",
    ],
)
def test_a_plotter_draws_each_stroke_on_just_one_sheet(boxwood, tmp_path, style):
    drawing = ["draw", *TREE, *style.split(), "--paper", "a3"]
    boxwood(*drawing, "-o", "whole.svg")
    boxwood(
        *drawing, "--tile", "a5", "--overlap", 0, "--tile-margin", 2, "-o", "poster.svg"
    )
    pens = vpype.read_multilayer_svg(str(tmp_path / "whole.svg"), 0.1).layers
    lengths = dict.fromkeys(pens, 0.0)
    for path in sheet_files(tmp_path, "svg").values():
        sheet = vpype.read_multilayer_svg(str(path), 0.1, crop=False)
        [marks] = set(sheet.layers) - set(pens)
        assert sheet.layers[marks].property("vp_name") == f"%{marks} marks"
        width, height = np.divide(sheet.page_size, CSS_PIXELS_PER_MM)
        for number in set(sheet.layers) - {marks}:
            pen = sheet.layers[number]
            left, top, right, bottom = np.divide(pen.bounds(), CSS_PIXELS_PER_MM)
            assert min(left, top, width - right, height - bottom) > 2 + 4 - 0.01
            lengths[number] += pen.length()
    whole = {number: pen.length() for number, pen in pens.items()}
    assert lengths == pytest.approx(whole, rel=1e-4)


def test_crop_marks_lie_outside_the_bleed_in_every_format(boxwood, tmp_path):
    page = ["--paper", "a6", "--portrait", "--bleed", 3, "--background", "navy"]
    outputs = [f"-oa.{kind}" for kind in ("pdf", "svg", "eps", "png")]
    boxwood("draw", *TREE, "--depth", 5, *page, "--crop-marks", "--dpi", DPI, *outputs)
    info = run(tmp_path, "pdfinfo", "-box", "a.pdf")
    for name, inset in (("MediaBox", 0), ("BleedBox", 6), ("TrimBox", 9)):
        box = np.array(re.search(name + ":(.*)", info)[1].split(), float) * 25.4 / 72
        assert box == pytest.approx([inset, inset, 123 - inset, 166 - inset], abs=0.01)

    run(tmp_path, "rsvg-convert", f"-d{DPI}", f"-p{DPI}", "-osvg.png", "a.svg")
    gs = ["gs", "-q", "-dSAFER", "-dEPSCrop", "-sDEVICE=png16m", f"-r{DPI}"]
    run(tmp_path, *gs, "-o", "eps.png", "a.eps")
    others = [pixels(tmp_path / name) for name in ("a.png", "svg.png", "eps.png")]
    for picture in [*pages(tmp_path, "a"), *others]:
        assert tuple(picture[7 * PIXELS_PER_MM, 7 * PIXELS_PER_MM]) == (0, 0, 128)
        through_slug = picture[3 * PIXELS_PER_MM].min(axis=1)
        marked = np.flatnonzero(through_slug < 240) + 0.5
        assert set(np.round(marked / PIXELS_PER_MM)) == {9, 114}

    layers = ElementTree.parse(tmp_path / "a.svg").findall("{*}g")
    labels = [layer.get(f"{INKSCAPE}label") for layer in layers]
    assert labels == ["%2 background", "%3 marks"]


@pytest.mark.parametrize("background", ["none", "ivory"])
def test_a_lit_picture_keeps_its_pixels_on_sheets_and_inside_marks(
    boxwood, tmp_path, background
):
    lit = ["draw", *TREE, "--depth", 3, "--style", "lit", "--samples", 1]
    lit += ["--paper", "100x70", "--dpi", DPI, "--background", background]
    boxwood(*lit, "-o", "whole.png")
    whole = pixels(tmp_path / "whole.png")
    assert whole.std() > 10

    boxwood(*lit, "--tile", "100x110", "-o", "poster.png")
    sheets = {
        place: pixels(path) for place, path in sheet_files(tmp_path, "png").items()
    }
    assert len(sheets) == 2
    assert (glued(sheets, whole.shape[:2], 10) == whole).all()

    boxwood(*lit, "--crop-marks", "--bleed", 0, "-o", "marked.png")
    marked = pixels(tmp_path / "marked.png")
    slug = 9 * PIXELS_PER_MM
    assert (marked[slug:-slug, slug:-slug] == whole).all()
    assert marked[:slug].min() < 240 and marked[0, 0].min() == 255


def test_following_the_steps_gives_a_clean_rectangle(boxwood, tmp_path):
    """Only the left and top margins are cut, so each sheet must cover its neighbours' marks."""
    (tmp_path / "post.woo").write_text("diff = vec(1, 0, 0) scale.x = 0.05 box")
    tiles = ["--sheets", "3x2", "--tile", "a6", "--portrait", "--style", "flat"]
    boxwood("draw", "post.woo", *tiles, "--dpi", DPI, "-o", "poster.png")
    sheets = sheet_files(tmp_path, "png")
    assert len(sheets) == 6
    inset = np.array(INSETS[::-1]) * PIXELS_PER_MM
    step = np.array([148 - 10, 105 - 10]) * PIXELS_PER_MM - 2 * inset
    table = np.zeros((2000, 2000, 3), np.uint8)
    for place, path in sheets.items():
        cut = pixels(path)[inset[0] :, inset[1] :]
        top, left = (np.array(place) - 1) * step
        table[top : top + cut.shape[0], left : left + cut.shape[1]] = cut
    height, width = step * (2, 3) + 10 * PIXELS_PER_MM
    poster = table[:height, :width]
    assert poster[..., 0].min() == 255
    assert poster[..., 1].min() == 0
