//! The raster fallback: parts too fine to draw exactly are sampled on a grid.
//!
//! A sample is painted if the first thing seen through its centre is a fine part. So the raster lies
//! over the rest of the drawing, and is as dense as those parts are, however deep the tree.

mod depth_buffer;
mod grid;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use grid::SampleGrid;

use super::level_of_detail::{LevelOfDetail, footprint};
use crate::drawing::convex::{self, Rect};
use crate::drawing::paths::{Srgb8, fills::Patch};
use crate::geometry::Ball;
use crate::progress::Stage;
use depth_buffer::{DepthBuffer, MeanColour, Run};

/// Fine parts whose colours agree to this many levels in 256 are merged.
const COLOUR_STEP: u8 = 16;

/// The samples that show fine parts.
pub struct Raster {
    grid: SampleGrid,
    /// From the top down, each from left to right.
    rows: Vec<Vec<Run>>,
}

impl Raster {
    pub fn new(
        detail: &LevelOfDetail,
        grid: SampleGrid,
        colour: &MeanColour,
        stage: &Stage,
    ) -> Self {
        let mut rows = Vec::new();
        if !detail.fine.is_empty() {
            let parts = by_band(&detail.parts, footprint, &grid);
            let fine = by_band(
                &detail.fine,
                |node| depth_buffer::square(&Ball::of(node)),
                &grid,
            );
            let count = fine.len();
            let bands = parts.into_par_iter().zip(fine).enumerate().with_max_len(1);
            rows.par_extend(bands.flat_map_iter(|(index, (parts, fine))| {
                let band = DepthBuffer::new(grid, index, &parts, &fine);
                stage.step(count);
                band.runs(colour)
            }));
            merge_colours(&mut rows);
        }
        Self { grid, rows }
    }

    /// Whether all of a rectangle lies under the raster.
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

    pub fn patches(&self) -> Vec<Patch> {
        let patch = |run: &Run, row: usize| {
            let first = self.grid.point(run.columns.start as f64, row as f64);
            let last = self.grid.point(run.columns.end as f64, row as f64 + 1.);
            Patch {
                corners: convex::corners(&Rect::from_corners(first, last)),
                colour: run.colour,
                small: Some(run.colour),
            }
        };
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(row, runs)| runs.iter().map(move |run| patch(run, row)))
            .collect()
    }
}

/// For each band, the items that may cover the centre of one of its samples.
fn by_band<'a, T>(items: &'a [T], rect: impl Fn(&T) -> Rect, grid: &SampleGrid) -> Vec<Vec<&'a T>> {
    let mut lists = vec![Vec::new(); grid.rows.div_ceil(DepthBuffer::ROWS)];
    for item in items {
        let [columns, rows] = grid.centred_in(&rect(item));
        if !columns.is_empty() && !rows.is_empty() {
            let reached = lists.iter_mut().take(rows.end.div_ceil(DepthBuffer::ROWS));
            for list in reached.skip(rows.start / DepthBuffer::ROWS) {
                list.push(item);
            }
        }
    }
    lists
}

/// Gives each group of like colours the commonest of them, and joins the runs that then match.
fn merge_colours(rows: &mut [Vec<Run>]) {
    let group = |colour: Srgb8| colour.map(|channel| channel / COLOUR_STEP);
    let mut counts = FxHashMap::<Srgb8, usize>::default();
    for run in rows.iter().flatten() {
        *counts.entry(run.colour).or_default() += run.columns.len();
    }
    let mut commonest = FxHashMap::<Srgb8, (usize, Srgb8)>::default();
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
