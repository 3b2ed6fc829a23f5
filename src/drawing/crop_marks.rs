//! The marks by which a shop trims a page. Lengths are in millimetres.

/// A mark starts outside the bleed, and at least this far from the trim, so that a guillotine that
/// is a little off leaves none of it on the page.
const LEAST_OFFSET: f64 = 3.;

/// Long enough to lay a blade along.
const LENGTH: f64 = 5.;

/// Bare paper at each end of a mark, which keeps it off the bleed and off the edge of the file.
const CLEARANCE: f64 = 0.5;

/// The width of the slug: the border outside the bleed, which holds the marks.
pub fn slug(bleed: f64) -> f64 {
    (LEAST_OFFSET - bleed).max(0.) + LENGTH + 2. * CLEARANCE
}

/// The ends of two marks at each corner of a file of this size, in line with the edges of the trimmed
/// page. That lies `trim` inside each edge of the file.
pub fn lines([width, height]: [f64; 2], trim: f64) -> Vec<[[f64; 2]; 2]> {
    let starts = |side: f64| [CLEARANCE, side - CLEARANCE - LENGTH];
    let mut lines = Vec::new();
    for x in [trim, width - trim] {
        lines.extend(starts(height).map(|y| [[x, y], [x, y + LENGTH]]));
    }
    for y in [trim, height - trim] {
        lines.extend(starts(width).map(|x| [[x, y], [x + LENGTH, y]]));
    }
    lines
}
