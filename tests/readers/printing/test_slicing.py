"""Prints and plates as they lie on the bed, sliced by PrusaSlicer with no setting of ours."""

import json
import re
import zipfile
from collections import Counter, defaultdict

import numpy as np
import pytest
from test_printing import read_strictly
from test_solid import tool

# Coarse and hollow, which is quicker and moves no support or brim.
QUICK = [
    *("--layer-height", "0.3", "--fill-density", "0", "--perimeters", "1"),
    *("--top-solid-layers", "0", "--bottom-solid-layers", "1", "--skirts", "0"),
    *("--use-relative-e-distances", "--layer-gcode", "G92 E0", "--gcode-label-objects"),
]
# What a maker would use. Only then is the roof of a sunk number taken for an overhang.
USUAL = [
    *("--layer-height", "0.2", "--first-layer-height", "0.2", "--perimeters", "3"),
    *("--fill-density", "15%", "--top-solid-layers", "3", "--bottom-solid-layers", "3"),
]
SUPPORTS = ["--support-material", "--support-material-threshold", "35"]


def sliced(path, bed, *settings):
    """For each object and kind of line, the x, y, filament and z of every move."""
    width, depth, height = bed.split("x")
    shape = f"0x0,{width}x0,{width}x{depth},0x{depth}"
    gcode = path.with_suffix(".gcode")
    place = ["--dont-arrange", "--bed-shape", shape, "--max-print-height", height]
    tool("prusa-slicer", "-g", *QUICK, *place, *settings, "-o", gcode, path)
    moves, name, kind, z = defaultdict(list), None, None, 0
    for line in gcode.read_text().splitlines():
        if line.startswith("; printing object"):
            name = re.match("; printing object (.*) id:", line)[1]
        elif line.startswith(";TYPE:"):
            kind = line[6:].split()[0]
        elif line.startswith(";Z:"):
            z = line[3:]
        elif move := re.match(r"G1 X(\S+) Y(\S+) E([\d.]+)", line):
            moves[name, kind].append([float(it) for it in (*move.groups(), z)])
    return {key: np.array(found) for key, found in moves.items()}


def support(moves):
    """The cubic millimetres under each object."""
    area = np.pi * (1.75 / 2) ** 2
    return Counter(
        {n: area * m[:, 2].sum() for (n, kind), m in moves.items() if kind == "Support"}
    )


def assert_on_bed(moves, bed):
    places = np.concatenate(list(moves.values()))[:, :2]
    sides = [float(side) for side in bed.split("x")[:2]]
    assert (places > 0.2).all() and (places < np.subtract(sides, 0.2)).all()


def summary(done):
    return next(
        it for it in map(json.loads, done.stderr.splitlines()) if "support" in it
    )


@pytest.mark.parametrize(
    ("options", "needs_support"),
    [
        ("classic --depth 6 -o a.stl", True),
        ("twisted --depth 5 -o a.3mf", True),
        ("345 --depth 6 --split halves -o a.3mf", False),
        ("classic --depth 6 --relief 3 -o a.stl", False),
    ],
)
def test_a_fitted_print_keeps_its_supports_and_brim_on_the_bed(
    boxwood, tmp_path, options, needs_support
):
    bed, name = "80x70x100", options.split()[-1]
    said = summary(
        boxwood("solid", *options.split(), "--fit", bed, "--message-format=json")
    )
    moves = sliced(tmp_path / name, bed, *SUPPORTS, "--brim-width", "5")
    assert_on_bed(moves, bed)
    assert any(kind == "Skirt/Brim" for _, kind in moves)
    spent = support(moves).total()
    assert (spent > 0) == needs_support and spent / 2 <= said["support"] <= 2 * spent


def test_the_plates_of_the_readme_kit_carry_their_own_supports(boxwood, tmp_path):
    tree, bed = ["twisted", "--depth", 6, "--height", 200], "200x200x250"
    boxwood("solid", *tree, "--split", "kit", "-o", "kit.zip")
    zipfile.ZipFile(tmp_path / "kit.zip").extractall(tmp_path)
    spent = Counter()
    for plate in tmp_path.glob("plates/*.3mf"):
        moves = sliced(plate, bed)
        assert_on_bed(moves, bed)
        spent += support(moves)
    pieces = json.loads((tmp_path / "kit.json").read_text())["pieces"]
    marked = {f"piece {int(it['file'][7:-4])}" for it in pieces if it["needs_support"]}
    assert set(spent) == marked and 0 < len(marked) < len({it["file"] for it in pieces})

    boxwood("solid", *tree, "-o", "whole.stl")
    whole = support(sliced(tmp_path / "whole.stl", "300x300x250", *SUPPORTS)).total()
    print(f"support: {spent.total():.0f} of {whole:.0f}")
    assert spent.total() < 0.05 * whole


def test_no_support_is_printed_in_the_largest_numbers(boxwood, tmp_path):
    tree, bed = ["twisted", "--depth", 4, "--height", 300], "180x180x180"
    boxwood("solid", *tree, "--split", "kit", "--bed", bed, "-o", "kit.zip")
    zipfile.ZipFile(tmp_path / "kit.zip").extractall(tmp_path)
    pieces = json.loads((tmp_path / "kit.json").read_text())["pieces"]
    marks = {
        f"piece {int(it['file'][7:-4])}": it["mark"]
        for it in pieces
        if it["needs_support"]
    }
    heights = []
    for plate in tmp_path.glob("plates/*.3mf"):
        model, moves = read_strictly(plate), None
        items = model.GetBuildItems()
        while items.MoveNext():
            item = items.GetCurrent()
            name = model.GetMeshObjectByID(item.GetObjectResourceID()).GetName()
            if mark := marks.get(name):
                moves = moves or sliced(plate, bed, *USUAL)
                rows = np.array([list(it) for it in item.GetObjectTransform().Fields])
                centre = mark["centre"] @ rows[:3] + rows[3]
                low = moves[name, "Support"][moves[name, "Support"][:, 3] < 0.7]
                distances = np.linalg.norm(low[:, :2] - centre[:2], axis=1)
                assert (distances > 0.6 * mark["height"]).all(), name
                heights.append(mark["height"])
    assert max(heights) == 8


def test_a_slender_piece_gets_its_brim_and_stays_on_a_full_bed(boxwood, tmp_path):
    bed = "70x70x70"
    (tmp_path / "a.woo").write_text(
        "{ scale.y = 14  box }  pos.y += 14  scale.x = 3  box"
    )
    boxwood(
        "solid",
        "a.woo",
        "--height",
        160,
        "--split",
        "kit",
        "--bed",
        bed,
        "-o",
        "kit.zip",
    )
    zipfile.ZipFile(tmp_path / "kit.zip").extractall(tmp_path)
    has_brim = []
    for plate in sorted(tmp_path.glob("plates/*.3mf")):
        moves = sliced(plate, bed)
        assert_on_bed(moves, bed)
        has_brim.append(any(kind == "Skirt/Brim" for _, kind in moves))
    assert any(has_brim) and not all(has_brim)
