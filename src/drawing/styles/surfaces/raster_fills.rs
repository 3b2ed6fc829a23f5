//! Painting the samples of a depth buffer: the raster of fine parts, and the underlay.
//!
//! A *label* is a colour packed into one number, as [`trace::rings`] takes it.

use std::collections::BTreeMap;
use std::ptr;

use rustc_hash::FxHashMap;

use super::painter::Painter;
use crate::drawing::convex;
use crate::drawing::paths::fills::{Patch, underlay};
use crate::drawing::paths::{Contour, Path, Polygons, Srgb8, trace};
use crate::drawing::shadows::Illumination;
use crate::drawing::visibility::raster::{DepthBuffer, SampleGrid};
use crate::geometry::{Plane, Point, Vector};
use crate::scene::Material;

/// Fine parts whose colours agree to this many levels in 256 are merged, so that a gradient does not
/// make every sample a region of its own.
const COLOUR_STEP: u8 = 16;

/// How far, in samples, an outline may stray from the true one.
pub const SLACK: f64 = 0.15;

/// The label of a sample that is not painted. [`trace::rings`] leaves such samples out.
pub const UNPAINTED: u32 = 0;

/// What decides the colour of a sample. A material is known by its address, which is quick to compare.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Appearance {
    material: *const Material,
    illumination: Illumination,
}

/// Maps each colour that fine parts may have to the colour that is painted in its place. Colours that
/// agree to [`COLOUR_STEP`] form a group, and all take the middle one of the sorted group. The map is
/// empty if colours must be exact.
pub fn merged_colours(painter: &Painter) -> FxHashMap<Srgb8, Srgb8> {
    if painter.shader.has_exact_colours() {
        return FxHashMap::default();
    }
    let mut colours = Vec::new();
    for material in painter.input.scene.materials() {
        colours.push(painter.shader.mean(material, Illumination::Lit));
        if painter.shadows.is_some() {
            colours.push(painter.shader.mean(material, Illumination::Shaded));
        }
    }
    let likeness = |colour: &Srgb8| colour.map(|channel| channel / COLOUR_STEP);
    colours.sort_unstable_by_key(|colour| (likeness(colour), *colour));
    colours.dedup();
    let mut merged = FxHashMap::default();
    for group in colours.chunk_by(|a, b| likeness(a) == likeness(b)) {
        let middle = group[group.len() / 2];
        merged.extend(group.iter().map(|&colour| (colour, middle)));
    }
    merged
}

/// A colour as a label. The leading 1 keeps even black from being [`UNPAINTED`].
fn label([r, g, b]: Srgb8) -> u32 {
    u32::from_be_bytes([1, r, g, b])
}

/// The colour that a [`label`] stands for.
fn colour(label: u32) -> Srgb8 {
    let [_, colour @ ..] = label.to_be_bytes();
    colour
}

/// The [`label`] of the mean colour at each sample, row by row, or [`UNPAINTED`] where nothing is seen.
/// `merged` comes from [`merged_colours`].
pub fn sample_colours(
    painter: &Painter,
    buffer: &DepthBuffer,
    merged: &FxHashMap<Srgb8, Srgb8>,
) -> Vec<u32> {
    let grid = &buffer.grid;
    let mut known: FxHashMap<Appearance, u32> = FxHashMap::default();
    let mut label_of = |material: &Material, illumination| {
        let appearance = Appearance {
            material: ptr::from_ref(material),
            illumination,
        };
        *known.entry(appearance).or_insert_with(|| {
            let mean = painter.shader.mean(material, illumination);
            label(painter.without_edges(*merged.get(&mean).unwrap_or(&mean)))
        })
    };
    let mut labels = buffer.map(UNPAINTED, |hit| label_of(hit.material, Illumination::Lit));
    if let Some(shadows) = painter.shadows {
        let shaded = buffer.map(UNPAINTED, |hit| {
            label_of(hit.material, Illumination::Shaded)
        });
        for (index, sample) in grid.samples().enumerate() {
            let [x, y] = grid.centre(sample);
            let point = Point::new(x, y, buffer.depths[index]);
            if labels[index] != UNPAINTED && shadows.at(&point) == Illumination::Shaded {
                labels[index] = shaded[index];
            }
        }
    }
    labels
}

