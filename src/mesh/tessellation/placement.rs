//! Taking a template to its place in the file, in single precision.

use crate::geometry::{Point, Transform, Vector};

/// A part's transform, in the file's units.
pub(in crate::mesh) struct Placement(Transform);

impl Placement {
    #[inline]
    pub fn new(transform: &Transform, scale: f64) -> Self {
        Self(Transform {
            axes: transform.axes * scale,
            origin: transform.origin * scale,
        })
    }

    #[inline]
    pub fn position(&self, point: Point) -> [f32; 3] {
        let point = self.0.point(point);
        [point.x as f32, point.y as f32, point.z as f32]
    }

    /// The cell's corners, as [`position`](Self::position) gives them but with fewer sums.
    #[inline(always)]
    pub fn corners(&self) -> [[f32; 3]; 8] {
        let mut corners = [[0.; 3]; 8];
        for (row, origin) in self.0.origin.iter().enumerate() {
            let [x, y, z] = self.halves(row);
            for (pair, across) in [-x, x, y - x, y + x].into_iter().enumerate() {
                corners[pair][row] = (origin + (across - z)) as f32;
                corners[pair + 4][row] = (origin + (across + z)) as f32;
            }
        }
        corners
    }

    /// The least and the greatest of the corners' coordinates. Rounding keeps order, so they are
    /// the sums of the least and the greatest terms.
    #[inline(always)]
    pub fn extreme_corners(&self) -> [[f32; 3]; 2] {
        let mut extremes = [[0.; 3]; 2];
        for (row, origin) in self.0.origin.iter().enumerate() {
            let [x, y, z] = self.halves(row);
            let (low, high) = if y < 0. { (y, 0.) } else { (0., y) };
            extremes[0][row] = (origin + (low - x.abs() - z.abs())) as f32;
            extremes[1][row] = (origin + (high + x.abs() + z.abs())) as f32;
        }
        extremes
    }

    /// The middle one of the lengths of the cell's edges: a plate is wide, and a needle is not.
    pub fn width(&self) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|i| self.0.axis(i).norm());
        x.max(y).min(x.min(y).max(z))
    }

    /// Whether the cell's corners, once rounded, enclose no volume.
    #[inline(always)]
    pub fn collapses(&self) -> bool {
        // The cell is at least its volume over its size squared thick, which settles nearly all.
        const SPACING: f64 = 4. * f32::EPSILON as f64;
        let [x, y, z] = [self.0.axis(0), self.0.axis(1), self.0.axis(2)];
        let squares = x.component_mul(&x) + y.component_mul(&y) + z.component_mul(&z);
        let (volume, size) = (self.0.determinant(), squares.x + squares.y + squares.z);
        // Squared, and no less than where single precision starts to underflow.
        let distance = self.0.origin.coords.dot(&self.0.origin.coords) + size + 1e-70;
        volume * volume <= SPACING * SPACING * distance * size * size
            && self.rounded_volume() * volume.signum() <= 0.
    }

    #[cold]
    fn rounded_volume(&self) -> f64 {
        let corners = self
            .corners()
            .map(|corner| Vector::from(corner.map(f64::from)));
        // The mean of the four edges along each axis.
        let [x, y, z] = [1, 2, 4].map(|bit| {
            let ends = (0..8).filter(|corner| corner & bit != 0);
            ends.map(|end| corners[end] - corners[end - bit])
                .sum::<Vector>()
                / 4.
        });
        x.cross(&y).dot(&z)
    }

    /// The linear part, scaled so that its products neither overflow nor vanish.
    pub(super) fn proportions(&self) -> Transform {
        Transform::linear(self.0.axes / self.0.axes.amax())
    }

    /// One coordinate of half the x edge, the y edge and half the z edge.
    #[inline(always)]
    fn halves(&self, row: usize) -> [f64; 3] {
        let axes = &self.0.axes;
        [axes[(row, 0)] / 2., axes[(row, 1)], axes[(row, 2)] / 2.]
    }

    /// The map for normals: the inverse transpose, then to unit length.
    pub fn normals(&self) -> impl Fn(Vector) -> [f32; 3] + use<> {
        let scaled = self.proportions();
        let (cofactors, sign) = (scaled.cofactors(), scaled.determinant().signum());
        move |normal| {
            let mapped = cofactors.vector(normal) * sign;
            let unit = (mapped / mapped.amax()).normalize();
            // A face squashed to nothing still needs a normal of unit length.
            (if unit.x.is_finite() {
                unit
            } else {
                Vector::y()
            })
            .map(|c| c as f32)
            .into()
        }
    }
}
