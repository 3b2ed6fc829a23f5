"""Imports a file into Blender and photographs it: `studio.py MODEL PICTURE [AZ EL]`."""

import argparse
import math
from pathlib import Path
from typing import Any

import bpy
from mathutils import Vector

SIZE = (720, 600)
SAMPLES = 32


def load(model: Path) -> list[Any]:
    """The model's mesh objects, alone in an empty scene."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    importers = {".obj": bpy.ops.wm.obj_import, ".stl": bpy.ops.wm.stl_import}
    importers.get(model.suffix, bpy.ops.import_scene.gltf)(filepath=str(model))
    bpy.context.view_layer.update()
    # A skeleton brings a hidden mesh, as the shape of its bones.
    return [each for each in bpy.context.visible_objects if each.type == "MESH"]


def checker(objects: list[Any]) -> None:
    """Paints the objects with Blender's lettered test grid."""
    material = bpy.data.materials.new("checker")
    material.use_nodes = True
    nodes = material.node_tree.nodes
    texture = nodes.new("ShaderNodeTexImage")
    texture.image = bpy.data.images.new("checker", 256, 256)
    texture.image.generated_type = "COLOR_GRID"
    colour = nodes["Principled BSDF"].inputs["Base Color"]
    material.node_tree.links.new(texture.outputs["Color"], colour)
    for each in objects:
        for slot in each.material_slots:
            slot.material = material


def add(name: str, data: Any, towards: Any) -> Any:
    """Adds a camera or light whose back faces `towards`."""
    added = bpy.data.objects.new(name, data)
    added.rotation_euler = towards.to_track_quat("Z", "Y").to_euler()
    bpy.context.scene.collection.objects.link(added)
    return added


def direction(azimuth: float, elevation: float) -> Any:
    """Where boxwood's `--view` stands, on Blender's axes."""
    az, el = math.radians(azimuth), math.radians(elevation)
    return Vector(
        (math.sin(az) * math.cos(el), -math.cos(az) * math.cos(el), math.sin(el))
    )


def set_up(objects: list[Any], azimuth: float, elevation: float) -> None:
    """Frames the objects at rest, on a pale floor under a sun and an even sky."""
    points = [o.matrix_world @ v.co for o in objects for v in o.data.vertices]
    low, high = (
        Vector([f(p[i] for p in points) for i in range(3)]) for f in (min, max)
    )
    size = (high - low).length
    scene = bpy.context.scene

    lens = bpy.data.cameras.new("camera")
    lens.lens, lens.clip_start, lens.clip_end = 70, size / 100, size * 100
    scene.render.resolution_x, scene.render.resolution_y = SIZE
    scene.camera = add("camera", lens, direction(azimuth, elevation))
    bpy.context.view_layer.update()
    fitted, _ = scene.camera.camera_fit_coords(
        bpy.context.evaluated_depsgraph_get(), [c for p in points for c in p]
    )
    scene.camera.location = fitted + direction(azimuth, elevation) * size * 0.2

    sun = bpy.data.lights.new("sun", "SUN")
    sun.energy, sun.angle = 1.9, math.radians(18)
    add("sun", sun, direction(azimuth - 45, 48))
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = (0.62, 0.64, 0.68)
    bpy.ops.mesh.primitive_plane_add(size=size * 90, location=(0, 0, low.z))

    scene.render.engine = "CYCLES"
    scene.cycles.samples = SAMPLES
    scene.view_settings.view_transform = "Standard"
    scene.render.dither_intensity = 0


def render(picture: Path) -> None:
    """Renders the current frame."""
    bpy.context.scene.render.filepath = str(picture.resolve())
    bpy.ops.render.render(write_still=True)


def film(picture: Path, count: int) -> None:
    """Renders small frames, evenly through the animation, to numbered pictures."""
    scene = bpy.context.scene
    scene.render.resolution_percentage = 40
    end = max(action.frame_range[1] for action in bpy.data.actions)
    for number in range(1, count + 1):
        scene.frame_set(round(end * number / count))
        render(picture.with_stem(f"{picture.stem}{number}"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("picture", type=Path)
    parser.add_argument("angles", type=float, nargs="*", default=[30, 15])
    parser.add_argument("--checker", action="store_true", help="show the UVs")
    parser.add_argument("--frames", type=int, help="film the animation")
    arguments = parser.parse_args()

    model = load(arguments.model)
    if arguments.checker:
        checker(model)
    set_up(model, *arguments.angles)
    if arguments.frames:
        film(arguments.picture, arguments.frames)
    else:
        render(arguments.picture)
