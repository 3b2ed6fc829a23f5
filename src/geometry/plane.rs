//! Planes, and the half-spaces behind them.

use super::{Point, Vector};

/// The points `p` with `normal · p = offset`. The normal points to the outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    pub normal: Vector,
    pub offset: f64,
}

impl Plane {
    #[inline]
    pub fn through(point: Point, normal: Vector) -> Self {
        let offset = normal.dot(&point.coords);
        Self { normal, offset }
    }

    /// How far outside a point is, in lengths of the normal; negative inside.
    #[inline]
    pub fn distance(&self, point: &Point) -> f64 {
        self.normal.x * point.x + self.normal.y * point.y + self.normal.z * point.z - self.offset
    }

    /// The plane moved outwards, in lengths of the normal.
    #[inline]
    pub fn grown(self, distance: f64) -> Self {
        let offset = self.offset + distance;
        Self { offset, ..self }
    }
}
