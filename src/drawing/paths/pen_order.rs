//! Chaining segments, and ordering the chains so that a pen travels little between them.

use rstar::{RTree, primitives::GeomWithData};

use super::path::{self, Contour};
use crate::drawing::convex::{self, Segment};
use crate::drawing::tolerance::{SAME_LINE, STRAIGHT};
use crate::geometry::Point;

/// More segments than this are ordered as two halves, on two threads. It also bounds the length
/// of a chain, as readers want.
const BATCH: usize = 4096;

/// Contours that draw every segment once.
pub fn through(segments: &mut [Segment]) -> Vec<Contour> {
    if segments.len() <= BATCH {
        return nearest_first(segments);
    }
    let rect = convex::rect_around(segments.iter().map(|segment| &segment.0[0]), 0.);
    let axis = convex::longer_axis(&rect);
    let middle = segments.len() / 2;
    segments.select_nth_unstable_by(middle, |a, b| a.0[0][axis].total_cmp(&b.0[0][axis]));
    let (first, second) = segments.split_at_mut(middle);
    let (mut contours, rest) = rayon::join(|| through(first), || through(second));
    contours.extend(rest);
    contours
}

/// The pen always goes on to the nearest end that is left, and stays down if it is there already.
fn nearest_first(segments: &[Segment]) -> Vec<Contour> {
    let end = |index: usize, which: usize| {
        let point = segments[index].0[which];
        GeomWithData::new([point.x, point.y], (index, which))
    };
    let ends = (0..segments.len()).flat_map(|index| [end(index, 0), end(index, 1)]);
    let mut ends = RTree::bulk_load(ends.collect());

    let mut chains: Vec<Vec<Point>> = Vec::new();
    let mut pen = Point::origin();
    while let Some(nearest) = ends.pop_nearest_neighbor([pen.x, pen.y]) {
        let (index, which) = nearest.data;
        ends.remove(&end(index, 1 - which));
        let [from, to] = [which, 1 - which].map(|i| segments[index].0[i]);
        match chains.last_mut() {
            Some(chain) if meet(pen, from) => extend(chain, to),
            _ => chains.push(vec![from, to]),
        }
        pen = to;
    }
    chains.iter().map(|chain| contour(chain)).collect()
}

fn meet(a: Point, b: Point) -> bool {
    (b - a).norm() <= SAME_LINE
}

/// Adds a point, in place of the last one if the line runs straight on through that.
fn extend(chain: &mut Vec<Point>, to: Point) {
    if let [.., a, b] = chain[..] {
        let (before, after) = ((b - a).xy(), (to - b).xy());
        if before.dot(&after) > 0. && before.perp(&after).abs() <= STRAIGHT * (to - a).norm() {
            chain.pop();
        }
    }
    chain.push(to);
}

fn contour(chain: &[Point]) -> Contour {
    let closed = matches!(*chain, [first, _, _, .., last] if meet(first, last));
    let points = &chain[..chain.len() - usize::from(closed)];
    let vertices = points.iter().map(path::vertex).collect();
    Contour { vertices, closed }
}
