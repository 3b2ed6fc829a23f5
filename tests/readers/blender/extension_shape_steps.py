"""The artist's own objects and materials, for a tree's named shapes."""

import json
import struct

import bpy
import numpy as np
import pytest
from extension_tools import (
    add,
    data_blocks,
    drawn,
    exported,
    regrow,
    render,
    select,
    settle,
    sway,
)
from test_mesh import complaints, principled, values

# Two leaves, each 2 long, on posts. From depth 2 on, there is a bud too.
HEDGE = """
rule main { recursions = 2  repeat (2) { post  { pos.y += 1  leaf  twig }  pos.x += 3 } }
rule twig { if (recursions > 0) { { pos.z += 1  bud } } }
shape post { diff = vec(0.5, 0.3, 0)  scale *= vec(0.2, 1, 0.2)  box }
shape leaf { diff = vec(0, 1, 0)  scale *= vec(0.5, 2, 0.1)  box }
shape bud { scale *= 0.1  box }
"""


def add_hedge():
    bpy.data.texts.new("hedge.woo").from_string(HEDGE)
    return add(text="hedge.woo")


def cut_out_material():
    """Green inside a disc, and clear outside it."""
    image = bpy.data.images.new("outline", 16, 16, alpha=True)
    y, x = np.mgrid[-1:1:16j, -1:1:16j]
    pixels = np.zeros((16, 16, 4), np.float32)
    pixels[..., 1] = 0.5
    pixels[..., 3] = np.hypot(x, y) < 1
    image.pixels.foreach_set(pixels.ravel())
    image.pack()

    material = bpy.data.materials.new("foliage")
    material.use_nodes = True
    nodes = material.node_tree.nodes
    links = material.node_tree.links
    texture = nodes.new("ShaderNodeTexImage")
    texture.image = image
    # Rounding the alpha is what makes a glTF material a mask.
    rounding = nodes.new("ShaderNodeMath")
    rounding.operation = "ROUND"
    links.new(texture.outputs["Color"], principled(material)["Base Color"])
    links.new(texture.outputs["Alpha"], rounding.inputs[0])
    links.new(rounding.outputs[0], principled(material)["Alpha"])
    return material


def add_card():
    """A plane, stood upright by its object's rotation, and twice as tall as it is wide."""
    bpy.ops.mesh.primitive_plane_add(location=(20, 0, 0), rotation=(np.pi / 2, 0, 0))
    card = bpy.context.active_object
    card.name = "card"
    card.scale.y = 2
    card.data.materials.append(cut_out_material())
    return card


def hedge_with_cards():
    card = add_card()
    tree = add_hedge()
    tree.boxwood.shapes["leaf"].model = card
    settle()
    assert tree.boxwood.error == ""
    return tree, card


def faces_of(tree, material_name):
    slots = tree.material_slots
    faces = tree.data.polygons
    return [face for face in faces if slots[face.material_index].name == material_name]


def shown_materials(tree):
    slots = tree.material_slots
    return {slots[face.material_index].name for face in tree.data.polygons}


def test_each_shape_has_a_row():
    tree = add_hedge()
    assert tree.boxwood.shapes.keys() == ["post", "leaf", "bud"]
    assert {"post", "leaf", "bud"} <= set(drawn(bpy.types.VIEW3D_PT_boxwood_shapes))


def test_an_object_stands_for_a_shape_as_the_scene_shows_it():
    tree, card = hedge_with_cards()
    faces = faces_of(tree, "foliage")
    assert len(faces) == 2
    corners = values(tree.data.vertices, "co", 3)[[f.vertices[:] for f in faces[:1]]]
    corners = corners.reshape(-1, 3)
    assert corners.min(axis=0) == pytest.approx((-0.5, 0, 1), abs=0.01)
    assert corners.max(axis=0) == pytest.approx((0.5, 0, 3), abs=0.01)
    assert faces[0].normal[:] == pytest.approx((0, -1, 0), abs=1e-4)
    # The texture is upright, and not mirrored.
    for loop in faces[0].loop_indices:
        x, _, z = tree.data.vertices[tree.data.loops[loop].vertex_index].co
        uv = tree.data.uv_layers[0].uv[loop].vector
        assert uv[:] == pytest.approx((x + 0.5, (z - 1) / 2), abs=0.01)

    card.modifiers.new("Subdivision", "SUBSURF").levels = 1
    card.hide_set(True)
    card.hide_viewport = True
    regrow(tree)
    assert len(faces_of(tree, "foliage")) == 8
    assert len(card.data.polygons) == 1
    assert card.data.vertices[0].co[:] == (-1, -1, 0)


