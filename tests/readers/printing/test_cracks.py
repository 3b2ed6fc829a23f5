"""Parts that lie face to face become one, as they do in Manifold's exact union."""

import itertools
import json
import random

import pytest
import trimesh
from manifold3d import Manifold, OpType

# Each fills one cell of the grid, wholly or in part, from the middle of its base.
FILLINGS = [
    "box",
    "cylinder",
    "sphere",
    "pyramid(0)",
    "pyramid(0.5)",
    "cone(0.5)",
    "scale.y *= 0.5  cone(0.6)  pos.y += 1  scale *= vec(0.6, 1, 0.6)  cone(0)",
    "wedge(0)",
    "wedge(0.5)",
    "wedge(0)  pos.y += 1  rz += 180  wedge(0)",
    "wedge(1)  pos.y += 1  rz += 180  wedge(1)",
    "wedge(0.5)  pos.y += 1  rz += 180  pos.x += 0.25  scale.x *= 0.5  wedge(1)",
    "scale.y *= 0.125  wedge(0)  pos.y += 1  rz += 180  wedge(0)",
]


def grid(seed):
    """One layer of 3 by 3 cells, so that every hollow is open to the front or back."""
    dice = random.Random(seed)
    lines = []
    for cell in range(9):
        x, y, z = (dice.choice([0, 90, 180, 270]) for _ in range(3))
        mirror = ", ".join(dice.choice(["1", "-1"]) for _ in range(3))
        lines.append(
            f"{{ pos.x += {cell % 3}  pos.y += {cell // 3 + 0.5}"
            f"  rx += {x}  ry += {y}  rz += {z}  scale *= vec({mirror})"
            f"  pos.y -= 0.5  {dice.choice(FILLINGS)} }}"
        )
    return "\n".join(lines)


def parts_of(obj):
    """The corners of each connected surface in an OBJ file."""
    vertices, edges = [], []
    for kind, *words in filter(None, map(str.split, obj.read_text().splitlines())):
        if kind == "v":
            vertices.append([round(float(word), 6) for word in words[:3]])
        elif kind == "f":
            corners = [int(word.split("/")[0]) - 1 for word in words]
            edges += itertools.pairwise(corners)
    parts = trimesh.graph.connected_components(edges)
    return [[vertices[corner] for corner in part] for part in parts]


@pytest.mark.parametrize("seed", range(40))
def test_volume_and_area_are_those_of_an_independent_union(boxwood, tmp_path, seed):
    (tmp_path / "grid.woo").write_text(grid(seed))
    boxwood("mesh", "grid.woo", "--exact", "--segments", 64, "-o", "grid.obj")
    hulls = [Manifold.hull_points(part) for part in parts_of(tmp_path / "grid.obj")]
    expected = Manifold.batch_boolean(hulls, OpType.Add)

    # Turning the whole grid changes neither figure, but takes its faces off the axes.
    turn = ["", "ry += 30", "rz += 20  rx += 35"][seed % 3]
    (tmp_path / "turned.woo").write_text(f"{turn}\n{grid(seed)}")
    bounds = json.loads(boxwood("info", "turned.woo", "--json").stdout)["bounds"]
    scale = 120 / (bounds["max"][1] - bounds["min"][1])
    bare = ["--base", "none", "--joints", "none", "--min-feature", 0, "--allow-loose"]
    boxwood("solid", "turned.woo", *bare)
    solid = trimesh.load(tmp_path / "turned.stl")

    # The two unions cut round shapes differently. The smallest crack would add 3%.
    assert solid.volume / scale**3 == pytest.approx(expected.volume(), rel=0.012)
    assert solid.area / scale**2 == pytest.approx(expected.surface_area(), rel=0.012)
