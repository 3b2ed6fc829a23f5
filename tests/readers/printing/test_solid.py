"""Solids, as slicers and mesh checkers read them."""

import json
import re
import struct
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import lib3mf
import manifold3d
import numpy as np
import pytest

SCENES = sorted(path.stem for path in Path(__file__).parents[3].glob("scenes/*.woo"))
RECORD = [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")]


def read_stl(path):
    return np.fromfile(path, dtype=RECORD, offset=84)["corners"]


def normals(corners):
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def assert_sound(corners):
    """The exact test: welded by their bits, the triangles are one closed surface."""
    bits = np.ascontiguousarray(corners).reshape(-1, 3).view("V12").ravel()
    places, welded = np.unique(bits, return_inverse=True)
    triangles = welded.reshape(-1, 3)
    starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    edges = np.sort(starts * len(places) + ends)
    assert (np.diff(edges) > 0).all(), "an edge occurs twice"
    assert (edges == np.sort(ends * len(places) + starts)).all(), "an edge is open"
    for precision in (np.float32, np.float64):
        assert normals(corners.astype(precision)).any(axis=1).all(), "no area"

    vertices = places.view("<f4").reshape(-1, 3).astype(np.float64)
    mesh = manifold3d.Mesh64(vertices, triangles.astype(np.uint64))
    solid = manifold3d.Manifold(mesh)
    assert solid.volume() > 0
    assert len(solid.decompose()) == 1


def tool(*command):
    done = subprocess.run(command, capture_output=True, check=True)
    # After an STL's header, admesh may print stray bytes that are no text.
    return done.stdout.decode(errors="replace")


@pytest.mark.parametrize("height", [40, 120, 500])
@pytest.mark.parametrize("depth", range(1, 13))
@pytest.mark.parametrize("scene", ["classic", "345", "twisted"])
def test_cube_trees_pass_the_exact_test(boxwood, tmp_path, scene, depth, height):
    boxwood("solid", scene, "--depth", depth, "--height", height, "-o", "a.stl")
    corners = read_stl(tmp_path / "a.stl")
    assert_sound(corners)
    assert (corners[..., 2].min(), corners[..., 2].max()) == (0, height)


@pytest.mark.parametrize("seed", range(1, 5))
@pytest.mark.parametrize("scene", ["random", "stem", "spline"])
def test_random_trees_pass_the_exact_test(boxwood, tmp_path, scene, seed):
    boxwood("solid", scene, "--seed", seed, "--depth", 9, "-o", "a.stl")
    assert_sound(read_stl(tmp_path / "a.stl"))


@pytest.mark.parametrize("scene", [s for s in SCENES if not s.endswith("dust")])
def test_every_connected_scene_stands(boxwood, tmp_path, scene):
    assert "warning" not in boxwood("solid", scene, "-o", "a.stl").stderr
    assert_sound(read_stl(tmp_path / "a.stl"))


@pytest.mark.parametrize("scene", SCENES)
def test_every_relief_has_no_downward_face_above_the_bed(boxwood, tmp_path, scene):
    boxwood("solid", scene, "--relief", 6, "-o", "a.stl")
    corners = read_stl(tmp_path / "a.stl")
    assert_sound(corners)
    downward = corners[normals(corners.astype(np.float64))[:, 2] < 0]
    assert (downward[..., 2] == 0).all()


@pytest.mark.parametrize("options", ["twisted", "classic", "honda", "345 --relief 5"])
def test_admesh_finds_one_part_and_repairs_nothing(boxwood, tmp_path, options):
    boxwood("solid", *options.split(), "-o", "a.stl")
    counts = dict(
        re.findall(r"(?m)^(\w.*?) *: +(\d+)", tool("admesh", tmp_path / "a.stl"))
    )
    assert counts["Number of parts"] == "1"
    for repair in (
        "Total disconnected facets",
        "Degenerate facets",
        "Edges fixed",
        "Facets removed",
        "Facets added",
        "Facets reversed",
        "Backwards edges",
        "Normals fixed",
    ):
        assert counts[repair] == "0", repair


@pytest.mark.parametrize("name", ["a.stl", "a.3mf"])
def test_prusa_slicer_finds_one_part_and_repairs_nothing(boxwood, tmp_path, name):
    boxwood("solid", "twisted", "-o", name)
    text = tool("prusa-slicer", "--info", tmp_path / name)
    info = dict(re.findall(r"(\w+) = +(\S+)", text))
    assert (info["manifold"], info["number_of_parts"]) == ("yes", "1")
    assert float(info["size_z"]) == 120
    assert not re.search("fixed|removed|reversed|degenerate|backwards|open", text)


def test_prusa_slicer_slices_the_twisted_tree(boxwood, tmp_path):
    boxwood("solid", "twisted")
    gcode = tmp_path / "a.gcode"
    tool(
        "prusa-slicer",
        "-g",
        "--center",
        "100,100",
        "-o",
        gcode,
        tmp_path / "twisted.stl",
    )
    heights = [float(z) for z in re.findall(r"(?m)^;Z:(.*)", gcode.read_text())]
    assert max(heights) == pytest.approx(120, abs=0.5)


def test_lib3mf_reads_the_3mf_strictly(boxwood, tmp_path):
    name = 'é <"&\t>'
    (tmp_path / f"{name}.woo").write_text(boxwood("show", "twisted").stdout)
    boxwood("solid", f"{name}.woo", "-o", "a.3mf", "-o", "a.stl")
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(tmp_path / "a.3mf"))
    assert reader.GetWarningCount() == 0
    assert model.GetUnit() == lib3mf.ModelUnit.MilliMeter

    meshes = model.GetMeshObjects()
    assert meshes.Count() == 1 and meshes.MoveNext()
    mesh = meshes.GetCurrentMeshObject()
    assert mesh.IsManifoldAndOriented()
    assert mesh.GetName() == name.replace("\t", " ")
    vertices = np.array([v.Coordinates[:] for v in mesh.GetVertices()], np.float32)
    stl = read_stl(tmp_path / "a.stl").reshape(-1, 3)
    assert (np.unique(vertices, axis=0) == np.unique(stl, axis=0)).all()
    assert vertices.min() == 0


