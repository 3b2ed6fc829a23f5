"""`boxwood solid` beside C++ Manifold, on the boxes and joints of the twisted tree."""

import itertools
import math
import random
import statistics
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from manifold3d import Manifold, OpType
from measure import Command, Row, median, once
from numpy.typing import NDArray

DEPTH = 12
RUNS = 5

# Millimetres to a trunk's width, for a tree about 120 mm tall.
SCALE = 28.0

Frame = NDArray[np.float64]


def moved(frame: Frame, up: float, scale: float = 1) -> Frame:
    """The frame moved along its own y, and then scaled."""
    step = np.diag([scale, scale, scale, 1.0])
    step[1, 3] = up
    return np.asarray(frame @ step)


def turned(frame: Frame, axis: int, radians: float) -> Frame:
    """The frame turned anticlockwise about one of its own axes."""
    i, j = (axis + 1) % 3, (axis + 2) % 3
    turn = np.identity(4)
    turn[i, i] = turn[j, j] = math.cos(radians)
    turn[j, i], turn[i, j] = math.sin(radians), -math.sin(radians)
    return frame @ turn


def half_cube(frame: Frame, dice: random.Random) -> Manifold:
    """A box on the frame, grown by 0.02 to 0.04 mm so that no contact is exact."""
    growth = 0.04 * (1 + dice.random()) / float(np.linalg.norm(frame[:3, 0]))
    box = Manifold.cube((1 + growth, 0.5 + growth, 1 + growth), center=True)
    return box.transform(moved(frame, 0.25)[:3])


def pieces(frame: Frame, depth: int, dice: random.Random) -> Iterator[Manifold]:
    """The boxes and joints of a subtree, depth first."""
    upper = turned(moved(frame, 0.5), 1, math.radians(30))
    yield half_cube(frame, dice)
    yield half_cube(upper, dice)
    if depth == 1:
        return
    top = moved(upper, 0.5)
    left = moved(turned(top, 2, math.acos(0.6)), 0.4, 0.6)
    right = moved(turned(top, 2, -math.acos(0.8)), 0.3, 0.8)
    square = [[x, 0, z, 1] for x, z in itertools.product((-0.5, 0.5), repeat=2)]
    corners = np.concatenate([square @ end[:3].T for end in (top, left, right)])
    yield Manifold.hull_points(corners)
    yield from pieces(left, depth - 1, dice)
    yield from pieces(right, depth - 1, dice)


def by_halves(parts: Sequence[Manifold]) -> Manifold:
    """Unites neighbours first. Asking for a size stops Manifold from reordering."""
    if len(parts) == 1:
        return parts[0]
    union = by_halves(parts[: len(parts) // 2]) + by_halves(parts[len(parts) // 2 :])
    union.num_tri()
    return union


def in_one_batch(parts: Sequence[Manifold]) -> Manifold:
    """Leaves the order to Manifold."""
    return Manifold.batch_boolean(list(parts), OpType.Add)


def relative_volume(stl: Path, union: Manifold) -> float:
    """Our volume over Manifold's, at the same height."""
    record = [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")]
    corners = np.fromfile(stl, np.dtype(record), offset=84)["corners"].astype(float)
    _, low, _, _, high, _ = union.bounding_box()
    scale = corners[..., 2].max() / (high - low)
    return float(np.linalg.det(corners).sum() / 6 / (union.volume() * scale**3))


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """Our whole command, against the union alone in the faster of Manifold's two ways."""
    stl = scratch / "solid.stl"
    options = f"solid twisted --depth {DEPTH} --min-feature 0 --base none -q -o"
    command: Command = [boxwood, *options.split(), stl]
    parts = list(pieces(moved(np.identity(4), 0, SCALE), DEPTH, random.Random(0)))
    for part in parts:
        part.num_tri()

    costs = []
    seconds: dict[str, list[float]] = {}
    for _ in range(RUNS):
        costs.append(once(command))
        for unite in (by_halves, in_one_batch):
            start = time.perf_counter()
            union = unite(parts)
            union.num_tri()
            seconds.setdefault(unite.__name__, []).append(time.perf_counter() - start)
    if abs(relative_volume(stl, union) - 1) > 0.005:
        raise RuntimeError("boxwood and Manifold did not unite the same solid")

    ours = median(costs)
    peer, way = min((statistics.median(times), way) for way, times in seconds.items())
    detail = f"{ours.seconds:.2f} s against {peer:.2f} s {way.replace('_', ' ')}"
    job = f"solid twisted {DEPTH}"
    return [
        Row(f"{job}, time", ours.seconds / peer, 1, "× C++ Manifold", detail),
        Row(f"{job}, memory", ours.peak_mb, 500, "MB"),
    ]
