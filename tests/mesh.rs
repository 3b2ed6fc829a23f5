//! The mesh writers, read back: OBJ with tobj, and glTF from its JSON and bytes.

mod common;

use std::collections::BTreeSet;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use boxwood::mesh::{Error, Format, Layout, Mesh, Options, StandIn};
use boxwood::{Scene, Script, Shape};
use common::{Vector, options, point, run, scene, scene_with};
use nalgebra::{Quaternion, UnitQuaternion};
use serde_json::Value;

type Triangle = [Vector; 3];

fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn bytes(scene: &Scene, options: &Options, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    Mesh::new(scene, options)
        .unwrap()
        .write(format, &mut bytes)
        .unwrap();
    bytes
}

fn obj(scene: &Scene, options: &Options) -> (Vec<tobj::Model>, Vec<tobj::Material>) {
    let (mut obj, mut mtl) = (Vec::new(), Vec::new());
    Mesh::new(scene, options)
        .unwrap()
        .write_with_companion(Format::Obj, &mut obj, "a b.mtl", &mut mtl)
        .unwrap();
    let load = |path: &std::path::Path| {
        assert_eq!(path.to_str(), Some("a b.mtl"));
        tobj::load_mtl_buf(&mut &mtl[..])
    };
    let (models, materials) = tobj::load_obj_buf(
        &mut &obj[..],
        &tobj::LoadOptions {
            triangulate: true,
            ..Default::default()
        },
        load,
    )
    .unwrap();
    (models, materials.unwrap())
}

fn obj_triangles(models: &[tobj::Model]) -> Vec<Triangle> {
    let triangles = |tobj::Model { mesh, .. }: &tobj::Model| {
        let vertex =
            |index: u32| Vector::from_row_slice(&mesh.positions[3 * index as usize..][..3]);
        mesh.indices
            .as_chunks()
            .0
            .iter()
            .map(|corners: &[u32; 3]| corners.map(vertex))
            .collect::<Vec<_>>()
    };
    models.iter().flat_map(triangles).collect()
}

struct Glb {
    json: Value,
    buffer: Vec<u8>,
}

impl Glb {
    fn new(scene: &Scene, options: &Options) -> Self {
        let bytes = bytes(scene, options, Format::Glb);
        let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
        assert_eq!(word(8), bytes.len());
        Self {
            json: serde_json::from_slice(&bytes[20..20 + word(12)]).unwrap(),
            buffer: bytes[28 + word(12)..].into(),
        }
    }

    fn all(&self, key: &str) -> &[Value] {
        self.json[key].as_array().unwrap()
    }

    /// An accessor's elements, with all components in a row.
    fn read(&self, accessor: &Value) -> Vec<f64> {
        let number = |value: &Value| value.as_u64().unwrap_or(0) as usize;
        let accessor = &self.json["accessors"][number(accessor)];
        let view = &self.json["bufferViews"][number(&accessor["bufferView"])];
        let width = if accessor["componentType"] == 5123 {
            2
        } else {
            4
        };
        let components = accessor["type"]
            .as_str()
            .unwrap()
            .strip_prefix("VEC")
            .map_or(1, |n| n.parse().unwrap());
        let (start, stride) = (
            number(&view["byteOffset"]) + number(&accessor["byteOffset"]),
            number(&view["byteStride"]).max(width),
        );
        let offsets = (0..number(&accessor["count"]))
            .flat_map(|i| (0..components).map(move |c| start + i * stride + c * width));
        let component = |at: usize| {
            let bits = self.buffer[at..at + width]
                .iter()
                .rev()
                .fold(0, |bits, &byte| bits << 8 | u32::from(byte));
            if accessor["componentType"] == 5126 {
                f32::from_bits(bits).into()
            } else {
                f64::from(bits)
            }
        };
        offsets.map(component).collect()
    }

