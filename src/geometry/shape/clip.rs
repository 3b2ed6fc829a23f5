//! Clipping a line against a shape. Every shape is convex, so what is inside is one interval: from
//! the last of the shape's faces that the line crosses inwards to the first that it crosses outwards.
//! This is Cyrus-Beck clipping, which for a box is known as the slab method.
//!
//! A face is taken as a whole plane or a whole curved surface.

use super::{CELL_CENTRE, ExactSurface, Polyhedron, Shape};
use crate::geometry::{Plane, Point, Transform, Vector, greater, lesser};

/// A line with a start and a direction. The direction need not be of unit length. Distances along the
/// ray are in multiples of the direction, so a point keeps its distance when the ray is transformed.
#[derive(Clone, Copy)]
pub(crate) struct Ray {
    pub origin: Point,
    pub direction: Vector,
}

impl Ray {
    #[inline]
    pub fn at(&self, distance: f64) -> Point {
        self.origin + self.direction * distance
    }

    #[inline]
    pub fn transformed(&self, transform: &Transform) -> Self {
        Self {
            origin: transform.point(self.origin),
            direction: transform.vector(self.direction),
        }
    }
}

/// The stretch of a line that is inside all the faces clipped so far, as distances along the line. It
/// is empty if `exit` is less than `entry`.
#[derive(Clone, Copy)]
pub(crate) struct Interval {
    pub entry: f64,
    pub exit: f64,
    /// The number of the face at the entry. The cell's faces are 0 to 5: the low and then the high face
    /// of x, y and z. A curved surface is one face, `CURVED`. Other planes are numbered in their order.
    pub face: usize,
}

/// The number of a round shape's curved face, after the six of the cell.
const CURVED: usize = 6;

impl Interval {
    const LINE: Self = Self {
        entry: f64::NEG_INFINITY,
        exit: f64::INFINITY,
        face: 0,
    };

    /// From 0 at a segment's first point to 1 at its second.
    pub const SEGMENT: Self = Self {
        entry: 0.,
        exit: 1.,
        face: 0,
    };

    /// Keeps what is behind each of the planes, of the segment between `ends`.
    pub fn clip_segment(&mut self, planes: impl IntoIterator<Item = Plane>, ends: [Point; 2]) {
        for (face, plane) in planes.into_iter().enumerate() {
            let [start, end] = ends.map(|point| plane.distance(&point));
            self.clip_half_space(start, end - start, face);
        }
    }

    /// Keeps what is inside the curved surface of the polyhedron's exact shape, if it has one. `ray` is
    /// in the cell's coordinates.
    #[inline]
    pub fn clip_curved(&mut self, polyhedron: &Polyhedron, ray: &Ray) {
        match polyhedron.shape.exact_surface() {
            ExactSurface::Ball | ExactSurface::Tube => self.clip_round(polyhedron.shape, ray),
            ExactSurface::Cone => self.clip_cone(polyhedron.top, ray),
            ExactSurface::Cell | ExactSurface::Planes => {}
        }
    }

    /// Keeps what is inside a ball or an endless cylinder.
    #[inline]
    fn clip_round(&mut self, shape: Shape, ray: &Ray) {
        let origin = shape.outwards(ray.origin);
        let direction = ray.direction.component_mul(&shape.round_axes());
        let speed_squared = direction.norm_squared();
        if speed_squared == 0. {
            // The ray is parallel to a cylinder's axis, so it is inside everywhere or nowhere.
            return self.clip_half_space(origin.norm() - 0.5, 0., CURVED);
        }
        // The chord is measured from the line's nearest point to the centre. Unlike the quadratic formula,
        // that stays precise for a small ball far away. 0.25 is the radius squared.
        let middle = -origin.dot(&direction) / speed_squared;
        let half = ((0.25 - (origin + direction * middle).norm_squared()) / speed_squared).sqrt();
        if middle - half > self.entry {
            self.entry = middle - half;
            self.face = CURVED;
        }
        // If the line misses, `half` is the square root of a negative number.
        self.exit = if half.is_nan() {
            f64::NEG_INFINITY
        } else {
            self.exit.min(middle + half)
        };
    }

