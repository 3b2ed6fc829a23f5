"""Filaments, halves and mid-air starts, as a slicer and outside libraries find them."""

import io
import re
import zipfile
from itertools import pairwise
from subprocess import CalledProcessError
from xml.etree import ElementTree

import lib3mf
import manifold3d
import numpy as np
import pytest
from PIL import Image
from test_solid import SCENES, assert_sound, normals, read_stl, tool

NOT_PLANE = ["aono-kunii", "apple", "honda", "lauwerier", "logo", "twisted"]
PLANE = [s for s in SCENES if s not in NOT_PLANE and not s.endswith("dust")]

TRICOLOUR = """
diff = vec(0.5, 0.3, 0.1)  box  pos.y += 1
{ rz += 40  pos.y += 0.3  scale *= 0.7  diff = vec(0, 0.6, 0)  box }
{ rz -= 40  pos.y += 0.3  scale *= 0.7  diff = vec(1, 0.8, 0)  box }
"""


def manifold(corners):
    vertices, welded = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    triangles = welded.reshape(-1, 3).astype(np.uint64)
    return manifold3d.Manifold(manifold3d.Mesh64(vertices.astype(float), triangles))


def halves(path):
    """The front and back of a tree 120 mm high."""
    corners = read_stl(path)
    if corners[..., 1].max() > 121:
        is_front = corners[:, 0, 1] < 122
    else:
        is_front = corners[:, 0, 0] < corners[..., 0].max() / 2
    return corners[is_front], corners[~is_front]


def sliced(path, *options):
    """PrusaSlicer's G-code, on a bed that has room for both halves."""
    gcode = path.with_suffix(".gcode")
    bed = ["--bed-shape", "0x0,900x0,900x900,0x900", "--center", "450,450"]
    tool("prusa-slicer", "-g", *bed, *options, "-o", gcode, path)
    return gcode.read_text()


def read_strictly(path):
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    assert reader.GetWarningCount() == 0
    return model


def test_three_colours_print_with_three_tools(boxwood, tmp_path):
    (tmp_path / "a.woo").write_text(TRICOLOUR)
    palette = "#009900,#804d1a,#ffcc00"
    boxwood("solid", "a.woo", "--height", 20, "--palette", palette, "-o", "a.3mf")
    nozzles = ["--nozzle-diameter", "0.4,0.4,0.4,0.4", "--skirts", "0"]
    tools_at, current, height = {}, None, 0.0
    for line in sliced(tmp_path / "a.3mf", *nozzles).splitlines():
        if re.fullmatch(r"T\d+", line):
            current = line
        elif line.startswith(";Z:"):
            height = float(line[3:])
        elif re.match(r"G1 X\S+ Y\S+ E", line):
            tools_at.setdefault(height, set()).add(current)
    assert set().union(*tools_at.values()) == {"T0", "T1", "T2"}
    assert set().union(*(t for z, t in tools_at.items() if z < 8)) == {"T1"}
    assert tools_at[max(tools_at)] == {"T0", "T2"}


@pytest.mark.parametrize(
    ("slicer", "attribute"),
    [
        ("prusa", "{http://schemas.slic3r.org/3mf/2017/06}mmu_segmentation"),
        ("orca", "paint_color"),
    ],
)
def test_each_triangle_has_the_slot_of_its_colour(boxwood, tmp_path, slicer, attribute):
    options = ["--depth", 7, "--palette", 5, "--slicer", slicer, "-o", "a.3mf"]
    summary = boxwood("solid", "345", *options).stderr
    slots = [colour.upper() for colour in re.findall(r"slot \d +(#\w+)", summary)]
    text = zipfile.ZipFile(tmp_path / "a.3mf").read("3D/3dmodel.model")
    model = ElementTree.fromstring(text)
    colours = [colour.get("color") for colour in model.iterfind(".//{*}color")]
    pairs = {
        (colours[int(triangle.get("p1"))], triangle.get(attribute))
        for triangle in model.iterfind(".//{*}triangle")
    }
    assert pairs == set(zip(slots, ["4", "8", "0C", "1C", "2C"], strict=True))


def test_bambu_studio_gets_the_slots_and_no_colours_to_repaint_from(boxwood, tmp_path):
    def model(slicer):
        options = ["--depth", 7, "--palette", 5, "--slicer", slicer, "-o", "a.3mf"]
        boxwood("solid", "345", *options)
        text = zipfile.ZipFile(tmp_path / "a.3mf").read("3D/3dmodel.model")
        return ElementTree.fromstring(text)

    def slots(model):
        return [it.get("paint_color") for it in model.iterfind(".//{*}triangle")]

    bambu = model("bambu")
    assert slots(bambu) == slots(model("orca"))
    assert bambu.find(".//{*}colorgroup") is None
    assert bambu.find(".//*[@pid]") is None


def test_lib3mf_strictly_reads_two_painted_halves_and_a_thumbnail(boxwood, tmp_path):
    boxwood("solid", "345", "--split", "halves", "--palette", 4, "-o", "a.3mf")
    model = read_strictly(tmp_path / "a.3mf")
    meshes, names = model.GetMeshObjects(), []
    while meshes.MoveNext():
        assert meshes.GetCurrentMeshObject().IsManifoldAndOriented()
        names.append(meshes.GetCurrentMeshObject().GetName())
    assert names == ["345 front", "345 back"]
    assert model.GetBuildItems().Count() == 2
    assert model.HasPackageThumbnailAttachment()


