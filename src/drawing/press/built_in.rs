//! The built-in press: offset on coated paper, as CGATS TR 001 measured it (SWOP).
//!
//! Its small profile says only what colour some inks print. So the inks for a colour are solved for, by
//! Gauss and Newton's method within bounds.

use std::sync::LazyLock;

use moxcms::ColorProfile;
use nalgebra::{Matrix4, SMatrix, SVector};

use super::lab;
use super::table::{Direction, Inks, Table};
use crate::Colour;
use crate::geometry::Vector;

/// The most cyan, magenta and yellow together. A black line that is printed over any colour then stays
/// under the 300% of ink that this paper takes.
const MOST_COLOURED_INK: f64 = 1.99;

/// The darkest neutral within that limit.
const RICH_BLACK: Inks = Inks::new(0.75, 0.63, 0.6, 1.);

/// What it costs, in units of L*a*b*, for the black to stray all the way from the amount wanted. This
/// is enough to choose among the mixtures that match, and too little to spoil a match.
const BLACK_WEIGHT: f64 = 8.;

/// What it costs to pass [`MOST_COLOURED_INK`] by 100%.
const EXCESS_WEIGHT: f64 = 300.;

/// Most colours settle in five steps.
const MOST_STEPS: usize = 16;

/// A step is halved at most this many times, until it makes the match better.
const MOST_HALVINGS: usize = 6;

/// The change of an ink by which its effect is measured.
const NUDGE: f64 = 1e-3;

/// The error in L*, a* and b*, in the amount of black, and in the total of ink.
type Residuals = SVector<f64, 5>;

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let table = || {
        let profile = ColorProfile::new_from_slice(typst_assets::icc::CMYK_TO_XYZ).ok()?;
        Table::new(
            &profile.lut_a_to_b_perceptual?,
            profile.pcs,
            Direction::ToColour,
        )
    };
    table().expect("the built-in profile is sound")
});

pub fn inks(colour: Colour) -> Inks {
    if colour == Colour::BLACK {
        return RICH_BLACK;
    }
    let wanted = lab::compensated(colour, TABLE.colour(RICH_BLACK).x);
    // Black ink steadies the greys, but it would dirty light colours.
    let darkness = 1. - Vector::from(colour.srgb()).max();
    let black = darkness * darkness;
    let residuals = |inks: Inks| {
        let excess = (inks.xyz().sum() - MOST_COLOURED_INK).max(0.);
        let error = TABLE.colour(inks) - wanted;
        error
            .push(BLACK_WEIGHT * (inks.w - black))
            .push(EXCESS_WEIGHT * excess)
    };
    let mut inks = Vector::from(colour.srgb())
        .map(|channel| (1. - channel) * 0.6)
        .push(black);
    for _ in 0..MOST_STEPS {
        match improved(inks, &residuals) {
            Some(better) => inks = better,
            None => break,
        }
    }
    (inks.xyz() / (inks.xyz().sum() / MOST_COLOURED_INK).max(1.)).push(inks.w)
}

/// Inks that are a better match, unless there are none near.
fn improved(inks: Inks, residuals: &impl Fn(Inks) -> Residuals) -> Option<Inks> {
    let now = residuals(inks);
    let mut slopes = SMatrix::<f64, 5, 4>::zeros();
    for ink in 0..4 {
        let nudge = if inks[ink] < 0.5 { NUDGE } else { -NUDGE };
        let slope = (residuals(inks + Inks::ith(ink, nudge)) - now) / nudge;
        // An ink that would have to leave its range stays where it is.
        let wants_more = slope.dot(&now) < 0.;
        if inks[ink] != f64::from(wants_more) {
            slopes.set_column(ink, &slope);
        }
    }
    let normal = slopes.tr_mul(&slopes) + Matrix4::identity();
    let mut step = normal.cholesky()?.solve(&slopes.tr_mul(&now));
    for _ in 0..MOST_HALVINGS {
        let next = (inks - step).map(|ink| ink.clamp(0., 1.));
        if residuals(next).norm() < now.norm() - NUDGE {
            return Some(next);
        }
        step /= 2.;
    }
    None
}
