//! Finding where each coat runs on under its later neighbours.

use rayon::prelude::*;

use super::{Coat, Piece};
use crate::drawing::convex::{self, Plane, Segment, Span, cycle};
use crate::geometry::{Index, Point};

/// Between small pieces, a trap is this share of a full one.
const SMALL_TRAP: f64 = 0.25;

/// Convex polygons to add to coats. Each lies within one piece of a later coat, so none shows.
pub fn spills(pieces: &[Piece], coats: &[Coat], trap: f64) -> Vec<(Coat, Vec<Point>)> {
    // Each of two neighbours makes up half the width of the trap between them.
    let reach = |piece: &Piece| piece.small.map_or(trap, |_| trap * SMALL_TRAP) / 2.;
    let surroundings = |piece: &Piece| convex::rect_around(&piece.corners, reach(piece));
    let index = Index::new(pieces.iter().map(surroundings));
    let under = |(piece, coat): (&Piece, &Coat)| {
        let mut earlier = index.all_meeting(surroundings(piece), |other| coats[other] < *coat);
        earlier.sort_unstable_by_key(|&other| coats[other]);
        let mut spills = Vec::new();
        for group in earlier.chunk_by(|&a, &b| coats[a] == coats[b]) {
            let neighbours = group.iter().map(|&other| &pieces[other]);
            let width = reach(piece) + neighbours.clone().map(reach).fold(0., f64::max);
            let borders = borders(&piece.corners, neighbours, width);
            spills.extend(borders.into_iter().map(|border| (coats[group[0]], border)));
        }
        spills
    };
    pieces.par_iter().zip(coats).flat_map_iter(under).collect()
}

/// Strips of a polygon, `width` deep, along those stretches of its sides that neighbours are near.
fn borders<'a>(
    polygon: &[Point],
    neighbours: impl Iterator<Item = &'a Piece>,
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
