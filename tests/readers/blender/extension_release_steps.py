"""Trees that each release saved, by `released/save_trees.py`, open and regrow."""

from pathlib import Path

import bpy
import numpy as np
import pytest
from extension_tools import (
    bones,
    boxes,
    data_blocks,
    drawn,
    exported,
    regrow,
    select,
    settle,
    shape_at,
    sway,
)
from test_mesh import principled

RELEASED = Path(__file__).with_name("released")


@pytest.fixture(params=["f85919f", "7458498"])
def release(request):
    return request.param


def open_tree(release, name):
    bpy.ops.wm.open_mainfile(filepath=str(RELEASED / f"{release}.blend"))
    tree = bpy.data.objects[name]
    select(tree)
    return tree


@pytest.mark.parametrize(("name", "count"), [("windy", 14), ("posts", 5)])
def test_opening_and_selecting_regrows_nothing(release, name, count):
    tree = open_tree(release, name)
    mesh = tree.data
    settle()
    assert (tree.data, boxes(tree), tree.boxwood.error) == (mesh, count, "")
    assert f"Parts: {count}" in drawn(bpy.types.VIEW3D_PT_boxwood)


def test_a_windy_tree_regrows_in_place(release):
    tree = open_tree(release, "windy")
    saved = tree.boxwood
    assert (saved.depth, saved.height, saved.duration) == (3, 2.5, 2)
    assert saved.parameters["twist"]["value"] == 45
    assert sway(tree) > 0.005
    place = tree.matrix_world.copy()
    before = {frame: shape_at(tree, frame) for frame in (20, 100)}
    counts = {kind: len(names) for kind, names in data_blocks().items()}
    edited = [slot.material for slot in tree.material_slots[:2]]

    regrow(tree)
    for frame, old in before.items():
        new = shape_at(tree, frame)
        # Coplanar faces may move by a thousandth of the size, and vertices change order.
        distances = np.linalg.norm(old[:, None] - new[None], axis=2)
        assert distances.min(axis=0).max() < 0.005
        assert distances.min(axis=1).max() < 0.005

    saved.depth = 4
    settle()
    assert (saved.error, boxes(tree), tree.matrix_world) == ("", 30, place)
    assert bones(tree) > 7
    assert [slot.material for slot in tree.material_slots[:2]] == edited
    assert principled(edited[0])["Roughness"].default_value == 0.125
    assert edited[1].pass_index == 7
    assert tree.modifiers.keys() == ["Wind", "Bevel"]
    counts["materials"] += 1
    assert {kind: len(names) for kind, names in data_blocks().items()} == counts


def test_a_tree_follows_its_text_block_under_any_name(release):
    tree = open_tree(release, "posts")
    text = tree.boxwood.text
    text.name = "fence.woo"
    text.from_string(text.as_string() + "box")
    assert not tree.boxwood.is_stale()
    assert principled(tree.active_material)["Base Color"].default_value[:3] == (1, 0, 0)
    tree.boxwood.parameters["paint"]["value"] = [0.0, 0.0, 1.0]
    regrow(tree)
    assert (boxes(tree), len(tree.data.uv_layers)) == (6, 1)
    assert principled(tree.active_material)["Base Color"].default_value[:3] == (0, 0, 1)


def test_a_windy_tree_exports_as_fbx_without_regrowing(release, tmp_path):
    open_tree(release, "windy")
    meshes = exported("fbx", tmp_path / "a.fbx")
    assert {each.name for each in meshes} >= {"posts", "windy"}
    assert bpy.data.objects["windy"].matrix_world.translation[:] == pytest.approx(
        (5, 2, 0), abs=1e-4
    )


def test_a_dressed_tree_keeps_its_rows_growth_and_wind():
    tree = open_tree("7458498", "dressed")
    settle()
    assert not tree.boxwood.is_stale()
    regrow(tree, depth=2)
    assert tree.boxwood.error == ""
    assert tree.data.materials.keys() == ["bark", "foliage", "fruit", "fruit 2"]
    assert np.ptp(shape_at(tree, 0)[:8], axis=0).max() < 1e-5
    assert sway(tree, 30, 40) > 0.01
