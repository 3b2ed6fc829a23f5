"""Meshes, read by the Khronos validator and by Blender."""

import json
import subprocess
from pathlib import Path

import bpy
import numpy as np
import pytest

SHAPES = """
repeat (2) {
  box pos.x += 2 sphere pos.x += 2 opacity = 0.5 cylinder pos.x += 2 wedge(2) circle
  pos.y += 2 spherelight scale *= vec(-1, 2, 0.5) rz += 30 refl = 1
}"""

COLOURS = "repeat ({}) {{ diff = vec(0:1, 0:1, 0:1)  pos.x += 1  box }}"


def complaints(*files):
    script = Path(__file__).with_name("validate_gltf.cjs")
    return json.loads(subprocess.check_output(["node", script, *files]))


def load(path):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    importer = (
        bpy.ops.wm.obj_import if path.suffix == ".obj" else bpy.ops.import_scene.gltf
    )
    importer(filepath=str(path))
    bpy.context.view_layer.update()
    return [each for each in bpy.context.scene.objects if each.type == "MESH"]


def values(collection, attribute, width):
    array = np.zeros(len(collection) * width, dtype=np.float32)
    collection.foreach_get(attribute, array)
    return array.reshape(-1, width).astype(float)


def points(objects):
    """Every vertex, turned from Blender's z up back to y up."""
    world = []
    for each in objects:
        matrix = np.array(each.matrix_world)
        world.append(
            values(each.data.vertices, "co", 3) @ matrix[:3, :3].T + matrix[:3, 3]
        )
    return np.concatenate(world)[:, [0, 2, 1]] * [1, 1, -1]


def evaluated(tree):
    """The object as shape keys and modifiers leave it."""
    return tree.evaluated_get(bpy.context.evaluated_depsgraph_get())


def volume_of(tree):
    mesh = evaluated(tree).data
    corners = np.zeros(3 * len(mesh.loop_triangles), dtype=np.int32)
    mesh.loop_triangles.foreach_get("vertices", corners)
    triangles = values(mesh.vertices, "co", 3)[corners].reshape(-1, 3, 3)
    return np.linalg.det(triangles).sum() / 6


def principled(material):
    return next(
        n for n in material.node_tree.nodes if n.type == "BSDF_PRINCIPLED"
    ).inputs


def scenes(boxwood):
    return [line.split()[0] for line in boxwood("list").stdout.splitlines()]


def test_the_validator_accepts_every_scene(boxwood, tmp_path):
    for scene in scenes(boxwood):
        boxwood("mesh", scene, "-o", f"{scene}.glb", "-o", f"é {scene}.gltf")
    assert complaints(*tmp_path.glob("*.gl*")) == []


@pytest.mark.parametrize(
    "arguments",
    [
        "shapes.woo",
        "shapes.woo --normals --joints fill",
        "shapes.woo --relief 5mm --height 10cm --view iso",
        "shapes.woo --uv --segments 5 --joints fill",
        "colours.woo --normals",
        "colours.woo --uv",
        "twisted --uv --layout shared",
        "twisted --uv --part ball.obj --depth 2",
        "twisted --layout levels --part ball.obj --depth 4",
        "leafy --part blade=ball.obj --materials shapes --depth 2",
        "shapes.woo --materials shapes --joints fill",
        "oblique --layout shared --materials shapes",
        "twisted --depth 16",
        "twisted --layout shared",
        "twisted --depth 29",
        "oblique --depth 22",
    ],
)
def test_the_validator_accepts_every_option(boxwood, tmp_path, arguments):
    (tmp_path / "shapes.woo").write_text(SHAPES)
    (tmp_path / "colours.woo").write_text("opacity = 0:1 " + COLOURS.format(1000))
    (tmp_path / "ball.woo").write_text("repeat (150) { sphere pos.x += 1 }")
    boxwood("mesh", "ball.woo", "-o", "ball.obj")
    embedded = boxwood(
        "mesh", *arguments.split(), "-o", "a.glb", "-o", "-", "--format", "gltf"
    )
    (tmp_path / "a.gltf").write_text(embedded.stdout)
    assert complaints(tmp_path / "a.glb", tmp_path / "a.gltf") == []


def test_the_validator_can_complain(boxwood, tmp_path):
    boxwood("mesh", "classic", "-o", "a.gltf")
    (tmp_path / "a.bin").write_bytes(b"")
    assert complaints(tmp_path / "a.gltf") != []


@pytest.mark.parametrize(
    ("name", "faces"), [("a.glb", 12), ("é a.gltf", 12), ("é a.obj", 6)]
)
def test_blender_imports_one_upright_coloured_object(boxwood, tmp_path, name, faces):
    for scene in ["twisted", "classic", "345", "row", "honda"]:
        boxwood("mesh", scene, "--exact", "-o", name)
        info = json.loads(boxwood("info", scene, "--json").stdout)
        [tree] = load(tmp_path / name)
        assert (tree.name, len(tree.data.polygons)) == (scene, faces * info["parts"])
        assert points([tree]).min(0) == pytest.approx(info["bounds"]["min"], abs=1e-4)
        assert points([tree]).max(0) == pytest.approx(info["bounds"]["max"], abs=1e-4)
        assert len(tree.data.materials) >= 10
        assert not tree.data.validate()


