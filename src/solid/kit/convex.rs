//! Convex primitives: their faces, and slices of them.

use crate::geometry::{Hull, Matrix, Point, Transform, Vector, cycle, polygon_normal};
use crate::solid::prepare::Primitive;

/// Unit vectors whose dot product is more than this point the same way, but for rounding.
pub const PARALLEL: f64 = 1. - 1e-9;

/// A sine, or a length in millimetres, that is less than this is taken for a rounding error. It is
/// about 1e-9.
pub const ROUNDING: f64 = 1. - PARALLEL;

/// A range of z in some frame. An end is infinite if the range is not bounded on that side.
#[derive(Clone, Copy)]
pub struct Levels {
    pub start: f64,
    pub end: f64,
}

impl Levels {
    pub const UNBOUNDED: Self = Self {
        start: f64::NEG_INFINITY,
        end: f64::INFINITY,
    };
}

/// A face of a primitive, in its place.
pub struct Facet {
    pub corners: Vec<Point>,
    /// Outwards, of unit length.
    pub normal: Vector,
    pub area: f64,
    /// Whether it is one of many that stand for a round surface.
    pub curved: bool,
}

impl Facet {
    /// How far `point` lies in front of the face's plane. It is negative on the inner side.
    pub fn height(&self, point: Point) -> f64 {
        self.normal.dot(&(point - self.corners[0]))
    }
}

/// The faces of the primitive, in its place.
pub fn facets(primitive: &Primitive) -> Vec<Facet> {
    let vertices: Vec<_> = primitive.corners().collect();
    // -1 if the transform mirrors, which makes the corners run clockwise and the normals point inwards.
    let handedness = primitive.transform.determinant().signum();
    let mut facets = Vec::new();
    for face in &primitive.polyhedron.faces {
        let corners: Vec<_> = face
            .corners
            .iter()
            .map(|&corner| vertices[corner as usize])
            .collect();
        let normal = polygon_normal(&corners) * handedness;
        facets.push(Facet {
            corners,
            normal: normal.normalize(),
            area: normal.norm() / 2.,
            curved: face.curved,
        });
    }
    facets
}

/// The primitive with `transform` applied after its own.
pub fn moved<'a>(primitive: &Primitive<'a>, transform: &Transform) -> Primitive<'a> {
    Primitive {
        transform: transform * &primitive.transform,
        ..primitive.clone()
    }
}

/// A rigid, right-handed frame at `origin`, whose z is the unit vector `z`. Its x follows the first
/// axis of `like` that is far from parallel to `z`, so limbs that are alike get frames that are alike.
pub fn frame(origin: Point, z: Vector, like: &Transform) -> Transform {
    // Of three perpendicular unit vectors, two keep at least 0.7 of their length across any direction,
    // so some axis always passes this.
    const WELL_ACROSS: f64 = 0.6;
    // Each axis without its component along `z`.
    let across = like.orthonormal_axes().map(|axis| axis - z * z.dot(&axis));
    let first = across.iter().find(|axis| axis.norm() > WELL_ACROSS);
    let x = first.unwrap_or(&across[0]).normalize();
    Transform {
        axes: Matrix::from_columns(&[x, z.cross(&x), z]),
        origin,
    }
}

/// The part of the primitive between two `levels` along the z of `frame`; `None` if it has no volume.
/// A level may be infinite.
pub fn slice<'a>(
    primitive: &Primitive<'a>,
    frame: &Transform,
    levels: Levels,
) -> Option<Primitive<'a>> {
    if levels.start.is_infinite() && levels.end.is_infinite() {
        return Some(primitive.clone());
    }
    let in_frame = moved(primitive, &frame.inverse());
    let vertices: Vec<_> = in_frame.corners().collect();
    // The slice is the hull of the vertices within the levels, and of the edges' crossings of them.
    let mut points = vertices.clone();
    points.retain(|point| levels.start <= point.z && point.z <= levels.end);
    for face in &primitive.polyhedron.faces {
        for edge in cycle(&face.corners) {
            // Two faces run along each edge, in opposite directions. Only the rising one adds a point.
            let [low, high] = edge.map(|end| vertices[end as usize]);
            for level in [levels.start, levels.end] {
                if low.z < level && level < high.z {
                    let crossing = low.lerp(&high, (level - low.z) / (high.z - low.z));
                    points.push(Point::new(crossing.x, crossing.y, level));
                }
            }
        }
    }
    let is_joint = false;
    let hull = Primitive::of_hull(Hull::around(&points)?, primitive.material, is_joint);
    Some(moved(&hull, frame))
}
