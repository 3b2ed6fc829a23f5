"""Meshes rendered by Cycles, which shows faces that overlap in one plane as black."""

import bpy
import numpy as np
import pytest
from mathutils import Vector
from PIL import Image
from test_mesh import load, points, scenes

PIXELS = 200

# The share of a tree's pixels that may be black, from real creases.
CLEAN = 0.003

# A pixel is black below a quarter of white's light, which is this value in sRGB.
BLACK = 137

# One tree shades the wall just behind it, and the other the inside of its own crown.
REAL_SHADOWS = {"logo": 0.025, "apple": 0.015}

OVERLAP_LAST = """
{ scale = 0.004  repeat (510) { { repeat (510) { box  pos.x += 2 } }  pos.y += 2 } }
pos.z += 1
repeat (8) { box  pos.x += 0.4  rz += 5 }
"""


def frame(objects, distance):
    """Moves the objects that many sizes along each axis, and looks at their front."""
    corners = points(objects)[:, [0, 2, 1]] * [1, -1, 1]
    low, high = corners.min(0), corners.max(0)
    size = (high - low).max()
    shift = Vector([distance * size / 3**0.5] * 3)
    for each in bpy.context.scene.objects:
        if each.parent is None:
            each.location += shift

    lens = bpy.data.cameras.new("camera")
    lens.type, lens.ortho_scale = "ORTHO", 1.02 * size
    lens.clip_start, lens.clip_end = size / 10, 4 * size
    camera = bpy.data.objects.new("camera", lens)
    camera.location = Vector((low + high) / 2) + shift - Vector((0, 2 * size, 0))
    camera.rotation_euler = (np.pi / 2, 0, 0)
    bpy.context.scene.collection.objects.link(camera)
    bpy.context.scene.camera = camera


def black_share(model, distance=0, at_frame=0):
    """The share of the model's pixels that are black, in white paint and white light."""
    objects = [each for each in load(model) if each.visible_get()]
    frame(objects, distance)
    scene = bpy.context.scene
    scene.frame_set(at_frame)
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = (1, 1, 1)
    paint = bpy.data.materials.new("paint")
    paint.diffuse_color = (0.9, 0.9, 0.9, 1)
    bpy.context.view_layer.material_override = paint

    scene.render.engine = "CYCLES"
    scene.cycles.samples = 8
    scene.cycles.use_denoising = False
    scene.render.film_transparent = True
    scene.view_settings.view_transform = "Standard"
    scene.render.resolution_x = scene.render.resolution_y = PIXELS
    scene.render.filepath = str(model.with_suffix(".png"))
    bpy.ops.render.render(write_still=True)

    pixels = np.array(Image.open(scene.render.filepath))
    covered = pixels[pixels[..., 3] > 128]
    assert len(covered) > 100
    return (covered[:, :3].max(1) < BLACK).mean()


def test_no_built_in_scene_has_black_faces(boxwood, tmp_path):
    too_black = {}
    for scene in scenes(boxwood):
        boxwood("mesh", scene, "-o", "a.glb")
        share = black_share(tmp_path / "a.glb")
        if share >= REAL_SHADOWS.get(scene, CLEAN):
            too_black[scene] = share
    assert too_black == {}


@pytest.mark.parametrize("scene", ["oblique", "mondrian", "leafy", "sierpinski-dust"])
def test_exact_faces_are_black_and_others_not_even_far_away(boxwood, tmp_path, scene):
    boxwood("mesh", scene, "--exact", "-o", "exact.glb")
    assert black_share(tmp_path / "exact.glb") > 5 * CLEAN
    boxwood("mesh", scene, "-o", "a.glb")
    assert black_share(tmp_path / "a.glb", distance=10) < CLEAN


@pytest.mark.parametrize(
    ("name", "options", "at_frame"),
    [
        ("a.obj", "", 0),
        ("a.glb", "--layout levels", 0),
        ("a.glb", "--joints fill", 0),
        ("a.glb", "--relief 1mm --height 20cm", 0),
        ("a.glb", "--animate wind", 30),
        ("a.glb", "--animate grow", 70),
    ],
)
def test_no_option_brings_black_faces_back(boxwood, tmp_path, name, options, at_frame):
    boxwood("mesh", "oblique", *options.split(), "-o", name)
    assert black_share(tmp_path / name, at_frame=at_frame) < CLEAN


@pytest.mark.parametrize(
    "arguments",
    [
        "mondrian --depth 18",
        "oblique --depth 18",
        "345 --depth 18",
        "345 --depth 18 --layout merged",
    ],
)
def test_trees_too_large_to_search_are_not_black(boxwood, tmp_path, arguments):
    boxwood("mesh", *arguments.split(), "-o", "a.glb")
    assert black_share(tmp_path / "a.glb") < CLEAN


def test_nor_is_a_large_scene_whose_only_overlap_comes_last(boxwood, tmp_path):
    (tmp_path / "a.woo").write_text(OVERLAP_LAST)
    boxwood("mesh", "a.woo", "-o", "a.glb")
    assert black_share(tmp_path / "a.glb") < CLEAN
