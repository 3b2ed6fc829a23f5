"""The pictures of printing.md."""

import subprocess
import zipfile
from pathlib import Path

from common import boxwood, keep, photographed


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


def kit(scratch: Path) -> None:
    """A kit drawn apart, and the first page of steps in its guide."""
    command = "solid twisted --depth 6 --height 200mm --split kit"
    photographed(scratch, command, "solid-kit.jpg")
    boxwood(f"{command} -q -o", scratch / "kit.zip")
    guide = zipfile.ZipFile(scratch / "kit.zip").extract("assembly.pdf", scratch)
    # After the cover, two pages of pieces and two of plates. Four steps are kept.
    page = "-f 6 -l 6 -r 100 -x 40 -y 50 -W 747 -H 698 -singlefile -png"
    subprocess.run(["pdftoppm", *page.split(), guide, scratch / "steps"], check=True)
    keep(scratch / "steps.png", "solid-kit-guide.png", (600, 500))


GROUPS = [printing, kit]
