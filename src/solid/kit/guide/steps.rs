//! The steps of assembly. Each is a close view of one piece that is in place, with the pieces that go
//! onto it pulled off their pegs, and a map: a small picture of where in the tree they are.

use rayon::prelude::*;

use super::figure::{Error, Figure, Frame, Group};
use super::{BODY, PAGE, cover, marks};
use crate::drawing::Canvas;
use crate::geometry::{Point, Transform};
use crate::scene::{Colour, Scene, View};
use crate::solid::kit::{Contents, Peg, Piece, Purpose};
use crate::solid::prepare::Z_UP;

/// Columns and rows on a page.
const GRID: [usize; 2] = [2, 3];

/// More pieces than this in one step would hide each other.
const MOST_IN_STEP: usize = 3;

/// The gap that is drawn between a peg's tip and the piece that goes onto it, in widths of the peg. It
/// keeps the piece clear of the end of the limb.
const PULL: f64 = 2.5;

/// The least gap between a peg's tip and its piece, as a fraction of the longest side of any piece in
/// the step. That leaves room for an arrow where pegs are slender.
const LEAST_PULL: f64 = 0.2;

/// A peg shows best if the cosine between its axis and the viewer is this: its face is in view, and
/// the piece beyond it is not in the way.
const BEST_FACING: f64 = 0.4;

/// A step is drawn from the view of least cost. The cost is how far a peg's cosine is from
/// [`BEST_FACING`], plus 1 for each so many degrees that the view is turned from the cover's. Half a
/// turn costs only 0.12, so this mostly decides between views that are nearly as good. With a much lower
/// value, the cover's view would win even where it hides a peg.
const DEGREES_PER_COST: f64 = 1500.;

/// The side of the small picture of the tree, in millimetres.
const MAP: f64 = 26.;

/// The radius of the dot that marks a peg on the map, in millimetres.
const DOT_RADIUS: f64 = 0.4;

/// The millimetres around the close view.
const MARGIN: f64 = 4.;

/// Pieces that go onto one piece.
struct Step<'k> {
    parent: &'k Piece,
    children: Vec<Child<'k>>,
}

/// A piece that is put on in a step, and the peg of the parent that it goes onto.
struct Child<'k> {
    piece: &'k Piece,
    peg: Peg,
}

pub fn pages(kit: &Contents) -> Result<Vec<Canvas<'static>>, Error> {
    let map_frame = Frame {
        corner: [0.; 2],
        size: [MAP; 2],
    };
    let map = Figure::silhouette(
        &cover::tree(kit)?,
        cover::view(),
        map_frame,
        marks::grey(0.8),
    )?;
    let [columns, rows] = GRID;
    let per_page = columns * rows;
    let page = |(sheet, steps): (usize, &[Step])| {
        let mut page = Canvas::blank(PAGE);
        for (cell, step) in steps.iter().enumerate() {
            let frame = BODY.cell(GRID, cell).inset(marks::PANEL_MARGIN);
            let number = sheet * per_page + cell + 1;
            marks::panel(&mut page, frame, &number.to_string());
            // The map is in the panel's top right corner, a millimetre from each edge.
            let [panel_width, _] = frame.size;
            let corner = frame.at([panel_width - MAP - 1., 1.]);
            step.draw_map(kit, &map.moved_to(corner), &mut page)?;
            step.draw(kit, frame, &mut page)?;
        }
        Ok(page)
    };
    let steps = steps(kit);
    steps.par_chunks(per_page).enumerate().map(page).collect()
}

/// Groups the pieces into steps. It relies on the pieces that go onto one parent being next to each
/// other.
fn steps(kit: &Contents) -> Vec<Step<'_>> {
    let mut steps: Vec<Step> = Vec::new();
    for piece in &kit.pieces {
        let Some(seat) = piece.seat else {
            continue;
        };
        let parent = &kit.pieces[seat.parent];
        let child = Child {
            piece,
            peg: seat.peg,
        };
        if let Some(step) = steps.last_mut()
            && std::ptr::eq(step.parent, parent)
            && step.children.len() < MOST_IN_STEP
        {
            step.children.push(child);
        } else {
            steps.push(Step {
                parent,
                children: vec![child],
            });
        }
    }
    steps
}

