//! Text on a page, in capitals of single strokes. Lengths are millimetres of the page.

use super::figure::Frame;
use crate::drawing::Canvas;
use crate::scene::Colour;

/// The height of running text, and of a heading.
pub const TEXT: f64 = 2.4;
pub const HEADING: f64 = 4.;

/// From one line of running text to the next.
pub const LEADING: f64 = 4.6;

/// Writes one line from its left end, halfway up. Returns its width.
pub fn line(page: &mut Canvas, text: &str, [left, middle]: [f64; 2], height: f64) -> f64 {
    let width = Canvas::label_width(text, height);
    page.label(text, [left + width / 2., middle], height, Colour::BLACK);
    width
}

/// Writes running text from the top of `frame`, in lines as wide as that. Returns their height.
pub fn paragraph(page: &mut Canvas, text: &str, frame: Frame) -> f64 {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(last) if Canvas::label_width(&format!("{last} {word}"), TEXT) <= frame.size[0] => {
                *last += &format!(" {word}");
            }
            _ => lines.push(word.into()),
        }
    }
    for (number, text) in lines.iter().enumerate() {
        line(
            page,
            text,
            frame.at([0., (number as f64 + 0.5) * LEADING]),
            TEXT,
        );
    }
    lines.len() as f64 * LEADING
}

/// The nearest of the colours that have names, and the exact one, such as `tomato (f05040)`.
pub fn filament(colour: Colour) -> String {
    let distance = |bytes: &[u8; 3]| {
        let [red, green, blue] = bytes.map(|byte| f64::from(byte) / 255.);
        (Colour::new(red, green, blue).oklab() - colour.oklab()).norm()
    };
    let named = csscolorparser::NAMED_COLORS.entries();
    let nearest = named.min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b)));
    let name = nearest.map_or("", |(name, _)| name.as_str());
    format!("{name} ({})", colour.to_string().trim_start_matches('#'))
}

/// The letters that a branch is called by: A to Z, and then AA. I and O would be taken for digits.
pub fn branch_name(branch: usize) -> String {
    const LETTERS: &[u8] = b"ABCDEFGHJKLMNPQRSTUVWXYZ";
    let letter = char::from(LETTERS[branch % LETTERS.len()]);
    match branch / LETTERS.len() {
        0 => letter.into(),
        rounds => format!("{}{letter}", branch_name(rounds - 1)),
    }
}
