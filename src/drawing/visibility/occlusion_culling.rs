//! Narrowing each part to its *window*, the rectangle of the page in which it may show, by a
//! conservative depth buffer.
//!
//! The page is divided into square cells. A part that covers a whole cell hides everything in the
//! cell that is behind its own farthest point there. A first pass records that depth for each cell,
//! and a second finds the cells in which each part may be nearer than the recorded depth. Outside
//! its window a part need not even occlude, since whatever hides the part there also hides all that
//! the part would.
//!
//! Lengths are millimetres, z is towards the viewer, and a part's *breadth* is its least width on
//! the page. Its *faces* are only those that are turned towards the viewer.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use rayon::prelude::*;
use rstar::Envelope;

use super::projected_part::ProjectedPart;
use super::raster::SampleGrid;
use crate::drawing::convex::{self, Clipping, Rect};
use crate::drawing::tolerance::SAME_LINE;
use crate::geometry::{Point, lesser};

/// The fewest and the most cells across the median part. The more parts lie over each other, the
/// more there is to cull, and so the finer a grid pays.
const FEWEST_CELLS_ACROSS: f64 = 1.;
const MOST_CELLS_ACROSS: f64 = 5.;

/// The most cells that the mean part covers, and that the grid has for each part. With more, culling
/// would cost more than the clipping that it saves.
const CELLS_PER_PART: f64 = 128.;

/// A part with more faces than this is not worth testing cell by cell.
const MOST_FACES: usize = 32;

/// Depths are held as whole steps of this size, so that threads can share them as atomic integers.
const DEPTH_STEP: f64 = SAME_LINE;

/// A part hides only what is this many steps behind it, so that rounding never culls a part that is
/// coplanar with it.
const MARGIN_STEPS: i64 = 2;

/// The two conservative ways to rasterise a part.
#[derive(Clone, Copy)]
enum Coverage {
    /// The cells that it covers whole, each with a z that its front is nowhere behind.
    Inner,
    /// The cells that it may touch, each with a z that its front nowhere comes before.
    Outer,
}

/// For each cell of a grid, the depth behind which everything is hidden.
struct HidingDepths {
    grid: SampleGrid,
    /// The depths in steps of [`DEPTH_STEP`], row by row.
    steps: Vec<AtomicI64>,
}

/// A plane, as z = `per_x` · x + `per_y` · y + `at_origin`.
#[derive(Clone, Copy, Default)]
struct DepthRamp {
    per_x: f64,
    per_y: f64,
    at_origin: f64,
}

/// For each part, a rectangle that holds all of it that shows, if any may.
pub fn windows(parts: &[ProjectedPart]) -> Vec<Option<Rect>> {
    if parts.is_empty() {
        return Vec::new();
    }
    let mut around_parts = Rect::new_empty();
    for part in parts {
        around_parts = around_parts.merged(&part.rect);
    }
    let area = convex::grown(&around_parts, SAME_LINE);
    let depths = HidingDepths::new(SampleGrid::new(&area, cell_size(parts, &area)));
    parts.par_iter().for_each(|part| depths.add(part));
    parts
        .par_iter()
        .map(|part| depths.window_of(part))
        .collect()
}

impl HidingDepths {
    /// At first nothing is hidden, however far away it is.
    fn new(grid: SampleGrid) -> Self {
        let steps = grid.samples().map(|_| AtomicI64::new(i64::MIN)).collect();
        Self { grid, steps }
    }

    /// Records what a part hides in the cells that it covers whole.
    fn add(&self, part: &ProjectedPart) {
        let may_cover_a_cell = part.breadth > self.grid.size;
        if !is_simple(part) || !may_cover_a_cell {
            return;
        }
        scan(part, &self.grid, Coverage::Inner, |cell, z| {
            let recorded = &self.steps[self.grid.index(cell)];
            let hides_behind = in_steps(z) - MARGIN_STEPS;
            // Reading is much cheaper than writing, when threads share the cell.
            if recorded.load(Relaxed) < hides_behind {
                recorded.fetch_max(hides_behind, Relaxed);
            }
        });
    }

    /// A rectangle round the cells in which a part may show. Returns `None` if it is hidden in all.
    fn window_of(&self, part: &ProjectedPart) -> Option<Rect> {
        if !is_simple(part) {
            return Some(convex::grown(&part.rect, SAME_LINE));
        }
        let grid = &self.grid;
        let mut centres = Rect::new_empty();
        let mut shows = false;
        scan(part, grid, Coverage::Outer, |cell, z| {
            if in_steps(z) >= self.steps[grid.index(cell)].load(Relaxed) {
                centres.merge(&Rect::from_point(grid.centre(cell)));
                shows = true;
            }
        });
        if !shows {
            return None;
        }
        Some(convex::grown(&centres, grid.size / 2. + SAME_LINE))
    }
}

