//! Cutting convex polygons by occluders without allocating.
//!
//! A polygon minus a convex volume is at most one convex piece for each of the volume's planes: each
//! plane in turn cuts off what lies outside it, and what is inside them all is hidden.

use std::ops::Range;

use rstar::Envelope;

use super::occluder::Occluder;
use crate::drawing::convex::{self, Clipping, Polygon, Rect, Side};
use crate::geometry::{Plane, Point, Vector};

/// A polygon behind more occluders than this is halved first, if they are all small. Taking them one
/// at a time would cost the square of their number.
const HALVE_ABOVE: usize = 16;

/// An occluder is small if it covers less than this fraction of the polygon's rectangle. Halving
/// would only double the work on a larger one, which is likely to reach both halves.
const SMALL_FRACTION: f64 = 1. / 16.;

/// Where the corners of a polygon are in a [`PolygonStack`].
pub type Corners = Range<usize>;

/// Convex polygons, end to end in one list.
#[derive(Default)]
pub struct PolygonStack {
    /// The corners of all the polygons.
    pub points: Vec<Point>,
    /// What may still show of the polygon that was last divided.
    pub pieces: Vec<Corners>,
    /// The inside and the outside of a polygon, while it is being split.
    halves: [Polygon; 2],
}

/// What became of a polygon that was divided into [pieces](PolygonStack::pieces).
pub struct Cut {
    /// How many of the occluders, from the first on, have no more to hide of the pieces.
    pub occluders_done: usize,
    /// The piece that an occluder hid. It is `None` if the polygon was only halved.
    pub hidden: Option<Corners>,
}

impl PolygonStack {
    /// Starts again with one polygon.
    pub fn restart_with(&mut self, corners: &[Point]) -> Corners {
        corners.clone_into(&mut self.points);
        0..corners.len()
    }

    /// Cuts a polygon, which lies in `rect`, either in half or by the first occluder that hides any of
    /// it. What may still show is left in `pieces`. Returns `None` if all of the polygon shows.
    ///
    /// The polygon must be the last in `points`, and the caller must have emptied `pieces`.
    pub fn divide(
        &mut self,
        polygon: &Corners,
        rect: &Rect,
        occluders: &[Occluder],
    ) -> Option<Cut> {
        if are_many_and_small(occluders, rect) {
            let plane = halving_plane(rect);
            if plane.side(&self.points[polygon.clone()]) == Side::Both {
                let halves = self.split(polygon.clone(), &plane);
                self.pieces.extend(halves);
                return Some(Cut {
                    occluders_done: 0,
                    hidden: None,
                });
            }
        }
        for (index, occluder) in occluders.iter().enumerate() {
            if let Some(hidden) = self.subtract(polygon, rect, occluder) {
                return Some(Cut {
                    occluders_done: index + 1,
                    hidden: Some(hidden),
                });
            }
        }
        None
    }

    /// What one occluder hides of a polygon, if it hides any. The rest is then in `pieces`.
    fn subtract(&mut self, polygon: &Corners, rect: &Rect, occluder: &Occluder) -> Option<Corners> {
        // Where a polygon lies in a plane of the volume, the part that was placed later shows.
        let reaches = |side: Side| match side {
            Side::Inside | Side::Both => true,
            Side::On => occluder.later,
            Side::Outside => false,
        };
        // Most occluders miss, and one plane usually shows that, with no cutting.
        let part = occluder.part;
        let corners = &self.points[polygon.clone()];
        if !part.all_planes(rect, |plane| reaches(plane.side(corners))) {
            return None;
        }
        // Each plane in turn moves what is outside it from `hidden` to `pieces`.
        let mut hidden = polygon.clone();
        let hides = part.all_planes(rect, |plane| {
            let side = plane.side(&self.points[hidden.clone()]);
            if side == Side::Both {
                let [inside, outside] = self.split(hidden.clone(), plane);
                hidden = inside;
                self.pieces.push(outside);
            }
            reaches(side)
        });
        // The volume missed after all, so the cuts are undone and the polygon stays whole.
        if !hides {
            self.pieces.clear();
            self.points.truncate(polygon.end);
            return None;
        }
        Some(hidden)
    }

    /// Splits a polygon that lies on both sides of a plane. Pushes the inside and then the outside onto
    /// the stack, and returns where they are.
    #[inline]
    fn split(&mut self, polygon: Corners, plane: &Plane) -> [Corners; 2] {
        plane.split_into(&self.points[polygon], &mut self.halves);
        let start = self.points.len();
        self.points.append(&mut self.halves[0]);
        let middle = self.points.len();
        self.points.append(&mut self.halves[1]);
        [start..middle, middle..self.points.len()]
    }
}

/// Whether a polygon in `rect` is better halved before it meets these occluders.
#[inline]
fn are_many_and_small(occluders: &[Occluder], rect: &Rect) -> bool {
    let is_small = |occluder: &Occluder| {
        convex::intersection(&occluder.part.rect, rect)
            .is_none_or(|overlap| overlap.area() < SMALL_FRACTION * rect.area())
    };
    occluders.len() > HALVE_ABOVE && occluders.iter().all(is_small)
}

/// The plane along the line of sight that halves the longer sides of a rectangle.
fn halving_plane(rect: &Rect) -> Plane {
    let [x, y] = rect.center();
    let normal = Vector::ith(convex::longer_axis(rect), 1.);
    Plane::through(Point::new(x, y, 0.), normal)
}
