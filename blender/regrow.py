"""Regrowing a tree at once, or in the background when its settings have changed.

A timer looks for changes, since a script's parameters are custom properties, which
have no callback. The command runs on another thread, one job at a time; a slider
that moves meanwhile is caught by the next look.
"""

import contextlib
import json
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import bpy

from . import command, replace, settings
from .command import Result

# Seconds between looks, while a job is running and while none is.
BUSY, IDLE = 0.01, 0.1


@dataclass
class Job:
    """A tree that is growing in the background."""

    # An object may be renamed, deleted or reloaded meanwhile, so it is not held.
    session_uid: int
    choices: dict[str, Any]
    result: Future[Result]

    def tree(self) -> Any:
        return next((o for o in bpy.data.objects if self.is_for(o)), None)

    def is_for(self, tree: Any) -> bool:
        return bool(tree.session_uid == self.session_uid)


job: Job | None = None


def now(tree: Any) -> None:
    """Regrows the tree, and has finished when it returns."""
    global job
    if job and job.is_for(tree):
        job = None
    apply(tree, tree.boxwood.choices(), command.grow(tree.boxwood.request()))


def finish() -> None:
    """Applies the background job's result."""
    global job
    done, job = job, None
    if done and (tree := done.tree()):
        try:
            result = done.result.result()
        except Exception as error:  # noqa: BLE001
            # Unless it is recorded, the same job is started again at once.
            result = Result("", {}, error=f"The command failed: {error}")
        apply(tree, done.choices, result)


def apply(tree: Any, choices: dict[str, Any], result: Result) -> None:
    """Takes on the result of `choices`. After an error, the last good mesh stays."""
    saved = tree.boxwood
    grown_at = growth_end(tree)
    saved.tried, saved.error = json.dumps(choices), result.error
    if result.controls is not None:
        # An edited script may have lost some of the parameters that were set.
        saved.tried = json.dumps(choices | {"values": result.values})
        saved.script = result.script
        saved.declare(result.controls, result.values)
        if choices["depth"] is None:
            if saved.depth == saved.own_depth:
                saved.depth = result.depth
            saved.own_depth = result.depth
    if not hasattr(bpy.types, "IMPORT_SCENE_OT_gltf"):
        saved.error = "Enable the add-on glTF 2.0 format, in Preferences"
    if saved.error:
        return

    saved.parts, saved.warnings = result.parts, "\n".join(result.warnings)
    replace.replace(tree, result.glb)
    if (end := growth_end(tree)) > grown_at:
        # At an earlier frame, the tree would seem to have shrunk or vanished.
        scene = bpy.context.scene
        scene.frame_current = max(scene.frame_current, end)
        scene.frame_end = max(scene.frame_end, end)


def growth_end(tree: Any) -> int:
    """The frame at which the tree has grown, or 0 if it does not grow."""
    clips = replace.clips(tree.data.shape_keys)
    return max((round(clip.frame_range[1]) for clip in clips), default=0)


def look() -> float:
    """Applies a job that is done, or starts one. Returns the seconds to the next look."""
    global job
    if job and not job.result.done():
        return BUSY
    windows = bpy.context.window_manager.windows
    if not windows or is_occupied(windows):
        return IDLE
    # A timer has no window of its own, and operators need one.
    window = next((each for each in windows if stale_tree(each.view_layer)), windows[0])
    with bpy.context.temp_override(window=window):
        if bpy.context.mode != "OBJECT":
            return IDLE
        if job:
            # Blender crashes if asked for an undo step while it has no undo history.
            undoable = bpy.ops.ed.undo.poll()
            # Blender has reported an operator's failure, which must not end the timer.
            with contextlib.suppress(RuntimeError):
                bpy.ops.object.boxwood_finish("EXEC_DEFAULT", undoable)
        elif tree := stale_tree(bpy.context.view_layer):
            worker = ThreadPoolExecutor(1)
            result = worker.submit(command.grow, tree.boxwood.request())
            worker.shutdown(wait=False)
            job = Job(tree.session_uid, tree.boxwood.choices(), result)
        else:
            return IDLE
    for area in (area for window in windows for area in window.screen.areas):
        area.tag_redraw()
    return BUSY


def is_occupied(windows: Any) -> bool:
    """Whether a render or a transform holds data that regrowing would remove."""
    running = (each.bl_idname for window in windows for each in window.modal_operators)
    moving = any(name.startswith("TRANSFORM_OT") for name in running)
    return moving or bpy.app.is_job_running("RENDER")


def stale_tree(layer: Any) -> Any:
    """An active or selected tree that needs regrowing, or None."""
    trees = filter(settings.is_tree, [layer.objects.active, *layer.objects.selected])
    stale = (t for t in trees if t.boxwood.is_stale() or borrows_armature(t))
    return next(stale, None)


def borrows_armature(tree: Any) -> bool:
    """Whether it is a duplicate that would swing about the original's bones."""
    armature, saved = tree.boxwood.armature, tree.boxwood
    owner = armature and armature.parent
    is_copy = settings.is_tree(owner) and owner != tree
    return is_copy and not saved.error


def abandon(*_: Any) -> None:
    global job
    job = None


def after_undo(*_: Any) -> None:
    """Puts back the settings of a tree that they have not reached yet.

    Blender makes one undo step when a slider moves, and we make another when the tree
    arrives. Regrowing on the first of them would redo what has just been undone.
    """
    abandon()
    for tree in filter(settings.is_tree, bpy.data.objects):
        if tree.boxwood.is_stale():
            tree.boxwood.revert()


HANDLERS = [
    (bpy.app.handlers.load_pre, abandon),
    (bpy.app.handlers.undo_post, after_undo),
    (bpy.app.handlers.redo_post, after_undo),
]


def start() -> None:
    bpy.app.timers.register(look, first_interval=IDLE, persistent=True)
    for handlers, handler in HANDLERS:
        handlers.append(bpy.app.handlers.persistent(handler))


def stop() -> None:
    abandon()
    if bpy.app.timers.is_registered(look):
        bpy.app.timers.unregister(look)
    for handlers, handler in HANDLERS:
        handlers.remove(handler)
