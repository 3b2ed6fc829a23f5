"""The extension and the skeleton, timed inside one running Blender."""

import importlib
import json
import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measure import Row, once

RUNS = 5

# The apple tree has just over 10,000 leaves at this depth, with so many on each twig.
LEAFY_DEPTH = 5
LEAVES_ON_A_TWIG = 16.0


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """Blender's rows of the report."""
    once([boxwood, "addon", "-o", scratch / "boxwood.zip"])
    once([boxwood, "mesh", "twisted", "--depth", "14", "-o", scratch / "deep.glb"])
    once([boxwood, "mesh", "twisted", "--animate", "wind", "-o", scratch / "wind.glb"])
    living = ["apple", "--uv", "--animate", "grow,wind"]
    once([boxwood, "mesh", *living, "-o", scratch / "living.glb"])
    subprocess.run(
        [sys.executable, __file__, scratch],
        env=os.environ | {"BLENDER_USER_RESOURCES": str(scratch)},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    times = json.loads((scratch / "seconds.json").read_text())

    def against_import(title: str, name: str) -> Row:
        regrown = times[name]
        imported = times[f"{name} imported"]
        note = f"{regrown:.3g} s against {imported:.3g} s"
        return Row(title, regrown / imported, 1, "× a plain import", note)

    return [
        Row("twisted 10, regrown", times["shallow"], 0.15, "s"),
        against_import("twisted 14, regrown", "deep"),
        against_import("apple with 10,000 leaves of 50 triangles, regrown", "leafy"),
        against_import("apple with UVs, growth and wind, regrown", "living"),
        Row("twisted 10 with `wind`: Blender's import", times["wind imported"], 2, "s"),
    ]


def seconds(step: Callable[[], object]) -> float:
    """How long a step takes, until Blender has evaluated its result."""
    import bpy

    start = time.perf_counter()
    assert step() == {"FINISHED"}
    bpy.context.view_layer.update()
    return time.perf_counter() - start


def extension_module(name: str) -> Any:
    return importlib.import_module(f"bl_ext.user_default.boxwood.{name}")


def regrow_as_a_slider_does() -> set[str]:
    """This does more than the Regrow button: it first looks for edits to the mesh."""
    regrow = extension_module("regrow")
    while regrow.look() == regrow.BUSY:
        time.sleep(regrow.BUSY)
    return {"FINISHED"}


def regrowing_twisted(depth: int) -> float:
    import bpy

    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.mesh.boxwood_add(source="twisted")
    tree = bpy.context.active_object
    tree.boxwood.depth = depth
    bpy.ops.object.boxwood_regrow()
    tree.boxwood.parameters["twist"]["value"] = 40.0
    taken = seconds(regrow_as_a_slider_does)
    assert not tree.boxwood.error and not tree.boxwood.is_stale()
    assert len(tree.data.polygons) == 6 * (2 ** (depth + 1) - 2)
    return taken


def regrowing_leaves(glb: Path) -> float:
    """Also leaves the same tree in `glb`."""
    import bpy

    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.mesh.primitive_grid_add(
        x_subdivisions=5, y_subdivisions=5, rotation=(math.pi / 2, 0, 0)
    )
    leaf = bpy.context.active_object
    leaf.data.materials.append(bpy.data.materials.new("foliage"))
    bpy.ops.mesh.boxwood_add(source="apple")
    tree = bpy.context.active_object
    saved = tree.boxwood
    saved.depth = LEAFY_DEPTH
    saved.parameters["leaves"]["value"] = LEAVES_ON_A_TWIG
    saved.shapes["leaf"].model = leaf
    bpy.ops.object.boxwood_regrow()
    saved.parameters["spread"]["value"] = 40.0
    taken = seconds(regrow_as_a_slider_does)

    assert not saved.error and not saved.is_stale()
    slots = extension_module("arrays").face_slots(tree.data)
    assert (slots == tree.data.materials.find("foliage")).sum() >= 10_000 * 25
    request = saved.request()
    model = glb.with_name("leaf.obj")
    model.write_text(request.models["leaf"].obj)
    values = extension_module("request").value_flags(request.values)
    flags = [*request.scene_flags, *values, *request.mesh_flags, "--materials=shapes"]
    arguments = ["mesh", "apple", *flags, f"--part=leaf={model}", f"--output={glb}"]
    extension_module("command").run(arguments)
    return taken


def regrowing_living_apple() -> float:
    import bpy

    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.mesh.boxwood_add(source="apple")
    saved = bpy.context.active_object.boxwood
    saved.uv = saved.grow = saved.wind = True
    bpy.ops.object.boxwood_regrow()
    saved.parameters["spread"]["value"] = 40.0
    taken = seconds(regrow_as_a_slider_does)
    assert not saved.error and not saved.is_stale()
    return taken


def importing(glb: Path) -> float:
    import bpy

    bpy.ops.wm.read_homefile(use_empty=True)
    return seconds(lambda: bpy.ops.import_scene.gltf(filepath=str(glb)))


def time_in_blender(scratch: Path) -> None:
    """Leaves the median times in `seconds.json`, by name."""
    import bpy

    bpy.ops.extensions.package_install_files(
        filepath=str(scratch / "boxwood.zip"),
        repo="user_default",
        enable_on_install=True,
    )
    rounds = []
    for _ in range(RUNS):
        rounds.append(
            {
                "shallow": regrowing_twisted(10),
                "deep": regrowing_twisted(14),
                "deep imported": importing(scratch / "deep.glb"),
                "leafy": regrowing_leaves(scratch / "leafy.glb"),
                "leafy imported": importing(scratch / "leafy.glb"),
                "living": regrowing_living_apple(),
                "living imported": importing(scratch / "living.glb"),
                "wind imported": importing(scratch / "wind.glb"),
            }
        )
    medians = {
        name: statistics.median(times[name] for times in rounds) for name in rounds[0]
    }
    (scratch / "seconds.json").write_text(json.dumps(medians))


if __name__ == "__main__":
    time_in_blender(Path(sys.argv[1]))
