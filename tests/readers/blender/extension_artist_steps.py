"""Trees among an artist's other work: duplicated, edited, linked, retimed and exported."""

import bpy
import numpy as np
import pytest
from extension_tools import (
    add,
    add_posts,
    add_windy,
    bones,
    boxes,
    data_blocks,
    exported,
    module,
    regrow,
    select,
    settle,
    shape_at,
    sway,
)
from test_mesh import complaints, points, volume_of


def duplicate(linked):
    bpy.ops.object.duplicate(linked=linked)
    copy = bpy.context.active_object
    copy.location.x += 10
    return copy


def move_a_vertex(tree):
    tree.data.vertices[0].co.x = -7


def mark_seams(_tree):
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.mesh.mark_seam()
    bpy.ops.object.mode_set(mode="OBJECT")


def paint(mode):
    bpy.ops.object.mode_set(mode=mode)
    settle()
    bpy.ops.object.mode_set(mode="OBJECT")


def delay_the_growths_keys(tree):
    action = tree.data.shape_keys.animation_data.action
    for curve in module("animation").curves(action):
        for key in curve.keyframe_points:
            key.co.x += 50


def wind_curve(tree):
    return module("animation").curves(tree.boxwood.armature.animation_data.action)[5]


def shift_the_winds_keys(tree):
    for key in wind_curve(tree).keyframe_points:
        key.co.x += 7


def move_a_bone(tree):
    select(tree.boxwood.armature)
    bpy.ops.object.mode_set(mode="EDIT")
    tree.boxwood.armature.data.edit_bones[2].head.x += 0.01
    bpy.ops.object.mode_set(mode="OBJECT")
    select(tree)


def assign_weights(tree):
    bpy.ops.object.mode_set(mode="EDIT")
    settle()
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.object.vertex_group_assign()
    bpy.ops.object.mode_set(mode="OBJECT")


def ease_a_growth_key(tree):
    action = tree.data.shape_keys.animation_data.action
    module("animation").curves(action)[0].keyframe_points[3].co.y = 0.123


EDITS = {
    "wind keys": shift_the_winds_keys,
    "wind noise": lambda tree: wind_curve(tree).modifiers.new("NOISE"),
    "wind off": lambda tree: tree.boxwood.armature.animation_data_clear(),
    "bone": move_a_bone,
    "assigned weights": assign_weights,
    "growth key": ease_a_growth_key,
    "muted key": lambda tree: setattr(tree.data.shape_keys.key_blocks[1], "mute", True),
    "vertex": move_a_vertex,
    "seams": mark_seams,
    "weights": lambda _: paint("WEIGHT_PAINT"),
    "colours": lambda _: paint("VERTEX_PAINT"),
    "flipped": lambda tree: tree.data.flip_normals(),
    "keyframes": delay_the_growths_keys,
    "group": lambda tree: tree.vertex_groups.new(name="moss"),
    "shape key": lambda tree: tree.shape_key_add(name="bent"),
    "smooth": lambda tree: tree.data.shade_smooth(),
    "uv": lambda tree: tree.data.uv_layers.new(),
    "face": lambda tree: setattr(tree.data.polygons[0], "material_index", 2),
}


@pytest.mark.parametrize("edit", EDITS)
def test_only_the_regrow_button_discards_an_edit(edit):
    tree = add(source="classic")
    regrow(tree, depth=3, grow=True, wind=True)
    mesh = tree.data
    EDITS[edit](tree)
    tree.boxwood.depth = 4
    settle()
    assert (tree.data, tree.boxwood.error) == (mesh, module("regrow").EDITED)
    regrow(tree)
    tree.boxwood.depth = 5
    settle()
    assert (boxes(tree), tree.boxwood.error) == (31, "")


def test_an_edit_made_while_a_tree_grows_is_kept():
    tree = add_windy()
    tree.boxwood.depth = 4
    module("regrow").look()
    move_a_vertex(tree)
    settle()
    assert tree.data.vertices[0].co.x == -7


