"""Kits, put together again from their files by Manifold, and sliced by PrusaSlicer."""

import json
import re
import zipfile
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, pairwise, product
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from manifold3d import CrossSection, JoinType, Manifold, OpType
from PIL import Image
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

DIGITS = [
    "### ##. ### ### #.# ### ### ### ### ###",
    "#.# .#. ..# ..# #.# #.. #.. ..# #.# #.#",
    "#.# .#. ### ### ### ### ### ..# ### ###",
    "#.# .#. #.. ..# ..# ..# #.# ..# #.# ..#",
    "### ### ### ### ..# ### ### ..# ### ###",
]


@dataclass
class Kit:
    folder: Path
    summary: dict
    entries: list
    placed: list
    branches: list


@pytest.fixture
def kit(boxwood, tmp_path):
    """Makes a kit, unpacks it, and puts its pieces in their places."""

    def make(*arguments):
        options = ["--split", "kit", "--message-format", "json", "-o", "kit.zip"]
        messages = boxwood("solid", *arguments, *options).stderr.splitlines()
        summary = next(it for it in map(json.loads, messages) if "need_brim" in it)
        folder = tmp_path / "kit"
        zipfile.ZipFile(tmp_path / "kit.zip").extractall(folder)
        manifest = json.loads((folder / "kit.json").read_text())
        entries = manifest["pieces"]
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
        return Kit(folder, summary, entries, placed, manifest["branches"])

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


def assert_branches_slide_on(kit):
    """Follows the guide's order, in which a branch that was built before goes on whole."""

    def members(root):
        found = [root]
        for number, entry in enumerate(kit.entries):
            if entry.get("parent") in found:
                found.append(number)
        return found

    def files(pieces):
        return Counter(kit.entries[piece]["file"] for piece in pieces)

    used = Counter()
    for branch in kit.branches:
        in_hand = [branch["root"]]
        used[kit.entries[branch["root"]]["file"]] += branch["copies"]
        for step in branch["steps"]:
            assert step["onto"] in in_hand
            for addition in step["add"]:
                entry, moving = kit.entries[addition["piece"]], [addition["piece"]]
                assert entry["parent"] == step["onto"]
                if addition["branch"] is None:
                    used[entry["file"]] += branch["copies"]
                else:
                    moving = members(addition["piece"])
                    assert files(moving) == files(
                        members(kit.branches[addition["branch"]]["root"])
                    )
                travel = np.array(entry["peg"]["axis"]) * entry["peg"]["length"] * 1.5
                for piece, fraction in product(moving, (0.1, 0.4, 0.7, 1)):
                    moved = kit.placed[piece].translate(travel * fraction)
                    assert not any(collide(moved, kit.placed[it]) for it in in_hand)
                in_hand += moving
        assert sorted(in_hand) == members(branch["root"])
    assert used == files(range(len(kit.entries)))


def read_mark(solid, mark):
    """The rows of a mark, from the top, as a slice halfway down its pocket shows them."""
    layer = solid.transform(np.linalg.inv(mark_frame(mark))[:3]).slice(-0.3)
    rows = 1 if "dots" in mark else 5
    pixel = mark["height"] / rows

    def read(columns):
        def at(row, column):
            middle = (
                np.array([column + 0.5 - columns / 2, rows / 2 - row - 0.5]) * pixel
            )
            square = CrossSection.square([0.9 * pixel] * 2, center=True)
            filled = (layer ^ square.translate(middle)).area() / square.area()
            return "#" if filled < 0.01 else "." if filled > 0.99 else "?"

        return ["".join(at(r, c) for c in range(columns)) for r in range(rows)]

    return read


def assert_no_piece_can_be_mistaken(kit):
    dots, unmarked = [], []
    for file, entry in {entry["file"]: entry for entry in kit.entries}.items():
        solid, mark = manifold(read_stl(kit.folder / file)), entry["mark"]
        if mark is None:
            unmarked.append(max(solid.bounding_box()))
        elif "dots" in mark:
            row = ".".join("#" * mark["dots"])
            assert read_mark(solid, mark)(len(row)) == [row] and mark["height"] >= 0.8
            dots.append(mark["dots"])
        else:
            digits = [int(digit) for digit in str(int(Path(file).stem))]
            plain = [".".join(row.split()[it] for it in digits) for row in DIGITS]
            stopped = [row + ".." for row in plain[:4]] + [plain[4] + ".#"]
            read = read_mark(solid, mark)
            assert mark["height"] >= 4
            assert any(read(len(rows[0])) == rows for rows in (plain, stopped)), file
    assert len(set(dots)) == len(dots)
    assert all(a <= 0.85 * b for a, b in pairwise(sorted(unmarked)))

    # Just outside each end of a mark lies the piece that it goes onto, or the table.
    for entry in kit.entries:
        if mark := entry["mark"]:
            frame = np.array(entry["transform"]) @ mark_frame(mark)
            probe = Manifold.cube([0.7, mark["height"] - 0.1, 0.02], center=True)
            probe = probe.translate([0, 0, 0.25]).transform(frame[:3])
            if "parent" in entry:
                assert (probe - kit.placed[entry["parent"]]).volume() < 1e-6
            else:
                assert probe.bounding_box()[5] < 0


