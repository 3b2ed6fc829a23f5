//! Widening parts that are too thin to print.

use super::tolerance;
use crate::scene::joints::distance;
use crate::scene::{CELL_CENTRE, Frame, Part, Point, Shape, Vector};

/// Widens the part until it is `min_feature` thick every way, and says whether it had to. The new
/// part holds the old one.
pub fn thicken(part: &mut Part, min_feature: f64) -> bool {
    let normals = part.frame.normals();
    let factors = Vector::from_fn(|axis, _| {
        // The coarsest facets leave this much of a round shape's diameter.
        let across_flats = match (part.shape(), axis) {
            (Shape::Sphere, _) => 0.93,
            (Shape::Cylinder, 0 | 2) => 0.96,
            _ => 1.,
        };
        (min_feature * normals.column(axis).norm() / across_flats).max(1.)
    });
    let centre = if part.shape() == Shape::Wedge {
        Point::origin()
    } else {
        CELL_CENTRE
    };
    let thin = factors.max() > 1.;
    if thin {
        part.frame = &part.frame * &Frame::scaling_about(centre, factors);
    }
    thin
}

/// For each part, the part that stands for it in the solid: itself, or one that swallows it.
///
/// The twigs of an extruded tree are never pruned, since each is as deep as the trunk. Thickened,
/// thousands would lie in one place, so a thin part that is wholly inside its thickened parent is
/// left to that. A part with no parent may be left to the one before it.
pub fn hosts(parts: &[Part], parents: &[Option<usize>], min_feature: f64) -> Vec<usize> {
    let thickened = |mut part| thicken(&mut part, min_feature).then_some(part);
    let mut hosts: Vec<usize> = Vec::with_capacity(parts.len());
    for (number, part) in parts.iter().enumerate() {
        let neighbour = parents[number].or(number.checked_sub(1));
        let swallows = |&host: &usize| {
            thickened(parts[host])
                .zip(thickened(*part))
                .is_some_and(|(host, _)| {
                    let slack = tolerance::INSIDE * min_feature;
                    part.corners().all(|corner| distance(&host, corner) < slack)
                })
        };
        let host = neighbour.and_then(|neighbour| hosts.get(neighbour).copied());
        hosts.push(host.filter(swallows).unwrap_or(number));
    }
    hosts
}