    /// In the scene, wound as a viewer would draw them.
    fn triangles(&self) -> Vec<Triangle> {
        let mut triangles = Vec::new();
        for node in self
            .all("nodes")
            .iter()
            .filter(|node| node["mesh"].is_u64())
        {
            let get = |key: &str, default: Vec<f64>| {
                serde_json::from_value(node[key].clone()).unwrap_or(default)
            };
            let (shift, scale, turn) = (
                get("translation", vec![0.; 3]),
                get("scale", vec![1.; 3])[0],
                get("rotation", vec![0., 0., 0., 1.]),
            );
            let turn = UnitQuaternion::from_quaternion(Quaternion::new(
                turn[3], turn[0], turn[1], turn[2],
            ));
            for primitive in
                self.json["meshes"][node["mesh"].as_u64().unwrap() as usize]["primitives"]
                    .as_array()
                    .unwrap()
            {
                let positions = self.read(&primitive["attributes"]["POSITION"]);
                let vertex = |index: f64| {
                    turn * Vector::from_row_slice(&positions[3 * index as usize..][..3]) * scale
                        + Vector::from_row_slice(&shift)
                };
                let wound = |&[a, b, c]: &[f64; 3]| {
                    (if scale < 0. { [a, c, b] } else { [a, b, c] }).map(vertex)
                };
                triangles.extend(
                    self.read(&primitive["indices"])
                        .as_chunks()
                        .0
                        .iter()
                        .map(wound),
                );
            }
        }
        triangles
    }
}

fn volume(triangles: &[Triangle]) -> f64 {
    triangles
        .iter()
        .map(|[a, b, c]| a.cross(b).dot(c) / 6.)
        .sum()
}

/// Every corner of every part is a corner of a triangle, and the faces enclose the parts' volume.
#[track_caller]
fn assert_shows(triangles: &[Triangle], scene: &Scene) {
    let share = |shape| match shape {
        Shape::Box => 1.,
        Shape::Wedge => 0.5,
        _ => std::f64::consts::FRAC_PI_4 * if shape == Shape::Sphere { 2. / 3. } else { 1. },
    };
    let expected = scene.parts().map(|part| {
        share(part.shape()) * nalgebra::Matrix3::from(part.edges()).determinant().abs()
    });
    let round = scene
        .parts()
        .any(|part| matches!(part.shape(), Shape::Sphere | Shape::Cylinder));
    assert_relative_eq!(
        volume(triangles),
        expected.sum(),
        max_relative = if round { 0.02 } else { 1e-3 }
    );

    let corners = rstar::RTree::bulk_load(
        triangles
            .iter()
            .flatten()
            .map(|&v| <[f64; 3]>::from(v))
            .collect(),
    );
    for part in scene
        .parts()
        .filter(|part| part.shape() == Shape::Box)
        .step_by(7)
    {
        for corner in [[-0.5, 0., -0.5], [0.5, 1., 0.5]].map(|corner| point(&part, corner)) {
            assert!(
                corners
                    .locate_within_distance(corner.into(), 1e-9)
                    .next()
                    .is_some()
            );
        }
    }
}

const ALL_SHAPES: &str = "repeat (2) { box pos.x += 2 sphere pos.x += 2 cylinder pos.x += 2 wedge(2) pos.y += 2 scale *= vec(-1, 2, 0.5) rz += 30 }";

#[test]
fn both_formats_hold_every_scenes_geometry() {
    for scene in Script::builtin_names().map(scene).chain([run(ALL_SHAPES)]) {
        let (glb, obj) = (
            Glb::new(&scene, &Options::default()).triangles(),
            obj_triangles(&obj(&scene, &Options::default()).0),
        );
        assert_eq!(glb.len(), obj.len());
        assert_shows(&glb, &scene);
        assert_shows(&obj, &scene);
    }
}

