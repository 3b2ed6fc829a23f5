//! The style `shaded`: each face in its part's colour, lit by the sun.
//!
//! A face's *exposure* is how much light it has: 0 if it is turned away from the sun, and 1 where it
//! shows its own colour. More than 1 adds white.

use super::input_output::{Artwork, StyleInput};
use super::surfaces::{self, Printing, Shader};
use crate::drawing::page::DEFAULT_SUN;
use crate::drawing::paths::{Opacity, Srgb8};
use crate::drawing::route::Route;
use crate::drawing::shadows::{GRAZING_LIGHT, Illumination};
use crate::drawing::visibility::raster::survey;
use crate::drawing::{Error, subject};
use crate::geometry::Vector;
use crate::scene::{Colour, Material};

/// Wrap lighting: a face that is turned away from the sun still catches some light, until the cosine
/// of the angle between its normal and the sun falls to minus this.
const WRAP: f64 = 0.4;

/// The fraction of its colour that a face keeps when it is turned right away from the light.
const DARKEST: f64 = 0.4;

/// How much white a face gains for each unit of exposure over 1.
const SHEEN: f64 = 0.8;

/// The mean exposure in the picture of many faces turned every way. It is used when the faces of the
/// scene's own fine parts have not been surveyed.
const MEAN_EXPOSURE: f64 = 0.8;

/// A face's exposure is rounded to one of these numbers of equal steps between 0 and 1. A broader part
/// gets more steps. Each number is twice the one before, so its tones include all the coarser ones,
/// and parts of all sizes share colours and so paths.
const TONES: [f64; 4] = [6., 12., 24., 48.];

/// The exposure that the sky gives a face in shadow.
const SKYLIGHT: f64 = 0.14;
/// The fraction of its exposure in the sun that a face in shadow gets as well, so that faces still
/// differ.
const SCATTERED: f64 = 0.24;

/// Shadows are lit by the sky, so they are a little blue.
const SHADOW_TINT: [f64; 3] = [0.97, 0.985, 1.04];

/// The fraction of the background's colour that the shadow on the ground keeps.
const GROUND_SHADOW: f64 = 0.79;

pub fn draw(input: &StyleInput) -> Result<Artwork, Error> {
    let shader = Sunlit {
        sun: input.page.sun,
        paper: input.options.background,
        fine_tones: fine_tones(input),
    };
    input.with_shadows(|shadows| surfaces::paint(input, &shader, shadows, Printing::Composite))
}

struct Sunlit {
    sun: Vector,
    paper: Option<Colour>,
    /// The tones of the faces that are too small to tell apart. Their shares add up to 1.
    fine_tones: Vec<Tone>,
}

/// How some faces are lit, and how much of the picture they take.
struct Tone {
    exposure: f64,
    /// Whether shadows are drawn and the faces are turned away from the sun, so that they are shaded
    /// even where nothing else casts a shadow on them.
    is_in_own_shade: bool,
    /// The fraction of the area of all the fine parts.
    share: f64,
}

/// The tones that the faces of fine parts would have if they were drawn one by one.
fn fine_tones(input: &StyleInput) -> Vec<Tone> {
    let faces = match input.route {
        Route::Tiled(detail) => survey::fine_faces(input.scene, input.page, detail),
        Route::Exact | Route::Points(_) => Vec::new(),
    };
    if faces.is_empty() {
        return vec![Tone {
            exposure: MEAN_EXPOSURE,
            is_in_own_shade: false,
            share: 1.,
        }];
    }
    let sun = &input.page.sun;
    let total: f64 = faces.iter().map(|face| face.weight).sum();
    let mut tones: Vec<Tone> = Vec::new();
    for face in faces {
        let exposure = exposure(&face.normal, sun, TONES[0]);
        let is_in_own_shade = input.options.shadows && face.normal.dot(sun) <= GRAZING_LIGHT;
        let share = face.weight / total;
        let is_same =
            |tone: &&mut Tone| tone.exposure == exposure && tone.is_in_own_shade == is_in_own_shade;
        match tones.iter_mut().find(is_same) {
            Some(tone) => tone.share += share,
            None => tones.push(Tone {
                exposure,
                is_in_own_shade,
                share,
            }),
        }
    }
    tones
}

impl Shader for Sunlit {
    fn mean(&self, material: &Material, illumination: Illumination) -> Srgb8 {
        let mut mean = Vector::zeros();
        for tone in &self.fine_tones {
            let of_tone = if tone.is_in_own_shade {
                Illumination::Shaded
            } else {
                illumination
            };
            let colour = exposed(material, tone.exposure, of_tone);
            mean += Vector::from(colour) * tone.share;
        }
        bytes(mean.into())
    }

    fn face(
        &self,
        material: &Material,
        normal: &Vector,
        room_for_tones: f64,
        illumination: Illumination,
    ) -> Srgb8 {
        // `room_for_tones` is about how many bands of tone would fit across the part. It gets the fewest
        // steps that are at least that many, or else the most that there are.
        let [fewer @ .., most] = TONES;
        let enough = fewer.into_iter().find(|&steps| steps >= room_for_tones);
        let exposure = exposure(normal, &self.sun, enough.unwrap_or(most));
        bytes(exposed(material, exposure, illumination))
    }

    fn ground(&self) -> (Srgb8, Opacity) {
        let Some(paper) = self.paper else {
            return (
                [0; 3],
                Opacity::Shadow(((1. - GROUND_SHADOW) * 255.).round() as u8),
            );
        };
        let shaded = |channel: usize| paper.srgb()[channel] * GROUND_SHADOW * SHADOW_TINT[channel];
        (bytes([0, 1, 2].map(shaded)), Opacity::Opaque)
    }
}

/// How much light a face has, rounded to so many `steps` from 0 to 1.
///
/// Under the default sun a face square to the viewer has an exposure of 1, so that a plane figure
/// keeps its colours. The light wraps round, so that faces turned away from it still differ.
fn exposure(normal: &Vector, sun: &Vector, steps: f64) -> f64 {
    let exposure = ((normal.dot(sun) + WRAP) / (DEFAULT_SUN.z + WRAP)).max(0.);
    (exposure * steps).round() / steps
}

/// The sRGB colour of a material, given the exposure that it would have in the sun.
fn exposed(material: &Material, exposure_in_sun: f64, illumination: Illumination) -> [f64; 3] {
    let tint = match illumination {
        Illumination::Lit => [1.; 3],
        Illumination::Shaded => SHADOW_TINT,
    };
    let exposure = match illumination {
        Illumination::Lit => exposure_in_sun,
        Illumination::Shaded => SKYLIGHT + SCATTERED * exposure_in_sun,
    };
    let tone = DARKEST + (1. - DARKEST) * exposure.min(1.);
    let sheen = SHEEN * (exposure - 1.).max(0.);
    let paint = material
        .colour
        .srgb()
        .map(|level| level * tone + (1. - level) * sheen);
    subject::with_glow(
        [0, 1, 2].map(|channel| paint[channel] * tint[channel]),
        material,
    )
}

fn bytes([r, g, b]: [f64; 3]) -> Srgb8 {
    Colour::new(r, g, b).bytes()
}
