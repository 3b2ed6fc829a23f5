"""Kits, put together again from their files by Manifold, and sliced by PrusaSlicer."""

import json
import re
import subprocess
import zipfile
from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from manifold3d import JoinType, Manifold, OpType
from test_printing import manifold, read_strictly
from test_solid import assert_sound, normals, read_stl, tool

# Branches of several shapes, which lean and turn at random.
RANDOM = """
rule main { recursions = 5  tree }
rule tree {
  { scale *= vec(0.3, 1, 0.3)  if ((0|1|2) == 0) { cylinder } else { box } }
  pos.y += 1
  repeat (2|2|3) { { ry += 0:360  rz += 20:65  scale *= 0.6:0.8  tree } }
}
"""

# The limb ends in a hook, which hangs below any cut and is too thin to cut off.
HOOK = """
{ scale.y = 3  box }  pos.y += 3
{ rz += 50  { scale.y = 3  box }  pos.y += 3  scale.x = 0.15
  rz -= 90  { scale.y = 2  box }  pos.y += 2  rz -= 90  scale.y = 4  box }
"""

# Its arms are level, and so are the pegs that they go onto.
TEE = """
{ scale.y = 5  box }  pos.y += 4.5
{ rz += 90  scale = vec(0.8, 4, 0.8)  box }  { rz -= 90  scale = vec(0.8, 4, 0.8)  box }
"""


@dataclass
class Kit:
    folder: Path
    summary: dict
    entries: list
    placed: list


@pytest.fixture
def kit(boxwood, tmp_path):
    """Makes a kit, unpacks it, and puts its pieces in their places."""

    def make(*arguments):
        options = ["--split", "kit", "--message-format", "json", "-o", "kit.zip"]
        messages = boxwood("solid", *arguments, *options).stderr.splitlines()
        summary = next(it for it in map(json.loads, messages) if "need_brim" in it)
        folder = tmp_path / "kit"
        zipfile.ZipFile(tmp_path / "kit.zip").extractall(folder)
        entries = json.loads((folder / "kit.json").read_text())["pieces"]
        solids = {}
        for path in folder.glob("pieces/*.stl"):
            corners = read_stl(path)
            assert_sound(corners)
            assert (corners.min(axis=(0, 1)) == 0).all()
            solids[f"pieces/{path.name}"] = manifold(corners)
        assert set(solids) == {entry["file"] for entry in entries}
        assert (len(solids), len(entries)) == (summary["different"], summary["pieces"])

        placed = []
        for entry in entries:
            transform = np.array(entry["transform"])
            turn = transform[:3, :3]
            assert np.allclose(turn @ turn.T, np.identity(3), atol=1e-9)
            assert np.linalg.det(turn) > 0 and transform[3].tolist() == [0, 0, 0, 1]
            placed.append(solids[entry["file"]].transform(transform[:3]))
        return Kit(folder, summary, entries, placed)

    return make


def collide(a, b):
    first, second = np.reshape([a.bounding_box(), b.bounding_box()], (2, 2, 3))
    if (first[0] > second[1]).any() or (second[0] > first[1]).any():
        return False
    return (a ^ b).volume() > 1e-6


def assert_slides_on(kit):
    for step, entry in enumerate(kit.entries[1:], start=1):
        assert entry["parent"] < step
        travel = np.array(entry["peg"]["axis"]) * entry["peg"]["length"] * 1.5
        for fraction in (0, 0.1, 0.4, 0.7, 1):
            moving = kit.placed[step].translate(travel * fraction)
            hit = [it for it in range(step) if collide(moving, kit.placed[it])]
            assert not hit, f"piece {step} runs into {hit} at {fraction} of its way"


def peg_frame(peg):
    """The motion that stands a peg on the origin."""
    z = np.array(peg["axis"])
    x = np.cross(z, np.identity(3)[np.abs(z).argmin()])
    x /= np.linalg.norm(x)
    turn = np.array([x, np.cross(z, x), z])
    return np.column_stack([turn, -turn @ peg["root"]])


def grown(section, distance):
    return section.offset(distance, JoinType.Miter, 10)


