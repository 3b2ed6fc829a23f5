//! Turning a jigsaw of coloured pieces into fills that show no seams.
//!
//! A viewer anti-aliases each fill by itself, so paper shows through wherever two merely abut.
//! Here pieces of one colour are joined, and each colour is *trapped* as printers do it: it runs on
//! a little way under the darker colours that are painted after it. Pieces too small for that lie
//! on a common undercoat instead.

mod traps;
mod undercoat;

use std::{cmp::Reverse, collections::BTreeMap};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::jigsaw;
use super::layer::{Layer, Paint, Rgb};
use super::ring::Ring;
use crate::geometry::Point;

/// The most pieces in one path, because readers limit the length of a path.
const PATH_PIECES: u32 = 20_000;

/// How far, in grains, an outline may stray from the true one.
const SLACK: f64 = 0.15;

/// A patch with less area than this, in grains, is left to its undercoat.
const FLECK: f64 = 0.7;

/// A convex patch of the picture. Pieces do not overlap.
pub struct Piece {
    /// Anticlockwise.
    pub corners: Vec<Point>,
    pub colour: Rgb,
    /// For a piece of a small part, that part's colour in an even light.
    pub small: Option<Rgb>,
}

/// One path. Coats sort in the order of painting: lightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Coat {
    lightness: Reverse<u16>,
    colour: Rgb,
    /// Which of the paths of this colour.
    strip: u32,
}

/// The layers that paint the pieces, with traps `trap` wide. With a `grain`, detail much finer than
/// that is left out.
pub fn layers(mut pieces: Vec<Piece>, trap: f64, grain: Option<f64>) -> Vec<Layer> {
    // In this order, a colour that needs several paths is cut into strips across the page.
    pieces.par_sort_by(|a, b| a.corners[0].y.total_cmp(&b.corners[0].y));
    let first = coats(undercoat::first_colours(&pieces));
    let last = coats(pieces.iter().map(|piece| piece.colour));
    let spills = traps::spills(&pieces, &first, trap);

    let mut paths: BTreeMap<(bool, Coat), Vec<&[Point]>> = BTreeMap::new();
    for ((piece, first), last) in pieces.iter().zip(first).zip(last) {
        paths
            .entry((false, first))
            .or_default()
            .push(&piece.corners);
        if last.colour != first.colour {
            paths.entry((true, last)).or_default().push(&piece.corners);
        }
    }
    for (coat, spill) in &spills {
        paths.entry((false, *coat)).or_default().push(spill);
    }
    let layer = |((undercoated, coat), polygons): ((bool, Coat), Vec<&[Point]>)| {
        let contour = |ring: Ring| match grain {
            Some(grain) if undercoated && ring.area() < FLECK * grain * grain => None,
            Some(grain) => ring.coarsened(SLACK * grain).contour(),
            None => ring.contour(),
        };
        let contours: Vec<_> = jigsaw::join(&polygons)
            .into_iter()
            .filter_map(contour)
            .collect();
        (!contours.is_empty()).then_some(Layer {
            colour: coat.colour,
            paint: Paint::Fill,
            contours,
        })
    };
    paths.into_par_iter().filter_map(layer).collect()
}

/// The coat for each of a series of pieces with these colours.
fn coats(colours: impl Iterator<Item = Rgb>) -> Vec<Coat> {
    let mut counts = FxHashMap::<Rgb, u32>::default();
    let coat = |colour: Rgb| {
        let [r, g, b] = colour.map(u16::from);
        let count = counts.entry(colour).or_default();
        *count += 1;
        Coat {
            lightness: Reverse(2 * r + 7 * g + b),
            colour,
            strip: *count / PATH_PIECES,
        }
    };
    colours.map(coat).collect()
}
