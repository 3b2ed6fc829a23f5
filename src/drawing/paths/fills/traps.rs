//! Finding where each fill runs on under its later neighbours.
//!
//! A sweep finds the pairs of [patches](Patch) that are near each other. Strips are cut from the later
//! patch, along the sides that the earlier is near, and added to the earlier fill. Printers call such a
//! strip a *spread*.

use rayon::prelude::*;

use super::patch::{FillKey, Patch};
use crate::drawing::convex::{self, Clipping, Portion, Segment};
use crate::geometry::{Plane, Point, cycle};

/// Between small patches, a trap is this fraction of a full one. Their [underlay](super::underlay) hides
/// most seams, and a full trap would reach dozens of neighbours.
const SMALL_TRAP: f64 = 0.25;

/// A patch, and a neighbour that is painted before it. They sort by the patch and then by the fill.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Contact {
    patch: u32,
    neighbour_fill: FillKey,
    neighbour: u32,
}

/// A convex polygon to add to a fill. It lies within one patch of a later fill, so it does not show.
pub struct Spread {
    pub fill: FillKey,
    pub corners: Vec<Point>,
}

/// The spreads that make traps `trap` millimetres wide, given the fill of each patch in `keys`.
pub fn spreads(patches: &[Patch], keys: &[FillKey], trap: f64) -> Vec<Spread> {
    // Each of two neighbours makes up half the width of the trap between them.
    let reach = |patch: &Patch| {
        if patch.is_small() {
            trap * SMALL_TRAP / 2.
        } else {
            trap / 2.
        }
    };
    let surroundings = |patch: &Patch| convex::rect_around(&patch.corners, reach(patch));
    let rects: Vec<_> = patches.iter().map(surroundings).collect();
    let mut contacts = convex::sweep::pairs(&rects, &|a, b| {
        if keys[a] == keys[b] {
            return None;
        }
        let [earlier, later] = if keys[a] < keys[b] { [a, b] } else { [b, a] };
        Some(Contact {
            patch: later as u32,
            neighbour_fill: keys[earlier],
            neighbour: earlier as u32,
        })
    });
    contacts.par_sort_unstable();
    // A group is all the contacts of one patch with one earlier fill.
    let spread_under_patch = |group: &[Contact]| {
        let patch = &patches[group[0].patch as usize];
        let fill = group[0].neighbour_fill;
        let neighbours = group
            .iter()
            .map(|contact| &patches[contact.neighbour as usize]);
        let width = reach(patch) + neighbours.clone().map(reach).fold(0., f64::max);
        let strips = borders(&patch.corners, neighbours, width);
        strips
            .into_iter()
            .map(move |corners| Spread { fill, corners })
    };
    contacts
        .par_chunk_by(|a, b| a.patch == b.patch && a.neighbour_fill == b.neighbour_fill)
        .flat_map_iter(spread_under_patch)
        .collect()
}

/// Strips of a polygon, `width` deep, along those stretches of its sides that neighbours are near.
fn borders<'a>(
    polygon: &[Point],
    neighbours: impl Iterator<Item = &'a Patch>,
    width: f64,
) -> Vec<Vec<Point>> {
    // For each side, one portion from the first to the last point that any neighbour is near.
    let mut stretches: Vec<Option<Portion>> = vec![None; polygon.len()];
    // The planes along a neighbour's sides, moved out by `width`. What is inside them all is near it.
    let mut walls = Vec::new();
    let tie_is_inside = |_: &Plane| true;
    for neighbour in neighbours {
        walls.clear();
        walls.extend(convex::walls(&neighbour.corners).map(|wall| wall.grown(width)));
        for (side, stretch) in cycle(polygon).zip(&mut stretches) {
            if let Some([from, to]) = Segment(side).portion_inside(&walls, tie_is_inside) {
                let [start, end] = stretch.unwrap_or([from, to]);
                *stretch = Some([start.min(from), end.max(to)]);
            }
        }
    }
    let mut strips = Vec::new();
    for (side, stretch) in cycle(polygon).zip(stretches) {
        if let Some(stretch) = stretch {
            strips.extend(strip_along(polygon, side, stretch, width));
        }
    }
    // Strips that come to as much as the polygon might as well be the polygon, which is simpler.
    if strips.iter().map(|strip| convex::area(strip)).sum::<f64>() >= convex::area(polygon) {
        return vec![polygon.to_vec()];
    }
    strips
}

/// The piece of a polygon that is within `width` of a stretch of one of its sides. It is `None` if the
/// side has no length, or nothing of the polygon is there.
fn strip_along(
    polygon: &[Point],
    side: [Point; 2],
    stretch: Portion,
    width: f64,
) -> Option<Vec<Point>> {
    let Segment([start, end]) = Segment(side).part(stretch);
    let along = side[1] - side[0];
    // A wall keeps what is left of its direction. The polygon is anticlockwise, so it lies left of
    // `along`, and the three limits run anticlockwise round the strip too.
    let inwards = -Plane::wall(start, along)?.normal;
    let inner_edge = Plane::wall(start + inwards * width, -along)?;
    let first_end = Plane::wall(start, -inwards)?;
    let last_end = Plane::wall(end, inwards)?;
    let mut strip = polygon.to_vec();
    for limit in [inner_edge, first_end, last_end] {
        strip = limit.clip(strip)?;
    }
    Some(strip)
}
