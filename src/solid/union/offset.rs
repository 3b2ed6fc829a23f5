//! Putting the primitives in general position, each by its own small offset.
//!
//! Afterwards those that touched overlap, no two faces lie in one plane, and no four faces of
//! different primitives meet in a point. So the union needs no special case and no tolerance.
//!
//! As a length, an offset is [`Assembly::offset`]. The ground is the height of the lowest corner before
//! anything grows, and a sole is a face that rests on it. The bed, two offsets lower, is the height at
//! which the union is cut level.
//! A batch is a set of primitives of which no two overlap: see [`Overlaps`].

use super::overlaps::Overlaps;
use crate::geometry::{Hull, Point, Transform, Vector, extremes, hash};
use crate::solid::prepare::{Assembly, Primitive};
use crate::solid::tolerance;

/// Each batch has its own band of distances to grow by: see [`apply`]. A primitive is also moved at
/// random along each axis, by at most this fraction of a band's width: enough to break symmetries, and
/// too little to carry a face into another band.
const JITTER: f64 = 1. / 16.;

/// A sole lies between one and two times this many offsets below the bed. The cut then meets none of
/// its corners, and the primitive is hardly deformed.
const SINK: f64 = 0.01;

/// The random numbers that each primitive takes in one attempt: three for its jitter, one for its
/// distance and one for its sole. The jitter's are numbered 0, 1 and 2, like the axes.
const DRAWS: u64 = 5;
const DISTANCE_DRAW: u64 = 3;
const SOLE_DRAW: u64 = 4;

/// Primitive `number` as it goes into the union.
///
/// Primitives that touch are in different batches, and each batch has its own band of distances to
/// grow by, so faces that began in one plane end well apart. A part grows by one to two offsets, and a
/// joint by less than half of one. A small random step, the jitter, then breaks every symmetry.
pub fn apply<'a>(
    assembly: &'a Assembly,
    number: usize,
    overlaps: &Overlaps,
    seed: u64,
) -> Primitive<'a> {
    let primitive = &assembly.primitives[number];
    let random = |draw: u64| noise(number as u64, DRAWS * seed + draw);
    // The width of each band. Together the bands span one offset.
    let band = assembly.offset / f64::from(overlaps.batch_count);
    // Only the lower half of each band is used, which leaves a gap before the next.
    let place_in_bands = (f64::from(overlaps.batches[number]) + random(DISTANCE_DRAW) / 2.) * band;
    // A joint grows less than any part, so that its corners stay hidden in the parts that it joins.
    let distance = if primitive.is_joint {
        place_in_bands / 2.
    } else {
        2. * assembly.offset - place_in_bands
    };
    let mut grown = primitive.offset(distance);

    let direction = Vector::from_fn(|axis, _| 2. * random(axis as u64) - 1.);
    grown.transform.origin += direction * most_jitter(primitive, &grown, band);

    // A sole is a face on the ground, so it takes three corners at that height.
    let sole_height = assembly.ground() + tolerance::LEVEL * assembly.offset;
    let on_ground = primitive.corners().filter(|corner| corner.z < sole_height);
    if primitive.is_joint || on_ground.count() < 3 {
        return grown;
    }
    // A sole that rested on the ground is drawn down just through the bed, to be cut level there.
    let target = assembly.bed() - (1. + random(SOLE_DRAW)) * SINK * assembly.offset;
    if primitive.is_bevelled_by_offset() {
        extend_down(grown, target, tolerance::LEVEL * assembly.offset)
    } else {
        // The grown primitive has the same corners in the same order. Its growth can tilt the sole, so
        // it is the sole's highest corner that must reach the target.
        let corners = primitive.corners().zip(grown.corners());
        let sole = corners.filter(|(before, _)| before.z < sole_height);
        let [_, highest] = extremes(sole.map(|(_, after)| after.z));
        stretch_down(grown, highest, target)
    }
}

/// How far the grown primitive may move along each axis, and still hold the original inside it.
fn most_jitter(primitive: &Primitive, grown: &Primitive, band: f64) -> f64 {
    if !primitive.is_hull() {
        return JITTER * band;
    }
    // Some faces of a hull move outwards by much less than the distance that it grows by. The least
    // that any face moves is its advance.
    let growth = &grown.transform * &primitive.transform.inverse();
    // A step of half the advance along all three axes is √3 / 2 of the advance, and so still shorter.
    (JITTER * band).min(primitive.least_advance(&growth) / 2.)
}

