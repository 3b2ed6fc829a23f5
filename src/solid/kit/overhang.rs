//! What a piece can print with no support.

use crate::geometry::Vector;

/// The sine of 54°, the steepest overhang from the vertical that a piece is taken to print without
/// support. It just admits a 3-4-5 fork, which overhangs by 53°. PrusaSlicer, which measures from the
/// horizontal, has the same limit when its threshold is set to 35°.
pub const STEEPEST: f64 = 0.809;

/// Whether a face with this outward normal, of any length, needs support.
pub fn overhangs(normal: Vector) -> bool {
    -normal.z > STEEPEST * normal.norm()
}
