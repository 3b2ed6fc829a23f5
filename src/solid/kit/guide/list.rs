//! The list of pieces: each design from above at its true size, to lay a print on, with its count.

use rayon::prelude::*;

use super::figure::{BODY, Error, Figure, Frame, Group, PAGE};
use super::signs::{self, BADGE, SIGN};
use super::words::{self, HEADING, TEXT};
use crate::drawing::Canvas;
use crate::geometry::Transform;
use crate::scene::{Colour, View};
use crate::solid::kit::contents::Contents;
use crate::solid::kit::mark::Sign;

/// The millimetres at the top of each page, for its heading and its ruler.
const TOP: f64 = 14.;

/// The length of the ruler, which shows whether the page was printed at its true size.
const RULER: f64 = 50.;

/// The millimetres above an outline for its caption, and the least width of the two.
const CAPTION: f64 = 8.;
const LEAST_WIDTH: f64 = 40.;

/// The millimetres between entries.
const GAP: f64 = 6.;

struct Entry {
    design: usize,
    /// Around the outline, without its caption.
    frame: Frame,
    /// 1 for true size, and more for a piece that is larger than the page.
    reduction: f64,
}

pub fn pages(kit: &Contents) -> Result<Vec<Canvas<'static>>, Error> {
    let page = |entries: &Vec<Entry>| {
        let mut page = Canvas::blank(PAGE);
        words::line(
            &mut page,
            "Pieces, at true size",
            BODY.at([0., HEADING / 2.]),
            HEADING,
        );
        let [left, right] = [RULER, 0.].map(|back| BODY.size[0] - back);
        let ruler = [[left, 2.], [left, 4.], [right, 4.], [right, 2.]];
        page.stroke(&ruler.map(|point| BODY.at(point)), 0.25, Colour::BLACK);
        let above = BODY.at([left + RULER / 2., 1.]);
        page.label(&format!("{RULER} mm"), above, TEXT, Colour::BLACK);
        for entry in entries {
            entry.draw(kit, &mut page)?;
        }
        Ok(page)
    };
    lay_out(kit).par_iter().map(page).collect()
}

/// The entries of each page, in rows and in the order of their numbers.
fn lay_out(kit: &Contents) -> Vec<Vec<Entry>> {
    let [page_width, page_height] = BODY.size;
    let mut pages = Vec::new();
    let mut entries = Vec::new();
    let [mut left, mut top, mut bottom] = [0., TOP, TOP];
    for design in 0..kit.report.different {
        let [width, depth, _] = kit.designs[design].size;
        let reduction = (width / page_width)
            .max(depth / (page_height - TOP - CAPTION))
            .ceil();
        let size = [width / reduction, depth / reduction];
        let taken = size[0].max(LEAST_WIDTH);
        if left + taken > page_width {
            [left, top] = [0., bottom + GAP];
        }
        if top + CAPTION + size[1] > page_height && !entries.is_empty() {
            pages.push(std::mem::take(&mut entries));
            [left, top, bottom] = [0., TOP, TOP];
        }
        let corner = BODY.at([left, top + CAPTION]);
        entries.push(Entry {
            design,
            frame: Frame { corner, size },
            reduction,
        });
        left += taken + GAP;
        bottom = bottom.max(top + CAPTION + size[1]);
    }
    pages.push(entries);
    pages
}

impl Entry {
    fn draw(&self, kit: &Contents, page: &mut Canvas) -> Result<(), Error> {
        let design = &kit.designs[self.design];
        let mut group = Group::new();
        group.add(design, &Transform::IDENTITY, signs::any_filament())?;
        Figure::shaded(&group.finish()?, View::new(0., 90.), self.frame)?.draw_on(page);

        let at = |right: f64| self.frame.at([right, -CAPTION / 2.]);
        signs::badge(
            page,
            &(self.design + 1).to_string(),
            at(BADGE),
            Colour::BLACK,
        );
        let mut right = 2. * BADGE + 2.;
        let copies = kit
            .pieces
            .iter()
            .filter(|it| it.design == self.design)
            .count();
        right += words::line(page, &format!("× {copies}"), at(right), TEXT) + SIGN;
        if design.needs_support {
            signs::support_sign(page, at(right));
            right += SIGN + 1.;
        }
        if design.needs_brim {
            signs::brim_sign(page, at(right));
            right += SIGN + 1.;
        }
        if let Some(Sign::Dots(count)) = design.mark.map(|mark| mark.sign) {
            right += signs::dots(page, at(right), count);
        }
        if self.reduction > 1. {
            words::line(
                page,
                &format!("shown at 1:{}", self.reduction),
                at(right),
                TEXT,
            );
        }
        Ok(())
    }
}
