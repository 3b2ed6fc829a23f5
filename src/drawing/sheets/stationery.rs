//! Paper with nothing on it but its marks.

use super::canvas::Canvas;
use super::poster_marks;
use crate::Colour;
use crate::drawing::convex::{self, Rect};
use crate::drawing::tolerance::HAIRLINE;
use crate::drawing::{Page, Poster, PosterSheet, crop_marks};

pub fn for_page(page: &Page) -> Canvas<'static> {
    let trim = page.slug + page.bleed;
    let mut canvas = Canvas::blank(page.size());
    canvas.printed = convex::grown(&page.rect(), -page.slug);
    canvas.trimmed = convex::grown(&page.rect(), -trim);
    if page.slug > 0. {
        canvas.add_marks(|marks| {
            for ends in crop_marks::lines(page.size(), trim) {
                marks.stroke(&ends, HAIRLINE, Colour::BLACK);
            }
        });
    }
    canvas
}

pub fn for_sheet(poster: &Poster, sheet: PosterSheet) -> Canvas<'static> {
    let [width, height] = poster.window_size(sheet);
    let [left, down] = poster.inset();
    let top = poster.sheet_size()[1] - down;
    let mut canvas = Canvas::blank(poster.sheet_size());
    canvas.printed = Rect::from_corners([left, top - height], [left + width, top]);
    canvas.add_marks(|marks| poster_marks::draw(poster, sheet, marks));
    canvas
}
