"""Growth and wind, read by the Khronos validator and played by Blender and three.js."""

import io
import os
import shutil
from pathlib import Path

import bpy
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright
from test_mesh import (
    COLOURS,
    SHAPES,
    complaints,
    evaluated,
    load,
    scenes,
    values,
    volume_of,
)

LAST_FRAME = 4 * 24

PLAYER = """<!doctype html>
<script type="importmap">{"imports": {"three": "/three/build/three.module.js"}}</script>
<script type="module">
import * as THREE from "three";
import { GLTFLoader } from "/three/examples/jsm/loaders/GLTFLoader.js";

const { scene, animations } = await new GLTFLoader().loadAsync("/a.glb");
const ball = new THREE.Box3().setFromObject(scene, true).getBoundingSphere(new THREE.Sphere());
const r = ball.radius;
const camera = new THREE.OrthographicCamera(-r, r, r, -r, -r, r);
camera.position.copy(ball.center);
const renderer = new THREE.WebGLRenderer({ alpha: true, preserveDrawingBuffer: true });
renderer.setSize(256, 256);
const mixer = new THREE.AnimationMixer(scene);

window.frame = ([name, time]) => {
  mixer.stopAllAction();
  if (name) {
    const action = mixer.clipAction(THREE.AnimationClip.findByName(animations, name));
    action.setLoop(THREE.LoopOnce).play().clampWhenFinished = true;
    mixer.setTime(time);
  }
  renderer.render(scene, camera);
  const bytes = atob(renderer.domElement.toDataURL().split(",")[1]);
  return Array.from(bytes, (c) => c.charCodeAt(0));
};
</script>"""


def tree_of(path):
    [tree] = (each for each in load(path) if each.visible_get())
    return tree


def at(tree, frame):
    bpy.context.scene.frame_set(frame)
    return values(evaluated(tree).data.vertices, "co", 3)


def test_the_validator_accepts_every_scene_textured_and_animated(boxwood, tmp_path):
    living = ["--uv", "--animate", "grow,wind"]
    for scene in scenes(boxwood):
        boxwood("mesh", scene, *living, "--depth", 4, "-o", f"{scene}.glb")
    (tmp_path / "shapes.woo").write_text(SHAPES)
    (tmp_path / "colours.woo").write_text(COLOURS.format(400))
    (tmp_path / "box.woo").write_text("box")
    for number, arguments in enumerate(
        [
            "shapes.woo --joints fill --relief 5mm --height 10cm --view iso",
            "colours.woo --normals",
            "box.woo --duration 0.1",
            "twisted --layout levels --duration 30",
        ]
    ):
        boxwood("mesh", *arguments.split(), *living, "-o", f"option{number}.gltf")
    assert complaints(*tmp_path.glob("*.gl*")) == []


@pytest.mark.parametrize("scene", ["twisted", "honda"])
def test_in_blender_the_volume_rises_to_the_still_trees(boxwood, tmp_path, scene):
    boxwood("mesh", scene, "-o", "still.glb")
    whole = volume_of(tree_of(tmp_path / "still.glb"))
    boxwood("mesh", scene, "--animate", "grow", "-o", "a.glb")
    tree, volumes = tree_of(tmp_path / "a.glb"), []
    assert tree.data.shape_keys.key_blocks[1].name == "shrink_01"
    for frame in range(0, LAST_FRAME + 1, 4):
        bpy.context.scene.frame_set(frame)
        volumes.append(volume_of(tree) / whole)
    assert (volumes[0], volumes[-1]) == pytest.approx((0, 1), abs=1e-5)
    assert 0 < np.diff(volumes).min() and np.diff(volumes).max() < 0.25


@pytest.mark.parametrize("scene", ["twisted", "honda"])
def test_in_blender_the_wind_loops_and_bones_can_be_posed(boxwood, tmp_path, scene):
    boxwood("mesh", scene, "--animate", "wind", "-o", "a.glb")
    tree = tree_of(tmp_path / "a.glb")
    rest, whole = values(tree.data.vertices, "co", 3), volume_of(tree)
    assert np.abs(at(tree, 0) - at(tree, LAST_FRAME)).max() < 1e-6
    moves = [at(tree, frame) - rest for frame in range(0, LAST_FRAME, 7)]
    furthest, height = np.linalg.norm(moves, axis=2).max(0), rest[:, 2]
    assert furthest[height < 1e-6].max() < 1e-5
    assert 0.02 < furthest.max() / height.max() < 0.25
    assert volume_of(tree) == pytest.approx(whole, rel=1e-4)

    armature = tree.parent
    assert len(armature.pose.bones) == 256
    armature.animation_data_clear()
    before = at(tree, 0)
    armature.pose.bones["limb_03_001"].rotation_quaternion = (0.9, 0.4, 0, 0)
    assert 0.1 < (np.linalg.norm(at(tree, 0) - before, axis=1) > 1e-4).mean() < 0.4


def test_both_clips_play_in_three_js(boxwood, tmp_path):
    boxwood("mesh", "twisted", "--depth", 7, "--animate", "grow,wind", "-o", "a.glb")
    (tmp_path / "index.html").write_text(PLAYER)

    def serve(route):
        name = route.request.url.removeprefix("http://localhost/")
        folder = Path(os.environ["NODE_PATH"]) if "three/" in name else tmp_path
        route.fulfill(path=folder / name)

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"),
            args=["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
        )
        page, errors = browser.new_page(), []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda m: "THREE" in m.text and errors.append(m.text))
        page.route("**/*", serve)
        page.goto("http://localhost/index.html")
        page.wait_for_function("'frame' in window")

        def covered(clip, time):
            png = bytes(page.evaluate("frame", [clip, time]))
            return np.array(Image.open(io.BytesIO(png)))[..., 3] > 0

        still = covered(None, 0)
        growth = [covered("grow", time) for time in range(5)]
        wind = [covered("wind", time) for time in (0, 1.3, 4)]
    assert errors == []
    areas = [frame.sum() for frame in growth]
    assert areas[0] == 0 and (np.diff(areas) > 0).all()
    # The growth sways too, so it ends where the wind's loop does.
    assert (growth[-1] == wind[0]).all()
    assert (wind[0] == wind[2]).all()
    assert 0.05 < (wind[0] != wind[1]).sum() / still.sum() < 0.8


def test_with_both_clips_blender_plays_a_tree_that_grows_and_sways(boxwood, tmp_path):
    boxwood("mesh", "honda", "--depth", 5, "--animate", "grow,wind", "-o", "a.glb")
    tree = tree_of(tmp_path / "a.glb")
    at(tree, 0)
    assert abs(volume_of(tree)) < 1e-9
    for frame in (LAST_FRAME, bpy.context.scene.frame_end - 10):
        assert np.abs(at(tree, frame) - at(tree, frame + 10)).max() > 0.01
