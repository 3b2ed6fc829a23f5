//! Ordering strokes so that a pen travels little between them.

use super::chains::Chains;
use super::line::Line;
use crate::drawing::convex;
use crate::drawing::paths::path::{self, Contour, MAX_VERTICES};
use crate::drawing::tolerance::{SAME_LINE, STRAIGHT};
use crate::geometry::Point;

/// More chains than this are ordered as two halves of the page, on two threads.
const HALVE_ABOVE: usize = 16_384;

/// Contours that draw every line once, but for strokes no longer than `shortest`.
pub fn contours(lines: &[Line], shortest: f64) -> Vec<Contour> {
    let chains = Chains::new(lines, f64::MIN);
    let mut chains: Vec<_> = chains
        .all()
        .into_iter()
        .flat_map(|chain| chain.chunks(MAX_VERTICES / 2))
        .collect();
    chains.retain(|chain| chain.iter().map(|line| line.segment.length()).sum::<f64>() > shortest);
    in_halves(&mut chains)
}

fn in_halves(chains: &mut [&[Line]]) -> Vec<Contour> {
    if chains.len() <= HALVE_ABOVE {
        return nearest_first(chains);
    }
    let start = |chain: &&[Line]| chain[0].segment.0[0];
    let axis = convex::longer_axis(&convex::rect_around(chains.iter().map(start), 0.));
    chains.sort_by_cached_key(|chain| path::vertex(&start(chain))[axis]);
    let (first, second) = chains.split_at_mut(chains.len() / 2);
    let (mut contours, rest) = rayon::join(|| in_halves(first), || in_halves(second));
    contours.extend(rest);
    contours
}

/// The pen always goes on to the nearest end that is left, and stays down if it is there already.
fn nearest_first(chains: &[&[Line]]) -> Vec<Contour> {
    let mut ends = KdTree::new(
        chains
            .iter()
            .flat_map(|chain| [chain[0].segment.0[0], chain[chain.len() - 1].segment.0[1]]),
    );

    let (mut contours, mut stroke) = (Vec::new(), Vec::new());
    while let Some(end) = ends.nearest(stroke.last().unwrap_or(&Point::origin())) {
        ends.remove(end);
        ends.remove(end ^ 1);
        let (chain, backwards) = (chains[end / 2], end % 2);
        let line = |index: usize| {
            chain[if backwards == 1 {
                chain.len() - 1 - index
            } else {
                index
            }]
            .segment
            .0
        };
        let start = line(0)[backwards];
        if !stroke.last().is_some_and(|&pen| meet(pen, start)) || stroke.len() >= MAX_VERTICES / 2 {
            contours.extend(contour(&stroke));
            stroke.clear();
            stroke.push(start);
        }
        (0..chain.len()).for_each(|index| extend(&mut stroke, line(index)[1 - backwards]));
    }
    contours.extend(contour(&stroke));
    contours
}

fn meet(a: Point, b: Point) -> bool {
    (b - a).norm() <= SAME_LINE
}

/// Adds a point, in place of the last one if the line runs straight on through that.
fn extend(stroke: &mut Vec<Point>, to: Point) {
    if let [.., a, b] = stroke[..] {
        let (before, after) = ((b - a).xy(), (to - b).xy());
        if before.dot(&after) > 0. && before.perp(&after).abs() <= STRAIGHT * (to - a).norm() {
            stroke.pop();
        }
    }
    stroke.push(to);
}

fn contour(stroke: &[Point]) -> Option<Contour> {
    let closed = matches!(*stroke, [first, _, _, .., last] if meet(first, last));
    let mut vertices: Vec<_> = stroke[..stroke.len() - usize::from(closed)]
        .iter()
        .map(path::vertex)
        .collect();
    vertices.dedup();
    (vertices.len() > 1).then_some(Contour { vertices, closed })
}

/// A balanced k-d tree of numbered points, which is never rebuilt as they are removed. That makes it
/// several times as fast at this as an R-tree. The node for a range of `nodes` is the middle one.
struct KdTree {
    nodes: Vec<KdNode>,
    /// Where each point is in `nodes`.
    places: Vec<usize>,
}

struct KdNode {
    point: [f64; 2],
    number: usize,
    removed: bool,
    /// How many points are left in the node's range.
    left: u32,
}

impl KdTree {
    fn new(points: impl Iterator<Item = Point>) -> Self {
        let node = |(number, p): (usize, Point)| KdNode {
            point: [p.x, p.y],
            number,
            removed: false,
            left: 0,
        };
        let mut nodes: Vec<_> = points.enumerate().map(node).collect();
        Self::arrange(&mut nodes, 0);
        let mut places = vec![0; nodes.len()];
        nodes
            .iter()
            .enumerate()
            .for_each(|(place, node)| places[node.number] = place);
        Self { nodes, places }
    }

    fn arrange(nodes: &mut [KdNode], axis: usize) {
        let count = nodes.len();
        if count > 0 {
            let order = |a: &KdNode, b: &KdNode| {
                a.point[axis]
                    .total_cmp(&b.point[axis])
                    .then(a.number.cmp(&b.number))
            };
            let (before, node, after) = nodes.select_nth_unstable_by(count / 2, order);
            node.left = count as u32;
            Self::arrange(before, 1 - axis);
            Self::arrange(after, 1 - axis);
        }
    }

    fn remove(&mut self, number: usize) {
        let (place, mut range) = (self.places[number], 0..self.nodes.len());
        self.nodes[place].removed = true;
        while range.contains(&place) {
            let middle = range.start + range.len() / 2;
            self.nodes[middle].left -= 1;
            range = if place < middle {
                range.start..middle
            } else {
                middle + 1..range.end
            };
        }
    }

    /// The number of the nearest point that is left.
    fn nearest(&self, to: &Point) -> Option<usize> {
        let mut best = (f64::INFINITY, None);
        Self::search(&self.nodes, 0, [to.x, to.y], &mut best);
        best.1
    }

    fn search(nodes: &[KdNode], axis: usize, to: [f64; 2], best: &mut (f64, Option<usize>)) {
        let middle = nodes.len() / 2;
        let Some(node) = nodes.get(middle).filter(|node| node.left > 0) else {
            return;
        };
        let offset = [0, 1].map(|axis| to[axis] - node.point[axis]);
        let square = offset[0].powi(2) + offset[1].powi(2);
        if !node.removed && square < best.0 {
            *best = (square, Some(node.number));
        }
        let (halves, side) = (
            [&nodes[..middle], &nodes[middle + 1..]],
            usize::from(offset[axis] > 0.),
        );
        Self::search(halves[side], 1 - axis, to, best);
        if offset[axis].powi(2) < best.0 {
            Self::search(halves[1 - side], 1 - axis, to, best);
        }
    }
}