#[test]
fn normals_point_out_of_mirrored_and_sheared_parts() {
    let scene = run(ALL_SHAPES).with_joints().unwrap();
    let glb = Glb::new(&scene, &with(|options| options.normals = true));
    for primitive in glb.json["meshes"][0]["primitives"].as_array().unwrap() {
        let [positions, normals] =
            ["POSITION", "NORMAL"].map(|key| glb.read(&primitive["attributes"][key]));
        let at =
            |data: &[f64], index: f64| Vector::from_row_slice(&data[3 * index as usize..][..3]);
        for &[a, b, c] in glb.read(&primitive["indices"]).as_chunks().0 {
            let face = (at(&positions, b) - at(&positions, a))
                .cross(&(at(&positions, c) - at(&positions, a)));
            assert!(at(&normals, a).dot(&face.normalize()) > 0.85);
            assert_abs_diff_eq!(at(&normals, a).norm(), 1., epsilon = 1e-6);
        }
    }
}

#[test]
fn joints_add_outward_faces() {
    let (bare, joined) = (scene("classic"), scene("classic").with_joints().unwrap());
    let volumes =
        [&bare, &joined].map(|scene| volume(&Glb::new(scene, &Options::default()).triangles()));
    assert!(volumes[1] > 1.2 * volumes[0]);
    assert_relative_eq!(
        volume(&obj_triangles(&obj(&joined, &Options::default()).0)),
        volumes[1],
        max_relative = 1e-5
    );
}

#[test]
fn a_glb_takes_at_most_110_bytes_a_box() {
    let scene = scene_with("twisted", &[], &options(Some(16), 0));
    assert!(
        bytes(&scene, &Options::default(), Format::Glb).len() as u64 <= 110 * scene.part_count()
    );
    assert_shows(&Glb::new(&scene, &Options::default()).triangles(), &scene);
}

#[test]
fn height_is_in_millimetres_and_the_file_in_metres() {
    for layout in [Layout::Merged, Layout::Shared] {
        let glb = Glb::new(
            &scene("twisted"),
            &with(|options| (options.height, options.layout) = (Some(120.), layout)),
        );
        assert_abs_diff_eq!(
            glb.triangles()
                .iter()
                .flatten()
                .map(|v| v.y)
                .fold(0., f64::max),
            0.12,
            epsilon = 1e-6
        );
    }
    for height in [0., f64::NAN, 1e40] {
        assert!(matches!(
            Mesh::new(
                &scene("twisted"),
                &with(|options| options.height = Some(height))
            ),
            Err(Error::Height)
        ));
    }
}

#[test]
fn levels_make_an_object_each() {
    let (scene, options) = (
        scene("twisted"),
        with(|options| options.layout = Layout::Levels),
    );
    let names: Vec<_> = (1..=10)
        .map(|level| format!("tree_level_{level:02}"))
        .collect();
    let glb = Glb::new(&scene, &options);
    assert!(
        glb.all("nodes")
            .iter()
            .map(|node| node["name"].as_str().unwrap())
            .eq(&names)
    );
    assert_shows(&glb.triangles(), &scene);
    let (models, _) = obj(&scene, &options);
    assert!(models.iter().map(|model| &model.name).eq(&names));
    assert!(
        models
            .iter()
            .map(|model| model.mesh.indices.len() / 36)
            .eq((1..=10).map(|level| 1 << level))
    );
    assert_shows(&obj_triangles(&models), &scene);
}

