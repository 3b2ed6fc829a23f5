"""Adding and regrowing trees. `test_extension.py` runs these."""

import importlib
import os
import subprocess
import sys
from pathlib import Path

import bpy
import numpy as np
import pytest
from extension_tools import (
    PACKAGE,
    POSTS,
    add,
    add_posts,
    boxes,
    data_blocks,
    drawn,
    module,
    regrow,
    select,
    settle,
)
from test_mesh import evaluated, principled, values, volume_of


def test_blender_validates_the_package():
    tool = (
        Path(importlib.import_module("bl_pkg").__file__).parent / "cli/blender_ext.py"
    )
    subprocess.run(
        [sys.executable, tool, "validate", os.environ["BOXWOOD_ZIP"]], check=True
    )


def test_the_menu_offers_scenes_files_and_text_blocks():
    bpy.data.texts.new("mine.woo")
    offered = drawn(bpy.types.VIEW3D_MT_boxwood_add)
    assert {"twisted", "honda", "345", "File...", "mine.woo"} <= set(offered)
    for menu in [bpy.types.VIEW3D_MT_mesh_add, bpy.types.TOPBAR_MT_file_import]:
        assert any(PACKAGE in draw.__module__ for draw in menu.draw._draw_funcs)


def test_a_tree_is_added_at_the_cursor_with_its_parameters():
    bpy.context.scene.cursor.location = (1, 2, 3)
    tree = add(source="twisted")
    assert (tree.name, tree.location[:], boxes(tree)) == ("twisted", (1, 2, 3), 2046)
    assert tree.boxwood.depth == 10
    assert tree.dimensions.z > 4
    twist, _, trunk, _ = (p.id_properties_ui("value") for p in tree.boxwood.parameters)
    assert [twist.as_dict()[key] for key in ("min", "max", "description")] == [
        -180,
        180,
        "degrees between the halves of a cube",
    ]
    assert trunk.as_dict()["subtype"] == "COLOR_GAMMA"
    assert {"twist", "sink", "trunk", "fade"} <= set(drawn(bpy.types.VIEW3D_PT_boxwood))
    drawn(bpy.types.VIEW3D_PT_boxwood_mesh)
    drawn(bpy.types.VIEW3D_PT_boxwood_animation)


def test_parameters_regrow_in_the_background_and_follow_one_another():
    tree = add_posts()
    parameters = tree.boxwood.parameters
    parameters["count"]["value"] = 4.0
    module("regrow").look()
    assert boxes(tree) == 3
    assert "Growing..." in drawn(bpy.types.VIEW3D_PT_boxwood)
    # The slider moves on while the first tree is still growing.
    parameters["count"]["value"] = 5.0
    parameters["paint"]["value"] = [1.0, 0.0, 0.0]
    settle()
    assert (boxes(tree), parameters["tall"]["value"]) == (5, 10)
    assert principled(tree.active_material)["Base Color"].default_value[:3] == (1, 0, 0)


def test_a_slider_can_reach_the_end_of_its_range():
    tree = add(source="twisted")
    tree.boxwood.parameters["sink"]["value"] = float(np.float32(0.4))
    regrow(tree)
    assert tree.boxwood.error == ""
    assert not tree.boxwood.is_stale()


def test_every_option_reaches_the_command():
    tree = add(source="leafy")
    faces = len(tree.data.polygons)
    regrow(tree, segments=6)
    assert len(tree.data.polygons) < faces / 2
    faces = len(tree.data.polygons)
    regrow(tree, seed=1)
    assert len(tree.data.polygons) != faces
    regrow(tree, depth=3)
    faces = len(tree.data.polygons)
    regrow(tree, joints=True, uv=True, colours=2, height=2.5)
    assert len(tree.data.polygons) > faces
    assert (len(tree.data.uv_layers), len(tree.data.materials)) == (1, 2)
    assert np.ptp(values(tree.data.vertices, "co", 3)[:, 2]) == pytest.approx(2.5, 0.01)
    regrow(tree, max_parts=5)
    assert "limit of 5 parts" in tree.boxwood.error


