"""Saves the trees that pin a release: `save_trees.py EXTENSION.zip COMMIT.blend`.

The zip is what that release's `boxwood addon` writes. Set BLENDER_USER_RESOURCES to an
empty folder first, since the extension is installed there.
"""

import gzip
import math
import sys
import tempfile
from pathlib import Path

import bpy

POSTS = """param count = 3 in 1..9  // how many posts
param paint = vec(0.2, 0.6, 0) in 0..1  // their colour
diff = paint
repeat (count) { { scale.y = 4  box }  pos.x += 2 }
"""


def regrow(tree, **settings):
    for name, value in settings.items():
        setattr(tree.boxwood, name, value)
    bpy.ops.object.boxwood_regrow()
    assert not tree.boxwood.error


def add_windy():
    bpy.ops.mesh.boxwood_add(source="twisted")
    tree = bpy.context.active_object
    tree.name = "windy"
    tree.location = (5, 2, 0)
    tree.rotation_euler.z = 1
    tree.boxwood.parameters["twist"]["value"] = 45.0
    regrow(tree, depth=3, height=2.5, grow=True, wind=True, duration=2)
    shader = tree.material_slots[0].material.node_tree.nodes["Principled BSDF"]
    shader.inputs["Roughness"].default_value = 0.125
    tree.material_slots[1].material.pass_index = 7
    tree.modifiers.new("Bevel", "BEVEL").show_viewport = False


def add_posts():
    bpy.data.texts.new("posts.woo").from_string(POSTS)
    bpy.ops.mesh.boxwood_add(text="posts.woo")
    tree = bpy.context.active_object
    tree.boxwood.parameters["count"]["value"] = 5.0
    tree.boxwood.parameters["paint"]["value"] = [1.0, 0.0, 0.0]
    regrow(tree, uv=True)


def add_dressed():
    bpy.ops.mesh.primitive_plane_add(location=(20, 0, 0), rotation=(math.pi / 2, 0, 0))
    card = bpy.context.active_object
    card.name = "card"
    card.data.materials.append(bpy.data.materials.new("foliage"))
    bpy.ops.mesh.boxwood_add(source="apple")
    tree = bpy.context.active_object
    tree.name = "dressed"
    tree.location = (-5, 0, 0)
    tree.boxwood.shapes["leaf"].model = card
    tree.boxwood.shapes["limb"].material = bpy.data.materials.new("bark")
    regrow(tree, depth=1, segments=4, grow=True, wind=True, duration=1)


def save(destination):
    """A .blend holds its own path and the user's home, which are blanked here."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "trees.blend")
        bpy.ops.wm.save_as_mainfile(filepath=str(file), compress=False)
        content = file.read_bytes()
    for path in (bytes(file), bytes(Path.home())):
        content = content.replace(path, bytes(len(path)))
    destination.write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    bpy.ops.extensions.package_install_files(
        filepath=sys.argv[1], repo="user_default", enable_on_install=True
    )
    bpy.ops.wm.read_homefile(use_empty=True)
    add_windy()
    add_posts()
    add_dressed()
    save(Path(sys.argv[2]))
