"""The menus, and the sidebar's panels."""

# Blender's classes have no stubs.
# mypy: allow-subclassing-any

import textwrap
from typing import Any

import bpy

from . import command, operators, regrow, settings

ICON = "OUTLINER_OB_POINTCLOUD"

# About how many pixels a character of a label takes, before scaling.
CHARACTER_WIDTH = 6.5
# The pixels of the sidebar's width that its tabs, a box's padding and an icon take.
NOTICE_MARGINS = 70
# In characters. In a sidebar too narrow for this, cut lines read better than broken words.
SHORTEST_LINE = 20


def add_entry(menu: Any, _context: Any) -> None:
    menu.layout.menu(AddMenu.bl_idname, icon=ICON)


def import_entry(menu: Any, _context: Any) -> None:
    menu.layout.operator(operators.Import.bl_idname, text="Boxwood Script (.woo)")


class AddMenu(bpy.types.Menu):
    """A column for each family of built-in scenes, and one for other scripts."""

    bl_idname = "VIEW3D_MT_boxwood_add"
    bl_label = "Boxwood Tree"

    def draw(self, context: Any) -> None:
        row = self.layout.row()
        try:
            scenes = command.scenes()
        except command.CommandError as error:
            row.label(text=str(error), icon="ERROR")
            return
        columns = {}
        for name, scene in scenes.items():
            if scene.family not in columns:
                columns[scene.family] = titled_column(row, scene.family)
            entry = columns[scene.family].operator(operators.Add.bl_idname, text=name)
            entry.source = name

        column = titled_column(row, "Your own")
        column.operator_context = "INVOKE_DEFAULT"
        column.operator(operators.Import.bl_idname, text="File...", icon="FILEBROWSER")
        for text in bpy.data.texts:
            entry = column.operator(
                operators.Add.bl_idname, text=text.name, icon="TEXT"
            )
            entry.text = text.name


def titled_column(row: Any, title: str) -> Any:
    column = row.column()
    column.label(text=title[:1].upper() + title[1:])
    column.separator()
    return column


class Sidebar:
    """A panel for the active tree."""

    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Boxwood"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return settings.is_tree(context.active_object)


def form(layout: Any, context: Any) -> Any:
    """A column with labels beside the fields, and no buttons for keyframes."""
    layout.enabled = settings.can_regrow(context.active_object)
    layout.use_property_split = True
    layout.use_property_decorate = False
    return layout.column()


def notice(layout: Any, context: Any, text: str, icon: str) -> None:
    """Shows a message in a box, wrapped to the sidebar's width."""
    scale = context.preferences.system.ui_scale or 1
    pixels = context.region.width / scale - NOTICE_MARGINS
    characters = max(SHORTEST_LINE, int(pixels / CHARACTER_WIDTH))
    lines = []
    for paragraph in text.splitlines():
        lines += textwrap.wrap(paragraph, characters)
    column = layout.box().column(align=True)
    column.alert = icon == "ERROR"
    for number, line in enumerate(lines):
        # Only the first line has the icon. A blank one indents the rest to match.
        column.label(text=line, icon=icon if number == 0 else "BLANK1")


class TreePanel(Sidebar, bpy.types.Panel):
    bl_idname = "VIEW3D_PT_boxwood"
    bl_label = "Tree"

    def draw(self, context: Any) -> None:
        saved = context.active_object.boxwood
        column = form(self.layout, context)
        if not saved.text:
            row = column.row(align=True)
            row.prop(saved, "source")
            row.operator(operators.Edit.bl_idname, text="", icon="TEXT")
        column.prop(saved, "text")
        column.separator()
        column.prop(saved, "depth")
        column.prop(saved, "seed")
        column.separator()
        for each in saved.parameters:
            column.prop(each, '["value"]', text=each.name, slider=each.has_range())

        # Messages come last, so that no slider moves away from under the pointer.
        row = self.layout.row()
        row.label(text=status(context))
        row.operator(operators.Regrow.bl_idname, icon="FILE_REFRESH")
        if saved.error:
            notice(self.layout, context, saved.error, "ERROR")
        elif saved.warnings:
            notice(self.layout, context, saved.warnings, "INFO")
        for number, button in enumerate(saved.buttons()):
            fix = self.layout.operator(
                operators.ApplyFix.bl_idname, text=button["text"]
            )
            fix.number = number


def status(context: Any) -> str:
    tree = context.active_object
    if not settings.can_regrow(tree):
        return "Make it local to regrow"
    if context.mode != "OBJECT":
        return "Regrows in Object Mode"
    if regrow.job and regrow.job.is_for(tree):
        return "Growing..."
    return f"Parts: {tree.boxwood.parts:,}"


class ShapesPanel(Sidebar, bpy.types.Panel):
    bl_idname = "VIEW3D_PT_boxwood_shapes"
    bl_label = "Shapes"

    def draw(self, context: Any) -> None:
        rows = context.active_object.boxwood.shapes
        column = form(self.layout, context)
        if not rows:
            column.label(text="Regrow to list the shapes")
        for shape in rows:
            row = column.row(align=True)
            row.active = shape.is_placed
            row.label(text=shape.name)
            row.prop(shape, "model", text="")
            # Blender has emptied the field of a deleted object, and shows no button to
            # clear an empty field. The artist needs one, to dismiss the error.
            if shape.has_lost_model() and shape.model is None:
                clear = row.operator(operators.ClearModel.bl_idname, text="", icon="X")
                clear.shape = shape.name
            row.prop(shape, "material", text="")
        for shape in rows:
            if shape.has_lost_model():
                notice(self.layout, context, shape.loss(), "ERROR")


class MeshPanel(Sidebar, bpy.types.Panel):
    bl_idname = "VIEW3D_PT_boxwood_mesh"
    bl_label = "Mesh"

    def draw(self, context: Any) -> None:
        column = form(self.layout, context)
        for name in ("height", "segments", "colours", "joints", "uv", "max_parts"):
            column.prop(context.active_object.boxwood, name)


class AnimationPanel(Sidebar, bpy.types.Panel):
    bl_idname = "VIEW3D_PT_boxwood_animation"
    bl_label = "Animation"

    def draw(self, context: Any) -> None:
        saved = context.active_object.boxwood
        column = form(self.layout, context)
        column.prop(saved, "grow")
        column.prop(saved, "wind")
        wind = column.column(align=True)
        wind.active = saved.wind
        wind.prop(saved, "wind_strength")
        wind.prop(saved, "wind_direction")
        row = column.row()
        row.active = saved.grow or saved.wind
        row.prop(saved, "duration")


CLASSES = [AddMenu, TreePanel, ShapesPanel, MeshPanel, AnimationPanel]
