//! The scene as a style sees it.

use super::error::Error;
use super::options::{Options, Style};
use crate::{Colour, Material, Scene};

/// The scene without the parts that have no opacity.
pub fn visible(scene: &Scene) -> Result<Scene, Error> {
    let visible = scene.filtered(|material| material.opacity > 0.);
    visible.ok_or(Error::Invisible)
}

/// The scene without what a vector style cannot show: lines and cuts cannot be seen through, and only
/// shading can tell a glow from paint.
pub fn simplified(scene: &Scene, options: &Options) -> Scene {
    let shows_glass = matches!(options.style, Style::Shaded | Style::Flat);
    scene.with_materials(|material| {
        if !shows_glass {
            material.opacity = 1.;
        }
        if options.style != Style::Shaded && material.glows() {
            let [red, green, blue] = with_glow(material.colour.srgb(), material);
            material.colour = Colour::new(red, green, blue);
            material.emission = Colour::BLACK;
            material.emission_strength = 1.;
        }
    })
}

/// The sRGB colour of a material whose paint, as it is lit, has the colour `paint`.
pub fn with_glow(paint: [f64; 3], material: &Material) -> [f64; 3] {
    let glow = material.emission.srgb();
    // Beside a bright glow, the light that paint returns counts for less.
    let dimming = f64::from(material.emission_strength).recip();
    [0, 1, 2].map(|channel| (paint[channel] * dimming).max(glow[channel]))
}
