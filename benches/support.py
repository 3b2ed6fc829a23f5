"""The summary's estimate of support, beside what PrusaSlicer spends."""

import json
import math
import subprocess
from pathlib import Path

from measure import Command, Row

# Stout, slender and leafy trees, small enough to slice in a minute each.
TREES = [
    "honda --height 80",
    "aono-kunii --height 70",
    "lauwerier --height 60",
    "apple --depth 2 --height 60",
    "line --depth 7 --height 60",
    "trinary --depth 4 --height 60",
    "stem --depth 6 --height 60",
    "h-fractal --depth 5 --height 40",
    "classic --depth 7 --height 60",
    "345 --depth 7 --height 60",
    "christmas --depth 6 --height 60",
    "sierpinski --depth 4 --height 60",
    "twisted --depth 6 --height 60",
    "twisted --depth 4 --height 130",
]

# PrusaSlicer's default profile, on a bed that holds anything.
SLICER = [
    *("--layer-height", "0.3", "--fill-density", "10%"),
    *("--bed-shape", "0x0,900x0,900x900,0x900", "--center", "450,450"),
    *("--max-print-height", "900"),
    *("--use-relative-e-distances", "--layer-gcode", "G92 E0"),
]
SUPPORTS = ["--support-material", "--support-material-threshold", "35"]

# The cubic centimetres in a millimetre of the profile's filament.
FILAMENT = math.pi * (1.75 / 2) ** 2 / 1000


def sliced_support(model: Path, *settings: str) -> float:
    """The cubic centimetres of support that PrusaSlicer gives a model."""
    gcode = model.with_suffix(".gcode")
    slicer: Command = ["prusa-slicer", "-g", *SLICER, *settings, "-o", gcode, model]
    subprocess.run(slicer, check=True, stdout=subprocess.DEVNULL)
    length, is_support = 0.0, False
    with gcode.open() as lines:
        for line in lines:
            if line.startswith(";TYPE:"):
                is_support = line.startswith(";TYPE:Support")
            elif is_support and line.startswith("G1 X") and " E" in line:
                length += float(line.split(" E")[1].split()[0])
    gcode.unlink()
    return length * FILAMENT


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """The factor by which each estimate is out, either way."""
    found, stl = [], scratch / "tree.stl"
    for tree in TREES:
        options = [*tree.split(), "--message-format=json"]
        command: Command = [boxwood, "solid", *options, "-o", stl]
        said = subprocess.run(command, check=True, capture_output=True).stderr
        messages = map(json.loads, said.splitlines())
        estimate = next(it["support"] for it in messages if "support" in it) / 1000
        spent = sliced_support(stl, *SUPPORTS)
        factor = max(estimate / spent, spent / estimate)
        detail = f"{estimate:.1f} cm³ against {spent:.1f} cm³"
        found.append(Row(f"support of {tree}", factor, 2, "× out", detail))
    return found
