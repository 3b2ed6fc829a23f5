//! Finding which way the faces of fine parts are turned, taken all together.
//!
//! The raster gives all the fine parts of a colour one tone, since a tone for each face would be
//! noise that multiplies the size of the file. For that tone to be right it must be the mean over
//! the faces that show, which a small picture of the whole page is enough to tell.

use super::grid::SampleGrid;
use super::tiles::Tile;
use crate::drawing::Page;
use crate::drawing::convex;
use crate::drawing::visibility::ProjectedPart;
use crate::drawing::visibility::level_of_detail::LevelOfDetail;
use crate::geometry::Vector;
use crate::scene::Scene;

/// The samples along the longer side of the small picture. It then hits some thousands of parts,
/// which gives the mean within a percent.
const SAMPLES_ACROSS: f64 = 128.;

/// One face of a fine part that shows.
pub struct SeenFace {
    /// Of unit length.
    pub normal: Vector,
    /// How much of the picture it stands for, in any unit.
    pub weight: f64,
}

/// A fair sample of the faces that the raster stands for. It is empty if they cover next to nothing.
/// `scene` must be in the page's coordinates already, and the normals are in those too.
pub fn fine_faces(scene: &Scene, page: &Page, detail: LevelOfDetail) -> Vec<SeenFace> {
    let orders = orders_seen(scene, page, detail);
    let mut faces = Vec::new();
    let mut parts = scene.root().parts();
    // How many parts the iterator has gone past. The orders are sorted, so one pass finds them all.
    let mut passed = 0;
    for hits in orders.chunk_by(|a, b| a == b) {
        let order = hits[0];
        parts.advance(order - passed);
        passed = order.saturating_add(1);
        if let Some(part) = parts.next()
            && detail.is_fine(&part)
            && let Some(projected) = ProjectedPart::new(order, &part, &page.sun)
        {
            add_faces(&projected, hits.len(), &mut faces);
        }
    }
    faces
}

/// Renders the small picture. For each sample that sees a part, gives the part's *order*, which is the
/// number of parts placed before it. The list is sorted.
fn orders_seen(scene: &Scene, page: &Page, detail: LevelOfDetail) -> Vec<u64> {
    let grid = SampleGrid::new(&page.rect(), convex::extent(&page.rect()) / SAMPLES_ACROSS);
    // Subtrees stay closed at this coarser cutoff, so that only those under a sample are opened.
    let coarse = LevelOfDetail {
        cutoff: detail.cutoff.max(grid.size),
        ..detail
    };
    let mut orders = Vec::new();
    for tile in Tile::all(scene, coarse, &grid, Tile::NO_OVERLAP) {
        let buffer = tile.render().buffer;
        let hits = tile.own.samples().filter_map(|sample| buffer.hit(sample));
        orders.extend(hits.map(|hit| hit.order));
    }
    orders.sort_unstable();
    orders
}

/// Adds the faces of a part that is seen at `sample_count` samples, and shares that weight by area.
fn add_faces(part: &ProjectedPart, sample_count: usize, faces: &mut Vec<SeenFace>) {
    let whole_area: f64 = part.facets().map(|facet| convex::area(facet.corners)).sum();
    if whole_area > 0. {
        faces.extend(part.facets().map(|facet| SeenFace {
            normal: facet.plane.normal,
            weight: sample_count as f64 * convex::area(facet.corners) / whole_area,
        }));
    }
}
