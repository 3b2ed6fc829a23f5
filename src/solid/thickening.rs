//! Widening parts that are too thin to print.

use super::tolerance;
use crate::scene::joints::distance;
use crate::scene::{Frame, Matrix, Part, Shape};

/// A ridge overhangs from this many widths off centre. It is over a corner at 0.5.
const OVERHUNG: f64 = 0.51;

/// Widens the part about its centre, or a wedge from its base, until it is `min_feature` thick every
/// way. Says whether it had to.
pub fn thicken(part: &mut Part, min_feature: f64) -> bool {
    if part.shape() == Shape::Wedge {
        part.frame = under_its_ridge(part.frame);
    }
    let mut thin = false;
    for (axis, across) in part.frame.squared().into_iter().enumerate() {
        // The coarsest facets leave this much of a round shape's diameter.
        let across_flats = match (part.shape(), axis) {
            (Shape::Sphere, _) => 0.93,
            (Shape::Cylinder, 0 | 2) => 0.96,
            _ => 1.,
        };
        let lacking = min_feature / across_flats - part.frame.axis(axis).dot(&across);
        if lacking > 0. {
            thin = true;
            part.frame
                .axes
                .set_column(axis, &(part.frame.axis(axis) + across * lacking));
            if axis == 1 && part.shape() != Shape::Wedge {
                part.frame.origin -= across * lacking / 2.;
            }
        }
    }
    thin
}

/// The same wedge, on a side that its ridge does not overhang. Its height is then its thickness.
fn under_its_ridge(frame: Frame) -> Frame {
    let corners = [[-0.5, 0., 0.], [0.5, 0., 0.], [0., 1., 0.]];
    let [left, right, ridge] = corners.map(|corner| frame.vector(corner.into()));
    let [from, to, tip] = match frame.axis(1).dot(&frame.axis(0)) / frame.axis(0).norm_squared() {
        lean if lean < -OVERHUNG => [right, ridge, left],
        lean if lean > OVERHUNG => [ridge, left, right],
        _ => return frame,
    };
    let middle = (from + to) / 2.;
    Frame {
        axes: Matrix::from_columns(&[to - from, tip - middle, frame.axis(2)]),
        origin: frame.origin + middle,
    }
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
