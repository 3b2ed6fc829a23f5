"""Swapping a tree's mesh and rig for new ones, and nothing else of it."""

from typing import Any

import bpy

from . import (
    animation,
    edits,
    geometry,
    materials,
    rig,
    settings,
    skeleton,
    slots,
    tint,
)
from .grown import Grown


def replace(tree: Any, grown: Grown) -> None:
    """Gives a new mesh and rig to the tree, and to its linked duplicates."""
    # A duplicate that still uses this tree's rig must not get the new bones, so each
    # such duplicate is first given a rig of its own.
    for each in settings.trees():
        rig.tend(each)

    old_mesh = tree.data
    users = [tree, *linked_duplicates(tree)]
    outdated = [old_mesh, *materials.ours(old_mesh)]
    outdated += animation.clips(old_mesh.shape_keys)
    for user in users:
        outdated += rig.data_blocks(user)

    scale = tree.boxwood.units_per_metre()
    rows = tree.boxwood.shape_materials()
    wind = skeleton.build(grown, scale) if "wind" in grown.header else None
    mesh = geometry.build(grown, old_mesh.name, scale)
    labels = slots.add_slots(mesh, grown, rows)
    made = [*materials.ours(mesh), *animation.clips(mesh.shape_keys)]
    keep_growth_playing(old_mesh, mesh)
    keep_custom_properties(old_mesh, mesh)
    slots.change_mesh(users, mesh, labels)
    if rows or grown.header["vertex_colours"]:
        tint.paint(mesh, grown)
    for user in users:
        rig.replace(user, wind)
    if wind:
        made += [wind.armature, wind.clip]
    edits.stamp(users, grown, made)

    mesh_name = old_mesh.name
    new_ids = {block.session_uid for block in made}
    remaining = remove_unused(outdated + made)
    # The old data-blocks held the names, so Blender gave the new ones a suffix such as
    # `.001`. Now that the old ones are gone, the suffix can go too.
    for block in remaining:
        if block.session_uid in new_ids:
            block.name = materials.stem(block.name)
    tree.data.name = mesh_name
    for user in users:
        if armature := user.boxwood.armature:
            armature.data.name = armature.name


def linked_duplicates(tree: Any) -> list[Any]:
    """The other objects of this file that show the mesh that the tree grew."""
    if materials.RECORD not in tree.data:
        # The artist has given the tree a mesh of their own, which other objects keep.
        return []
    found = []
    for each in bpy.data.objects:
        if each != tree and each.data == tree.data and settings.is_local(each):
            found.append(each)
    return found


def share_settings(tree: Any) -> None:
    """Gives the tree's settings to its linked duplicates, since they have its mesh."""
    for duplicate in linked_duplicates(tree):
        duplicate.boxwood.copy_from(tree.boxwood)


def keep_growth_playing(old_mesh: Any, mesh: Any) -> None:
    """Plays the new mesh's growth as the artist had the old one's play."""
    if not mesh.shape_keys:
        return
    growth = animation.clip(mesh.shape_keys)
    if animation.players(old_mesh.shape_keys) and was_growing(old_mesh):
        animation.copy_playback(old_mesh.shape_keys, mesh.shape_keys)
        animation.swap_clip(mesh.shape_keys, growth)


def was_growing(mesh: Any) -> bool:
    """Whether any of the mesh's shape keys is one that the command made."""
    return any(key.name.startswith("shrink_") for key in mesh.shape_keys.key_blocks)


def keep_custom_properties(old_mesh: Any, mesh: Any) -> None:
    for name, value in old_mesh.items():
        if not name.startswith("boxwood_"):
            mesh[name] = value


def remove_unused(blocks: list[Any]) -> set[Any]:
    """Removes the blocks that nothing uses, and returns the rest.

    Removing a mesh may leave its materials unused, so this repeats until none is unused.
    """
    remaining = set(blocks)
    while unused := {each for each in remaining if each.users == 0}:
        remaining -= unused
        bpy.data.batch_remove(unused)
    return remaining
