//! Painting a deep tree a tile at a time.
//!
//! A tile's depth buffer tells which parts show at all, and only those are clipped. It also gives
//! the raster of fine parts, and an underlay for every seam: between small patches, and between tiles.

use std::collections::BTreeMap;
use std::ptr;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::painter::{Painter, Painting};
use crate::drawing::convex::{self, Plane, Polygon};
use crate::drawing::paths::fills::{self, Patch, underlay};
use crate::drawing::paths::strokes::Line;
use crate::drawing::paths::{Contour, Path, Ring, Srgb8, merge, trace};
use crate::drawing::visibility::raster::{DepthBuffer, SampleGrid, Tile};
use crate::drawing::visibility::{LevelOfDetail, OccluderIndex, ProjectedPart, level_of_detail};
use crate::geometry::{Point, Vector};

/// Fine parts whose colours agree to this many levels in 256 are merged.
const COLOUR_STEP: u8 = 16;

/// How far, in samples, an outline may stray from the true one.
const SLACK: f64 = 0.15;

/// A patch with less area than this, in samples, is left to its underlay.
const LEAST_AREA: f64 = 0.7;

/// The paths of one tile, in the order of painting.
#[derive(Default)]
struct TilePaths {
    underlay: Vec<Path>,
    trapped: Vec<Path>,
    small: Vec<Path>,
    edges: Vec<Line>,
    fine: Vec<Path>,
}

pub fn paint(painter: &Painter, detail: LevelOfDetail) -> Painting {
    let job = painter.job;
    let grid = SampleGrid::new(&job.page.rect(), level_of_detail::sample_size(job.page));
    let tiles = Tile::all(job.scene, detail, &grid, painter.trap);
    let (count, stage, colours) = (tiles.len(), job.stage(0., 0.95), merged_colours(painter));
    let tiles = tiles.into_par_iter().with_max_len(1).map(|tile| {
        let paths = paint_tile(painter, &tile, &colours);
        stage.step(count);
        paths
    });
    let mut all = TilePaths::default();
    for tile in tiles.collect::<Vec<_>>() {
        all.underlay.extend(tile.underlay);
        all.trapped.extend(tile.trapped);
        all.small.extend(tile.small);
        all.edges.extend(tile.edges);
        all.fine.extend(tile.fine);
    }
    let under_edges = [all.underlay, all.trapped, Path::coalesce(all.small)]
        .into_iter()
        .flatten()
        .collect();
    Painting {
        under_edges,
        edges: all.edges,
        over_edges: Path::coalesce(all.fine),
    }
}

/// For each group of like colours that fine parts may have, the middle one.
fn merged_colours(painter: &Painter) -> FxHashMap<Srgb8, Srgb8> {
    let materials = painter
        .job
        .scene
        .materials()
        .iter()
        .filter(|_| !painter.separate);
    let lights = [false, painter.shadows.is_some()];
    let colours =
        materials.flat_map(|material| lights.map(|shaded| painter.shader.mean(material, shaded)));
    let mut colours: Vec<_> = colours
        .map(|colour| (colour.map(|c| c / COLOUR_STEP), colour))
        .collect();
    colours.sort_unstable();
    colours.dedup();
    let groups = colours.chunk_by(|a, b| a.0 == b.0);
    groups
        .flat_map(|group| {
            group
                .iter()
                .map(|(_, colour)| (*colour, group[group.len() / 2].1))
        })
        .collect()
}

fn paint_tile(painter: &Painter, tile: &Tile, merged: &FxHashMap<Srgb8, Srgb8>) -> TilePaths {
    let (parts, buffer) = tile.render();
    let project = |((order, part), window)| {
        Some((
            ProjectedPart::new(order, &part, &painter.job.page.sun)?,
            Some(window),
        ))
    };
    let (parts, windows): (Vec<_>, Vec<_>) = buffer
        .visible(parts)
        .into_iter()
        .filter_map(project)
        .unzip();
    let index = OccluderIndex::with_windows(&parts, windows);

    // Large parts run on into the next tile, since an underlay would show in a seam across them.
    let (mut paths, mut patches) = (TilePaths::default(), Vec::new());
    for (number, part) in parts.iter().enumerate() {
        let area = if painter.is_small(part) {
            &tile.own
        } else {
            &tile.padded
        };
        let (faces, edges) = painter.part(&index, number, &area.rect());
        patches.extend(
            faces
                .into_iter()
                .filter(|patch| !buffer.covers(&convex::rect_around(&patch.corners, 0.))),
        );
        paths.edges.extend(edges);
    }

    let colours = sample_colours(painter, &buffer, merged);
    let fine = |sample| {
        if buffer.is_fine(sample) {
            colours[buffer.grid.index(sample)]
        } else {
            0
        }
    };
    if painter.separate {
        let is_fine = |point: &Point| {
            buffer
                .grid
                .locate(point)
                .is_some_and(|sample| buffer.is_fine(sample))
        };
        let uncovered = |line: &Line| {
            line.segment
                .except(buffer.grid.size, is_fine)
                .into_iter()
                .map(|rest| line.along(rest))
                .collect::<Vec<_>>()
        };
        paths.edges = paths.edges.iter().flat_map(uncovered).collect();
        paths.trapped = fills::paths(disjoint(patches, &buffer.grid, &fine), painter.trap);
        return paths;
    }
    let (small, trapped): (Vec<_>, Vec<_>) =
        patches.into_iter().partition(|patch| patch.small.is_some());
    let interior = buffer.interior();
    let is_underlaid = |point: &Point| {
        buffer
            .grid
            .locate(point)
            .is_some_and(|sample| interior[buffer.grid.index(sample)])
    };
    paths.underlay = underlays(&buffer.grid, &colours, &interior);
    paths.trapped = fills::paths(trapped, painter.trap);
    paths.small = untrapped(small, buffer.grid.size, &is_underlaid);
    paths.fine = traced(&tile.own, fine);
    paths
}

