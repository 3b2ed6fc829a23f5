//! Choosing the colour that lies under a crowd of small pieces.
//!
//! What leaks through their seams is then their own mean colour, which no eye notices.

use std::collections::BTreeMap;

use nalgebra::Vector3;

use super::Piece;
use crate::drawing::{convex, layer::Rgb};

/// Small pieces share an undercoat if their parts' colours agree to this many levels in 256.
const FAMILY_STEP: u8 = 64;

/// The colour first painted over each piece: its own, or for a small piece its family's undercoat.
pub fn first_colours(pieces: &[Piece]) -> impl Iterator<Item = Rgb> {
    let mut families: BTreeMap<Rgb, BTreeMap<Rgb, f64>> = BTreeMap::new();
    for piece in pieces {
        if let Some(family) = family(piece) {
            let areas = families.entry(family).or_default();
            *areas.entry(piece.colour).or_default() += convex::area(&piece.corners);
        }
    }
    let undercoat = |(family, areas)| (family, most_typical(&areas));
    let undercoats: BTreeMap<Rgb, Option<Rgb>> = families.into_iter().map(undercoat).collect();
    pieces.iter().map(move |piece| {
        let undercoat = family(piece).and_then(|family| undercoats[&family]);
        undercoat.unwrap_or(piece.colour)
    })
}

fn family(piece: &Piece) -> Option<Rgb> {
    Some(piece.small?.map(|channel| channel / FAMILY_STEP))
}

/// Of colours that cover these areas, the one nearest their mean. So the file has no colour that
/// the picture has not.
fn most_typical(areas: &BTreeMap<Rgb, f64>) -> Option<Rgb> {
    let vector = |colour: &Rgb| Vector3::from(colour.map(f64::from));
    let sum: Vector3<f64> = areas.iter().map(|(c, &area)| vector(c) * area).sum();
    let mean = sum / areas.values().sum::<f64>();
    let distance = |colour| (vector(colour) - mean).norm();
    let nearest = areas
        .keys()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.copied()
}
