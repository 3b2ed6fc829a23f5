//! The first page: the finished tree, what to do, and the legend.

use super::figure::{BODY, Error, Figure, Frame, Group, PAGE};
use super::signs;
use super::words::{self, HEADING, LEADING, TEXT};
use crate::drawing::Canvas;
use crate::scene::{Colour, View};
use crate::solid::kit::contents::Contents;
use crate::solid::kit::make::Purpose;

/// The millimetres of the page's height that the heading takes, and then the tree.
const TITLE: f64 = 10.;
const PICTURE: f64 = 128.;

/// The millimetres to the left of each paragraph, for its number or its sign.
const INDENT: f64 = 10.;

/// The cover's view of the tree: from a little above and to the right, which shows three faces of a cube.
pub fn view() -> View {
    View::new(20., 15.)
}

pub fn page(kit: &Contents) -> Result<Canvas<'static>, Error> {
    let mut page = Canvas::blank(PAGE);
    let [_, _, height] = kit.report.size;
    let title = format!("A tree {height:.0} mm tall, in {} pieces", kit.pieces.len());
    words::line(&mut page, &title, BODY.at([0., HEADING / 2.]), HEADING);

    let mut tree = Group::new();
    for piece in &kit.pieces {
        let colour = signs::printed_colour(kit, piece);
        tree.add(&kit.designs[piece.design], &piece.transform, colour)?;
    }
    let frame = Frame {
        corner: BODY.at([0., TITLE]),
        size: [BODY.size[0], PICTURE],
    };
    Figure::shaded(&tree.finish()?, view(), frame)?.draw_on(&mut page);

    let mut top = TITLE + PICTURE + LEADING;
    // Writes a paragraph, and returns where its number or sign goes.
    let mut add = |page: &mut Canvas, text: &str| {
        let beside = BODY.at([INDENT / 3., top + LEADING / 2.]);
        let frame = Frame {
            corner: BODY.at([INDENT, top]),
            size: [BODY.size[0] - INDENT, 0.],
        };
        top += words::paragraph(page, text, frame) + LEADING / 2.;
        beside
    };
    for (text, number) in instructions(kit).iter().zip(1..) {
        let beside = add(&mut page, text);
        page.label(&format!("{number}."), beside, TEXT, Colour::BLACK);
    }
    add(&mut page, "");
    let beside = add(&mut page, "A piece, by its number.");
    signs::badge(&mut page, "7", beside, Colour::BLACK);
    let [x, y] = add(
        &mut page,
        "The dots that a small piece has in place of its number.",
    );
    signs::dots(&mut page, [x - 1., y], 2);
    let beside = add(&mut page, "A branch that you built in an earlier step.");
    signs::badge(&mut page, "A", beside, Colour::BLACK);
    let beside = add(&mut page, "The piece needs support.");
    signs::support_sign(&mut page, beside);
    let beside = add(
        &mut page,
        "The piece needs a brim: a flat rim that holds it to the bed.",
    );
    signs::brim_sign(&mut page, beside);
    Ok(page)
}

fn instructions(kit: &Contents) -> [String; 4] {
    let clearance = kit.options.clearance;
    let is_no_looser =
        |purpose| matches!(purpose, Purpose::TrialSocket(it) if it < clearance + 1e-6);
    let studs = kit
        .designs
        .iter()
        .filter(|it| is_no_looser(it.purpose))
        .count();
    let studs = match studs {
        1 => "1 stud".into(),
        count => format!("{count} studs"),
    };
    let trial = match kit.report.trial_plates {
        1 => "plate 1".into(),
        last => format!("plates 1 to {last}"),
    };
    [
        format!(
            "Print {trial}, the trial, and push its peg into each block. This kit fits like the block \
             with {studs}: a clearance of {clearance} mm. If another block slides on with less play, or \
             this one will not, make the kit again with the clearance of the best."
        ),
        "Print the other plates as they lie. PrusaSlicer finds the supports and brims in the files. In \
         another slicer, switch them on only for the pieces that have the signs below."
            .into(),
        "Sort the pieces by the number that is sunk beside each socket, and read it with the socket \
         above. A small piece has dots instead, or is known by its outline in the list."
            .into(),
        "Follow the steps. Try each joint dry, since a peg fits only one way round. Then put superglue \
         or epoxy on the peg and its face. Let a branch set before it goes on."
            .into(),
    ]
}
