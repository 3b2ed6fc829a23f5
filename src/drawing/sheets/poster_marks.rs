//! What lies round the window of a poster's sheet: lines to cut by, arrowheads to align by, and a label.
//!
//! Sheets are glued into rows, each with its cut left edge at the tips of the arrowheads on the sheet
//! before. The rows are then joined in the same way, by their top edges.
//!
//! Lengths are in millimetres, from the sheet's top left corner.

use super::canvas::Canvas;
use crate::Colour;
use crate::drawing::poster::{MARK_BAND, Poster, PosterSheet};

/// Marks begin this far outside the window, so that none is left after a cut that is a little off.
const NEAR: f64 = 0.8;

/// Marks end this far outside the window, which keeps their round ends out of the margin.
const FAR: f64 = MARK_BAND - LINE_WIDTH;

/// Fine enough to cut by, and broad enough for any home printer.
const LINE_WIDTH: f64 = 0.15;

const ARROWHEAD_LENGTH: f64 = 2.5;
const ARROWHEAD_HALF_WIDTH: f64 = 0.9;

const LABEL_HEIGHT: f64 = 2.4;

/// The space between the label and a mark beside it.
const LABEL_GAP: f64 = 3.;

/// Draws all the marks of one sheet. Each corner of the window has two lines to cut by. If a next sheet
/// lies to the right or below, a pair of arrowheads shows where its cut edge goes.
pub fn draw(poster: &Poster, sheet: PosterSheet, canvas: &mut Canvas) {
    let inset = poster.inset();
    let far_corner = [0, 1].map(|axis| inset[axis] + poster.window_size(sheet)[axis]);
    let has_next = [sheet.column < poster.columns(), sheet.row < poster.rows()];
    for axis in 0..2 {
        // A point that is `along` this axis and `across` on the other.
        let point = |along: f64, across: f64| {
            if axis == 0 {
                [along, across]
            } else {
                [across, along]
            }
        };
        // Each of the two edges of the window that run along this axis, and which way is out.
        for (edge, outwards) in [(inset[1 - axis], -1.), (far_corner[1 - axis], 1.)] {
            let outside = |distance: f64| edge + outwards * distance;
            for cut in [inset[axis], far_corner[axis]] {
                let ends = [point(cut, outside(NEAR)), point(cut, outside(FAR))];
                canvas.stroke(&ends, LINE_WIDTH, Colour::BLACK);
            }
            if has_next[axis] {
                let next_edge = far_corner[axis] - poster.overlap();
                let base = outside(NEAR + ARROWHEAD_LENGTH);
                let corners = [
                    point(next_edge, outside(NEAR)),
                    point(next_edge - ARROWHEAD_HALF_WIDTH, base),
                    point(next_edge + ARROWHEAD_HALF_WIDTH, base),
                ];
                canvas.fill(&corners, Colour::BLACK);
            }
        }
    }
    label(sheet, inset[0], far_corner, canvas);
}

/// The label goes under the window, where it stays in sight until the next row is laid. If the window
/// is too narrow, the label goes to the right of its last mark.
fn label(sheet: PosterSheet, left: f64, [right, bottom]: [f64; 2], canvas: &mut Canvas) {
    let text = format!("row {} column {}", sheet.row, sheet.column);
    let width = Canvas::label_width(&text, LABEL_HEIGHT);
    let fits_under_window = width + 2. * LABEL_GAP <= right - left;
    let mark_before = if fits_under_window { left } else { right };
    let centre = [
        mark_before + LABEL_GAP + width / 2.,
        bottom + NEAR.midpoint(FAR),
    ];
    canvas.label(&text, centre, LABEL_HEIGHT, Colour::BLACK);
}
