"""The fixtures and helpers of the extension's steps, which `test_extension.py` runs."""

import atexit
import importlib
import os
import sys
import time
from types import SimpleNamespace
from unittest.mock import MagicMock

import bpy
import numpy as np
import pytest
from test_mesh import evaluated, values

PACKAGE = "bl_ext.user_default.boxwood"

POSTS = """param count = 3 in 1..9  // how many posts
param tall = count * 2
param paint = vec(0.2, 0.6, 0) in 0..1  // their colour
diff = paint
repeat (count) { { scale.y = tall  box }  pos.x += 2 }
"""


def pytest_sessionfinish(exitstatus):
    """The module of Blender 4.2 crashes in its own clean-up, after Python has ended."""

    def leave():
        sys.stdout.flush()
        os._exit(exitstatus)

    if bpy.app.version < (4, 3):
        atexit.register(leave)


@pytest.fixture(scope="session", autouse=True)
def installed():
    bpy.ops.extensions.package_install_files(
        filepath=os.environ["BOXWOOD_ZIP"], repo="user_default", enable_on_install=True
    )


@pytest.fixture(autouse=True)
def empty_file(installed):
    bpy.ops.wm.read_homefile(use_empty=True)


def module(name):
    return importlib.import_module(f"{PACKAGE}.{name}")


def add(**arguments):
    assert bpy.ops.mesh.boxwood_add(**arguments) == {"FINISHED"}
    return bpy.context.active_object


def add_posts():
    bpy.data.texts.new("posts.woo").from_string(POSTS)
    return add(text="posts.woo")


def regrow(tree, **settings):
    for name, value in settings.items():
        setattr(tree.boxwood, name, value)
    assert bpy.ops.object.boxwood_regrow() == {"FINISHED"}


def boxes(tree):
    """Older releases made a box of triangles."""
    return len(tree.data.polygons) // (
        12 if tree.data.polygons[0].loop_total == 3 else 6
    )


def data_blocks():
    kinds = "objects meshes materials armatures actions shape_keys collections images"
    return {kind: sorted(getattr(bpy.data, kind).keys()) for kind in kinds.split()}


def settle():
    """Calls the timer until it is idle, as Blender would if it had a window open."""
    timer, deadline = module("regrow"), time.monotonic() + 60
    assert bpy.app.timers.is_registered(timer.look)
    while timer.look() == timer.BUSY:
        assert time.monotonic() < deadline
        time.sleep(timer.BUSY)


def drawn(interface):
    """The calls with which a panel or menu lays itself out."""
    layout = MagicMock()
    context = SimpleNamespace(
        active_object=bpy.context.active_object,
        mode=bpy.context.mode,
        preferences=bpy.context.preferences,
        region=SimpleNamespace(width=2000),
    )
    interface.draw(SimpleNamespace(layout=layout), context)
    for name, arguments, keywords in layout.mock_calls:
        function = bpy.types.UILayout.bl_rna.functions[name.split(".")[-1]]
        assert set(keywords) <= set(function.parameters.keys())
        if "icon" in keywords:
            assert keywords["icon"] in function.parameters["icon"].enum_items
        if function.identifier == "prop":
            arguments[0].path_resolve(arguments[1])
    return [keywords.get("text") for _, _, keywords in layout.mock_calls]


def select(*objects):
    """Selects these alone, with the first active."""
    bpy.ops.object.select_all(action="DESELECT")
    for each in objects:
        each.select_set(True)
    bpy.context.view_layer.objects.active = objects[0]


def add_windy(depth=3):
    tree = add(source="classic")
    regrow(tree, depth=depth, wind=True)
    return tree


def bones(tree):
    """How many bones move the tree. Each must have its vertex group."""
    names = tree.modifiers["Wind"].object.data.bones.keys()
    assert set(names) == set(tree.vertex_groups.keys())
    return len(names)


def shape_at(tree, frame):
    """The vertices at a frame, in the tree's own coordinates."""
    bpy.context.scene.frame_set(frame)
    return values(evaluated(tree).data.vertices, "co", 3)


def sway(tree, first=100, second=112):
    """How far a vertex moves between two frames, at most."""
    return np.abs(shape_at(tree, first) - shape_at(tree, second)).max()


def exported(format_name, path, **options):
    """Exports the scene, and imports that into an empty one. Returns its meshes."""
    getattr(bpy.ops.export_scene, format_name)(filepath=str(path), **options)
    bpy.ops.wm.read_homefile(use_empty=True)
    getattr(bpy.ops.import_scene, format_name)(filepath=str(path))
    bpy.context.view_layer.update()
    return [each for each in bpy.context.visible_objects if each.type == "MESH"]


def render(path, target, size):
    """A small picture of the scene from the front, under a white sky, as rows of RGBA."""
    scene = bpy.context.scene
    lens = bpy.data.cameras.new("camera")
    lens.type, lens.ortho_scale = "ORTHO", size
    scene.camera = bpy.data.objects.new("camera", lens)
    scene.camera.location = (target[0], target[1] - 2 * size, target[2])
    scene.camera.rotation_euler = (np.pi / 2, 0, 0)
    scene.collection.objects.link(scene.camera)
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = (1, 1, 1)
    scene.render.engine = "CYCLES"
    scene.cycles.samples = 16
    scene.cycles.use_denoising = False
    scene.render.film_transparent = True
    scene.view_settings.view_transform = "Standard"
    scene.render.resolution_x = scene.render.resolution_y = 128
    scene.render.filepath = str(path)
    bpy.ops.render.render(write_still=True)
    return np.array(bpy.data.images.load(str(path)).pixels).reshape(128, 128, 4)
