//! The light from outside the scene. Strengths are such that 1 shows white paint as white.

use super::Spectrum;
use crate::drawing::Light;
use crate::geometry::{Vector, sin_cos_degrees};
use crate::scene::{Colour, Material, Palette, Scene, View};

/// The sky's glow and the moon's light where nothing else lights the night. They are less blue than
/// beside lamps, since bark and leaves return little blue.
const FULL_MOON: [Spectrum; 2] = [
    Spectrum::new(0.17, 0.23, 0.4),
    Spectrum::new(0.6, 0.74, 1.05),
];

/// As an eye adapts, that light is scaled until the tree's main colour looks as light as this albedo
/// would, but only by a factor within [`ADAPTATION`].
const MOONLIT_ALBEDO: f64 = 0.4;
const ADAPTATION: [f64; 2] = [1., 3.];

/// The sun, the sky and the ground. Directions are unit vectors in page coordinates.
pub struct Sky {
    /// The scene's y.
    pub up: Vector,
    /// The light of the sky, which is the same from every direction above the ground.
    pub glow: Spectrum,
    /// Towards the sun or moon.
    pub sun: Vector,
    /// The light of the sun on a face that is square to it.
    pub sunlight: Spectrum,
    /// The cosine of the sun's angular radius, which sets how soft shadows are.
    pub sun_cosine: f64,
    /// The fraction of light that the ground returns; `None` if there is no ground.
    pub ground: Option<Spectrum>,
    /// The page's colour, unless the user gives one.
    pub backdrop: Option<Colour>,
    /// Whether emissive parts are brightened until they light the scene.
    pub lamps_lead: bool,
}

impl Sky {
    /// `view` is where the viewer stands and `sun` is where the sun does, both as angles about the scene.
    pub fn new(light: Light, view: View, sun: View) -> Self {
        let sun = view.transform().vector(sun.direction());
        let up = view.transform().axis(1);
        match light {
            Light::Day => Self {
                up,
                glow: Spectrum::new(0.47, 0.5, 0.55),
                sun,
                sunlight: Spectrum::new(0.66, 0.61, 0.53),
                sun_cosine: sin_cos_degrees(7.).1,
                ground: Some(Spectrum::repeat(0.62)),
                backdrop: None,
                lamps_lead: false,
            },
            Light::Night => Self {
                up,
                glow: Spectrum::new(0.04, 0.055, 0.12),
                sun,
                sunlight: Spectrum::new(0.3, 0.37, 0.6),
                sun_cosine: sin_cos_degrees(3.).1,
                ground: Some(Spectrum::repeat(0.16)),
                backdrop: Some(Colour::new(0.08, 0.1, 0.19)),
                lamps_lead: true,
            },
        }
    }

    /// Brightens the moon, if the night would otherwise have no light to see this scene by.
    pub fn suit(&mut self, scene: &Scene) {
        let has_lamps = scene.materials().iter().any(Material::glows);
        if !self.lamps_lead || has_lamps {
            return;
        }
        let main_colours = Palette::best(1).map(|palette| palette.colours(scene));
        let main_colour = main_colours
            .ok()
            .and_then(|colours| colours.first().copied());
        let albedo = main_colour.map_or(1., |colour| colour.oklab().x.powi(3));
        let [least, most] = ADAPTATION;
        let gain = (MOONLIT_ALBEDO / albedo).clamp(least, most);
        [self.glow, self.sunlight] = FULL_MOON.map(|light| light * gain);
    }

    /// The light on a surface that sees the whole sky.
    #[inline]
    pub fn on(&self, normal: Vector) -> Spectrum {
        self.glow + self.sunlight * self.sun.dot(&normal).max(0.)
    }
}
