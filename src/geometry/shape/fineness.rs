//! How many sides a round shape needs.

use super::{Polyhedron, Shape};
use crate::geometry::Transform;

/// How finely a back end cuts round shapes.
pub(crate) struct Fineness {
    /// How far an edge may lie inside the true surface. The middle of a ball's facet, where the surface
    /// curves both ways, may lie up to twice as deep.
    pub sag: f64,
    /// The numbers of sides to choose from: multiples of 4, in rising order.
    pub segments: &'static [u32],
    /// The most sides for a ball. A ball has a limit of its own because its number of facets grows as
    /// the square of its number of sides.
    pub most_for_ball: u32,
}

impl Fineness {
    /// A round shape with the fewest sides that look round under `transform`; `None` if the shape
    /// is not round.
    pub fn tessellate(
        &self,
        usual: &Polyhedron,
        transform: &Transform,
    ) -> Option<&'static Polyhedron> {
        let segments = self.segments_for(usual.shape, transform)?;
        Some(usual.id()?.faceted(segments))
    }

    /// The fewest sides on offer whose edges lie within `sag` of the true surface, or else the most that
    /// the shape may have. `None` if the shape is not round.
    fn segments_for(&self, shape: Shape, transform: &Transform) -> Option<u32> {
        let round_axes = (0..3).filter(|&axis| shape.round_axes()[axis] > 0.);
        let diameters = round_axes.map(|axis| transform.axis(axis).norm());
        let diameter = diameters.reduce(f64::max)?;
        // A chord of one nth of a circle sags by about diameter · (π / 2n)².
        let needed = std::f64::consts::FRAC_PI_2 * (diameter / self.sag).sqrt();
        let (&finest, coarser) = self.segments.split_last()?;
        let most = if shape.is_ball() {
            self.most_for_ball
        } else {
            finest
        };
        let enough = coarser.iter().find(|&&sides| f64::from(sides) >= needed);
        Some(enough.map_or(most, |&sides| sides.min(most)))
    }
}