def test_the_thumbnail_shows_the_tree_upright_in_its_colours(boxwood, tmp_path):
    (tmp_path / "a.woo").write_text(TRICOLOUR)
    boxwood("solid", "a.woo", "-o", "a.3mf")
    png = zipfile.ZipFile(tmp_path / "a.3mf").read("Metadata/thumbnail.png")
    pixels = np.asarray(Image.open(io.BytesIO(png))).astype(int)
    assert pixels.shape == (256, 256, 4)
    assert pixels[0, :, 3].max() == 0 and 0.3 < (pixels[..., 3] == 255).mean() < 0.7
    red, green, blue, _ = pixels[210, 128]
    assert red > green > blue > 0
    crown = pixels[60][pixels[60, :, 3] == 255]
    assert {(r > g, b) for r, g, b, _ in crown[[5, -5]]} == {(True, 0), (False, 0)}


@pytest.mark.parametrize("scene", PLANE)
def test_halves_need_no_supports_and_are_the_whole_less_holes(boxwood, tmp_path, scene):
    # With a least feature, thin parts would be deeper in the halves than in the whole.
    tree = ["solid", scene, "--min-feature", 0]
    boxwood(*tree, "-o", "whole.stl")
    summary = boxwood(*tree, "--split", "halves", "-o", "a.stl").stderr
    front, back = halves(tmp_path / "a.stl")
    for half in (front, back):
        assert_sound(half)
        facing = normals(half[half[..., 2].max(axis=1) > 0].astype(float))
        assert (facing[:, 2] >= -np.sqrt(0.5) * np.linalg.norm(facing, axis=1)).all()

    whole = manifold(read_stl(tmp_path / "whole.stl"))
    width, depth = float(back[..., 0].max()), whole.bounding_box()[4]
    cuts = float(front[..., 2].max()), depth - float(back[..., 2].max())
    plane, foot = sum(cuts) / 2, float(back[..., 1].min())
    stood = [
        manifold(front).transform([[1, 0, 0, 0], [0, 0, -1, cuts[0]], [0, 1, 0, 0]]),
        manifold(back).transform(
            [[-1, 0, 0, width], [0, 0, 1, cuts[1]], [0, 1, 0, -foot]]
        ),
    ]
    assert 0 < cuts[1] - cuts[0] < 0.01

    # A millimetre to either side of the cut, all that is missing is the holes.
    def section(solid, y):
        return solid.rotate([90, 0, 0]).slice(y)

    holes = []
    for half, y in zip(stood, (plane - 1.03, plane + 1.03), strict=True):
        assert (section(half, y) - section(whole, y)).offset(-0.02).area() < 1e-4
        missing = (section(whole, y) - section(half, y)).offset(-0.02).decompose()
        missing = [gap for gap in missing if gap.area() >= 1e-4]
        holes.append(sorted(np.round(hole.bounds(), 3).tolist() for hole in missing))
    pins = re.search(r"cut (\d) of", summary)
    assert len(holes[0]) == len(holes[1]) == int(pins[1]) >= 2
    assert np.allclose(np.sort(holes[0], axis=0), np.sort(holes[1], axis=0), atol=0.02)
    kerf = 0.01 * section(whole, plane).area()
    lost = whole.volume() - sum(half.volume() for half in stood)
    assert 14 * len(holes[0]) < lost < 21 * len(holes[0]) + kerf


@pytest.mark.parametrize("scene", ["line", "classic", "stem"])
def test_each_half_keeps_the_least_feature(boxwood, tmp_path, scene):
    boxwood("solid", scene, "--split", "halves", "-o", "a.stl")
    solid = manifold(read_stl(tmp_path / "a.stl"))
    assert solid.slice(0.78).area() > 0.9 * solid.slice(0.02).area()


@pytest.mark.parametrize("scene", NOT_PLANE)
def test_other_trees_are_pointed_to_a_relief(binary, tmp_path, scene):
    with pytest.raises(CalledProcessError) as failure:
        tool(binary, "solid", scene, "--split", "halves", "-o", tmp_path / "a.stl")
    assert failure.value.returncode == 1 and b"--relief" in failure.value.stderr


@pytest.mark.parametrize(
    "options", ["345 --depth 6", "line --depth 5", "apex --depth 4"]
)
def test_prusa_slicer_adds_no_supports_to_halves(boxwood, tmp_path, options):
    quick = ["--support-material", "--fill-density", "0", "--perimeters", "1"]
    boxwood("solid", *options.split(), "--split", "halves", "-o", "a.3mf")
    gcode = sliced(tmp_path / "a.3mf", *quick)
    assert ";TYPE:External perimeter" in gcode and ";TYPE:Support" not in gcode


def test_prusa_slicer_does_add_supports_to_a_standing_tree(boxwood, tmp_path):
    boxwood("solid", "345", "--depth", 4, "--height", 30, "-o", "a.3mf")
    assert ";TYPE:Support" in sliced(tmp_path / "a.3mf", "--support-material")


@pytest.mark.parametrize(
    "options", ["classic", "345", "twisted --depth 8", "lauwerier"]
)
def test_mid_air_starts_agree_with_slices(boxwood, tmp_path, options):
    summary = boxwood("solid", *options.split(), "--height", 60, "-o", "a.stl").stderr
    solid = manifold(read_stl(tmp_path / "a.stl"))
    layers = [solid.slice(z) for z in np.arange(0.1, 60, 0.2)]
    islands = sum(
        (island ^ below).is_empty()
        for below, layer in pairwise(layers)
        for island in layer.decompose()
    )
    counted = int(re.search(r"(\d+) places start in mid-air", summary)[1])
    assert counted == pytest.approx(islands, rel=0.1)
