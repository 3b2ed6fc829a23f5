//! Lengths as people type them, and numbers as they like to read them.

/// Each unit's name, and its length in millimetres. A bare number is millimetres.
const UNITS: [(&str, f64); 9] = [
    ("", 1.),
    ("mm", 1.),
    ("cm", 10.),
    ("m", 1000.),
    ("in", INCH),
    ("inch", INCH),
    ("inches", INCH),
    ("\"", INCH),
    ("pt", INCH / 72.),
];

/// In millimetres.
const INCH: f64 = 25.4;

/// The mark for inches as it is typed, as word processors curl it, and as it is typeset.
const INCH_MARKS: [char; 3] = ['"', '”', '″'];

/// Divides text such as `4.5 in` into its number and its unit, which may be empty.
fn split_unit(text: &str) -> (&str, &str) {
    let is_in_unit = |letter: char| letter.is_alphabetic() || INCH_MARKS.contains(&letter);
    let number = text.trim_end_matches(is_in_unit);
    text.split_at(number.len())
}

/// Parses a length of 0 or more, such as `120`, `12CM`, `4.5 in` or `5"`, into millimetres.
pub fn length(text: &str) -> Result<f64, String> {
    let normalised = text.trim().to_lowercase().replace(INCH_MARKS, "\"");
    let (digits, unit) = split_unit(&normalised);
    if digits.contains(',') {
        return Err("write a decimal point, not a comma, as in 12.5cm".into());
    }
    let Ok(number @ 0.0..) = digits.trim().parse::<f64>() else {
        return Err("expected a length of 0 or more, such as 120mm, 12cm or 4.5in".into());
    };
    let Some((_, millimetres)) = UNITS.iter().find(|(name, _)| *name == unit) else {
        return Err(format!("unknown unit `{unit}`; use mm, cm, m, in or pt"));
    };
    let length = number * millimetres;
    if !length.is_finite() {
        return Err("this length is too large".into());
    }
    Ok(length)
}

/// As [`length`], but more than 0.
pub fn positive_length(text: &str) -> Result<f64, String> {
    let length = length(text)?;
    if length == 0. {
        return Err("the length must be more than 0".into());
    }
    Ok(length)
}

/// Parses `N` lengths above 0, such as `50x70cm`, into millimetres. If only the last length has a
/// unit, the unit counts for all. `expected` is the error for any other number of lengths.
pub fn sides<const N: usize>(text: &str, expected: &str) -> Result<[f64; N], String> {
    let words: Vec<_> = text.split(['x', 'X', '×', '*']).map(str::trim).collect();
    let sides: [&str; N] = words.try_into().or(Err(expected))?;
    let units = sides.map(|side| {
        let (_number, unit) = split_unit(side);
        unit
    });
    let only_last_has_unit = units[..N - 1].iter().all(|unit| unit.is_empty());
    let mut lengths = [0.; N];
    for (index, side) in sides.iter().enumerate() {
        let mut with_unit = side.to_string();
        if only_last_has_unit && index < N - 1 {
            with_unit += units[N - 1];
        }
        lengths[index] = positive_length(&with_unit)?;
    }
    Ok(lengths)
}

/// Parses a finite number of 0 or more.
pub fn number(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() && number >= 0. => Ok(number),
        _ if text.contains(',') => Err("write a decimal point, not a comma, as in 0.05".into()),
        _ => Err("expected a number of 0 or more".into()),
    }
}

/// A count with commas between its thousands, such as `2,046`.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (index, digit) in digits.char_indices() {
        let digits_left = digits.len() - index;
        if index > 0 && digits_left.is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A count and a noun whose plural takes an s, such as `1 part` or `2,046 parts`.
pub fn counted(count: u64, noun: &str) -> String {
    let digits = grouped(count);
    let ending = if count == 1 { "" } else { "s" };
    format!("{digits} {noun}{ending}")
}

/// A size in powers of 1000, such as `212 kB` or `1.5 MB`.
pub fn file_size(bytes: u64) -> String {
    let unit_names = ["bytes", "kB", "MB", "GB", "TB"];
    let largest_power = unit_names.len() as u32 - 1;
    let power = (bytes.max(1).ilog10() / 3).min(largest_power);
    let size = bytes as f64 / 1000_f64.powi(power as i32);
    let decimals = if power > 0 && size < 10. { 1 } else { 0 };
    let unit = unit_names[power as usize];
    format!("{size:.decimals$} {unit}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_take_any_case_and_spacing() {
        for text in [
            "120",
            "120mm",
            "120 mm",
            "12CM",
            " 0.12m ",
            "1.2e2",
            "120\u{a0}mm",
        ] {
            assert_eq!(length(text), Ok(120.), "{text}");
        }
        for text in ["72pt", "1in", "1\"", "1 ”", "1″", "1 inch"] {
            assert_eq!(length(text), Ok(25.4), "{text}");
        }
        for text in ["10\"x20\"", "10x20\"", "10 x 20 inches"] {
            assert_eq!(sides(text, ""), Ok([254., 508.]), "{text}");
        }
        for (text, cause) in [
            ("12,5cm", "comma"),
            ("3ft", "unit"),
            ("-1", "0 or more"),
            ("nan", "length"),
            ("1e308m", "large"),
        ] {
            assert!(length(text).unwrap_err().contains(cause), "{text}");
        }
    }

    #[test]
    fn numbers_read_well() {
        assert_eq!(counted(1, "part"), "1 part");
        assert_eq!(counted(999, "part"), "999 parts");
        assert_eq!(counted(1_048_574, "part"), "1,048,574 parts");
        assert_eq!(
            [0, 1500, 212_000].map(file_size),
            ["0 bytes", "1.5 kB", "212 kB"]
        );
    }
}