def test_an_objects_materials_come_along_unless_the_row_names_one():
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.active_object
    for name in ("unused", "skin", "stalk"):
        cube.data.materials.append(bpy.data.materials.new(name))
    cube.data.polygons.foreach_set("material_index", [1, 1, 1, 1, 2, 1])
    tree = add_hedge()
    tree.boxwood.shapes["leaf"].model = cube
    settle()
    assert shown_materials(tree) == {"post", "skin", "stalk", "bud"}
    assert len(faces_of(tree, "skin")) == 10
    assert [face.normal.z for face in faces_of(tree, "stalk")] == pytest.approx(
        [-1] * 2
    )

    tree.boxwood.shapes["leaf"].material = bpy.data.materials.new("gold")
    settle()
    assert shown_materials(tree) == {"post", "gold", "bud"}


def test_clearing_the_rows_brings_back_the_tree_and_its_edited_materials():
    card = add_card()
    tree = add_hedge()
    edited = tree.material_slots[0].material
    edited.pass_index = 4
    before = data_blocks()
    tree.boxwood.shapes["leaf"].model = card
    settle()
    tree.boxwood.shapes["leaf"].model = None
    settle()
    assert data_blocks() == before
    assert tree.material_slots[0].material == edited


def test_a_row_outlives_its_shape_and_a_slot_follows_its_name():
    tree = add_hedge()
    tree.boxwood.shapes["bud"].material = bpy.data.materials.new("blossom")
    settle()
    tree.material_slots["leaf"].material.name = "my leaf"
    regrow(tree, depth=1)
    assert shown_materials(tree) == {"post", "my leaf"}
    tree.boxwood.text.from_string(HEDGE.replace("repeat", "sphere  repeat"))
    regrow(tree, depth=2)
    assert shown_materials(tree) == {"sphere", "post", "my leaf", "blossom"}
    assert len(faces_of(tree, "my leaf")) == 12


@pytest.mark.parametrize("linked", [False, True])
def test_duplicates_keep_their_rows_and_share_the_materials(linked):
    tree, card = hedge_with_cards()
    bark = bpy.data.materials.new("bark")
    tree.boxwood.shapes["post"].material = bark
    settle()
    bpy.ops.object.duplicate(linked=linked)
    copy = bpy.context.active_object
    regrow(copy, depth=1)
    for each in (tree, copy):
        assert each.boxwood.shapes["leaf"].model == card
        assert each.data.materials[:2] == [bark, card.active_material]
        assert not each.boxwood.is_stale()


def test_renaming_regrows_nothing_and_undo_brings_back_a_row():
    tree, card = hedge_with_cards()
    card.name = "my card"
    assert not tree.boxwood.is_stale()
    bpy.ops.ed.undo_push(message="Rename")
    tree.boxwood.shapes["leaf"].model = None
    bpy.ops.ed.undo_push(message="Clear")
    settle()
    assert "foliage" not in shown_materials(tree)
    bpy.ops.ed.undo()
    settle()
    tree = bpy.data.objects["hedge"]
    assert tree.boxwood.shapes["leaf"].model.name == "my card"
    assert "foliage" in shown_materials(tree)


@pytest.mark.parametrize("where", ["viewport", "data"])
def test_a_deleted_object_is_a_message_and_the_tree_stays(where):
    tree, card = hedge_with_cards()
    mesh = tree.data
    if where == "viewport":
        select(card)
        bpy.ops.object.delete()
    else:
        bpy.data.objects.remove(card)
    select(tree)
    settle()
    message = tree.boxwood.shapes["leaf"].loss()
    assert message in drawn(bpy.types.VIEW3D_PT_boxwood_shapes)
    regrow(tree, depth=1)
    assert (tree.data, tree.boxwood.error) == (mesh, message)

    bpy.ops.object.boxwood_clear_model(shape="leaf")
    settle()
    assert (len(tree.data.polygons), tree.boxwood.error) == (24, "")


def test_an_object_that_lies_flat_is_refused():
    tree, card = hedge_with_cards()
    card.rotation_euler.x = 0
    regrow(tree)
    assert tree.boxwood.error.startswith("card lies flat")


