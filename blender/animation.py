"""The clips of growth and wind, and keeping how the artist has set them to play.

A clip is an action that came from the command. Its owner is the mesh's shape keys for
the growth, and the armature for the wind. Regrowing replaces the clip, wherever it
plays, and keeps the NLA tracks, the strips' timing and the artist's own actions.
"""

from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np

# The custom property that marks an action as a clip.
CLIP = "boxwood"

# Whether actions have layers and slots.
HAS_LAYERS = bpy.app.version >= (4, 4)

# The number of a keyframe's `interpolation` "LINEAR".
LINEAR = 1

OWNER_SETTINGS = (
    "action_blend_type",
    "action_extrapolation",
    "action_influence",
    "use_nla",
)
TRACK_SETTINGS = ("name", "mute", "lock")
STRIP_SETTINGS = (
    "name",
    "action_frame_start",
    "action_frame_end",
    "scale",
    "repeat",
    "frame_start_ui",
    "blend_type",
    "extrapolation",
    "use_auto_blend",
    "blend_in",
    "blend_out",
    "use_reverse",
    "use_sync_length",
    "mute",
)


@dataclass
class Channel:
    """One number that a clip animates, and its value at each key."""

    path: str
    index: int
    # The name under which the editors list it, if any.
    group: str
    values: Any


def strips(owner: Any) -> list[Any]:
    """The NLA strips of a data-block that play an action."""
    found = []
    for track in owner.animation_data.nla_tracks:
        found += [strip for strip in track.strips if strip.action]
    return found


def players(owner: Any) -> list[Any]:
    """The things that play one of the owner's actions: its animation data, and its strips.

    Each has an `action`, so the callers can treat both kinds alike.
    """
    if owner is None or owner.animation_data is None:
        return []
    if owner.animation_data.action:
        return [owner.animation_data, *strips(owner)]
    return strips(owner)


def clips(owner: Any) -> list[Any]:
    """The owner's actions that came from the command, once for each place that plays one."""
    return [each.action for each in players(owner) if CLIP in each.action]


def clip(owner: Any) -> Any:
    """The clip of a data-block, or None."""
    return next(iter(clips(owner)), None)


def new_clip(name: str, owner_type: str, times: Any, channels: list[Channel]) -> Any:
    """A clip with a key at each of `times`, in seconds, and straight lines between them."""
    action = bpy.data.actions.new(name)
    action[CLIP] = True
    holder = action
    if HAS_LAYERS:
        strip = action.layers.new("Layer").strips.new(type="KEYFRAME")
        holder = strip.channelbag(action.slots.new(owner_type, name), ensure=True)
    else:
        action.id_root = owner_type

    render = bpy.context.scene.render
    points = np.empty((len(times), 2), np.float32)
    points[:, 0] = np.multiply(times, render.fps / render.fps_base)
    linear = np.full(len(times), LINEAR, np.int32)
    groups: dict[str, Any] = {}
    for channel in channels:
        curve = holder.fcurves.new(channel.path, index=channel.index)
        if channel.group:
            if channel.group not in groups:
                groups[channel.group] = holder.groups.new(channel.group)
            curve.group = groups[channel.group]
        points[:, 1] = channel.values
        curve.keyframe_points.add(len(times))
        curve.keyframe_points.foreach_set("co", points.ravel())
        curve.keyframe_points.foreach_set("interpolation", linear)
        curve.update()
    return action


def set_action(player: Any, action: Any) -> None:
    player.action = action
    if HAS_LAYERS and action.slots:
        player.action_slot = action.slots[0]


def loop(action: Any) -> None:
    """Makes an action repeat for ever."""
    for curve in curves(action):
        curve.modifiers.new("CYCLES")


def curves(action: Any) -> list[Any]:
    if not HAS_LAYERS:
        return list(action.fcurves)
    found = []
    for layer in action.layers:
        for strip in layer.strips:
            for bag in strip.channelbags:
                found += bag.fcurves
    return found


def swap_clip(owner: Any, new_clip: Any) -> None:
    """Plays `new_clip` wherever the owner played a clip.

    If the owner plays nothing at all, `new_clip` becomes its action.
    """
    if not players(owner):
        set_action(owner.animation_data_create(), new_clip)
        return
    for strip in strips(owner):
        if CLIP in strip.action:
            stretch(strip, end_frame(new_clip) / end_frame(strip.action))
    for player in players(owner):
        if CLIP in player.action:
            set_action(player, new_clip)


def end_frame(action: Any) -> float:
    _, end = action.frame_range
    return float(end)


def stretch(strip: Any, ratio: float) -> None:
    """Makes a strip play the same share of a clip that is `ratio` times as long."""
    if ratio == 1:
        return
    start = strip.action_frame_start * ratio
    end = strip.action_frame_end * ratio
    # Blender clamps each assignment so that the start is never after the end. So the
    # start first moves to where it cannot be in the way of the new end.
    strip.action_frame_start = min(start, strip.action_frame_start)
    strip.action_frame_end = end
    strip.action_frame_start = start


def copy_playback(source: Any, target: Any) -> None:
    """Gives `target` the action, tracks and drivers of `source`, instead of its own."""
    target.animation_data_clear()
    old = source.animation_data
    new = target.animation_data_create()
    copy_settings(old, new, OWNER_SETTINGS)
    if old.action:
        copy_action(old, new)
    for driver in old.drivers:
        new.drivers.from_existing(src_driver=driver)

    for old_track in old.nla_tracks:
        track = new.nla_tracks.new()
        for old_strip in old_track.strips:
            if old_strip.action:
                copy_strip(old_strip, track)
        copy_settings(old_track, track, TRACK_SETTINGS)
        if old_track.is_solo:
            track.is_solo = True


def copy_strip(old: Any, track: Any) -> None:
    """Strips must be copied from left to right, since they may never overlap."""
    # A new strip starts on a whole frame. Rounding down could overlap the strip before,
    # so it starts on the next frame, and `copy_settings` moves it to its true start.
    next_whole_frame = int(old.frame_start) + 1
    strip = track.strips.new(old.name, next_whole_frame, old.action)
    copy_action(old, strip)
    copy_settings(old, strip, STRIP_SETTINGS)


def copy_action(source: Any, target: Any) -> None:
    target.action = source.action
    if getattr(source, "action_slot", None):
        target.action_slot = source.action_slot


def copy_settings(source: Any, target: Any, names: tuple[str, ...]) -> None:
    for name in names:
        setattr(target, name, getattr(source, name))


def last_frame(owner: Any) -> int:
    """The frame at which the owner's clip has played, or 0 if none plays."""
    if not clips(owner):
        return 0
    ends = [0.0]
    action = owner.animation_data.action
    if action and CLIP in action:
        ends.append(end_frame(action))
    for track in owner.animation_data.nla_tracks:
        for strip in track.strips:
            if strip.action and CLIP in strip.action and not track.mute:
                ends.append(strip.frame_end)
    return round(max(ends))
