//! sRGB colours.

use std::{fmt, str::FromStr};

use crate::geometry::{Matrix, Vector};

/// Oklab's first matrix: from linear sRGB to the responses of the eye's three kinds of cone.
#[rustfmt::skip]
const LINEAR_TO_CONES: Matrix = Matrix::new(
    0.412_221_470_8, 0.536_332_536_3, 0.051_445_992_9,
    0.211_903_498_2, 0.680_699_545_1, 0.107_396_956_6,
    0.088_302_461_9, 0.281_718_837_6, 0.629_978_700_5,
);

/// Oklab's second matrix: from the cube roots of the cones' responses to lightness, a and b.
#[rustfmt::skip]
const CONES_TO_OKLAB: Matrix = Matrix::new(
    0.210_454_255_3,  0.793_617_785_0, -0.004_072_046_8,
    1.977_998_495_1, -2.428_592_205_0,  0.450_593_709_9,
    0.025_904_037_1,  0.782_771_766_2, -0.808_675_766_0,
);

/// An sRGB colour, each channel in 0..=1.
///
/// It parses from any opaque CSS colour, such as `forestgreen`, `#390` or `rgb(51,153,0)`, and from
/// three numbers: fractions as in `0.2,0.6,0`, or bytes as in `51,153,0`. It displays as `#339900`.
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
        Self([
            clamp_to_unit(red),
            clamp_to_unit(green),
            clamp_to_unit(blue),
        ])
    }

    /// Red, green and blue, as given.
    pub fn srgb(self) -> [f64; 3] {
        self.0.map(f64::from)
    }

    /// Red, green and blue in proportion to light, as glTF and renderers want them.
    pub(crate) fn linear(self) -> [f64; 3] {
        self.srgb().map(Self::decode)
    }

    /// The inverse of [`linear`](Self::linear).
    pub(crate) fn from_linear(light: [f64; 3]) -> Self {
        let [red, green, blue] = light.map(Self::encode);
        Self::new(red, green, blue)
    }

    /// The linear light of an sRGB channel. The constants are those of the sRGB transfer function.
    fn decode(channel: f64) -> f64 {
        if channel <= 0.04045 {
            channel / 12.92
        } else {
            libm::pow((channel + 0.055) / 1.055, 2.4)
        }
    }

    /// Ottosson's Oklab, in which distance follows how different two colours look.
    pub(crate) fn oklab(self) -> Vector {
        CONES_TO_OKLAB * (LINEAR_TO_CONES * Vector::from(self.linear())).map(libm::cbrt)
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
        self.0.map(|channel| (channel * 255. + 0.5) as u8)
    }

    /// The channels' bit patterns, for use as a key.
    pub(crate) fn bits(self) -> [u32; 3] {
        self.0.map(f32::to_bits)
    }
}

/// Clamps to 0..=1, taking NaN and -0 to 0.
pub(super) fn clamp_to_unit(value: f64) -> f32 {
    if value > 0. { value.min(1.) as f32 } else { 0. }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.bytes();
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Text that is not a [`Colour`].
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "expected an opaque CSS colour such as ivory, #339900 or rgb(255,240,200), or three numbers: \
     from 0 to 1 as in 0.2,0.6,0, or whole and up to 255 as in 255,240,200"
)]
#[non_exhaustive]
pub struct ParseColourError;

impl FromStr for Colour {
    type Err = ParseColourError;

    fn from_str(text: &str) -> Result<Self, ParseColourError> {
        let colour = Self::from_numbers(text).or_else(|| Self::from_css(text));
        colour.ok_or(ParseColourError)
    }
}

impl Colour {
    /// Reads three numbers between commas. They are fractions if all lie in 0..=1, and otherwise bytes.
    fn from_numbers(text: &str) -> Option<Self> {
        let numbers = text.split(',').map(|number| number.trim().parse().ok());
        let channels: [f64; 3] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
        let is_fraction = |channel: &f64| (0. ..=1.).contains(channel);
        let is_byte = |channel: &f64| (0. ..=255.).contains(channel) && channel.fract() == 0.;
        let [red, green, blue] = channels;
        if channels.iter().all(is_fraction) {
            Some(Self::new(red, green, blue))
        } else if channels.iter().all(is_byte) {
            Some(Self::from_bytes(channels.map(|channel| channel as u8)))
        } else {
            None
        }
    }

    /// Any opaque CSS colour. `oklch()` and the like are converted with the platform's own powers,
    /// whose last bits vary; rounding to bytes hides that.
    fn from_css(text: &str) -> Option<Self> {
        let [red, green, blue, alpha] = csscolorparser::parse(text.trim()).ok()?.to_rgba8();
        if alpha != u8::MAX {
            return None;
        }
        Some(Self::from_bytes([red, green, blue]))
    }

    fn from_bytes(bytes: [u8; 3]) -> Self {
        let [red, green, blue] = bytes.map(|byte| f64::from(byte) / 255.);
        Self::new(red, green, blue)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_colour() {
        let spellings = [
            "#339900",
            "#390",
            "339900",
            " 0.2, 0.6, 0 ",
            "51,153,0",
            "RGB(51, 153, 0)",
            "rgb(20% 60% 0%)",
            "hsl(100, 100%, 30%)",
        ];
        for text in spellings {
            assert_eq!(
                text.parse::<Colour>().unwrap().to_string(),
                "#339900",
                "{text}"
            );
        }
        assert_eq!("White".parse::<Colour>().unwrap(), Colour::WHITE);
        assert_eq!("1,1,1".parse::<Colour>().unwrap(), Colour::WHITE);
        assert_eq!(
            "saddlebrown".parse::<Colour>().unwrap().to_string(),
            "#8b4513"
        );
    }

    #[test]
    fn what_is_no_opaque_colour_is_refused() {
        let others = [
            "", "#12", "#12345g", "0,0", "0.5,2,3", "256,0,0", "-1,0,0", "mauve", "é",
        ];
        for text in others.into_iter().chain(["transparent", "rgba(0,0,0,0.5)"]) {
            assert!(text.parse::<Colour>().is_err(), "{text}");
        }
    }
}
