"""Renders a GLB as `--style lit` does, with Cycles, and prints the seconds that the render took:

in_cycles.py MODEL.glb PICTURE.png AZIMUTH ELEVATION WIDTH HEIGHT
"""

import math
import sys
import time

import bpy
from mathutils import Euler, Vector

model, picture, *numbers = sys.argv[1:]
azimuth, elevation, width, height = map(int, numbers)


def facing(azimuth: float, elevation: float) -> Euler:
    """The rotation of a camera or a sun that stands in that direction."""
    return Euler((math.radians(90 - elevation), 0, math.radians(azimuth)))


bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=model)
scene, turn = bpy.context.scene, facing(azimuth, elevation).to_matrix()
points = [
    it.matrix_world @ vertex.co
    for it in scene.objects
    if it.type == "MESH"
    for vertex in it.data.vertices
]
floor = min(point.z for point in points)

# The page has room for the shadow too.
sun = facing(azimuth - 42, 47).to_matrix() @ Vector((0, 0, 1))
points += [point - sun * (point.z - floor) / sun.z for point in points]
seen = list(zip(*(turn.transposed() @ point for point in points), strict=True))
centre = turn @ Vector([(min(axis) + max(axis)) / 2 for axis in seen])

bpy.ops.object.camera_add(
    location=centre + turn @ Vector((0, 0, 100)), rotation=turn.to_euler()
)
scene.camera = bpy.context.object
scene.camera.data.type = "ORTHO"
scene.camera.data.ortho_scale = (max(seen[0]) - min(seen[0])) / 0.9
bpy.ops.mesh.primitive_plane_add(size=1000, location=(0, 0, floor))
bpy.ops.object.light_add(type="SUN", rotation=facing(azimuth - 42, 47))
bpy.context.object.data.energy, bpy.context.object.data.angle = 2, math.radians(14)
scene.world = bpy.data.worlds.new("sky")
scene.world.color = (0.47, 0.5, 0.55)

scene.render.engine, scene.render.filepath = "CYCLES", picture
scene.render.resolution_x, scene.render.resolution_y = width, height
scene.cycles.samples, scene.cycles.max_bounces = 16, 2
scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
start = time.perf_counter()
bpy.ops.render.render(write_still=True)
print(f"rendered in {time.perf_counter() - start}")
