//! Checking that an option is in range, in the same words for every back end.

use std::ops::RangeInclusive;

/// An option that is out of range, or not a number. A back end's `Error` converts from it.
pub struct OutOfRange {
    pub option: &'static str,
    pub value: f64,
    pub least: f64,
    pub most: f64,
    pub unit: &'static str,
}

/// Passes `value` if it is `allowed`, which NaN never is.
pub fn check(
    option: &'static str,
    value: f64,
    allowed: RangeInclusive<f64>,
    unit: &'static str,
) -> Result<f64, OutOfRange> {
    let (least, most) = (*allowed.start(), *allowed.end());
    let error = OutOfRange {
        option,
        value,
        least,
        most,
        unit,
    };
    allowed.contains(&value).then_some(value).ok_or(error)
}

/// The message for an [`OutOfRange`].
pub fn describe(option: &str, value: f64, [least, most]: [f64; 2], unit: &str) -> String {
    format!(
        "{option} must be from {least} to {most} {unit}, not {}",
        brief(value)
    )
}

/// A number to a few digits, however large or small it is.
pub fn brief(value: f64) -> String {
    if value == 0. || (0.01..1e9).contains(&value.abs()) {
        ((value * 100.).round() / 100.).to_string()
    } else {
        format!("{value:.1e}")
    }
}
