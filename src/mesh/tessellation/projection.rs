//! Measuring texture coordinates on one part, as true lengths along its surface.

use std::f64::consts::TAU;

use nalgebra::Vector2;

use crate::geometry::{CELL_CENTRE, Point, Transform, Vector, cycle};

/// How many times the texture repeats around a part: once on each side of a box.
const REPEATS: f64 = 4.;

/// A cone with a wider top than this is wrapped, which changes its texture's proportions by under a third.
const SHARPEST_LIMB: f64 = 0.5;

/// A face whose unit normal is this near the y axis is a top or a bottom.
const HORIZONTAL: f64 = 1e-6;

/// A circle of latitude on a ball.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parallel {
    /// The radius, as a fraction of the equator's.
    pub radius: f64,
    /// The circle's y in the cell, from 0 to 1.
    pub height: f64,
}

/// Where one pair of coordinates comes from. A `meridian` is the number of a point on the shape's
/// outline as seen along y. At a pole it is half way between two such numbers.
#[derive(Clone, Copy, Debug)]
pub(super) enum Projection {
    /// The coordinates that a user's model came with.
    Given([f64; 2]),
    /// Onto a plane, with the directions of u and v in the cell.
    Planar { point: Point, axes: [Vector; 2] },
    /// Onto the unrolled sides of a cylinder or an upright prism.
    Cylindrical { point: Point, meridian: f64 },
    /// Onto the unrolled side of a cone, at a `height` in the cell.
    Conical { height: f64, meridian: f64 },
    /// Onto the unrolled surface of a ball. `parallel` is an index into its circles of latitude.
    Spherical { parallel: usize, meridian: f64 },
}

impl Projection {
    /// Onto the plane of `normal`. v runs as nearly along y as it can, and on a top from front to back.
    pub fn planar(point: Point, normal: Vector) -> Self {
        let right = Vector::y()
            .cross(&normal.normalize())
            .try_normalize(HORIZONTAL);
        let right = right.unwrap_or(Vector::x());
        Self::Planar {
            point,
            axes: [right, normal.cross(&right)],
        }
    }
}

/// The lengths on one part that its coordinates are made from.
pub(super) struct Ruler {
    /// The part's proportions.
    transform: Transform,
    /// The unit vector along the part.
    along: Vector,
    /// For each meridian, the distance around the part from the first. The last is the whole girth.
    around: Vec<f64>,
    /// For each parallel, the distance over the surface from the bottom.
    upwards: Vec<f64>,
    /// For each meridian of a cone, its ends on the flat, from the base up.
    unrolled: Vec<[Vector2<f64>; 2]>,
    /// The distance all the way round the part.
    girth: f64,
    /// The side of one repeat of the texture.
    tile: f64,
    mirrored: bool,
}

impl Ruler {
    /// `outline` is the shape's as it is seen along y, with a point on each meridian.
    pub fn new(transform: Transform, outline: &[Vector], parallels: &[Parallel]) -> Self {
        let along = transform.axis(1).normalize();
        // The cross product with a unit vector measures only what is perpendicular to that vector.
        let width_of_side = |[a, b]: [Vector; 2]| transform.vector(b - a).cross(&along).norm();
        let around = running_sums(cycle(outline).map(width_of_side));
        let girth = around[outline.len()];

        let radius = girth / TAU;
        let height = transform.axis(1).norm();
        let width_of_band = |pair: &[Parallel]| {
            let [lower, upper] = [pair[0], pair[1]];
            let outwards = radius * (upper.radius - lower.radius);
            let up = height * (upper.height - lower.height);
            libm::hypot(outwards, up)
        };
        Self {
            transform,
            along,
            around,
            upwards: running_sums(parallels.windows(2).map(width_of_band)),
            unrolled: Vec::new(),
            girth,
            tile: girth / REPEATS,
            mirrored: transform.mirrors(),
        }
    }

    /// No texture can wrap round a cone with neither a seam nor a change of scale. A limb, which
    /// narrows gently, is wrapped as a cylinder is, and a sharper cone is laid out as a fan.
    pub fn unroll_cone(&mut self, outline: &[Vector], top: f64) {
        self.unrolled = if top > SHARPEST_LIMB {
            self.wrapped(outline, top)
        } else {
            self.fanned(outline, top)
        };
    }

