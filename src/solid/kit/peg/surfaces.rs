//! The surfaces of a peg and of its socket. Each is a [`Loft`]: rings of corners that close in a point.
//!
//! Every ring is the same outline, a square with one corner clipped, at some height and with some
//! margin. Lengths are in millimetres.
//!
//! ```text
//!  the outline       the peg        the socket
//!                                       /\       roof
//!  y +----.            ____            /  \
//!    |     \          /    \  tip     |    |
//!    |      |         |    |          |    |
//!    +------+ x     __|    |__ root __/    \__   mouth
//! ```

use std::f64::consts::SQRT_2;

use super::{CHAMFER, Peg};
use crate::geometry::Point;
use crate::solid::loft::Loft;

/// The clipped corner takes this fraction of each of the two sides that meet there.
const CLIPPED_FRACTION: f64 = 0.4;

impl Peg {
    /// The surface of the peg.
    pub fn surface(&self) -> Loft {
        let length = self.length();
        let root = Ring { margin: 0., z: 0. };
        let below_chamfer = Ring {
            margin: 0.,
            z: length - CHAMFER,
        };
        let tip = Ring {
            margin: -CHAMFER,
            z: length,
        };
        let place = |ring| self.outline(ring).map(|it| self.frame.point(it)).into();
        Loft {
            rings: [root, below_chamfer, tip].map(place).into(),
            // The apex is level with the last ring, so the tip is flat.
            apex: self.frame.point(Point::new(0., 0., length)),
        }
    }

    /// The surface of the socket, with its mouth at the peg's root. The first ring is the mouth.
    pub fn socket(&self) -> Loft {
        let mouth = Ring {
            margin: self.clearance + CHAMFER,
            z: 0.,
        };
        let above_chamfer = Ring {
            margin: self.clearance,
            z: CHAMFER * self.pitch,
        };
        let below_roof = Ring {
            margin: self.clearance,
            z: self.length() + self.clearance,
        };
        let roof_height = (self.width / 2. + self.clearance) * self.pitch;
        let apex = Point::new(0., 0., below_roof.z + roof_height);
        // A loft's rings run anticlockwise as seen from outside the face that it is on. The socket's
        // face looks back along the axis, so the outline is reversed.
        let place = |ring: Ring| {
            let corners = self.outline(ring).into_iter().rev();
            corners.map(|corner| self.frame.point(corner)).collect()
        };
        Loft {
            rings: [mouth, above_chamfer, below_roof].map(place).into(),
            apex: self.frame.point(apex),
        }
    }

    /// The corners of a ring in the peg's frame, anticlockwise as seen from beyond the tip.
    fn outline(&self, ring: Ring) -> [Point; 5] {
        let half = self.width / 2. + ring.margin;
        // The clipped side is where x + y has this value. That side lies at 45°, so moving it outwards
        // by the margin adds √2 margins to the sum.
        let diagonal = (1. - CLIPPED_FRACTION) * self.width + SQRT_2 * ring.margin;
        let corners = [
            [half, -half],
            [half, diagonal - half],
            [diagonal - half, half],
            [-half, half],
            [-half, -half],
        ];
        corners.map(|[x, y]| Point::new(x, y, ring.z))
    }

    /// The corners of a box that holds the peg, however the peg is turned about its axis.
    pub fn envelope(&self) -> impl Iterator<Item = Point> {
        let radius = self.width / SQRT_2;
        let square = [[-1., -1.], [1., -1.], [1., 1.], [-1., 1.]];
        let square_at = move |z| square.map(|[x, y]| Point::new(x * radius, y * radius, z));
        let corners = [0., self.length()].into_iter().flat_map(square_at);
        corners.map(|corner| self.frame.point(corner))
    }
}

/// A copy of the peg's outline.
#[derive(Clone, Copy)]
struct Ring {
    /// How far each side is moved outwards. A negative margin moves it inwards.
    margin: f64,
    /// The distance along the axis from the peg's root.
    z: f64,
}
