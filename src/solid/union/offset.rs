//! Offsetting each primitive by its own small amount, so that no two faces coincide in the union.

use crate::geometry::{Point, hash};
use crate::scene::Part;
use crate::solid::prepare::Assembly;
use crate::solid::tolerance;

/// The primitives as they go into the union.
pub struct Offsets<'m> {
    pub assembly: &'m Assembly<'m>,
    pub batches: &'m [Vec<usize>],
    pub seed: u64,
}

impl Offsets<'_> {
    /// Primitives that touch are in different batches, and each batch has its own band of offsets, so
    /// faces that began in one plane end well apart.
    pub fn part(&self, batch: usize, number: usize) -> Part<'_> {
        let primitive = &self.assembly.primitives[number];
        let fraction =
            (batch as f64 + noise(number as u64, self.seed) / 2.) / self.batches.len() as f64;
        let offsets = if primitive.is_joint {
            fraction / 2.
        } else {
            2. - fraction
        };
        primitive.offset(offsets * self.assembly.offset)
    }

    /// The corners of a primitive. A sole that rested on the ground is put back in one plane with all
    /// others, below everything else, so that it lies flat on the bed.
    pub fn corners(&self, number: usize, moved: &Part) -> Vec<Point> {
        let Assembly {
            offset,
            bounds,
            primitives,
            ..
        } = self.assembly;
        let ground = bounds.min[2] + offset;
        let on_ground = |corner: &Point| corner.z < ground + tolerance::LEVEL * offset;
        let original = primitives[number].part();
        let mut corners: Vec<_> = moved.corners().collect();
        if !primitives[number].is_joint && original.corners().filter(on_ground).count() > 2 {
            let (span, bed) = (moved.bounds(), ground - 2. * offset);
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
