//! Narrowing each part to the window of the page in which it may show, by a conservative depth buffer.
//!
//! A part that covers a whole cell hides all there that is behind its farthest point. What shows
//! at a point hides all else at that point, so outside its window a part need not even occlude.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use rayon::prelude::*;
use rstar::Envelope;

use super::projected_part::ProjectedPart;
use super::raster::SampleGrid;
use crate::drawing::convex::{self, Rect};
use crate::drawing::tolerance::SAME_LINE;
use crate::geometry::{Point, lesser};

/// So many cells fit across the median part: more, the more parts lie over each other.
const CELLS_ACROSS: [f64; 2] = [1., 5.];

/// The most cells that the mean part covers, and that the grid has for each part.
const CELLS_PER_PART: f64 = 128.;

/// A part with more faces than this is not worth testing cell by cell.
const MOST_FACES: usize = 32;

/// For each part, a rectangle that holds all of it that shows, if any may.
pub fn windows(parts: &[ProjectedPart]) -> Vec<Option<Rect>> {
    if parts.is_empty() {
        return Vec::new();
    }
    let all = parts
        .iter()
        .fold(Rect::new_empty(), |all, part| all.merged(&part.rect));
    let area = convex::grown(&all, SAME_LINE);
    let grid = SampleGrid::new(&area, cell_size(parts, &area));
    let farthest: Vec<_> = grid.samples().map(|_| AtomicI64::new(i64::MIN)).collect();
    let is_simple = |part: &ProjectedPart| part.fronts().len() <= MOST_FACES;
    let level = |z: f64| (z / SAME_LINE) as i64;

    let may_cover = |part: &&ProjectedPart| is_simple(part) && part.breadth > grid.size;
    parts.par_iter().filter(may_cover).for_each(|part| {
        scan(part, &grid, -1., |cell, z| {
            let (bound, level) = (&farthest[grid.index(cell)], level(z) - 2);
            if bound.load(Relaxed) < level {
                bound.fetch_max(level, Relaxed);
            }
        });
    });
    let window = |part: &ProjectedPart| {
        if !is_simple(part) {
            return Some(convex::grown(&part.rect, SAME_LINE));
        }
        let mut centres = Rect::new_empty();
        let mut shows = false;
        scan(part, &grid, 1., |cell, z| {
            if level(z) >= farthest[grid.index(cell)].load(Relaxed) {
                centres.merge(&Rect::from_point(grid.centre(cell)));
                shows = true;
            }
        });
        shows.then(|| convex::grown(&centres, grid.size / 2. + SAME_LINE))
    };
    parts.par_iter().map(window).collect()
}

fn cell_size(parts: &[ProjectedPart], area: &Rect) -> f64 {
    let mut breadths: Vec<_> = parts.iter().map(|part| part.breadth).collect();
    let (_, &mut median, _) = breadths.select_nth_unstable_by(parts.len() / 2, f64::total_cmp);
    let (widest, budget) = (convex::extent(area), CELLS_PER_PART * parts.len() as f64);
    let length = |part: &ProjectedPart| convex::extent(&part.rect);
    let lengths: f64 = parts.iter().map(length).sum();
    let areas: f64 = parts.iter().map(|part| length(part) * part.breadth).sum();
    let least = [
        (areas.max(area.area()) / budget).sqrt(),
        lengths.max(widest) / budget,
        SAME_LINE,
    ];
    let [fewest, most] = CELLS_ACROSS;
    let across = (areas / area.area()).sqrt().clamp(fewest, most);
    least.into_iter().fold(median / across, f64::max)
}

/// With a `sign` of 1, visits the cells that a part may touch, each with a z that its front does not
/// come before. With -1, visits those that it covers, each with a z that its front is not behind.
#[inline]
fn scan(
    part: &ProjectedPart,
    grid: &SampleGrid,
    sign: f64,
    mut visit: impl FnMut([usize; 2], f64),
) {
    let half = sign * (grid.size / 2. + SAME_LINE);
    let mut slopes = [[0.; 3]; MOST_FACES];
    for (slope, plane) in slopes.iter_mut().zip(part.fronts()) {
        let [x, y] = [plane.normal.x, plane.normal.y].map(|lean| -lean / plane.normal.z);
        *slope = [x, y, plane.lift([0., 0.]).z + half * (x.abs() + y.abs())];
    }
    let slopes = &slopes[..part.fronts().len()];
    let [columns, rows] = grid.touched_by(&convex::grown(&part.rect, SAME_LINE));
    for row in rows {
        let y = grid.centre([0, row])[1];
        let [mut left, mut right] = [f64::MIN, f64::MAX];
        for wall in part.walls() {
            let (n, at) = (wall.normal, Point::new(0., y, 0.));
            let room = half * (n.x.abs() + n.y.abs()) - wall.distance(&at);
            match n.x {
                0. if room < 0. => right = f64::MIN,
                0. => {}
                ..0. => left = left.max(room / n.x),
                _ => right = right.min(room / n.x),
            }
        }
        for column in columns.clone() {
            let x = grid.centre([column, row])[0];
            if (left..=right).contains(&x) {
                let depths = slopes.iter().map(|[a, b, c]| a * x + b * y + c);
                visit(
                    [column, row],
                    depths.fold(part.depths[1], |a, b| lesser(b, a)),
                );
            }
        }
    }
}
