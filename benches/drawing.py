"""Drawings: hidden lines beside Blender's Line Art, and how time grows with depth."""

import re
import statistics
import subprocess
import sys
from pathlib import Path

from measure import Command, Row, medians, once

VIEW = ("30", "15")


def line_art_seconds(mesh: Path) -> float:
    """One run of Line Art, in a process of its own."""
    command: Command = [
        sys.executable,
        Path(__file__).with_name("line_art.py"),
        mesh,
        *VIEW,
    ]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return float(re.findall(r"strokes in (\S+)", said)[0])


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """Our times are of the whole process, from the script to the file."""

    def draw(depth: int, *options: str) -> Command:
        tree = ["twisted", "--depth", str(depth), "--view", ",".join(VIEW)]
        return [boxwood, "draw", *tree, *options, "-o", scratch / f"{depth}.svg"]

    mesh = scratch / "line-art.glb"
    once(
        [boxwood, "mesh", "twisted", "--depth", "14", "--layout", "merged", "-o", mesh]
    )
    blender = statistics.median(line_art_seconds(mesh) for _ in range(3))
    lines, deeper = medians(draw(14, "--style", "lines"), draw(17, "--style", "lines"))
    # A finer stroke keeps the parts that would otherwise be left out as blots.
    fine = ("--style", "lines", "--stroke", "0.001mm")
    [whole] = medians(draw(14, *fine))
    poster, billion = medians(draw(18, "--paper", "a3"), draw(29), runs=3)
    size = (scratch / "18.svg").stat().st_size / 1e6

    return [
        Row(
            "draw twisted 14, lines",
            lines.seconds / blender,
            0.2,
            "× Blender's Line Art",
            f"{lines.seconds:.2f} s against {blender:.2f} s; "
            f"{whole.seconds:.2f} s with no part left out",
        ),
        Row(
            "draw twisted 17, lines",
            deeper.seconds / lines.seconds,
            12,
            "× depth 14",
            f"{deeper.seconds:.2f} s",
        ),
        Row(
            "draw twisted 29, shaded",
            billion.seconds / poster.seconds,
            1,
            "× depth 18 on A3",
            f"{billion.seconds:.1f} s and {billion.peak_mb:.0f} MB, against "
            f"{poster.seconds:.1f} s and {poster.peak_mb:.0f} MB for an SVG of {size:.0f} MB",
        ),
    ]
