"""Swapping a tree's mesh and armature for those of a GLB, and nothing else of it."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
from mathutils import Matrix

from . import materials

# All that Blender's glTF importer makes of our files, each before what it uses.
KINDS = ("objects", "collections", "meshes", "armatures", "materials", "actions")

# A custom property that marks the actions that came from the command.
OURS = "boxwood"

MODIFIER = "Wind"


def replace(tree: Any, glb: bytes) -> None:
    """Gives `tree` the GLB's mesh, and its armature if it has one."""
    old = [tree.data, *materials.ours(tree.data), *clips(tree.data.shape_keys)]
    new = imported(glb)
    objects = [each for each in new if isinstance(each, bpy.types.Object)]
    # Any other mesh is the shape that bones are drawn in, and has no material.
    [model] = (each for each in objects if each.type == "MESH" and each.data.materials)
    armature = next((each for each in objects if each.type == "ARMATURE"), None)
    mesh = model.data
    for action in clips(mesh.shape_keys, only_ours=False):
        action[OURS] = True
    play(mesh.shape_keys)

    materials.record(mesh)
    slots = materials.artists(tree, len(mesh.materials))
    # Linked duplicates follow.
    tree.data.user_remap(mesh)
    tree.data = mesh
    materials.assign(tree, slots)
    old += replace_armature(tree, armature)

    helpers = (bpy.types.Object, bpy.types.Collection)
    bpy.data.batch_remove([e for e in new if isinstance(e, helpers) and e != armature])
    remove_unused([*old, *(each for each in new if is_alive(each))])
    for each in filter(is_alive, new):
        each.name = materials.stem(each.name)


def imported(glb: bytes) -> list[Any]:
    """Imports a GLB, and returns the data-blocks that this made."""

    def everything() -> list[Any]:
        return [each for kind in KINDS for each in getattr(bpy.data, kind)]

    before = set(everything())
    with tempfile.TemporaryDirectory() as folder, same_selection():
        file = Path(folder, "tree.glb")
        file.write_bytes(glb)
        bpy.ops.import_scene.gltf(filepath=str(file))
    return [each for each in everything() if each not in before]


@contextlib.contextmanager
def same_selection() -> Iterator[None]:
    """Puts the selection back afterwards.

    Meanwhile the scene's own collection is active, which cannot be hidden: the
    importer must be able to edit the armature that it makes.
    """
    layer = bpy.context.view_layer
    selected, active = list(layer.objects.selected), layer.objects.active
    collection = layer.active_layer_collection
    layer.active_layer_collection = layer.layer_collection
    for each in selected:
        each.select_set(False)
    try:
        yield
    finally:
        for each in list(layer.objects.selected):
            each.select_set(False)
        for each in selected:
            each.select_set(True)
        layer.objects.active, layer.active_layer_collection = active, collection


def replace_armature(tree: Any, armature: Any) -> list[Any]:
    """Makes `armature`, or None, the tree's. Returns what the old one used."""
    old, used = tree.boxwood.armature, []
    armatures = (each for each in tree.modifiers if each.type == "ARMATURE")
    # The artist may have deleted the armature, and left its modifier.
    ours = (m for m in armatures if m.object == old and (old or m.name == MODIFIER))
    modifier = next(ours, None)
    if armature:
        adopt(tree, armature)
        if not modifier:
            modifier = tree.modifiers.new(MODIFIER, "ARMATURE")
            tree.modifiers.move(len(tree.modifiers) - 1, 0)
        modifier.object = armature
    elif modifier:
        tree.modifiers.remove(modifier)
    tree.boxwood.armature = armature

    # A duplicate of a tree starts with the original's armature, which must stay.
    if old and old.parent == tree:
        used = [old.data, *clips(old)]
        action = old.animation_data and old.animation_data.action
        if armature:
            if armature.visible_get() and old.hide_get():
                armature.hide_set(True)
            old.user_remap(armature)
            if action and OURS not in action:
                set_action(armature, action)
        bpy.data.objects.remove(old)
    return used


def adopt(tree: Any, armature: Any) -> None:
    """Makes an imported armature a child of the tree, which then moves both."""
    for collection in armature.users_collection:
        collection.objects.unlink(armature)
    for collection in tree.users_collection:
        collection.objects.link(armature)
    armature.parent, armature.matrix_parent_inverse = tree, Matrix()
    armature.data.display_type = "STICK"
    for bone in armature.pose.bones:
        bone.custom_shape = None
    for action in clips(armature, only_ours=False):
        action[OURS] = True
        for curve in curves(action):
            curve.modifiers.new("CYCLES")
    play(armature)


def clips(owner: Any, only_ours: bool = True) -> list[Any]:
    """The actions in the NLA tracks of a data-block, where the importer puts them."""
    tracks = owner.animation_data.nla_tracks if owner and owner.animation_data else []
    actions = [strip.action for track in tracks for strip in track.strips]
    return [each for each in actions if each and (OURS in each or not only_ours)]


def play(owner: Any) -> None:
    """Makes a data-block's clip its action. The importer does so only for one clip."""
    for action in clips(owner):
        set_action(owner, action)


def set_action(owner: Any, action: Any) -> None:
    owner.animation_data.action = action
    # Actions have slots from Blender 4.4 on.
    if getattr(action, "slots", None):
        owner.animation_data.action_slot = action.slots[0]


def curves(action: Any) -> list[Any]:
    if not getattr(action, "layers", None):
        return list(action.fcurves)
    strips = [strip for layer in action.layers for strip in layer.strips]
    return [c for strip in strips for bag in strip.channelbags for c in bag.fcurves]


def is_alive(block: Any) -> bool:
    """Whether a data-block has not been removed."""
    try:
        return block.name is not None
    except ReferenceError:
        return False


def remove_unused(blocks: list[Any]) -> None:
    """Removes those that nothing uses, and then those that only they used."""
    while unused := {each for each in blocks if each.users == 0}:
        blocks = [each for each in blocks if each not in unused]
        bpy.data.batch_remove(unused)