def test_regrowing_keeps_the_artists_work_and_leaves_no_orphans():
    tree = add(source="twisted")
    tree.location, tree.scale = (1, 2, 3), (2, 2, 2)
    tree.modifiers.new("Bevel", "BEVEL").show_viewport = False
    bark = bpy.data.materials.new("bark")
    replaced, tree.material_slots[8].material = tree.material_slots[8].material, bark
    bpy.data.materials.remove(replaced)
    edited = tree.material_slots[0].material
    principled(edited)["Roughness"].default_value = 0.1
    before = data_blocks()

    regrow(tree, depth=4, grow=True, wind=True)
    regrow(tree, depth=5)
    assert [each.type for each in tree.modifiers] == ["ARMATURE", "BEVEL"]
    assert (len(bpy.data.objects), len(bpy.data.actions)) == (2, 2)
    regrow(tree, depth=10, grow=False, wind=False)
    assert data_blocks() == before
    assert bpy.context.selected_objects == [tree] == [bpy.context.active_object]
    assert (tree.location[:], tree.scale.x) == ((1, 2, 3), 2)
    assert tree.modifiers.keys() == ["Bevel"]
    assert [tree.material_slots[i].material for i in (0, 8)] == [edited, bark]


def test_a_material_on_the_whole_tree_covers_new_levels():
    tree = add(source="classic")
    regrow(tree, depth=3)
    bark = bpy.data.materials.new("bark")
    tree.data.materials.clear()
    tree.data.materials.append(bark)
    regrow(tree, depth=6)
    assert [slot.material for slot in tree.material_slots] == [bark] * 6


def test_both_animations_play_on_a_tree_that_has_been_moved():
    tree = add(source="honda")
    tree.location.x, tree.rotation_euler.z = 5, 1
    regrow(tree, depth=5)
    whole = volume_of(tree)
    regrow(tree, grow=True, wind=True, duration=2)
    assert volume_of(tree) == pytest.approx(whole, rel=1e-4)

    def at(frame):
        bpy.context.scene.frame_set(frame)
        return values(evaluated(tree).data.vertices, "co", 3)

    assert np.ptp(at(0), axis=0).max() > 0 and abs(volume_of(tree)) < 1e-9
    assert 0.02 < np.abs(at(60) - at(72)).max() < 1
    assert np.abs(at(60) - at(108)).max() < 1e-4


def test_a_duplicate_regrows_without_touching_the_original():
    first = add(source="classic")
    regrow(first, depth=4, wind=True)
    armature = first.boxwood.armature
    bpy.ops.object.duplicate()
    second = bpy.context.active_object
    regrow(second, depth=3)
    assert (boxes(first), boxes(second)) == (15, 7)
    assert first.modifiers[0].object == armature != second.modifiers[0].object
    assert all(first.data.materials)


def test_a_duplicate_gets_bones_of_its_own():
    regrow(add(source="classic"), depth=4, wind=True)
    bpy.ops.object.duplicate()
    second = bpy.context.active_object
    settle()
    assert second.modifiers[0].object.constraints[0].target == second


def test_a_deleted_armature_leaves_no_dead_modifier():
    tree = add(source="classic")
    regrow(tree, depth=4, wind=True)
    bpy.data.objects.remove(tree.boxwood.armature)
    regrow(tree)
    assert [each.object for each in tree.modifiers] == [tree.boxwood.armature]


def test_a_longer_growth_still_shows_the_whole_tree():
    tree, scene = add(source="classic"), bpy.context.scene
    regrow(tree, depth=4, grow=True)
    regrow(tree, duration=20)
    assert scene.frame_current == scene.frame_end == 480


def test_an_edit_of_any_input_keeps_a_material():
    tree = add_posts()
    principled(tree.active_material)["Transmission Weight"].default_value = 1
    regrow(tree)
    assert principled(tree.active_material)["Transmission Weight"].default_value == 1


def test_an_error_shows_its_line_and_the_last_tree_stays():
    tree = add_posts()
    tree.boxwood.parameters["count"]["value"] = 4.0
    tree.boxwood.parameters["paint"]["value"] = [1.0, 0.0, 0.0]
    regrow(tree)
    tree.boxwood.text.from_string(POSTS + "bocks\n")
    regrow(tree)
    assert tree.boxwood.error.startswith("Line 6: ")
    assert tree.boxwood.error.splitlines()[0] in drawn(bpy.types.VIEW3D_PT_boxwood)
    assert boxes(tree) == 4

    # The next scripts have lost a parameter that was set.
    tree.boxwood.text.from_string("param count = 3\npos.x = 1 / (4 - count)  box")
    regrow(tree)
    assert tree.boxwood.error.startswith("Line 2: ")
    assert not tree.boxwood.is_stale()
    tree.boxwood.text.from_string(POSTS.replace("paint", "ink") + "box\n")
    regrow(tree)
    assert (tree.boxwood.error, boxes(tree)) == ("", 5)
    assert tree.boxwood.parameters.keys() == ["count", "tall", "ink"]


