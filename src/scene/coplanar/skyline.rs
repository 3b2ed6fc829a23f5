//! Finding the highest of the rectangles that have been laid down at some place.
//!
//! This is branch and bound in a bounding volume hierarchy, in which each node also knows the greatest
//! height of any of its rectangles. The child with the greater height is searched first, so a heap of
//! rectangles in one place costs no more than scattered ones do. Listing all that overlap would take
//! quadratic time on such a heap.

use std::ops::Range;

use nalgebra::Point2;

/// An axis-aligned rectangle.
#[derive(Clone, Copy)]
pub(super) struct Rectangle {
    min: Point2<f64>,
    max: Point2<f64>,
}

impl Rectangle {
    /// The smallest rectangle around `points`, of which there must be at least one.
    pub fn around(points: &[Point2<f64>]) -> Self {
        let at = |point: Point2<f64>| Self {
            min: point,
            max: point,
        };
        let mut bounds = at(points[0]);
        for &point in points {
            bounds = bounds.union(at(point));
        }
        bounds
    }

    fn union(self, other: Self) -> Self {
        Self {
            min: self.min.inf(&other.min),
            max: self.max.sup(&other.max),
        }
    }

    /// Rectangles that only touch do not overlap.
    fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.min[axis] < other.max[axis] && other.min[axis] < self.max[axis])
    }
}

/// A fixed set of rectangles in a plane, each of which may be laid down at a height.
pub(super) struct Skyline {
    /// Each node is followed by all of its first child's nodes, and then by its second child's.
    nodes: Vec<Node>,
    /// The number of the rectangle in each leaf, from first to last.
    leaves: Vec<usize>,
    /// For each rectangle, its index in `leaves`.
    leaf_of_rectangle: Vec<usize>,
}

struct Node {
    bounds: Rectangle,
    /// The greatest height of any rectangle in the node's leaves; minus infinity until one is laid down.
    highest: f64,
}

/// A node's index in `Skyline::nodes`, and the range of `Skyline::leaves` that the node covers.
struct Branch {
    node: usize,
    leaves: Range<usize>,
}

impl Branch {
    /// The two halves of this branch, or `None` for a leaf.
    fn children(&self) -> Option<[Self; 2]> {
        if self.leaves.len() == 1 {
            return None;
        }
        let half = self.leaves.len() / 2;
        let middle = self.leaves.start + half;
        let first = Self {
            node: self.node + 1,
            leaves: self.leaves.start..middle,
        };
        // The first child has `half` leaves, and so `2 * half - 1` nodes.
        let second = Self {
            node: self.node + 2 * half,
            leaves: middle..self.leaves.end,
        };
        Some([first, second])
    }
}

impl Skyline {
    /// Room for one or more rectangles, none of which is laid down yet.
    pub fn new(rectangles: &[Rectangle]) -> Self {
        let mut nodes = Vec::with_capacity(2 * rectangles.len());
        let mut leaves: Vec<usize> = (0..rectangles.len()).collect();
        build(rectangles, &mut leaves, &mut nodes);
        let mut leaf_of_rectangle = vec![0; leaves.len()];
        for (leaf, &number) in leaves.iter().enumerate() {
            leaf_of_rectangle[number] = leaf;
        }
        Self {
            nodes,
            leaves,
            leaf_of_rectangle,
        }
    }

    fn root(&self) -> Branch {
        Branch {
            node: 0,
            leaves: 0..self.leaves.len(),
        }
    }

    /// Lays down a rectangle at `height`. `number` is its index in the list that `new` was given.
    pub fn insert(&mut self, number: usize, height: f64) {
        let mut branch = self.root();
        loop {
            let node = &mut self.nodes[branch.node];
            node.highest = node.highest.max(height);
            let Some([first, second]) = branch.children() else {
                return;
            };
            let in_first = first.leaves.contains(&self.leaf_of_rectangle[number]);
            branch = if in_first { first } else { second };
        }
    }

    /// The greatest height of a rectangle that is laid down, overlaps `place`, and for whose number
    /// `is_wanted` is true. `None` if there is no such rectangle.
    pub fn highest(&self, place: &Rectangle, is_wanted: impl Fn(usize) -> bool) -> Option<f64> {
        let highest = self.search(self.root(), place, &is_wanted, f64::NEG_INFINITY);
        highest.is_finite().then_some(highest)
    }

    /// Does the search of `highest` within `branch`. Gives `best` if it finds nothing higher.
    fn search(
        &self,
        branch: Branch,
        place: &Rectangle,
        is_wanted: &impl Fn(usize) -> bool,
        mut best: f64,
    ) -> f64 {
        let node = &self.nodes[branch.node];
        if node.highest <= best || !node.bounds.overlaps(place) {
            return best;
        }
        let Some(mut children) = branch.children() else {
            let number = self.leaves[branch.leaves.start];
            return if is_wanted(number) {
                node.highest
            } else {
                best
            };
        };
        // Searching the higher child first raises `best` early, so the other can often be skipped.
        let [first, second] = &children;
        if self.nodes[first.node].highest < self.nodes[second.node].highest {
            children.reverse();
        }
        for child in children {
            best = self.search(child, place, is_wanted, best);
        }
        best
    }
}

/// Adds the nodes over the rectangles of these `numbers`, halving them across their longer side.
fn build(rectangles: &[Rectangle], numbers: &mut [usize], nodes: &mut Vec<Node>) {
    let own = numbers.iter().map(|&number| rectangles[number]);
    let bounds = own.fold(rectangles[numbers[0]], Rectangle::union);
    nodes.push(Node {
        bounds,
        highest: f64::NEG_INFINITY,
    });
    if numbers.len() == 1 {
        return;
    }
    let axis = (bounds.max - bounds.min).imax();
    let twice_centre = |number: usize| rectangles[number].min[axis] + rectangles[number].max[axis];
    let half = numbers.len() / 2;
    numbers.select_nth_unstable_by(half, |&a, &b| twice_centre(a).total_cmp(&twice_centre(b)));
    let (first, second) = numbers.split_at_mut(half);
    build(rectangles, first, nodes);
    build(rectangles, second, nodes);
}
