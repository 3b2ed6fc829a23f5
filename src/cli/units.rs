//! Lengths as people type them, and numbers as they like to read them.

const MILLIMETRES: [(&str, f64); 6] = [
    ("", 1.),
    ("mm", 1.),
    ("cm", 10.),
    ("m", 1000.),
    ("in", 25.4),
    ("pt", 25.4 / 72.),
];

/// Parses a length of 0 or more, such as `120`, `12CM` or `4.5 in`, into millimetres.
pub fn length(text: &str) -> Result<f64, String> {
    let text = text.trim().to_lowercase();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = &text[digits.len()..];
    let Ok(number @ 0.0..) = digits.trim().parse::<f64>() else {
        return Err(match digits.contains(',') {
            true => "write a decimal point, not a comma, as in 12.5cm",
            false => "expected a length of 0 or more, such as 120mm, 12cm or 4.5in",
        }
        .into());
    };
    let Some((_, factor)) = MILLIMETRES.iter().find(|(name, _)| *name == unit) else {
        return Err(format!("unknown unit `{unit}`; use mm, cm, m, in or pt"));
    };
    Some(number * factor)
        .filter(|length| length.is_finite())
        .ok_or("this length is too large".into())
}

/// As [`length`], but more than 0.
pub fn positive_length(text: &str) -> Result<f64, String> {
    Some(length(text)?)
        .filter(|&length| length > 0.)
        .ok_or("the length must be more than 0".into())
}

/// Parses lengths such as `50x70cm`. A unit on the last alone counts for all.
pub fn sides<const N: usize>(text: &str, expected: &str) -> Result<[f64; N], String> {
    let sides: Vec<_> = text.split(['x', 'X', '×', '*']).map(str::trim).collect();
    let sides: [&str; N] = sides.try_into().or(Err(expected))?;
    let units = sides.map(|side| &side[side.trim_end_matches(char::is_alphabetic).len()..]);
    let common = units[..N - 1].iter().all(|unit| unit.is_empty());
    let mut lengths = [0.; N];
    for ((length, side), unit) in lengths.iter_mut().zip(sides).zip(units) {
        let implied = if common && unit.is_empty() {
            units[N - 1]
        } else {
            ""
        };
        *length = positive_length(&format!("{side}{implied}"))?;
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

/// Such as `2,046`.
pub fn grouped(count: u64) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

/// Such as `1 part` or `2,046 parts`.
pub fn counted(count: u64, noun: &str) -> String {
    let digits = grouped(count);
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as `212 kB` or `1.5 MB`.
pub fn file_size(bytes: u64) -> String {
    let power = (bytes.max(1).ilog10() / 3).min(4);
    let size = bytes as f64 / 1000_f64.powi(power as i32);
    let decimals = usize::from(power > 0 && size < 10.);
    let unit = ["bytes", "kB", "MB", "GB", "TB"][power as usize];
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
        assert_eq!(length("72pt"), length("1in"));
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
