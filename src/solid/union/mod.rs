//! From convex primitives to one surface that is sound as a file will hold it.
//!
//! No mesh is ever united with another. Once the primitives are [offset] into general position, the
//! union's surface is what each face has left after its neighbours have covered their part of it.
//! So each primitive is worked on alone, once, and only with those that it [overlaps].

// The steps, in order.
pub mod overlaps;

mod offset;

mod polytope;

mod exposed;

pub mod boundary;
pub mod shells;

pub mod round;
pub mod verify;

use rayon::prelude::*;

use super::prepare::Assembly;
use crate::progress::Stage;
use crate::scene::Part;
use boundary::{Boundary, BoundaryFace};
use overlaps::Overlaps;

/// The surface of the union of the primitives, cut level at the bed. `seed` picks their offsets.
pub fn unite(assembly: &Assembly, overlaps: &Overlaps, seed: u64, stage: &Stage) -> Boundary {
    let primitives = assembly.primitives.iter().enumerate();
    let polytopes = polytope::all(primitives.map(|(number, primitive)| Part {
        transform: offset::apply(assembly, number, overlaps, seed),
        ..primitive.part()
    }));
    let edges_of = |number| {
        let edges = exposed::edges(&polytopes, overlaps, number);
        stage.step(polytopes.len());
        edges
    };
    let edges: Vec<_> = (0..polytopes.len()).into_par_iter().map(edges_of).collect();
    let faces = (0..).zip(&polytopes).flat_map(|(number, polytope)| {
        polytope.facets.iter().map(move |facet| BoundaryFace {
            normal: facet.normal,
            primitive: Some(number),
        })
    });
    let faces = faces.collect();
    drop(polytopes);
    Boundary::weld(faces, edges.into_iter().flatten()).cut_below(assembly.bed())
}