    /// Keeps what is inside the endless cone that is 1 wide at the cell's base, and `top` wide at its top.
    #[inline]
    fn clip_cone(&mut self, top: f64, ray: &Ray) {
        // Distances are measured from the line's nearest point to the cell's centre, which keeps them
        // precise for a small cone far away.
        let start = (CELL_CENTRE - ray.origin).dot(&ray.direction) / ray.direction.norm_squared();
        let point = ray.at(start);
        let offset = point.coords.xz();
        let velocity = ray.direction.xz();
        let slope = (1. - top) / 2.;
        let radius = 0.5 - slope * point.y;
        let widening = -slope * ray.direction.y;

        // The line is inside the cone, or its mirror image above the tip, where a t² + 2 b t + c ≤ 0.
        let a = velocity.norm_squared() - widening * widening;
        let b = offset.dot(&velocity) - radius * widening;
        let c = offset.norm_squared() - radius * radius;
        // This is b² - a c, without the terms that would cancel.
        let discriminant =
            (velocity * radius - offset * widening).norm_squared() - offset.perp(&velocity).powi(2);
        let q = -(b + greater(discriminant, 0.).sqrt().copysign(b));
        // A line that is parallel to the side has its second root at infinity. One through the tip may
        // have a root that is NaN, which `min` and `max` pass over.
        let roots = [
            q / if a > 0. { a } else { a.min(-f64::MIN_POSITIVE) },
            c / q,
        ];
        let first = roots[0].min(roots[1]);
        let last = roots[0].max(roots[1]);

        let [entry, exit] = if a > 0. {
            let is_above_tip = radius + widening * first.midpoint(last) < 0.;
            if discriminant < 0. || is_above_tip {
                self.exit = f64::NEG_INFINITY;
                return;
            }
            [first, last]
        } else if widening > 0. {
            // A line that is steeper than the side is inside for ever, towards the wide end.
            [last, f64::INFINITY]
        } else {
            [f64::NEG_INFINITY, first]
        };
        if start + entry > self.entry {
            self.entry = start + entry;
            self.face = CURVED;
        }
        self.exit = self.exit.min(start + exit);
    }

    /// Keeps the distances for which `height + distance * slope` is at most 0. `height` is how far the
    /// line starts outside the plane, and `slope` is how fast the line moves outwards.
    #[inline]
    fn clip_half_space(&mut self, height: f64, slope: f64, face: usize) {
        if slope == 0. {
            if height > 0. {
                self.exit = f64::NEG_INFINITY;
            }
            return;
        }
        // A line that runs inwards has no exit here, and one that runs outwards has no entry. This has no
        // branches, because the processor cannot predict which way a line runs.
        let crossing = -height / slope;
        let endless = f64::INFINITY.copysign(slope);
        let entry = lesser(crossing, -endless);
        let exit = greater(crossing, -endless);
        self.face = std::hint::select_unpredictable(entry > self.entry, face, self.face);
        self.entry = greater(entry, self.entry);
        self.exit = lesser(exit, self.exit);
    }

    /// Keeps what is within `reach` of the cell's centre along `axis`. Its faces are 0.5 from there.
    #[inline]
    fn clip_slab(&mut self, ray: &Ray, axis: usize, reach: f64) {
        let origin = ray.origin[axis] - CELL_CENTRE[axis];
        let per_unit = 1. / ray.direction[axis];
        let middle = -origin * per_unit;
        let half = reach * per_unit.abs();
        if per_unit.is_infinite() {
            // The ray is parallel to the faces, so it is between them everywhere or nowhere.
            return self.clip_half_space(origin.abs() - reach, 0., 0);
        }
        // A ray that runs down the axis enters by the high face, which has the odd number.
        let face = 2 * axis + usize::from(per_unit < 0.);
        let later = middle - half > self.entry;
        self.face = std::hint::select_unpredictable(later, face, self.face);
        self.entry = greater(middle - half, self.entry);
        self.exit = lesser(middle + half, self.exit);
    }
}