def test_each_3mf_triangle_has_its_parts_colour(boxwood, tmp_path):
    script = (
        "diff = vec(1, 0, 0)  box  pos.y += 1  diff = vec(0, 0.6, 1)  scale *= 0.5  box"
    )
    (tmp_path / "a.woo").write_text(script)
    boxwood("solid", "a.woo", "-o", "a.3mf")
    text = zipfile.ZipFile(tmp_path / "a.3mf").read("3D/3dmodel.model")
    assert b"<m:colorgroup" in text
    model = ElementTree.fromstring(text)
    colours = [colour.get("color") for colour in model.iterfind(".//{*}color")]
    heights = [float(vertex.get("z")) for vertex in model.iterfind(".//{*}vertex")]
    for triangle in model.iterfind(".//{*}triangle"):
        top = max(heights[int(triangle.get(v))] for v in ("v1", "v2", "v3"))
        assert colours[int(triangle.get("p1"))] == (
            "#0099FF" if top > 100 else "#FF0000"
        )


def test_the_glb_is_sound_in_metres_with_y_up(boxwood, tmp_path):
    boxwood("solid", "twisted", "-o", "a.glb")
    data = (tmp_path / "a.glb").read_bytes()
    (length,) = struct.unpack_from("<I", data, 12)
    gltf = json.loads(data[20 : 20 + length])

    def array(number, width):
        accessor = gltf["accessors"][number]
        start = gltf["bufferViews"][accessor["bufferView"]].get("byteOffset", 0)
        start += 28 + length + accessor.get("byteOffset", 0)
        kind = {5123: "<u2", 5125: "<u4", 5126: "<f4"}[accessor["componentType"]]
        return np.frombuffer(data, kind, accessor["count"] * width, start).reshape(
            -1, 3
        )

    (mesh,) = gltf["meshes"]
    corners = np.concatenate(
        [
            array(p["attributes"]["POSITION"], 3)[array(p["indices"], 1)]
            for p in mesh["primitives"]
        ]
    )
    assert_sound(corners)
    assert (corners[..., 1].min(), corners[..., 1].max()) == (0, np.float32(0.12))


@pytest.mark.parametrize(
    "arguments",
    [
        "classic --depth 4 --height 8",
        "twisted --depth 4 --height 12",
        "line --depth 4 --height 20",
        "honda --depth 4 --height 20",
        "pascal -D rows=4 --height 5",
    ],
)
def test_a_ball_of_the_least_feature_passes_every_neck(boxwood, tmp_path, arguments):
    """Worn down by nearly half of `--min-feature` all over, the solid is still one piece."""
    boxwood("solid", *arguments.split(), "--base", "none", "-o", "a.stl")
    corners = read_stl(tmp_path / "a.stl").reshape(-1, 3)
    vertices, welded = np.unique(corners, axis=0, return_inverse=True)
    mesh = manifold3d.Mesh(vertices, welded.reshape(-1, 3).astype(np.uint32))
    ball = manifold3d.Manifold.sphere(0.95 * 0.8 / 2, 8)
    assert len(manifold3d.Manifold(mesh).minkowski_difference(ball).decompose()) == 1
