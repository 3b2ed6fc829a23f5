//! A part that may be in the way of another.

use super::projected_part::ProjectedPart;
use crate::drawing::convex::{self, Rect};
use crate::drawing::tolerance::CONTACT;
use crate::geometry::{Plane, Point, extremes};

/// A part that may hide some of the one being looked at.
#[derive(Clone, Copy)]
pub struct Occluder<'a> {
    pub part: &'a ProjectedPart<'a>,
    /// Whether it was placed later, and so wins where the two are coplanar.
    pub later: bool,
}

impl Occluder<'_> {
    /// Returns false only if the part is sure to hide none of the convex hull of `points`, which
    /// must lie in `rect`.
    #[inline]
    pub fn may_hide(&self, rect: &Rect, points: &[Point]) -> bool {
        // The part hides what is inside all its planes: the planes of its front faces, and the walls
        // that its outline sweeps along the line of sight. Distances are negative inside.
        let reached = |plane: &Plane| {
            let [least, most] = extremes(points.iter().map(|point| plane.distance(point)));
            let is_any_inside_or_on = least <= CONTACT;
            let is_any_off = least < -CONTACT || most > CONTACT;
            // If all the points are on the plane, the later part wins.
            is_any_inside_or_on && (self.later || is_any_off)
        };
        convex::meet(&self.part.rect, rect) && self.part.all_planes(rect, reached)
    }
}
