"""Regrowing a tree at once, or in the background when its settings have changed.

A timer calls `look` to find changes, since a script's parameters are custom properties,
which have no callback. A tree is stale if it has settings that have not been tried.
The command runs on another thread, one job at a time; a slider that moves meanwhile is
caught by the next look. Only `now`, which the Regrow button calls, replaces a mesh
that has been edited.
"""

import contextlib
import json
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import bpy

from . import (
    animation,
    edits,
    parameters,
    replace,
    rig,
    settings,
    shapes,
    tint,
    together,
)
from .fixes import GREATEST
from .grown import Grown
from .request import Result, grow

# Seconds between looks. While a job runs, any wait is felt as lag in the slider.
BUSY = 0.01
IDLE = 0.1

EDITED = "The tree may have edits of yours, so it stays. Regrow discards them"

# Operators that hold on to objects while the artist moves the pointer.
MOVING = ("TRANSFORM_OT", "OBJECT_OT_duplicate")


@dataclass
class Job:
    """A tree that is growing in the background."""

    # An object may be renamed, deleted or reloaded meanwhile, so it is not held.
    session_uid: int
    # The tree's `Settings.choices` and `Settings.block_ids` when the job began.
    choices: dict[str, Any]
    block_ids: list[int]
    future: Future[Result]

    def tree(self) -> Any:
        return next((each for each in settings.trees() if self.is_for(each)), None)

    def is_for(self, tree: Any) -> bool:
        return bool(tree.session_uid == self.session_uid)


job: Job | None = None


def now(tree: Any) -> None:
    """Regrows the tree, and has finished when it returns."""
    # A background job for this tree would later overwrite it with an older result. If
    # the job is for another tree, that tree stays stale, and so gets a new job.
    abandon()
    apply(tree, tree.boxwood.choices(), grow(tree.boxwood.request()))


def begin(tree: Any) -> None:
    """Starts the background job."""
    global job
    saved = tree.boxwood
    worker = ThreadPoolExecutor(1)
    future = worker.submit(grow, saved.request())
    # The job runs on, and its thread ends with it.
    worker.shutdown(wait=False)
    job = Job(tree.session_uid, saved.choices(), saved.block_ids(), future)


def finish() -> None:
    """Applies the background job's result."""
    done = job
    abandon()
    if done is None:
        return
    tree = done.tree()
    if tree is None or tree.boxwood.block_ids() != done.block_ids:
        # The tree has gone, or has been given another text block, object or material.
        return
    try:
        result = done.future.result()
    except Exception as error:  # noqa: BLE001
        # Unless the attempt is recorded, the tree stays stale, and the timer would start
        # the same failing job again and again.
        result = Result("", {}, error=f"The command failed: {error}")
    users = [tree, *replace.linked_duplicates(tree)]
    if result.grown and edits.would_be_lost(users, result.grown):
        result.grown = None
        result.error = EDITED
        result.buttons = []
    apply(tree, done.choices, result)


def abandon(*_: Any) -> None:
    """Forgets the job. Its command runs to the end, but nothing reads the result."""
    global job
    job = None


def apply(tree: Any, choices: dict[str, Any], result: Result) -> None:
    """Takes on the result of `choices`. After an error, the last good mesh stays."""
    saved = tree.boxwood
    take_settings(saved, choices, result)
    if result.grown:
        take_mesh(tree, result, result.grown)
    replace.share_settings(tree)


