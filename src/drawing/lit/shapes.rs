//! Where a ray enters a part. Every shape is convex, so that is the last of its bounds that the ray
//! crosses inwards, if it comes before the first that it crosses outwards.

use super::Rgb;
use crate::scene::{Frame, Material, Part, Point, Shape, Vector};

/// The direction need not be of unit length: distances are in multiples of it, in any frame.
#[derive(Clone, Copy)]
pub struct Ray {
    pub origin: Point,
    pub direction: Vector,
}

impl Ray {
    #[inline]
    pub fn at(&self, distance: f64) -> Point {
        self.origin + self.direction * distance
    }

    #[inline]
    pub fn transformed(&self, frame: &Frame) -> Self {
        Self {
            origin: frame.point(self.origin),
            direction: frame.vector(self.direction),
        }
    }
}

/// A part, ready for rays.
pub struct Body<'a> {
    /// Takes the world to the cell.
    pub to_cell: Frame,
    shape: Shape,
    /// For a wedge or a joint: each face's outward normal in the cell, and its offset along it.
    planes: Box<[(Vector, f64)]>,
    pub material: &'a Material,
    pub albedo: Rgb,
}

/// The stretch of a ray inside all the bounds so far.
#[derive(Clone, Copy)]
pub struct Entry {
    pub distance: f64,
    /// Numbers the face entered. A curved surface is one face.
    pub face: usize,
    exit: f64,
}

/// The number of a sphere's or a cylinder's curved face, after the six of the cell.
const CURVED: usize = 6;

impl Entry {
    /// Keeps the part of the ray where `height + distance * slope` is at most 0.
    #[inline]
    fn below(&mut self, height: f64, slope: f64, face: usize) {
        let crossing = -height / slope;
        if slope < 0. && crossing > self.distance {
            (self.distance, self.face) = (crossing, face);
        } else if slope > 0. && crossing < self.exit {
            self.exit = crossing;
        } else if slope == 0. && height > 0. {
            self.exit = f64::NEG_INFINITY;
        }
    }

    /// Keeps the part that is within 0.5 of the origin along an axis.
    #[inline]
    fn within_slab(&mut self, origin: Vector, direction: Vector, axis: usize) {
        let per_unit = 1. / direction[axis];
        let (middle, half) = (-origin[axis] * per_unit, 0.5 * per_unit.abs());
        if per_unit.is_infinite() {
            return self.below(origin[axis].abs() - 0.5, 0., 0);
        }
        if middle - half > self.distance {
            (self.distance, self.face) = (middle - half, 2 * axis + usize::from(per_unit < 0.));
        }
        self.exit = self.exit.min(middle + half);
    }

    /// Keeps the part that is within 0.5 of the origin.
    #[inline]
    fn within_ball(&mut self, origin: Vector, direction: Vector) {
        let speed = direction.norm_squared();
        if speed == 0. {
            return self.below(origin.norm() - 0.5, 0., CURVED);
        }
        // From the nearest point, which stays exact for a small ball far away.
        let middle = -origin.dot(&direction) / speed;
        let half = ((0.25 - (origin + direction * middle).norm_squared()) / speed).sqrt();
        if middle - half > self.distance {
            (self.distance, self.face) = (middle - half, CURVED);
        }
        self.exit = if half.is_nan() {
            f64::NEG_INFINITY
        } else {
            self.exit.min(middle + half)
        };
    }
}

impl<'a> Body<'a> {
    pub fn new(part: &Part<'a>) -> Self {
        let solid = part.polyhedron;
        let plane = |face| {
            let normal = solid.normal(face);
            (
                normal,
                normal.dot(&centred(solid.vertices[face.corners[0] as usize])),
            )
        };
        let has_planes = matches!(part.shape(), Shape::Wedge | Shape::Joint);
        Self {
            to_cell: part.frame.inverse(),
            shape: part.shape(),
            planes: solid
                .faces
                .iter()
                .take_while(|_| has_planes)
                .map(plane)
                .collect(),
            material: part.material,
            albedo: part.material.colour.linear().into(),
        }
    }

    /// A ray that starts inside never enters, which suits parts that pierce one another.
    #[inline]
    pub fn entry(&self, ray: &Ray) -> Option<Entry> {
        let Ray { origin, direction } = ray.transformed(&self.to_cell);
        let origin = centred(origin);
        let mut entry = Entry {
            distance: f64::NEG_INFINITY,
            face: 0,
            exit: f64::INFINITY,
        };
        match self.shape {
            Shape::Box => {
                entry.within_slab(origin, direction, 0);
                entry.within_slab(origin, direction, 1);
                entry.within_slab(origin, direction, 2);
            }
            Shape::Sphere => entry.within_ball(origin, direction),
            Shape::Cylinder => {
                entry.within_slab(origin, direction, 1);
                entry.within_ball(level(origin), level(direction));
            }
            Shape::Wedge | Shape::Joint => {
                for (face, (normal, offset)) in self.planes.iter().enumerate() {
                    entry.below(normal.dot(&origin) - offset, normal.dot(&direction), face);
                }
            }
        }
        (0. < entry.distance && entry.distance < entry.exit).then_some(entry)
    }

    /// The outward normal, of any length, at a point of a face.
    pub fn normal(&self, point: Point, face: usize) -> Vector {
        let in_cell = match (self.shape, face) {
            (Shape::Wedge | Shape::Joint, _) => self.planes[face].0,
            (Shape::Sphere, _) => centred(self.to_cell.point(point)),
            (_, CURVED) => level(centred(self.to_cell.point(point))),
            _ => Vector::ith(face / 2, if face % 2 == 1 { 1. } else { -1. }),
        };
        self.to_cell.axes.tr_mul(&in_cell)
    }
}

/// A point of the cell, from the cell's centre.
#[inline]
fn centred(point: Point) -> Vector {
    Vector::new(point.x, point.y - 0.5, point.z)
}

#[inline]
fn level(v: Vector) -> Vector {
    Vector::new(v.x, 0., v.z)
}
