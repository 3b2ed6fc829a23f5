//! Parsing the values of the options of `boxwood draw`.

use boxwood::drawing::{Paper, Stroke};
use boxwood::{Colour, ParseColourError};

use crate::cli::units;

/// The page's colour, or `None` for a transparent page. clap reads a field that is spelt `Option` as
/// a flag that may be left out, and the alias prevents that reading.
pub type Background = Option<Colour>;

/// Whether an option's value is the word `none`.
fn says_none(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("none")
}

/// Parses `--stroke`: a length, or `none`. A length of 0 is no stroke either.
pub fn stroke(text: &str) -> Result<Stroke, String> {
    if says_none(text) {
        return Ok(Stroke::None);
    }
    let width = units::length(text)?;
    if width == 0. {
        return Ok(Stroke::None);
    }
    Ok(Stroke::Width(width))
}

/// Parses columns and rows, such as `3x2`.
pub fn grid(text: &str) -> Result<[u32; 2], String> {
    let count = |word: &str| word.trim().parse().ok().filter(|&count| count > 0);
    let counts = text.split_once(['x', 'X', '×', '*']);
    let counts = counts.and_then(|(columns, rows)| Some([count(columns)?, count(rows)?]));
    counts.ok_or("expected whole numbers of columns and rows, such as 3x2".into())
}

/// Parses `--background`: a colour, `none` or `transparent`.
pub fn background(text: &str) -> Result<Background, ParseColourError> {
    if says_none(text) || text.trim().eq_ignore_ascii_case("transparent") {
        return Ok(None);
    }
    text.parse().map(Some)
}

/// Parses a paper's name, such as `a4`, or its two sides, such as `50x70cm`.
pub fn paper(text: &str) -> Result<Paper, String> {
    if let Some(paper) = Paper::named(text) {
        return Ok(paper);
    }
    let expected = "expected a0 to a6, b0 to b6, letter, legal, tabloid, or a size such as 50x70cm";
    units::sides(text, expected).map(|[width, height]| Paper::new(width, height))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paper_is_a_name_or_two_lengths() {
        for text in ["A4", "210x297", "21 X 29.7 cm", "21cm×297", "0.21mx297mm"] {
            assert_eq!(paper(text), Ok(Paper::new(210., 297.)), "{text}");
        }
        for (text, cause) in [("c5", "letter"), ("0x5", "more than 0"), ("3x4ft", "unit")] {
            assert!(paper(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
