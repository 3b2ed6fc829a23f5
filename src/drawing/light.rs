//! The colour that a surface is painted.

use super::layer::Rgb;
use super::{Options, Style};
use crate::scene::{Colour, Material, Vector};

/// Towards the light, which comes over the viewer's left shoulder, as is the custom in drawings.
const LIGHT: Vector = Vector::new(-0.36, 0.48, 0.8);

/// The share of its colour that a face keeps when it is turned right away from the light.
const DARKEST: f64 = 0.4;

/// The mean of [`exposure`] over the picture of many faces turned every way.
const MEAN_EXPOSURE: f64 = 0.68;

/// How many tones there are. Fewer tones make fewer paths, and small faces need few.
const TONES: f64 = 64.;
const SMALL_TONES: f64 = 6.;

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
            Style::Flat => Self::Flat,
            Style::Lines | Style::Silhouette => Self::Ink(options.ink.bytes()),
        }
    }

    /// The colour of a face with this unit normal.
    pub fn face(self, material: &Material, normal: &Vector, small: bool) -> Rgb {
        let tones = if small { SMALL_TONES } else { TONES };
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
                let tone = DARKEST + (1. - DARKEST) * exposure;
                let (paint, glow) = (material.colour.srgb(), material.emission.srgb());
                let [r, g, b] = [0, 1, 2].map(|i| (paint[i] * tone).max(glow[i]));
                Colour::new(r, g, b).bytes()
            }
        }
    }
}

/// From 0 to 1. The light wraps round, so that faces in shade still differ from each other.
fn exposure(normal: &Vector) -> f64 {
    ((normal.dot(&LIGHT) + 0.5) / 1.45).clamp(0., 1.)
}