/// A colour as a label that is never 0.
fn label([r, g, b]: Srgb8) -> u32 {
    u32::from_be_bytes([1, r, g, b])
}

fn colour(label: u32) -> Srgb8 {
    let [_, colour @ ..] = label.to_be_bytes();
    colour
}

/// The [`label`] of the mean colour at each sample, or 0.
fn sample_colours(
    painter: &Painter,
    buffer: &DepthBuffer,
    merged: &FxHashMap<Srgb8, Srgb8>,
) -> Vec<u32> {
    let (mut known, mut last) = (FxHashMap::default(), ((ptr::null(), false), 0));
    let mut colours = vec![0; buffer.depths.len()];
    for row in buffer.grid.rows.clone() {
        for sample in buffer.grid.columns.clone().map(|column| [column, row]) {
            let Some(hit) = buffer.hit(sample) else {
                continue;
            };
            let (index, [x, y]) = (buffer.grid.index(sample), buffer.grid.centre(sample));
            let shaded = painter
                .shadows
                .is_some_and(|shadows| shadows.on_sample(&Point::new(x, y, buffer.depths[index])));
            let key = (ptr::from_ref(hit.material), shaded);
            if key != last.0 {
                let colour = known.entry(key).or_insert_with(|| {
                    let mean = painter.shader.mean(hit.material, shaded);
                    label(*merged.get(&mean).unwrap_or(&mean))
                });
                last = (key, *colour);
            }
            colours[index] = last.1;
        }
    }
    colours
}

/// The commonest family of colours lies under all the interior, and the others on that.
fn underlays(grid: &SampleGrid, colours: &[u32], interior: &[bool]) -> Vec<Path> {
    let mut areas = BTreeMap::<Srgb8, f64>::new();
    for run in colours.chunk_by(|a, b| a == b).filter(|run| run[0] != 0) {
        *areas.entry(colour(run[0])).or_default() += run.len() as f64;
    }
    let underlays =
        underlay::by_family(areas.iter().map(|(&colour, &area)| (colour, colour, area)));
    let underlay = |colour: &Srgb8| label(underlays[&underlay::family(*colour)]);
    let Some(base) = underlay::most_typical(&areas).as_ref().map(underlay) else {
        return Vec::new();
    };
    let others: FxHashMap<_, _> = areas
        .keys()
        .map(|colour| (label(*colour), underlay(colour)))
        .filter(|pair| pair.1 != base)
        .collect();
    let mut paths = traced(grid, |sample| {
        if interior[grid.index(sample)] {
            base
        } else {
            0
        }
    });
    if !others.is_empty() {
        let other = |index: usize| others.get(&colours[index]).filter(|_| interior[index]);
        paths.extend(traced(grid, |sample| {
            other(grid.index(sample)).map_or(0, |&label| label)
        }));
    }
    paths
}

/// The regions of a raster of [`label`]s.
fn traced(grid: &SampleGrid, labels: impl Fn([usize; 2]) -> u32) -> Vec<Path> {
    let mut contours = BTreeMap::<u32, Vec<Contour>>::new();
    let step = Contour::step_within(SLACK * grid.size);
    trace::rings(grid, labels, |label, corners| {
        contours
            .entry(label)
            .or_default()
            .extend(Contour::closed(corners, step))
    });
    let paths = contours
        .into_iter()
        .map(|(label, contours)| Path::filled(colour(label), contours, grid.size));
    paths.flatten().collect()
}

/// Patches joined by colour, without the detail that is much finer than a sample of this `size`.
fn untrapped(patches: Vec<Patch>, size: f64, is_underlaid: &dyn Fn(&Point) -> bool) -> Vec<Path> {
    let mut by_colour = BTreeMap::<Srgb8, Vec<Polygon>>::new();
    for patch in patches {
        by_colour
            .entry(patch.colour)
            .or_default()
            .push(patch.corners);
    }
    let step = Contour::step_within(SLACK * size);
    let shows = |ring: &Ring| ring.area() >= LEAST_AREA * size * size || !is_underlaid(&ring.0[0]);
    let paths = by_colour.into_iter().map(|(colour, polygons)| {
        let rings = merge::join(&polygons).into_iter().filter(shows);
        let contours =
            rings.filter_map(|ring| Contour::closed(&ring.simplified(SLACK * size).0, step));
        Path::filled(colour, contours.collect(), size)
    });
    paths.flatten().collect()
}

/// The patches with the raster cut out of them, and the raster's runs as patches too.
fn disjoint(
    patches: Vec<Patch>,
    grid: &SampleGrid,
    fine: &dyn Fn([usize; 2]) -> u32,
) -> Vec<Patch> {
    let (page, mut pieces) = (Plane::through(Point::origin(), Vector::z()), Vec::new());
    let is_fine = |point: &Point| grid.locate(point).is_some_and(|sample| fine(sample) != 0);
    for Patch {
        corners,
        colour,
        small,
    } in patches
    {
        grid.split(corners, &page, &is_fine, &mut |corners, covered| {
            pieces.extend((!covered).then_some(Patch {
                corners,
                colour,
                small,
            }));
        });
    }
    for row in grid.rows.clone() {
        let samples: Vec<_> = grid
            .columns
            .clone()
            .map(|column| (column, fine([column, row])))
            .collect();
        for run in samples
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|run| run[0].1 != 0)
        {
            let block = grid.cropped([run[0].0..run[0].0 + run.len(), row..row + 1]);
            pieces.push(Patch {
                corners: convex::corners(&block.rect()),
                colour: colour(run[0].1),
                small: None,
            });
        }
    }
    pieces
}
