"""The armature that sways a tree in the wind: its rig.

The artist moves the tree, and the rig follows it by a constraint. It is not the tree's
child, since FBX makes a skinned mesh the child of its armature. Each tree has a rig
object of its own, which outlives regrowing: only its bones and its clip are replaced.
"""

from typing import Any

import bpy

from . import animation, landmarks, settings
from .skeleton import Skeleton

MODIFIER = "Wind"
CONSTRAINT = "Follow Tree"


def tend(tree: Any) -> None:
    """Makes sure that the tree's rig is its own, follows it and fits it. Nothing is regrown."""
    rig = tree.boxwood.armature
    if rig is None:
        return
    if is_borrowed(tree):
        # Duplicating a tree copies only its pointer to the rig.
        copy = rig.copy()
        copy.data = rig.data.copy()
        attach(tree, copy)
        if rig.name in bpy.context.view_layer.objects and rig.hide_get():
            hide(copy)
    elif rig.parent == tree:
        # An older file has the rig as the tree's child. It gets the constraint instead.
        follow(rig, tree)
    elif CONSTRAINT in rig.constraints and leader(rig) is None:
        # The tree is a duplicate whose original has been deleted.
        follow(rig, tree)

    if leader(tree.boxwood.armature) == tree:
        lock(tree.boxwood.armature)
    armature = tree.boxwood.armature.data
    # Moving bones that another rig shares would pull them out of that rig's tree.
    if armature.users == 1 and settings.is_local(armature):
        landmarks.realign(armature, tree.data)


def leader(rig: Any) -> Any:
    """The tree that a rig follows, or None."""
    if CONSTRAINT in rig.constraints:
        return rig.constraints[CONSTRAINT].target
    if settings.is_tree(rig.parent) and rig.parent.boxwood.armature == rig:
        return rig.parent
    return None


def is_borrowed(tree: Any) -> bool:
    """Whether the tree's rig belongs to another tree, as in a new duplicate, or a library."""
    rig = tree.boxwood.armature
    if not settings.is_local(rig):
        return True
    if followed := leader(rig):
        return bool(followed != tree)
    # The rig follows no tree, so it goes to the first of the trees that use it.
    users = [each for each in settings.trees() if each.boxwood.armature == rig]
    return bool(users[0] != tree)


def hide(rig: Any) -> None:
    layer = bpy.context.view_layer
    # An object that has just been linked is not in the layer until it is updated.
    layer.update()
    if rig.name in layer.objects:
        rig.hide_set(True)


def follow(rig: Any, tree: Any) -> None:
    """Constrains the rig to move as the tree does."""
    if tree.parent == rig:
        # The artist has made the rig lead, and the two cannot follow each other.
        return
    if settings.is_tree(rig.parent):
        # Older files have the rig as the tree's child, perhaps with a transform of its own.
        rig.data.transform(rig.matrix_parent_inverse @ rig.matrix_basis)
        landmarks.mark(rig.data, tree.data)
        rig.parent = None
    if CONSTRAINT not in rig.constraints:
        rig.constraints.new("COPY_TRANSFORMS").name = CONSTRAINT
    rig.constraints[CONSTRAINT].target = tree
    lock(rig)


def lock(rig: Any) -> None:
    """The rig is selected with its tree, and must not take the tree's moves as its own too."""
    if not all(rig.lock_location):
        rig.lock_location = rig.lock_rotation = rig.lock_scale = (True, True, True)


def attach(tree: Any, rig: Any) -> None:
    """Makes an armature that is in no collection the tree's rig."""
    link_beside(rig, tree)
    follow(rig, tree)
    bind(tree, rig)


def bind(tree: Any, rig: Any) -> None:
    """Has the rig deform the tree, before the artist's modifiers do."""
    modifier = wind_modifier(tree)
    if modifier is None:
        modifier = tree.modifiers.new(MODIFIER, "ARMATURE")
        tree.modifiers.move(len(tree.modifiers) - 1, 0)
    modifier.object = rig
    tree.boxwood.armature = rig


def link_beside(rig: Any, tree: Any) -> None:
    for collection in tree.users_collection:
        if settings.is_local(collection):
            collection.objects.link(rig)


def wind_modifier(tree: Any) -> Any:
    """The modifier that the tree's rig drives, or that a deleted rig has left behind."""
    rig = tree.boxwood.armature
    for modifier in tree.modifiers:
        if modifier.type != "ARMATURE" or modifier.object != rig:
            continue
        # With no rig, an empty modifier may be the artist's, and only its name tells.
        if rig or modifier.name == MODIFIER:
            return modifier
    return None


def replace(tree: Any, wind: Skeleton | None) -> None:
    """Gives the tree a copy of the bones, and their clip; or no rig for None."""
    if wind is None:
        remove(tree)
        return
    armature = wind.armature.copy()
    landmarks.mark(armature, tree.data)

    rig = tree.boxwood.armature
    if rig is None:
        rig = bpy.data.objects.new(f"{tree.name}_skeleton", armature)
        animation.swap_clip(rig, wind.clip)
        attach(tree, rig)
    else:
        armature.display_type = rig.data.display_type
        rig.data = armature
        animation.swap_clip(rig, wind.clip)
        bind(tree, rig)
        if not rig.users_collection:
            # Deleting a rig in the viewport only unlinks it, since the tree uses it.
            link_beside(rig, tree)


def remove(tree: Any) -> None:
    if modifier := wind_modifier(tree):
        tree.modifiers.remove(modifier)
    rig = tree.boxwood.armature
    if rig is None:
        return
    for child in rig.children:
        place = child.matrix_world.copy()
        child.parent = None
        child.matrix_world = place
    bpy.data.objects.remove(rig)


def data_blocks(tree: Any) -> list[Any]:
    """The bones and the clips of the tree's rig."""
    rig = tree.boxwood.armature
    return [rig.data, *animation.clips(rig)] if rig else []
