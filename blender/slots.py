"""A new mesh's material slots, and carrying the artist's materials there from the old one.

Each material slot has a label, by which the next mesh finds the slot that takes its
place. The label of a colour's slot is its number, since slots come in the order in
which the tree first uses them. The label of a shape's slot holds the shape's name, and
for its further colours a number.
"""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import materials
from .arrays import face_slots
from .geometry import add_attribute
from .grown import Grown

# For each shape, the artist's material, or None, for each group of its faces.
Rows = dict[str, list[Any]]

# The mesh's custom property that holds the label of each slot.
LABELS = "boxwood_slots"

# The label of a slot whose material comes from a shape's row in the Shapes panel. The row
# gives it to the next mesh too, so there is nothing to carry.
FROM_ROW = "row"


@dataclass(frozen=True)
class Slot:
    # Whether the material is on the mesh, "DATA", or on the "OBJECT".
    link: str
    material: Any


def slot_labels(tree: Any) -> list[str]:
    """The label of each slot. One that the artist has added goes by its material's name."""
    count = len(tree.material_slots)
    if LABELS not in tree.data:
        return [str(index) for index in range(count)]
    labels: list[str] = json.loads(tree.data[LABELS])[:count]
    for slot in tree.material_slots[len(labels) :]:
        labels.append(f"added {slot.name}")
    return labels


def artists_slots(tree: Any) -> dict[str, Slot]:
    """The slots that hold a material of the artist's, by label."""
    signatures = materials.recorded(tree.data)
    slots = {}
    for index, label in enumerate(slot_labels(tree)):
        if label == FROM_ROW:
            continue
        slot = tree.material_slots[index]
        # One signature, or none for a slot that was added later. So a material of ours
        # that has been moved to another slot counts as the artist's choice.
        made_for_the_slot = signatures[index : index + 1]
        if slot.material and not materials.is_untouched(
            slot.material, made_for_the_slot
        ):
            slots[label] = Slot(slot.link, slot.material)
    return slots


def covering_slot(tree: Any, slots: dict[str, Slot]) -> Slot | None:
    """The one of `slots` whose material is on every face of the tree, if one is."""
    if not slots:
        return None
    labels = slot_labels(tree)
    shown = np.unique(face_slots(tree.data))
    # None stands for any shown slot that is not the artist's.
    used = {slots.get(labels[index]) for index in shown}
    return used.pop() if len(used) == 1 else None


def inherited_slots(tree: Any, new_labels: list[str]) -> dict[str, Slot]:
    """The artist's materials for the new mesh, by label.

    A material that is on every face of the old mesh is put on every face of the new one,
    but for the faces that a shape's row gives a material. Likewise, one that is in a
    shape's only slot is put in all of that shape's.
    """
    slots = artists_slots(tree)
    old_labels = slot_labels(tree)
    for label in new_labels:
        first, _, number = label.rpartition(" ")
        if number.isdecimal() and first in slots and f"{first} 2" not in old_labels:
            slots[label] = slots[first]
    if covering := covering_slot(tree, slots):
        for label in new_labels:
            if label != FROM_ROW:
                slots[label] = covering
    return slots


def add_slots(mesh: Any, grown: Grown, rows: Rows | None) -> list[str]:
    """Gives a new mesh its materials, in the order of their first use. Returns its labels.

    A shape whose row gives no material has a plain one for each of its colours, since
    no exporter carries a colour attribute as the viewport shows it.
    """
    looks = grown.header["materials"]
    shapes = grown.parts["shape"] if rows else 0
    keys = shapes * len(looks) + grown.parts["material"]
    kinds, firsts, kind_of_parts = np.unique(
        keys, return_index=True, return_inverse=True
    )
    groups = grown.arrays["face_groups"]
    slot_of = np.zeros((len(kinds), groups.max() + 1), np.int32)

    labels: list[str] = []
    made: list[Any] = []
    slot_of_artists: dict[Any, int] = {}
    uses: Counter[str] = Counter()
    for kind in np.argsort(firsts):
        shape_number, look_number = divmod(int(kinds[kind]), len(looks))
        shape = grown.header["shapes"][shape_number]
        look = looks[look_number]
        given = rows.get(shape, [None]) if rows else [None]
        for group, artists in enumerate(given[: slot_of.shape[1]]):
            slot_of[kind, group] = slot_of_artists.get(artists, len(labels))
            if artists in slot_of_artists:
                continue
            ours = None
            if artists:
                slot_of_artists[artists] = len(labels)
                labels.append(FROM_ROW)
            elif rows:
                name = shape if len(given) == 1 else f"{shape}/{group}"
                uses[name] += 1
                if uses[name] > 1:
                    name = f"{name} {uses[name]}"
                ours = materials.new(name, look, grown.header["vertex_colours"])
                labels.append(f"shape {name}")
            else:
                ours = materials.new(look["name"], look, grown.header["vertex_colours"])
                labels.append(str(len(labels)))
            made.append(ours)
            mesh.materials.append(artists or ours)
    materials.record(mesh, made)
    slots = slot_of[grown.on_faces(kind_of_parts), groups]
    add_attribute(mesh, "material_index", "INT", "FACE", slots)
    return labels


def change_mesh(users: list[Any], mesh: Any, own_labels: list[str]) -> None:
    """Gives a new mesh to the objects that share an old one, and keeps their materials."""
    inherited = {user: inherited_slots(user, own_labels) for user in users}
    labels = list(own_labels)
    for slots in inherited.values():
        for label in slots:
            if label not in labels:
                # No face uses this slot. It is kept for when its level or shape is back.
                labels.append(label)
                mesh.materials.append(None)
    mesh[LABELS] = json.dumps(labels)

    for user in users:
        user.data = mesh
        for slot in user.material_slots:
            slot.link = "DATA"
    for user, slots in inherited.items():
        for label, kept in slots.items():
            slot = user.material_slots[labels.index(label)]
            slot.link = kept.link
            slot.material = kept.material
