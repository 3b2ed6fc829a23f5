//! The steps of assembly. Each is a close view of one piece that is in place, with what goes onto it
//! pulled off its pegs, and a map: a small picture of where that is in the branch in hand.

use rayon::prelude::*;

use super::figure::{BODY, Error, Figure, Frame, Group, PAGE};
use super::{cover, signs, words};
use crate::drawing::Canvas;
use crate::geometry::{Bounds, Point, Transform};
use crate::scene::{Colour, Scene, View};
use crate::solid::kit::contents::Contents;
use crate::solid::kit::make::Piece;
use crate::solid::kit::peg::Peg;
use crate::solid::kit::sequence::{Addition, Step};
use crate::solid::prepare::Z_UP;

/// Columns and rows on a page.
const GRID: [usize; 2] = [2, 3];

/// The gap that is drawn between a peg's tip and the piece that goes onto it, in widths of the peg. It
/// keeps the piece clear of the end of the limb.
const PULL: f64 = 2.5;

/// The least gap between a peg's tip and its piece, as a fraction of the longest side of anything in
/// the step. That leaves room for an arrow where pegs are slender.
const LEAST_PULL: f64 = 0.3;

/// A peg shows best if the cosine between its axis and the viewer is this: its face is in view, and
/// the piece beyond it is not in the way.
const BEST_FACING: f64 = 0.3;

/// A step is drawn from the view of least cost. The cost is how far a peg's cosine is from
/// [`BEST_FACING`], plus 1 for each so many degrees that the view is turned from the cover's. Half a
/// turn costs only 0.12, so this mostly decides between views that are nearly as good. With a much lower
/// value, the cover's view would win even where it hides a peg.
const DEGREES_PER_COST: f64 = 1500.;

/// The side of the small picture of the tree, in millimetres.
const MAP: f64 = 20.;

/// The radius of the dot that marks a peg on the map, in millimetres.
const DOT_RADIUS: f64 = 0.4;

/// The millimetres around the close view.
const MARGIN: f64 = 4.;

/// One step, and what is needed to draw it.
struct Panel<'k> {
    kit: &'k Contents,
    /// The number of the branch in hand.
    branch: usize,
    is_first_of_branch: bool,
    step: &'k Step,
}

pub fn pages(kit: &Contents) -> Result<Vec<Canvas<'static>>, Error> {
    let mut panels = Vec::new();
    for (branch, built) in kit.branches.iter().enumerate() {
        panels.extend(built.steps.iter().enumerate().map(|(number, step)| Panel {
            kit,
            branch,
            is_first_of_branch: number == 0,
            step,
        }));
    }
    let [columns, rows] = GRID;
    let per_page = columns * rows;
    let page = |(sheet, panels): (usize, &[Panel])| {
        let mut page = Canvas::blank(PAGE);
        for (cell, panel) in panels.iter().enumerate() {
            let frame = BODY.cell(GRID, cell).inset(signs::PANEL_MARGIN);
            signs::panel(&mut page, frame, &(sheet * per_page + cell + 1).to_string());
            words::line(
                &mut page,
                &panel.caption(),
                frame.at([3., 12.]),
                words::TEXT,
            );
            let map = Frame {
                corner: frame.at([frame.size[0] - MAP - 1., 1.]),
                size: [MAP; 2],
            };
            panel.draw_map(map, &mut page)?;
            let below_map = Frame {
                corner: frame.at([0., MAP - MARGIN]),
                size: [frame.size[0], frame.size[1] - MAP + MARGIN],
            };
            panel.draw(below_map.inset(MARGIN), &mut page)?;
        }
        Ok(page)
    };
    panels.par_chunks(per_page).enumerate().map(page).collect()
}

