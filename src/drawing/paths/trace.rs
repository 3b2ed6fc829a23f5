//! Following the borders between the regions of a raster.
//!
//! This is crack following: a walk along the edges between samples that keeps its region on the
//! right. Every ring has a step that heads east, so a walk starts at each such step that no earlier
//! walk has taken.

use crate::drawing::visibility::raster::SampleGrid;
use crate::geometry::Point;

/// The heading to the right on the page. The four headings are numbered clockwise from it.
const EAST: usize = 0;

/// The label of a sample that is in no region.
const NO_REGION: u32 = 0;

/// Gives `found` the label and corners of each ring round samples of one label: anticlockwise, or
/// clockwise round a hole. Samples labelled 0 are in no region.
pub fn rings(
    grid: &SampleGrid,
    label: impl Fn([usize; 2]) -> u32,
    mut found: impl FnMut(u32, &[Point]),
) {
    let width = grid.columns.len() + 2;
    let labels = framed_labels(grid, label);

    // A corner is known by the index in `labels` of the sample below it and to its right. The two
    // tables hold offsets from that index, for the headings east, south, west and north.
    let down = width as isize;
    // The offset to the next corner.
    let steps = [1, down, -1, -down];
    // The offset to the sample on the right of the step to the next corner.
    let on_right = [0, -1, -1 - down, -down];
    let mut walked_east = vec![false; labels.len()];
    let mut corners = Vec::new();
    for (start, (&own, &above)) in (width..).zip(labels[width..].iter().zip(&labels)) {
        if own == above || own == NO_REGION || walked_east[start] {
            continue;
        }
        let mut at = start;
        let mut heading = EAST;
        loop {
            if heading == EAST {
                // The step runs along the top of the sample that has this corner's number.
                walked_east[at] = true;
            }
            at = at.wrapping_add_signed(steps[heading]);
            let has_region_on_right =
                |heading: usize| labels[at.wrapping_add_signed(on_right[heading])] == own;
            let left = (heading + 3) % 4;
            let right = (heading + 1) % 4;
            // Trying the left turn first joins samples that touch only at a corner.
            let next_heading = if has_region_on_right(left) {
                left
            } else if has_region_on_right(heading) {
                heading
            } else {
                right
            };
            if next_heading != heading {
                heading = next_heading;
                // Subtracting 1 takes off the frame.
                let column = grid.columns.start as u32 + at as u32 % width as u32 - 1;
                let row = grid.rows.start as u32 + at as u32 / width as u32 - 1;
                let [x, y] = grid.point(column.into(), row.into());
                corners.push(Point::new(x, y, 0.));
            }
            if at == start && heading == EAST {
                break;
            }
        }
        // With its region on the right, the walk ran clockwise round it.
        corners.reverse();
        found(own, &corners);
        corners.clear();
    }
}

/// The label of each sample, row by row, inside a frame of [`NO_REGION`] that is one sample wide. The
/// frame spares checking for the edge of the grid.
fn framed_labels(grid: &SampleGrid, label: impl Fn([usize; 2]) -> u32) -> Vec<u32> {
    let width = grid.columns.len() + 2;
    let mut labels = vec![NO_REGION; width * (grid.rows.len() + 2)];
    for (row, slots) in grid.rows.clone().zip(labels.chunks_mut(width).skip(1)) {
        for (column, slot) in grid.columns.clone().zip(&mut slots[1..]) {
            *slot = label([column, row]);
        }
    }
    labels
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::convex::{Rect, area};

    #[test]
    fn the_rings_of_every_small_raster_enclose_its_samples() {
        let grid = SampleGrid::new(&Rect::from_corners([0., 0.], [4., 3.]), 1.);
        for bits in 0..1_u32 << 12 {
            let mut areas = [0.; 3];
            let label = |sample| 1 + (bits >> grid.index(sample) & 1);
            rings(&grid, label, |label, corners| {
                areas[label as usize] += area(corners)
            });
            let ones = f64::from(bits.count_ones());
            assert_eq!(areas, [0., 12. - ones, ones]);
        }
    }
}
