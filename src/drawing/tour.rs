//! Chaining segments, and ordering the chains so that a pen travels little between them.

use rstar::{RTree, primitives::GeomWithData};

use super::convex::Segment;
use super::layer::{self, Contour};
use super::tolerance::{SAME_LINE, STRAIGHT};
use crate::scene::Point;

/// A chain ends at this many points, because readers limit the length of a path.
const LONGEST_CHAIN: usize = 1000;

/// Contours that draw every segment once. The pen always goes on to the nearest end that is left,
/// and stays down if it is there already.
pub fn through(segments: &[Segment]) -> Vec<Contour> {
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
            Some(chain) if meet(pen, from) && chain.len() < LONGEST_CHAIN => extend(chain, to),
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
    let dots = points.iter().map(layer::dot).collect();
    Contour { dots, closed }
}
