"""Prints the seconds that Blender's Line Art takes on a GLB, seen from AZIMUTH and ELEVATION.

Only the line drawing is timed: not starting Blender, importing the tree, or writing a file.
"""

import math
import sys
import time

import bpy


def aim_camera(azimuth: float, elevation: float) -> None:
    """Adds an orthographic camera that sees the whole of the selected tree."""
    turn = (math.radians(90 - elevation), 0, math.radians(azimuth))
    tree = bpy.context.selected_objects
    bpy.ops.object.camera_add(rotation=turn)
    camera = bpy.context.scene.camera = bpy.context.object
    camera.data.type = "ORTHO"
    corners = [vertex.co for part in tree for vertex in part.data.vertices]
    location, scale = camera.camera_fit_coords(
        bpy.context.evaluated_depsgraph_get(), [c for corner in corners for c in corner]
    )
    camera.location, camera.data.ortho_scale = location, scale * 1.1


def main(path: str, azimuth: str, elevation: str) -> None:
    """Draws outlines, creases and piercing lines, which is Line Art's default."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=path)
    aim_camera(float(azimuth), float(elevation))
    bpy.context.view_layer.update()

    start = time.perf_counter()
    bpy.ops.object.grease_pencil_add(type="LINEART_SCENE")
    drawn = bpy.context.object.evaluated_get(bpy.context.evaluated_depsgraph_get())
    seconds = time.perf_counter() - start

    layers = drawn.data.layers
    strokes = sum(len(layer.current_frame().drawing.strokes) for layer in layers)
    if strokes == 0:
        raise RuntimeError("Line Art drew nothing")
    print(f"{strokes} strokes in {seconds}")


if __name__ == "__main__":
    main(*sys.argv[1:])
