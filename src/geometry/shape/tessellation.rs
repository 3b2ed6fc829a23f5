//! The flat faces of each shape.

use super::{Face, Polyhedron, Shape};
use crate::geometry::{Point, sin_cos_degrees};

/// Sides around a round shape, unless a back end asks for others. Blender's own cylinders have as many.
pub(crate) const DEFAULT_SEGMENTS: u32 = 32;

impl Polyhedron {
    /// The whole cell. Bits 0, 1 and 2 of a vertex's index pick the high side of x, y and z.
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
            top: 1.,
            vertices: (0..8).map(corner).collect(),
            faces: faces.map(Face::flat).into(),
        }
    }

    /// A prism with its top narrowed. A top of no width is one vertex, so that no face is left
    /// without area.
    pub(super) fn tapered(mut self, shape: Shape, top: f64) -> Self {
        self.shape = shape;
        self.top = top;
        if top > 0. {
            for vertex in self.vertices.iter_mut().filter(|vertex| vertex.y == 1.) {
                vertex.x *= top;
                vertex.z *= top;
            }
            return self;
        }
        let prism = std::mem::replace(&mut self.vertices, vec![Point::new(0., 1., 0.)]);
        let mut renumbered = Vec::new();
        for vertex in prism {
            if vertex.y == 1. {
                renumbered.push(0);
            } else {
                renumbered.push(self.vertices.len() as u32);
                self.vertices.push(vertex);
            }
        }
        for face in &mut self.faces {
            for corner in &mut face.corners {
                *corner = renumbered[*corner as usize];
            }
            face.corners.dedup();
            if face.corners.first() == face.corners.last() {
                face.corners.pop();
            }
        }
        self.faces.retain(|face| !face.corners.is_empty());
        self
    }

    pub(super) fn wedge() -> Self {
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
            top: 1.,
            vertices: [end(-0.5), end(0.5)].concat(),
            faces: faces.map(Face::flat).into(),
        }
    }

    /// A prism of `segments` sides inside the true cylinder. If `segments` is a multiple of 4, the
    /// prism touches all six sides of the cell.
    pub(super) fn cylinder(segments: u32) -> Self {
        let bottom = Face::flat((0..segments).rev().collect::<Vec<_>>());
        let top = Face::flat((segments..2 * segments).collect::<Vec<_>>());
        Self {
            shape: Shape::Cylinder,
            top: 1.,
            vertices: ring(segments, 0.5, 0.)
                .chain(ring(segments, 0.5, 1.))
                .collect(),
            faces: band(segments, 0).chain([bottom, top]).collect(),
        }
    }

    /// A globe of `segments` meridians inside the true sphere. If `segments` is a multiple of 4, the
    /// globe touches all six sides of the cell. The vertices are the rings from the bottom up, and then
    /// the two poles.
    pub(super) fn sphere(segments: u32) -> Self {
        let rings = segments / 2 - 1;
        let parallel = |level: u32| {
            let (sin, cos) = sin_cos_degrees(180. * f64::from(level) / f64::from(rings + 1));
            ring(segments, sin / 2., (1. - cos) / 2.)
        };
        let poles = [Point::new(0., 0., 0.), Point::new(0., 1., 0.)];
        let south = rings * segments;
        let north = rings * segments + 1;
        let top_ring = (rings - 1) * segments;
        let caps = (0..segments).flat_map(|i| {
            let next = (i + 1) % segments;
            [[south, next, i], [north, top_ring + i, top_ring + next]].map(Face::curved)
        });
        let bands = (0..rings - 1).flat_map(|level| band(segments, level * segments));
        Self {
            shape: Shape::Sphere,
            top: 1.,
            vertices: (1..=rings).flat_map(parallel).chain(poles).collect(),
            faces: bands.chain(caps).collect(),
        }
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
        let a = first + i;
        let b = first + (i + 1) % segments;
        Face::curved([a, b, b + segments, a + segments])
    })
}
