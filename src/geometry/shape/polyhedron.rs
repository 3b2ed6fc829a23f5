//! A shape's surface as flat faces in the cell, and what can be asked of the shape.
//! The exact shape is the true ball or cylinder, which the flat faces only approximate.

use super::{ExactSurface, Shape};
use crate::geometry::{Plane, Point, Vector, centroid, triangle_normal};

/// A closed surface of flat faces.
#[derive(Clone, Debug)]
pub(crate) struct Polyhedron {
    pub shape: Shape,
    /// The width of the top as a fraction of the base's, if the shape [tapers](Shape::tapers), or else 1.
    pub top: f64,
    pub vertices: Vec<Point>,
    pub faces: Vec<Face>,
}

/// A flat convex polygon.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    /// Indices of vertices, anticlockwise from outside.
    pub corners: Vec<u32>,
    /// Whether this is a facet of the shape's one curved surface. An edge between two such faces
    /// is no real edge.
    pub curved: bool,
}

impl Face {
    pub fn flat(corners: impl Into<Vec<u32>>) -> Self {
        Self {
            corners: corners.into(),
            curved: false,
        }
    }

    pub(super) fn curved(corners: impl Into<Vec<u32>>) -> Self {
        Self {
            corners: corners.into(),
            curved: true,
        }
    }

    /// The face as a fan of triangles.
    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        let first = self.corners[0];
        self.corners[1..]
            .windows(2)
            .map(move |pair| [first, pair[0], pair[1]])
    }
}

impl Polyhedron {
    /// The face's outward normal in the cell, as long as twice its area.
    pub fn normal(&self, face: &Face) -> Vector {
        let corners = |triangle: [u32; 3]| triangle.map(|corner| self.vertices[corner as usize]);
        face.triangles().map(corners).map(triangle_normal).sum()
    }

    /// The fraction of the cell that the shape fills.
    pub fn volume(&self) -> f64 {
        // Each face is the base of a cone from the origin, whose signed volume is a third of base
        // times height. The normal is as long as twice the base, which makes the divisor 6.
        let cone = |face: &Face| {
            let corner = self.vertices[face.corners[0] as usize];
            self.normal(face).dot(&corner.coords) / 6.
        };
        self.faces.iter().map(cone).sum()
    }

    /// The mean of the vertices, which lies inside.
    pub fn centroid(&self) -> Point {
        centroid(&self.vertices)
    }

    /// The width at a height in the cell, as a fraction of the base's, of a shape that is a
    /// [column](Shape::is_column).
    #[inline]
    pub fn width_at(&self, y: f64) -> f64 {
        1. - (1. - self.top) * y
    }

    /// The plane of each face that is no facet of a curved surface. Its normal is of any length.
    pub fn planes(&self) -> impl Iterator<Item = Plane> {
        let flat_faces = self.faces.iter().filter(|face| !face.curved);
        flat_faces
            .map(|face| Plane::through(self.vertices[face.corners[0] as usize], self.normal(face)))
    }

    /// The outward normal, of any length, of the exact curved surface at one of its points.
    #[inline]
    pub fn round_normal(&self, point: Point) -> Vector {
        self.shape.round_normal(self.top, point)
    }

    /// The support function of the exact shape: the greatest `direction · point` over its points.
    #[inline]
    pub fn support(&self, direction: Vector) -> f64 {
        match self.shape.exact_surface() {
            ExactSurface::Cell => {
                (direction.x.abs() + direction.z.abs()) / 2. + direction.y.max(0.)
            }
            ExactSurface::Ball => (direction.norm() + direction.y) / 2.,
            ExactSurface::Tube => direction.xz().norm() / 2. + direction.y.max(0.),
            ExactSurface::Cone => {
                let base = direction.xz().norm() / 2.;
                base.max(self.top * base + direction.y)
            }
            ExactSurface::Planes => {
                let heights = self
                    .vertices
                    .iter()
                    .map(|point| direction.dot(&point.coords));
                heights.fold(f64::NEG_INFINITY, f64::max)
            }
        }
    }
}
