//! Turning coloured patches into fills that show no seams.
//!
//! A viewer anti-aliases each fill by itself, so paper shows through wherever two merely abut.
//! Here patches of one colour are joined, and each colour is *trapped* as printers do it: it runs on
//! a little way under the darker colours that are painted after it. Patches too small for that lie
//! on a common underlay instead.

mod traps;
mod underlay;

use std::{cmp::Reverse, collections::BTreeMap};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::merge;
use super::path::{Paint, Path, Srgb8};
use super::ring::Ring;
use crate::geometry::Point;

/// The most patches in one path, because readers limit the length of a path.
const PATH_PATCHES: u32 = 20_000;

/// How far, in samples, an outline may stray from the true one.
const SLACK: f64 = 0.15;

/// A patch with less area than this, in samples, is left to its underlay.
const LEAST_AREA: f64 = 0.7;

/// A convex piece of the picture. Patches do not overlap.
pub struct Patch {
    /// Anticlockwise.
    pub corners: Vec<Point>,
    pub colour: Srgb8,
    /// For a patch of a small part, that part's colour in an even light.
    pub small: Option<Srgb8>,
}

/// Which path a patch belongs to. Keys sort in the order of painting: lightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct FillKey {
    lightness: Reverse<u16>,
    colour: Srgb8,
    /// Which of the paths of this colour.
    strip: u32,
}

/// The paths that paint the patches, with traps `trap` wide. With a `sample_size`, detail much finer than
/// that is left out.
pub fn paths(mut patches: Vec<Patch>, trap: f64, sample_size: Option<f64>) -> Vec<Path> {
    // In this order, a colour that needs several paths is cut into strips across the page.
    patches.par_sort_by(|a, b| a.corners[0].y.total_cmp(&b.corners[0].y));
    let first = keys(underlay::first_colours(&patches));
    let last = keys(patches.iter().map(|patch| patch.colour));
    let spreads = traps::spreads(&patches, &first, trap);

    let mut paths: BTreeMap<(bool, FillKey), Vec<&[Point]>> = BTreeMap::new();
    for ((patch, first), last) in patches.iter().zip(first).zip(last) {
        paths
            .entry((false, first))
            .or_default()
            .push(&patch.corners);
        if last.colour != first.colour {
            paths.entry((true, last)).or_default().push(&patch.corners);
        }
    }
    for (key, spread) in &spreads {
        paths.entry((false, *key)).or_default().push(spread);
    }
    let path = |((underlaid, key), polygons): ((bool, FillKey), Vec<&[Point]>)| {
        let contour = |ring: Ring| match sample_size {
            Some(size) if underlaid && ring.area() < LEAST_AREA * size * size => None,
            Some(size) => ring.coarsened(SLACK * size).contour(),
            None => ring.contour(),
        };
        let contours: Vec<_> = merge::join(&polygons)
            .into_iter()
            .filter_map(contour)
            .collect();
        (!contours.is_empty()).then_some(Path {
            colour: key.colour,
            paint: Paint::Fill,
            contours,
        })
    };
    paths.into_par_iter().filter_map(path).collect()
}

/// The key for each of a series of patches with these colours.
fn keys(colours: impl Iterator<Item = Srgb8>) -> Vec<FillKey> {
    let mut counts = FxHashMap::<Srgb8, u32>::default();
    let key = |colour: Srgb8| {
        let [r, g, b] = colour.map(u16::from);
        let count = counts.entry(colour).or_default();
        *count += 1;
        FillKey {
            lightness: Reverse(2 * r + 7 * g + b),
            colour,
            strip: *count / PATH_PATCHES,
        }
    };
    colours.map(key).collect()
}
