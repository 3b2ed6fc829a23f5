//! What clipping cuts a face into.

use crate::drawing::convex::{self, Polygon, Rect};
use crate::drawing::tolerance::CONTACT;

/// A convex piece of a face.
#[derive(Clone)]
pub struct Fragment {
    /// The number of the face, among its part's front faces.
    pub face: usize,
    pub corners: Polygon,
    /// The rectangle around the corners, grown by [`CONTACT`].
    pub rect: Rect,
}

impl Fragment {
    pub fn new(face: usize, corners: Polygon) -> Self {
        Self {
            face,
            rect: convex::rect_around(&corners, CONTACT),
            corners,
        }
    }
}
