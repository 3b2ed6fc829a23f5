"""A solid's one surface, read by the Khronos validator and by Blender."""

import numpy as np
import pytest
from test_mesh import complaints, load, principled, values, volume_of

STACK = """
diff = vec(1, 0, 0) box
pos.y += 0.9  ry += 30  scale *= 0.8  diff = vec(0, 0, 1) {} box
"""


def open_edges_and_volume(tree):
    uses = np.bincount([loop.edge_index for loop in tree.data.loops])
    return (uses != 2).sum(), volume_of(tree)


def test_a_glb_is_one_closed_surface_with_the_objs_colours(boxwood, tmp_path):
    boxwood("solid", "twisted", "--depth", 6, "-o", "a.glb", "-o", "a.obj")
    assert complaints(tmp_path / "a.glb") == []

    [tree] = load(tmp_path / "a.obj")
    _, volume = open_edges_and_volume(tree)
    areas = values(tree.data.polygons, "area", 1)[:, 0]
    slots = np.array([face.material_index for face in tree.data.polygons])
    expected = [
        (principled(material)["Base Color"].default_value[:3], areas[slots == i].sum())
        for i, material in enumerate(tree.data.materials)
    ]
    assert len(expected) >= 6

    [tree] = load(tmp_path / "a.glb")
    assert open_edges_and_volume(tree) == (0, pytest.approx(volume, rel=1e-5))
    assert principled(tree.data.materials[0])["Base Color"].is_linked
    areas = values(tree.data.polygons, "area", 1)[:, 0]
    corners = values(tree.data.color_attributes[0].data, "color", 4).reshape(-1, 3, 4)
    for colour, area in expected:
        unblended = np.abs(corners[..., :3] - colour).max((1, 2)) < 0.01
        assert areas[unblended].sum() == pytest.approx(area, rel=0.02)


def test_emission_and_shine_do_not_open_the_surface(boxwood, tmp_path):
    (tmp_path / "a.woo").write_text(STACK.format("emi = vec(0, 1, 0) refl = 1"))
    boxwood("solid", "a.woo", "--base", "none", "-o", "a.glb")
    assert complaints(tmp_path / "a.glb") == []
    [tree] = load(tmp_path / "a.glb")
    assert open_edges_and_volume(tree)[0] == 0
    inputs = principled(tree.data.materials[0])
    assert inputs["Metallic"].is_linked
    image = inputs["Emission Color"].links[0].from_node.image
    texels = np.reshape(image.pixels[:], (-1, 4))
    faces = sorted(tree.data.polygons, key=lambda face: face.center.z)
    for face, emission in [(faces[0], [0, 0, 0]), (faces[-1], [0, 1, 0])]:
        u = tree.data.uv_layers[0].uv[face.loop_start].vector.x
        assert list(texels[int(u * len(texels)), :3]) == emission


@pytest.mark.parametrize("name", ["a.glb", "a.obj"])
def test_normals_are_those_of_the_faces(boxwood, tmp_path, name):
    (tmp_path / "a.woo").write_text(STACK.format(""))
    boxwood("solid", "a.woo", "--normals", "-o", "a.glb", "-o", "a.obj")
    assert complaints(tmp_path / "a.glb") == []
    assert (b"\nvn " if name == "a.obj" else b"NORMAL") in (
        tmp_path / name
    ).read_bytes()
    [tree] = load(tmp_path / name)
    corners = values(tree.data.corner_normals, "vector", 3).reshape(-1, 3, 3)
    faces = values(tree.data.polygons, "normal", 3)
    assert (corners * faces[:, None]).sum(2).min() > 0.999
