//! The style `flat`: each part in its exact colour, and with a palette one layer for each ink.

use super::input_output::{Artwork, StyleInput};
use super::surfaces::{self, Printing, Shader};
use crate::drawing::Error;
use crate::drawing::paths::Srgb8;
use crate::drawing::shadows::Illumination;
use crate::scene::Material;

pub fn draw(input: &StyleInput) -> Result<Artwork, Error> {
    let no_shadows = None;
    let printing = if input.inks.is_empty() {
        Printing::Composite
    } else {
        Printing::Separated
    };
    surfaces::paint(input, &Unlit, no_shadows, printing)
}

/// Gives every face its part's own colour, whatever the light.
struct Unlit;

impl Shader for Unlit {
    fn mean(&self, material: &Material, _illumination: Illumination) -> Srgb8 {
        material.colour.bytes()
    }

    fn has_exact_colours(&self) -> bool {
        true
    }
}
