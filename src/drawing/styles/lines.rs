//! The style `lines`: the edges that show, for a pen plotter.

use super::input_output::{Artwork, StyleInput};
use super::pen::{self, Pens};
use crate::drawing::Error;

pub fn draw(input: &StyleInput) -> Result<Artwork, Error> {
    let no_tone = None;
    pen::draw(input, &Pens::new(input), no_tone)
}
