//! A script's `param`s and their values.

use std::{fmt, ops::RangeInclusive, str::FromStr};

use super::lexer::plain;
use crate::scene::Colour;

/// A value that a script lets its user set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// As the script spells it.
    pub name: String,
    /// The default, unless it has been [set](super::Script::set).
    pub value: Value,
    /// The values allowed; for a vector, in each component.
    pub range: Option<RangeInclusive<f64>>,
    /// The comment at the end of its line.
    pub help: String,
}

/// A number or a vector. It parses from `38`, `0,0.6,0` or `#339900`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A `float`.
    Number(f64),
    /// A `vec`: a direction, a size or a colour.
    Vector([f64; 3]),
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<[f64; 3]> for Value {
    fn from(vector: [f64; 3]) -> Self {
        Self::Vector(vector)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Vector([x, y, z]) => write!(f, "{x},{y},{z}"),
        }
    }
}

/// Text that is not a [`Value`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct ParseValueError(&'static str);

impl FromStr for Value {
    type Err = ParseValueError;

    fn from_str(text: &str) -> Result<Self, ParseValueError> {
        // Pasted text may have typographic minus signs and spaces, which `plain` makes ASCII.
        let text: String = text.trim().chars().map(plain).collect();
        let number = |text: &str| {
            text.trim()
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite())
        };
        let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
        match (numbers.as_deref(), text.parse::<Colour>()) {
            (Some(&[number]), _) => Ok(Self::Number(number)),
            (Some(&[x, y, z]), _) => Ok(Self::Vector([x, y, z])),
            (Some([_, _]), _) => Err(ParseValueError(
                "a decimal comma? Write a number with a point, as 0.5, and a vector as three numbers",
            )),
            (_, Ok(colour)) => Ok(Self::Vector(
                colour.bytes().map(|byte| f64::from(byte) / 255.),
            )),
            _ => Err(ParseValueError(
                "expected a number such as 38, a vector such as 0,0.6,0, or a colour such as #339900",
            )),
        }
    }
}
