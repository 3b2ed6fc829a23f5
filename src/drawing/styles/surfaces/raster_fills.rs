//! Painting the samples of a depth buffer: the raster of fine parts, and the underlay.

use std::collections::BTreeMap;
use std::ptr;

use rustc_hash::FxHashMap;

use super::painter::Painter;
use crate::drawing::convex::{self, Plane};
use crate::drawing::paths::fills::{Patch, underlay};
use crate::drawing::paths::{Contour, Path, Srgb8, trace};
use crate::drawing::visibility::raster::{DepthBuffer, SampleGrid};
use crate::geometry::{Point, Vector};

/// Fine parts whose colours agree to this many levels in 256 are merged.
const COLOUR_STEP: u8 = 16;

/// How far, in samples, an outline may stray from the true one.
pub const SLACK: f64 = 0.15;

/// For each group of like colours that fine parts may have, the middle one.
pub fn merged_colours(painter: &Painter) -> FxHashMap<Srgb8, Srgb8> {
    let materials = painter.input.scene.materials().iter();
    let materials = materials.filter(|_| !painter.separate);
    let lights = [false, painter.shadows.is_some()];
    let colours =
        materials.flat_map(|material| lights.map(|shaded| painter.shader.mean(material, shaded)));
    let mut colours: Vec<_> = colours
        .map(|colour| (colour.map(|c| c / COLOUR_STEP), colour))
        .collect();
    colours.sort_unstable();
    colours.dedup();
    let mut merged = FxHashMap::default();
    for group in colours.chunk_by(|a, b| a.0 == b.0) {
        let (_, middle) = group[group.len() / 2];
        merged.extend(group.iter().map(|&(_, colour)| (colour, middle)));
    }
    merged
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
pub fn sample_colours(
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
            let point = Point::new(x, y, buffer.depths[index]);
            let shaded = painter.shadows.is_some_and(|it| it.on_sample(&point));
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
pub fn underlays(grid: &SampleGrid, colours: &[u32], interior: &[bool]) -> Vec<Path> {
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
    let all = areas.keys().map(|it| (label(*it), underlay(it)));
    let others: FxHashMap<_, _> = all.filter(|pair| pair.1 != base).collect();
    let mut paths = traced(grid, |it| if interior[grid.index(it)] { base } else { 0 });
    if !others.is_empty() {
        let other = |index: usize| others.get(&colours[index]).filter(|_| interior[index]);
        paths.extend(traced(grid, |sample| {
            other(grid.index(sample)).map_or(0, |&label| label)
        }));
    }
    paths
}

/// The regions of a raster of [`label`]s.
pub fn traced(grid: &SampleGrid, labels: impl Fn([usize; 2]) -> u32) -> Vec<Path> {
    let mut contours = BTreeMap::<u32, Vec<Contour>>::new();
    let step = Contour::step_within(SLACK * grid.size);
    trace::rings(grid, labels, |label, corners| {
        let contour = Contour::closed(corners, step);
        contours.entry(label).or_default().extend(contour);
    });
    let paths = contours
        .into_iter()
        .map(|(label, contours)| Path::filled(colour(label), contours, grid.size));
    paths.flatten().collect()
}

/// The patches with the raster cut out of them, and the raster's runs as patches too.
pub fn disjoint(
    patches: Vec<Patch>,
    grid: &SampleGrid,
    fine: &dyn Fn([usize; 2]) -> u32,
) -> Vec<Patch> {
    let (page, mut pieces) = (Plane::through(Point::origin(), Vector::z()), Vec::new());
    let is_fine = |point: &Point| grid.locate(point).is_some_and(|sample| fine(sample) != 0);
    for patch in patches {
        grid.split(patch.corners, &page, &is_fine, &mut |corners, covered| {
            pieces.extend((!covered).then_some(Patch { corners, ..patch }));
        });
    }
    for row in grid.rows.clone() {
        let labelled = grid.columns.clone().map(|x| (x, fine([x, row])));
        let samples: Vec<_> = labelled.collect();
        let runs = samples.chunk_by(|a, b| a.1 == b.1);
        for run in runs.filter(|run| run[0].1 != 0) {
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
