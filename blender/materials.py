"""Telling the artist's materials from ours, so that regrowing keeps theirs.

A mesh records how each of its materials looked when it was made. A slot is the
artist's if it now holds another material, or one that has been edited or renamed.
"""

import json
import re
from typing import Any

RECORD = "boxwood_materials"


def stem(name: str) -> str:
    """A name without the number that Blender adds to make it unique."""
    return re.sub(r"\.\d{3,}$", "", name)


def signature(material: Any) -> str:
    nodes = material.node_tree.nodes if material.node_tree else []
    shaders = (node for node in nodes if node.type == "BSDF_PRINCIPLED")
    inputs = (each for node in shaders for each in node.inputs)
    values = (getattr(each, "default_value", 0.0) for each in inputs)
    numbers = [
        value if isinstance(value, int | float) else value[:] for value in values
    ]
    return json.dumps([stem(material.name), len(nodes), numbers])


def record(mesh: Any) -> None:
    """Notes that the materials of a new mesh are ours."""
    mesh[RECORD] = json.dumps([signature(material) for material in mesh.materials])


def ours(mesh: Any) -> list[Any]:
    """The mesh's materials that are still as they were made, in any slot."""
    recorded = json.loads(mesh.get(RECORD, "[]"))
    return [each for each in mesh.materials if each and signature(each) in recorded]


def artists(tree: Any, count: int) -> dict[int, tuple[str, Any]]:
    """The link and material for each slot that a new mesh of `count` slots inherits.

    A material that covers the whole tree covers the whole new one. Otherwise each
    keeps its slot, since slots come in the order in which the tree first uses them.
    """
    recorded = dict(enumerate(json.loads(tree.data.get(RECORD, "[]"))))
    slots = {
        index: (slot.link, slot.material)
        for index, slot in enumerate(tree.material_slots)
        if slot.material and signature(slot.material) != recorded.get(index)
    }
    if not slots:
        return slots
    indices = [0] * len(tree.data.polygons)
    tree.data.polygons.foreach_get("material_index", indices)
    last = len(tree.material_slots) - 1
    used = {slots.get(min(index, last)) for index in set(indices)}
    everywhere = used.pop() if len(used) == 1 else None
    return slots | dict.fromkeys(range(count), everywhere) if everywhere else slots


def assign(tree: Any, slots: dict[int, tuple[str, Any]]) -> None:
    """Fills the slots. Those past the mesh's own are kept for when it is deeper again."""
    for _ in range(len(tree.data.materials), max(slots, default=-1) + 1):
        tree.data.materials.append(None)
    for index, (link, material) in slots.items():
        tree.material_slots[index].link = link
        tree.material_slots[index].material = material
