"""Meshes, against `cp` of the file written, `--exact`, and Blender's import."""

import json
import subprocess
import sys
from pathlib import Path

from measure import Command, Cost, Row, median, medians, once

RUNS = 9

# For two times that differ by little more than their noise.
CLOSE_RUNS = 25

MILLIONS = [
    ("twisted 19, merged GLB", "twisted --depth 19 --layout merged"),
    ("random 20", "random --depth 20"),
]

IMPORT = "import bpy, sys; bpy.ops.import_scene.gltf(filepath=sys.argv[1])"

COLOURS = (
    "repeat (100000) { diff = vec(0:1, 0:1, 0:1)  pos = vec(0:99, 0:99, 0:99)  box }"
)


def against_copy(command: Command, file: Path) -> tuple[Cost, Cost]:
    """What it costs to write `file`, and to copy it. Neither replaces an older file."""
    copy = file.with_name("copy")
    ours, theirs = [], []
    for _ in range(RUNS):
        file.unlink(missing_ok=True)
        ours.append(once([*command, "-o", file]))
        theirs.append(once(["cp", "--reflink=never", file, copy]))
        copy.unlink()
    return median(ours), median(theirs)


def ratio(job: str, ours: Cost, theirs: Cost, at_most: float, unit: str) -> Row:
    """A row that compares two times."""
    detail = f"{ours.seconds:.3g} s against {theirs.seconds:.3g} s"
    return Row(job, ours.seconds / theirs.seconds, at_most, unit, detail)


def coplanar_rows(boxwood: Path, file: Path) -> list[Row]:
    """What it costs to move coplanar faces apart, which `--exact` does not do."""
    found = []
    for job, arguments in MILLIONS:
        command: Command = [boxwood, "mesh", *arguments.split(), "-o", file]
        apart, exact = medians(command, [*command, "--exact"], runs=CLOSE_RUNS)
        memory = apart.peak_mb / exact.peak_mb
        found.append(ratio(job, apart, exact, 1.25, "× `--exact`"))
        found.append(Row(f"{job}: memory", memory, 1.05, "× `--exact`"))

    listed = json.loads(subprocess.check_output([boxwood, "list", "--json"]))
    scenes = [scene["name"] for scene in listed]
    commands: list[Command] = [[boxwood, "mesh", scene, "-o", file] for scene in scenes]
    costs = medians(*commands)
    seconds, slowest = max(
        (cost.seconds, scene) for cost, scene in zip(costs, scenes, strict=True)
    )
    found.append(Row("the slowest built-in scene", seconds, 0.2, "s", slowest))
    return found


def rows(boxwood: Path, scratch: Path) -> list[Row]:
    """The mesh's rows of the report."""

    def mesh(arguments: str) -> Command:
        return [boxwood, "mesh", *arguments.split()]

    def importing(file: Path) -> Command:
        return [sys.executable, "-c", IMPORT, file]

    glb, obj, huge = scratch / "a.glb", scratch / "a.obj", scratch / "huge.glb"
    merged, merged_copy = against_copy(mesh("twisted --depth 19 --layout merged"), glb)
    text, text_copy = against_copy(mesh("twisted --depth 19"), obj)
    obj.unlink()
    shared, _ = against_copy(mesh("twisted --depth 29"), huge)
    random, random_copy = against_copy(mesh("random --depth 20"), glb)
    # Eight times the boxes is the nearest that a binary tree comes to ten.
    small, _ = against_copy(mesh("random --depth 17"), glb)
    tenfold = (random.seconds / small.seconds) * 10 / 8

    embedded = once(mesh("twisted --depth 19 --layout merged --format gltf -o -"))

    once([*mesh("twisted --depth 18 --layout merged"), "-o", glb])
    script, colours = scratch / "colours.woo", scratch / "colours.glb"
    script.write_text(COLOURS)
    once([boxwood, "mesh", script, "-o", colours])
    imports = medians(importing(huge), importing(glb), importing(colours), runs=3)

    refused = scratch / "refused.glb"
    refusals = [
        median(
            [once([*mesh(f"{scene} --depth 60"), "-o", refused], 1) for _ in range(3)]
        )
        for scene in ("twisted", "random")
    ]
    assert not refused.exists()

    return [
        *coplanar_rows(boxwood, glb),
        ratio("twisted 19, merged GLB", merged, merged_copy, 3, "× `cp`"),
        Row("twisted 19, merged GLB: memory", merged.peak_mb, 64, "MB"),
        Row("twisted 19, embedded glTF: memory", embedded.peak_mb, 64, "MB"),
        ratio("twisted 19, OBJ", text, text_copy, 5, "× `cp`"),
        Row("twisted 19, OBJ: memory", text.peak_mb, 64, "MB"),
        Row("twisted 29, shared GLB: size", huge.stat().st_size / 1e6, 40, "MB"),
        ratio("twisted 29, shared GLB", shared, merged, 1, "× merged 19"),
        ratio("twisted 29: Blender's import", imports[0], imports[1], 1, "× merged 18"),
        Row("100,000 colours: Blender's import", imports[2].seconds, 10, "s"),
        ratio("random 20, a million boxes", random, random_copy, 8, "× `cp`"),
        Row("random 20: memory", random.peak_mb * 1e6 / 2**20, 200, "bytes a box"),
        Row("random: ten times the boxes", tenfold, 12, "× the time", "from 17 and 20"),
        *(
            row
            for scene, cost in zip(("twisted", "random"), refusals, strict=True)
            for row in (
                Row(f"{scene} 60, refused", cost.seconds, 5, "s"),
                Row(f"{scene} 60, refused: memory", cost.peak_mb, 2000, "MB"),
            )
        ),
    ]
