//! Merging dust: what is too small to draw exactly becomes a mosaic of grains.
//!
//! A grain is painted if the first thing seen through its centre is dust. So the mosaic lies over
//! the rest of the drawing, and is as dense as the dust itself, however deep the tree.

mod band;
mod grid;

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use grid::Grid;

use super::convex::{self, Rect};
use super::detail::{Detail, footprint};
use super::fills::Piece;
use super::layer::Rgb;
use super::light::Light;
use crate::geometry::Ball;
use crate::progress::Stage;
use band::Band;

/// Dust whose colours agree to this many levels in 256 is merged.
const COLOUR_STEP: u8 = 16;

/// Grains side by side in one row, of one colour.
struct Run {
    columns: Range<usize>,
    colour: Rgb,
}

/// The grains that show dust.
pub struct Mosaic {
    grid: Grid,
    /// From the top down, each from left to right.
    rows: Vec<Vec<Run>>,
}

impl Mosaic {
    pub fn new(detail: &Detail, grid: Grid, light: Light, stage: &Stage) -> Self {
        let mut rows = Vec::new();
        if !detail.dust.is_empty() {
            let parts = by_band(&detail.parts, footprint, &grid);
            let dust = by_band(&detail.dust, |node| band::square(&Ball::of(node)), &grid);
            let count = dust.len();
            let bands = parts.into_par_iter().zip(dust).enumerate().with_max_len(1);
            rows.par_extend(bands.flat_map_iter(|(index, (parts, dust))| {
                let band = Band::survey(grid, index, &parts, &dust);
                stage.step(count);
                band.runs(light)
            }));
            merge_colours(&mut rows);
        }
        Self { grid, rows }
    }

    /// Whether all of a rectangle lies under dust.
    pub fn covers(&self, rect: &Rect) -> bool {
        let [columns, mut rows] = self.grid.touched_by(rect);
        let spans = |runs: &Vec<Run>| {
            let first = runs.partition_point(|run| run.columns.end <= columns.start);
            let mut reached = columns.start;
            for run in &runs[first..] {
                if run.columns.start > reached || reached >= columns.end {
                    break;
                }
                reached = run.columns.end;
            }
            reached >= columns.end
        };
        rows.all(|row| self.rows.get(row).is_some_and(spans))
    }

    pub fn pieces(&self) -> Vec<Piece> {
        let piece = |run: &Run, row: usize| {
            let first = self.grid.point(run.columns.start as f64, row as f64);
            let last = self.grid.point(run.columns.end as f64, row as f64 + 1.);
            Piece {
                corners: convex::corners(&Rect::from_corners(first, last)),
                colour: run.colour,
                small: Some(run.colour),
            }
        };
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(row, runs)| runs.iter().map(move |run| piece(run, row)))
            .collect()
    }
}

/// For each band, the items that may cover the centre of one of its grains.
fn by_band<'a, T>(items: &'a [T], rect: impl Fn(&T) -> Rect, grid: &Grid) -> Vec<Vec<&'a T>> {
    let mut lists = vec![Vec::new(); grid.rows.div_ceil(Band::ROWS)];
    for item in items {
        let [columns, rows] = grid.centred_in(&rect(item));
        if !columns.is_empty() && !rows.is_empty() {
            let reached = lists.iter_mut().take(rows.end.div_ceil(Band::ROWS));
            for list in reached.skip(rows.start / Band::ROWS) {
                list.push(item);
            }
        }
    }
    lists
}

/// Gives each group of like colours the commonest of them, and joins the runs that then match.
fn merge_colours(rows: &mut [Vec<Run>]) {
    let group = |colour: Rgb| colour.map(|channel| channel / COLOUR_STEP);
    let mut counts = FxHashMap::<Rgb, usize>::default();
    for run in rows.iter().flatten() {
        *counts.entry(run.colour).or_default() += run.columns.len();
    }
    let mut commonest = FxHashMap::<Rgb, (usize, Rgb)>::default();
    for (colour, count) in counts {
        let best = commonest.entry(group(colour)).or_default();
        *best = (count, colour).max(*best);
    }
    for runs in rows {
        for run in runs.iter_mut() {
            run.colour = commonest[&group(run.colour)].1;
        }
        runs.dedup_by(|next, run| {
            let joins = next.colour == run.colour && next.columns.start == run.columns.end;
            if joins {
                run.columns.end = next.columns.end;
            }
            joins
        });
    }
}
