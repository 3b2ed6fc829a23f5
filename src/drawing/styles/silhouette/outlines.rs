//! What the ways of making a silhouette share: the parts' outlines, the limit on parts that cross,
//! and the united result.

use rayon::prelude::*;

use crate::drawing::Warning;
use crate::drawing::convex::{Polygon, Rect};
use crate::drawing::paths::Ring;
use crate::drawing::visibility::{CrossingCount, OccluderIndex, ProjectedPart, crossings};

/// A united silhouette.
pub struct Region {
    /// The closed boundaries of the pieces and the holes. Each comes after all the rings that lie
    /// inside it.
    pub rings: Vec<Ring>,
    pub warnings: Vec<Warning>,
}

/// The convex outline of each part on the page.
pub fn outlines(parts: &[ProjectedPart]) -> Vec<Polygon> {
    let outlines = parts.par_iter().filter_map(ProjectedPart::outline);
    outlines.collect()
}

/// About how many pairs of parts cross within `area`, or 0 if there are no more than `harmless`. Parts
/// are only united and never clipped, so occluders that miss cost nothing.
pub fn estimate_crossings(parts: &[ProjectedPart], area: &Rect, harmless: u64) -> CrossingCount {
    if (parts.len() as u64).pow(2) <= harmless {
        return CrossingCount::default();
    }
    let index = OccluderIndex::within(parts, area);
    crossings::estimate(&index, harmless, |part| part.occluder_count())
}