def peg_frame(peg):
    """The motion that stands a peg on the origin."""
    z = np.array(peg["axis"])
    x = np.cross(z, np.identity(3)[np.abs(z).argmin()])
    x /= np.linalg.norm(x)
    turn = np.array([x, np.cross(z, x), z])
    return np.column_stack([turn, -turn @ peg["root"]])


def mark_frame(mark):
    """The motion that takes a mark from where it is read, seen from +z, to its piece."""
    axes = [np.cross(mark["up"], mark["normal"]), mark["up"], mark["normal"]]
    return np.vstack([np.column_stack([*axes, mark["centre"]]), [0, 0, 0, 1]])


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

        # Just above the chamfer.
        section, socket = peg.slice(0.65), child.slice(0.65)
        assert (grown(section, clearance - 0.005) ^ socket).is_empty()
        assert not (grown(section, clearance + 0.01) ^ socket).is_empty()
        for turn in (90, 180, 270):
            assert not (section.rotate(turn) ^ socket).is_empty()
        assert (section - grown(peg.slice(0.6 + max(width, 3) - 0.1), 0.01)).is_empty()
        # Nearer to the mouth, the piece's mark may take some of the wall.
        for height in (0.8, length):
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
            entry["peg"]["length"] + 0.8 * width + 1, 0.75 * width + 0.7
        )
        joints.append(joint.transform(back))
    for entry in kit.entries:
        if entry["mark"]:
            pocket = Manifold.cube(
                [40, entry["mark"]["height"] + 0.2, 1.4], center=True
            )
            placed = np.array(entry["transform"]) @ mark_frame(entry["mark"])
            joints.append(pocket.transform(placed[:3]))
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
            assert low[2] == 0 and high[2] <= bed[2]
            assert (low[:2] >= 7).all() and (high[:2] <= np.subtract(bed[:2], 7)).all()
            assert bed[:2] != [256, 256] or low[0] >= 18 + 7
        for (low, high), (other_low, other_high) in combinations(boxes, 2):
            assert np.maximum(low - other_high, other_low - high).max() > 5


@pytest.mark.parametrize(
    ("tree", "cutting"),
    [
        ("twisted --height 400", "--bed 220x220x220"),
        ("twisted --height 300 --depth 5", "--bed 256x256x250"),
        ("345", "--pieces 40"),
        ("lauwerier --height 280", "--bed 250x210x220"),
        ("twisted --height 200 -D twist=180 --depth 8", "--pieces 12 --clearance 0.25"),
        ("hook.woo", "--pieces 9"),
        *[
            (f"random.woo --height 180 --seed {seed}", "--pieces 30")
            for seed in (1, 2, 3)
        ],
    ],
)
def test_manifold_puts_the_kit_together(boxwood, kit, tmp_path, tree, cutting):
    (tmp_path / "random.woo").write_text(RANDOM)
    (tmp_path / "hook.woo").write_text(HOOK)
    made = kit(*tree.split(), *cutting.split())
    assert_slides_on(made)
    assert_branches_slide_on(made)
    assert_no_piece_can_be_mistaken(made)
    assert_pegs_fit(made, made.summary["clearance"])
    boxwood("solid", *tree.split(), "-o", "whole.stl")
    assert_is_the_whole_tree(made, manifold(read_stl(tmp_path / "whole.stl")))
    bed = re.search(r"--bed (\d+)x(\d+)x(\d+)", cutting)
    sides = [int(side) for side in bed.groups()] if bed else [200, 200, np.inf]
    assert_plates_hold_every_piece(made, sides)


