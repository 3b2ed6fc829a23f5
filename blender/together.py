"""Keeping a tree and its rig together, though Blender holds them as two objects.

The rig is selected whenever its tree is, so whatever the artist exports, deletes or moves
to another collection has both. A rig that still outlives its tree is removed.
"""

from typing import Any

import bpy

from . import animation, landmarks, replace, rig, settings

# The `session_uid` of each rig whose tree was selected at the last look.
following: set[int] = set()

# How many objects there were at the last look. Searching them all each time would be slow.
object_count = 0


def select_rigs(*_: Any) -> None:
    global following
    if bpy.context.mode != "OBJECT":
        return
    objects = bpy.context.view_layer.objects
    wanted = set()
    for tree in filter(settings.is_tree, list(objects.selected)):
        own = tree.boxwood.armature
        if own and rig.leader(own) == tree and own.visible_get():
            wanted.add(own.session_uid)
            if not own.select_get():
                own.select_set(True)
    if released := following - wanted:
        for each in list(objects.selected):
            if each.session_uid in released and each != objects.active:
                each.select_set(False)
    following = wanted


def count_objects() -> None:
    global object_count
    object_count = len(bpy.data.objects)


def remove_stray_rigs() -> None:
    if len(bpy.data.objects) == object_count:
        return
    for stray in [each for each in bpy.data.objects if is_stray(each)]:
        blocks = [stray.data, *animation.clips(stray)]
        bpy.data.objects.remove(stray)
        replace.remove_unused(blocks)
    count_objects()


def is_stray(candidate: Any) -> bool:
    """Whether it is a rig whose tree has been deleted, and which nothing else uses."""
    if candidate.type != "ARMATURE" or landmarks.LANDMARKS not in candidate.data:
        return False
    if rig.CONSTRAINT not in candidate.constraints or rig.leader(candidate):
        return False
    users = bpy.data.user_map(subset=[candidate])[candidate]
    holders = bpy.types.Collection | bpy.types.Scene
    is_unused = all(isinstance(user, holders) for user in users)
    return is_unused and settings.is_local(candidate)
