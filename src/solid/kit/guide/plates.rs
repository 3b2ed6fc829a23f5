//! Each plate as it comes off the printer, with a number at every piece.

use rayon::prelude::*;

use super::figure::{BODY, Error, Figure, Frame, Group, PAGE};
use super::{signs, words};
use crate::drawing::Canvas;
use crate::geometry::{Bounds, Point};
use crate::scene::{Colour, View};
use crate::solid::kit::contents::Contents;
use crate::solid::kit::make::Purpose;
use crate::solid::kit::paths::plate_path;
use crate::solid::kit::plates::Plate;

/// Columns and rows on a page. A plate is then large enough for a number at the smallest piece.
const GRID: [usize; 2] = [1, 2];

/// The degrees above the horizon from which a plate is seen: so high that few pieces hide others, and
/// low enough to show their shapes.
const ELEVATION: f64 = 80.;

/// A piece that is at least this many millimetres both ways has its number on it. A number would hide
/// a smaller piece, so it goes at that piece's front edge.
const LARGE: f64 = 24.;

/// The millimetres of bed that are shown around the pieces. If the whole bed were shown, small pieces
/// would be hard to see.
const BORDER: f64 = 6.;

/// The millimetres at the top of a panel that are left for the names of the plate's file and filament.
const NAME: f64 = 13.;

/// The millimetres between the drawing of a plate and the edge of its panel.
const FIGURE_MARGIN: f64 = 4.;

/// The thickness of the bed as it is drawn, in millimetres.
const BED_THICKNESS: f64 = 2.;

pub fn pages(kit: &Contents) -> Result<Vec<Canvas<'static>>, Error> {
    let [columns, rows] = GRID;
    let per_page = columns * rows;
    let page = |(sheet, plates): (usize, &[Plate])| {
        let mut page = Canvas::blank(PAGE);
        for (cell, plate) in plates.iter().enumerate() {
            let frame = BODY.cell(GRID, cell).inset(signs::PANEL_MARGIN);
            signs::panel(&mut page, frame, &plate_path(kit, sheet * per_page + cell));
            name_filament(plate, frame, &mut page);
            draw(kit, plate, frame, &mut page)?;
        }
        Ok(page)
    };
    let sheets = kit.plates.par_chunks(per_page);
    sheets.enumerate().map(page).collect()
}

fn name_filament(plate: &Plate, panel: Frame, page: &mut Canvas) {
    let [left, down] = [3., NAME - 1.];
    let Some(colour) = plate.colour else {
        words::line(
            page,
            "Filament: any colour",
            panel.at([left, down]),
            words::TEXT,
        );
        return;
    };
    let name = format!("Filament: {}", words::filament(colour));
    let width = words::line(page, &name, panel.at([left, down]), words::TEXT);
    signs::swatch(page, panel.at([left + width + signs::SIGN, down]), colour);
}

/// Draws the plate in `frame`, under its name, and labels each item.
fn draw(kit: &Contents, plate: &Plate, frame: Frame, page: &mut Canvas) -> Result<(), Error> {
    let mut group = Group::new();
    group.add_box(bed(kit, plate), signs::grey(0.6))?;
    for item in &plate.items {
        let colour = plate.colour.unwrap_or(signs::any_filament());
        group.add(&kit.designs[item.design], &item.placement, colour)?;
    }
    let view = View::new(0., ELEVATION);
    let under_name = Frame {
        corner: frame.at([0., NAME]),
        size: [frame.size[0], frame.size[1] - NAME],
    };
    let figure = Figure::shaded(&group.finish()?, view, under_name.inset(FIGURE_MARGIN))?;
    figure.draw_on(page);
    label_items(kit, plate, &figure, page);
    Ok(())
}

/// Labels each item of the plate's `figure`. A piece gets its number, and a trial socket its clearance.
fn label_items(kit: &Contents, plate: &Plate, figure: &Figure, page: &mut Canvas) {
    for item in &plate.items {
        let design = &kit.designs[item.design];
        let bounds = item.bounds(&kit.designs);
        let [width, depth, _] = design.size;
        let [x, y] = if width.min(depth) >= LARGE {
            figure.project(item.placement.point(design.centre))
        } else {
            let [_, front, _] = bounds.min;
            figure.project(Point::new(bounds.centre().x, front, 0.))
        };
        match design.purpose {
            Purpose::Piece(number) => {
                signs::badge(page, &number.to_string(), [x, y], Colour::BLACK);
            }
            Purpose::TrialSocket(clearance) => {
                let below = [x, y + 1.5 * signs::BADGE];
                signs::badge(page, &format!("{clearance:.2}"), below, Colour::BLACK);
            }
            Purpose::TrialPeg => {}
        }
        let aside = signs::BADGE + 0.7 * signs::SIGN;
        if design.needs_support {
            signs::support_sign(page, [x - aside, y]);
        }
        if design.needs_brim {
            signs::brim_sign(page, [x + aside, y]);
        }
    }
}

/// As much of the bed as has pieces on it.
fn bed(kit: &Contents, plate: &Plate) -> Bounds {
    let items = plate.items.iter().map(|item| item.bounds(&kit.designs));
    let mut bed = items.fold(Bounds::EMPTY, Bounds::union).padded(BORDER);
    // The pieces stand on z = 0, and the bed is a slab below that.
    bed.min[2] = -BED_THICKNESS;
    bed.max[2] = 0.;
    bed
}
