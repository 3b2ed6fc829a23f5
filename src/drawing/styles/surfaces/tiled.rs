//! Painting a deep tree a tile at a time.
//!
//! A tile is a block of square *samples*, and its depth buffer holds what is seen at each. *Fine*
//! parts are too small for the page to show, and are painted as the samples that they take, which
//! form the *raster*. Of the other parts, the buffer tells which show at all, and only those are
//! clipped.
//!
//! The underlay hides the seams between tiles.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::glass::Pane;
use super::painter::{Painter, Printing};
use super::painting::Painting;
use super::raster_fills::{
    SLACK, UNPAINTED, disjoint, merged_colours, sample_colours, traced, underlays,
};
use crate::drawing::Error;
use crate::drawing::convex;
use crate::drawing::paths::fills::{self, Patch};
use crate::drawing::paths::strokes::Line;
use crate::drawing::paths::{Contour, Path, Polygons, Srgb8, abutting};
use crate::drawing::visibility::raster::{
    DepthBuffer, RenderedTile, SampleGrid, ShowingPart, Tile,
};
use crate::drawing::visibility::{
    CrossingCount, LevelOfDetail, OccluderIndex, ProjectedPart, VisiblePart, crossings,
    level_of_detail,
};
use crate::geometry::Point;

/// A patch with less area than this, in samples, is left to its underlay.
const LEAST_AREA: f64 = 0.7;

/// A simplified outline strays by at most this fraction of the mean width of the region that it bounds.
/// More would thin a twig away.
const SLACK_IN_WIDTHS: f64 = 0.1;

/// The fraction of the drawing's progress that is done once every tile has been painted.
const PROGRESS_AFTER_TILES: f64 = 0.95;

/// What shows in one tile of the parts that are not fine.
#[derive(Default)]
struct Clipped {
    /// The patches that get traps.
    patches: Vec<Patch>,
    /// The sides of the small patches of each colour, which get none.
    small: BTreeMap<Srgb8, abutting::Sides>,
    edges: Vec<Line>,
    glass: Vec<Pane>,
}

/// A tile's depth buffer, with the colour of each sample.
struct Raster<'a> {
    buffer: DepthBuffer<'a>,
    /// The colour of each sample packed into one number, row by row.
    labels: Vec<u32>,
}

/// The paths of one tile, in the order of painting.
#[derive(Default)]
struct TilePaths {
    underlay: Vec<Path>,
    /// Patches that hide their seams with traps.
    trapped: Vec<Path>,
    /// Patches that leave their seams to the underlay.
    small: Vec<Path>,
    edges: Vec<Line>,
    /// The raster of fine parts.
    fine: Vec<Path>,
    glass: Vec<Pane>,
    /// Whether some subtree had too many parts on one spot to visit them all.
    is_crowded: bool,
}

pub fn paint(painter: &Painter, detail: LevelOfDetail) -> Result<Painting, Error> {
    let input = painter.input;
    let grid = SampleGrid::new(&input.page.rect(), level_of_detail::sample_size(input.page));
    let long = Tile::long_parts(input.scene, detail, &grid);
    crossings::check_sample(&OccluderIndex::new(&ProjectedPart::all(
        &long,
        &input.page.sun,
    )))?;
    let tiles = Tile::all(input.scene, detail, &grid, painter.trap);
    let count = tiles.len();
    let stage = input.stage_until(PROGRESS_AFTER_TILES);
    let merged = merged_colours(painter);
    let all_crossings = CrossingCount::default();
    let painted = tiles.into_par_iter().with_max_len(1).map(|tile| {
        let paths = paint_tile(painter, &tile, &merged, &all_crossings);
        stage.step(count);
        paths
    });
    let mut all = TilePaths::default();
    for tile in painted.collect::<Result<Vec<_>, _>>()? {
        all.underlay.extend(tile.underlay);
        all.trapped.extend(tile.trapped);
        all.small.extend(tile.small);
        all.edges.extend(tile.edges);
        all.fine.extend(tile.fine);
        all.glass.extend(tile.glass);
        all.is_crowded |= tile.is_crowded;
    }
    let under_edges = [all.underlay, all.trapped, Path::coalesce(all.small)];
    Ok(Painting {
        under_edges: under_edges.into_iter().flatten().collect(),
        edges: all.edges,
        over_edges: Path::coalesce(all.fine),
        glass: all.glass,
        is_crowded: all.is_crowded,
    })
}

/// Paints one tile. `merged` maps each colour of the raster to the one that is painted in its
/// place. `all_crossings` counts the pairs of parts that cross in all the tiles, and this fails
/// past its limit.
fn paint_tile(
    painter: &Painter,
    tile: &Tile,
    merged: &FxHashMap<Srgb8, Srgb8>,
    all_crossings: &CrossingCount,
) -> Result<TilePaths, Error> {
    let RenderedTile {
        large,
        glass,
        buffer,
    } = tile.render();
    let showing = buffer.showing(large);
    let glass = ProjectedPart::all(&glass, &painter.input.page.sun);
    let clipped = clip_parts(painter, tile, showing, &glass, &buffer, all_crossings)?;
    let labels = sample_colours(painter, &buffer, merged);
    let raster = Raster { buffer, labels };
    Ok(match painter.printing {
        Printing::Composite => composite_paths(clipped, &raster, &tile.own, painter.trap),
        Printing::Separated => separated_paths(clipped, &raster, painter.trap),
    })
}