    /// The texture narrows with the cone, and is square half way up.
    fn wrapped(&self, outline: &[Vector], top: f64) -> Vec<[Vector2<f64>; 2]> {
        let narrowing = top.midpoint(1.);
        let ends = |meridian: usize| {
            let foot = self.transform.vector(outline[meridian % outline.len()]);
            let slant = self.transform.axis(1) - foot * (1. - top);
            let base = Vector2::new(self.u(meridian as f64) * self.tile, foot.dot(&self.along));
            [base, base + Vector2::y() * slant.norm() / narrowing]
        };
        (0..=outline.len()).map(ends).collect()
    }

    /// The facets lie flat, one beside the other, which stretches none of them. They fan out from the
    /// front meridian, which stays upright, so the seam is at the back.
    fn fanned(&self, outline: &[Vector], top: f64) -> Vec<[Vector2<f64>; 2]> {
        let sides = outline.len();
        let foot = |meridian: usize| self.transform.vector(outline[meridian % sides]);
        let slant = |meridian: usize| self.transform.axis(1) - foot(meridian) * (1. - top);
        // Where `vector` lies on the flat, if `known` lies at `flat` and `side` is 1 for its right.
        let beside = |known: Vector, flat: Vector2<f64>, vector: Vector, side: f64| {
            let right = Vector2::new(flat.y, -flat.x) * side;
            (flat * known.dot(&vector) + right * known.cross(&vector).norm()) / known.norm_squared()
        };
        let front = sides / 2;
        let start = Vector2::new(self.girth / 2., 0.);
        let mut unrolled = vec![[start, start + Vector2::y() * slant(front).norm()]; sides + 1];
        let onwards = (front..sides).map(|from| (from, from + 1));
        let backwards = (0..front).rev().map(|to| (to + 1, to));
        for (from, to) in onwards.chain(backwards) {
            let side = if (to > from) == self.mirrored {
                -1.
            } else {
                1.
            };
            let [base, summit] = unrolled[from];
            let edge = foot(to) - foot(from);
            let flat_edge = beside(slant(from), summit - base, edge, side);
            unrolled[to] = [base + flat_edge, summit + flat_edge * top];
        }
        unrolled
    }

    /// The u and v of one projected point, in repeats of the texture.
    pub fn measure(&self, projection: &Projection) -> [f64; 2] {
        match *projection {
            Projection::Given(uv) => uv,
            Projection::Cylindrical { point, meridian } => {
                let height = self.transform.vector(point.coords).dot(&self.along);
                [self.u(meridian), height / self.tile]
            }
            Projection::Conical { height, meridian } => {
                let [base, summit] = self.unrolled[meridian as usize];
                (base.lerp(&summit, height) / self.tile).into()
            }
            Projection::Spherical { parallel, meridian } => {
                [self.u(meridian), self.upwards[parallel] / self.tile]
            }
            Projection::Planar { point, axes } => {
                let [slanted, up] = axes.map(|axis| self.transform.vector(axis).normalize());
                // Gram-Schmidt: on a sheared part, u must be made perpendicular to v again.
                let mut right = (slanted - up * slanted.dot(&up)).normalize();
                if self.mirrored {
                    right = -right;
                }
                let offset = self.transform.vector(point - CELL_CENTRE) / self.tile;
                [right, up].map(|axis| 0.5 + offset.dot(&axis))
            }
        }
    }

    /// The u of a meridian. On a mirrored part it runs backwards, so that the texture is not mirrored.
    fn u(&self, meridian: f64) -> f64 {
        // These are the same, but for a pole, whose meridian is half way between two whole numbers.
        let before = self.around[meridian as usize];
        let after = self.around[meridian.ceil() as usize];
        let forwards = before.midpoint(after);
        let arc = if self.mirrored {
            self.girth - forwards
        } else {
            forwards
        };
        arc / self.tile
    }
}

/// 0, and then the sum after each length.
fn running_sums(lengths: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = 0.;
    let mut sums = vec![sum];
    for length in lengths {
        sum += length;
        sums.push(sum);
    }
    sums
}
