//! The surface of each shape, as flat faces in the cell.

use super::{Point, Shape, Vector, sin_cos_degrees};

/// Sides around a round shape, unless a back end asks for others.
const SEGMENTS: u32 = 32;

/// How many shapes a turtle can place.
pub(super) const STANDARD_SHAPES: usize = 4;

/// A closed surface of flat faces.
#[derive(Clone, Debug)]
pub(crate) struct Polyhedron {
    pub shape: Shape,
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

    fn curved(corners: impl Into<Vec<u32>>) -> Self {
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
    /// The shapes that a turtle can place. A store starts with these.
    pub fn standard() -> [Self; STANDARD_SHAPES] {
        [
            Self::cube(),
            Self::sphere(SEGMENTS),
            Self::cylinder(SEGMENTS),
            Self::wedge(),
        ]
    }

    /// Bits 0, 1 and 2 of a vertex's index pick the high side of x, y and z.
    pub fn cube() -> Self {
        let corner = |i: u8| {
            let [x, y, z] = [0, 1, 2].map(|bit| f64::from(i >> bit & 1));
            Point::new(x - 0.5, y, z - 0.5)
        };
        let faces = [
            [0, 4, 6, 2],
            [1, 3, 7, 5],
            [0, 1, 5, 4],
            [2, 6, 7, 3],
            [0, 2, 3, 1],
            [4, 5, 7, 6],
        ];
        Self {
            shape: Shape::Box,
            vertices: (0..8).map(corner).collect(),
            faces: faces.map(Face::flat).into(),
        }
    }

    fn wedge() -> Self {
        let end = |z| [(-0.5, 0.), (0.5, 0.), (0., 1.)].map(|(x, y)| Point::new(x, y, z));
        let faces: [&[u32]; 5] = [
            &[0, 2, 1],
            &[3, 4, 5],
            &[0, 1, 4, 3],
            &[1, 2, 5, 4],
            &[2, 0, 3, 5],
        ];
        Self {
            shape: Shape::Wedge,
            vertices: [end(-0.5), end(0.5)].concat(),
            faces: faces.map(Face::flat).into(),
        }
    }

    /// A prism of `segments` sides inside the true cylinder. A multiple of 4 touches the cell.
    pub fn cylinder(segments: u32) -> Self {
        let bottom = Face::flat((0..segments).rev().collect::<Vec<_>>());
        let top = Face::flat((segments..2 * segments).collect::<Vec<_>>());
        Self {
            shape: Shape::Cylinder,
            vertices: ring(segments, 0.5, 0.)
                .chain(ring(segments, 0.5, 1.))
                .collect(),
            faces: band(segments, 0).chain([bottom, top]).collect(),
        }
    }

    /// A globe of `segments` meridians inside the true sphere. A multiple of 4 touches the cell.
    pub fn sphere(segments: u32) -> Self {
        let rings = segments / 2 - 1;
        let parallel = |k: u32| {
            let (sin, cos) = sin_cos_degrees(180. * f64::from(k) / f64::from(rings + 1));
            ring(segments, sin / 2., (1. - cos) / 2.)
        };
        let poles = [Point::new(0., 0., 0.), Point::new(0., 1., 0.)];
        let (south, north, last) = (
            rings * segments,
            rings * segments + 1,
            (rings - 1) * segments,
        );
        let caps = (0..segments).flat_map(|i| {
            let next = (i + 1) % segments;
            [[south, next, i], [north, last + i, last + next]].map(Face::curved)
        });
        let bands = (0..rings - 1).flat_map(|k| band(segments, k * segments));
        Self {
            shape: Shape::Sphere,
            vertices: (1..=rings).flat_map(parallel).chain(poles).collect(),
            faces: bands.chain(caps).collect(),
        }
    }

    /// The face's outward normal in the cell, as long as twice its area.
    pub fn normal(&self, face: &Face) -> Vector {
        let normal = |triangle: [u32; 3]| {
            let [a, b, c] = triangle.map(|i| self.vertices[i as usize]);
            (b - a).cross(&(c - a))
        };
        face.triangles().map(normal).sum()
    }

    /// The share of the cell that the shape fills.
    pub fn volume(&self) -> f64 {
        let cone = |face: &Face| {
            let corner = self.vertices[face.corners[0] as usize];
            self.normal(face).dot(&corner.coords) / 6.
        };
        self.faces.iter().map(cone).sum()
    }

    /// The mean of the vertices, which lies inside.
    pub fn middle(&self) -> Point {
        let sum: Vector = self.vertices.iter().map(|p| p.coords).sum();
        (sum / self.vertices.len() as f64).into()
    }
}

/// Points around the y axis, anticlockwise from above.
fn ring(segments: u32, radius: f64, y: f64) -> impl Iterator<Item = Point> {
    (0..segments).map(move |i| {
        let (sin, cos) = sin_cos_degrees(360. * f64::from(i) / f64::from(segments));
        Point::new(radius * sin, y, radius * cos)
    })
}

/// The quads between the ring that starts at vertex `first` and the ring above it.
fn band(segments: u32, first: u32) -> impl Iterator<Item = Face> {
    (0..segments).map(move |i| {
        let (a, b) = (first + i, first + (i + 1) % segments);
        Face::curved([a, b, b + segments, a + segments])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn every_shape_is_closed_convex_and_faces_outwards() {
        for solid in Polyhedron::standard() {
            let mut edges = HashSet::new();
            for face in &solid.faces {
                let (normal, corner) =
                    (solid.normal(face), solid.vertices[face.corners[0] as usize]);
                assert!(
                    solid
                        .vertices
                        .iter()
                        .all(|p| normal.dot(&(p - corner)) < 1e-12)
                );
                for (&a, &b) in face.corners.iter().zip(face.corners.iter().cycle().skip(1)) {
                    assert!(edges.insert((a, b)));
                }
            }
            assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))));
        }
    }
}
