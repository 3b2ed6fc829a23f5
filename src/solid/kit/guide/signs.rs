//! What is drawn over the figures: numbers, arrows and signs. Lengths are millimetres of the page.

use nalgebra::Vector2;

use super::figure::Frame;
use crate::drawing::Canvas;
use crate::geometry::sin_cos_degrees;
use crate::scene::Colour;
use crate::solid::kit::contents::Contents;
use crate::solid::kit::make::Piece;

/// The width of outlines, the width of an arrow's shaft, and the length of its head.
const LINE: f64 = 0.25;
const ARROW_LINE: f64 = 0.5;
const ARROW_HEAD: f64 = 2.2;

/// The height of the digits on a piece, and of those that number a plate or a step.
const SMALL_TEXT: f64 = 2.6;
const LARGE_TEXT: f64 = 5.;

/// The space around each panel, within its cell of the page's grid.
pub const PANEL_MARGIN: f64 = 1.5;

/// The distance from a panel's top and left edges to its name.
const NAME_INSET: f64 = 3.;

/// The radius of the disc behind a piece's number.
pub const BADGE: f64 = 2.5;

pub fn grey(lightness: f64) -> Colour {
    Colour::new(lightness, lightness, lightness)
}

/// The colour of what is new in a step.
pub fn accent() -> Colour {
    Colour::new(1., 0.55, 0.15)
}

/// The colour that a piece is printed in: its own with a palette, and otherwise that of any filament.
pub fn printed_colour(kit: &Contents, piece: &Piece) -> Colour {
    match kit.options.palette {
        Some(_) => piece.material.colour,
        None => any_filament(),
    }
}

pub fn any_filament() -> Colour {
    grey(0.9)
}

/// A square of a filament's colour.
pub fn swatch(page: &mut Canvas, centre: [f64; 2], colour: Colour) {
    let at = sign(page, centre);
    let square = [[-1., -1.], [1., -1.], [1., 1.], [-1., 1.], [-1., -1.]];
    let square = square.map(|corner| at(corner.map(|unit| unit * SIGN / 2.)));
    page.fill(&square[..4], colour);
    page.stroke(&square, LINE, Colour::BLACK);
}

/// A row of dots as a small piece has them, from the middle of the first. Returns its width.
pub fn dots(page: &mut Canvas, [x, y]: [f64; 2], count: usize) -> f64 {
    const PITCH: f64 = 2.;
    for dot in 0..count {
        page.fill(&circle([x + PITCH * dot as f64, y], 0.6), Colour::BLACK);
    }
    PITCH * count as f64
}

/// An outline round a plate or a step, with its name in the corner.
pub fn panel(page: &mut Canvas, frame: Frame, text: &str) {
    let [width, height] = frame.size;
    let corners = [
        [0., 0.],
        [width, 0.],
        [width, height],
        [0., height],
        [0., 0.],
    ];
    page.stroke(&corners.map(|corner| frame.at(corner)), LINE, grey(0.6));
    let half_width = Canvas::label_width(text, LARGE_TEXT) / 2.;
    let centre = frame.at([NAME_INSET + half_width, NAME_INSET + LARGE_TEXT / 2.]);
    page.label(text, centre, LARGE_TEXT, Colour::BLACK);
}

/// Text on a white disc, which is stretched sideways if the text needs it.
pub fn badge(page: &mut Canvas, text: &str, centre: [f64; 2], ink: Colour) {
    // How far each half of the disc moves outwards. Text up to 0.6 of its diameter fits as it is.
    let stretch = (Canvas::label_width(text, SMALL_TEXT) / 2. - 0.6 * BADGE).max(0.);
    let mut outline = circle(centre, BADGE);
    for [x, _] in &mut outline {
        // Corners left of the centre move left, and the others move right.
        *x += stretch.copysign(*x - centre[0]);
    }
    page.fill(&outline, Colour::WHITE);
    page.stroke(&outline, LINE, ink);
    page.label(text, centre, SMALL_TEXT, ink);
}

/// A closed polygon that looks round at the size of a badge. No corner is straight above or below the
/// centre, so `badge` can pull the left and right halves apart.
pub fn circle([x, y]: [f64; 2], radius: f64) -> Vec<[f64; 2]> {
    // A corner every 10 degrees, starting at 5. The last is the first again, which closes the polygon.
    let corner = |step: u32| {
        let (sin, cos) = sin_cos_degrees(f64::from(10 * step + 5));
        [x + radius * cos, y + radius * sin]
    };
    (0..=36).map(corner).collect()
}

/// An arrow with its tip at `to`. Nothing is drawn if the two points are the same.
pub fn arrow(page: &mut Canvas, from: [f64; 2], to: [f64; 2]) {
    let tip = Vector2::from(to);
    let Some(along) = (tip - Vector2::from(from)).try_normalize(0.) else {
        return;
    };
    // The head is a triangle. `neck` is the middle of its base, and `barb` leads from there to a corner.
    let neck = tip - along * ARROW_HEAD;
    let barb = Vector2::new(-along.y, along.x) * 0.4 * ARROW_HEAD;
    page.stroke(&[from, neck.into()], ARROW_LINE, Colour::BLACK);
    page.fill(
        &[to, (neck + barb).into(), (neck - barb).into()],
        Colour::BLACK,
    );
}

/// A slope on three posts, for a piece that needs support.
pub fn support_sign(page: &mut Canvas, centre: [f64; 2]) {
    let at = sign(page, centre);
    page.fill(
        &[[-1.4, -1.4], [1.4, -1.4], [-1.4, 0.2]].map(at),
        Colour::BLACK,
    );
    for x in [-1., 0., 1.] {
        page.stroke(&[[x, -1.3], [x, 1.4]].map(at), LINE, Colour::BLACK);
    }
}

/// A top hat, for a piece that needs a brim.
pub fn brim_sign(page: &mut Canvas, centre: [f64; 2]) {
    let at = sign(page, centre);
    let crown = [[-0.6, -1.2], [0.6, -1.2], [0.6, 1.], [-0.6, 1.]];
    page.fill(&crown.map(at), Colour::BLACK);
    page.stroke(&[[-1.4, 1.], [1.4, 1.]].map(at), 2. * LINE, Colour::BLACK);
}

/// The side of a sign.
pub const SIGN: f64 = 3.6;

/// Clears a square for a sign, and returns a function from offsets about its centre to points of the
/// page.
fn sign(page: &mut Canvas, [x, y]: [f64; 2]) -> impl Fn([f64; 2]) -> [f64; 2] + Copy + use<> {
    let at = move |[right, down]: [f64; 2]| [x + right, y + down];
    let square = [[-1., -1.], [1., -1.], [1., 1.], [-1., 1.]];
    let square = square.map(|corner| at(corner.map(|unit| unit * SIGN / 2.)));
    page.fill(&square, Colour::WHITE);
    at
}
