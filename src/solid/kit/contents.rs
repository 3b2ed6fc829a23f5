//! What a kit is made of. Lengths are in millimetres, with z up.

use super::make::{Design, Piece};
use super::plates::Plate;
use super::report::Report;
use super::sequence::Branch;
use crate::geometry::Vector;
use crate::solid::Options;

/// All that a kit has but its guide.
#[derive(Clone)]
pub struct Contents {
    /// Each different piece of the tree once, and then those of the trial fit.
    pub designs: Vec<Design>,
    /// Each can go on after all that come before it.
    pub pieces: Vec<Piece>,
    /// The order in which the guide builds them.
    pub branches: Vec<Branch>,
    pub plates: Vec<Plate>,
    pub options: Options,
    pub report: Report,
    /// The point of the ground under the first part.
    pub root: Vector,
}

impl Contents {
    /// The piece `root`, and all that grow from it.
    pub fn branch_of(&self, root: usize) -> Vec<&Piece> {
        let mut is_member = vec![false; self.pieces.len()];
        for (number, piece) in self.pieces.iter().enumerate() {
            is_member[number] =
                number == root || piece.seat.is_some_and(|seat| is_member[seat.parent]);
        }
        let all = self.pieces.iter().zip(is_member);
        all.filter_map(|(piece, is_member)| is_member.then_some(piece))
            .collect()
    }
}
