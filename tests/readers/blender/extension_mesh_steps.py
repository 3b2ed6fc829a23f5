"""The mesh that a modeller gets: closed polygons, with attributes to select them by."""

import bmesh
import bpy
import numpy as np
import pytest
from extension_tools import add, regrow
from test_mesh import evaluated, principled, values, volume_of


def open_edges(mesh):
    surface = bmesh.new()
    surface.from_mesh(mesh)
    return sum(not edge.is_contiguous for edge in surface.edges)


def add_script(script):
    bpy.data.texts.new("a.woo").from_string(script)
    return add(text="a.woo")


@pytest.mark.parametrize("source", ["twisted", "apple", "leafy"])
def test_every_part_is_closed_whatever_is_switched_on(source):
    tree = add(source=source)
    tree.boxwood.shapes[0].material = bpy.data.materials.new("bark")
    regrow(tree, depth=2, uv=True, grow=True, wind=True, joints=True, colours=3)
    assert tree.boxwood.error == ""
    assert not tree.data.copy().validate()
    assert open_edges(tree.data) == 0


def test_boxes_are_quads_that_take_a_bevel_and_subdivision():
    tree = add_script("box  pos.x += 2  scale.x = -1  box")
    regrow(tree, uv=True)
    assert [face.loop_total for face in tree.data.polygons] == [4] * 12
    assert volume_of(tree) == pytest.approx(2)
    tree.modifiers.new("Bevel", "BEVEL")
    tree.modifiers.new("Subdivision", "SUBSURF")
    assert open_edges(evaluated(tree).data) == 0
    assert 1.5 < volume_of(tree) < 2


def test_faces_know_their_level_and_their_part():
    tree = add(source="classic")
    regrow(tree, depth=3)
    level, part = (tree.data.attributes[name] for name in ("level", "part"))
    assert {(each.domain, each.data_type) for each in (level, part)} == {
        ("FACE", "INT")
    }
    assert [each.value for each in part.data] == list(np.repeat(range(7), 6))
    assert [each.value for each in level.data][::6] == [1, 2, 3, 3, 2, 3, 3]


def test_a_cylinder_has_a_smooth_side_and_flat_ends():
    mesh = add_script("cylinder").data
    normals = values(mesh.corner_normals, "vector", 3)
    for face in mesh.polygons:
        for corner in face.loop_indices:
            x, y, z = mesh.vertices[mesh.loops[corner].vertex_index].co
            outwards = (2 * x, 2 * y, 0) if face.loop_total == 4 else (0, 0, 2 * z - 1)
            assert normals[corner] == pytest.approx(outwards, abs=1e-3)


@pytest.mark.parametrize("has_custom_normals", [False, True])
def test_a_limbs_object_fills_it_and_stays_closed_across_its_materials(
    has_custom_normals,
):
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.active_object
    for name in ("bark", "rings"):
        cube.data.materials.append(bpy.data.materials.new(name))
    cube.data.polygons[5].material_index = 1
    if has_custom_normals:
        cube.data.normals_split_custom_set([(0, 0, 1)] * 24)
    tree = add(source="twisted")
    regrow(tree, depth=3)
    volume = volume_of(tree)
    tree.boxwood.shapes["half"].model = cube
    regrow(tree)
    assert volume_of(tree) == pytest.approx(volume, rel=1e-3)
    assert (open_edges(tree.data), len(tree.data.polygons)) == (0, 14 * 6)
    assert tree.data.has_custom_normals == has_custom_normals


def test_materials_have_the_scripts_light_and_thousands_of_colours():
    inputs = principled(
        add_script("emi = vec(10, 5, 0)  opacity = 0.5  box").active_material
    )
    assert inputs["Emission Color"].default_value[:3] == pytest.approx(
        (1, 0.214, 0), abs=1e-3
    )
    assert (
        inputs["Emission Strength"].default_value,
        inputs["Alpha"].default_value,
    ) == (10, 0.5)

    bpy.data.texts["a.woo"].from_string(
        "repeat (1000) { diff = vec(0:1, 0:1, 0:1)  pos.x += 2  box }"
    )
    tree = bpy.context.active_object
    regrow(tree)
    colours = values(tree.data.color_attributes["Color"].data, "color", 4)
    assert len(np.unique(colours, axis=0)) == 1000
    assert all(principled(each)["Base Color"].is_linked for each in tree.data.materials)
