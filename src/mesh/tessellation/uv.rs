//! Texture coordinates that follow a part's proportions, so that a texture is never stretched.
//!
//! A texture repeats four times around a part's girth, which puts one square on each face of a cube
//! and leaves no seam. u runs to the right as seen from outside, and v along the part's y axis.
//! Only proportions count, so a subtree has the same coordinates wherever it is placed.
//!
//! A meridian is numbered by the point of the shape's outline that it passes through.

use std::f64::consts::{PI, TAU};

use rustc_hash::FxHashMap;

use super::placement::Placement;
use super::polygon::{Corner, outline};
use super::projection::{Parallel, Projection, Ruler};
use crate::geometry::{Point, Polyhedron, Vector, polygon_normal};

/// The cell's base, anticlockwise from above.
const SQUARE: [Vector; 4] = [
    Vector::new(-0.5, 0., 0.5),
    Vector::new(0.5, 0., 0.5),
    Vector::new(0.5, 0., -0.5),
    Vector::new(-0.5, 0., -0.5),
];

/// How to find a template's texture coordinates for any part.
#[derive(Clone, Debug, Default)]
pub(in crate::mesh) struct UvMap {
    projections: Vec<Projection>,
    /// The outline as seen along y, anticlockwise from above, at even steps of longitude.
    ring: Vec<Vector>,
    /// From the bottom up; empty unless the shape is a ball.
    parallels: Vec<Parallel>,
    /// The width of the top as a fraction of the base's, if the shape is a cone.
    cone_top: Option<f64>,
}

impl UvMap {
    /// Unrolls the shape's sides, and projects each other face onto its own plane. Sets the `uv` of
    /// the corners of `faces`, which are the polyhedron's.
    pub(super) fn of_shape(solid: &Polyhedron, faces: &mut [Vec<Corner>]) -> Self {
        let mut map = Self {
            ring: widest_ring(solid),
            cone_top: (solid.shape.is_tube() && solid.shape.tapers()).then_some(solid.top),
            ..Self::default()
        };
        // A ball has half as many steps from pole to pole as it has around.
        let steps = map.ring.len() / 2;
        if solid.shape.is_ball() {
            map.parallels = parallels(steps);
        }
        let unrolled = |point: Point, meridian: f64| {
            if solid.shape.tapers() {
                return Projection::Conical {
                    height: point.y,
                    meridian,
                };
            }
            if !solid.shape.is_ball() {
                return Projection::Cylindrical { point, meridian };
            }
            // The angle from the bottom pole, as a fraction of a half turn. It inverts `parallels()`.
            let from_bottom = libm::acos(1. - 2. * point.y) / PI;
            let parallel = (from_bottom * steps as f64).round() as usize;
            Projection::Spherical { parallel, meridian }
        };

        // Neighbouring sides share coordinates, except across the seam, where one position is on the
        // first meridian and also on the last. So the meridian is part of the key.
        let mut seen = FxHashMap::default();
        for (face, corners) in solid.faces.iter().zip(faces) {
            let normal = solid.normal(face);
            let points = outline(corners, &solid.vertices);
            let is_side = face.curved || (solid.shape.fills_cell() && normal.y == 0.);
            if is_side {
                let meridians = map.meridians(&points);
                for (i, corner) in corners.iter_mut().enumerate() {
                    let known = seen.entry((corner.position, meridians[i].to_bits()));
                    corner.uv =
                        *known.or_insert_with(|| map.add(unrolled(points[i], meridians[i])));
                }
            } else {
                for (corner, point) in corners.iter_mut().zip(points) {
                    corner.uv = map.add(Projection::planar(point, normal));
                }
            }
        }
        map
    }

