"""Drawings for plotters, screens and cutters, as vpype, shapely and scipy read them."""

import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import vpype
from PIL import Image
from scipy.spatial import cKDTree

SCENES = sorted(path.stem for path in (Path(__file__).parents[3] / "scenes").iterdir())
POLE = "box pos.y += 1 repeat (100) { { scale *= 0.03 box } pos.y += 0.03 } box"
INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
PIXELS_PER_MM = 96 / 25.4


def plot(path):
    return vpype.read_multilayer_svg(str(path), quantization=0.1)


def region(path):
    """The piece that a cut file frees, in millimetres. Its outline is cut last."""
    *holes, outline = (
        shapely.Polygon(np.c_[line.real, line.imag] / PIXELS_PER_MM).buffer(0)
        for line in plot(path).layers[1]
    )
    assert all(outline.contains(hole) for hole in holes)
    return outline.difference(shapely.union_all(holes)), holes


@pytest.mark.parametrize("scene", [*SCENES, "pole.woo"])
def test_the_whole_outline_is_near_ink(boxwood, tmp_path, scene):
    (tmp_path / "pole.woo").write_text(POLE)

    def inked(style, option, width, least):
        # The margin is outside the strokes, so this puts the tree in one place.
        page = ["--paper", "a4", "--margin", 10 - width / 2, "--dpi", 127]
        boxwood("draw", scene, "--style", style, option, width, *page, "-o", "a.png")
        alpha = np.asarray(Image.open(tmp_path / "a.png").getchannel("A"))
        return np.argwhere(alpha > least) * 0.2

    outline = inked("silhouette", "--stroke", 0.1, 40)
    assert len(outline) > 1000
    for pen in (0.3, 0.7):
        distances, _ = cKDTree(inked("lines", "--pen", pen, 127)).query(outline)
        assert (distances <= 3 * pen).mean() >= 0.995, pen


@pytest.mark.parametrize(
    "drawing",
    [
        "twisted --depth 8 --view 30,15 --style hatch --shadows",
        "leafy --depth 5 --style hatch",
        "spline --style lines",
    ],
)
def test_each_pen_has_a_layer_that_vpype_cannot_much_improve(
    boxwood, tmp_path, drawing
):
    page = ["--palette", 3, "--pen", "0.3mm", "--paper", "a4"]
    said = boxwood("draw", *drawing.split(), *page, "-o", "a.svg").stderr
    ours = plot(tmp_path / "a.svg")
    assert sorted(ours.layers) == [1, 2, 3]
    assert len({str(pen.property("vp_color")) for pen in ours.layers.values()}) == 3
    assert f"{ours.length() / PIXELS_PER_MM / 1000:.2f} m of line" in said

    command = ["vpype", "read", "a.svg", "linemerge", "linesort", "write", "b.svg"]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert plot(tmp_path / "b.svg").pen_up_length() >= 0.9 * ours.pen_up_length()


def test_without_a_palette_ink_colours_every_line(boxwood, tmp_path):
    boxwood("draw", "honda", "--style", "hatch", "--ink", "navy", "-o", "a.svg")
    paths = ElementTree.parse(tmp_path / "a.svg").findall("{*}path")
    assert {path.get("stroke") for path in paths} == {"#000080"}


@pytest.mark.parametrize("depth", [8, 17])
def test_each_ink_of_a_flat_drawing_has_a_layer(boxwood, tmp_path, depth):
    tree = ["twisted", "--depth", depth, "--style", "flat", "--width", 40]
    boxwood("draw", *tree, "--palette", "red,#f0e0c0,#f09080", "-oa.svg", "-oa.png")
    layers = ElementTree.parse(tmp_path / "a.svg").findall("{*}g")
    labels = [layer.get(f"{INKSCAPE}label") for layer in layers]
    assert labels == ["2 #f0e0c0", "3 #f09080", "1 #ff0000"]
    for label, layer in zip(labels, layers, strict=True):
        assert layer.get(f"{INKSCAPE}groupmode") == "layer"
        assert {path.get("fill") for path in layer} == {label.split()[1]}


@pytest.mark.parametrize(
    "tree", ["classic --depth 6", "line --joints fill", "spline", "twisted --depth 18"]
)
def test_nothing_in_a_widened_cut_is_narrower_than_asked(boxwood, tmp_path, tree):
    cut = ["--style", "silhouette", "--stroke", "0.01mm", "--min-feature", "1mm"]
    said = boxwood("draw", *tree.split(), *cut, "-o", "a.svg").stderr
    assert "warning" not in said
    piece, holes = region(tmp_path / "a.svg")
    core = piece.buffer(-0.47)
    assert sum(part.area > 0.05 for part in shapely.get_parts(core)) == 1
    assert piece.difference(core.buffer(0.48)).area < 0.01 * piece.area
    assert not any(hole.buffer(-0.45).is_empty for hole in holes)


@pytest.mark.parametrize(("palette", "pens"), [("", [1]), ("--palette 2", [1, 2])])
def test_a_background_is_in_a_layer_that_no_pen_draws(boxwood, tmp_path, palette, pens):
    plot = f"draw spline --depth 3 --style lines {palette} --pen 0.3"
    lengths = []
    for background in ["none", "ivory"]:
        boxwood(*plot.split(), "--background", background, "-o", "a.svg")
        layers = vpype.read_multilayer_svg(str(tmp_path / "a.svg"), 0.1).layers
        lengths.append([layers[number].length() for number in pens])
    assert lengths[0] == lengths[1]

    # AxiDraw skips a layer whose label starts with a percent sign.
    [layer] = ElementTree.parse(tmp_path / "a.svg").findall("{*}g[{*}rect]")
    assert layer.get(f"{INKSCAPE}label") == f"%{len(pens) + 1} background"
