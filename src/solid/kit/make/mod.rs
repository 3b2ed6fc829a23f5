//! From a plan to the meshes of its pieces. Pieces that are alike are made once.

mod design;
mod likeness;
mod trial;

use rayon::prelude::*;

pub use design::{Design, Purpose};
pub use trial::trial_fit;

use super::peg::Peg;
use super::plan::blueprint::Blueprint;
use super::plan::{Plan, PlannedPiece};
use crate::geometry::{IndexMap, Transform};
use crate::progress::Stage;
use crate::scene::Material;
use crate::solid::Error;
use crate::solid::prepare::Assembly;

/// One piece in its place in the tree.
#[derive(Clone)]
pub struct Piece {
    /// The index of its shape in `Contents::designs`.
    pub design: usize,
    /// The rigid motion from the design to the tree.
    pub transform: Transform,
    /// The material that covers most of the piece. The whole piece is printed in this material.
    pub material: Material,
    /// The piece that it goes onto, and the peg. The first piece has neither.
    pub seat: Option<Seat>,
}

/// Where a piece goes.
#[derive(Clone, Copy)]
pub struct Seat {
    /// The index in `Contents::pieces` of the piece that has the peg.
    pub parent: usize,
    /// The peg, in the tree's coordinates.
    pub peg: Peg,
}

/// The designs, numbered in the order in which they are first needed, and the pieces.
pub fn pieces(
    plan: &Plan,
    assembly: &Assembly,
    bed: [f64; 3],
    stage: &Stage,
) -> Result<(Vec<Design>, Vec<Piece>), Error> {
    let make = |(design, blueprint): (usize, &Blueprint)| {
        // The guide numbers the designs from 1.
        let made = Design::new(blueprint, Purpose::Piece(design + 1), assembly.offset, bed);
        stage.step(plan.blueprints.len());
        made
    };
    // All results are collected first, so that the error does not depend on the threads.
    let results: Vec<_> = plan.blueprints.par_iter().enumerate().map(make).collect();
    let designs = results.into_iter().collect::<Result<Vec<_>, _>>()?;

    let place = |piece: &PlannedPiece| Piece {
        design: piece.design,
        transform: (&designs[piece.design].placement * &piece.to_bed).inverse(),
        material: main_material(plan, piece),
        seat: (piece.parent.zip(piece.peg)).map(|(parent, peg)| Seat { parent, peg }),
    };
    let pieces = plan.pieces.iter().map(place).collect();
    Ok((designs, pieces))
}

/// The visible area of a piece that has one material, in square millimetres.
struct Coverage {
    material: Material,
    area: f64,
}

/// The material that covers most of the piece's visible surface.
fn main_material(plan: &Plan, piece: &PlannedPiece) -> Material {
    let mut coverages = IndexMap::default();
    for &number in &piece.nodes {
        let node = &plan.tree.nodes[number];
        let material = node.portion.primitive.material;
        let coverage = coverages
            .entry(material.bits())
            .or_insert(Coverage { material, area: 0. });
        coverage.area += node.exposure.area();
    }
    // In whole square millimetres, so that rounding does not give alike pieces different colours.
    let largest = coverages
        .into_values()
        .max_by_key(|coverage| coverage.area.round() as u64);
    largest
        .map(|coverage| coverage.material)
        .unwrap_or_default()
}
