//! Finding where each fill runs on under its later neighbours.

use rayon::prelude::*;

use super::{FillKey, Patch};
use crate::drawing::convex::{self, Plane, Segment, Span};
use crate::geometry::{Point, cycle};

/// Between small patches, a trap is this fraction of a full one.
const SMALL_TRAP: f64 = 0.25;

/// Convex polygons to add to fills. Each lies within one patch of a later fill, so none shows.
pub fn spreads(patches: &[Patch], keys: &[FillKey], trap: f64) -> Vec<(FillKey, Vec<Point>)> {
    // Each of two neighbours makes up half the width of the trap between them.
    let reach = |patch: &Patch| patch.small.map_or(trap, |_| trap * SMALL_TRAP) / 2.;
    let surroundings = |patch: &Patch| convex::rect_around(&patch.corners, reach(patch));
    let rects: Vec<_> = patches.iter().map(surroundings).collect();
    // Each patch, with each of its neighbours that is painted earlier.
    let mut neighbours = convex::sweep::pairs(&rects, &|a, b| {
        let [earlier, later] = if keys[a] < keys[b] { [a, b] } else { [b, a] };

        (keys[a] != keys[b]).then_some((later as u32, keys[earlier], earlier as u32))
    });
    neighbours.par_sort_unstable();
    let under = |group: &[(u32, FillKey, u32)]| {
        let (patch, key) = (&patches[group[0].0 as usize], group[0].1);
        let others = group.iter().map(|&(.., other)| &patches[other as usize]);
        let width = reach(patch) + others.clone().map(reach).fold(0., f64::max);
        borders(&patch.corners, others, width)
            .into_iter()
            .map(move |border| (key, border))
    };
    neighbours
        .par_chunk_by(|a, b| (a.0, a.1) == (b.0, b.1))
        .flat_map_iter(under)
        .collect()
}

/// Strips of a polygon, `width` deep, along those stretches of its sides that neighbours are near.
fn borders<'a>(
    polygon: &[Point],
    neighbours: impl Iterator<Item = &'a Patch>,
    width: f64,
) -> Vec<Vec<Point>> {
    let mut stretches: Vec<Option<Span>> = vec![None; polygon.len()];
    let mut walls = Vec::new();
    for neighbour in neighbours {
        walls.clear();
        walls.extend(convex::walls(&neighbour.corners).map(|wall| wall.grown(width)));
        for (side, stretch) in cycle(polygon).zip(&mut stretches) {
            if let Some([from, to]) = Segment(side).span_inside(&walls, |_| true) {
                let [start, end] = stretch.unwrap_or([from, to]);
                *stretch = Some([start.min(from), end.max(to)]);
            }
        }
    }
    let strip = |(side, stretch): ([Point; 2], Option<Span>)| {
        let ([start, end], along) = (Segment(side).part(stretch?).0, side[1] - side[0]);
        let inwards = -Plane::wall(start, along)?.normal;
        let limits = [
            Plane::wall(start + inwards * width, -along)?,
            Plane::wall(start, -inwards)?,
            Plane::wall(end, inwards)?,
        ];
        limits
            .iter()
            .try_fold(polygon.to_vec(), |rest, limit| limit.clip(rest))
    };
    let strips: Vec<_> = cycle(polygon).zip(stretches).filter_map(strip).collect();
    // Strips that come to as much as the polygon might as well be the polygon, which is simpler.
    if strips.iter().map(|strip| convex::area(strip)).sum::<f64>() >= convex::area(polygon) {
        return vec![polygon.to_vec()];
    }
    strips
}
