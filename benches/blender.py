"""The extension and the skeleton, timed inside one running Blender."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from measure import Row, once

RUNS = 5


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """Blender's rows of the report."""
    once([boxwood, "addon", "-o", scratch / "boxwood.zip"])
    once([boxwood, "mesh", "twisted", "--depth", "14", "-o", scratch / "deep.glb"])
    once([boxwood, "mesh", "twisted", "--animate", "wind", "-o", scratch / "wind.glb"])
    subprocess.run(
        [sys.executable, __file__, scratch],
        env=os.environ | {"BLENDER_USER_RESOURCES": str(scratch)},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    shallow, deep, plain, wind = json.loads((scratch / "seconds.json").read_text())
    against = f"{deep:.3g} s against {plain:.3g} s"
    return [
        Row("twisted 10, regrown", shallow, 0.15, "s"),
        Row("twisted 14, regrown", deep / plain, 1.5, "× a plain import", against),
        Row("twisted 10 with `wind`: Blender's import", wind, 2, "s"),
    ]


def seconds(step: Callable[[], object]) -> float:
    """How long a step takes, until Blender has evaluated its result."""
    import bpy

    start = time.perf_counter()
    assert step() == {"FINISHED"}
    bpy.context.view_layer.update()
    return time.perf_counter() - start


def time_in_blender(scratch: Path) -> None:
    """Leaves the four median times in `seconds.json`."""
    import bpy

    def regrowing(depth: int) -> float:
        bpy.ops.wm.read_homefile(use_empty=True)
        bpy.ops.mesh.boxwood_add(source="twisted")
        tree = bpy.context.active_object
        tree.boxwood.depth = depth
        bpy.ops.object.boxwood_regrow()
        tree.boxwood.parameters["twist"]["value"] = 40.0
        taken = seconds(bpy.ops.object.boxwood_regrow)
        assert len(tree.data.polygons) == 12 * (2 ** (depth + 1) - 2)
        return taken

    def importing(name: str) -> float:
        bpy.ops.wm.read_homefile(use_empty=True)
        return seconds(lambda: bpy.ops.import_scene.gltf(filepath=str(scratch / name)))

    bpy.ops.extensions.package_install_files(
        filepath=str(scratch / "boxwood.zip"),
        repo="user_default",
        enable_on_install=True,
    )
    rounds = [
        (regrowing(10), regrowing(14), importing("deep.glb"), importing("wind.glb"))
        for _ in range(RUNS)
    ]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    (scratch / "seconds.json").write_text(json.dumps(medians))


if __name__ == "__main__":
    time_in_blender(Path(sys.argv[1]))
