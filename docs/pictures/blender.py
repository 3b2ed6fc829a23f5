"""The pictures of blender.md."""

from pathlib import Path

from common import photographed


def blender(scratch: Path) -> None:
    """The mesh, as Blender imports it."""
    photographed(scratch, "mesh twisted", "blender.jpg")


GROUPS = [blender]
