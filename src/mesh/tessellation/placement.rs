//! Taking a template to its place in the file, in single precision.

use crate::geometry::{Point, Transform, Vector};

/// An upper bound on the thickness that a cell loses when its corners are rounded to `f32`, as a
/// fraction of its distance from the origin.
const ROUNDING: f64 = 4. * f32::EPSILON as f64;

/// The square of 1e-35, below which `f32` starts to lose digits however near the origin a part is.
const UNDERFLOW_SQUARED: f64 = 1e-70;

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

    /// The cell's corners, as [`position`](Self::position) gives them but with fewer sums. Bits 0, 1
    /// and 2 of a corner's index are set if it is at the greater end of x, y and z.
    #[inline(always)]
    pub fn corners(&self) -> [[f32; 3]; 8] {
        let mut corners = [[0.; 3]; 8];
        for (row, origin) in self.0.origin.iter().enumerate() {
            let [x, y, z] = self.reaches(row);
            // The four corners at the back, and the four in front of them.
            for (back, in_plane) in [-x, x, y - x, y + x].into_iter().enumerate() {
                corners[back][row] = (origin + (in_plane - z)) as f32;
                corners[back + 4][row] = (origin + (in_plane + z)) as f32;
            }
        }
        corners
    }

    /// The least and the greatest of the corners' coordinates on each axis. Rounding is monotonic, so
    /// summing the least terms, or the greatest, gives exactly the extremes of `corners`.
    #[inline(always)]
    pub fn extreme_corners(&self) -> [[f32; 3]; 2] {
        let mut extremes = [[0.; 3]; 2];
        for (row, origin) in self.0.origin.iter().enumerate() {
            let [x, y, z] = self.reaches(row);
            let low = if y < 0. { y } else { 0. };
            let high = if y < 0. { 0. } else { y };
            extremes[0][row] = (origin + (low - x.abs() - z.abs())) as f32;
            extremes[1][row] = (origin + (high + x.abs() + z.abs())) as f32;
        }
        extremes
    }

    /// The middle one of the lengths of the cell's edges: a plate is wide, and a needle is not.
    pub fn width(&self) -> f64 {
        let mut lengths = [0, 1, 2].map(|axis| self.0.axis(axis).norm());
        lengths.sort_by(f64::total_cmp);
        lengths[1]
    }

    /// Whether the cell's corners, once rounded, enclose no volume.
    #[inline(always)]
    pub fn collapses(&self) -> bool {
        // Rounding the corners is slow, so a quick test comes first. A cell is at least as thick as its
        // volume over the square of its size, and it can collapse only if that thickness is within the
        // error of rounding. Both sides of the test are squared, which spares the square roots.
        let x = self.0.axis(0);
        let y = self.0.axis(1);
        let z = self.0.axis(2);
        let squares = x.component_mul(&x) + y.component_mul(&y) + z.component_mul(&z);
        let size_squared = squares.x + squares.y + squares.z;
        let origin = &self.0.origin.coords;
        let distance_squared = origin.dot(origin) + size_squared + UNDERFLOW_SQUARED;
        let rounding_squared = ROUNDING * ROUNDING * distance_squared;

        let volume = self.0.determinant();
        let may_collapse = volume * volume <= rounding_squared * size_squared * size_squared;
        // The cell has collapsed if rounding leaves it no volume, or turns it inside out.
        may_collapse && self.rounded_volume() * volume.signum() <= 0.
    }

    /// The signed volume of the cell once its corners are rounded, from its mean edge along each axis.
    #[cold]
    fn rounded_volume(&self) -> f64 {
        let corners = self
            .corners()
            .map(|corner| Vector::from(corner.map(f64::from)));
        // One bit of a corner's number tells which end of an axis it is at.
        let mean_edge = |bit: usize| {
            let far_ends = (0..8).filter(|corner| corner & bit != 0);
            let edges = far_ends.map(|end| corners[end] - corners[end - bit]);
            edges.sum::<Vector>() / 4.
        };
        let [x, y, z] = [1, 2, 4].map(mean_edge);
        x.cross(&y).dot(&z)
    }

    /// The linear part, scaled so that its products neither overflow nor vanish.
    pub(super) fn proportions(&self) -> Transform {
        Transform::linear(self.0.axes / self.0.axes.amax())
    }

    /// Coordinate `row` of the three vectors that reach from the origin, in the middle of the cell's
    /// base, to its faces: half the cell's x edge, its whole y edge, and half its z edge.
    #[inline(always)]
    fn reaches(&self, row: usize) -> [f64; 3] {
        let axes = &self.0.axes;
        [axes[(row, 0)] / 2., axes[(row, 1)], axes[(row, 2)] / 2.]
    }

    /// The map for normals: the inverse transpose, then to unit length.
    pub fn normals(&self) -> impl Fn(Vector) -> [f32; 3] + use<> {
        let scaled = self.proportions();
        // The cofactors are the inverse transpose times the determinant, whose sign must be undone.
        let cofactors = scaled.cofactors();
        let sign = scaled.determinant().signum();
        move |normal| {
            let mapped = cofactors.vector(normal) * sign;
            // Dividing by the largest component first keeps the squares from underflowing.
            let unit = (mapped / mapped.amax()).normalize();
            if !unit.x.is_finite() {
                // A face squashed to nothing still needs a normal of unit length.
                return [0., 1., 0.];
            }
            unit.cast().into()
        }
    }
}
