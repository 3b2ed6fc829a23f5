//! A part, ready for rays.

use std::sync::Arc;

use super::Spectrum;
use crate::geometry::{Implicit, Interval, Point, Ray, Transform, Vector};
use crate::scene::{Material, Part};

/// The rays that run along -z, within `radius` of `axis` in x and in y.
pub struct Beam {
    pub axis: Ray,
    pub radius: f64,
}

pub struct TracedPart<'a> {
    /// Takes the world to the *cell*, the unit cube in which the part's shape is defined.
    to_cell: Transform,
    /// All parts of one polyhedron share this, which keeps it in the processor's cache.
    shape: Arc<Implicit>,
    /// Whether it is narrower somewhere than its cell, as a cone is at its tip.
    narrows: bool,
    pub material: &'a Material,
    pub albedo: Spectrum,
    pub emission: Spectrum,
}

impl<'a> TracedPart<'a> {
    pub fn new(part: &Part<'a>, shape: Arc<Implicit>) -> Self {
        Self {
            to_cell: part.transform.inverse(),
            shape,
            narrows: part.shape().tapers() || !part.shape().is_column(),
            material: part.material,
            albedo: part.material.colour.linear().into(),
            emission: part.material.radiance().into(),
        }
    }

    /// Whether some of the part may be thinner than `distance`.
    pub fn may_be_thinner_than(&self, distance: f64) -> bool {
        // The length of each row is one over the distance between a pair of faces.
        let mut rows = self.to_cell.axes.row_iter();
        self.narrows || rows.any(|row| row.norm_squared() * distance * distance > 1.)
    }

    /// The stretch of a ray inside the part, if the ray enters it. A ray that starts inside never
    /// enters, which suits parts that pierce one another.
    #[inline]
    pub fn entry(&self, ray: &Ray) -> Option<Interval> {
        self.shape
            .clip(&ray.transformed(&self.to_cell))
            .filter(|inside| inside.entry > 0.)
    }

    /// A distance before which no ray of a beam enters the part, or `None` if the beam misses it.
    #[inline]
    pub fn earliest_entry(&self, beam: &Beam) -> Option<f64> {
        let ray = beam.axis.transformed(&self.to_cell);
        let spread = [0, 1].map(|axis| self.to_cell.axis(axis) * beam.radius);
        let inside = self.shape.clip_beam(&ray, spread)?;
        (inside.exit > 0.).then_some(inside.entry)
    }

    /// A distance by which every ray of a beam has entered the part, if all do. The part is convex, so
    /// the corners of the beam tell.
    #[inline]
    pub fn latest_entry(&self, beam: &Beam) -> Option<f64> {
        let mut latest = 0_f64;
        for [x, y] in [[-1., -1.], [1., 1.], [1., -1.], [-1., 1.]] {
            let mut corner = beam.axis;
            corner.origin += Vector::new(x, y, 0.) * beam.radius;
            latest = latest.max(self.entry(&corner)?.entry);
        }
        Some(latest)
    }

    /// The outward normal, of any length, at a point of a face.
    pub fn normal(&self, point: Point, face: usize) -> Vector {
        let in_cell = self.shape.normal(self.to_cell.point(point), face);
        self.to_cell.axes.tr_mul(&in_cell)
    }
}
