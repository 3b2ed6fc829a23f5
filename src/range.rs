//! Checking that an option is in range, in the same words for every back end.

use std::ops::RangeInclusive;

/// An option that is not a number, or is out of range. The fields are, in order: the option's flag,
/// the value that was given, the least and the most that are allowed, and the name of the unit.
pub struct OutOfRange(pub &'static str, pub f64, pub [f64; 2], pub &'static str);

/// Returns `value` if it lies in the range `allowed`. NaN lies in no range, so it is refused.
pub fn check(
    option: &'static str,
    value: f64,
    allowed: RangeInclusive<f64>,
    unit: &'static str,
) -> Result<f64, OutOfRange> {
    if allowed.contains(&value) {
        return Ok(value);
    }
    Err(OutOfRange(
        option,
        value,
        [*allowed.start(), *allowed.end()],
        unit,
    ))
}

/// The message for an [`OutOfRange`].
pub fn describe(option: &str, value: f64, [least, most]: [f64; 2], unit: &str) -> String {
    let mut shown = brief(value);
    // Rounding must not make the value look allowed.
    if shown
        .parse()
        .is_ok_and(|rounded| (least..=most).contains(&rounded))
    {
        shown = value.to_string();
    }
    format!("{option} must be from {least} to {most} {unit}, not {shown}")
}

/// A number to two decimals, or in scientific notation if it is very large or very small.
pub fn brief(value: f64) -> String {
    if value == 0. || (0.01..1e9).contains(&value.abs()) {
        ((value * 100.).round() / 100.).to_string()
    } else {
        format!("{value:.1e}")
    }
}
