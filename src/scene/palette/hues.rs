//! Telling colours apart as a person who names them would: a light and a dark green are one *hue*,
//! and red, brown, black and white are four others.

use crate::geometry::Vector;

/// From this Oklab chroma up, a colour is fully saturated. Bark has a third of it.
const VIVID: f64 = 0.15;

/// The distance from black to white, where that from grey to any vivid colour is 1.
const BLACK_TO_WHITE: f64 = 0.5;

/// Colours nearer than this are one hue. Between vivid ones, it is 23° of the colour wheel.
const SAME_HUE: f64 = 0.4;

/// Where an Oklab colour lies in a space of hues. Vivid colours lie round the unit circle whatever
/// their lightness, and greys along its axis.
pub fn place(oklab: Vector) -> Vector {
    let on_wheel = oklab.yz() / oklab.yz().norm().max(VIVID);
    let greyness = 1. - on_wheel.norm();
    on_wheel.push(BLACK_TO_WHITE * greyness * oklab.x)
}

pub fn are_same(one: &Vector, other: &Vector) -> bool {
    (one - other).norm() < SAME_HUE
}

/// How much a colour at `place` counts in the look of a tree. A grey counts half as much as a vivid one.
pub fn salience(place: &Vector) -> f64 {
    (1. + place.xy().norm()) / 2.
}

/// The squared distance from a hue at `place` to the nearest of those `chosen`, or 1 if there are none.
pub fn novelty(place: &Vector, chosen: impl Iterator<Item = Vector>) -> f64 {
    let distances = chosen.map(|other| (other - place).norm_squared());
    distances.reduce(f64::min).unwrap_or(1.)
}