@pytest.mark.parametrize("name", ["a.glb", "a.obj"])
def test_blender_shows_the_scripts_colours(boxwood, tmp_path, name):
    script = (
        "diff = 0.5 box pos.x += 2 diff = vec(1, 0, 0) emi.g = 1 opacity = 0.25 box"
    )
    (tmp_path / "a.woo").write_text(script)
    boxwood("mesh", "a.woo", "-o", name)
    [tree] = load(tmp_path / name)
    grey, red = (principled(material) for material in tree.data.materials)
    assert grey["Base Color"].default_value[:3] == pytest.approx([0.214] * 3, abs=1e-3)
    assert grey["Metallic"].default_value == 0
    assert grey["Roughness"].default_value == pytest.approx(0.775, abs=1e-3)
    assert red["Base Color"].default_value[:3] == (1, 0, 0)
    assert red["Emission Color"].default_value[:3] == (0, 1, 0)
    assert red["Emission Strength"].default_value == 1
    assert red["Alpha"].default_value == 0.25


def test_blender_imports_100_000_colours_alike_from_both_formats(boxwood, tmp_path):
    (tmp_path / "a.woo").write_text(COLOURS.format(100_000))
    boxwood("mesh", "a.woo", "-o", "a.glb", "-o", "a.obj")
    by_box = []
    for name in ["a.obj", "a.glb"]:
        [tree] = load(tmp_path / name)
        [attribute] = tree.data.color_attributes
        assert attribute.domain == "POINT" or name == "a.glb"
        colours, xs = values(attribute.data, "color", 4), points([tree])[:, 0]
        if attribute.domain == "CORNER":
            corners = np.zeros(len(tree.data.loops), dtype=np.int32)
            tree.data.loops.foreach_get("vertex_index", corners)
            xs = xs[corners]
        boxes = xs.reshape(100_000, -1).mean(1).argsort()
        by_box.append(colours.reshape(100_000, -1, 4)[boxes, 0])
    assert principled(tree.data.materials[0])["Base Color"].is_linked
    assert by_box[0].std(0)[:3].min() > 0.25
    assert np.abs(by_box[0] - by_box[1]).max() < 0.01


def test_blender_puts_shared_boxes_where_the_merged_ones_are(boxwood, tmp_path):
    (tmp_path / "a.woo").write_text(
        "rule t { box pos.y += 1 scale *= 0.7 { rz += 30 ry += 50 t } { rx -= 40 t } }"
        "rule main { recursions = 9 t pos.x = 9 pointat(vec(1, 9, 2), vec(1, 0, 0)) t }"
    )
    for scene in ["twisted", "a.woo"]:
        found = {}
        for layout in ["merged", "shared"]:
            boxwood(
                "mesh",
                scene,
                "--layout",
                layout,
                "--height",
                "2m",
                "--exact",
                "-o",
                "a.glb",
            )
            objects = load(tmp_path / "a.glb")
            found[layout] = points(objects).reshape(-1, 8, 3).mean(1)
        assert len({each.data.name for each in objects}) < len(objects)
        assert found["shared"].shape == found["merged"].shape
        distances = np.linalg.norm(found["merged"][:, None] - found["shared"], axis=2)
        assert max(distances.min(0).max(), distances.min(1).max()) < 1e-5


def test_a_part_exported_by_blender_stands_in_for_boxes(boxwood, tmp_path):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.mesh.primitive_monkey_add()
    bpy.ops.mesh.primitive_cylinder_add(location=(3, 0, 0))
    faces = sum(len(each.data.polygons) for each in bpy.context.scene.objects)
    bpy.ops.wm.obj_export(filepath=str(tmp_path / "part.obj"))
    (tmp_path / "part.mtl").unlink()
    boxwood(
        "mesh",
        "classic",
        "--depth",
        1,
        "--part",
        "part.obj",
        "-o",
        "a.obj",
        "-o",
        "a.glb",
    )
    assert complaints(tmp_path / "a.glb") == []
    objects = load(tmp_path / "a.obj")
    assert len(objects[0].data.polygons) == faces
    assert points(objects).min(0) == pytest.approx([-0.5, 0, -0.5], abs=1e-6)
    assert points(objects).max(0) == pytest.approx([0.5, 1, 0.5], abs=1e-6)


@pytest.mark.parametrize("name", ["a.glb", "a.obj"])
def test_a_box_stays_flat_beside_a_sphere(boxwood, tmp_path, name):
    (tmp_path / "a.woo").write_text("box pos.x += 3 sphere")
    boxwood("mesh", "a.woo", "-o", name)
    [tree] = load(tmp_path / name)
    normals = values(tree.data.corner_normals, "vector", 3)
    for face in tree.data.polygons:
        lean = 1 - (normals[list(face.loop_indices)] @ face.normal).min()
        assert lean < 1e-4 if face.center.x < 1 else 1e-4 < lean < 0.05
