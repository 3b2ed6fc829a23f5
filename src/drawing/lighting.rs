//! What a caller may choose about the light of a lit picture.

use crate::View;
use crate::keyword::keywords;

keywords! {
    /// The mood of a [`Render`](super::Render).
    #[derive(Default)]
    pub enum Light {
        #[default]
        Day = "day": "A soft sun and a bright sky",
        /// The page is dark blue unless it has a background of its own.
        Night = "night": "Moonlight, and the scene's emissive parts as lamps",
    }
}

/// How a [`Render`](super::Render) is lit, and how well.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lighting {
    /// The mood.
    pub light: Light,
    /// Sets the quality; 16 by default. Every number of rays and of paths is in proportion to it.
    pub samples: u32,
}

impl Lighting {
    /// The most [`samples`](Self::samples).
    pub const MAX_SAMPLES: u32 = 16_384;
}

impl Default for Lighting {
    fn default() -> Self {
        Self {
            light: Light::Day,
            samples: 16,
        }
    }
}

impl Light {
    /// Unless it is placed, the sun keeps to the viewer's left, so that every view is lit alike.
    pub(super) fn usual_sun(self, view: View) -> View {
        match self {
            Self::Day => View::new(view.azimuth() - 42., 47.),
            Self::Night => View::new(view.azimuth() - 38., 56.),
        }
    }
}
