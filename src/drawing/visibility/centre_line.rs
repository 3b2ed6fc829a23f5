//! The one line that stands for a part too slim to outline.

use super::projected_part::ProjectedPart;
use crate::drawing::convex::{Clipping, Segment};
use crate::geometry::{Point, Vector};

/// Branches grow along their own y, so another axis must look this many times as long to be taken.
const GROWTH_BIAS: f64 = 1.3;

impl ProjectedPart<'_> {
    /// The line along the part, on the side that faces the viewer. It is one of the part's own axes, so
    /// that the lines of a chain of parts meet. If that axis would stop more than `slack` short of each
    /// end, the line runs along the middle of the outline instead.
    pub fn centre_line(&self, slack: f64) -> Segment {
        let mut ends = self.ends_of_axis(self.longest_axis());

        // A plate seen edge-on is longer than either of its axes.
        let part = &self.part;
        // The outline is narrowest in the direction `across`, so its length is at right angles to that.
        let along = Vector::new(-self.across.y, self.across.x, 0.);
        let start = -part.support(-along);
        let end = part.support(along);
        let axis_length = Segment(ends).length();
        if end - start > axis_length + 2. * slack {
            let middle = (part.support(self.across) - part.support(-self.across)) / 2.;
            ends = [start, end].map(|reach| Point::from(along * reach + self.across * middle));
        }
        Segment(ends.map(|point| self.onto_front(point)))
    }

    /// Which of the part's own axes looks longest on the page, with a bias towards y: 0, 1 or 2.
    fn longest_axis(&self) -> usize {
        let length = |axis: usize| self.part.transform.axis(axis).xy().norm();
        let mut axis = 1;
        let mut longest = length(axis) * GROWTH_BIAS;
        for other in [0, 2] {
            if length(other) > longest {
                axis = other;
                longest = length(other);
            }
        }
        axis
    }

    /// The ends of the line through the part's centroid that spans the part along one of its own axes.
    fn ends_of_axis(&self, axis: usize) -> [Point; 2] {
        let part = &self.part;
        let centre = part.polyhedron.centroid();
        [-1., 1.].map(|sign| {
            let mut end = centre;
            end[axis] = sign * part.polyhedron.support(Vector::ith(axis, sign));
            part.transform.point(end)
        })
    }

    /// Moves a point along the line of sight to the front of the part, which is the farthest of its
    /// front planes there. The point may lie outside the outline, so its z is clamped to the
    /// part's.
    fn onto_front(&self, point: Point) -> Point {
        let front_zs = self
            .fronts()
            .iter()
            .map(|plane| plane.lift([point.x, point.y]).z);
        let z = front_zs.fold(self.nearest_z, f64::min).max(self.farthest_z);
        Point::new(point.x, point.y, z)
    }
}
