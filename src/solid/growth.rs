//! Growing each piece by its own small amount, so that no two faces coincide in the union.

use super::model::Model;
use super::tolerance;
use crate::geometry::{Point, hash};
use crate::scene::Part;

/// The pieces as they go into the union.
pub struct Grown<'m> {
    pub model: &'m Model<'m>,
    pub layers: &'m [Vec<usize>],
    pub seed: u64,
}

impl Grown<'_> {
    /// Pieces that touch are in different layers, and each layer has its own band of growths, so
    /// faces that began in one plane end well apart.
    pub fn part(&self, layer: usize, number: usize) -> Part<'_> {
        let piece = &self.model.pieces[number];
        let share =
            (layer as f64 + noise(number as u64, self.seed) / 2.) / self.layers.len() as f64;
        let growths = if piece.filling {
            share / 2.
        } else {
            2. - share
        };
        piece.grown(growths * self.model.growth)
    }

    /// The corners of a piece. A sole that rested on the ground is put back in one plane with all
    /// others, below everything else, so that it lies flat on the bed.
    pub fn corners(&self, number: usize, grown: &Part) -> Vec<Point> {
        let Model {
            growth,
            bounds,
            pieces,
            ..
        } = self.model;
        let ground = bounds.min[2] + growth;
        let on_ground = |corner: &Point| corner.z < ground + tolerance::LEVEL * growth;
        let original = pieces[number].part();
        let mut corners: Vec<_> = grown.corners().collect();
        if !pieces[number].filling && original.corners().filter(on_ground).count() > 2 {
            let (span, bed) = (grown.bounds(), ground - 2. * growth);
            let stretch = (span.max[2] - bed) / span.size()[2];
            for (corner, original) in corners.iter_mut().zip(original.corners()) {
                let above = if on_ground(&original) {
                    0.
                } else {
                    corner.z - span.min[2]
                };
                corner.z = bed + above * stretch;
            }
        }
        corners
    }
}

/// A number in 0..1 that depends on nothing but the arguments.
pub fn noise(number: u64, seed: u64) -> f64 {
    hash::fraction(hash::split_mix(0, number ^ seed.rotate_left(32)))
}