    /// Keeps the `given` coordinates of the faces that are `textured`, and projects each other face
    /// along the axis that it most nearly faces.
    pub fn of_model(
        positions: &[Point],
        given: &[[f64; 2]],
        textured: &[bool],
        faces: &mut [Vec<Corner>],
    ) -> Self {
        let mut map = Self {
            projections: given.iter().copied().map(Projection::Given).collect(),
            ring: SQUARE.into(),
            ..Self::default()
        };
        let mut seen = FxHashMap::default();
        for (face, &is_textured) in faces.iter_mut().zip(textured) {
            if is_textured {
                continue;
            }
            let normal = polygon_normal(&outline(face, positions));
            let axis = normal.iamax();
            let backwards = normal[axis] < 0.;
            let facing = Vector::ith(axis, if backwards { -1. } else { 1. });
            for corner in face {
                let point = positions[corner.position as usize];
                let known = seen.entry((corner.position, axis, backwards));
                corner.uv = *known.or_insert_with(|| map.add(Projection::planar(point, facing)));
            }
        }
        map
    }

    /// Adds a projection, and gives its index.
    fn add(&mut self, projection: Projection) -> u32 {
        self.projections.push(projection);
        self.projections.len() as u32 - 1
    }

    /// The meridian of each corner of a face on the shape's side. The last face ends on the number
    /// of sides and not on 0, so that the texture does not run backwards across it.
    fn meridians(&self, corners: &[Point]) -> Vec<f64> {
        let sides = self.ring.len() as f64;
        // A pole lies on no one meridian.
        let meridian_of = |corner: &Point| {
            if corner.x == 0. && corner.z == 0. {
                return None;
            }
            let turns = (longitude(&corner.coords) - longitude(&self.ring[0])) / TAU;
            // `turns` may be negative, so a whole turn is added before taking the remainder.
            Some((turns * sides + sides).round() % sides)
        };
        let meridians: Vec<_> = corners.iter().map(meridian_of).collect();
        // The face lies between meridians n and n + 1, and n is its left one. The least number would
        // not do, since on the last face n + 1 has wrapped round to 0.
        let is_left = |left: &f64| meridians.contains(&Some((left + 1.) % sides));
        let left = meridians.iter().flatten().copied().find(is_left);
        let left = left.expect("a side lies between two neighbouring meridians");
        let unwrapped = |meridian| match meridian {
            Some(meridian) if meridian == left => left,
            Some(_) => left + 1.,
            None => left + 0.5,
        };
        meridians.into_iter().map(unwrapped).collect()
    }

    pub fn len(&self) -> usize {
        self.projections.len()
    }

    pub fn is_empty(&self) -> bool {
        self.projections.is_empty()
    }

    /// The coordinates for one part, with v running up the image.
    pub fn coordinates(&self, placement: &Placement) -> Vec<[f32; 2]> {
        let mut ruler = Ruler::new(placement.proportions(), &self.ring, &self.parallels);
        if let Some(top) = self.cone_top {
            ruler.unroll_cone(&self.ring, top);
        }
        // A part may be too flat or too slim for single precision.
        let finite = |coordinate: f64| {
            let rounded = coordinate as f32;
            if rounded.is_finite() { rounded } else { 0. }
        };
        let measured = self
            .projections
            .iter()
            .map(|projection| ruler.measure(projection));
        measured.map(|uv| uv.map(finite)).collect()
    }
}

/// A ball's circles of latitude, from the bottom pole to the top one in `steps` equal angles.
fn parallels(steps: usize) -> Vec<Parallel> {
    let mut parallels = Vec::new();
    for step in 0..=steps {
        let (sin, cos) = libm::sincos(PI * step as f64 / steps as f64);
        parallels.push(Parallel {
            radius: sin,
            height: (1. - cos) / 2.,
        });
    }
    parallels
}

/// A round shape's widest ring of vertices, or else the cell's base.
fn widest_ring(solid: &Polyhedron) -> Vec<Vector> {
    if !solid.shape.is_round() {
        return SQUARE.into();
    }
    let radius = |point: &&Point| point.coords.xz().norm();
    let vertices = || solid.vertices.iter();
    let widest = vertices().max_by(|a, b| radius(a).total_cmp(&radius(b)));
    let ring = vertices().filter(|point| Some(point.y) == widest.map(|widest| widest.y));
    let mut ring: Vec<_> = ring.map(|point| point.coords).collect();
    ring.sort_by(|a, b| longitude(a).total_cmp(&longitude(b)));
    ring
}

/// In radians, anticlockwise from above, with 0 at the front.
fn longitude(point: &Vector) -> f64 {
    libm::atan2(point.x, point.z)
}
