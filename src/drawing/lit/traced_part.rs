//! A part, ready for rays.

use super::Spectrum;
use crate::geometry::{CELL_CENTRE, Implicit, Interval, Point, Ray, Transform, Vector};
use crate::scene::{Material, Part};

pub struct TracedPart<'a> {
    /// Takes the world to the *cell*, the unit cube in which the part's shape is defined.
    to_cell: Transform,
    shape: Implicit,
    pub material: &'a Material,
    pub albedo: Spectrum,
    pub emission: Spectrum,
}

impl<'a> TracedPart<'a> {
    pub fn new(part: &Part<'a>) -> Self {
        Self {
            to_cell: part.transform.inverse(),
            shape: Implicit::new(part.polyhedron),
            material: part.material,
            albedo: part.material.colour.linear().into(),
            emission: part.material.radiance().into(),
        }
    }

    /// Whether two opposite faces of the cell are nearer to each other than `distance`.
    pub fn is_thinner_than(&self, distance: f64) -> bool {
        // The length of each row is one over the distance between a pair of faces.
        let mut rows = self.to_cell.axes.row_iter();
        rows.any(|row| row.norm_squared() * distance * distance > 1.)
    }

    /// The stretch of a ray inside the part, if the ray enters it. A ray that starts inside never
    /// enters, which suits parts that pierce one another.
    #[inline]
    pub fn entry(&self, ray: &Ray) -> Option<Interval> {
        self.shape
            .clip(&ray.transformed(&self.to_cell))
            .filter(|inside| inside.entry > 0.)
    }

    /// A distance before which no ray of a beam enters the part, or `None` if the beam misses it. The
    /// rays are parallel to `axis`, and within `radius` of it in x and in y.
    ///
    /// This is the slab test of the axis alone. A *slab* is the space between two opposite faces of the
    /// cell, and each is widened by as much as any other ray of the beam can differ from the axis.
    #[inline]
    pub fn beam_entry(&self, axis: &Ray, radius: f64) -> Option<f64> {
        let ray = axis.transformed(&self.to_cell);
        let mut entry = f64::NEG_INFINITY;
        let mut exit = f64::INFINITY;
        for (slab, row) in self.to_cell.axes.row_iter().enumerate() {
            let half_width = 0.5 + radius * (row[0].abs() + row[1].abs());
            let offset = CELL_CENTRE[slab] - ray.origin[slab];
            let low = (offset - half_width) / ray.direction[slab];
            let high = (offset + half_width) / ray.direction[slab];
            entry = entry.max(low.min(high));
            exit = exit.min(low.max(high));
        }
        // An axis that runs beside a slab, and outside it, has an infinite entry or exit.
        (entry <= exit && entry < f64::INFINITY && exit > 0.).then_some(entry)
    }

    /// The outward normal, of any length, at a point of a face.
    pub fn normal(&self, point: Point, face: usize) -> Vector {
        let in_cell = self.shape.normal(self.to_cell.point(point), face);
        self.to_cell.axes.tr_mul(&in_cell)
    }
}