def assert_pegs_fit(kit, clearance, wall=0.8):
    for entry, child in zip(kit.entries[1:], kit.placed[1:], strict=True):
        frame, width = peg_frame(entry["peg"]), entry["peg"]["width"]
        length = entry["peg"]["length"]
        around = Manifold.cylinder(length + 1, 0.75 * width).translate([0, 0, 0.2])
        peg = kit.placed[entry["parent"]].transform(frame) ^ around
        child = child.transform(frame)
        assert width >= 2 and peg.bounding_box()[5] == pytest.approx(length, abs=0.1)

        # Just above the chamfer, where even a tapered peg is nearly whole.
        section, socket = peg.slice(0.65), child.slice(0.65)
        assert (grown(section, clearance - 0.005) ^ socket).is_empty()
        assert not (grown(section, clearance + 0.01) ^ socket).is_empty()
        for turn in (90, 180, 270):
            assert not (section.rotate(turn) ^ socket).is_empty()
        for height in (0.15, 0.65, length):
            near = grown(section, width + wall + 1)
            gaps = (near - child.slice(height)).decompose()
            (hole,) = [gap for gap in gaps if not (gap ^ section).is_empty()]
            walls = hole.offset(wall - 0.01, JoinType.Round) - hole
            assert (walls - child.slice(height)).area() < 1e-6
        mouth = grown(section, clearance + 0.1) ^ child.slice(0.15)
        assert mouth.is_empty(), "the mouth has no chamfer"


def assert_is_the_whole_tree(kit, whole):
    """Compares slices, and leaves out the joints and the skin of the union's offsets."""
    union = Manifold.batch_boolean(kit.placed, OpType.Add)
    assert union.volume() == pytest.approx(kit.summary["volume"], rel=1e-4)
    joints = []
    for entry in kit.entries[1:]:
        width, frame = entry["peg"]["width"], peg_frame(entry["peg"])
        back = np.linalg.inv(np.vstack([frame, [0, 0, 0, 1]]))[:3]
        joint = Manifold.cylinder(
            1.6 * width + 1, 0.75 * width + 0.7, 0.75 * width + 0.7
        )
        joints.append(joint.transform(back))
    filled = Manifold.batch_boolean([union, *joints], OpType.Add)

    def only_in(one, other, z):
        below, above = (one.slice(at) - other.slice(at) for at in (z - 0.08, z + 0.08))
        return (below ^ above).offset(-0.06).area()

    heights, step = np.linspace(0.5, whole.bounding_box()[5], 80, retstep=True)
    assert sum(only_in(union, whole, z) for z in heights) < 1e-3
    missing = step * sum(only_in(whole, filled, z) for z in heights)
    assert missing <= 1.1 * kit.summary["pruned_volume"] + 1e-3
    assert (missing > 1e-3) == (kit.summary["pruned_twigs"] > 0)


def plates(kit):
    """For each plate, its objects' names and corners on the bed."""
    found = []
    for path in sorted(kit.folder.glob("plates/*.3mf")):
        model = read_strictly(path)
        items, objects = model.GetBuildItems(), []
        while items.MoveNext():
            item = items.GetCurrent()
            mesh = model.GetMeshObjectByID(item.GetObjectResourceID())
            assert mesh.IsManifoldAndOriented()
            rows = np.array([list(row) for row in item.GetObjectTransform().Fields])
            corners = np.array([list(it.Coordinates) for it in mesh.GetVertices()])
            objects.append((mesh.GetName(), corners @ rows[:3] + rows[3]))
        found.append(objects)
    return found


def assert_plates_hold_every_piece(kit, bed):
    trial, *others = found = plates(kit)
    assert len(found) == kit.summary["plates"]
    assert Counter(name.split()[1] for name, _ in trial) == {"socket": 5, "peg": 1}
    numbers = [int(re.search(r"\d+", entry["file"])[0]) for entry in kit.entries]
    names = Counter(name for objects in others for name, _ in objects)
    assert names == Counter(f"piece {number}" for number in numbers)
    for objects in found:
        boxes = [(it.min(axis=0), it.max(axis=0)) for _, it in objects]
        for low, high in boxes:
            assert (
                low[2] == 0 and (low > -1e-3).all() and (high < np.add(bed, 1e-3)).all()
            )
        for (low, high), (other_low, other_high) in combinations(boxes, 2):
            assert np.maximum(low - other_high, other_low - high).max() > 5


@pytest.mark.parametrize(
    ("tree", "cutting"),
    [
        ("twisted --height 400", "--bed 220x220x220"),
        ("345", ""),
        ("lauwerier --height 300", "--bed 250x210x220"),
        ("twisted --height 200 -D twist=180 --depth 8", "--pieces 12 --clearance 0.25"),
        ("hook.woo", ""),
        *[(f"random.woo --height 180 --seed {seed}", "") for seed in (1, 2, 3)],
    ],
)
def test_manifold_puts_the_kit_together(boxwood, kit, tmp_path, tree, cutting):
    (tmp_path / "random.woo").write_text(RANDOM)
    (tmp_path / "hook.woo").write_text(HOOK)
    made = kit(*tree.split(), *cutting.split())
    assert_slides_on(made)
    assert_pegs_fit(made, made.summary["clearance"])
    boxwood("solid", *tree.split(), "-o", "whole.stl")
    assert_is_the_whole_tree(made, manifold(read_stl(tmp_path / "whole.stl")))
    bed = re.search(r"--bed (\d+)x(\d+)x(\d+)", cutting)
    sides = [int(side) for side in bed.groups()] if bed else [200, 200, np.inf]
    assert_plates_hold_every_piece(made, sides)


