"""Building a mesh from the command's arrays, with its shape keys and vertex groups."""

from typing import Any

import bpy
import numpy as np

from . import animation
from .grown import Grown


def build(grown: Grown, name: str, scale: float) -> Any:
    """A mesh with no materials. `scale` takes the command's metres to Blender's units."""
    mesh = bpy.data.meshes.new(name)
    positions = grown.arrays["positions"].reshape(-1, 3) * np.float32(scale)
    add_polygons(mesh, grown, positions)
    add_shading(mesh, grown)
    numbers = np.arange(len(grown.parts["level"]), dtype=np.int32)
    add_attribute(mesh, "level", "INT", "FACE", grown.on_faces(grown.parts["level"]))
    add_attribute(mesh, "part", "INT", "FACE", grown.on_faces(numbers))

    # Only an object can give its mesh shape keys and vertex groups.
    holder = bpy.data.objects.new(name, mesh)
    try:
        if "growth" in grown.header:
            add_growth(holder, grown, positions, scale)
        if "wind" in grown.header:
            add_vertex_groups(holder, grown)
    finally:
        bpy.data.objects.remove(holder)
    return mesh


def add_polygons(mesh: Any, grown: Grown, positions: Any) -> None:
    arrays = grown.arrays
    mesh.vertices.add(len(positions))
    mesh.edges.add(len(arrays["edges"]) // 2)
    mesh.loops.add(len(arrays["corner_vertices"]))
    mesh.polygons.add(len(arrays["face_starts"]))
    mesh.polygons.foreach_set("loop_start", arrays["face_starts"])
    # Blender copies into an attribute in one step, and into `mesh.loops` one by one.
    attributes = mesh.attributes
    attributes["position"].data.foreach_set("vector", positions.ravel())
    attributes[".edge_verts"].data.foreach_set("value", arrays["edges"])
    attributes[".corner_vert"].data.foreach_set("value", arrays["corner_vertices"])
    attributes[".corner_edge"].data.foreach_set("value", arrays["corner_edges"])
    mesh.update()


def add_attribute(mesh: Any, name: str, kind: str, domain: str, values: Any) -> None:
    field = {"FLOAT2": "vector", "FLOAT_COLOR": "color"}.get(kind, "value")
    attribute = mesh.attributes.new(name, kind, domain)
    attribute.data.foreach_set(field, values.ravel())


def add_shading(mesh: Any, grown: Grown) -> None:
    arrays = grown.arrays
    add_attribute(mesh, "sharp_face", "BOOLEAN", "FACE", arrays["faces_are_flat"] != 0)
    if arrays["sharp_edges"].size:
        is_sharp = np.zeros(len(mesh.edges), np.bool_)
        is_sharp[arrays["sharp_edges"]] = True
        add_attribute(mesh, "sharp_edge", "BOOLEAN", "EDGE", is_sharp)
    if arrays["corner_uvs"].size:
        mesh.uv_layers.new(name="UVMap", do_init=False)
        mesh.attributes["UVMap"].data.foreach_set("vector", arrays["corner_uvs"])
    if arrays["corner_normals"].size:
        mesh.normals_split_custom_set(arrays["corner_normals"].reshape(-1, 3))


def add_growth(holder: Any, grown: Grown, positions: Any, scale: float) -> None:
    """A shape key for each stage, and the clip that plays them.

    A stage's key shrinks its parts onto their pivots, and carries the next stage along.
    """
    times = grown.header["growth"]["times"]
    weights = np.reshape(grown.header["growth"]["weights"], (len(times), -1))
    shrinkages = grown.arrays["part_shrinkages"].reshape(-1, 2, 3) * np.float32(scale)
    parts = grown.on_vertices(np.arange(len(shrinkages)))
    stages = grown.on_vertices(grown.parts["stage"])

    holder.shape_key_add(name="Basis", from_mix=False)
    channels = []
    for stage, values in enumerate(weights.T):
        shrunk = positions.copy()
        own = np.flatnonzero(stages == stage)
        shrunk[own] = shrinkages[parts[own], 0]
        carried = np.flatnonzero(stages == stage + 1)
        shrunk[carried] += shrinkages[parts[carried], 1]
        key = holder.shape_key_add(name=f"shrink_{stage + 1:02}", from_mix=False)
        key.points.foreach_set("co", shrunk.ravel())
        key.value = 0
        channels.append(animation.Channel(key.path_from_id("value"), 0, "", values))
    clip = animation.new_clip("grow", "KEY", times, channels)
    animation.set_action(holder.data.shape_keys.animation_data_create(), clip)


def add_vertex_groups(holder: Any, grown: Grown) -> None:
    """A group for each bone, which has all the weight of its vertices."""
    bones = grown.header["wind"]["bones"]
    of_vertices = grown.on_vertices(grown.parts["bone"])
    by_bone = np.argsort(of_vertices, kind="stable")
    ends = np.cumsum(np.bincount(of_vertices, minlength=len(bones)))
    for bone, vertices in zip(bones, np.split(by_bone, ends[:-1]), strict=True):
        group = holder.vertex_groups.new(name=bone["name"])
        group.add(vertices.tolist(), 1.0, "REPLACE")
