//! Choosing the colour that lies under many small patches.
//!
//! What leaks through their seams is then their own mean colour, which no eye notices.

use std::collections::BTreeMap;

use nalgebra::Vector3;

use super::Patch;
use crate::drawing::{convex, paths::path::Srgb8};

/// Small patches share an underlay if their parts' colours agree to this many levels in 256.
const FAMILY_STEP: u8 = 64;

/// The colour first painted over each patch: its own, or for a small patch its family's underlay.
pub fn first_colours(patches: &[Patch]) -> impl Iterator<Item = Srgb8> {
    let mut families: BTreeMap<Srgb8, BTreeMap<Srgb8, f64>> = BTreeMap::new();
    for patch in patches {
        if let Some(family) = family(patch) {
            let areas = families.entry(family).or_default();
            *areas.entry(patch.colour).or_default() += convex::area(&patch.corners);
        }
    }
    let underlay = |(family, areas)| (family, most_typical(&areas));
    let underlays: BTreeMap<Srgb8, Option<Srgb8>> = families.into_iter().map(underlay).collect();
    patches.iter().map(move |patch| {
        let underlay = family(patch).and_then(|family| underlays[&family]);
        underlay.unwrap_or(patch.colour)
    })
}

fn family(patch: &Patch) -> Option<Srgb8> {
    Some(patch.small?.map(|channel| channel / FAMILY_STEP))
}

/// Of colours that cover these areas, the one nearest their mean. So the file has no colour that
/// the picture has not.
fn most_typical(areas: &BTreeMap<Srgb8, f64>) -> Option<Srgb8> {
    let vector = |colour: &Srgb8| Vector3::from(colour.map(f64::from));
    let sum: Vector3<f64> = areas.iter().map(|(c, &area)| vector(c) * area).sum();
    let mean = sum / areas.values().sum::<f64>();
    let distance = |colour| (vector(colour) - mean).norm();
    let nearest = areas
        .keys()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.copied()
}
