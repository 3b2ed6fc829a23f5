//! Finding the nearest of some points, as they are used up.

use crate::geometry::Point;

/// A balanced k-d tree of numbered points, which is never rebuilt as they are removed. That makes it
/// several times as fast at this as an R-tree. The node for a range of `nodes` is the middle one.
pub struct KdTree {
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
    pub fn new(points: impl Iterator<Item = Point>) -> Self {
        let node = |(number, p): (usize, Point)| KdNode {
            point: [p.x, p.y],
            number,
            removed: false,
            left: 0,
        };
        let mut nodes: Vec<_> = points.enumerate().map(node).collect();
        Self::arrange(&mut nodes, 0);
        let mut places = vec![0; nodes.len()];
        for (place, node) in nodes.iter().enumerate() {
            places[node.number] = place;
        }
        Self { nodes, places }
    }

    fn arrange(nodes: &mut [KdNode], axis: usize) {
        let count = nodes.len();
        if count > 0 {
            let order = |a: &KdNode, b: &KdNode| {
                let along = a.point[axis].total_cmp(&b.point[axis]);
                along.then(a.number.cmp(&b.number))
            };
            let (before, node, after) = nodes.select_nth_unstable_by(count / 2, order);
            node.left = count as u32;
            Self::arrange(before, 1 - axis);
            Self::arrange(after, 1 - axis);
        }
    }

    pub fn remove(&mut self, number: usize) {
        let (place, mut range) = (self.places[number], 0..self.nodes.len());
        self.nodes[place].removed = true;
        while range.contains(&place) {
            let middle = range.start + range.len() / 2;
            self.nodes[middle].left -= 1;
            range = match place < middle {
                true => range.start..middle,
                false => middle + 1..range.end,
            };
        }
    }

    /// The number of the nearest point that is left.
    pub fn nearest(&self, to: &Point) -> Option<usize> {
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
        let halves = [&nodes[..middle], &nodes[middle + 1..]];
        let side = usize::from(offset[axis] > 0.);
        Self::search(halves[side], 1 - axis, to, best);
        if offset[axis].powi(2) < best.0 {
            Self::search(halves[1 - side], 1 - axis, to, best);
        }
    }
}
