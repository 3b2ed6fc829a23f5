//! Widening parts that are too thin to print.

use crate::geometry::{Matrix, Transform, Vector};
use crate::scene::Part;
use crate::solid::tolerance;

/// A wedge's ridge overhangs its base if it is more than this many widths off centre. At 0.5 it is
/// right over a corner, and the little extra leaves such a wedge as it is.
const OVERHUNG: f64 = 0.51;

/// A flat part that tapers, such as a leaf, is thickened where it has narrowed to this fraction, and
/// beyond that thins to an edge as a wedge does. To thicken it at a point would make a lump of its base.
const KNIFE_EDGE: f64 = 0.5;

/// Widens the part about its centre, or a wedge from its base, until it is `min_feature` thick every
/// way, at a tapered top too. Returns whether the part was too thin.
pub fn thicken(part: &mut Part, min_feature: f64) -> bool {
    if part.shape().has_ridge() {
        part.transform = under_its_ridge(part.transform);
    }
    // The facets of a round shape lie within its cell, so the cell must be a little thicker.
    let mut needed = Vector::from_fn(|axis, _| min_feature / part.shape().across_flats(axis));
    let mut thin = false;
    if part.shape().tapers() {
        let [across, _, deep] = thicknesses(part).into();
        if let Some(blunted) = part.polyhedron.blunted(needed.x / across.max(deep)) {
            thin = true;
            part.polyhedron = blunted;
        }
        let narrowing = part.top().max(KNIFE_EDGE);
        needed.component_div_assign(&Vector::new(narrowing, 1., narrowing));
    }
    let lacking = needed - thicknesses(part);
    for (axis, direction) in part.transform.orthonormal_axes().into_iter().enumerate() {
        if lacking[axis] > 0. {
            thin = true;
            let wider = part.transform.axis(axis) + direction * lacking[axis];
            part.transform.axes.set_column(axis, &wider);
            // The cell is centred on its origin in x and z, but starts there in y, which is axis 1. So
            // the origin must move back for the centre to stay where it was.
            if axis == 1 && !part.shape().has_ridge() {
                part.transform.origin -= direction * lacking[axis] / 2.;
            }
        }
    }
    thin
}

/// The cell may be sheared, so its thickness is measured along perpendicular directions.
fn thicknesses(part: &Part) -> Vector {
    let directions = part.transform.orthonormal_axes();
    Vector::from_fn(|axis, _| part.transform.axis(axis).dot(&directions[axis]))
}

/// The same wedge, with another face as its base if its ridge overhangs the present one. Its height is
/// then a true measure of its thickness.
fn under_its_ridge(transform: Transform) -> Transform {
    let left = transform.vector(Vector::new(-0.5, 0., 0.));
    let right = transform.vector(Vector::new(0.5, 0., 0.));
    let ridge = transform.vector(Vector::new(0., 1., 0.));
    // How far the ridge is to the right of the base's middle, in widths of the base.
    let lean = transform.axis(1).dot(&transform.axis(0)) / transform.axis(0).norm_squared();
    // The new base runs between `from` and `to`, and the new ridge is at `tip`.
    let [from, to, tip] = if lean < -OVERHUNG {
        [right, ridge, left]
    } else if lean > OVERHUNG {
        [ridge, left, right]
    } else {
        return transform;
    };
    let middle = (from + to) / 2.;
    Transform {
        axes: Matrix::from_columns(&[to - from, tip - middle, transform.axis(2)]),
        origin: transform.origin + middle,
    }
}

/// For each part, the part that stands for it in the solid: itself, or one that contains it.
///
/// The twigs of an extruded tree are never pruned, since each is as deep as the trunk. Thickened,
/// thousands would lie in one place. So a thin part is absorbed if, before thickening, it lies wholly
/// inside the thickened part that stands for its parent. A part with no parent is tried against the
/// part before it instead.
pub fn containers(parts: &[Part], parents: &[Option<usize>], min_feature: f64) -> Vec<usize> {
    let mut containers: Vec<usize> = Vec::with_capacity(parts.len());
    for (number, part) in parts.iter().enumerate() {
        // A parent that comes later in the list has no container yet, and absorbs nothing.
        if let Some(neighbour) = parents[number].or(number.checked_sub(1))
            && let Some(&container) = containers.get(neighbour)
            && absorbs(&parts[container], part, min_feature)
        {
            containers.push(container);
        } else {
            containers.push(number);
        }
    }
    containers
}

/// Whether both parts are too thin, and `inner` as it is lies inside the thickened `outer`.
fn absorbs(outer: &Part, inner: &Part, min_feature: f64) -> bool {
    let mut thick_outer = *outer;
    let mut thick_inner = *inner;
    let is_outer_thin = thicken(&mut thick_outer, min_feature);
    let is_inner_thin = thicken(&mut thick_inner, min_feature);
    let slack = tolerance::INSIDE * min_feature;
    is_outer_thin
        && is_inner_thin
        && inner
            .corners()
            .all(|corner| thick_outer.distance(corner) < slack)
}
