//! Turning coloured patches into fills that show no seams.
//!
//! A viewer anti-aliases each fill by itself, so paper shows through wherever two merely abut.
//! Here patches of one colour are joined, and each colour is *trapped* as printers do it: it runs on
//! a little way under the darker colours that are painted after it. Patches too small to be trapped
//! lie on an *underlay* instead: one fill of their typical colour, which is painted beneath them.

mod patch;
mod traps;
pub mod underlay;

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use patch::{Patch, darkness};

use super::abutting;
use super::path::{Path, Srgb8};
use super::ring::snap;
use crate::drawing::convex::{self, Polygon};
use crate::geometry::Point;
use patch::FillKey;

/// The most patches that are joined at once, so that threads can share a picture of one colour.
const PATH_PATCHES: u32 = 20_000;

/// The paths that paint the patches, with traps `trap` millimetres wide.
pub fn paths(mut patches: Vec<Patch>, trap: f64) -> Vec<Path> {
    // The patches are sorted up the page, so a colour that needs several paths is cut into level
    // strips.
    patches.sort_by_cached_key(|patch| {
        let [_, y] = snap(&patch.corners[0]);
        y
    });
    let small = patches.iter().filter_map(|patch| {
        let part_colour = patch.part_colour?;
        Some(underlay::SmallPatch {
            part_colour,
            colour: patch.colour,
            area: convex::area(&patch.corners),
        })
    });
    let underlays = underlay::by_family(small);
    let underlay = |part_colour| underlays[&underlay::family(part_colour)];
    // The colour that is painted first where a patch lies.
    let lowest = |patch: &Patch| patch.part_colour.map_or(patch.colour, underlay);
    let lower_keys = keys(patches.iter().map(lowest));
    let own_keys = keys(patches.iter().map(|patch| patch.colour));
    let spreads = traps::spreads(&patches, &lower_keys, trap);

    // The picture is painted in two coats. The lower is trapped, and covers every patch: a small one
    // in the colour of its underlay, and any other in its own. The upper coat then paints each small
    // patch in its own colour, if that is not its underlay's.
    let mut lower_coat: BTreeMap<FillKey, Vec<&[Point]>> = BTreeMap::new();
    let mut upper_coat: BTreeMap<FillKey, Vec<&[Point]>> = BTreeMap::new();
    for ((patch, lower), own) in patches.iter().zip(lower_keys).zip(own_keys) {
        lower_coat.entry(lower).or_default().push(&patch.corners);
        if own.colour != lower.colour {
            upper_coat.entry(own).or_default().push(&patch.corners);
        }
    }
    for spread in &spreads {
        lower_coat
            .entry(spread.fill)
            .or_default()
            .push(&spread.corners);
    }
    let fill = |(key, polygons): (FillKey, Vec<&[Point]>)| {
        Path::filled(key.colour, abutting::contours(&polygons), trap)
    };
    let coats = lower_coat.into_par_iter().chain(upper_coat);
    coats.flat_map_iter(fill).collect()
}

/// The polygons of each colour.
pub fn by_colour(patches: Vec<Patch>) -> BTreeMap<Srgb8, Vec<Polygon>> {
    let mut polygons: BTreeMap<Srgb8, Vec<Polygon>> = BTreeMap::new();
    for patch in patches {
        polygons
            .entry(patch.colour)
            .or_default()
            .push(patch.corners);
    }
    polygons
}

/// The key for each of a series of patches with these colours. A colour starts a new strip at every
/// `PATH_PATCHES` of its patches.
fn keys(colours: impl Iterator<Item = Srgb8>) -> Vec<FillKey> {
    let mut counts = FxHashMap::<Srgb8, u32>::default();
    let key = |colour: Srgb8| {
        let count = counts.entry(colour).or_default();
        *count += 1;
        FillKey {
            darkness: darkness(colour),
            colour,
            strip: *count / PATH_PATCHES,
        }
    };
    colours.map(key).collect()
}