def test_a_wrong_script_adds_nothing(tmp_path):
    (tmp_path / "a.woo").write_text("box\nbocks")
    for source, cause in [(tmp_path / "a.woo", "Line 2: "), ("twistd", "no file")]:
        with pytest.raises(RuntimeError, match=cause):
            bpy.ops.mesh.boxwood_add(source=str(source))
    assert not any(data_blocks().values())


def test_undo_and_redo_bring_back_trees_with_their_settings():
    def state():
        settle()
        tree = bpy.data.objects["classic"]
        return tree.boxwood.depth, boxes(tree), len(bpy.data.objects)

    regrow(add(source="classic"), depth=3)
    bpy.ops.ed.undo_push(message="Add")
    bpy.context.active_object.boxwood.depth = 5
    bpy.context.active_object.boxwood.wind = True
    bpy.ops.ed.undo_push(message="Depth")
    assert state() == (5, 31, 2)
    for _ in range(2):
        bpy.ops.ed.undo()
        assert state() == (3, 7, 1)
    bpy.ops.ed.redo()
    bpy.ops.ed.redo()
    assert state() == (5, 31, 2)


def test_a_saved_tree_regrows_without_its_file_and_opens_without_us(tmp_path):
    script, blend = tmp_path / "-my é posts.woo", str(tmp_path / "a.blend")
    script.write_text(POSTS, encoding="utf-16")
    bpy.ops.import_scene.boxwood(filepath=str(script))
    tree = bpy.context.active_object
    tree.boxwood.parameters["count"]["value"] = 4.0
    script.write_text(POSTS + "box")
    regrow(tree)
    assert boxes(tree) == 5
    bpy.ops.wm.save_as_mainfile(filepath=blend)
    script.unlink()

    bpy.ops.wm.open_mainfile(filepath=blend)
    tree = bpy.context.active_object
    count = tree.boxwood.parameters["count"]
    assert (count["value"], count.id_properties_ui("value").as_dict()["max"]) == (4, 9)
    count["value"] = 6.0
    settle()
    assert boxes(tree) == 7
    assert "saved copy" in tree.boxwood.warnings
    bpy.ops.object.boxwood_edit()
    assert tree.boxwood.text.as_string() == POSTS + "box"

    bpy.ops.preferences.addon_disable(module=PACKAGE)
    bpy.ops.wm.open_mainfile(filepath=blend)
    assert not hasattr(bpy.context.active_object, "boxwood")
    assert boxes(bpy.context.active_object) == 5
    bpy.ops.preferences.addon_enable(module=PACKAGE)


def test_regrow_takes_every_selected_tree():
    trees = [add(source="classic"), add(source="345")]
    select(*trees)
    for tree in trees:
        tree.boxwood.depth = 2
    bpy.ops.object.boxwood_regrow()
    assert [boxes(tree) for tree in trees] == [3, 3]


def test_a_tree_follows_its_scripts_seed_until_another_is_chosen():
    bpy.data.texts.new("a.woo").from_string("seed(7)\nscale.y = 1:9  box")
    tree = add(text="a.woo")
    own = tree.data.vertices[7].co.z
    assert (tree.boxwood.seed, tree.boxwood.is_stale()) == (7, False)
    regrow(tree, seed=0)
    assert tree.data.vertices[7].co.z != own
    regrow(tree, seed=7)
    assert tree.data.vertices[7].co.z == own


def test_the_wind_has_a_strength_and_a_direction():
    tree = add(source="classic")

    def lean(**settings):
        regrow(tree, depth=4, wind=True, **settings)
        frames = []
        for frame in range(0, 96, 2):
            bpy.context.scene.frame_set(frame)
            frames.append(values(evaluated(tree).data.vertices, "co", 3).mean(axis=0))
        return np.mean(frames, axis=0)

    rest = lean(wind_strength=0)
    x, y, _ = lean(wind_strength=3) - rest
    assert x > 0.02 > 5 * abs(y)
    x, y, _ = lean(wind_direction=np.pi / 2) - rest
    assert y > 0.02 > 5 * abs(x)
