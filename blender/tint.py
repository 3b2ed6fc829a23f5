"""The script's colours, as the mesh's colour attribute.

Once any material of a mesh reads that attribute, Blender's glTF exporter has it multiply
every material. So it is then white on the faces whose materials do not read it.
"""

import json
from typing import Any

import numpy as np

from .arrays import face_slots
from .geometry import add_attribute
from .grown import Grown

NAME = "Color"

# The mesh's custom property that holds its `readers` when it was painted.
READERS = "boxwood_readers"


def reads_colours(node_tree: Any) -> bool:
    for node in node_tree.nodes if node_tree else []:
        if not any(output.is_linked for output in node.outputs):
            continue
        if node.type == "VERTEX_COLOR" and node.layer_name in ("", NAME):
            return True
        if node.type == "ATTRIBUTE" and node.attribute_name == NAME:
            return True
        if node.type == "GROUP" and reads_colours(node.node_tree):
            return True
    return False


def readers(mesh: Any) -> list[int]:
    """The slots whose materials read the attribute."""
    slots = enumerate(mesh.materials)
    return [index for index, each in slots if each and reads_colours(each.node_tree)]


def paint(mesh: Any, grown: Grown) -> None:
    """Adds the attribute to a mesh that has its materials."""
    colours = grown.arrays["part_colours"].reshape(-1, 4).copy()
    srgb = colours[:, :3]
    srgb[:] = np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)
    of_faces = grown.on_faces(colours)
    if slots := readers(mesh):
        of_faces[~np.isin(face_slots(mesh), slots)] = 1
    add_attribute(mesh, NAME, "FLOAT_COLOR", "CORNER", grown.on_corners(of_faces))
    mesh.color_attributes.active_color_index = 0
    mesh.color_attributes.render_color_index = 0
    mesh[READERS] = json.dumps(slots)


def note_new_readers(mesh: Any) -> bool:
    """Whether the mesh needs painting again. It says so once for each change."""
    if READERS not in mesh or mesh.library:
        return False
    now = json.dumps(readers(mesh))
    if mesh[READERS] == now:
        return False
    mesh[READERS] = now
    return True
