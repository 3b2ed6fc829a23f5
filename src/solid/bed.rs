//! The part of a printer's bed that a print may take.

use crate::geometry::{Bounds, Vector};

/// The millimetres left on every side. PrusaSlicer's supports reach about 4.5 mm past a print, and a
/// usual brim 5. The last digit keeps rounding to `f32` from taking any of the 7.
const MARGIN: f64 = 7.001;

/// Bambu's X1 and P1 have beds of this side, and their slicer refuses a plate that touches the front
/// left corner, which is `CORNER_WIDTH` wide. The whole strip behind it is left free, so that the room
/// stays a rectangle.
const SIDE_WITH_CORNER: f64 = 256.;
const CORNER_WIDTH: f64 = 18.;

/// The millimetres between two halves that lie side by side.
pub const BETWEEN_HALVES: f64 = 5.;

/// A box that stands on the bed, in millimetres from the bed's front left corner.
#[derive(Clone, Copy)]
pub struct Bed {
    corner: [f64; 2],
    /// The width, depth and height that a print may have.
    pub room: [f64; 3],
}

impl Bed {
    /// The room in a printer of this width, depth and height.
    pub fn new([width, depth, height]: [f64; 3]) -> Self {
        let has_corner = [width, depth] == [SIDE_WITH_CORNER; 2];
        let left = MARGIN + if has_corner { CORNER_WIDTH } else { 0. };
        Self {
            corner: [left, MARGIN],
            room: [width - left - MARGIN, depth - 2. * MARGIN, height],
        }
    }

    /// The level step that takes `bounds` to the middle of the room, or to its corner if they are larger.
    pub fn step_to_middle(&self, bounds: Bounds) -> Vector {
        let [x, y] = [0, 1].map(|axis| {
            let spare = (self.room[axis] - bounds.size()[axis]).max(0.);
            self.corner[axis] + spare / 2. - bounds.min[axis]
        });
        Vector::new(x, y, 0.)
    }
}
