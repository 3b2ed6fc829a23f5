//! The style `flat`: each part in its exact colour, and with a palette one layer for each ink.

use super::input_output::{Artwork, StyleInput};
use super::surfaces::{self, Printing, Shader};
use crate::drawing::Error;
use crate::drawing::paths::{Paint, Path, Srgb8, fills};
use crate::drawing::shadows::Illumination;
use crate::scene::Material;

pub fn draw(input: &StyleInput) -> Result<Artwork, Error> {
    let no_shadows = None;
    if input.inks.is_empty() {
        return surfaces::paint(input, &Unlit, no_shadows, Printing::Composite);
    }
    let mut artwork = surfaces::paint(input, &Unlit, no_shadows, Printing::Separated)?;
    sort_into_layers(&mut artwork.paths, input);
    Ok(artwork)
}

/// Gives each ink of the palette a layer, numbered from 1, and the edges the next.
///
/// Each fill runs on a little way under its darker neighbours, which printers call a trap. So the
/// lightest ink is printed first. Edges are printed last.
fn sort_into_layers(paths: &mut [Path], input: &StyleInput) {
    paths.sort_by_key(|path| {
        let is_edge = path.paint != Paint::Fill;
        (is_edge, fills::darkness(path.colour), path.colour)
    });
    for path in paths {
        path.layer = match path.paint {
            Paint::Fill => input.layer(path.colour),
            Paint::Stroke(_) => Some(input.inks.len() + 1),
        };
    }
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
