"""Running boxwood, and keeping its pictures small."""

import os
import subprocess
import sys
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parents[1]
BOXWOOD = Path(os.environ.get("BOXWOOD", DOCS.parent / "target/release/boxwood"))


def boxwood(command: str, *paths: Path) -> str:
    """Runs boxwood with the words of `command`, and then `paths`."""
    return subprocess.check_output([BOXWOOD, *command.split(), *paths], text=True)


def keep(picture: Path, name: str, box: tuple[int, int]) -> None:
    """Saves a picture small: within `box`, as a JPEG or a PNG of 128 colours."""
    image = Image.open(picture).convert("RGB")
    image.thumbnail(box, Image.Resampling.LANCZOS)
    if name.endswith(".png"):
        image = image.quantize(128, dither=Image.Dither.NONE)
    image.save(DOCS / "images" / name, optimize=True, quality=85, subsampling=0)


def drawn(scratch: Path, options: str, name: str, box: tuple[int, int]) -> None:
    """Keeps what `boxwood draw` makes of `options`, on white."""
    boxwood(f"draw {options} -q --width 120mm --background white -o", scratch / "a.png")
    keep(scratch / "a.png", name, box)


def photographed(scratch: Path, command: str, name: str, view: str = "30 15") -> None:
    """Keeps Blender's picture of the GLB that `command` writes."""
    model, picture = scratch / "a.glb", scratch / "a.png"
    boxwood(f"{command} -q -o", model)
    studio: list[str | Path] = [
        sys.executable,
        DOCS / "pictures/studio.py",
        model,
        picture,
    ]
    subprocess.run([*studio, *view.split()], check=True, stdout=subprocess.DEVNULL)
    keep(picture, name, (600, 500))