def test_no_peg_or_socket_overhangs_however_its_piece_lies(kit, tmp_path):
    (tmp_path / "tee.woo").write_text(TEE)
    (tmp_path / "hook.woo").write_text(HOOK)
    leans = []
    for arguments in ("hook.woo", "tee.woo"):
        made = kit(*arguments.split())
        for entry in made.entries[1:]:
            width, frame = entry["peg"]["width"], peg_frame(entry["peg"])
            for owner in (entry, made.entries[entry["parent"]]):
                to_peg = frame @ np.array(owner["transform"])
                corners = read_stl(made.folder / owner["file"]).astype(float)
                near = corners @ to_peg[:, :3].T + to_peg[:, 3]
                within = np.linalg.norm(near[..., :2], axis=2) < 0.75 * width + 0.7
                within &= (near[..., 2] > 0) & (near[..., 2] < 1.6 * width + 1)
                facing = normals(
                    corners[within.all(axis=1) & (near[..., 2].max(axis=1) > 0.2)]
                )
                sines = -facing[:, 2] / np.linalg.norm(facing, axis=1)
                assert len(sines) >= 25 and sines.max() < np.sin(np.radians(54.1))
                leans.append((owner is entry, round(to_peg[2, 2], 3)))
        for path in made.folder.glob("pieces/*"):
            path.unlink()
    assert {(True, 0), (False, 0)} <= set(leans), "no socket or no peg lay level"


def test_each_plate_has_one_colour_of_the_palette(kit):
    made = kit("twisted", "--depth", 6, "--height", 200, "--palette", 3)
    wanted = Counter((entry["file"], entry["colour"]) for entry in made.entries)
    found = Counter()
    for spool in made.summary["spools"]:
        for number in spool["plates"]:
            plate = zipfile.ZipFile(made.folder / f"plates/{number:02}.3mf")
            model = plate.read("3D/3dmodel.model").decode()
            assert re.findall(r'color="(#\w+)"', model) == [spool["colour"].upper()]
            for piece in re.findall(r'name="piece (\d+)"', model):
                found[f"pieces/{int(piece):02}.stl", spool["colour"]] += 1
    assert found == wanted and len(made.summary["spools"]) == 3


def test_the_guide_has_a_cover_the_plates_and_the_steps(kit):
    made = kit("twisted", "--depth", 4, "--height", 200)
    guide = made.folder / "assembly.pdf"
    steps = len({entry["parent"] for entry in made.entries[1:]})
    pages = 1 + -(-made.summary["plates"] // 2) + -(-steps // 6)
    assert re.search(rf"Pages: +{pages}\n", tool("pdfinfo", guide))
    read = ["gs", "-q", "-dNOPAUSE", "-dBATCH", "-sDEVICE=inkcov", "-o", "-", guide]
    black = [float(line.split()[3]) for line in tool(*read).splitlines()]
    assert len(black) == pages and min(black) > 0.001


def start_slicing(path):
    """With the support that overhangs past 54° get."""
    settings = [
        *("-g", "--layer-height", "0.2", "--fill-density", "10%"),
        *("--support-material", "--support-material-threshold", "35"),
        *("--bed-shape", "0x0,900x0,900x900,0x900", "--center", "450,450"),
        *("--use-relative-e-distances", "--layer-gcode", "G92 E0"),
    ]
    command = ["prusa-slicer", *settings, "-o", path.with_suffix(".gcode"), path]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL)


def extruded(path):
    """The millimetres of filament in the model and in its support."""
    lengths, kind = Counter(), "model"
    with path.with_suffix(".gcode").open() as gcode:
        for line in gcode:
            if line.startswith(";TYPE:"):
                kind = "support" if line.startswith(";TYPE:Support") else "model"
            elif line.startswith("G1 X") and " E" in line:
                lengths[kind] += float(line.split(" E")[1].split()[0])
    return lengths


def test_the_twisted_kit_takes_next_to_no_support(boxwood, kit, tmp_path):
    tree = ["twisted", "--depth", 6, "--height", 200]
    boxwood("solid", *tree, "-o", "whole.stl")
    with start_slicing(tmp_path / "whole.stl") as slicing:
        of_kit = Counter()
        for plate in kit(*tree).folder.glob("plates/*.3mf"):
            assert start_slicing(plate).wait() == 0
            of_kit += extruded(plate)
    assert slicing.returncode == 0
    of_whole = extruded(tmp_path / "whole.stl")
    print(f"kit: {of_kit}; whole: {of_whole}")
    assert of_whole["support"] > of_whole["model"] / 2
    assert of_kit["model"] > of_whole["model"]
    assert of_kit["support"] <= 0.02 * of_whole["support"]
