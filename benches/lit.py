"""Lit pictures: time beside the release and Cycles, and quality beside the release."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from measure import RELEASE, ROOT, Command, Row, medians, once, release
from numpy.typing import NDArray
from PIL import Image

VIEW = ("30", "15")

# It takes minutes, and never changes, so it is kept.
REFERENCE = ROOT / "target" / f"lit-{RELEASE}-256.png"

Picture = NDArray[np.float64]


def draw(binary: Path, picture: Path, *options: str) -> Command:
    """The README's lit picture."""
    lit = ["--view", ",".join(VIEW), "--style", "lit", "--background", "white"]
    return [binary, "draw", "twisted", *lit, *options, "-o", picture]


def read(picture: Path) -> Picture:
    """Rows, columns and channels, from 0 to 255."""
    return np.asarray(Image.open(picture), dtype=np.float64)


def errors(
    picture: Picture, reference: Picture, ground: NDArray[np.bool_]
) -> tuple[float, float]:
    """The root mean square error of the whole picture, and of the shadows on the ground."""
    squares = ((picture - reference) ** 2).mean(axis=2)
    shadows = ground & (reference.mean(axis=2) < 235)
    return float(np.sqrt(squares.mean())), float(np.sqrt(squares[shadows].mean()))


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """Our times are of the whole process. Cycles's is of its render alone."""
    ours, theirs, flat, mesh = (
        scratch / name for name in ("a.png", "b.png", "c.png", "a.glb")
    )
    new, old = medians(draw(boxwood, ours), draw(release(), theirs), runs=3)
    if not REFERENCE.exists():
        once(draw(release(), REFERENCE, "--samples", "256"))
    once(draw(release(), flat, "--style", "flat", "--background", "none"))
    reference, ground = read(REFERENCE), read(flat)[..., 3] == 0
    found = [errors(read(picture), reference, ground) for picture in (ours, theirs)]

    once([boxwood, "mesh", "twisted", "-o", mesh])
    size = map(str, Image.open(ours).size)
    script = Path(__file__).with_name("in_cycles.py")
    said = subprocess.check_output(
        [sys.executable, script, mesh, flat, *VIEW, *size], text=True
    )
    cycles = float(re.findall(r"rendered in (\S+)", said)[0])

    return [
        Row(
            "lit twisted",
            new.seconds / old.seconds,
            1 / 3,
            "× the release",
            f"{new.seconds:.1f} s against {old.seconds:.1f} s",
        ),
        Row(
            "lit twisted",
            new.seconds / cycles,
            1 / 8,
            "× Cycles",
            f"against {cycles:.0f} s",
        ),
        *(
            Row(
                f"lit twisted: {what}",
                a / b,
                1,
                "× the release",
                f"{a:.2f} against {b:.2f} of 255",
            )
            for what, a, b in zip(
                ["error", "error in the shadows"], *found, strict=True
            )
        ),
    ]
