//! Where the parts of one call of a shape begin, which way they point, and how long they are.
//!
//! They point as their stem does. The stem is the first part, with those that carry on from its top
//! one after another, as the pieces of a curved branch do. The span lies on the line through the
//! stem's base, and reaches as far each way as the stem's axis or any other part does.

use crate::geometry::{Bounds, Matrix, Point, Transform, Vector};
use crate::scene::{Material, Part};

/// A part carries on from another if its base is this near the other's top, as a fraction of the
/// other's length. It allows for numbers that a script gives to two digits.
const JOINED: f64 = 0.01;

/// Or this near, as a fraction of the other's width, since pieces overlap to close a bend.
const OVERLAP: f64 = 0.25;

/// The cosine of the sharpest bend in a stem, 45°. A part that turns more is a side shoot.
const SHARPEST_BEND: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// The place, direction and size of one [call of a shape](crate::scene::ShapeCall).
#[derive(Clone, Copy)]
pub(super) struct CallSpan<'a> {
    /// A similarity that takes the origin to where the parts begin, and the unit y to where they end.
    /// Its x follows the first part's, and it mirrors if that part does.
    pub frame: Transform,
    /// The cell of the only part, or else the box around all parts that is as long as the span.
    pub body: Transform,
    /// The first part's side along its own x, as a fraction of the span's length.
    pub width: f64,
    /// The first part's side along its own z, as a fraction of the span's length.
    pub depth: f64,
    /// The material of the largest part.
    pub material: &'a Material,
}

impl<'a> CallSpan<'a> {
    /// The span of the `parts` of one call, in the order of placing. `None` if there are none.
    pub fn of(parts: impl Iterator<Item = Part<'a>> + Clone) -> Option<Self> {
        let first = parts.clone().next()?;
        let stem = Stem::of(first, parts.clone().skip(1));
        let base = first.transform.origin;
        // A stem that curls into a ring points nowhere, so the first part's direction is used.
        let up = stem
            .chord
            .try_normalize(JOINED * first.transform.axis(1).norm());
        let up = up.unwrap_or(first.transform.axis(1).normalize());

        let height = |point: Point| up.dot(&(point - base));
        let mut lowest: f64 = 0.;
        let mut highest: f64 = 0.;
        let mut largest = first;
        for (number, part) in parts.clone().enumerate() {
            // A part of the stem counts only by its axis, and any other by its whole body.
            if number < stem.parts {
                lowest = lowest.min(height(top(&part)));
                highest = highest.max(height(top(&part)));
            } else {
                let base_height = up.dot(&base.coords);
                lowest = lowest.min(-part.support(-up) - base_height);
                highest = highest.max(part.support(up) - base_height);
            }
            if volume(&part) > volume(&largest) {
                largest = part;
            }
        }

        let length = highest - lowest;
        let frame = Transform {
            axes: axes(&first.transform, up) * length,
            origin: base + up * lowest,
        };
        let is_alone = parts.clone().nth(1).is_none();
        Some(Self {
            frame,
            body: if is_alone {
                first.transform
            } else {
                box_around(parts, &frame)
            },
            width: first.transform.axis(0).norm() / length,
            depth: first.transform.axis(2).norm() / length,
            material: largest.material,
        })
    }

    /// The same span, taken through a similarity.
    pub fn transformed(self, transform: &Transform) -> Self {
        Self {
            frame: transform * &self.frame,
            body: transform * &self.body,
            ..self
        }
    }
}

/// The first part of a call, and the parts that carry on from it end to end.
struct Stem {
    /// How many parts it has.
    parts: usize,
    /// From the stem's base to its tip.
    chord: Vector,
}

impl Stem {
    fn of<'a>(first: Part<'a>, rest: impl Iterator<Item = Part<'a>>) -> Self {
        let mut stem = Self {
            parts: 1,
            chord: first.transform.axis(1),
        };
        let mut last = first;
        for part in rest {
            let last_axis = last.transform.axis(1);
            let axis = part.transform.axis(1);
            let gap = (part.transform.origin - top(&last)).norm();
            let bend = last_axis.normalize().dot(&axis.normalize());
            let overlap = OVERLAP * last.thickness();
            if gap > overlap.max(JOINED * last_axis.norm()) || bend < SHARPEST_BEND {
                break;
            }
            stem.parts += 1;
            stem.chord = top(&part) - first.transform.origin;
            last = part;
        }
        stem
    }
}

/// The cell that reaches across `frame` as far as the parts do, and along it from 0 to 1.
fn box_around<'a>(parts: impl Iterator<Item = Part<'a>>, frame: &Transform) -> Transform {
    let into_frame = frame.inverse();
    let mut bounds = Bounds::EMPTY;
    for part in parts {
        let transform = &into_frame * &part.transform;
        bounds = bounds.union(Part { transform, ..part }.bounds());
    }
    bounds.min[1] = 0.;
    bounds.max[1] = 1.;
    frame * &bounds.cell()
}

/// Perpendicular unit vectors: x as nearly along the cell's as can be, y along `up`, and z to the
/// side that mirrors as the cell does.
fn axes(cell: &Transform, up: Vector) -> Matrix {
    let handedness = if cell.mirrors() { -1. } else { 1. };
    let across = cell.axis(0).normalize();
    // Here `JOINED` serves as the least sine of the angle between the two.
    let front = match across.cross(&up).try_normalize(JOINED) {
        Some(front) => front,
        // The stem has curled round to point along the cell's x.
        None => up.cross(&cell.axis(2)).cross(&up).normalize() * handedness,
    };
    Matrix::from_columns(&[up.cross(&front), up, front * handedness])
}

/// The centre of the top of the part's [cell](crate::scene), in the scene.
fn top(part: &Part) -> Point {
    part.transform.origin + part.transform.axis(1)
}

/// The volume of the part's cell.
fn volume(part: &Part) -> f64 {
    part.transform.determinant().abs()
}
