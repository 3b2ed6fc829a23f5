//! The peg that joins two pieces of a kit, and how large it may be.
//!
//! The peg's root is the end that stands on the cut, and the socket's mouth is its opening.
//!
//! Seen along its axis, a peg is a square with one corner clipped, so it fits only one way round. Its
//! socket is the same outline widened by the clearance, with a chamfer at the mouth, where a print's
//! first layer spreads, and a pointed roof that needs no support. [`surfaces`] makes both shapes.

mod room;
mod surfaces;

use std::f64::consts::SQRT_2;

pub use room::Room;

use super::convex::ROUNDING;
use super::overhang::STEEPEST;
use crate::geometry::{Matrix, Point, Transform, Vector};
use crate::solid::Options;

/// A peg has this fraction of its limb's width, which leaves the limb most of its strength. It is
/// narrower if its socket would not fit, and wider if it would not be sturdy.
const FRACTION_OF_LIMB: f64 = 0.4;

/// A peg is cramped if it has less than this fraction of the width that `FRACTION_OF_LIMB` allows. The
/// value is low enough that a peg halfway up a cube is not cramped.
const CRAMPED_FRACTION: f64 = 0.5;

/// A peg grips over its own width, and over at least this many millimetres.
const LEAST_GRIP: f64 = 3.;

/// The millimetres of a peg that do not grip: its own chamfer, its socket's, and the gap at the cut.
const UNGRIPPED: f64 = 0.9;

/// The bending stress that a peg may bear, in megapascals. Layers of PLA part at roughly 25. The margin
/// is wider still, since the load is weighed as if solid, and held out level.
const SAFE_STRESS: f64 = 4.;

/// The section modulus of a peg, over the cube of its width. A whole square has a sixth.
const MODULUS: f64 = 0.13;

/// The narrowest peg that is sturdy, in millimetres: five lines from a common nozzle.
const NARROWEST_STURDY: f64 = 2.;

/// A peg must be this many clearances wide. In a looser socket, the clipped corner would not stop the
/// peg from going in the wrong way round.
const LEAST_WIDTH_IN_CLEARANCES: f64 = 10.;

/// Widths are whole multiples of this many millimetres, so that rounding errors do not give different
/// pegs to limbs that are alike.
const WIDTH_STEP: f64 = 0.1;

/// The width of the chamfers on a socket's mouth and a peg's tip, in millimetres. It exceeds the 0.2 or
/// so by which a first layer spreads.
const CHAMFER: f64 = 0.3;

/// The [pitch](Peg::pitch), or steepness, of the roof of a socket that is printed with its mouth on the
/// bed: 45° from the axis.
const UPRIGHT_PITCH: f64 = 1.;

/// The pitch of any other socket: 33° from the axis. Such a roof needs no support at any tilt, if a
/// sharp corner of the outline is uppermost.
const TILTED_PITCH: f64 = 1.54;

/// A peg and its socket. Lengths are in millimetres.
#[derive(Clone, Copy)]
pub struct Peg {
    /// The origin is the middle of the peg's root, and z runs towards its tip. The clipped corner is at
    /// +x, +y.
    pub frame: Transform,
    /// The side of the square.
    pub width: f64,
    /// The gap between the peg and its socket, on each side.
    clearance: f64,
    /// How far the socket's roof and chamfer run along the axis for each millimetre that they come
    /// nearer to the axis: `UPRIGHT_PITCH` or `TILTED_PITCH`.
    pitch: f64,
}

impl Peg {
    /// A peg whose socket is printed with its mouth on the bed.
    pub fn upright(frame: Transform, width: f64, clearance: f64) -> Self {
        Self {
            frame,
            width,
            clearance,
            pitch: UPRIGHT_PITCH,
        }
    }

    /// The width of the narrowest limb that may hold a peg: the narrowest peg, with a clearance, a
    /// chamfer and a wall on each side.
    pub fn narrowest_limb(options: &Options) -> f64 {
        narrowest_allowed(options) + 2. * (options.clearance + CHAMFER + options.wall())
    }

    /// The widest upright peg that suits the limb and leaves walls all round. `None` if even the
    /// narrowest peg that bears the load does not fit.
    pub fn largest(frame: Transform, room: &Room, options: &Options) -> Option<Self> {
        let width = (FRACTION_OF_LIMB * room.width(&frame)).max(narrowest_allowed(options));
        Self::upright(frame, width, options.clearance).narrowed_to_fit(room, options)
    }

    /// This peg, adapted for a piece that does not lie on its socket's mouth. `up` is the unit vector
    /// that will point upwards on the printer. The socket's roof becomes taller, so the peg may have to
    /// be narrower. `None` if no width fits.
    pub fn tilted(&self, up: Vector, room: &Room, options: &Options) -> Option<Self> {
        let tilted = Self {
            frame: self.frame_with_clipped_corner_down(up),
            pitch: TILTED_PITCH,
            ..*self
        };
        tilted.narrowed_to_fit(room, options)
    }