def take_settings(saved: Any, choices: dict[str, Any], result: Result) -> None:
    """Records what was tried, and shows the parameters, depth and seed of the script."""
    saved.error = result.error
    saved.fixes = json.dumps(result.buttons)
    if result.controls is None:
        # The command failed before it could describe the script.
        saved.record_tried(choices)
        return
    # An edited script may have lost some of the parameters that were set.
    saved.record_tried(choices | {"values": result.values})
    saved.script = result.script
    parameters.declare(saved.parameters, result.controls, result.values)
    shapes.declare(saved.shapes, result.shapes)
    if choices["depth"] is None:
        # The tree grew to the script's own depth. The slider follows that depth, unless
        # the artist has moved it while the tree grew.
        if saved.depth == saved.own_depth:
            saved.depth = result.depth
        saved.own_depth = result.depth
    if choices["seed"] is None:
        own_seed = min(result.seed, GREATEST)
        if saved.seed == saved.own_seed:
            saved.seed = own_seed
        saved.own_seed = own_seed


def take_mesh(tree: Any, result: Result, grown: Grown) -> None:
    saved = tree.boxwood
    scene = bpy.context.scene
    saved.parts = result.parts
    saved.warnings = "\n".join(result.warnings)
    if not saved.unit_scale:
        # It is 0 until the tree first grows. Keeping it keeps the tree's size, even if
        # the scene's Unit Scale changes later.
        saved.unit_scale = scene.unit_settings.scale_length

    old_end = animation.last_frame(tree.data.shape_keys)
    replace.replace(tree, grown)
    end = animation.last_frame(tree.data.shape_keys)
    if end > old_end:
        # At an earlier frame, the tree would seem to have shrunk or vanished.
        scene.frame_current = max(scene.frame_current, end)
        scene.frame_end = max(scene.frame_end, end)


def look() -> float:
    """Applies a job that is done, or starts one. Returns the seconds to the next look."""
    if job and not job.future.done():
        return BUSY
    windows = bpy.context.window_manager.windows
    if is_occupied(windows):
        return IDLE
    for window in windows:
        # A timer has no window of its own, and operators need one.
        with bpy.context.temp_override(window=window):
            is_busy = look_in_window()
        if is_busy:
            redraw(windows)
            return BUSY
    return IDLE


def look_in_window() -> bool:
    """Attends to the window's selected trees. Returns whether a job began or ended."""
    if bpy.context.mode != "OBJECT":
        for tree in settings.chosen_trees():
            if tree.mode != "OBJECT":
                edits.note_mode(tree, bpy.context.mode)
        return False

    if job:
        # Blender crashes if asked for an undo step while it has no undo history.
        undoable = bpy.ops.ed.undo.poll()
        # Blender has reported an operator's failure, which must not end the timer.
        with contextlib.suppress(RuntimeError):
            bpy.ops.object.boxwood_finish("EXEC_DEFAULT", undoable)
        return True

    together.remove_stray_rigs()
    together.select_rigs()
    for tree in settings.chosen_trees():
        rig.tend(tree)
        if tint.note_new_readers(tree.data) or tree.boxwood.is_stale():
            begin(tree)
            return True
    return False


def is_occupied(windows: Any) -> bool:
    """Whether a render or a transform holds data that regrowing would remove."""
    for window in windows:
        for operator in window.modal_operators:
            if operator.bl_idname.startswith(MOVING):
                return True
    return bool(bpy.app.is_job_running("RENDER"))


def redraw(windows: Any) -> None:
    for window in windows:
        for area in window.screen.areas:
            area.tag_redraw()


def after_load(*_: Any) -> None:
    together.count_objects()
    for tree in settings.trees():
        rig.tend(tree)


def after_undo(*_: Any) -> None:
    """Gives each stale tree back the settings that its mesh was grown with.

    Blender makes one undo step when a slider moves, and we make another when the tree
    arrives. One undo therefore leaves the new setting with the old mesh. The timer would
    then regrow the tree, and so redo what has just been undone.
    """
    abandon()
    for tree in settings.trees():
        if tree.boxwood.is_stale():
            tree.boxwood.revert()


HANDLERS = [
    (bpy.app.handlers.load_pre, abandon),
    (bpy.app.handlers.load_post, after_load),
    (bpy.app.handlers.depsgraph_update_post, together.select_rigs),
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
