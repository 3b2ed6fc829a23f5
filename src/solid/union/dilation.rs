//! Growing a primitive a little, so that every face moves outwards.
//!
//! Parts that touch must come to overlap, or the union leaves a crack between them. So the invariant
//! here is that the grown primitive holds the original strictly inside it. A stretch does that for a
//! shape that is symmetric along its axes. It leaves in place any slanted face through the centre of
//! the stretch, so other shapes are grown in other ways: a wedge or a sheared part by a Minkowski sum
//! with a small cube, and a [hull](Primitive::is_hull) by a scaling if that does better than a stretch.

use std::borrow::Cow;

use crate::geometry::{Hull, Point, Transform, Vector, extremes};
use crate::solid::prepare::Primitive;

/// Axes count as perpendicular if the cosine between them is below this, which is only rounding.
const PERPENDICULAR: f64 = 1e-9;

/// A part that tapers is only stretched if that moves its sides by at least this fraction of the
/// distance, as it does a slender limb's. A bevel would give it several times the faces.
const LEAST_ADVANCE: f64 = 0.5;

/// The corners of a cube with sides of 2 about the origin.
const CUBE: [[f64; 3]; 8] = [
    [-1., -1., -1.],
    [1., -1., -1.],
    [-1., 1., -1.],
    [1., 1., -1.],
    [-1., -1., 1.],
    [1., -1., 1.],
    [-1., 1., 1.],
    [1., 1., 1.],
];

impl Primitive<'_> {
    /// The primitive with every face moved outwards. No point moves by more than `distance` along any
    /// of the primitive's own axes.
    ///
    /// Each face of a part moves by at least half of `distance`. That of a hull may move by less, so that
    /// hulls, which are many, gain no faces.
    pub fn offset(&self, distance: f64) -> Primitive<'_> {
        if self.is_bevelled_by_offset()
            && let Some(hull) = Hull::around(&self.minkowski_corners(distance))
        {
            return Primitive::of_hull(hull, self.material, self.is_joint);
        }
        let mut growth = self.stretch(distance);
        // A hull need not be symmetric, so it takes whichever growth moves its slowest face farther.
        if self.is_hull() {
            let scaling = self.even_scaling(distance);
            if self.least_advance(&scaling) > self.least_advance(&growth) {
                growth = scaling;
            }
        }
        Primitive {
            transform: &growth * &self.transform,
            polyhedron: Cow::Borrowed(&self.polyhedron),
            ..*self
        }
    }

    /// Whether its polyhedron is the convex hull of some points, and not a standard shape such as a
    /// box. Every joint is a hull. So are the columns of a relief and the slices of a kit.
    pub(super) fn is_hull(&self) -> bool {
        // Every hull has the shape `Joint`. The field `self.is_joint` is set only for true joints.
        self.polyhedron.shape.is_joint()
    }

    /// Whether [`offset`](Self::offset) gives it new faces and corners, which blunt its sharp edges. If
    /// two faces that meet at a sharp angle were only moved outwards, their edge would move much
    /// farther.
    pub(super) fn is_bevelled_by_offset(&self) -> bool {
        let shape = self.polyhedron.shape;
        !self.is_hull()
            && (shape.has_ridge()
                || self.is_sheared()
                || (shape.tapers() && self.least_advance(&self.stretch(1.)) < LEAST_ADVANCE))
    }

    fn is_sheared(&self) -> bool {
        let [x, y, z] = [0, 1, 2].map(|axis| self.transform.axis(axis).normalize());
        let cosines = [x.dot(&y), y.dot(&z), z.dot(&x)];
        cosines.iter().any(|cosine| cosine.abs() > PERPENDICULAR)
    }

    /// Points whose hull is the Minkowski sum of the primitive and a cube along its own axes.
    fn minkowski_corners(&self, distance: f64) -> Vec<Point> {
        let [x, y, z] = self.transform.orthonormal_axes();
        let mut points = Vec::new();
        for corner in self.corners() {
            for [along_x, along_y, along_z] in CUBE {
                points.push(corner + (x * along_x + y * along_y + z * along_z) * distance);
            }
        }
        points
    }

    /// The stretch along each of its own axes that makes it reach `distance` farther both ways.
    fn stretch(&self, distance: f64) -> Transform {
        let part = self.part();
        let mut stretch = Transform::IDENTITY;
        for axis in self.transform.orthonormal_axes() {
            let low = -part.support(-axis);
            let high = part.support(axis);
            // A point moves by `growth` for each millimetre that it lies from the middle along `axis`.
            let growth = axis * 2. * distance / (high - low);
            stretch.axes += growth * axis.transpose();
            stretch.origin -= growth * (low + high) / 2.;
        }
        stretch
    }

    /// The scaling about its centroid, alike in all directions, that takes its farthest corner
    /// `distance` farther along an axis. Every face moves outwards, if only a little.
    fn even_scaling(&self, distance: f64) -> Transform {
        let centre = self.transform.point(self.polyhedron.centroid());
        let to_own_axes = Transform::aligning(self.transform.orthonormal_axes());
        let reaches = self
            .corners()
            .map(|corner| to_own_axes.vector(corner - centre).amax());
        let [_, reach] = extremes(reaches);
        Transform::scaling_about(centre, Vector::repeat(1. + distance / reach))
    }

    /// The least distance by which `growth` moves a corner out of the plane of one of its faces. If
    /// that is positive, the primitive ends up strictly inside its grown self.
    pub(super) fn least_advance(&self, growth: &Transform) -> f64 {
        let normals = self.transform.normal_matrix();
        let corners: Vec<_> = self.corners().collect();
        let mut least = f64::INFINITY;
        for face in &self.polyhedron.faces {
            let normal = (normals * self.polyhedron.normal(face)).normalize();
            for &number in &face.corners {
                let corner = corners[number as usize];
                least = least.min(normal.dot(&(growth.point(corner) - corner)));
            }
        }
        least
    }
}