    /// The peg's frame, turned about its axis until the clipped corner is lowest. That leaves a sharp
    /// corner uppermost, as `TILTED_PITCH` needs. If the axis is parallel to `up`, no corner is lowest,
    /// and the frame stays as it is.
    fn frame_with_clipped_corner_down(&self, up: Vector) -> Transform {
        let axis = self.axis();
        let down_across_axis = axis.cross(&axis.cross(&up));
        let Some(down) = down_across_axis.try_normalize(ROUNDING) else {
            return self.frame;
        };
        // x and y lie 45° to either side of `down`, so the corner at +x, +y points down.
        let x = (down - axis.cross(&down)) / SQRT_2;
        let y = axis.cross(&x);
        Transform {
            axes: Matrix::from_columns(&[x, y, axis]),
            origin: self.frame.origin,
        }
    }

    /// The widest peg that fits the `room`, of those whose width is a whole number of `WIDTH_STEP`s,
    /// from this peg's width down to the narrowest allowed. `None` if none of them fits.
    fn narrowed_to_fit(self, room: &Room, options: &Options) -> Option<Self> {
        // A width that is a whole number of steps but for a rounding error counts as that number.
        const SLACK: f64 = 1e-6;
        let narrowest = narrowest_allowed(options).max(room.least_width);
        let fewest_steps = (narrowest / WIDTH_STEP - SLACK).ceil() as u32;
        let own_steps = (self.width / WIDTH_STEP + SLACK) as u32;
        let most_steps = own_steps.max(fewest_steps);
        for steps in (fewest_steps..=most_steps).rev() {
            let peg = Self {
                width: f64::from(steps) * WIDTH_STEP,
                ..self
            };
            if peg.fits(room, options.wall()) {
                return Some(peg);
            }
        }
        None
    }

    /// Whether the peg and socket leave walls that are at least `wall` thick. The socket is tested in
    /// its own limb. The face that the peg stands on must hold the outline of the socket's mouth.
    fn fits(&self, room: &Room, wall: f64) -> bool {
        let socket = self.socket();
        let mouth = &socket.rings[0];
        // "Below" is the body that the peg stands on, and "above" is the limb that has the socket.
        if !mouth.iter().all(|&corner| room.holds_below(corner, wall)) {
            return false;
        }
        // `socket` starts at the peg's root, but its limb is cut back, so it really lies this far on.
        let setback = self.axis() * room.setback;
        socket
            .points()
            .all(|corner| room.holds_above(corner + setback, wall))
    }

    /// The unit vector from the root towards the tip.
    pub fn axis(&self) -> Vector {
        self.frame.axis(2)
    }

    /// The distance from the root to the tip.
    pub fn length(&self) -> f64 {
        self.width.max(LEAST_GRIP) + UNGRIPPED
    }

    /// The width of the narrowest peg that bears this bending `moment`, in newton millimetres.
    pub fn width_to_bear(moment: f64) -> f64 {
        libm::cbrt(moment / (MODULUS * SAFE_STRESS))
    }

    /// Whether the peg can be printed when the unit vector `up` points upwards. A peg that points below
    /// the horizontal would start in mid-air.
    pub fn can_print(&self, up: Vector) -> bool {
        self.axis().dot(&up) >= -ROUNDING
    }

    /// Whether the peg then leans so far that its underside needs support.
    pub fn needs_support(&self, up: Vector) -> bool {
        self.axis().cross(&up).norm() > STEEPEST
    }

    /// Whether a limb that has this peg's socket can be cut again where the `next` peg stands. The
    /// socket, moved by `setback` along its axis, must end at least `wall` short of that second cut.
    pub fn is_clear_of(&self, next: &Self, setback: f64, wall: f64) -> bool {
        let beyond_cut = |point: Point| next.axis().dot(&(point - next.frame.origin));
        let socket = self.socket();
        socket
            .points()
            .all(|point| beyond_cut(point + self.axis() * setback) <= -wall)
    }

    /// Whether the peg is much narrower than the width of its limb allows. That happens where the limb
    /// is too short for a deeper socket.
    pub fn is_cramped(&self, room: &Room) -> bool {
        self.width < CRAMPED_FRACTION * FRACTION_OF_LIMB * room.width(&self.frame)
    }

    /// The peg after a rigid motion.
    pub fn moved(&self, rigid: &Transform) -> Self {
        Self {
            frame: rigid * &self.frame,
            ..*self
        }
    }
}

/// The width of the narrowest peg that the options allow.
fn narrowest_allowed(options: &Options) -> f64 {
    let keyed = LEAST_WIDTH_IN_CLEARANCES * options.clearance;
    NARROWEST_STURDY.max(keyed).max(options.min_feature)
}
