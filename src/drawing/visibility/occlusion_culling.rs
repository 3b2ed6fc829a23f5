//! Narrowing each part to its *window*, the rectangle of the page in which it may show, by a
//! conservative depth buffer.
//!
//! The page is divided into square cells. A part that covers a whole cell hides everything in the
//! cell that is behind its own farthest point there. A first pass records that depth for each cell,
//! and a second finds the cells in which each part may be nearer than the recorded depth. Outside
//! its window a part need not even occlude, since whatever hides the part there also hides all that
//! the part would.
//!
//! Depths cannot tell coplanar parts apart, so each cell also records which part covers it, and that
//! part's own planes settle ties.
//!
//! Lengths are millimetres, z is towards the viewer, and a part's *breadth* is its least width on
//! the page. Its *faces* are only those that are turned towards the viewer.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use rayon::prelude::*;
use rstar::Envelope;
use rustc_hash::FxHashMap;

use super::projected_part::ProjectedPart;
use super::raster::SampleGrid;
use crate::drawing::convex::{self, Clipping, Rect};
use crate::drawing::tolerance::{CONTACT, SAME_LINE};
use crate::geometry::{Plane, Point, lesser};

/// The fewest and the most cells across the median part. The more parts lie over each other, the
/// more there is to cull, and so the finer a grid pays.
const FEWEST_CELLS_ACROSS: f64 = 1.;
const MOST_CELLS_ACROSS: f64 = 10.;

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

/// A cell keeps a part's number in this many bits, and its depth in the rest, where there is room for
/// [the farthest](crate::drawing::tolerance::FARTHEST). So many parts would take hundreds of gigabytes.
const NUMBER_BITS: u32 = 28;

/// What a cell holds while no part covers it.
const UNCOVERED: i64 = i64::MIN;

/// The two conservative ways to rasterise a part.
#[derive(Clone, Copy)]
enum Coverage {
    /// The cells that it covers whole, each with a z that its front is nowhere behind.
    Inner,
    /// The cells that it may touch, each with a z that its front nowhere comes before.
    Outer,
}

/// For each cell of a grid, the depth behind which everything is hidden.
struct HidingDepths<'a> {
    parts: &'a [ProjectedPart<'a>],
    grid: SampleGrid,
    /// Row by row, the depths in steps of [`DEPTH_STEP`], each followed by the number of the last part
    /// that covers the cell at that depth.
    cells: Vec<AtomicI64>,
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
    let depths = HidingDepths::new(parts, SampleGrid::new(&area, cell_size(parts, &area)));
    (0..parts.len())
        .into_par_iter()
        .for_each(|number| depths.add(number));
    parts
        .par_iter()
        .map(|part| depths.window_of(part))
        .collect()
}

impl<'a> HidingDepths<'a> {
    /// At first nothing is hidden, however far away it is.
    fn new(parts: &'a [ProjectedPart<'a>], grid: SampleGrid) -> Self {
        let cells = grid.samples().map(|_| AtomicI64::new(UNCOVERED)).collect();
        Self { parts, grid, cells }
    }

    /// Records what a part hides in the cells that it covers whole.
    fn add(&self, number: usize) {
        let part = &self.parts[number];
        let may_cover_a_cell = part.breadth > self.grid.size;
        if !is_simple(part) || !may_cover_a_cell {
            return;
        }
        scan(part, &self.grid, Coverage::Inner, |cell, z| {
            let recorded = &self.cells[self.grid.index(cell)];
            let hides_behind = (in_steps(z) - MARGIN_STEPS) << NUMBER_BITS | number as i64;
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
            let centre = grid.centre(cell);
            if !centres.contains_point(&centre) && !self.hides(part, cell, z) {
                centres.merge(&Rect::from_point(centre));
                shows = true;
            }
        });
        if !shows {
            return None;
        }
        Some(convex::grown(&centres, grid.size / 2. + SAME_LINE))
    }

    /// Whether a part is sure to be hidden in a cell, in which it comes no nearer than `z`.
    #[inline]
    fn hides(&self, part: &ProjectedPart, cell: [usize; 2], z: f64) -> bool {
        let recorded = self.cells[self.grid.index(cell)].load(Relaxed);
        if recorded == UNCOVERED {
            return false;
        }
        let cover = &self.parts[(recorded & ((1 << NUMBER_BITS) - 1)) as usize];
        in_steps(z) < recorded >> NUMBER_BITS
            || (cover.order > part.order && self.is_on_or_behind(part, cover, cell))
    }

    /// Whether a part is sure to be nowhere in front of another, within a cell that the other covers.
    fn is_on_or_behind(
        &self,
        part: &ProjectedPart,
        cover: &ProjectedPart,
        cell: [usize; 2],
    ) -> bool {
        let [x, y] = self.grid.centre(cell);
        let half = self.grid.size / 2. + SAME_LINE;
        let corners = [[-half, -half], [half, -half], [half, half], [-half, half]];
        // A convex part is behind the plane of each of its faces, so any one of them may show this.
        part.fronts().iter().any(|face| {
            corners.iter().all(|[right, up]| {
                let corner = face.lift([x + right, y + up]);
                let is_behind = |front: &Plane| front.distance(&corner) < CONTACT / 2.;
                cover.fronts().iter().all(is_behind)
            })
        })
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
    // Parts may be piled up in a few places, and leave most of the area bare.
    let mean_layers = (areas / area.area()).max(crowding(parts, median));
    let across = mean_layers
        .sqrt()
        .clamp(FEWEST_CELLS_ACROSS, MOST_CELLS_ACROSS);
    let wanted = median / across;
    wanted
        .max(least_by_area)
        .max(least_by_length)
        .max(SAME_LINE)
}

/// How many others have their middles in the same square as a part does, on average, if the page is cut into
/// squares of this side.
fn crowding(parts: &[ProjectedPart], side: f64) -> f64 {
    let mut counts = FxHashMap::<[i64; 2], f64>::default();
    for part in parts {
        let square = part.rect.center().map(|mm| (mm / side) as i64);
        *counts.entry(square).or_default() += 1.;
    }
    counts
        .values()
        .map(|count| count * (count - 1.))
        .sum::<f64>()
        / parts.len() as f64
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::visibility::{LevelOfDetail, OccluderIndex, VisiblePart};
    use crate::geometry::Vector;
    use crate::script::{Options, Script};

    #[test]
    fn a_pile_in_one_plane_is_culled_and_the_same_shows() {
        for turn in ["", "rx += 20  ry += 30"] {
            let text = format!("{turn}  repeat (600) {{ {{ pos += vec(0:2, 0:2, 0)  box }} }}");
            let script = Script::parse("test.woo", &text).unwrap();
            let scene = script.run(&Options::default()).unwrap();
            let division = LevelOfDetail::FULL.divide_scene(&scene);
            let parts = ProjectedPart::all(&division.large, &Vector::z());
            let culled = OccluderIndex::new(&parts);
            assert!(culled.window_count() < 570, "{}", culled.window_count());

            let whole = parts.iter().map(|part| Some(convex::grown(&part.rect, 1.)));
            let unculled = OccluderIndex::with_windows(&parts, whole.collect());
            for number in 0..parts.len() {
                let [with, without] = [&culled, &unculled].map(|index| {
                    let visible = VisiblePart::new(index, number, &convex::everywhere());
                    let fragments = visible.map_or(Vec::new(), VisiblePart::fragments);
                    let areas = fragments.iter().map(|piece| convex::area(&piece.corners));
                    areas.sum::<f64>()
                });
                approx::assert_abs_diff_eq!(with, without, epsilon = 1e-6);
            }
        }
    }
}
