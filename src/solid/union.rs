//! The boolean union of all layers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use manifold_rust::boolean_result::boolean_result;
use manifold_rust::boolean3::{Boolean3, ray_cast};
use manifold_rust::face_op::calculate_vert_normals;
use manifold_rust::impl_mesh::ManifoldImpl as Mesh;
use manifold_rust::linalg::{IVec3, Vec3};
use manifold_rust::types::{Halfedge, OpType, TriRef};
use rayon::prelude::*;

use super::Error;
use super::growth::{Grown, noise};
use super::model::Model;
use super::skin::Skin;
use crate::geometry::{Point, Vector};
use crate::progress::Stage;

/// The surface of the union of the model's pieces, each grown a little in a way that `seed` picks.
pub fn unite(
    model: &Model,
    layers: &[Vec<usize>],
    seed: u64,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Skin, Error> {
    let triangles = |layer: &Vec<usize>| {
        layer
            .iter()
            .map(|&i| model.pieces[i].triangle_count())
            .sum()
    };
    let plan = Plan::cheapest(layers.iter().map(triangles));
    let (stage, total) = (Stage::new(progress, [0., 1.]), plan.cost());
    let advance = |work| stage.advance(work, total);
    let grown = Grown {
        model,
        layers,
        seed,
    };
    let mesh = plan.run(&|layer| layer_mesh(&grown, layer), &advance);
    if !holds_every_piece(&mesh, model) {
        return Err(Error::Unsound {
            flaw: "the union lost a part",
        });
    }
    let corners = |edges: &[Halfedge]| [0, 1, 2].map(|i| edges[i].start_vert as u32);
    let material = |source: &TriRef| *model.pieces[source.original_id as usize].material;
    Ok(Skin::new(
        mesh.vert_pos
            .iter()
            .map(|v| Point::new(v.x, v.y, v.z))
            .collect(),
        mesh.halfedge.chunks(3).map(corners).collect(),
        mesh.mesh_relation.tri_ref.iter().map(material),
    ))
}

/// The order of the booleans.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Plan {
    triangles: usize,
    step: Step,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    Layer(usize),
    Unite(Box<[Plan; 2]>),
}

impl Plan {
    /// A boolean costs in proportion to its triangles, so the two smallest always go first, as in
    /// Huffman's code.
    fn cheapest(triangles: impl Iterator<Item = usize>) -> Self {
        let leaf = |(layer, triangles)| {
            Reverse(Self {
                triangles,
                step: Step::Layer(layer),
            })
        };
        let mut plans: BinaryHeap<_> = triangles.enumerate().map(leaf).collect();
        loop {
            let Reverse(a) = plans.pop().expect("a model has a piece");
            let Some(Reverse(b)) = plans.pop() else {
                return a;
            };
            plans.push(Reverse(Self {
                triangles: a.triangles + b.triangles,
                step: Step::Unite(Box::new([a, b])),
            }));
        }
    }

    fn cost(&self) -> usize {
        match &self.step {
            Step::Layer(_) => self.triangles,
            Step::Unite(halves) => self.triangles + halves[0].cost() + halves[1].cost(),
        }
    }

    fn run(
        &self,
        layer: &(dyn Fn(usize) -> Mesh + Sync),
        advance: &(dyn Fn(usize) + Sync),
    ) -> Mesh {
        let mesh = match &self.step {
            Step::Layer(number) => layer(*number),
            Step::Unite(halves) => {
                let [a, b] = &**halves;
                let (a, b) = rayon::join(|| a.run(layer, advance), || b.run(layer, advance));
                boolean_result(&a, &b, OpType::Add, &Boolean3::new(&a, &b, OpType::Add))
            }
        };
        advance(self.triangles);
        mesh
    }
}

/// One layer as a mesh, whose triangles know their piece and face.
fn layer_mesh(grown: &Grown, layer: usize) -> Mesh {
    let (mut mesh, mut triangles) = (Mesh::new(), Vec::new());
    for &number in &grown.layers[layer] {
        let (part, first) = (grown.part(layer, number), mesh.vert_pos.len() as i32);
        mesh.vert_pos
            .extend(grown.corners(number, &part).into_iter().map(vec3));
        let (normals, mirrors) = (part.transform.normal_matrix(), part.transform.mirrors());
        for (index, face) in part.polyhedron.faces.iter().enumerate() {
            let normal = (normals * part.polyhedron.normal(face)).normalize();
            for corners in face.triangles() {
                let [a, b, c] = corners.map(|corner| first + corner as i32);
                triangles.push(if mirrors {
                    IVec3::new(a, c, b)
                } else {
                    IVec3::new(a, b, c)
                });
                mesh.face_normal.push(vec3(normal.into()));
                mesh.mesh_relation.tri_ref.push(TriRef {
                    mesh_id: 0,
                    original_id: number as i32,
                    face_id: number as i32,
                    coplanar_id: index as i32,
                });
            }
        }
    }
    mesh.create_halfedges(&triangles, &[]);
    mesh.calculate_bbox();
    mesh.set_epsilon(-1., false);
    mesh.sort_geometry();
    calculate_vert_normals(&mut mesh);
    mesh
}

/// A boolean can lose material and still give a closed surface, so the middle of each piece is
/// looked for in the result: a ray from it must leave the solid once more than it enters.
fn holds_every_piece(mesh: &Mesh, model: &Model) -> bool {
    let sky = model.bounds.max[2] + model.bounds.size()[2];
    (0..model.pieces.len()).into_par_iter().all(|number| {
        let piece = &model.pieces[number];
        // Off centre, so that the ray grazes no wall of a symmetric tree.
        let jitter = Vector::from_fn(|axis, _| noise(number as u64, axis as u64) - 0.5);
        let middle =
            piece.transform.point(piece.polyhedron.centroid()) + jitter * model.growth / 4.;
        let hits = ray_cast(mesh, vec3(middle), Vec3::new(middle.x, middle.y, sky));
        piece.filling || hits.len() % 2 == 1
    })
}

fn vec3(point: Point) -> Vec3 {
    Vec3::new(point.x, point.y, point.z)
}
