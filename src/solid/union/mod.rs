//! From convex primitives to one surface that is sound as a file will hold it.
//!
//! No mesh is ever united with another. The primitives are first [offset] into general position: each
//! grows by its own small distance, so that no faces coincide. The union's surface is then what each
//! face has left after its neighbours have covered their part of it. So each primitive is worked on
//! alone, once, and only with those that it [overlaps].

// The steps, in order.
pub mod overlaps;

mod dilation;
mod offset;

mod polytope;

mod covers;
mod exposed;
mod stretches;

pub mod boundary;
mod faces;
pub mod shells;

pub mod round;
pub mod verify;

use rayon::prelude::*;

use super::prepare::Assembly;
use super::{Error, tolerance};
use crate::geometry::WorkLimit;
use crate::progress::Stage;
use boundary::{Boundary, BoundaryFace};
use overlaps::Overlaps;
use polytope::Polytope;

/// The surface of the union of the primitives, cut level at the [bed](Assembly::bed). `seed` picks
/// their offsets.
pub fn unite(
    assembly: &Assembly,
    overlaps: &Overlaps,
    seed: u64,
    stage: &Stage,
) -> Result<Boundary, Error> {
    let mut polytopes: Vec<_> = (0..assembly.primitives.len())
        .into_par_iter()
        .map(|number| Polytope::new(&offset::apply(assembly, number, overlaps, seed).part()))
        .collect();
    polytope::number_all(&mut polytopes);

    let limit = WorkLimit::new(tolerance::most_clips(overlaps.pairs));
    let edges_of = |number| {
        let edges = exposed::edges(&polytopes, overlaps, number, &limit);
        stage.step(polytopes.len());
        edges
    };
    let edges: Option<Vec<_>> = (0..polytopes.len()).into_par_iter().map(edges_of).collect();
    let edges = edges.ok_or(Error::TooTangled)?;

    let mut faces = Vec::new();
    for (polytope, number) in polytopes.into_iter().zip(0..) {
        for facet in &polytope.facets {
            faces.push(BoundaryFace {
                normal: facet.normal,
                primitive: Some(number),
            });
        }
    }
    Ok(Boundary::weld(faces, edges.into_iter().flatten()).cut_below(assembly.bed()))
}
