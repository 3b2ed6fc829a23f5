//! What the writers of all formats share.

use crate::drawing::Options;
use crate::drawing::convex::Rect;
use crate::drawing::paper::MM_PER_INCH;

/// The program named in each file.
pub const CREATOR: &str = concat!("boxwood ", env!("CARGO_PKG_VERSION"));

/// A title is cut off here, so that an ordinary one fits the 255 characters that a line of SVG should have.
const TITLE_CHARACTERS: usize = 200;

const MM_PER_POINT: f64 = MM_PER_INCH / 72.;

/// The title without the characters that some format forbids, and cut off at [`TITLE_CHARACTERS`]. It
/// is `None` if nothing is left.
pub fn title(options: &Options) -> Option<String> {
    let is_allowed =
        |character: &char| !character.is_control() && !matches!(character, '\u{fffe}' | '\u{ffff}');
    let allowed = options.name.chars().filter(is_allowed);
    let title: String = allowed.take(TITLE_CHARACTERS).collect();
    if title.is_empty() { None } else { Some(title) }
}

/// A rectangle as the formats give one: by its bottom left corner and its size.
pub struct SizedRect<T> {
    pub left: T,
    pub bottom: T,
    pub width: T,
    pub height: T,
}

impl<T> SizedRect<T> {
    /// `from_mm` converts each length to a format's own unit.
    pub fn new(rect: &Rect, from_mm: impl Fn(f64) -> T) -> Self {
        let [left, bottom] = rect.lower();
        let [right, top] = rect.upper();
        Self {
            left: from_mm(left),
            bottom: from_mm(bottom),
            width: from_mm(right - left),
            height: from_mm(top - bottom),
        }
    }
}

/// A length in PostScript points, of which an inch has 72.
pub fn points(mm: f64) -> f64 {
    mm / MM_PER_POINT
}
