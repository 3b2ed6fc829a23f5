"""The pictures of printing.md."""

from pathlib import Path

from common import photographed


def printing(scratch: Path) -> None:
    """Solids, as Blender imports them."""
    fork = "solid classic --depth 4 --base none --joints"
    photographed(scratch, f"{fork} none", "solid-joints-none.jpg", "20 16")
    photographed(scratch, f"{fork} fill", "solid-joints-fill.jpg", "20 16")
    photographed(scratch, "solid twisted", "solid-twisted.jpg")
    photographed(scratch, "solid lauwerier", "solid-lauwerier.jpg")
    photographed(scratch, "solid 345 --relief 8mm", "solid-relief.jpg", "15 50")
    halves = "solid 345 --split halves --palette 4"
    photographed(scratch, halves, "solid-halves.jpg", "8 48")
    photographed(scratch, "solid twisted --palette 4", "solid-filaments.jpg")


GROUPS = [printing]
