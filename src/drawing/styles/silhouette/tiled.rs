//! The silhouette of a deep tree, united a tile at a time.
//!
//! In each tile, the samples that show a fine part or lie inside the tree are traced as one region,
//! and united with the outlines of the large parts that reach past it. Rings that cross a tile's
//! edge are cut there, and the pieces from all the tiles are joined again where they abut.

use rayon::prelude::*;
use rstar::Envelope;

use super::outlines::{Region, estimate_crossings, outlines};
use crate::drawing::convex::{self, Polygon, Rect};
use crate::drawing::limits::MAX_CROSSINGS;
use crate::drawing::paths::{Ring, abutting, trace, union};
use crate::drawing::styles::input_output::StyleInput;
use crate::drawing::tolerance::SAME_LINE;
use crate::drawing::visibility::level_of_detail::{self, footprint};
use crate::drawing::visibility::raster::{RenderedTile, SampleGrid, Tile};
use crate::drawing::visibility::{CrossingCount, LevelOfDetail, ProjectedPart};
use crate::drawing::{Error, Warning};

/// An outlined silhouette has no island or hole of fewer samples than this, since no cutter could cut
/// it. A filled one keeps them all, since they are its tone.
const LEAST_CUT_SAMPLES: f64 = 1.5;

/// The fraction of the drawing's progress that is done once every tile has been united.
const PROGRESS_AFTER_TILES: f64 = 0.9;

/// The silhouette within one tile.
struct TileRegion {
    /// The rings that lie wholly in the tile.
    whole: Vec<Ring>,
    /// What lies in the tile of the other rings.
    pieces: Vec<Polygon>,
    /// Whether some subtree had too many parts on one spot to visit them all.
    is_crowded: bool,
}

/// What the tiles share.
struct Job<'a> {
    input: &'a StyleInput<'a>,
    /// Smaller rings are left out.
    least_area: f64,
    /// The pairs of parts that cross in view, over all the tiles so far.
    crossings: CrossingCount,
    /// A tile that can have no more crossings than this need not count them. It is an equal share of
    /// the limit, so all such tiles together cannot pass the limit.
    harmless_crossings: u64,
}

pub fn unite(input: &StyleInput, detail: LevelOfDetail) -> Result<Region, Error> {
    let grid = SampleGrid::new(&input.page.rect(), level_of_detail::sample_size(input.page));
    let long = Tile::long_parts(input.scene, detail, &grid);
    let long = ProjectedPart::all(&long, &input.page.sun);
    estimate_crossings(&long, &grid.rect(), MAX_CROSSINGS).check()?;
    let tiles = Tile::all(input.scene, detail, &grid, Tile::NO_OVERLAP);
    let least_samples = if input.page.stroke.is_some() {
        LEAST_CUT_SAMPLES
    } else {
        0.
    };
    let job = Job {
        input,
        least_area: least_samples * grid.size.powi(2),
        crossings: CrossingCount::default(),
        harmless_crossings: MAX_CROSSINGS / tiles.len().max(1) as u64,
    };
    let stage = input.stage_until(PROGRESS_AFTER_TILES);
    let regions = tiles.par_iter().with_max_len(1).map(|tile| {
        let region = job.unite_tile(tile);
        stage.step(tiles.len());
        region
    });
    let regions = regions.collect::<Result<Vec<_>, _>>()?;

    let mut warnings = Vec::new();
    if regions.iter().any(|region| region.is_crowded) {
        warnings.push(Warning::Crowded);
    }
    let mut rings = Vec::new();
    let mut pieces = Vec::new();
    for region in regions {
        rings.extend(region.whole);
        pieces.extend(region.pieces);
    }
    rings.extend(job.in_cutting_order(abutting::join(&pieces).collect()));
    Ok(Region { rings, warnings })
}

impl Job<'_> {
    fn unite_tile(&self, tile: &Tile) -> Result<TileRegion, Error> {
        let RenderedTile {
            mut large, buffer, ..
        } = tile.render();
        // This grid has a border of the neighbours' samples, which is cut off below, at `tile.own`.
        let grid = &buffer.grid;
        let interior = buffer.interior();
        let is_solid = |sample| interior[grid.index(sample)] || buffer.is_fine(sample);
        let mut solid = Vec::new();
        // A solid sample gets the label 1. Any other gets 0, which is in no region and is not traced.
        let label = |sample| u32::from(is_solid(sample));
        trace::rings(grid, label, |_, corners| solid.push(Ring(corners.to_vec())));

        // A part that lies wholly on solid samples adds nothing to the outline.
        large.retain(|part| {
            !grid
                .touching(&footprint(&part.item))
                .samples()
                .all(is_solid)
        });
        let parts = ProjectedPart::all(&large, &self.input.page.sun);
        let outlines = self.outlines_within(&parts, &grid.rect())?;

        let own = tile.own.rect();
        let mut whole = Vec::new();
        let mut pieces = Vec::new();
        for ring in union::united(&outlines, solid) {
            if own.contains_envelope(&convex::rect_around(&ring.0, SAME_LINE)) {
                whole.push(ring);
            } else {
                pieces.extend(convex::cropped(ring.0, &own));
            }
        }
        Ok(TileRegion {
            whole: self.in_cutting_order(whole),
            pieces,
            is_crowded: buffer.is_crowded,
        })
    }

    /// The parts' outlines, cropped to `area`. Fails if the drawing passes its limit on parts that
    /// cross.
    fn outlines_within(&self, parts: &[ProjectedPart], area: &Rect) -> Result<Vec<Polygon>, Error> {
        let crossings = estimate_crossings(parts, area, self.harmless_crossings);
        self.crossings.add(crossings.total());
        self.crossings.check()?;
        let crop = |outline| convex::cropped(outline, area);
        Ok(outlines(parts).into_iter().filter_map(crop).collect())
    }

    /// The rings that are large enough, smallest first, so that each follows all that lie inside it.
    fn in_cutting_order(&self, mut rings: Vec<Ring>) -> Vec<Ring> {
        rings.retain(|ring| ring.area() >= self.least_area);
        // No area is negative, so the bits sort as the areas do.
        rings.sort_by_cached_key(|ring| ring.area().to_bits());
        rings
    }
}
