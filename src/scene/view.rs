//! Directions to look from.

use std::{fmt, str::FromStr};

use crate::geometry::{Transform, Vector, sin_cos_degrees};
use crate::keyword::lookup;

/// Where to look at a tree from, without perspective: so many degrees round it from the front, and so
/// many above the horizon. The viewer stands in direction
/// (sin azimuth · cos elevation, sin elevation, cos azimuth · cos elevation).
///
/// It parses from `front`, `back`, `left`, `right`, `top`, `iso` or `AZ,EL` in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct View {
    azimuth: f64,
    elevation: f64,
}

/// The azimuth and elevation of each named view. `iso` looks along a cube's diagonal.
const NAMES: [(&str, [f64; 2]); 6] = [
    ("front", [0., 0.]),
    ("back", [180., 0.]),
    ("left", [-90., 0.]),
    ("right", [90., 0.]),
    ("top", [0., 90.]),
    ("iso", [45., 35.264]),
];

impl View {
    /// Looking along -z.
    pub const FRONT: Self = Self {
        azimuth: 0.,
        elevation: 0.,
    };

    /// Angles are in degrees. One that is not finite counts as 0.
    pub fn new(azimuth: f64, elevation: f64) -> Self {
        let finite_or_zero = |angle: f64| if angle.is_finite() { angle } else { 0. };
        Self {
            azimuth: finite_or_zero(azimuth),
            elevation: finite_or_zero(elevation),
        }
    }

    /// Degrees round the trunk, from the front towards the right.
    pub fn azimuth(self) -> f64 {
        self.azimuth
    }

    /// Degrees above the horizon.
    pub fn elevation(self) -> f64 {
        self.elevation
    }

    /// The rotation from the scene to the viewer's axes: x right, y up, z towards the viewer.
    pub(crate) fn transform(self) -> Transform {
        let (sin_az, cos_az) = sin_cos_degrees(self.azimuth);
        let (sin_el, cos_el) = sin_cos_degrees(self.elevation);
        let right = [cos_az, 0., -sin_az];
        let up = [-sin_az * sin_el, cos_el, -cos_az * sin_el];
        let towards = [sin_az * cos_el, sin_el, cos_az * cos_el];
        Transform::aligning([right, up, towards].map(Vector::from))
    }

    /// The unit vector towards the viewer, in the scene.
    pub(crate) fn direction(self) -> Vector {
        self.transform().axes.row(2).transpose()
    }
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let angles = [self.azimuth, self.elevation];
        match NAMES.iter().find(|(_, known)| *known == angles) {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "{},{}", self.azimuth, self.elevation),
        }
    }
}

/// Text that is not a [`View`].
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "expected front, back, left, right, top, iso, or two angles in degrees such as 30,15 or 22.5,-10"
)]
#[non_exhaustive]
pub struct ParseViewError;

impl FromStr for View {
    type Err = ParseViewError;

    fn from_str(text: &str) -> Result<Self, ParseViewError> {
        let text = text.trim().replace(['−', '–'], "-");
        if let Some([azimuth, elevation]) = lookup(NAMES, &text) {
            return Ok(Self::new(azimuth, elevation));
        }
        let angle = |text: &str| {
            let degrees = text.trim().trim_end_matches('°').parse::<f64>();
            degrees
                .ok()
                .filter(|value| value.is_finite())
                .ok_or(ParseViewError)
        };
        let (azimuth, elevation) = text.split_once(',').ok_or(ParseViewError)?;
        Ok(Self::new(angle(azimuth)?, angle(elevation)?))
    }
}