/// The underlays of a tile, given the label of each sample and whether it is inside the tree's outline.
///
/// Colours that are alike form a [family](underlay::family), which shares one underlay. The underlay of
/// the most typical colour is the *base*, and lies under the whole interior. The other underlays lie on
/// the base, each where its family is seen.
pub fn underlays(grid: &SampleGrid, labels: &[u32], interior: &[bool]) -> Vec<Path> {
    let mut counts = FxHashMap::<u32, usize>::default();
    for run in labels.chunk_by(|a, b| a == b) {
        *counts.entry(run[0]).or_default() += run.len();
    }
    counts.remove(&UNPAINTED);
    let area = |(label, count)| (colour(label), count as f64);
    let areas: BTreeMap<Srgb8, f64> = counts.into_iter().map(area).collect();
    // A sample has its part's mean colour, so that one colour serves as both the part's and the
    // patch's.
    let patches = areas.iter().map(|(&colour, &area)| underlay::SmallPatch {
        part_colour: colour,
        colour,
        area,
    });
    let by_family = underlay::by_family(patches);
    let underlay_of = |colour: Srgb8| label(by_family[&underlay::family(colour)]);
    let Some(typical) = underlay::most_typical(&areas) else {
        return Vec::new();
    };
    let base = underlay_of(typical);
    // The underlay of each colour that does not lie directly on the base.
    let mut others = FxHashMap::default();
    for &colour in areas.keys() {
        if underlay_of(colour) != base {
            others.insert(label(colour), underlay_of(colour));
        }
    }
    let mut paths = traced(grid, |sample| {
        if interior[grid.index(sample)] {
            base
        } else {
            UNPAINTED
        }
    });
    if !others.is_empty() {
        paths.extend(traced(grid, |sample| {
            let index = grid.index(sample);
            match others.get(&labels[index]) {
                Some(&other) if interior[index] => other,
                _ => UNPAINTED,
            }
        }));
    }
    paths
}

/// Fills for the regions of a raster of [`label`]s, each in its label's colour.
pub fn traced(grid: &SampleGrid, labels: impl Fn([usize; 2]) -> u32) -> Vec<Path> {
    let mut by_label = BTreeMap::<u32, Polygons>::new();
    let step = Contour::step_within(SLACK * grid.size);
    trace::rings(grid, labels, |label, corners| {
        by_label.entry(label).or_default().add(corners, step);
    });
    let paths = by_label
        .into_iter()
        .map(|(label, polygons)| Path::filled(colour(label), polygons.contours(), grid.size));
    paths.flatten().collect()
}

/// Patches that do not overlap, for inks that are printed alone: the given patches with the raster cut
/// out of them, and one for each run of samples in a row. `fine` gives the label of each sample that
/// shows a fine part, and [`UNPAINTED`] for any other.
pub fn disjoint(
    patches: Vec<Patch>,
    grid: &SampleGrid,
    fine: &dyn Fn([usize; 2]) -> u32,
) -> Vec<Patch> {
    let page = Plane::through(Point::origin(), Vector::z());
    let mut pieces = Vec::new();
    let is_fine = |point: &Point| {
        grid.locate(point)
            .is_some_and(|sample| fine(sample) != UNPAINTED)
    };
    for patch in patches {
        grid.split(patch.corners, &page, &is_fine, &mut |corners, covered| {
            if !covered {
                pieces.push(Patch { corners, ..patch });
            }
        });
    }
    add_runs(grid, fine, &mut pieces);
    pieces
}

/// Adds a rectangular patch for each run of painted samples that have one label and lie in one row.
fn add_runs(grid: &SampleGrid, fine: &dyn Fn([usize; 2]) -> u32, pieces: &mut Vec<Patch>) {
    for row in grid.rows.clone() {
        let labels: Vec<u32> = grid
            .columns
            .clone()
            .map(|column| fine([column, row]))
            .collect();
        let mut column = grid.columns.start;
        for run in labels.chunk_by(|a, b| a == b) {
            if run[0] != UNPAINTED {
                let block = grid.cropped([column..column + run.len(), row..row + 1]);
                pieces.push(Patch {
                    corners: convex::corners(&block.rect()),
                    colour: colour(run[0]),
                    part_colour: None,
                    is_hairline: false,
                });
            }
            column += run.len();
        }
    }
}
