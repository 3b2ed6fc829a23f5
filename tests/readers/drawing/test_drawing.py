"""Drawings, as librsvg, poppler, qpdf, Ghostscript and Pillow read them."""

import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageFilter

TREE = ["twisted", "--view", "30,15"]
EVERY_FORMAT = [f"--output=tree.{kind}" for kind in ("svg", "pdf", "eps", "png")]
GLASS = """{ diff = vec(0.9, 0.1, 0.1)  scale *= 0.6  pos.y += 0.3  sphere }
{ diff = vec(0.5, 0.8, 1)  opacity = 0.2  scale *= 1.2  box }"""
GHOSTSCRIPT = ["gs", "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE"]


@pytest.fixture
def reader(tmp_path):
    """Runs a program that must neither fail nor complain, and returns its output."""

    def run(*command):
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, check=False
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run


@pytest.fixture
def render(reader, tmp_path):
    """Has one of the readers paint `tree.*` on white paper."""

    def run(name, dpi):
        gs = [*GHOSTSCRIPT, "-sDEVICE=png16m", f"-r{3 * dpi}", "-dDownScaleFactor=3"]
        gs += ["-sOutputFile=seen.png"]
        commands = {
            "librsvg": [
                "rsvg-convert",
                f"-d{dpi}",
                f"-p{dpi}",
                "-oseen.png",
                "tree.svg",
            ],
            "poppler": [
                "pdftocairo",
                "-png",
                "-singlefile",
                "-r",
                str(dpi),
                "tree.pdf",
                "seen",
            ],
            "gs-pdf": [*gs, "tree.pdf"],
            "gs-eps": [*gs, "-dEPSCrop", "tree.eps"],
        }
        assert reader(*commands[name]) == ""
        return on_paper(tmp_path / "seen.png")

    return run


def on_paper(path):
    picture = Image.open(path).convert("RGBA")
    paper = Image.new("RGBA", picture.size, "white")
    return Image.alpha_composite(paper, picture).convert("RGB")


def assert_alike(ours, theirs, mean):
    """Readers round the page and weigh thin lines each in their own way, so squint."""
    assert np.abs(np.subtract(ours.size, theirs.size)).max() <= 1
    common = (0, 0, *np.minimum(ours.size, theirs.size))
    blur = ImageFilter.GaussianBlur(2)
    a, b = (np.asarray(p.crop(common).filter(blur), float) for p in (ours, theirs))
    assert a.std() > 10
    assert np.abs(a - b).mean() < mean
    assert np.abs(a - b).max() < 64


@pytest.mark.parametrize(
    "style",
    [
        ["--style", "shaded"],
        ["--style", "flat", "--background", "navy", "--bleed", "0.25in"],
        ["--style", "lines", "--ink", "#306", "--joints", "fill"],
        ["--style", "shaded", "--shadows", "--sun", "-40,50"],
        ["--style", "hatch", "--shadows", "--palette", "3", "--pen", "0.3"],
        ["--style", "flat", "--palette", "4"],
        ["--style", "silhouette"],
        ["--style", "silhouette", "--stroke", "1pt"],
    ],
    ids=" ".join,
)
def test_every_reader_paints_what_our_png_shows(boxwood, render, tmp_path, style):
    boxwood("draw", *TREE, "--depth", 8, "--paper", "6x5in", *style, *EVERY_FORMAT)
    ours = on_paper(tmp_path / "tree.png")
    for name in ("librsvg", "poppler", "gs-pdf", "gs-eps"):
        assert_alike(
            ours, render(name, 300), mean=2.5 if name.startswith("gs") else 1.5
        )


@pytest.mark.parametrize(
    ("page", "trimmed", "bleed"),
    [
        (["--paper", "A3"], (420, 297), 0),
        (["--paper", "letter", "--portrait", "--bleed", "3 mm"], (215.9, 279.4), 3),
        (["--paper", "50x70cm", "--landscape"], (700, 500), 0),
        (["--width", "12CM", "--margin", "0", "--stroke", "none"], (120, 80), 0),
    ],
)
def test_files_have_the_size_asked_for(boxwood, reader, tmp_path, page, trimmed, bleed):
    (tmp_path / "slab.woo").write_text("scale = vec(3, 2, 1) box")
    boxwood("draw", "slab.woo", *page, "--dpi", 50, *EVERY_FORMAT)
    size = np.add(trimmed, 2 * bleed)

    svg = ElementTree.parse(tmp_path / "tree.svg").getroot()
    assert [svg.get("width"), svg.get("height")] == [f"{mm:g}mm" for mm in size]
    assert svg.get("viewBox") == "0 0 {:g} {:g}".format(*size)

    def box(text, name):
        numbers = re.search(name + r":(.*)", text)[1].split()
        return pytest.approx([float(n) * 25.4 / 72 for n in numbers], abs=0.01)

    assert "No syntax or stream encoding errors" in reader(
        "qpdf", "--check", "tree.pdf"
    )
    pdf = reader("pdfinfo", "-box", "tree.pdf")
    assert box(pdf, "MediaBox") == [0, 0, *size]
    assert box(pdf, "BleedBox") == [0, 0, *size]
    assert box(pdf, "TrimBox") == [bleed, bleed, *(size - bleed)]
    assert box((tmp_path / "tree.eps").read_text(), "HiResBoundingBox") == [0, 0, *size]

    png = Image.open(tmp_path / "tree.png")
    assert png.info["dpi"] == pytest.approx((50, 50), abs=0.02)
    assert list(png.size) == list(np.round(size / 25.4 * 50))


