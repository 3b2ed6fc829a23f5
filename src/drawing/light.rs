//! The colour that a surface is painted.

use super::layer::Rgb;
use super::{Options, Style};
use crate::geometry::Vector;
use crate::scene::{Colour, Material};

/// Towards the light, which comes over the viewer's left shoulder, as is the custom in drawings.
pub const LIGHT: Vector = Vector::new(-0.36, 0.48, 0.8);

/// How far past square to the light a face still catches some, as a cosine.
const WRAP: f64 = 0.4;

/// The share of its colour that a face keeps when it is turned right away from the light.
const DARKEST: f64 = 0.4;

/// How much white a face gains for each unit of [`exposure`] over 1.
const SHEEN: f64 = 0.8;

/// The mean of [`exposure`] over the picture of many faces turned every way.
const MEAN_EXPOSURE: f64 = 0.8;

/// The numbers of steps that tone may take from an exposure of 0 to 1. Each has the tones of the
/// one before, so parts of all sizes share paths.
const TONES: [f64; 4] = [6., 12., 24., 48.];

/// How a style colours surfaces.
#[derive(Clone, Copy)]
pub enum Light {
    Shaded,
    Flat,
    /// The same colour for all.
    Ink(Rgb),
}

impl Light {
    pub fn of(options: &Options) -> Self {
        match options.style {
            Style::Shaded => Self::Shaded,
            Style::Flat | Style::Lit => Self::Flat,
            Style::Lines | Style::Silhouette => Self::Ink(options.ink.bytes()),
        }
    }

    /// The colour of a face with this unit normal, on a part that has room for so many tones.
    pub fn face(self, material: &Material, normal: &Vector, room: f64) -> Rgb {
        let [fewer @ .., most] = TONES;
        let tones = fewer
            .into_iter()
            .find(|&tones| tones >= room)
            .unwrap_or(most);
        self.exposed(material, (exposure(normal) * tones).round() / tones)
    }

    /// The colour of faces too small to tell apart.
    pub fn blur(self, material: &Material) -> Rgb {
        self.exposed(material, MEAN_EXPOSURE)
    }

    fn exposed(self, material: &Material, exposure: f64) -> Rgb {
        match self {
            Self::Ink(ink) => ink,
            Self::Flat => material.colour.bytes(),
            Self::Shaded => {
                let tone = DARKEST + (1. - DARKEST) * exposure.min(1.);
                let sheen = SHEEN * (exposure - 1.).max(0.);
                let paint = material.colour.srgb().map(|c| c * tone + (1. - c) * sheen);
                let glow = material.emission.srgb();
                let [r, g, b] = [0, 1, 2].map(|i| paint[i].max(glow[i]));
                Colour::new(r, g, b).bytes()
            }
        }
    }
}

/// This is 1 for a face square to the viewer, so that a plane figure keeps its colours, and a little
/// more for one turned to the light. The light wraps round, so that faces in shade still differ.
fn exposure(normal: &Vector) -> f64 {
    ((normal.dot(&LIGHT) + WRAP) / (LIGHT.z + WRAP)).max(0.)
}
