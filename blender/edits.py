"""Noticing that the artist has edited a tree, so that no slider discards the work.

Blender does not say who changed a data-block. So each new mesh, armature and clip is
stamped with a checksum of what regrowing would replace, and is taken as edited once that
no longer matches. One with no stamp, as in an older file, may be edited too.
"""

import zlib
from typing import Any

import bpy
import numpy as np

from . import animation
from .arrays import attribute_numbers, numbers
from .grown import Grown

# The custom property that holds a data-block's checksum.
STAMP = "boxwood_checksum"

# Blender's own attributes have a dot first in their names. Most are no edit, such as the
# selection. These two are: the faces' corners and, before Blender 4.5, the seams.
HIDDEN_EDITS = (".corner_vert", ".uv_seam")

# Python reads weights and 8-bit colours so slowly that regrowing would lag. So the
# checksum leaves them out, and a mesh loses its stamp in the modes that paint them.
PAINTING_MODES = ("PAINT_WEIGHT", "PAINT_VERTEX", "SCULPT")

# Edit Mode can assign weights too. The mesh's custom properties that hold a checksum of
# each vertex's bone, and whether that is worth comparing since it has been in Edit Mode.
WEIGHTS = "boxwood_weights"
WAS_OPENED = "boxwood_was_opened"

# The armature's custom property that holds its `bone_ends`. Edit Mode rounds them, so they
# are compared to within a share of their size.
BONE_ENDS = "boxwood_bone_ends"
BONE_TOLERANCE = 1e-5


def stamp(users: list[Any], grown: Grown, made: list[Any]) -> None:
    """Notes that the users' mesh, their bones and the clips in `made` are as they were made."""
    mesh = users[0].data
    mesh[STAMP] = checksum(users[0])
    if "wind" in grown.header:
        mesh[WEIGHTS] = digest(zlib.crc32(grown.on_vertices(grown.parts["bone"])))
    if mesh.shape_keys:
        mesh.shape_keys[STAMP] = shape_keys_checksum(mesh.shape_keys)
    for block in made:
        if isinstance(block, bpy.types.Action):
            block[STAMP] = clip_checksum(block)
    for user in users:
        if rig := user.boxwood.armature:
            rig.data[STAMP] = bones_checksum(rig.data)
            rig.data[BONE_ENDS] = bone_ends(rig.data).tolist()


def note_mode(tree: Any, mode: str) -> None:
    """Notes that the mesh may be getting an edit that its checksum does not cover."""
    if mode in PAINTING_MODES:
        tree.data.pop(STAMP, None)
    elif mode == "EDIT_MESH" and WEIGHTS in tree.data:
        tree.data[WAS_OPENED] = True


def would_be_lost(users: list[Any], grown: Grown) -> bool:
    """Whether giving `grown` to the users of one mesh might discard the artist's work."""
    mesh = users[0].data
    if mesh.get(STAMP) != checksum(users[0]):
        return True
    if WAS_OPENED in mesh and mesh[WEIGHTS] != weights_checksum(mesh):
        return True
    if mesh.shape_keys and is_growth_edited(mesh.shape_keys):
        return True
    new_bones = {bone["name"] for bone in grown.header.get("wind", {}).get("bones", [])}
    rigs = [user.boxwood.armature for user in users if user.boxwood.armature]
    return any(is_rig_edited(rig, new_bones) for rig in rigs)


def is_growth_edited(keys: Any) -> bool:
    if keys.get(STAMP) != shape_keys_checksum(keys) or is_clip_edited(keys):
        return True
    # These are what `animation.copy_playback` cannot carry to the new shape keys.
    for track in keys.animation_data.nla_tracks:
        for strip in track.strips:
            if strip.type != "CLIP" or strip.modifiers or strip.fcurves:
                return True
    return False


