//! Whether a colour can be told from the paper behind it, and what to use if not.

use crate::Colour;
use crate::geometry::Vector;

/// A fill with less [contrast](Backdrop::contrast) than this is lost in the paper.
pub const FILL_CONTRAST: f64 = 32.;

/// A line needs more, since it is thin. This rules out cream on white, and allows yellow.
const LINE_CONTRAST: f64 = 60.;

/// How many levels a colour is [set off](Backdrop::set_off) by. That is about the tone of the
/// smallest parts that still have edges, so no step shows where the edges stop.
const SET_OFF: f64 = 80.;

/// White lines show better than black ones on paper of less Oklab lightness than this.
const DARK: f64 = 0.5;

/// How much red, green and blue count in a difference that the eye sees.
const WEIGHTS: Vector = Vector::new(2. / 9., 4. / 9., 3. / 9.);

/// The colour that a tree is seen against.
#[derive(Clone, Copy)]
pub struct Backdrop {
    levels: Vector,
    is_dark: bool,
}

impl Backdrop {
    pub fn new(paper: Colour) -> Self {
        Self {
            levels: levels(paper.bytes()),
            is_dark: paper.oklab().x < DARK,
        }
    }

    pub fn is_dark(self) -> bool {
        self.is_dark
    }

    /// Black or white, whichever shows better.
    pub fn ink(self) -> Colour {
        if self.is_dark {
            Colour::WHITE
        } else {
            Colour::BLACK
        }
    }

    /// How unlike the paper a colour is, in levels of sRGB: 255 for black on white.
    #[inline]
    pub fn contrast(self, colour: [u8; 3]) -> f64 {
        let difference = levels(colour) - self.levels;
        difference.component_mul(&difference).dot(&WEIGHTS).sqrt()
    }

    #[inline]
    pub fn hides_fill(self, colour: [u8; 3]) -> bool {
        self.contrast(colour) < FILL_CONTRAST
    }

    pub fn hides_line(self, colour: [u8; 3]) -> bool {
        self.contrast(colour) < LINE_CONTRAST
    }

    /// A colour near the paper's, made darker than light paper or lighter than dark paper.
    pub fn set_off(self, colour: [u8; 3]) -> [u8; 3] {
        let away = if self.is_dark { SET_OFF } else { -SET_OFF };
        let shift = (self.levels - levels(colour)).dot(&WEIGHTS) + away;
        colour.map(|channel| (f64::from(channel) + shift).round() as u8)
    }

    /// What is seen of a colour that is laid on the paper with an opacity from 0 to 1.
    #[inline]
    pub fn under(self, colour: [u8; 3], opacity: f64) -> [u8; 3] {
        let seen = self.levels.lerp(&levels(colour), opacity);
        seen.map(|level| (level + 0.5) as u8).into()
    }

    /// How thickly `ink` must cover the paper, from 0 to 1, to come nearest to `colour`.
    pub fn share_of(self, ink: [u8; 3], colour: [u8; 3]) -> f64 {
        let to_ink = levels(ink) - self.levels;
        let along = (levels(colour) - self.levels).dot(&to_ink) / to_ink.norm_squared().max(1.);
        along.clamp(0., 1.)
    }
}

#[inline]
fn levels(colour: [u8; 3]) -> Vector {
    colour.map(f64::from).into()
}