/// Stretches the primitive from its top, until what was at height `from` is at height `to`.
fn stretch_down(mut primitive: Primitive, from: f64, to: f64) -> Primitive {
    let top = primitive.part().support(Vector::z());
    let factors = Vector::new(1., 1., (top - to) / (top - from));
    let stretch = Transform::scaling_about(Point::new(0., 0., top), factors);
    primitive.transform = &stretch * &primitive.transform;
    primitive
}

/// Extrudes the primitive's lowest face, which is level to within `flatness`, down to `height`. A
/// stretch would draw its slanted faces down too, and so away from the parts that lie on them.
fn extend_down(primitive: Primitive, height: f64, flatness: f64) -> Primitive {
    let lowest = -primitive.part().support(-Vector::z());
    if lowest + flatness <= height {
        return primitive;
    }
    let mut points = Vec::new();
    for corner in primitive.corners() {
        points.push(corner);
        if corner.z < lowest + flatness {
            points.push(Point::new(corner.x, corner.y, height.min(lowest)));
        }
    }
    match Hull::around(&points) {
        Some(hull) => Primitive::of_hull(hull, primitive.material, primitive.is_joint),
        None => primitive,
    }
}

/// A number in 0..1 that depends on nothing but the arguments.
pub fn noise(number: u64, seed: u64) -> f64 {
    hash::fraction(hash::split_mix(0, number ^ seed.rotate_left(32)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solid::{Base, Options};
    use crate::{Scene, Shape, Turtle};

    /// Parts of every shape, stout and thin, mirrored and turned, on the ground and above it.
    fn heap(seed: u64) -> Scene {
        let mut draws = 0..;
        let mut pick = |choices: &[f64]| {
            let fraction = noise(draws.next().unwrap(), seed);
            choices[(fraction * choices.len() as f64) as usize]
        };
        let mut turtle = Turtle::new();
        for shape in Shape::PLACEABLE.repeat(3) {
            turtle.scope(|turtle| {
                let is_aloft = pick(&[0., 1.]);
                turtle.move_to([pick(&[0., 1., 2.]), 2. * is_aloft, pick(&[0., 1.])]);
                turtle.turn_y(pick(&[0., 30., 90.]));
                turtle.turn_z(is_aloft * pick(&[0., 45., 70., 180.]));
                turtle.stretch([pick(&[1., -1., 0.02]), pick(&[1., 0.02]), pick(&[1., 0.1])]);
                if shape.has_ridge() {
                    turtle.place_wedge(pick(&[0., 0.3, 0.5, 1., 2.]));
                } else if shape == Shape::Cone {
                    turtle.place_cone(pick(&[0., 0.2, 0.6, 0.9]));
                } else if shape == Shape::Pyramid {
                    turtle.place_pyramid(pick(&[0., 0.2, 0.6, 0.9]));
                } else {
                    turtle.place(shape);
                }
            });
        }
        turtle.finish().unwrap()
    }

    /// If this holds, a point where two primitives touched is inside both, and no crack can arise.
    #[test]
    fn every_primitive_ends_strictly_inside_its_offset_self() {
        let mut joints = 0;
        for seed in 0..60 {
            let scene = heap(seed);
            let options = Options {
                base: Base::None,
                ..Options::default()
            };
            let assembly = Assembly::fit(&scene, &[], &options, None).unwrap();
            let overlaps = Overlaps::find(&assembly.primitives, assembly.offset).unwrap();
            for (number, primitive) in assembly.primitives.iter().enumerate() {
                joints += usize::from(primitive.is_joint);
                let grown = apply(&assembly, number, &overlaps, seed);
                let to_cell = grown.transform.inverse();
                let corners: Vec<_> = primitive.corners().map(|p| to_cell.point(p)).collect();
                for face in &grown.polyhedron.faces {
                    let normal = grown.polyhedron.normal(face);
                    let in_plane = grown.polyhedron.vertices[face.corners[0] as usize];
                    let is_behind = |corner: &Point| normal.dot(&(corner - in_plane)) < 0.;
                    assert!(
                        corners.iter().all(is_behind),
                        "seed {seed}, primitive {number}"
                    );
                }
            }
        }
        assert!(joints > 60, "{joints}");
    }
}
