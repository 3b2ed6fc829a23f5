//! What is seen through the centre of each sample of a tile, and what follows from that.

use rstar::Envelope;

use super::grid::SampleGrid;
use crate::drawing::convex::{self, Rect};
use crate::drawing::tolerance::SAME_LINE;
use crate::drawing::visibility::level_of_detail::{Ordered, footprint};
use crate::geometry::Vector;
use crate::scene::{Material, Part};

/// A corner may show up to this many samples past the last one at which its part is seen.
const OVERHANG: f64 = 1.5;

/// The entry of `hit_numbers` for a sample at which nothing is seen. It is past the end of `hits`.
const NOTHING: u32 = u32::MAX;

/// What is seen at a sample.
#[derive(Clone, Copy)]
pub struct Hit<'a> {
    pub material: &'a Material,
    /// Where the part is in the tile's list of large parts. It is `None` for a fine part.
    pub large: Option<usize>,
    /// How many parts were placed before it. Of coplanar parts, the later shows.
    pub order: u64,
}

/// The nearest surface at each sample of a grid. Lists of samples run row by row.
pub struct DepthBuffer<'a> {
    pub grid: SampleGrid,
    /// The z of the nearest surface at each sample, or minus infinity. Greater is nearer.
    pub depths: Vec<f64>,
    /// Whether some subtree had too many parts on one spot to visit them all.
    pub is_crowded: bool,
    /// Where each sample's hit is in `hits`.
    pub(super) hit_numbers: Vec<u32>,
    pub(super) hits: Vec<Hit<'a>>,
    /// Whether each sample's hit is a fine part.
    pub(super) fine: Vec<bool>,
}

/// A large part that shows in a tile.
pub struct ShowingPart<'a> {
    pub order: u64,
    pub part: Part<'a>,
    /// A rectangle round all of it that shows.
    pub window: Rect,
}

impl<'a> DepthBuffer<'a> {
    pub(super) fn empty(grid: SampleGrid) -> Self {
        let count = grid.columns.len() * grid.rows.len();
        Self {
            grid,
            depths: vec![f64::NEG_INFINITY; count],
            is_crowded: false,
            hit_numbers: vec![NOTHING; count],
            hits: Vec::new(),
            fine: Vec::new(),
        }
    }

    #[inline]
    pub fn hit(&self, sample: [usize; 2]) -> Option<&Hit<'a>> {
        self.hits
            .get(self.hit_numbers[self.grid.index(sample)] as usize)
    }

    /// For each sample, what `of_hit` makes of what is seen there, or else `nothing`.
    pub fn map<T: Copy>(&self, nothing: T, of_hit: impl FnMut(&Hit<'a>) -> T) -> Vec<T> {
        let values: Vec<T> = self.hits.iter().map(of_hit).chain([nothing]).collect();
        let value = |&number: &u32| values[(number as usize).min(self.hits.len())];
        self.hit_numbers.iter().map(value).collect()
    }

    /// Whether a fine part is seen at a sample.
    #[inline]
    pub fn is_fine(&self, sample: [usize; 2]) -> bool {
        self.fine[self.grid.index(sample)]
    }

    /// Whether fine parts are seen at all the samples that a rectangle touches.
    pub fn covers(&self, rect: &Rect) -> bool {
        let touched = self.grid.touching(rect);
        touched.samples().all(|sample| self.is_fine(sample))
    }

    /// For each sample, whether something is seen at it and at the eight around it. Such a sample
    /// lies inside the tree's outline.
    pub fn interior(&self) -> Vec<bool> {
        let width = self.grid.columns.len();
        let seen: Vec<bool> = self.hit_numbers.iter().map(|&hit| hit != NOTHING).collect();
        let eroded_along_rows = eroded(&seen, 1);
        let mut interior = eroded(&eroded_along_rows, width);
        // Eroding by one place runs from the end of each row into the next, so the ends are cleared.
        for row in interior.chunks_mut(width) {
            row[0] = false;
            row[width - 1] = false;
        }
        interior
    }

    /// Each of the large parts that shows at some sample. A part so thin that it may pass between
    /// samples is kept whole, unless it is behind what is seen at all the samples near it.
    pub fn showing(&self, large: Vec<Ordered<Part<'a>>>) -> Vec<ShowingPart<'a>> {
        let seen_rects = self.rects_round_samples(large.len());
        let mut showing = Vec::new();
        for (Ordered { order, item: part }, seen) in large.into_iter().zip(seen_rects) {
            let [thickness, ..] = part.sides();
            let window = if thickness >= self.grid.size {
                seen.map(|rect| convex::grown(&rect, OVERHANG * self.grid.size))
            } else {
                self.window_of_thin(&part)
            };
            if let Some(window) = window {
                showing.push(ShowingPart {
                    order,
                    part,
                    window,
                });
            }
        }
        showing
    }

    /// For each of `count` large parts, the rectangle round the samples at which it is seen.
    fn rects_round_samples(&self, count: usize) -> Vec<Option<Rect>> {
        let mut rects: Vec<Option<Rect>> = vec![None; count];
        let rows = self.hit_numbers.chunks(self.grid.columns.len());
        for (row, numbers) in self.grid.rows.clone().zip(rows) {
            let mut column = self.grid.columns.start;
            for run in numbers.chunk_by(|a, b| a == b) {
                if let Some(number) = self.hits.get(run[0] as usize).and_then(|hit| hit.large) {
                    let first = self.grid.centre([column, row]);
                    let last = self.grid.centre([column + run.len() - 1, row]);
                    let run_rect = Rect::from_bounds(first, last);
                    rects[number].get_or_insert(run_rect).merge(&run_rect);
                }
                column += run.len();
            }
        }
        rects
    }

    /// A thin part's whole rectangle, unless every sample that it touches sees something nearer.
    fn window_of_thin(&self, part: &Part) -> Option<Rect> {
        let rect = convex::grown(&footprint(part), SAME_LINE);
        let nearest = part.support(Vector::z());
        let touched = self.grid.touching(&rect);
        for sample in touched.samples() {
            if self.depths[self.grid.index(sample)] <= nearest {
                return Some(rect);
            }
        }
        None
    }
}

/// Erosion along one axis: true where `mask` is true at that place, `step` before it and `step` after.
fn eroded(mask: &[bool], step: usize) -> Vec<bool> {
    let mut result = vec![false; mask.len()];
    for index in step..mask.len().saturating_sub(step) {
        result[index] = mask[index - step] & mask[index] & mask[index + step];
    }
    result
}