@pytest.mark.parametrize("source", ["classic", "leafy"])
def test_looking_at_a_mesh_and_saving_it_are_no_edits(source, tmp_path):
    tree = add(source=source)
    regrow(tree, depth=3, grow=True, wind=True, uv=True)
    bpy.ops.object.mode_set(mode="EDIT")
    settle()
    bpy.ops.mesh.select_all(action="INVERT")
    bpy.ops.object.mode_set(mode="OBJECT")
    select(tree.boxwood.armature)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.object.mode_set(mode="OBJECT")
    select(tree)
    bpy.context.scene.frame_set(17)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    tree = bpy.context.active_object
    tree.boxwood.depth = 2
    settle()
    assert tree.boxwood.error == ""


@pytest.mark.parametrize("linked", [False, True])
@pytest.mark.parametrize("is_rig_hidden", [False, True])
def test_duplicating_regrows_nothing(linked, is_rig_hidden):
    tree = add_windy()
    move_a_vertex(tree)
    tree.vertex_groups.new(name="moss")
    tree.boxwood.armature.hide_set(is_rig_hidden)
    copy = duplicate(linked)
    settle()
    for each in (tree, copy):
        assert each.data.vertices[0].co.x == -7
        assert "moss" in each.vertex_groups
    assert len(bpy.data.objects) == 4
    assert np.abs(shape_at(tree, 30) - shape_at(copy, 30)).max() < 1e-4


@pytest.mark.parametrize("changed", [0, 1])
def test_linked_duplicates_agree_in_mesh_rig_and_settings(changed):
    trees = [add_windy(), duplicate(linked=True)]
    select(trees[changed])
    trees[changed].boxwood.depth = 6
    settle()
    for each in trees:
        assert (each.boxwood.depth, boxes(each), bones(each)) == (6, 63, 63)
    assert np.abs(shape_at(trees[0], 30) - shape_at(trees[1], 30)).max() < 1e-4

    select(trees[1 - changed], trees[changed])
    trees[1 - changed].boxwood.wind = False
    settle()
    for each in trees:
        assert (each.boxwood.wind, boxes(each), len(each.modifiers)) == (False, 63, 0)
    assert (len(bpy.data.objects), len(bpy.data.actions)) == (2, 0)


def test_an_unseen_duplicate_keeps_its_bones_when_the_original_regrows():
    tree = add_windy()
    copy = duplicate(linked=False)
    select(tree)
    regrow(tree, depth=5)
    assert (bones(tree), bones(copy)) == (31, 7)
    assert sway(copy) > 0.005


def test_a_duplicate_takes_over_the_rig_of_a_deleted_original():
    tree = add_windy()
    before = shape_at(tree, 30)
    tree.boxwood.armature.hide_set(True)
    copy = duplicate(linked=False)
    bpy.data.objects.remove(tree)
    settle()
    assert np.abs(shape_at(copy, 30) - before).max() < 1e-4


def test_renaming_anything_regrows_nothing():
    tree = add_posts()
    regrow(tree, wind=True)
    mesh = tree.data
    text = tree.boxwood.text
    bpy.ops.ed.undo_push(message="Add")
    for block in (tree, mesh, text, tree.boxwood.armature):
        block.name = f"my {block.name}"
    settle()
    assert (tree.data, tree.boxwood.is_stale()) == (mesh, False)

    bpy.ops.ed.undo_push(message="Rename")
    tree.location.x = 1
    bpy.ops.ed.undo_push(message="Move")
    bpy.ops.ed.undo()
    tree = bpy.data.objects["my posts"]
    tree.boxwood.text.from_string("box")
    regrow(tree)
    assert (boxes(tree), tree.data.name) == (1, "my posts")
    assert tree.boxwood.armature.name == "my posts_skeleton"


def test_copying_the_script_regrows_nothing_and_another_script_does():
    tree = add_windy()
    mesh = tree.data
    bpy.ops.object.boxwood_edit()
    settle()
    assert tree.data == mesh
    tree.boxwood.text = bpy.data.texts.new("one.woo")
    tree.boxwood.text.from_string("box")
    settle()
    assert boxes(tree) == 1


@pytest.mark.parametrize("scale", [0.001, 1, 10])
def test_the_height_is_in_the_scenes_units(scale):
    units = bpy.context.scene.unit_settings
    units.scale_length = scale
    tree = add(source="classic")
    regrow(tree, depth=3, height=0.12 / scale)
    assert np.ptp(points([tree])[:, 1]) * scale == pytest.approx(0.12, rel=0.005)
    assert units.scale_length == pytest.approx(scale)


