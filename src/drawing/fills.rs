//! Turning a jigsaw of coloured pieces into fills that show no seams.
//!
//! A viewer anti-aliases each fill by itself, so paper shows through wherever two merely abut.
//! Here pieces of one colour are united, and each colour is *trapped* as printers do it: it runs on
//! a little way under the darker colours that are painted after it. Pieces smaller than a trap lie
//! on a common undercoat instead.

use std::{cmp::Reverse, collections::BTreeMap};

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::convex::{self, Plane};
use super::layer::{Layer, Paint, Rgb};
use super::union;
use crate::scene::Point;

/// Small pieces share an undercoat if their parts' colours agree to this many levels in 256.
const UNDERCOAT_STEP: u8 = 64;

/// A small piece's trap is this share of a full one.
const SMALL_TRAP: f64 = 0.25;

/// A convex patch of the picture. Pieces do not overlap.
pub struct Piece {
    /// Anticlockwise.
    pub corners: Vec<Point>,
    pub colour: Rgb,
    /// For a piece of a small part, that part's colour in an even light.
    pub small: Option<Rgb>,
}

/// A colour that sorts in the order of painting: lightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Coat(Reverse<u32>, Rgb);

impl Coat {
    fn new(colour: Rgb) -> Self {
        let [r, g, b] = colour.map(u32::from);
        Self(Reverse(2 * r + 7 * g + b), colour)
    }
}

/// The layers that paint the pieces, with traps `trap` wide.
pub fn layers(pieces: &[Piece], trap: f64) -> Vec<Layer> {
    let coats = first_coats(pieces);
    let spills = spills(pieces, &coats, trap);

    let (mut under, mut over) = (BTreeMap::new(), BTreeMap::new());
    for ((piece, &coat), spills) in pieces.iter().zip(&coats).zip(&spills) {
        let polygons: &mut Vec<&[Point]> = under.entry(coat).or_default();
        polygons.push(&piece.corners);
        polygons.extend(spills.iter().map(Vec::as_slice));
        if piece.colour != coat.1 {
            let polygons: &mut Vec<&[Point]> = over.entry(Coat::new(piece.colour)).or_default();
            polygons.push(&piece.corners);
        }
    }
    let paint = |(coat, polygons): (Coat, Vec<&[Point]>)| {
        Layer::batch(coat.1, Paint::Fill, union::unite(&polygons, 0.))
    };
    let coats: Vec<_> = under.into_iter().chain(over).collect();
    coats.into_par_iter().flat_map_iter(paint).collect()
}

/// The colour first painted over each piece: its own, or for a small piece that of the fellow
/// nearest to their mean.
fn first_coats(pieces: &[Piece]) -> Vec<Coat> {
    let family = |piece: &Piece| Some(piece.small?.map(|channel| channel / UNDERCOAT_STEP));
    let mut families: BTreeMap<Rgb, BTreeMap<Rgb, f64>> = BTreeMap::new();
    for piece in pieces {
        if let Some(family) = family(piece) {
            let areas = families.entry(family).or_default();
            *areas.entry(piece.colour).or_default() += convex::area(&piece.corners);
        }
    }
    let undercoats = families
        .iter()
        .map(|(family, areas)| (*family, most_typical(areas)));
    let undercoats: BTreeMap<Rgb, Option<Rgb>> = undercoats.collect();
    let colour = |piece| family(piece).and_then(|family| undercoats[&family]);
    let coat = |piece| Coat::new(colour(piece).unwrap_or(piece.colour));
    pieces.iter().map(coat).collect()
}

/// Of colours that cover these areas, the one nearest their mean.
fn most_typical(areas: &BTreeMap<Rgb, f64>) -> Option<Rgb> {
    let vector = |colour: &Rgb| nalgebra::Vector3::from(colour.map(f64::from));
    let sum: nalgebra::Vector3<f64> = areas.iter().map(|(c, &area)| vector(c) * area).sum();
    let mean = sum / areas.values().sum::<f64>();
    let distance = |colour| (vector(colour) - mean).norm();
    let nearest = areas
        .keys()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.copied()
}

/// For each piece, the parts of its later neighbours that it runs on under.
fn spills(pieces: &[Piece], coats: &[Coat], trap: f64) -> Vec<Vec<Vec<Point>>> {
    let entry = |(index, piece): (usize, &Piece)| {
        let rect = convex::rect_around(&piece.corners, 0.);
        GeomWithData::new(Rectangle::from_aabb(rect), index)
    };
    let index = RTree::bulk_load(pieces.iter().enumerate().map(entry).collect());
    let spill = |(piece, coat): (&Piece, &Coat)| {
        let reach = piece.small.map_or(trap, |_| trap * SMALL_TRAP);
        let rect = convex::rect_around(&piece.corners, reach);
        let near = index.locate_in_envelope_intersecting(rect);
        let mut later = near.filter(|entry| coats[entry.data] > *coat).peekable();
        if later.peek().is_none() {
            return Vec::new();
        }
        // The rectangle blunts the long mitres of sharp corners.
        let mut walls: Vec<Plane> = convex::walls(&piece.corners)
            .map(|w| w.grown(reach))
            .collect();
        walls.extend(convex::walls(&convex::corners(&rect)));
        let clipped = later.filter_map(|entry| {
            let neighbour = pieces[entry.data].corners.clone();
            walls
                .iter()
                .try_fold(neighbour, |rest, wall| wall.clip(rest))
        });
        clipped.collect()
    };
    pieces.par_iter().zip(coats).map(spill).collect()
}
