//! Finding what is seen through the centre of each sample, a band of rows at a time.

use std::{cell::Cell, ops::Range, ptr};

use super::grid::SampleGrid;
use crate::drawing::convex::{self, Rect};
use crate::drawing::paths::Srgb8;
use crate::drawing::visibility::level_of_detail::footprint;
use crate::geometry::{Ball, Implicit, Point, Ray, Vector};
use crate::scene::{Material, Node, Part, Subtree};

/// A subtree whose radius is less than this fraction of a sample counts as a solid ball.
const SOLID_RADIUS: f64 = 1. / 256.;

/// Once this many subtrees have been opened within one fine subtree, the rest count as solid balls.
const OPENING_BUDGET: usize = 100_000;

/// The colour of faces too small to tell apart.
pub type MeanColour<'a> = dyn Fn(&Material) -> Srgb8 + Sync + 'a;

/// Samples side by side in one row, of one colour.
pub struct Run {
    pub columns: Range<usize>,
    pub colour: Srgb8,
}

/// The nearest surface found so far at one sample.
#[derive(Clone, Copy)]
struct Hit<'a> {
    z: f64,
    /// Its material, if it is a fine part.
    fine: Option<&'a Material>,
}

/// A depth buffer over some rows of samples.
pub struct DepthBuffer<'a> {
    grid: SampleGrid,
    first_row: usize,
    hits: Vec<Cell<Hit<'a>>>,
}

impl<'a> DepthBuffer<'a> {
    pub const ROWS: usize = 32;

    /// Fine parts go in front to back, so that most are found hidden and never opened.
    pub fn new(grid: SampleGrid, index: usize, parts: &[&Part<'a>], fine: &[&Node<'a>]) -> Self {
        let nothing = Hit {
            z: f64::NEG_INFINITY,
            fine: None,
        };
        let band = Self {
            grid,
            first_row: index * Self::ROWS,
            hits: vec![Cell::new(nothing); Self::ROWS * grid.columns],
        };
        for part in parts.iter().take_while(|_| !fine.is_empty()) {
            band.add_part(part, None);
        }
        let mut fine: Vec<_> = fine.iter().map(|&node| (Ball::of(node), node)).collect();
        fine.sort_by(|(a, _), (b, _)| b.centre.z.total_cmp(&a.centre.z));
        for (ball, node) in fine {
            match node {
                Node::Part(part) => band.add_part(part, Some(part.material)),
                Node::Subtree(subtree) if band.exposes(&ball) => band.add_subtree(subtree),
                Node::Subtree(_) => {}
            }
        }
        band
    }

    /// The fine parts in each row.
    pub fn runs(&self, colour: &MeanColour) -> Vec<Vec<Run>> {
        let material = |hit: &Cell<Hit>| hit.get().fine.map(ptr::from_ref);
        let runs = |row: &[Cell<Hit>]| {
            let mut end = 0;
            let alike = row.chunk_by(|a, b| material(a) == material(b));
            let runs = alike.filter_map(|hits| {
                end += hits.len();
                Some(Run {
                    columns: end - hits.len()..end,
                    colour: colour(hits[0].get().fine?),
                })
            });
            runs.collect()
        };
        self.hits.chunks(self.grid.columns).map(runs).collect()
    }

    fn add_subtree(&self, subtree: &Subtree<'a>) {
        let mut opened = 0;
        let open = |subtree: &Subtree<'a>| {
            let ball = subtree.ball();
            if !self.exposes(&ball) {
                return false;
            }
            opened += 1;
            let solid =
                ball.radius < SOLID_RADIUS * self.grid.sample_size || opened > OPENING_BUDGET;
            if solid {
                let fine = subtree.parts().next().map(|part| part.material);
                self.add(&square(&ball), fine, |point| ball_depth(&ball, point));
            }
            !solid
        };
        for node in subtree.walk(open) {
            if let Node::Part(part) = node {
                self.add_part(&part, Some(part.material));
            }
        }
    }

    fn add_part(&self, part: &Part<'a>, fine: Option<&'a Material>) {
        let rect = footprint(part);
        if !self.any(&rect, |hit, _| hit.get().z <= part.support(Vector::z())) {
            return;
        }
        let (shape, to_cell) = (Implicit::new(part.polyhedron), part.transform.inverse());
        self.add(&rect, fine, |[x, y]| {
            let ray = Ray {
                origin: Point::new(x, y, 0.),
                direction: Vector::z(),
            };
            Some(shape.clip(&ray.transformed(&to_cell))?.exit)
        });
    }

    /// Adds a surface that lies within `rect`, given its z at any point that it covers.
    fn add(
        &self,
        rect: &Rect,
        fine: Option<&'a Material>,
        depth: impl Fn([f64; 2]) -> Option<f64>,
    ) {
        self.any(rect, |hit, point| {
            if let Some(z) = depth(point).filter(|&z| z >= hit.get().z) {
                hit.set(Hit { z, fine });
            }
            false
        });
    }

    /// Whether a ball would show at any sample.
    fn exposes(&self, ball: &Ball) -> bool {
        self.any(&square(ball), |hit, point| {
            ball_depth(ball, point).is_some_and(|z| z > hit.get().z)
        })
    }

    /// Tries `test` on the band's samples whose centres are in `rect`, until it is true of one.
    #[inline]
    fn any(&self, rect: &Rect, test: impl Fn(&Cell<Hit<'a>>, [f64; 2]) -> bool) -> bool {
        let [columns, rows] = self.grid.centred_in(rect);
        let mut rows = rows.start.max(self.first_row)..rows.end.min(self.first_row + Self::ROWS);
        rows.any(|row| {
            let hits = &self.hits[(row - self.first_row) * self.grid.columns..];
            (columns.start..columns.end.min(self.grid.columns)).any(|column| {
                let centre = self.grid.point(column as f64 + 0.5, row as f64 + 0.5);
                test(&hits[column], centre)
            })
        })
    }
}

/// The rectangle that a ball covers on the page.
#[inline]
pub fn square(ball: &Ball) -> Rect {
    convex::rect_around([&ball.centre], ball.radius)
}

#[inline]
fn ball_depth(ball: &Ball, [x, y]: [f64; 2]) -> Option<f64> {
    let rise = ball.radius.powi(2) - (x - ball.centre.x).powi(2) - (y - ball.centre.y).powi(2);
    (rise >= 0.).then(|| ball.centre.z + rise.sqrt())
}