def is_rig_edited(rig: Any, new_bones: set[str]) -> bool:
    armature = rig.data
    if armature.get(STAMP) != bones_checksum(armature) or is_clip_edited(rig):
        return True
    then = np.array(armature[BONE_ENDS])
    if np.abs(bone_ends(armature) - then).max() > BONE_TOLERANCE * np.abs(then).max():
        return True
    needed = {bone.name for bone in rig.pose.bones if bone.constraints}
    needed |= {each.parent_bone for each in rig.children if each.parent_type == "BONE"}
    return not needed <= new_bones


def is_clip_edited(owner: Any) -> bool:
    """Taking the clip away is an edit too, unless another action has its place."""
    if not animation.players(owner):
        return True
    return any(
        clip.get(STAMP) != clip_checksum(clip) for clip in animation.clips(owner)
    )


def digest(facts: Any) -> str:
    return f"{zlib.crc32(repr(facts).encode()):08x}"


def clip_checksum(clip: Any) -> str:
    facts: list[Any] = [clip.use_frame_range]
    for curve in animation.curves(clip):
        keys = curve.keyframe_points
        points = np.empty(2 * len(keys), np.float32)
        keys.foreach_get("co", points)
        interpolations = np.empty(len(keys), np.int32)
        keys.foreach_get("interpolation", interpolations)
        facts += [curve.data_path, curve.array_index, curve.mute, curve.extrapolation]
        facts.append(zlib.crc32(points.data, zlib.crc32(interpolations.data)))
        for each in curve.modifiers:
            facts += [
                each.type,
                each.mute,
                each.use_influence,
                each.use_restricted_range,
            ]
            if each.type == "CYCLES":
                facts += [each.mode_before, each.mode_after]
                facts += [each.cycles_before, each.cycles_after]
    return digest(facts)


def shape_keys_checksum(keys: Any) -> str:
    facts = [keys.use_relative]
    for key in keys.key_blocks:
        facts += [key.mute, key.slider_min, key.slider_max]
        facts += [key.vertex_group, key.relative_key.name]
    return digest(facts)


def bones_checksum(armature: Any) -> str:
    facts = []
    for bone in armature.bones:
        facts += [bone.name, bone.parent and bone.parent.name, bone.use_deform]
    return digest(facts)


def bone_ends(armature: Any) -> Any:
    ends = [numbers(armature.bones, field) for field in ("head_local", "tail_local")]
    return np.concatenate(ends)


def weights_checksum(mesh: Any) -> str:
    bones = np.full(len(mesh.vertices), -1, np.int32)
    for index, vertex in enumerate(mesh.vertices):
        groups = vertex.groups
        if len(groups) == 1 and groups[0].weight == 1:
            bones[index] = groups[0].group
    return digest(zlib.crc32(bones.data))


def checksum(tree: Any) -> str:
    """Of the mesh, but for weights and 8-bit colours. Saved files hold it, so it is fixed."""
    mesh = tree.data
    facts = [len(mesh.edges), len(mesh.polygons), tree.vertex_groups.keys()]
    for attribute in sorted(mesh.attributes, key=plain_name):
        if can_hold_edits(attribute):
            facts += attribute_facts(attribute)
    if mesh.shape_keys:
        for key in mesh.shape_keys.key_blocks:
            facts += [key.name, zlib.crc32(numbers(key.points, "co"))]
        if growth := animation.clip(mesh.shape_keys):
            facts += list(growth.frame_range)
    return digest(facts)


def can_hold_edits(attribute: Any) -> bool:
    return attribute.name in HIDDEN_EDITS or not attribute.name.startswith(".")


def plain_name(attribute: Any) -> str:
    """The name, without the dot of `HIDDEN_EDITS`, since only some Blenders give seams one."""
    name: str = attribute.name
    return name.lstrip(".") if name in HIDDEN_EDITS else name


def attribute_facts(attribute: Any) -> list[Any]:
    """What one attribute adds to the checksum."""
    name = plain_name(attribute)
    if attribute.data_type == "BYTE_COLOR":
        # Its values are too slow to read. See `PAINTING_MODES`.
        return [name]
    values = attribute_numbers(attribute)
    if not values.any():
        # Edit Mode adds and drops attributes that are all zero.
        return []
    return [name, zlib.crc32(values)]