/// Whether a part has few enough faces to [`scan`].
fn is_simple(part: &ProjectedPart) -> bool {
    part.fronts().len() <= MOST_FACES
}

#[inline]
fn in_steps(z: f64) -> i64 {
    (z / DEPTH_STEP) as i64
}

/// The side of a cell: a fraction of the median breadth, but large enough to keep to `CELLS_PER_PART`.
fn cell_size(parts: &[ProjectedPart], area: &Rect) -> f64 {
    let mut breadths: Vec<_> = parts.iter().map(|part| part.breadth).collect();
    let (_, &mut median, _) = breadths.select_nth_unstable_by(parts.len() / 2, f64::total_cmp);
    let widest = convex::extent(area);
    let budget = CELLS_PER_PART * parts.len() as f64;
    let length = |part: &ProjectedPart| convex::extent(&part.rect);
    let lengths: f64 = parts.iter().map(length).sum();
    let areas: f64 = parts.iter().map(|part| length(part) * part.breadth).sum();
    // Lower bounds on the side, which keep the number of cells within the budget. A part or a page that
    // is thinner than a cell takes cells in proportion to its length, and not to its area.
    let least_by_area = (areas.max(area.area()) / budget).sqrt();
    let least_by_length = lengths.max(widest) / budget;
    let mean_layers = areas / area.area();
    let across = mean_layers
        .sqrt()
        .clamp(FEWEST_CELLS_ACROSS, MOST_CELLS_ACROSS);
    let wanted = median / across;
    wanted
        .max(least_by_area)
        .max(least_by_length)
        .max(SAME_LINE)
}

/// Visits the cells of a part, row by row, each with a bound on the part's z there. The part must
/// have at most [`MOST_FACES`] faces.
#[inline]
fn scan(
    part: &ProjectedPart,
    grid: &SampleGrid,
    coverage: Coverage,
    mut visit: impl FnMut([usize; 2], f64),
) {
    // Each plane is moved out, or in, by as much as it can vary within half a cell.
    let margin = match coverage {
        Coverage::Outer => grid.size / 2. + SAME_LINE,
        Coverage::Inner => -(grid.size / 2. + SAME_LINE),
    };
    let mut storage = [DepthRamp::default(); MOST_FACES];
    for (front, plane) in storage.iter_mut().zip(part.fronts()) {
        let per_x = -plane.normal.x / plane.normal.z;
        let per_y = -plane.normal.y / plane.normal.z;
        let at_origin = plane.lift([0., 0.]).z + margin * (per_x.abs() + per_y.abs());
        *front = DepthRamp {
            per_x,
            per_y,
            at_origin,
        };
    }
    let fronts = &storage[..part.fronts().len()];
    let [columns, rows] = grid.touched_by(&convex::grown(&part.rect, SAME_LINE));
    for row in rows {
        let [_, y] = grid.centre([0, row]);
        let inside = xs_inside_outline(part, y, margin);
        for column in columns.clone() {
            let [x, _] = grid.centre([column, row]);
            if inside.contains(&x) {
                // The front of a convex part is the farthest of its front planes.
                let mut z = part.nearest_z;
                for front in fronts {
                    z = lesser(front.per_x * x + front.per_y * y + front.at_origin, z);
                }
                visit([column, row], z);
            }
        }
    }
}

/// The values of x at which the level line at `y` is inside a part's outline. Each side of the outline
/// is first moved outwards by `margin` in both x and y, or inwards if `margin` is negative.
#[inline]
fn xs_inside_outline(part: &ProjectedPart, y: f64, margin: f64) -> RangeInclusive<f64> {
    let mut left = f64::MIN;
    let mut right = f64::MAX;
    for wall in part.walls() {
        let normal = wall.normal;
        let reach = margin * (normal.x.abs() + normal.y.abs());
        // A point of the line is inside the moved side if `normal.x * x` is at most this.
        let room = reach - wall.distance(&Point::new(0., y, 0.));
        if normal.x < 0. {
            left = left.max(room / normal.x);
        } else if normal.x > 0. {
            right = right.min(room / normal.x);
        } else if room < 0. {
            // The whole line is outside a level side.
            right = f64::MIN;
        }
    }
    left..=right
}