def test_the_eps_bounding_box_holds_the_strokes(boxwood, reader, tmp_path):
    boxwood("draw", *TREE, "--depth", 2, "--margin", 0, "--stroke", 1, "-o", "tree.eps")
    moved = ["-c", "100 100 translate (tree.eps) run"]
    command = [*GHOSTSCRIPT, "--permit-file-read=tree.eps", "-sDEVICE=bbox", *moved]
    inked = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, check=True
    )
    inked, declared = (
        np.array(re.search("HiResBoundingBox:(.*)", text)[1].split(), float)
        for text in (inked.stderr, (tmp_path / "tree.eps").read_text())
    )
    assert inked - 100 == pytest.approx(declared, abs=0.1)


@pytest.mark.parametrize("style", ["shaded --shadows", "flat", "lit --samples 2"])
def test_every_reader_shows_a_ball_through_glass(boxwood, render, tmp_path, style):
    (tmp_path / "glass.woo").write_text(GLASS)
    formats = EVERY_FORMAT[1:] if "lit" in style else EVERY_FORMAT
    dpi = 100 if "lit" in style else 300
    page = ["--view", "30,15", "--paper", "3x2in", "--dpi", dpi]
    boxwood("draw", "glass.woo", "--style", *style.split(), *page, *formats)
    ours = on_paper(tmp_path / "tree.png")
    red, green, _ = np.moveaxis(np.asarray(ours, int), 2, 0)
    assert (red > green + 80).mean() > 0.02
    for name in ("poppler", "gs-pdf", "gs-eps", "librsvg")[: len(formats)]:
        assert_alike(ours, render(name, dpi), mean=2.5)


@pytest.mark.parametrize(
    ("dpi", "tree", "style"),
    [
        (96, TREE, []),
        (600, TREE, []),
        (96, TREE, ["--style", "flat", "--palette", 4]),
        (96, ["twisted", "--view", "30,0"], ["--shadows"]),
        (96, [*TREE, "--depth", 18], []),
    ],
)
def test_no_paper_shows_between_faces(boxwood, reader, tmp_path, dpi, tree, style):
    boxwood("draw", *tree, *style, "--stroke", "none", "-o", "tree.svg")
    boxwood("draw", *tree, "--style", "silhouette", "-o", "outline.svg")

    def cover(name):
        reader("rsvg-convert", f"-d{dpi}", f"-p{dpi}", "-oseen.png", name)
        return Image.open(tmp_path / "seen.png").getchannel("A")

    inside = np.asarray(cover("outline.svg").filter(ImageFilter.MinFilter(3))) == 255
    painted = np.asarray(cover("tree.svg"))[inside]
    assert inside.mean() > 0.1
    assert (painted < 240).mean() < 0.002


def test_twigs_do_not_turn_black(boxwood, tmp_path):
    boxwood("draw", *TREE, "--depth", 14, "--dpi", 600, "-o", "tree.png")
    half_millimetres = np.asarray(on_paper(tmp_path / "tree.png").reduce(12))
    assert half_millimetres.max(axis=2).min() > 16


def test_a_deep_tree_on_a3_opens(boxwood, render, reader, tmp_path):
    boxwood("draw", *TREE, "--depth", 18, "--paper", "a3", *EVERY_FORMAT)
    paths = list(ElementTree.parse(tmp_path / "tree.svg").getroot())
    assert len(paths) < 10_000
    assert max(len(path.get("d", "")) for path in paths) < 2_000_000
    reader("qpdf", "--check", "tree.pdf")
    ours = on_paper(tmp_path / "tree.png")
    for name in ("librsvg", "poppler"):
        assert_alike(ours, render(name, 300), mean=2)


def test_a_file_name_stays_text(boxwood, reader, tmp_path):
    name = "<é> & (a\\b"
    (tmp_path / f"{name}.woo").write_text("box")
    boxwood("draw", f"{name}.woo", "--dpi", 20, *EVERY_FORMAT)
    assert ElementTree.parse(tmp_path / "tree.svg").find("{*}title").text == name
    assert (
        re.search("Title: +(.*)", reader("pdfinfo", "-enc", "UTF-8", "tree.pdf"))[1]
        == name
    )
    assert Image.open(tmp_path / "tree.png").text["Title"] == name
    assert reader(*GHOSTSCRIPT, "-sDEVICE=nullpage", "tree.eps") == ""
