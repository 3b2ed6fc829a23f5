"""Lit pictures: their time beside Cycles, and their noise."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from measure import Command, Row, medians, once
from numpy.typing import NDArray
from PIL import Image

VIEW = ("30", "15")

# Ground that is darker than this, of 255, is in shadow.
SUNLIT = 235

# The root mean square error, of 255, from which noise begins to show in print.
VISIBLE = 1.5

Picture = NDArray[np.float64]


def draw(boxwood: Path, picture: Path, *options: str) -> Command:
    """The README's lit picture."""
    lit = ["--view", ",".join(VIEW), "--style", "lit", "--background", "white"]
    return [boxwood, "draw", "twisted", *lit, *options, "-o", picture]


def read(picture: Path) -> Picture:
    """Rows, columns and channels, from 0 to 255."""
    return np.asarray(Image.open(picture), dtype=np.float64)


def noise(boxwood: Path, picture: Path, scratch: Path) -> list[Row]:
    """The error of a picture against the same with 256 samples."""
    smooth, clear = scratch / "smooth.png", scratch / "clear.png"
    once(draw(boxwood, smooth, "--samples", "256"))
    once(draw(boxwood, clear, "--samples", "4", "--background", "none"))
    reference = read(smooth)
    squares = ((read(picture) - reference) ** 2).mean(axis=2)
    # On a transparent page, the ground is black, however opaque its shadow is.
    is_ground = read(clear)[..., :3].max(axis=2) == 0
    is_shadow = is_ground & (reference.mean(axis=2) < SUNLIT)
    whole = float(np.sqrt(squares.mean()))
    shadows = float(np.sqrt(squares[is_shadow].mean()))
    return [
        Row("lit twisted: error", whole, VISIBLE, "of 255"),
        Row("lit twisted: error in the ground's shadows", shadows, VISIBLE, "of 255"),
    ]


def cycles_seconds(boxwood: Path, picture: Path, scratch: Path) -> float:
    """How long Cycles takes to render the same tree at the size of `picture`."""
    mesh = scratch / "a.glb"
    once([boxwood, "mesh", "twisted", "-o", mesh])
    size = map(str, Image.open(picture).size)
    script = Path(__file__).with_name("in_cycles.py")
    said = subprocess.check_output(
        [sys.executable, script, mesh, scratch / "cycles.png", *VIEW, *size], text=True
    )
    return float(re.findall(r"rendered in (\S+)", said)[0])


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """Our times are of the whole process. Cycles's is of its render alone."""
    picture = scratch / "a.png"
    [ours] = medians(draw(boxwood, picture), runs=3)
    cycles = cycles_seconds(boxwood, picture, scratch)
    detail = f"{ours.seconds:.1f} s against {cycles:.0f} s"
    time = Row("lit twisted", ours.seconds / cycles, 1 / 8, "× Cycles", detail)
    return [time, *noise(boxwood, picture, scratch)]
