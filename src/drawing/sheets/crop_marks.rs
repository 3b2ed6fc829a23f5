//! The marks by which a shop trims a page. Lengths are in millimetres.

use super::canvas::Canvas;
use crate::Colour;
use crate::drawing::Page;
use crate::drawing::page::MM_PER_POINT;

/// A mark starts outside the bleed, and at least this far from the trim, so that a guillotine that
/// is a little off leaves none of it on the page.
const LEAST_OFFSET: f64 = 3.;

/// Long enough to lay a blade along.
const LENGTH: f64 = 5.;

/// The finest line that a printing press reproduces.
const WIDTH: f64 = 0.25 * MM_PER_POINT;

/// Bare paper at each end of a mark, which keeps it off the bleed and off the edge of the file.
const CLEARANCE: f64 = 0.5;

/// The width of the slug: the border outside the bleed, which holds the marks.
pub fn slug(bleed: f64) -> f64 {
    (LEAST_OFFSET - bleed).max(0.) + LENGTH + 2. * CLEARANCE
}

/// Draws two marks at each corner, in line with the edges of the trimmed page.
pub fn draw(page: &Page, canvas: &mut Canvas) {
    let [width, height] = page.size();
    // How far the trim lies inside each edge of the file.
    let trim = page.slug + page.bleed;
    // Where the two marks start that lie at the ends of a side of this length.
    let starts = |side: f64| [CLEARANCE, side - CLEARANCE - LENGTH];
    for x in [trim, width - trim] {
        for y in starts(height) {
            canvas.stroke(&[[x, y], [x, y + LENGTH]], WIDTH, Colour::BLACK);
        }
    }
    for y in [trim, height - trim] {
        for x in starts(width) {
            canvas.stroke(&[[x, y], [x + LENGTH, y]], WIDTH, Colour::BLACK);
        }
    }
}
