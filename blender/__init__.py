"""Trees that regrow inside Blender. All geometry comes from the boxwood command.

command     runs the command on a request; it knows nothing of Blender
settings    what is saved on an object, and the request that it amounts to
materials   which materials are the artist's
replace     swaps a tree's mesh and skeleton for those of a GLB
regrow      joins those, at once or in the background
operators   and `panels`: the interface
"""

import bpy

from . import operators, panels, regrow, settings

CLASSES = [*settings.CLASSES, *operators.CLASSES, *panels.CLASSES]


def register() -> None:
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
