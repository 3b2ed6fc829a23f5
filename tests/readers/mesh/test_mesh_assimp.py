"""Every kind of mesh, read by assimp, on which many engines and viewers rely."""

import re
import subprocess

import pytest
from test_mesh import COLOURS, SHAPES, scenes

# A card of two materials, with texture coordinates.
LEAF = """v 0 0 0\nv 1 1 0\nv 0 2 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1
usemtl right\nf 1/1 2/2 3/3\nusemtl left\nf 1/1 3/2 4/3\n"""


def faces(path):
    """How many faces assimp finds in a file, or None if it refuses the file."""
    done = subprocess.run(
        ["assimp", "info", path, "--raw"], capture_output=True, text=True, check=False
    )
    found = re.search(r"^Faces:\s+(\d+)", done.stdout, re.MULTILINE)
    return int(found[1]) if done.returncode == 0 and found else None


def test_assimp_loads_every_scene_still_and_animated(boxwood, tmp_path):
    for scene in scenes(boxwood):
        small = ["mesh", scene, "--depth", 4]
        boxwood(*small, "-o", "a.glb", "-o", "a.obj")
        boxwood(*small, "--uv", "--animate", "grow,wind", "-o", "living.glb")
        assert faces(tmp_path / "a.obj"), scene
        assert faces(tmp_path / "a.glb"), scene
        assert faces(tmp_path / "living.glb") == faces(tmp_path / "a.glb"), scene


@pytest.mark.parametrize(
    ("arguments", "formats"),
    [
        ("mesh shapes.woo --normals --uv --joints fill --segments 5", "glb gltf obj"),
        ("mesh shapes.woo --relief 5mm --height 10cm --view iso", "glb gltf obj"),
        ("mesh colours.woo", "glb gltf obj"),
        ("mesh colours.woo --animate grow,wind", "glb gltf"),
        ("mesh twisted --layout levels --part leaf.obj", "glb gltf obj"),
        ("mesh twisted --layout levels --animate grow,wind", "glb gltf"),
        ("mesh leafy --part blade=leaf.obj --materials shapes", "glb gltf obj"),
        ("mesh leafy --part blade=leaf.obj --animate grow,wind", "glb gltf"),
        ("mesh twisted --layout shared", "glb gltf"),
        ("mesh honda --depth 2 --animate grow", "glb gltf"),
        ("mesh honda --depth 2 --animate wind", "glb gltf"),
        ("mesh sierpinski --depth 9 --animate grow", "glb"),
        ("solid twisted --depth 3", "glb obj stl"),
        ("solid twisted --depth 3 --normals", "glb obj"),
        ("solid shiny.woo", "glb obj"),
    ],
)
def test_assimp_loads_every_option(boxwood, tmp_path, arguments, formats):
    (tmp_path / "shapes.woo").write_text(SHAPES)
    (tmp_path / "colours.woo").write_text(COLOURS.format(400))
    (tmp_path / "shiny.woo").write_text("box  pos.y += 1  refl = 1  emi.r = 1  box")
    (tmp_path / "leaf.obj").write_text(LEAF)
    for extension in formats.split():
        boxwood(*arguments.split(), "-o", f"a.{extension}")
        assert faces(tmp_path / f"a.{extension}"), extension


@pytest.mark.parametrize("extension", ["gltf", "obj"])
def test_assimp_loads_what_standard_output_gets(boxwood, tmp_path, extension):
    piped = boxwood("mesh", "honda", "--format", extension, "-o", "-")
    (tmp_path / f"a.{extension}").write_text(piped.stdout)
    assert faces(tmp_path / f"a.{extension}")


def test_assimp_can_refuse(boxwood, tmp_path):
    boxwood("mesh", "classic", "-o", "a.gltf")
    (tmp_path / "a.bin").unlink()
    assert faces(tmp_path / "a.gltf") is None
