"""Trees that regrow inside Blender. All geometry comes from the boxwood command.

These know nothing of Blender:
    command     runs the command, and reads its messages
    fixes       turns their advice into the panel's words and buttons
    grown       reads the arrays of a tree
    request     all that decides a tree, and the commands that grow it

What is saved on a tree's object:
    settings    the artist's choices, and the request that they amount to
    parameters  the script's `param`s, as sliders
    shapes      an object and a material for each of the script's named shapes

Regrowing:
    regrow      decides when, and does it at once or in the background
    models      writes the artist's objects for the command
    geometry    builds a mesh from the arrays
    skeleton    builds the wind's bones
    tint        gives the mesh the script's colours
    replace     swaps a tree's mesh and rig for the new ones

Keeping the artist's work:
    edits       notices that a tree has been edited
    materials   tells the artist's materials from ours
    slots       carries the artist's materials to the new mesh
    animation   keeps how the clips play
    rig         keeps the wind's armature, and gives a duplicate its own
    together    selects and deletes a rig with its tree
    landmarks   keeps the bones in a mesh whose transform has been applied

`operators` and `panels` are the interface, and `arrays` reads meshes quickly.
"""

from pathlib import Path

import bpy

from . import command, operators, panels, parameters, regrow, settings, shapes

CLASSES = [
    parameters.Parameter,
    shapes.Shape,
    settings.Settings,
    *operators.CLASSES,
    *panels.CLASSES,
]


def register() -> None:
    command.user_folder = Path(bpy.utils.extension_path_user(__package__))
    for each in CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Object.boxwood = bpy.props.PointerProperty(type=settings.Settings)
    bpy.types.VIEW3D_MT_mesh_add.append(panels.add_entry)
    bpy.types.TOPBAR_MT_file_import.append(panels.import_entry)
    regrow.start()


def unregister() -> None:
    regrow.stop()
    bpy.types.TOPBAR_MT_file_import.remove(panels.import_entry)
    bpy.types.VIEW3D_MT_mesh_add.remove(panels.add_entry)
    del bpy.types.Object.boxwood
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
