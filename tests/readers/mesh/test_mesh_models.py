"""A leaf that Blender modelled, put on a tree and read back by Blender."""

import bpy
import numpy as np
import pytest
from PIL import Image
from test_mesh import complaints, load, principled, values
from test_mesh_render import CLEAN, black_share


@pytest.fixture
def leaf(tmp_path):
    """A flat disc that stands upright, with a material for each half."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.mesh.primitive_circle_add(
        vertices=8, fill_type="TRIFAN", rotation=(np.pi / 2, 0, 0), location=(3, 4, 5)
    )
    mesh = bpy.context.active_object.data
    for name in ["left", "right"]:
        mesh.materials.append(bpy.data.materials.new(name))
    for face in mesh.polygons:
        face.material_index = int(face.center.x > 0)
    bpy.ops.wm.obj_export(filepath=str(tmp_path / "leaf.obj"))
    return "--part=blade=leaf.obj"


@pytest.mark.parametrize("name", ["a.glb", "a.obj"])
def test_blender_gets_a_material_for_each_name(boxwood, tmp_path, leaf, name):
    boxwood("mesh", "leafy", leaf, "--materials", "shapes", "-o", name)
    [tree] = load(tmp_path / name)
    names = {material.name for material in tree.data.materials}
    assert names == {"box", "blade/left", "blade/right"}
    assert tree.data.uv_layers
    [colours] = tree.data.color_attributes
    assert len(np.unique(values(colours.data, "color", 4), axis=0)) == 7
    if name == "a.glb":
        assert principled(tree.data.materials["box"])["Base Color"].is_linked


def test_the_validator_accepts_living_leaves(boxwood, tmp_path, leaf):
    living = ["mesh", "leafy", leaf, "--animate", "grow,wind"]
    boxwood(*living, "--materials", "shapes", "-o", "a.glb")
    boxwood(*living, "--layout", "levels", "--joints", "fill", "-o", "b.gltf")
    boxwood("mesh", "sierpinski", "--depth", 9, "--animate", "grow", "-o", "c.glb")
    assert complaints(*tmp_path.glob("*.gl*")) == []


def test_flat_leaves_on_a_flat_tree_are_not_black(boxwood, tmp_path, leaf):
    boxwood("mesh", "leafy", leaf, "--exact", "-o", "exact.glb")
    boxwood("mesh", "leafy", leaf, "-o", "a.glb")
    assert black_share(tmp_path / "a.glb") < CLEAN
    assert black_share(tmp_path / "exact.glb") > 5 * CLEAN


@pytest.mark.parametrize("name", ["a.glb", "a.gltf", "a.obj"])
def test_a_textured_leaf_arrives_cut_out(boxwood, tmp_path, name):
    pixels = np.zeros((8, 8, 4), np.uint8)
    pixels[2:6, 2:6] = (0, 200, 0, 255)
    Image.fromarray(pixels).save(tmp_path / "my leaf.png")
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.mesh.primitive_plane_add(rotation=(np.pi / 2, 0, 0))
    material = bpy.data.materials.new("foliage")
    material.use_nodes = True
    texture = material.node_tree.nodes.new("ShaderNodeTexImage")
    texture.image = bpy.data.images.load(str(tmp_path / "my leaf.png"))
    for output, socket in [("Color", "Base Color"), ("Alpha", "Alpha")]:
        material.node_tree.links.new(
            texture.outputs[output], principled(material)[socket]
        )
    bpy.context.active_object.data.materials.append(material)
    bpy.ops.wm.obj_export(filepath=str(tmp_path / "leaf.obj"))

    (tmp_path / "out").mkdir()
    done = boxwood(
        "mesh", "apple", "--depth=1", "--part=leaf=leaf.obj", "-o", f"out/{name}"
    )
    assert "warning" not in done.stderr
    [tree] = load(tmp_path / "out" / name)
    inputs = principled(tree.data.materials["leaf"])
    assert inputs["Base Color"].is_linked and inputs["Alpha"].is_linked
    [image] = bpy.data.images
    assert np.array(image.pixels) == pytest.approx(pixels.ravel() / 255)
    if name != "a.obj":
        assert complaints(tmp_path / "out" / name) == []