#[test]
fn shared_nodes_put_the_boxes_where_they_belong() {
    let mirrored = run("rule t { box pos.y += 1 scale *= 0.6 { rz += 30 ry += 50 scale.x *= -1 t } { rz -= 40 t } }
        rule main { recursions = 11 t pos = 5 pointat(vec(1, 9, 2), vec(1, 0, 0)) scale = 1 t t }");
    for scene in [
        scene("twisted"),
        scene("row"),
        scene("oblique"),
        mirrored,
        run("mengeriterations = 3 scale.y = 2 menger"),
    ] {
        let glb = Glb::new(&scene, &with(|options| options.layout = Layout::Shared));
        assert!(
            glb.all("nodes").len() > glb.all("meshes").len() + 1
                && glb.json["extensionsUsed"].is_null()
        );
        assert_eq!(glb.triangles().len() as u64, 12 * scene.part_count());
        assert_shows(&glb.triangles(), &scene);
    }
}

#[test]
fn auto_shares_large_trees_and_refuses_huge_ones() {
    let write = |name, depth, format| {
        let (scene, mut bytes) = (scene_with(name, &[], &options(Some(depth), 0)), Vec::new());
        let report = Mesh::new(&scene, &Options::default())
            .unwrap()
            .write(format, &mut bytes);
        (report.map(|report| report.layout), bytes.len())
    };
    assert!(matches!(
        write("twisted", 16, Format::Glb),
        (Ok(Layout::Merged), _)
    ));
    assert!(matches!(
        write("twisted", 29, Format::Glb),
        (Ok(Layout::Shared), ..40_000_000)
    ));
    assert!(matches!(
        write("random", 18, Format::Glb),
        (Ok(Layout::Merged), _)
    ));
    assert!(matches!(
        write("twisted", 29, Format::Obj),
        (Err(Error::Unshared { .. }), 0)
    ));
    assert!(matches!(
        write("twisted", 60, Format::Glb),
        (Err(Error::Scene(_)), 0)
    ));
}

#[test]
fn a_glb_past_4_gib_is_refused_before_writing() {
    let scene = run("rule main { recursions = 19 t } rule t { sphere t t }");
    let (mesh, mut bytes) = (
        Mesh::new(&scene, &with(|options| options.layout = Layout::Merged)).unwrap(),
        Vec::new(),
    );
    assert!(
        matches!(mesh.write(Format::Glb, &mut bytes), Err(Error::TooLarge)) && bytes.is_empty()
    );
}

#[test]
fn materials_are_linear_in_both_formats() {
    let scene = run("diff = 0.5  emi = vec(1, 0, 0)  opacity = 0.25  box");
    let material = &Glb::new(&scene, &Options::default()).json["materials"][0];
    let colour: Vec<f64> =
        serde_json::from_value(material["pbrMetallicRoughness"]["baseColorFactor"].clone())
            .unwrap();
    assert_abs_diff_eq!(colour[..], [0.214, 0.214, 0.214, 0.25][..], epsilon = 1e-4);
    assert!(
        material["alphaMode"] == "BLEND"
            && material["emissiveFactor"][0] == 1.
            && material["pbrMetallicRoughness"]["metallicFactor"] == 0.
    );
    let material = &obj(&scene, &Options::default()).1[0];
    assert_abs_diff_eq!(material.diffuse.unwrap()[..], colour[..3], epsilon = 1e-6);
    assert_eq!(
        (material.dissolve, material.emissive),
        (Some(0.25), Some([1., 0., 0.]))
    );
}

#[test]
fn thousands_of_materials_become_vertex_colours() {
    let scene = run("repeat (3000) { diff = vec(0:1, 0:1, 0:1)  pos.x += 1  box }");
    let glb = Glb::new(&scene, &Options::default());
    assert_eq!(glb.all("materials").len(), 1);
    let colours = glb.read(&glb.json["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"]);
    for (part, colour) in scene.parts().zip(colours.chunks(8 * 4)) {
        assert_abs_diff_eq!(
            (colour[1] / 65535.).powf(1. / 2.2),
            part.material().colour.srgb()[1],
            epsilon = 0.04
        );
    }
    let (models, materials) = obj(&scene, &Options::default());
    assert!(
        materials.len() <= 256
            && models
                .iter()
                .all(|model| model.mesh.vertex_color.len() == model.mesh.positions.len())
    );

    let glowing = run("repeat (3000) { emi = vec(0:1, 0:1, 0:1)  box }");
    let report = Mesh::new(&glowing, &Options::default())
        .unwrap()
        .write(Format::Glb, std::io::sink())
        .unwrap();
    assert!(report.rounded_materials);
}

#[test]
fn names_stay_text() {
    let options = with(|options| options.name = "a\"b\nv 9 9 9 #\\".into());
    assert_eq!(
        Glb::new(&run("box"), &options).json["nodes"][0]["name"],
        options.name
    );
    let (models, materials) = obj(&run("box"), &options);
    assert_eq!(
        (
            &*models[0].name,
            models[0].mesh.material_id,
            materials.len()
        ),
        ("a\"b_v_9_9_9___", Some(0), 1)
    );

    let (scene, mut json) = (run("box"), Vec::new());
    let mesh = Mesh::new(&scene, &options).unwrap();
    mesh.write_with_companion(Format::Gltf, &mut json, "é #%.bin", Vec::new())
        .unwrap();
    assert_eq!(
        serde_json::from_slice::<Value>(&json).unwrap()["buffers"][0]["uri"],
        "%C3%A9%20%23%25.bin"
    );
    assert!(matches!(
        mesh.write_with_companion(Format::Obj, Vec::new(), "a\nv 1 1 1", Vec::new()),
        Err(Error::CompanionName)
    ));
}

/// An L-shaped prism, 3/4 of its bounding box, as two objects with concave faces.
const ELL: &str = "\u{feff}# as Blender and MeshLab write\r\nmtllib missing.mtl\r\no ends\r\nusemtl gone\r\ns off\r
v 4 2 0 0.5 0.5 0.5\r\nv 2 2 0\r\nv 2 4 0\r\nv 0 4 0\r\nv 0 0 0\r\nv 4 0 0\r
v 4 2 9\r\nv 2 2 9\r\nv 2 4 9\r\nv 0 4 9\r\nv 0 0 9\r\nv 4 0 9\r\nvt 0 0\r
f 1 6 5 4 3 2\r\nf -6 -5 -4 -3 -2 -1 # the front\r\no sides\r\nl 1 2\r
f 1/1 2/1 8/1 7/1\r\nf 2 3 9 8\r\nf 3 4 10 9\r\nf 4 5 11 10\r\nf 5 6 12 11\r\nf 6 1 7 12";

#[test]
fn a_stand_in_fills_each_boxs_cell() {
    let scene = run("scale = vec(2, -3, 4) box pos.x += 2 wedge(0)");
    for normals in [false, true] {
        let options = with(|options| {
            (options.stand_in, options.normals) = (Some(StandIn::from_obj(ELL).unwrap()), normals)
        });
        let triangles = Glb::new(&scene, &options).triangles();
        assert_relative_eq!(volume(&triangles), 24. * (0.75 + 0.5), max_relative = 1e-6);
        let front = triangles
            .iter()
            .filter(|triangle| triangle.iter().all(|v| v.z == 2. && v.x < 2.));
        assert_relative_eq!(
            front
                .map(|[a, b, c]| (b - a).cross(&(c - a)).norm() / 2.)
                .sum::<f64>(),
            4.5
        );
        let xs: BTreeSet<_> = obj_triangles(&obj(&scene, &options).0)
            .iter()
            .flatten()
            .map(|v| v.x as i32)
            .collect();
        assert!(xs.into_iter().eq([-1, 0, 1, 3, 5]));
    }
}

#[test]
fn a_bad_stand_in_is_explained() {
    for (text, cause) in [
        ("", "no faces"),
        ("v 0 0 0\n\nv 1,5 0 0\nv 0 1 0\nf 1 2 3", "line 3"),
        ("v 0 0 0\nf 1 2 3", "not in the file"),
        ("v 0 0 0\nv inf 0 0\nv 0 1 0\nf 1 2 3", "not finite"),
    ] {
        let error = StandIn::from_obj(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