def test_no_socket_overhangs_and_a_peg_that_does_gets_support(kit, tmp_path):
    (tmp_path / "tee.woo").write_text(TEE)
    (tmp_path / "hook.woo").write_text(HOOK)
    leans = []
    for arguments in ("hook.woo", "tee.woo"):
        made = kit(arguments, "--pieces", 9)
        for entry in made.entries[1:]:
            width, frame = entry["peg"]["width"], peg_frame(entry["peg"])
            for owner in (entry, made.entries[entry["parent"]]):
                to_peg = frame @ np.array(owner["transform"])
                corners = read_stl(made.folder / owner["file"]).astype(float)
                near = corners @ to_peg[:, :3].T + to_peg[:, 3]
                within = np.linalg.norm(near[..., :2], axis=2) < 0.75 * width + 0.7
                within &= (near[..., 2] > 0) & (
                    near[..., 2] < entry["peg"]["length"] + 0.8 * width + 1
                )
                if mark := owner["mark"]:
                    # The pocket of a mark is bridged.
                    depths = (mark["centre"] - corners) @ mark["normal"]
                    within &= ~np.isclose(depths, 0.6, atol=1e-3).all(axis=1)[:, None]
                facing = normals(
                    corners[within.all(axis=1) & (near[..., 2].max(axis=1) > 0.2)]
                )
                sines = -facing[:, 2] / np.linalg.norm(facing, axis=1)
                is_supported = owner is not entry and owner["needs_support"]
                assert len(sines) >= 25
                assert is_supported or sines.max() < np.sin(np.radians(54.1))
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
            assert "colorgroup" not in model and "pid=" not in model
            for piece in re.findall(r'name="piece (\d+)"', model):
                found[f"pieces/{int(piece):02}.stl", spool["colour"]] += 1
    assert found == wanted and len(made.summary["spools"]) == 3


def test_the_guide_has_a_cover_the_list_the_plates_and_the_steps(kit):
    made = kit("twisted", "--depth", 4, "--height", 120)
    guide = made.folder / "assembly.pdf"
    steps = sum(len(branch["steps"]) for branch in made.branches)
    pages = 2 + -(-made.summary["plates"] // 2) + -(-steps // 6)
    assert re.search(rf"Pages: +{pages}\n", tool("pdfinfo", guide))
    read = ["gs", "-q", "-dNOPAUSE", "-dBATCH", "-sDEVICE=inkcov", "-o", "-", guide]
    black = [float(line.split()[3]) for line in tool(*read).splitlines()]
    assert len(black) == pages and min(black) > 0.001

    # The first outline of the list is the plinth, at ten pixels to the millimetre.
    tool(
        "pdftoppm",
        "-f",
        "2",
        "-l",
        "2",
        "-r",
        "254",
        "-singlefile",
        "-gray",
        guide,
        guide,
    )
    width, depth, _ = read_stl(made.folder / "pieces/01.stl").max(axis=(0, 1))
    row = np.asarray(Image.open(f"{guide}.pgm"))[round(10 * (36 + depth / 2))]
    start = np.argmax(row < 128)
    end = np.flatnonzero(row[: round(start + 10 * width + 30)] < 128)[-1]
    assert (end - start) / 10 == pytest.approx(width, abs=0.5)


def test_the_guide_does_not_blacken_round_limbs_that_are_cut(kit, tmp_path):
    (tmp_path / "post.woo").write_text("scale.y = 12  cylinder")
    made = kit("post.woo", "--height", 240, "--base", "none", "--bed", "100x100x100")
    guide = made.folder / "assembly.pdf"
    tool("pdftoppm", "-l", "1", "-r", "254", "-singlefile", "-gray", guide, guide)
    # Rows across the post on the cover.
    rows = np.asarray(Image.open(f"{guide}.pgm"))[400:1400] < 60
    lines = (rows[:, 1:] & ~rows[:, :-1]).sum(axis=1)
    assert np.median(lines) == 2


def test_a_large_kit_builds_alike_branches_once(kit):
    made = kit("twisted", "--height", 400, "--bed", "220x220x250")
    assert sum(len(branch["steps"]) for branch in made.branches) <= 40
    assert max(branch["copies"] for branch in made.branches) > 1


def test_the_trial_peg_leans_as_the_real_ones_do(kit):
    made = kit("twisted", "--depth", 4, "--height", 200)
    model = zipfile.ZipFile(made.folder / "plates/01.3mf").read("3D/3dmodel.model")
    peg = ElementTree.fromstring(model).find(".//{*}object[@name='trial peg']")
    points = [
        [float(it.get(axis)) for axis in "xyz"] for it in peg.iterfind(".//{*}vertex")
    ]
    triangles = [
        [int(it.get(f"v{n}")) for n in "123"] for it in peg.iterfind(".//{*}triangle")
    ]
    corners = np.array(points)[triangles]
    # The apex of the flat tip is the one corner whose triangles all face one way.
    facing = normals(corners) / np.linalg.norm(normals(corners), axis=1, keepdims=True)
    fans = [
        facing[(np.array(triangles) == it).any(axis=1)] for it in range(len(points))
    ]
    (tip,) = [fan[0] for fan in fans if np.ptp(fan, axis=0).max() < 1e-3]
    rises = [
        np.array(made.entries[entry["parent"]]["transform"])[:3, 2]
        @ entry["peg"]["axis"]
        for entry in made.entries[1:]
    ]
    assert tip[2] < 0.9 and min(abs(tip[2] - rise) for rise in rises) < 1e-3