/// A shape in its cell, ready to clip rays. A round shape is the true ball or cylinder, with no facets.
pub(crate) struct Implicit {
    shape: Shape,
    top: f64,
    /// Empty unless the surface is [`ExactSurface::Planes`].
    planes: Box<[Plane]>,
}

impl Implicit {
    #[inline]
    pub fn new(polyhedron: &Polyhedron) -> Self {
        let planes = match polyhedron.shape.exact_surface() {
            ExactSurface::Planes => polyhedron.planes().collect(),
            ExactSurface::Cell | ExactSurface::Ball | ExactSurface::Tube | ExactSurface::Cone => {
                Box::default()
            }
        };
        Self {
            shape: polyhedron.shape,
            top: polyhedron.top,
            planes,
        }
    }

    /// The stretch of the ray's whole line that is inside, if any is.
    #[inline(always)]
    pub fn clip(&self, ray: &Ray) -> Option<Interval> {
        let mut inside = Interval::LINE;
        match self.shape.exact_surface() {
            ExactSurface::Cell => {
                inside.clip_slab(ray, 0, 0.5);
                inside.clip_slab(ray, 1, 0.5);
                inside.clip_slab(ray, 2, 0.5);
            }
            ExactSurface::Ball => inside.clip_round(self.shape, ray),
            ExactSurface::Tube => {
                inside.clip_slab(ray, 1, 0.5);
                inside.clip_round(self.shape, ray);
            }
            ExactSurface::Cone => {
                inside.clip_slab(ray, 1, 0.5);
                inside.clip_cone(self.top, ray);
            }
            ExactSurface::Planes => {
                for (face, plane) in self.planes.iter().enumerate() {
                    let slope = plane.normal.dot(&ray.direction);
                    inside.clip_half_space(plane.distance(&ray.origin), slope, face);
                }
            }
        }
        if inside.entry < inside.exit {
            Some(inside)
        } else {
            None
        }
    }

    /// A stretch that holds what is inside of every line of a beam, unless all of them miss. The lines
    /// are parallel to `axis`, and lie up to each of the `spread` vectors to either side of it. Each face
    /// is moved out by as much as a line can differ from the axis, and a round shape counts as its cell.
    #[inline]
    pub fn clip_beam(&self, axis: &Ray, spread: [Vector; 2]) -> Option<Interval> {
        let mut inside = Interval::LINE;
        if self.planes.is_empty() {
            let widening = spread[0].abs() + spread[1].abs();
            for across in 0..3 {
                inside.clip_slab(axis, across, 0.5 + widening[across]);
            }
        }
        for (face, plane) in self.planes.iter().enumerate() {
            let widening = plane.normal.dot(&spread[0]).abs() + plane.normal.dot(&spread[1]).abs();
            let height = plane.distance(&axis.origin) - widening;
            inside.clip_half_space(height, plane.normal.dot(&axis.direction), face);
        }
        (inside.entry <= inside.exit).then_some(inside)
    }

    /// The outward normal, of any length, at a point of the [face](Interval::face).
    #[inline]
    pub fn normal(&self, point: Point, face: usize) -> Vector {
        match self.shape.exact_surface() {
            ExactSurface::Planes => self.planes[face].normal,
            ExactSurface::Ball | ExactSurface::Tube | ExactSurface::Cone if face == CURVED => {
                self.shape.round_normal(self.top, point)
            }
            ExactSurface::Cell | ExactSurface::Ball | ExactSurface::Tube | ExactSurface::Cone => {
                let axis = face / 2;
                let sign = if face % 2 == 1 { 1. } else { -1. };
                Vector::ith(axis, sign)
            }
        }
    }
}