/// Clips the parts that show in a tile against each other. A patch that the raster covers is left out.
fn clip_parts(
    painter: &Painter,
    tile: &Tile,
    showing: Vec<ShowingPart>,
    glass: &[ProjectedPart],
    buffer: &DepthBuffer,
    all_crossings: &CrossingCount,
) -> Result<Clipped, Error> {
    let mut parts = Vec::new();
    // For each part, the rectangle within which it may show.
    let mut windows = Vec::new();
    for ShowingPart {
        order,
        part,
        window,
    } in showing
    {
        if let Some(projected) = ProjectedPart::new(order, &part, &painter.input.page.sun) {
            parts.push(projected);
            windows.push(Some(window));
        }
    }
    let index = OccluderIndex::with_windows(&parts, windows);
    crossings::check_sample(&index)?;

    let is_uncovered = |patch: &Patch| !buffer.covers(&convex::bounding_rect(&patch.corners));
    let mut clipped = Clipped::default();
    for (number, part) in parts.iter().enumerate() {
        // Broad parts run on into the next tile, since an underlay would show in a seam across them.
        let area = if painter.is_small(part) {
            tile.own.rect()
        } else {
            tile.padded.rect()
        };
        let Some(visible) = VisiblePart::new(&index, number, &area) else {
            continue;
        };
        let painted = painter.visible_part(visible);
        for patch in painted.patches.into_iter().filter(is_uncovered) {
            if patch.is_small() {
                clipped
                    .small
                    .entry(patch.colour)
                    .or_default()
                    .add(&patch.corners);
            } else {
                clipped.patches.push(patch);
            }
        }
        clipped.edges.extend(painted.edges);
    }
    for part in glass {
        if let Some(mut pane) = Pane::new(painter, part, &index, &tile.own.rect()) {
            pane.cut_out_fine_parts(buffer);
            clipped.glass.push(pane);
        }
    }
    all_crossings.add(index.crossings.total());
    all_crossings.check()?;
    Ok(clipped)
}

/// A tile's paths when colours may be painted over each other. The raster is painted only at the
/// samples of `own`, which belong to no other tile. `trap` is the width of a trap.
fn composite_paths(clipped: Clipped, raster: &Raster, own: &SampleGrid, trap: f64) -> TilePaths {
    let grid = &raster.buffer.grid;
    let interior = raster.buffer.interior();
    let is_underlaid = |point: &Point| {
        grid.locate(point)
            .is_some_and(|sample| interior[grid.index(sample)])
    };
    TilePaths {
        underlay: underlays(grid, &raster.labels, &interior),
        trapped: fills::paths(clipped.patches, trap),
        small: untrapped(clipped.small, grid.size, &is_underlaid),
        edges: clipped.edges,
        glass: clipped.glass,
        fine: traced(own, |sample| raster.fine_label(sample)),
        is_crowded: raster.buffer.is_crowded,
    }
}

/// A tile's paths when each ink is printed alone. Nothing may be painted over another ink, so the
/// raster is cut out of the edges and the patches, and there is no underlay.
fn separated_paths(clipped: Clipped, raster: &Raster, trap: f64) -> TilePaths {
    let buffer = &raster.buffer;
    let grid = &buffer.grid;
    let is_fine = |point: &Point| {
        grid.locate(point)
            .is_some_and(|sample| buffer.is_fine(sample))
    };
    let mut edges = Vec::new();
    for edge in clipped.edges {
        for uncovered in edge.segment.except(grid.size, is_fine) {
            edges.push(edge.along(uncovered));
        }
    }
    let patches = disjoint(clipped.patches, grid, &|sample| raster.fine_label(sample));
    TilePaths {
        trapped: fills::paths(patches, trap),
        edges,
        glass: clipped.glass,
        is_crowded: buffer.is_crowded,
        ..TilePaths::default()
    }
}

impl Raster<'_> {
    /// The packed colour of a sample that shows a fine part, or else [`UNPAINTED`].
    #[inline]
    fn fine_label(&self, sample: [usize; 2]) -> u32 {
        if self.buffer.is_fine(sample) {
            self.labels[self.buffer.grid.index(sample)]
        } else {
            UNPAINTED
        }
    }
}

/// The paths of small patches, which get no traps. The patches are joined by colour, and lose the
/// detail that is much finer than a sample, whose side is `size`. `is_underlaid` tells whether a
/// point has an underlay beneath it.
fn untrapped(
    by_colour: BTreeMap<Srgb8, abutting::Sides>,
    size: f64,
    is_underlaid: &dyn Fn(&Point) -> bool,
) -> Vec<Path> {
    let step = Contour::step_within(SLACK * size);
    let mut paths = Vec::new();
    for (colour, sides) in by_colour {
        let mut polygons = Polygons::default();
        for ring in sides.join() {
            let area = ring.area();
            // A tiny ring is judged to be on the underlay or not by one of its corners.
            let first_corner = &ring.0[0];
            if area < LEAST_AREA * size * size && is_underlaid(first_corner) {
                continue;
            }
            // A long thin ring's perimeter is about twice its length.
            let mean_width = 2. * area / ring.perimeter();
            let slack = (SLACK * size).min(SLACK_IN_WIDTHS * mean_width);
            polygons.add(&ring.simplified(slack).0, step);
        }
        paths.extend(Path::filled(colour, polygons.contours(), size));
    }
    paths
}