impl Step<'_> {
    /// The close view: the parent in grey, and each child with an arrow to its peg. Every piece has its
    /// number.
    fn draw(&self, kit: &Contents, frame: Frame, page: &mut Canvas) -> Result<(), Error> {
        // With a palette, colour is part of what tells the pieces apart.
        let has_palette = kit.options.palette.is_some();
        let colour = |piece: &Piece| {
            if has_palette {
                piece.material.colour
            } else {
                marks::accent()
            }
        };
        let design = |piece: &Piece| &kit.designs[piece.design];
        let shown = self
            .children
            .iter()
            .map(|child| child.piece)
            .chain([self.parent]);
        let largest = shown
            .flat_map(|piece| design(piece).size)
            .fold(0., f64::max);
        let gap = |peg: &Peg| (PULL * peg.width).max(LEAST_PULL * largest);
        let pull = |peg: &Peg| peg.axis() * (peg.length() + gap(peg));

        let mut group = Group::new();
        let in_place = marks::grey(0.92);
        group.add(design(self.parent), &self.parent.transform, in_place)?;
        for Child { piece, peg } in &self.children {
            let place = &Transform::translation(pull(peg)) * &piece.transform;
            group.add(design(piece), &place, colour(piece))?;
        }
        let scene = group.finish()?;
        let view = self.view();
        let figure = Figure::shaded(&scene, view, beside_map(frame, &scene, view))?;
        figure.draw_on(page);

        let at = figure.project(centre(kit, self.parent));
        marks::badge(page, &number(kit, self.parent), at, marks::grey(0.3));
        for Child { piece, peg } in &self.children {
            let socket = peg.frame.origin + pull(peg);
            let tip = peg.frame.origin + peg.axis() * peg.length();
            // The arrow stops short of both the socket and the tip.
            let [from, to] =
                [0.25, 0.85].map(|fraction| figure.project(socket.lerp(&tip, fraction)));
            marks::arrow(page, from, to);
            let at = figure.project(centre(kit, piece) + pull(peg));
            marks::badge(page, &number(kit, piece), at, Colour::BLACK);
        }
        Ok(())
    }

    /// The whole tree in grey, with the new pieces picked out.
    fn draw_map(&self, kit: &Contents, map: &Figure, page: &mut Canvas) -> Result<(), Error> {
        let mut group = Group::new();
        for Child { piece, .. } in &self.children {
            group.add(&kit.designs[piece.design], &piece.transform, Colour::BLACK)?;
        }
        let pieces = group.finish()?;
        let frame = map.frame_of(&pieces, cover::view());
        map.draw_on(page);
        Figure::silhouette(&pieces, cover::view(), frame, marks::accent())?.draw_on(page);
        for Child { peg, .. } in &self.children {
            let dot = marks::circle(map.project(peg.frame.origin), DOT_RADIUS);
            page.fill(&dot, Colour::BLACK);
        }
        Ok(())
    }

    /// The view in which the worst placed peg shows best. It stays near the cover's, so that the tree
    /// need not be turned far.
    fn view(&self) -> View {
        let usual = cover::view();
        let mut best = usual;
        let mut least = f64::INFINITY;
        for turn in (-180..180).step_by(15).map(f64::from) {
            for rise in [0., 15., 30., -30., -45.] {
                let view = View::new(usual.azimuth() + turn, usual.elevation() + rise);
                // A view's direction is y up, and a kit's pegs are z up.
                let viewer = Z_UP.vector(view.direction());
                let miss = |child: &Child| (child.peg.axis().dot(&viewer) - BEST_FACING).abs();
                let worst = self.children.iter().map(miss).fold(0., f64::max);
                let cost = worst + (turn.abs() + rise.abs()) / DEGREES_PER_COST;
                if cost < least {
                    least = cost;
                    best = view;
                }
            }
        }
        best
    }
}

/// The part of a step's panel that the map leaves free: the part under the map for a wide scene, and
/// otherwise the part to the map's left.
fn beside_map(panel: Frame, scene: &Scene, view: View) -> Frame {
    let [width, height, _] = scene.transformed(&view.transform()).bounds().size();
    let [panel_width, panel_height] = panel.size;
    let free = if width > height {
        Frame {
            corner: panel.at([0., MAP - MARGIN]),
            size: [panel_width, panel_height - MAP + MARGIN],
        }
    } else {
        Frame {
            corner: panel.at([0., MARGIN]),
            size: [panel_width - MAP + MARGIN, panel_height - MARGIN],
        }
    };
    free.inset(MARGIN)
}

/// The number by which the guide calls the piece. Alike pieces share one.
fn number(kit: &Contents, piece: &Piece) -> String {
    match kit.designs[piece.design].purpose {
        Purpose::Piece(number) => number.to_string(),
        Purpose::TrialSocket(_) | Purpose::TrialPeg => String::new(),
    }
}

/// The piece's centre of mass, in the tree.
fn centre(kit: &Contents, piece: &Piece) -> Point {
    piece.transform.point(kit.designs[piece.design].centre)
}