def test_an_appended_tree_brings_its_object(tmp_path):
    hedge_with_cards()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "library.blend"))
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wm.append(directory=f"{tmp_path}/library.blend/Object/", filename="hedge")
    tree = bpy.data.objects["hedge"]
    select(tree)
    regrow(tree, depth=1)
    assert (tree.boxwood.error, shown_materials(tree)) == ("", {"post", "foliage"})


def glb_document(file):
    content = file.read_bytes()
    [length] = struct.unpack_from("<I", content, 12)
    return json.loads(content[20 : 20 + length])


def test_a_dressed_apple_tree_regrows_reopens_and_exports_with_its_wind(tmp_path):
    card = add_card()
    tree = add(source="apple")
    tree.boxwood.shapes["leaf"].model = card
    tree.boxwood.shapes["limb"].material = bpy.data.materials.new("bark")
    regrow(tree, depth=1, wind=True, duration=1, segments=8)
    shallow = len(faces_of(tree, "foliage"))
    regrow(tree, depth=2)
    blend = str(tmp_path / "apple.blend")
    bpy.context.scene.frame_end = 24
    bpy.ops.wm.save_as_mainfile(filepath=blend)

    bpy.ops.wm.open_mainfile(filepath=blend)
    tree = bpy.context.active_object
    tree.boxwood.depth = 3
    settle()
    leaves = len(faces_of(tree, "foliage"))
    assert (tree.boxwood.error, leaves > 5 * shallow) == ("", True)
    bpy.ops.wm.save_as_mainfile(filepath=blend)

    for format_name, file in [("gltf", "apple.glb"), ("fbx", "apple.fbx")]:
        bpy.ops.wm.open_mainfile(filepath=blend)
        tree = bpy.data.objects["apple"]
        select(tree)
        [tree] = exported(format_name, tmp_path / file, use_selection=True)
        assert shown_materials(tree) == {"bark", "foliage", "fruit", "fruit 2"}
        # glTF has only triangles.
        assert len(faces_of(tree, "foliage")) == leaves * (
            2 if format_name == "gltf" else 1
        )
        assert len(tree.data.uv_layers) == 1
        assert sway(tree, 4, 14) > 0.01

    assert complaints(tmp_path / "apple.glb") == []
    materials = glb_document(tmp_path / "apple.glb")["materials"]
    [foliage] = [each for each in materials if each["name"] == "foliage"]
    assert foliage["alphaMode"] == "MASK"
    assert "baseColorTexture" in foliage["pbrMetallicRoughness"]


def plain_material(name, colour):
    material = bpy.data.materials.new(name)
    material.use_nodes = True
    principled(material)["Base Color"].default_value = (*colour, 1)
    return material


def tint_by_script(material):
    colours = material.node_tree.nodes.new("ShaderNodeVertexColor")
    material.node_tree.links.new(
        colours.outputs["Color"], principled(material)["Base Color"]
    )


@pytest.mark.parametrize(
    ("format_name", "file", "is_tinted"),
    [("gltf", "a.glb", False), ("gltf", "a.glb", True), ("fbx", "a.fbx", False)],
)
def test_a_half_dressed_apple_tree_is_exported_as_it_is_shown(
    format_name, file, is_tinted, tmp_path
):
    tree = add(source="apple")
    tree.boxwood.shapes["limb"].material = plain_material("bark", (0.3, 0.2, 0.5))
    tree.boxwood.parameters["crop"]["value"] = 1.0
    if is_tinted:
        tree.boxwood.shapes["leaf"].material = plain_material("foliage", (1, 1, 1))
    regrow(tree, depth=1, segments=8)
    if is_tinted:
        tint_by_script(bpy.data.materials["foliage"])
        settle()
    shown = render(tmp_path / "shown.png", (0, 0, 1.4), 3)
    exported(format_name, tmp_path / file, use_selection=True)
    imported = render(tmp_path / "imported.png", (0, 0, 1.4), 3)

    is_tree = shown[..., 3] > 0.99
    # Apples, leaves and bark are each the most of one channel.
    for channel in range(3):
        pixels = is_tree & (shown[..., :3].argmax(axis=2) == channel)
        assert pixels.sum() > 50
        assert imported[pixels].mean(axis=0) == pytest.approx(
            shown[pixels].mean(axis=0), abs=0.03
        )
