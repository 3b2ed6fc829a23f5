"""Imports a file into Blender and photographs it: `studio.py MODEL PICTURE [AZ EL]`."""

import math
import sys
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
    return [each for each in bpy.context.scene.objects if each.type == "MESH"]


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


def photograph(model: Path, picture: Path, azimuth: float, elevation: float) -> None:
    """Renders the model on a pale floor, under a sun and an even sky."""
    objects = load(model)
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
    scene.render.filepath = str(picture.resolve())
    bpy.ops.render.render(write_still=True)


if __name__ == "__main__":
    angles = [float(angle) for angle in sys.argv[3:]] or [30, 15]
    photograph(Path(sys.argv[1]), Path(sys.argv[2]), angles[0], angles[1])
