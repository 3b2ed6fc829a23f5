"""One Blender's turn with a file that is passed from version to version."""

import os

import bpy
from extension_tools import POSTS, add, regrow, settle, sway
from test_mesh import principled


def test_a_slider_gives_the_tree_a_new_colour():
    file, turn = os.environ["RELAY_FILE"], int(os.environ["RELAY_TURN"])
    if turn == 0:
        mast = "\nrule t { box  pos.y += 1  t }"
        script = POSTS.split("diff")[0] + "rule main { diff = paint  t }" + mast
        bpy.data.texts.new("mast.woo").from_string(script)
        regrow(add(text="mast.woo"), grow=True, wind=True, uv=True)
    else:
        bpy.ops.wm.open_mainfile(filepath=file)
    tree = bpy.context.active_object
    colour = [float(channel == turn) for channel in range(3)]
    tree.boxwood.parameters["paint"]["value"] = colour
    settle()
    assert tree.boxwood.error == ""
    assert (
        list(principled(tree.active_material)["Base Color"].default_value[:3]) == colour
    )
    assert sway(tree) > 0.005
    bpy.ops.wm.save_as_mainfile(filepath=file)
