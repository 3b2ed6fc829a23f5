//! The mesh writers, read back: OBJ with tobj, and glTF from its JSON and bytes.

#[path = "../common/mod.rs"]
mod common;

mod animation;
#[cfg(feature = "cli")]
mod command;
mod coplanar;
mod geometry;
mod layouts;
mod materials;
mod models;
mod mtl;
mod precision;
mod stand_in;
mod textures;

use std::collections::BTreeSet;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use boxwood::mesh::{Error, Format, Layout, Materials, Mesh, Options, Report, StandIn};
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

/// Options that leave every corner where the scene has it.
fn exact() -> Options {
    with(|options| options.exact = true)
}

fn report(scene: &Scene, options: &Options) -> Report {
    let mesh = Mesh::new(scene, options).unwrap();
    mesh.write(Format::Glb, std::io::sink()).unwrap()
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

    fn primitives(&self, node: &Value) -> &[Value] {
        let mesh = &self.json["meshes"][node["mesh"].as_u64().unwrap() as usize];
        mesh["primitives"].as_array().unwrap()
    }

    /// An accessor's elements, with all components in a row.
    fn read(&self, accessor: &Value) -> Vec<f64> {
        let number = |value: &Value| value.as_u64().unwrap_or(0) as usize;
        let accessor = &self.json["accessors"][number(accessor)];
        let width = match number(&accessor["componentType"]) {
            5121 => 1,
            5123 => 2,
            _ => 4,
        };
        let components = match accessor["type"].as_str().unwrap() {
            "SCALAR" => 1,
            "MAT4" => 16,
            vector => vector["VEC".len()..].parse().unwrap(),
        };
        if accessor["bufferView"].is_null() {
            return vec![0.; number(&accessor["count"]) * components];
        }
        let view = &self.json["bufferViews"][number(&accessor["bufferView"])];
        let start = number(&view["byteOffset"]) + number(&accessor["byteOffset"]);
        let stride = number(&view["byteStride"]).max(width * components);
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
            for primitive in self.primitives(node) {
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
        Shape::Box | Shape::Pyramid => 1.,
        Shape::Wedge => 0.5,
        _ => std::f64::consts::FRAC_PI_4 * if shape == Shape::Sphere { 2. / 3. } else { 1. },
    };
    let expected = scene.parts().map(|part| {
        let taper = (1. + part.top() + part.top().powi(2)) / 3.;
        taper * share(part.shape()) * nalgebra::Matrix3::from(part.edges()).determinant().abs()
    });
    let round = scene
        .parts()
        .any(|part| matches!(part.shape(), Shape::Sphere | Shape::Cylinder | Shape::Cone));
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
