"""Keeping a rig's bones inside a mesh that has been moved as a whole.

Applying a transform, or setting the origin, moves a tree's vertices and not its bones.
So the bones remember where a few vertices were: the landmarks. When one affine map,
found by least squares, takes them all to where they are now, the bones take it too.
"""

from typing import Any

import numpy as np
from mathutils import Matrix, Vector

# The armature's custom property that holds the landmarks' coordinates.
LANDMARKS = "boxwood_landmarks"

# The armature's custom property that holds where its first bone was then.
ROOT = "boxwood_root"

# Four vertices fix an affine map. The rest tell it from an edit of part of the mesh.
COUNT = 32

# As a share of the mesh's size: well above the rounding of its 32-bit coordinates.
TOLERANCE = 1e-4


def positions(mesh: Any) -> Any:
    """The coordinates of vertices that are spread evenly through the mesh's list."""
    indices = np.linspace(0, len(mesh.vertices) - 1, COUNT, dtype=int)
    return np.array([mesh.vertices[int(index)].co for index in indices], dtype=float)


def mark(armature: Any, mesh: Any) -> None:
    """Notes that the bones fit the mesh as it is."""
    if mesh.vertices:
        armature[LANDMARKS] = positions(mesh).ravel().tolist()
        armature[ROOT] = (
            armature.bones[0].head_local[:] if armature.bones else (0, 0, 0)
        )


def realign(armature: Any, mesh: Any) -> None:
    """Moves the bones as the whole mesh has been moved, if it has."""
    if LANDMARKS not in armature or not mesh.vertices:
        return
    before = np.reshape(armature[LANDMARKS].to_list(), (COUNT, 3))
    now = positions(mesh)
    if np.array_equal(before, now):
        return
    homogeneous = np.column_stack([before, np.ones(COUNT)])
    affine, _, rank, _ = np.linalg.lstsq(homogeneous, now, rcond=None)
    misfit = np.abs(homogeneous @ affine - now).max()
    # A lower rank means that the landmarks lie in one plane, and so fix no single map.
    if rank == 4 and misfit < TOLERANCE * np.ptp(now, axis=0).max():
        change = Matrix([*affine.T, (0, 0, 0, 1)])
        if ROOT in armature and armature.bones:
            # Setting the origin has moved the bones too, by their own middle.
            drift = armature.bones[0].head_local - Vector(armature[ROOT])
            change @= Matrix.Translation(-drift)
        armature.transform(change)
        armature.update_tag()
        mark(armature, mesh)
