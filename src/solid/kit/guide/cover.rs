//! The first page: the finished tree, with its height and the number of its pieces.

use super::figure::{Error, Figure, Frame, Group};
use super::{BODY, PAGE, marks};
use crate::drawing::Canvas;
use crate::scene::{Colour, Scene, View};
use crate::solid::kit::Contents;

/// The room to the left of the tree for its height, and under it for the count, in millimetres.
const MARGIN: f64 = 22.;

/// The height of the count of pieces, in millimetres. The label of the tree's height is sized from it.
const TEXT: f64 = 5.;

/// The cover's view of the tree: from a little above and to the right, which shows three faces of a cube.
pub fn view() -> View {
    View::new(20., 15.)
}

/// The whole tree, each piece in its colour.
pub fn tree(kit: &Contents) -> Result<Scene, Error> {
    let mut group = Group::new();
    for piece in &kit.pieces {
        let design = &kit.designs[piece.design];
        group.add(design, &piece.transform, piece.material.colour)?;
    }
    group.finish()
}

pub fn page(kit: &Contents) -> Result<Canvas<'static>, Error> {
    let frame = Frame {
        corner: BODY.at([MARGIN, 0.]),
        size: BODY.size.map(|side| side - MARGIN),
    };
    let tree = tree(kit)?;
    let figure = Figure::shaded(&tree, view(), frame)?;
    let mut page = Canvas::blank(PAGE);
    figure.draw_on(&mut page);

    let drawn = figure.frame_of(&tree, view());
    let [drawn_width, drawn_height] = drawn.size;
    // A point to the left of the tree, `down` millimetres below its middle.
    let beside = |down: f64| drawn.at([-MARGIN / 2., drawn_height / 2. + down]);
    // One arrow points up from the label of the height, and one points down.
    for way in [-1., 1.] {
        marks::arrow(
            &mut page,
            beside(way * TEXT),
            beside(way * drawn_height / 2.),
        );
    }
    let [_, _, tree_height] = kit.report.size;
    let height = format!("{tree_height:.0} mm");
    page.label(&height, beside(0.), 0.7 * TEXT, Colour::BLACK);
    let under = drawn.at([drawn_width / 2., drawn_height + MARGIN / 2.]);
    page.label(
        &format!("{} ×", kit.pieces.len()),
        under,
        TEXT,
        Colour::BLACK,
    );
    Ok(page)
}
