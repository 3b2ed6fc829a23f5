//! sRGB colours.

use std::{fmt, str::FromStr};

use crate::geometry::{Matrix, Transform, Vector};
use crate::keyword::lookup;

#[rustfmt::skip]
const LINEAR_TO_CONES: Matrix = Matrix::new(
    0.412_221_470_8, 0.536_332_536_3, 0.051_445_992_9,
    0.211_903_498_2, 0.680_699_545_1, 0.107_396_956_6,
    0.088_302_461_9, 0.281_718_837_6, 0.629_978_700_5,
);

#[rustfmt::skip]
const CONES_TO_OKLAB: Matrix = Matrix::new(
    0.210_454_255_3,  0.793_617_785_0, -0.004_072_046_8,
    1.977_998_495_1, -2.428_592_205_0,  0.450_593_709_9,
    0.025_904_037_1,  0.782_771_766_2, -0.808_675_766_0,
);

/// An sRGB colour, each channel in 0..=1.
///
/// It parses from `#390`, `#339900`, `0.2,0.6,0` or a basic name such as `white`, and displays as
/// `#339900`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour([f32; 3]);

impl Colour {
    /// All channels 0.
    pub const BLACK: Self = Self([0.; 3]);
    /// All channels 1.
    pub const WHITE: Self = Self([1.; 3]);

    /// Clamps each channel to 0..=1; a NaN becomes 0.
    #[inline]
    pub fn new(red: f64, green: f64, blue: f64) -> Self {
        Self([unit(red), unit(green), unit(blue)])
    }

    /// Red, green and blue, as given.
    pub fn srgb(self) -> [f64; 3] {
        self.0.map(f64::from)
    }

    /// Red, green and blue in proportion to light, as glTF and renderers want them.
    pub(crate) fn linear(self) -> [f64; 3] {
        self.srgb().map(|c| match c <= 0.04045 {
            true => c / 12.92,
            false => libm::pow((c + 0.055) / 1.055, 2.4),
        })
    }

    /// Ottosson's Oklab, in which distance follows how different two colours look.
    pub(crate) fn oklab(self) -> Vector {
        CONES_TO_OKLAB * (LINEAR_TO_CONES * Vector::from(self.linear())).map(libm::cbrt)
    }

    /// The nearest colour of 8 bits a channel.
    pub(crate) fn from_oklab(oklab: Vector) -> Self {
        let undo = |map: Matrix, v| Transform::linear(map).inverse().vector(v);
        let cones = undo(CONES_TO_OKLAB, oklab).map(|c| c * c * c);
        let linear = undo(LINEAR_TO_CONES, cones);
        let rounded = linear.map(|c| (Self::encode(c) * 255.).round() / 255.);
        Self::new(rounded.x, rounded.y, rounded.z)
    }

    /// The sRGB value of a channel of linear light.
    pub(crate) fn encode(light: f64) -> f64 {
        match light {
            ..=0.003_130_8 => 12.92 * light,
            1.0.. => 1.,
            _ => 1.055 * libm::pow(light, 1. / 2.4) - 0.055,
        }
    }

    /// Red, green and blue in 8 bits each.
    pub(crate) fn bytes(self) -> [u8; 3] {
        self.0.map(|c| (c * 255. + 0.5) as u8)
    }

    /// The channels' bit patterns, for use as a key.
    pub(crate) fn bits(self) -> [u32; 3] {
        self.0.map(f32::to_bits)
    }
}

/// Clamps to 0..=1, taking NaN and -0 to 0.
pub(super) fn unit(value: f64) -> f32 {
    if value > 0. { value.min(1.) as f32 } else { 0. }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.bytes();
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}

/// Text that is not a [`Colour`].
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "expected a colour such as #339900, or 0.2,0.6,0 with each number from 0 to 1, or one of {}",
    NAMES.map(|(name, _)| name).join(", ")
)]
#[non_exhaustive]
pub struct ParseColourError;

/// With the values that CSS gives them.
const NAMES: [(&str, &str); 16] = [
    ("black", "#000000"),
    ("white", "#ffffff"),
    ("grey", "#808080"),
    ("gray", "#808080"),
    ("red", "#ff0000"),
    ("green", "#008000"),
    ("blue", "#0000ff"),
    ("yellow", "#ffff00"),
    ("cyan", "#00ffff"),
    ("magenta", "#ff00ff"),
    ("orange", "#ffa500"),
    ("purple", "#800080"),
    ("brown", "#a52a2a"),
    ("navy", "#000080"),
    ("teal", "#008080"),
    ("ivory", "#fffff0"),
];

impl FromStr for Colour {
    type Err = ParseColourError;

    fn from_str(text: &str) -> Result<Self, ParseColourError> {
        let text = text.trim();
        let text = lookup(NAMES, text).unwrap_or(text);
        let channels: Option<Vec<f64>> = if text.contains(',') {
            let channel = |c: &str| c.trim().parse().ok().filter(|c| (0. ..=1.).contains(c));
            text.split(',').map(channel).collect()
        } else {
            hex_channels(text.strip_prefix('#').unwrap_or(text))
        };
        match channels.as_deref() {
            Some(&[r, g, b]) => Ok(Self::new(r, g, b)),
            _ => Err(ParseColourError),
        }
    }
}

fn hex_channels(hex: &str) -> Option<Vec<f64>> {
    let digits: Vec<u32> = hex.chars().map(|c| c.to_digit(16)).collect::<Option<_>>()?;
    let width = [1, 2].into_iter().find(|width| digits.len() == 3 * width)?;
    let channel = |d: &[u32]| f64::from(d[0] * 16 + d[width - 1]) / 255.;
    Some(digits.chunks(width).map(channel).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_colour() {
        for text in ["#339900", "#390", "339900", " 0.2, 0.6, 0 "] {
            assert_eq!(text.parse::<Colour>().unwrap().to_string(), "#339900");
        }
        assert_eq!("White".parse::<Colour>().unwrap(), Colour::WHITE);
        for text in ["", "#12", "#12345g", "1,2,3", "0,0", "mauve"] {
            assert!(text.parse::<Colour>().is_err(), "{text}");
        }
    }
}