def test_a_change_of_units_does_not_resize_a_tree():
    tree = add_windy()
    before = shape_at(tree, 30)
    bpy.context.scene.unit_settings.scale_length = 0.01
    regrow(tree)
    assert np.abs(shape_at(tree, 30) - before).max() < 1e-5


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("diffuse_color", (1, 0, 0, 1)),
        ("pass_index", 3),
        ("displacement_method", "BOTH"),
    ],
)
def test_any_option_of_a_material_is_kept(name, value):
    tree = add_posts()
    material = tree.active_material
    setattr(material, name, value)
    regrow(tree)
    assert tree.active_material == material


def retime(owner):
    """Plays the owner's clip from the NLA editor, later and at half the speed."""
    track = owner.animation_data.nla_tracks.new()
    strip = track.strips.new("clip", 0, owner.animation_data.action)
    owner.animation_data.action = None
    strip.frame_start_ui = 30.5
    strip.scale = 2


def test_the_timing_of_both_clips_is_kept():
    tree = add(source="classic")
    regrow(tree, depth=3, grow=True, wind=True, duration=2)
    retime(tree.data.shape_keys)
    retime(tree.boxwood.armature)
    before = shape_at(tree, 80)
    regrow(tree)
    assert np.abs(shape_at(tree, 80) - before).max() < 1e-5

    regrow(tree, depth=4, duration=3)
    for owner in (tree.data.shape_keys, tree.boxwood.armature):
        [strip] = owner.animation_data.nla_tracks[0].strips
        assert (strip.frame_start, strip.frame_end) == (30.5, 30.5 + 2 * 72)
        assert owner.animation_data.action is None
    assert len(bpy.data.actions) == 2
    assert volume_of(tree) == pytest.approx(sum(2 ** (-n / 2) for n in range(4)), 0.02)
    bpy.context.scene.frame_set(30)
    assert abs(volume_of(tree)) < 1e-9


def test_the_rig_keeps_its_visibility_and_what_hangs_on_it():
    tree = add_windy()
    rig = tree.boxwood.armature
    rig.hide_set(True)
    rig.hide_viewport = rig.hide_render = rig.show_in_front = True
    rig.pose.bones["root"].constraints.new("LIMIT_SCALE")
    bpy.ops.object.empty_add(location=(0, 0, 2))
    swing = bpy.context.active_object
    swing.parent = rig
    select(tree)
    regrow(tree, depth=4)
    assert tree.boxwood.armature == rig == swing.parent
    assert rig.hide_get() and rig.hide_viewport and rig.hide_render
    assert len(rig.pose.bones["root"].constraints) == 1
    assert sway(tree) > 0.005


def test_a_parented_tree_sways_as_it_did():
    tree = add_windy()
    before = shape_at(tree, 30)
    bpy.ops.object.empty_add(location=(4, 5, 6), rotation=(0.3, 0, 1))
    hill = bpy.context.active_object
    hill.scale = (1, 2, 3)
    tree.parent = hill
    tree.rotation_euler.x = 0.5
    select(tree)
    regrow(tree)
    assert tree.parent == hill
    assert np.abs(shape_at(tree, 30) - before).max() < 1e-4


def in_world(tree, frame):
    shape = shape_at(tree, frame)
    place = np.array(tree.matrix_world)
    return shape @ place[:3, :3].T + place[:3, 3]


@pytest.mark.parametrize("operator", ["transform_apply", "origin_set"])
def test_a_tree_sways_as_it_did_when_its_coordinates_move(operator):
    original = add_windy(depth=5)
    originals_shape = shape_at(original, 30)
    tree = duplicate(linked=False)
    tree.rotation_euler = (0.2, 0, 1)
    tree.scale = (2, 2, 2)
    settle()
    before = in_world(tree, 30)
    options = {"type": "ORIGIN_GEOMETRY"} if operator == "origin_set" else {}
    getattr(bpy.ops.object, operator)(**options)
    settle()
    assert np.abs(in_world(tree, 30) - before).max() < 1e-3
    assert np.abs(shape_at(original, 30) - originals_shape).max() < 1e-5


def test_regrowing_brings_back_a_removed_wind_modifier():
    tree = add_windy()
    tree.modifiers.clear()
    regrow(tree)
    assert sway(tree) > 0.005


