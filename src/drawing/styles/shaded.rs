//! The style `shaded`: each face in its part's colour, lit by the sun.

use super::job::{Artwork, Job};
use super::surfaces::{self, Shader};
use crate::drawing::{Error, page::DEFAULT_SUN, paths::Srgb8};
use crate::geometry::Vector;
use crate::scene::{Colour, Material};

/// How far past square to the light a face still catches some, as a cosine.
const WRAP: f64 = 0.4;

/// The fraction of its colour that a face keeps when it is turned right away from the light.
const DARKEST: f64 = 0.4;

/// How much white a face gains for each unit of [`exposure`] over 1.
const SHEEN: f64 = 0.8;

/// The mean of [`exposure`] over the picture of many faces turned every way.
const MEAN_EXPOSURE: f64 = 0.8;

/// The numbers of steps that tone may take from an exposure of 0 to 1. Each has the tones of the
/// one before, so parts of all sizes share paths.
const TONES: [f64; 4] = [6., 12., 24., 48.];

pub fn draw(job: &Job) -> Result<Artwork, Error> {
    surfaces::paint(job, &Sunlit(job.page.sun))
}

/// Lit from this direction.
struct Sunlit(Vector);

impl Shader for Sunlit {
    fn mean(&self, material: &Material) -> Srgb8 {
        exposed(material, MEAN_EXPOSURE)
    }

    fn face(&self, material: &Material, normal: &Vector, room: f64) -> Srgb8 {
        let [fewer @ .., most] = TONES;
        let tones = fewer
            .into_iter()
            .find(|&tones| tones >= room)
            .unwrap_or(most);
        exposed(
            material,
            (exposure(normal, &self.0) * tones).round() / tones,
        )
    }
}

/// Under the default sun this is 1 for a face square to the viewer, so that a plane figure keeps its
/// colours. The light wraps round, so that faces turned away from it still differ.
fn exposure(normal: &Vector, sun: &Vector) -> f64 {
    ((normal.dot(sun) + WRAP) / (DEFAULT_SUN.z + WRAP)).max(0.)
}

fn exposed(material: &Material, exposure: f64) -> Srgb8 {
    let tone = DARKEST + (1. - DARKEST) * exposure.min(1.);
    let sheen = SHEEN * (exposure - 1.).max(0.);
    let paint = material.colour.srgb().map(|c| c * tone + (1. - c) * sheen);
    let glow = material.emission.srgb();
    let [r, g, b] = [0, 1, 2].map(|i| paint[i].max(glow[i]));
    Colour::new(r, g, b).bytes()
}
