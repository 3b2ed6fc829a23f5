//! The boolean union of all batches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::offset::{Offsets, noise};
use crate::geometry::{Manifold, Point, Vector};
use crate::progress::Stage;
use crate::solid::Error;
use crate::solid::prepare::Assembly;
use crate::solid::triangle_mesh::TriangleMesh;

/// The surface of the union of the assembly's primitives, each offset a little in a way that `seed` picks.
pub fn unite(
    assembly: &Assembly,
    batches: &[Vec<usize>],
    seed: u64,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<TriangleMesh, Error> {
    let triangles = |batch: &Vec<usize>| {
        batch
            .iter()
            .map(|&i| assembly.primitives[i].triangle_count())
            .sum()
    };
    let plan = Schedule::cheapest(batches.iter().map(triangles));
    let (stage, total) = (Stage::new(progress, [0., 1.]), plan.cost());
    let advance = |work| stage.advance(work, total);
    let offsets = Offsets {
        assembly,
        batches,
        seed,
    };
    let mesh = plan.run(&|batch| batch_mesh(&offsets, batch), &advance);
    if !holds_every_piece(&mesh, assembly) {
        return Err(Error::Unsound {
            flaw: "the union lost a part",
        });
    }
    let materials = mesh.sources().map(|i| *assembly.primitives[i].material);
    Ok(TriangleMesh::new(
        mesh.vertices(),
        mesh.triangles(),
        materials,
    ))
}

/// The order of the booleans.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Schedule {
    triangles: usize,
    step: Step,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    Batch(usize),
    Unite(Box<[Schedule; 2]>),
}

impl Schedule {
    /// A boolean costs in proportion to its triangles, so the two smallest always go first, as in
    /// Huffman's code.
    fn cheapest(triangles: impl Iterator<Item = usize>) -> Self {
        let leaf = |(batch, triangles)| {
            Reverse(Self {
                triangles,
                step: Step::Batch(batch),
            })
        };
        let mut plans: BinaryHeap<_> = triangles.enumerate().map(leaf).collect();
        loop {
            let Reverse(a) = plans.pop().expect("a assembly has a primitive");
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
            Step::Batch(_) => self.triangles,
            Step::Unite(halves) => self.triangles + halves[0].cost() + halves[1].cost(),
        }
    }

    fn run(
        &self,
        batch: &(dyn Fn(usize) -> Manifold + Sync),
        advance: &(dyn Fn(usize) + Sync),
    ) -> Manifold {
        let mesh = match &self.step {
            Step::Batch(number) => batch(*number),
            Step::Unite(halves) => {
                let [a, b] = &**halves;
                let (a, b) = rayon::join(|| a.run(batch, advance), || b.run(batch, advance));
                a.union(&b)
            }
        };
        advance(self.triangles);
        mesh
    }
}

fn batch_mesh(offsets: &Offsets, batch: usize) -> Manifold {
    Manifold::of_disjoint(offsets.batches[batch].iter().map(|&number| {
        let part = offsets.part(batch, number);
        (
            number,
            part.polyhedron,
            part.transform,
            offsets.corners(number, &part),
        )
    }))
}

/// A boolean can lose material and still give a closed surface, so the middle of each primitive is
/// looked for in the result: a ray from it must leave the solid once more than it enters.
fn holds_every_piece(mesh: &Manifold, assembly: &Assembly) -> bool {
    let above = assembly.bounds.max[2] + assembly.bounds.size()[2];
    (0..assembly.primitives.len())
        .into_par_iter()
        .all(|number| {
            let primitive = &assembly.primitives[number];
            // Off centre, so that the ray grazes no wall of a symmetric tree.
            let jitter = Vector::from_fn(|axis, _| noise(number as u64, axis as u64) - 0.5);
            let middle = primitive.transform.point(primitive.polyhedron.centroid())
                + jitter * assembly.offset / 4.;
            primitive.is_joint
                || mesh.crossings(middle, Point::new(middle.x, middle.y, above)) % 2 == 1
        })
}
