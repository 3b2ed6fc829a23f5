"""Adding, importing and regrowing trees."""

# Blender's classes have no stubs, its properties are calls in annotations, and it
# wants their options as sets.
# mypy: allow-subclassing-any, disable-error-code="valid-type"
# ruff: noqa: RUF012

from pathlib import Path
from typing import Any

import bpy
from bpy.props import IntProperty, StringProperty
from bpy_extras.io_utils import ImportHelper
from bpy_extras.object_utils import object_data_add

from . import command, regrow, replace, settings


def add(operator: Any, context: Any, source: str = "", text: Any = None) -> set[str]:
    """Adds a tree at the 3D cursor, or nothing if its script is wrong."""
    name = Path(text.name if text else source).stem
    mesh = bpy.data.meshes.new(name)
    tree = object_data_add(context, mesh)
    # The artist may prefer new objects in edit mode.
    if tree.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    tree.boxwood.source = source
    tree.boxwood.text = text
    regrow.now(tree)
    if error := tree.boxwood.error:
        bpy.data.batch_remove([tree, mesh])
        operator.report({"ERROR"}, error)
        return {"CANCELLED"}
    return {"FINISHED"}


class InObjectMode:
    """Edit mode holds a copy of the mesh, which would overwrite the new one."""

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.mode == "OBJECT")


class OnTree:
    """Acts on the active tree, in object mode."""

    @classmethod
    def poll(cls, context: Any) -> bool:
        return InObjectMode.poll(context) and settings.can_regrow(context.active_object)


class Add(InObjectMode, bpy.types.Operator):
    bl_idname = "mesh.boxwood_add"
    bl_label = "Boxwood Tree"
    bl_options = {"UNDO"}

    source: StringProperty(
        name="Script",
        description="A built-in scene's name, or a script's file",
        default="twisted",
        options={"SKIP_SAVE"},
    )
    text: StringProperty(
        name="Text", description="A text block to use instead", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, _context: Any, properties: Any) -> str:
        if properties.text or properties.source not in command.scenes():
            return "Grow a tree from this script"
        return command.scenes()[properties.source].summary.removesuffix(".")

    def execute(self, context: Any) -> set[str]:
        if not self.text:
            return add(self, context, source=self.source)
        if self.text not in bpy.data.texts:
            self.report({"ERROR"}, f"There is no text block called {self.text!r}")
            return {"CANCELLED"}
        return add(self, context, text=bpy.data.texts[self.text])


class Import(InObjectMode, ImportHelper, bpy.types.Operator):
    """Grow a tree from a script's file"""

    bl_idname = "import_scene.boxwood"
    bl_label = "Import Boxwood Script"
    bl_options = {"UNDO"}

    filename_ext = ".woo"
    filter_glob: StringProperty(default="*.woo", options={"HIDDEN"})

    def execute(self, context: Any) -> set[str]:
        return add(self, context, source=self.filepath)


class Regrow(OnTree, bpy.types.Operator):
    """Read the scripts again, and grow the selected trees from them, discarding edits"""

    bl_idname = "object.boxwood_regrow"
    bl_label = "Regrow"
    bl_options = {"UNDO"}

    def execute(self, _context: Any) -> set[str]:
        regrown = set()
        for tree in settings.chosen_trees():
            if tree in regrown:
                continue
            regrow.now(tree)
            regrown.update(replace.linked_duplicates(tree))
            if error := tree.boxwood.error:
                self.report({"WARNING"}, error)
        return {"FINISHED"}


class ApplyFix(OnTree, bpy.types.Operator):
    """Change the tree's settings as advised"""

    bl_idname = "object.boxwood_fix"
    bl_label = "Apply Fix"
    bl_options = {"INTERNAL", "UNDO"}

    number: IntProperty(min=0)

    def execute(self, context: Any) -> set[str]:
        saved = context.active_object.boxwood
        buttons = saved.buttons()
        if self.number >= len(buttons):
            return {"CANCELLED"}
        for name, value in buttons[self.number]["settings"].items():
            setattr(saved, name, value)
        return {"FINISHED"}


class Finish(bpy.types.Operator):
    """Take on the tree that grew in the background"""

    bl_idname = "object.boxwood_finish"
    bl_label = "Regrow Tree"
    # All the trees of one drag of a slider make one undo step.
    bl_options = {"INTERNAL", "UNDO_GROUPED"}

    def execute(self, _context: Any) -> set[str]:
        regrow.finish()
        return {"FINISHED"}


class Edit(OnTree, bpy.types.Operator):
    """Copy the script to a text block, and grow the tree from that"""

    bl_idname = "object.boxwood_edit"
    bl_label = "Copy to Text Block"
    bl_options = {"UNDO"}

    def execute(self, context: Any) -> set[str]:
        tree = context.active_object
        saved = tree.boxwood
        text = bpy.data.texts.new(f"{tree.name}.woo")
        text.from_string(saved.script)
        saved.text = text
        # The script is the same, so there is nothing to regrow yet. Recording the new
        # text block as tried keeps the timer from taking it for a change.
        saved.record_tried(saved.last_choices())
        replace.share_settings(tree)
        self.report({"INFO"}, f"Edit {text.name} in the Text Editor, and then Regrow")
        return {"FINISHED"}


class ClearModel(OnTree, bpy.types.Operator):
    """Forget the deleted object, and use the script's own shape"""

    bl_idname = "object.boxwood_clear_model"
    bl_label = "Clear Object"
    bl_options = {"INTERNAL", "UNDO"}

    shape: StringProperty()

    def execute(self, context: Any) -> set[str]:
        context.active_object.boxwood.shapes[self.shape].model = None
        return {"FINISHED"}


CLASSES = [Add, Import, Regrow, ApplyFix, Finish, Edit, ClearModel]
