//! The space within a limb that a peg and its socket may take.

use crate::geometry::{Point, Transform};
use crate::solid::kit::convex::Facet;

/// The faces around a cut that a peg and its socket must stay within. The parent is the convex body on
/// the side of the cut nearer the ground, which the peg stands on. Lengths are in millimetres.
pub struct Room {
    /// The parent's faces, except the face that the peg stands on.
    pub below: Vec<Facet>,
    /// The faces of the limb that has the socket, except the face that the socket opens in.
    pub above: Vec<Facet>,
    /// The distance along the peg from its root to the socket's mouth. The limb that has the socket is
    /// shortened by this much, so that the two pieces do not overlap once the union has grown them.
    pub setback: f64,
    /// The width of the narrowest peg that bears all that grows beyond the cut.
    pub least_width: f64,
}

impl Room {
    /// The diameter of the largest circle that fits the room, if the circle is centred on the origin of
    /// `frame` and lies in its xy plane.
    pub(super) fn width(&self, frame: &Transform) -> f64 {
        // How far it is within the circle's plane to where a face cuts it. For a face that is parallel
        // to the circle, the sine is 0 and the distance is infinite.
        let distance_in_plane = |face: &Facet| {
            let sine_to_axis = face.normal.cross(&frame.axis(2)).norm();
            -face.height(frame.origin) / sine_to_axis
        };
        let faces = self.below.iter().chain(&self.above);
        2. * faces.map(distance_in_plane).fold(f64::INFINITY, f64::min)
    }

    /// Whether `point` is at least `margin` inside every face of the parent.
    pub fn holds_below(&self, point: Point, margin: f64) -> bool {
        self.below.iter().all(|face| face.height(point) <= -margin)
    }

    /// Whether `point` is at least `margin` inside every face of the limb that has the socket.
    pub fn holds_above(&self, point: Point, margin: f64) -> bool {
        self.above.iter().all(|face| face.height(point) <= -margin)
    }
}
