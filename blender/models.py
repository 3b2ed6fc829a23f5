"""Turning the artist's object into a model, the OBJ that `--part` takes for a shape.

The model is the object as the scene shows it, with its modifiers, rotation and scale.
The command decides its place and size. Its faces are in groups, one for each material
that they use.
"""

import contextlib
from collections.abc import Iterator
from typing import Any

import bpy
import numpy as np

from .arrays import face_slots, numbers
from .request import Model

# Takes a row of Blender's coordinates, which have z up, to the OBJ's, which have y up.
TO_Y_UP = np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]])

# A model less tall than this share of its longest side lies flat. The command scales a
# leaf until it is as tall as the shape is long, which would make a flat one vast.
LEAST_HEIGHT = 1e-3


@contextlib.contextmanager
def evaluated(source: Any) -> Iterator[Any]:
    """The object with its modifiers applied. Its `to_mesh` is valid only within the `with`.

    Blender evaluates no object that is disabled or out of the scene, as a model often
    is. So a copy stands in the scene meanwhile.
    """
    copy = source.copy()
    try:
        copy.hide_viewport = False
        bpy.context.scene.collection.objects.link(copy)
        yield copy.evaluated_get(bpy.context.evaluated_depsgraph_get())
    finally:
        bpy.data.objects.remove(copy)


def export(source: Any) -> Model:
    """The object's model, or the reason why it has none."""
    if source.type != "MESH":
        return Model(problem=f"{source.name} is not a mesh")
    with evaluated(source) as shown:
        mesh = shown.to_mesh()
        if not mesh.polygons:
            return Model(problem=f"{source.name} has no faces")
        turn_and_scale = shown.matrix_world.to_3x3()
        mesh.transform(turn_and_scale.to_4x4())
        if turn_and_scale.is_negative:
            mesh.flip_normals()

        size = np.ptp(numbers(mesh.vertices, "co").reshape(-1, 3), axis=0)
        _, _, height = size
        if height <= LEAST_HEIGHT * size.max():
            advice = "Stand it upright, with its stalk at the bottom"
            return Model(problem=f"{source.name} lies flat. {advice}")
        return Model(obj=as_obj(mesh), has_custom_normals=mesh.has_custom_normals)


def as_obj(mesh: Any) -> str:
    positions = numbers(mesh.vertices, "co").reshape(-1, 3) @ TO_Y_UP
    lines = statements("v", positions)
    # For each corner of a face, the numbers of its position, its UV and its normal.
    position_numbers = numbers(mesh.loops, "vertex_index") + 1
    uv_numbers = [""] * len(mesh.loops)
    for layer in mesh.uv_layers:
        if layer.active_render:
            uv_numbers = add_distinct(
                lines, "vt", numbers(layer.uv, "vector").reshape(-1, 2)
            )
    normals = numbers(mesh.corner_normals, "vector").reshape(-1, 3) @ TO_Y_UP
    normal_numbers = add_distinct(lines, "vn", normals)

    corners = []
    for position, uv, normal in zip(
        position_numbers, uv_numbers, normal_numbers, strict=True
    ):
        corners.append(f"{position}/{uv}/{normal}")
    starts = [*numbers(mesh.polygons, "loop_start"), len(corners)]
    slots = face_slots(mesh)
    # `group_materials` lists the groups in this same order.
    for group, slot in enumerate(np.unique(slots)):
        lines.append(f"usemtl {group}")
        for face in np.flatnonzero(slots == slot):
            lines.append(" ".join(["f", *corners[starts[face] : starts[face + 1]]]))
    return "\n".join(lines) + "\n"


def statements(keyword: str, rows: Any) -> list[str]:
    return [" ".join([keyword, *map(str, row)]) for row in rows.tolist()]


def add_distinct(lines: list[str], keyword: str, rows: Any) -> list[str]:
    """Adds a statement for each different row. Returns each row's number, from 1."""
    distinct, indices = np.unique(rows, axis=0, return_inverse=True)
    lines.extend(statements(keyword, distinct))
    return [str(index + 1) for index in indices.ravel()]


def group_materials(source: Any) -> list[Any]:
    """The material, or None, of each group of the object's model."""
    found = []
    with evaluated(source) as shown:
        slots = shown.material_slots
        for index in np.unique(face_slots(shown.data)):
            material = slots[int(index)].material if slots else None
            found.append(material.original if material else None)
    return found
