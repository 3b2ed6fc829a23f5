"""Building the wind's bones and their clip from the command's arrays."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from . import animation
from .grown import Grown

# A bone with no child is this share of its parent's length.
TIP = 0.7

# In Blender's units. Blender deletes a bone that is much shorter.
SHORTEST = 1e-4


@dataclass
class Skeleton:
    armature: Any
    clip: Any


def build(grown: Grown, scale: float) -> Skeleton:
    """`scale` takes the command's metres to Blender's units."""
    wind = grown.header["wind"]
    bones = wind["bones"]
    matrices = np.array([bone["columns"] for bone in bones]).transpose(0, 2, 1)
    matrices[:, :3, 3] *= scale

    armature = bpy.data.armatures.new("skeleton")
    armature.display_type = "STICK"
    with in_edit_mode(armature):
        made: list[Any] = []
        sizes = lengths(bones, matrices[:, :3, 3])
        for bone, matrix, length in zip(bones, matrices, sizes, strict=True):
            new = armature.edit_bones.new(bone["name"])
            new.tail = (0, length, 0)
            new.matrix = Matrix(matrix.tolist())
            if bone["parent"] is not None:
                new.parent = made[bone["parent"]]
            made.append(new)

    rotations = grown.arrays["rotations"].reshape(len(bones), -1, 4)
    channels = []
    # The root stays still, and has keys only if it is alone, since a clip needs some.
    for number in range(1, len(bones)) or [0]:
        name = bones[number]["name"]
        path = f'pose.bones["{name}"].rotation_quaternion'
        for index, values in enumerate(rotations[number].T):
            channels.append(animation.Channel(path, index, name, values))
    clip = animation.new_clip("wind", "OBJECT", wind["times"], channels)
    animation.loop(clip)
    return Skeleton(armature, clip)


def lengths(bones: list[Any], heads: Any) -> list[float]:
    """Each bone reaches as far as its farthest child. Parents come first."""
    found = [0.0] * len(bones)
    for bone, head in zip(bones, heads, strict=True):
        if (parent := bone["parent"]) is not None:
            distance = float(np.linalg.norm(head - heads[parent]))
            found[parent] = max(found[parent], distance)
    for number, bone in enumerate(bones):
        if found[number] < SHORTEST:
            of_parent = 1.0 if bone["parent"] is None else found[bone["parent"]]
            found[number] = max(TIP * of_parent, SHORTEST)
    return found


@contextlib.contextmanager
def in_edit_mode(armature: Any) -> Iterator[None]:
    """Bones can be made only in Edit Mode, which takes in every selected armature."""
    layer = bpy.context.view_layer
    selected = list(layer.objects.selected)
    active = layer.objects.active
    holder = bpy.data.objects.new("skeleton", armature)
    try:
        # The scene's own collection cannot be hidden.
        bpy.context.scene.collection.objects.link(holder)
        for each in selected:
            each.select_set(False)
        layer.objects.active = holder
        bpy.ops.object.mode_set(mode="EDIT")
        try:
            yield
        finally:
            bpy.ops.object.mode_set(mode="OBJECT")
    finally:
        bpy.data.objects.remove(holder)
        for each in selected:
            each.select_set(True)
        layer.objects.active = active
