//! Keeping hairlines off the underlay where they stand against bare paper.
//!
//! A *hairline* is a patch of a part that is only a few pixels broad.
//!
//! A viewer anti-aliases each fill by itself, so a pixel that a part half covers gets half of the
//! underlay and then half of the part's own colour. That makes a twig narrower than a pixel up to
//! twice as dark as it is. The underlay is there to hide seams, and in the open a hairline has few.
//! So a hairline is underlaid only in the interior of the tree, as it is when a deep tree is
//! [tiled](super::tiled).

use crate::drawing::Page;
use crate::drawing::paths::fills::Patch;
use crate::drawing::visibility::level_of_detail;
use crate::drawing::visibility::raster::SampleGrid;
use crate::geometry::{Point, centroid};

/// The interior is found on a grid of at most this many samples, a byte each. That is A2 at 300 dpi.
const MOST_SAMPLES: f64 = 36e6;

/// Removes and returns the hairlines that have bare paper within a sample or so.
pub fn take(patches: &mut Vec<Patch>, page: &Page) -> Vec<Patch> {
    if !patches.iter().any(|patch| patch.is_hairline) {
        return Vec::new();
    }
    let [width, height] = page.size();
    let size = level_of_detail::sample_size(page).max((width * height / MOST_SAMPLES).sqrt());
    let grid = SampleGrid::new(&page.rect(), size);
    let covered = covered_samples(&grid, patches);
    let is_interior = |point: &Point| {
        let Some([column, row]) = grid.locate(point) else {
            return false;
        };
        // The point's own sample, and the eight round it.
        let around = grid.cropped([column, row].map(|place| place.saturating_sub(1)..place + 2));
        around.samples().all(|sample| covered[grid.index(sample)])
    };
    let is_sparse =
        |patch: &mut Patch| patch.is_hairline && !is_interior(&centroid(&patch.corners));
    patches.extract_if(.., is_sparse).collect()
}

/// For each sample of the grid, row by row, whether its centre is in some patch.
fn covered_samples(grid: &SampleGrid, patches: &[Patch]) -> Vec<bool> {
    let mut covered = vec![false; grid.columns.len() * grid.rows.len()];
    for patch in patches {
        grid.scan(&patch.corners, |row, columns| {
            if !columns.is_empty() {
                let start = grid.index([columns.start, row]);
                covered[start..start + columns.len()].fill(true);
            }
        });
    }
    covered
}