def test_other_objects_keep_a_mesh_that_the_tree_was_given():
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.active_object
    tree = add_posts()
    tree.data = cube.data
    regrow(tree)
    assert (len(cube.data.polygons), boxes(tree)) == (6, 3)


def from_library(folder, link):
    """A windy tree from a text block, brought from another file into an empty one."""
    tree = add_windy()
    bpy.ops.object.boxwood_edit()
    tree.location.x = 5
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "library.blend"))
    bpy.ops.wm.read_homefile(use_empty=True)
    bring = bpy.ops.wm.link if link else bpy.ops.wm.append
    bring(directory=f"{folder}/library.blend/Object/", filename="classic")
    tree = bpy.data.objects["classic"]
    select(tree)
    return tree


def test_an_appended_tree_regrows(tmp_path):
    tree = from_library(tmp_path, link=False)
    tree.boxwood.depth = 4
    settle()
    assert (boxes(tree), bones(tree), len(bpy.data.objects)) == (15, 15, 2)
    assert sway(tree) > 0.005


def test_a_linked_tree_is_left_alone_until_it_is_made_local(tmp_path):
    tree = from_library(tmp_path, link=True)
    before = data_blocks()
    settle()
    assert data_blocks() == before
    assert not bpy.ops.object.boxwood_regrow.poll()
    shape = shape_at(tree, 30)

    bpy.ops.object.make_local(type="ALL")
    tree = bpy.context.active_object
    regrow(tree)
    assert np.abs(shape_at(tree, 30) - shape).max() < 1e-4


def test_a_local_tree_with_a_linked_mesh_regrows(tmp_path):
    add_posts()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "library.blend"))
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wm.link(directory=f"{tmp_path}/library.blend/Object/", filename="posts")
    select(bpy.data.objects["posts"])
    bpy.ops.object.make_local(type="SELECT_OBJECT")
    tree = bpy.context.active_object
    assert tree.data.library
    tree.boxwood.parameters["count"]["value"] = 5.0
    settle()
    assert (boxes(tree), tree.data.library) == (5, None)


@pytest.mark.parametrize(("format_name", "file"), [("fbx", "a.fbx"), ("gltf", "a.glb")])
def test_an_exported_tree_stands_and_sways_as_it_did(format_name, file, tmp_path):
    def bounds_at(tree, frame):
        world = in_world(tree, frame)
        return np.array([world.min(axis=0), world.max(axis=0)])

    tree = add_windy(depth=4)
    tree.location = (5, 2, 0)
    tree.rotation_euler.z = 1
    before = {frame: bounds_at(tree, frame) for frame in (20, 40)}
    assert np.abs(before[20] - before[40]).max() > 0.02

    select(tree)
    [tree] = exported(format_name, tmp_path / file, use_selection=True)
    # FBX's importer starts every clip one frame later.
    delay = 1 if format_name == "fbx" else 0
    for frame, bounds in before.items():
        assert np.abs(bounds_at(tree, frame + delay) - bounds).max() < 0.002
    if format_name == "gltf":
        assert complaints(tmp_path / file) == []


@pytest.mark.parametrize("is_rig_hidden", [False, True])
def test_deleting_a_tree_deletes_its_wind(is_rig_hidden):
    tree = add_windy()
    settle()
    tree.boxwood.armature.hide_set(is_rig_hidden)
    select(tree)
    bpy.ops.object.delete()
    settle()
    assert (len(bpy.data.objects), len(bpy.data.armatures)) == (0, 0)


def test_a_tree_and_its_wind_move_as_one():
    tree = add_windy()
    before = in_world(tree, 30)
    bpy.ops.transform.translate(value=(3, 0, 1))
    bpy.ops.object.transform_apply()
    settle()
    assert np.abs(in_world(tree, 30) - before - (3, 0, 1)).max() < 1e-4


def test_a_slider_keeps_a_bone_that_has_a_constraint():
    tree = add_windy()
    tree.boxwood.armature.pose.bones["limb_03_001"].constraints.new("LIMIT_SCALE")
    tree.boxwood.depth = 2
    settle()
    assert (boxes(tree), tree.boxwood.error) == (7, module("regrow").EDITED)