impl Panel<'_> {
    fn caption(&self) -> String {
        let name = words::branch_name(self.branch);
        let copies = self.kit.branches[self.branch].copies;
        if self.branch + 1 == self.kit.branches.len() {
            "On the tree".into()
        } else if self.is_first_of_branch {
            format!("Branch {name}: make {copies}")
        } else if copies == 1 {
            format!("Add to branch {name}")
        } else {
            format!("Add to all {copies} of branch {name}")
        }
    }

    /// The pieces that an addition brings.
    fn pieces(&self, addition: &Addition) -> Vec<&Piece> {
        match addition.branch {
            Some(_) => self.kit.branch_of(addition.piece),
            None => vec![&self.kit.pieces[addition.piece]],
        }
    }

    /// The peg of each addition.
    fn pegs(&self) -> Vec<Peg> {
        let additions = self.step.additions.iter();
        let seats = additions.filter_map(|addition| self.kit.pieces[addition.piece].seat);
        seats.map(|seat| seat.peg).collect()
    }

    /// The close view, with an arrow from each addition to its peg. Everything has its number or letter.
    fn draw(&self, frame: Frame, page: &mut Canvas) -> Result<(), Error> {
        let kit = self.kit;
        let onto = &kit.pieces[self.step.onto];
        let pegs = self.pegs();
        let additions = || self.step.additions.iter().zip(&pegs);
        let largest = additions()
            .map(|(addition, _)| self.longest_side(&self.pieces(addition)))
            .fold(self.longest_side(&[onto]), f64::max);
        let gap = |peg: &Peg| (PULL * peg.width).max(LEAST_PULL * largest);
        let pull = |peg: &Peg| peg.axis() * (peg.length() + gap(peg));

        let mut group = Group::new();
        group.add(
            &kit.designs[onto.design],
            &onto.transform,
            signs::printed_colour(kit, onto),
        )?;
        for (addition, peg) in additions() {
            for piece in self.pieces(addition) {
                // With a palette, colour is part of what tells the pieces apart.
                let colour = match kit.options.palette {
                    Some(_) => piece.material.colour,
                    None => signs::accent(),
                };
                let place = &Transform::translation(pull(peg)) * &piece.transform;
                group.add(&kit.designs[piece.design], &place, colour)?;
            }
        }
        let figure = Figure::shaded(&group.finish()?, best_view(&pegs), frame)?;
        figure.draw_on(page);

        let number = |piece: &Piece| (piece.design + 1).to_string();
        signs::badge(
            page,
            &number(onto),
            figure.project(self.centre(onto)),
            signs::grey(0.3),
        );
        for (addition, peg) in additions() {
            let socket = peg.frame.origin + pull(peg);
            let tip = peg.frame.origin + peg.axis() * peg.length();
            // The arrow stops short of both the socket and the tip.
            let [from, to] =
                [0.25, 0.85].map(|fraction| figure.project(socket.lerp(&tip, fraction)));
            signs::arrow(page, from, to);
            let piece = &kit.pieces[addition.piece];
            let name = addition
                .branch
                .map_or_else(|| number(piece), words::branch_name);
            signs::badge(
                page,
                &name,
                figure.project(self.centre(piece) + pull(peg)),
                Colour::BLACK,
            );
        }
        Ok(())
    }

    /// The finished branch in grey, with the new pieces picked out.
    fn draw_map(&self, frame: Frame, page: &mut Canvas) -> Result<(), Error> {
        let view = cover::view();
        let branch = self.scene(self.kit.branch_of(self.kit.branches[self.branch].root))?;
        let map = Figure::silhouette(&branch, view, frame, signs::grey(0.8))?;
        map.draw_on(page);
        let new = self.scene(self.step.additions.iter().flat_map(|it| self.pieces(it)))?;
        Figure::silhouette(&new, view, map.frame_of(&new, view), signs::accent())?.draw_on(page);
        for peg in self.pegs() {
            let dot = signs::circle(map.project(peg.frame.origin), DOT_RADIUS);
            page.fill(&dot, Colour::BLACK);
        }
        Ok(())
    }

    fn scene<'p>(&self, pieces: impl IntoIterator<Item = &'p Piece>) -> Result<Scene, Error> {
        let mut group = Group::new();
        for piece in pieces {
            group.add(
                &self.kit.designs[piece.design],
                &piece.transform,
                Colour::BLACK,
            )?;
        }
        group.finish()
    }

    /// Roughly, the longest side of the box around some pieces.
    fn longest_side(&self, pieces: &[&Piece]) -> f64 {
        let diagonal = |piece: &&Piece| {
            let ends = [Point::origin(), self.kit.designs[piece.design].size.into()];
            ends.map(|end| piece.transform.point(end))
        };
        let bounds = Bounds::around(pieces.iter().flat_map(diagonal));
        bounds.size().into_iter().fold(0., f64::max)
    }

    /// The piece's centre of mass, in the tree.
    fn centre(&self, piece: &Piece) -> Point {
        piece.transform.point(self.kit.designs[piece.design].centre)
    }
}

/// The view in which the worst placed peg shows best. It stays near the cover's, so that the tree
/// need not be turned far.
fn best_view(pegs: &[Peg]) -> View {
    let usual = cover::view();
    let mut best = usual;
    let mut least = f64::INFINITY;
    for turn in (-180..180).step_by(15).map(f64::from) {
        for rise in [0., 15., 30., -30., -45.] {
            let view = View::new(usual.azimuth() + turn, usual.elevation() + rise);
            // A view's direction is y up, and a kit's pegs are z up.
            let viewer = Z_UP.vector(view.direction());
            let miss = |peg: &Peg| (peg.axis().dot(&viewer) - BEST_FACING).abs();
            let worst = pegs.iter().map(miss).fold(0., f64::max);
            let cost = worst + (turn.abs() + rise.abs()) / DEGREES_PER_COST;
            if cost < least {
                least = cost;
                best = view;
            }
        }
    }
    best
}
