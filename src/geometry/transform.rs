//! Affine frames, and the trigonometry that keeps quarter turns exact.

use std::ops::Mul;

pub(crate) type Point = nalgebra::Point3<f64>;
pub(crate) type Vector = nalgebra::Vector3<f64>;
pub(crate) type Matrix = nalgebra::Matrix3<f64>;

/// The map `p ↦ origin + axes · p`. It may mirror and shear.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    /// The images of the unit x, y and z vectors, as columns.
    pub axes: Matrix,
    pub origin: Point,
}

impl Frame {
    pub const IDENTITY: Self = Self::linear(Matrix::new(1., 0., 0., 0., 1., 0., 0., 0., 1.));

    /// A frame that leaves the origin where it is.
    pub const fn linear(axes: Matrix) -> Self {
        Self {
            axes,
            origin: Point::new(0., 0., 0.),
        }
    }

    /// A uniform scaling about the origin.
    pub fn scaling(factor: f64) -> Self {
        Self::linear(Matrix::from_diagonal_element(factor))
    }

    /// The image of the unit vector along axis 0 (x), 1 (y) or 2 (z).
    #[inline]
    pub fn axis(&self, index: usize) -> Vector {
        self.axes.column(index).into_owned()
    }

    /// The image of a direction.
    #[inline]
    pub fn vector(&self, v: Vector) -> Vector {
        self.axis(0) * v.x + self.axis(1) * v.y + self.axis(2) * v.z
    }

    /// The image of a point.
    #[inline]
    pub fn point(&self, p: Point) -> Point {
        self.origin + self.vector(p.coords)
    }

    /// Whether the frame swaps handedness, which reverses the winding of faces.
    #[inline]
    pub fn mirrors(&self) -> bool {
        self.axis(0).cross(&self.axis(1)).dot(&self.axis(2)) < 0.
    }

    /// The rows of the inverse of `axes`, as columns. Each is normal to a pair of the unit cube's
    /// faces, and its length is one over the distance between them.
    pub fn normals(&self) -> Matrix {
        let [x, y, z] = [0, 1, 2].map(|i| self.axis(i));
        Matrix::from_columns(&[y.cross(&z), z.cross(&x), x.cross(&y)]) / x.cross(&y).dot(&z)
    }

    /// Perpendicular unit vectors that follow the axes: x exactly, z as nearly as can be, and then y.
    pub fn squared(&self) -> [Vector; 3] {
        let x = self.axis(0).normalize();
        let z = (self.axis(2) - x * x.dot(&self.axis(2))).normalize();
        let y = z.cross(&x);
        [x, y * y.dot(&self.axis(1)).signum(), z]
    }

    /// The frame that undoes this one.
    pub fn inverse(&self) -> Self {
        let axes = self.normals().transpose();
        Self {
            axes,
            origin: -(axes * self.origin),
        }
    }

    /// A scaling along each axis that leaves `centre` where it is.
    pub fn scaling_about(centre: Point, factors: Vector) -> Self {
        Self {
            axes: Matrix::from_diagonal(&factors),
            origin: centre - centre.coords.component_mul(&factors),
        }
    }

    /// A move by `step`.
    pub fn translation(step: Vector) -> Self {
        Self {
            origin: step.into(),
            ..Self::IDENTITY
        }
    }

    /// Whether the frame keeps shapes: it neither shears nor scales unevenly, to within rounding.
    pub fn is_similarity(&self) -> bool {
        let products = self.axes.tr_mul(&self.axes);
        (products / products.m11).is_identity(1e-9)
    }

    /// An upper bound on how much any length grows; exact when the axes are perpendicular.
    pub fn stretch(&self) -> f64 {
        self.axes.tr_mul(&self.axes).abs().row_sum().max().sqrt()
    }
}

impl Mul for &Frame {
    type Output = Frame;

    /// The frame that applies `inner` first.
    #[inline(always)]
    fn mul(self, inner: Self) -> Frame {
        let (x, y, z) = (
            self.vector(inner.axis(0)),
            self.vector(inner.axis(1)),
            self.vector(inner.axis(2)),
        );
        Frame {
            axes: Matrix::new(x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z),
            origin: self.point(inner.origin),
        }
    }
}

/// The sine and cosine of an angle in degrees: exact at quarter turns, and the same bits on every
/// platform.
#[inline]
pub(crate) fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    /// Adding this rounds a small number to a whole one, and leaves that in the lowest bits.
    const ROUNDER: f64 = (3_u64 << 51) as f64;

    let degrees = if degrees.abs() < 1e6 {
        degrees
    } else {
        degrees % 360.
    };
    let quarters = degrees * (1. / 90.) + ROUNDER;
    let x = (degrees - 90. * (quarters - ROUNDER)).to_radians();
    let (sin, cos) = (x * taylor(&SINE, x * x), taylor(&COSINE, x * x));
    // A table has no branch to mispredict. Subtracting from zero, unlike negating, never gives -0.
    let cycle = [sin, cos, 0. - sin, -cos, sin];
    let quarter = (quarters.to_bits() & 3) as usize;
    (cycle[quarter], cycle[quarter + 1])
}

/// Enough terms of the series in x² for full precision up to 45°.
const SINE: [f64; 9] = alternating_factorials(1.);
const COSINE: [f64; 9] = alternating_factorials(0.);

/// 1/n!, -1/(n + 2)!, 1/(n + 4)! and so on, for an `n` of 0 or 1.
const fn alternating_factorials(mut n: f64) -> [f64; 9] {
    let (mut terms, mut i) = ([1.; 9], 1);
    while i < terms.len() {
        terms[i] = -terms[i - 1] / ((n + 1.) * (n + 2.));
        (n, i) = (n + 2., i + 1);
    }
    terms
}

/// By Estrin's scheme, whose products do not wait for one another.
#[inline]
fn taylor(c: &[f64; 9], x: f64) -> f64 {
    let (x2, pair) = (x * x, |i: usize| c[i] + c[i + 1] * x);
    c[0] + x * (pair(1) + x2 * pair(3) + x2 * x2 * (pair(5) + x2 * pair(7)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quarter_turns_are_exact() {
        assert_eq!(sin_cos_degrees(90.), (1., 0.));
        assert_eq!(sin_cos_degrees(-180.), (0., -1.));
        assert_eq!(sin_cos_degrees(990.), (-1., 0.));
    }

    #[test]
    fn other_angles_agree_with_the_standard_library() {
        for degrees in (-800..800).map(|step| f64::from(step) * 0.93) {
            let (sin, cos) = sin_cos_degrees(degrees);
            approx::assert_abs_diff_eq!(sin, degrees.to_radians().sin(), epsilon = 1e-14);
            approx::assert_abs_diff_eq!(cos, degrees.to_radians().cos(), epsilon = 1e-14);
        }
    }
}
