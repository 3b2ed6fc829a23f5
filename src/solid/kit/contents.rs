//! What a kit is made of. Lengths are in millimetres, with z up.

use super::make::{Design, Piece};
use super::plates::Plate;
use super::report::Report;
use crate::geometry::Vector;
use crate::solid::Options;

/// All that a kit has but its guide.
#[derive(Clone)]
pub struct Contents {
    /// Each different piece of the tree once, and then those of the trial fit.
    pub designs: Vec<Design>,
    /// In the order of assembly. Pieces that go onto the same parent are consecutive.
    pub pieces: Vec<Piece>,
    pub plates: Vec<Plate>,
    pub options: Options,
    pub report: Report,
    /// The point of the ground under the first part.
    pub root: Vector,
}
