//! The inks for one colour, and for a picture of millions.

use rayon::prelude::*;

use super::built_in;
use super::profile::Profile;
use super::table::{Grid, Inks};
use crate::Colour;

/// The colours along each edge of the sRGB cube for which a picture's inks are worked out. Colour
/// engines take as many.
const PICTURE_GRID: usize = 33;

#[derive(Clone, Copy)]
pub enum Press<'a> {
    BuiltIn,
    Shop(&'a Profile),
}

impl Press<'_> {
    /// The name under which the ICC's registry has the built-in press.
    pub const BUILT_IN_NAME: &'static str = "CGATS TR 001";

    /// Cyan, magenta, yellow and black, each from 0 to 1.
    pub fn inks(self, colour: Colour) -> [f64; 4] {
        let inks = match self {
            // A profile may leave a trace of ink on white, which would print as a haze of dots.
            _ if colour == Colour::WHITE => Inks::zeros(),
            Self::BuiltIn => built_in::inks(colour),
            Self::Shop(profile) => profile.inks(colour),
        };
        inks.into()
    }
}

/// A press's inks, interpolated over the sRGB cube.
pub struct PictureInks(Grid);

impl PictureInks {
    pub fn new(press: Press) -> Self {
        let at_point = |point: usize| {
            let strides = [PICTURE_GRID * PICTURE_GRID, PICTURE_GRID, 1];
            let steps = strides.map(|stride| point / stride % PICTURE_GRID);
            let [red, green, blue] = steps.map(|step| step as f64 / (PICTURE_GRID - 1) as f64);
            press
                .inks(Colour::new(red, green, blue))
                .map(|ink| ink as f32)
        };
        let points = (0..PICTURE_GRID.pow(3)).into_par_iter();
        Self(Grid {
            sides: vec![PICTURE_GRID; 3],
            outputs: 4,
            values: points.flat_map_iter(at_point).collect(),
        })
    }

    pub fn of(&self, colour: [u8; 3]) -> [u8; 4] {
        let [red, green, blue] = colour.map(|channel| f64::from(channel) / 255.);
        let inks = self.0.at([red, green, blue, 0.].into());
        inks.map(|ink| (ink * 255. + 0.5) as u8).into()
    }
}
