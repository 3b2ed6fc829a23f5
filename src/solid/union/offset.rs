//! Putting the primitives in general position, each by its own small offset.
//!
//! Afterwards those that touched overlap, no two faces lie in one plane, and no four faces of
//! different primitives meet in a point. So the union needs no special case and no tolerance.

use super::overlaps::Overlaps;
use crate::geometry::{Point, Transform, Vector, extremes, hash};
use crate::solid::prepare::Assembly;
use crate::solid::tolerance;

/// A primitive is moved along each axis by at most this fraction of its batch's band of offsets.
const JITTER: f64 = 1. / 16.;

/// A sole lies between one and two times this many offsets below the bed.
const SINK: f64 = 0.01;

/// The transform of a primitive as it goes into the union.
///
/// Primitives that touch are in different batches, and each batch has its own band of offsets, so
/// faces that began in one plane end well apart. The jitter then breaks every symmetry.
pub fn apply(assembly: &Assembly, number: usize, overlaps: &Overlaps, seed: u64) -> Transform {
    let primitive = &assembly.primitives[number];
    let random = |draw: usize| noise(number as u64, 5 * seed + draw as u64);
    let band = assembly.offset / f64::from(overlaps.batch_count);
    let distance = (f64::from(overlaps.batches[number]) + random(3) / 2.) * band;
    let distance = match primitive.is_joint {
        true => distance / 2.,
        false => 2. * assembly.offset - distance,
    };
    let jitter = Vector::from_fn(|axis, _| 2. * random(axis) - 1.) * JITTER * band;
    let mut part = primitive.offset(distance);
    part.transform.origin += jitter;

    // A sole that rested on the ground is drawn down just through the bed, to be cut level there.
    let level = assembly.ground() + tolerance::LEVEL * assembly.offset;
    let corners = primitive.part().corners().zip(part.corners());
    let sole = corners.filter(|(before, _)| before.z < level);
    if primitive.is_joint || sole.clone().count() < 3 {
        return part.transform;
    }
    let [_, highest] = extremes(sole.map(|(_, after)| after.z));
    let top = part.support(Vector::z());
    let target = assembly.bed() - (1. + random(4)) * SINK * assembly.offset;
    let stretch = Vector::new(1., 1., (top - target) / (top - highest));
    &Transform::scaling_about(Point::new(0., 0., top), stretch) * &part.transform
}

/// A number in 0..1 that depends on nothing but the arguments.
pub fn noise(number: u64, seed: u64) -> f64 {
    hash::fraction(hash::split_mix(0, number ^ seed.rotate_left(32)))
}
