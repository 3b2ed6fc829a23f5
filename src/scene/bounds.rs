//! A scene's bounds, found without visiting every part.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{MAX_PARTS, Node, Subtree};
use crate::geometry::{Ball, Bounds, CELL_CENTRE, Vector, extremes};

/// Subtrees that could push a bound out by less than this fraction of the scene's size stay closed.
const TOLERANCE: f64 = 1e-12;

/// The most nodes looked at for one side of a tree that is too large to list. One that needs more,
/// because its parts hardly shrink, gets a bound that is safe but not tight.
const SEARCH_BUDGET: usize = 2_000_000;

impl Ball {
    /// Around a part's cell, or around a subtree.
    pub fn of(node: &Node) -> Self {
        match node {
            Node::Subtree(subtree) => subtree.ball(),
            Node::Part(part) => {
                let [x, y, z] = [0, 1, 2].map(|i| part.transform.axis(i));
                let diagonals = [x + y + z, x + y - z, x - y + z, x - y - z];
                let [_, longest] = extremes(diagonals.map(|diagonal| diagonal.norm_squared()));
                Self {
                    centre: part.transform.point(CELL_CENTRE),
                    radius: longest.sqrt() / 2.,
                }
            }
        }
    }

    /// Around the balls of a subtree's children.
    pub(super) fn around(subtree: Subtree) -> Self {
        let balls = || subtree.children().map(|node| Self::of(&node));
        let grow = |bounds: Bounds, ball: Self| {
            let half = Vector::repeat(ball.radius);
            bounds.with(ball.centre - half).with(ball.centre + half)
        };
        let centre = balls().fold(Bounds::EMPTY, grow).centre();
        let distances = balls().map(|ball| (ball.centre - centre).norm() + ball.radius);
        Self {
            centre,
            radius: distances.fold(0., f64::max),
        }
    }
}

pub(super) fn of(root: Subtree) -> Bounds {
    let [x, y, z] = [Vector::x(), Vector::y(), Vector::z()];
    let sides = [x, y, z, -x, -y, -z];
    let mut best = [f64::NEG_INFINITY; 6];
    let mut subtrees = Vec::new();
    for node in root.walk(|_| !root.may_repeat()) {
        match node {
            Node::Part(part) => best = std::array::from_fn(|i| best[i].max(part.support(sides[i]))),
            Node::Subtree(subtree) => subtrees.push(subtree),
        }
    }
    let best: [f64; 6] = std::array::from_fn(|i| support(&subtrees, sides[i], best[i]));
    Bounds {
        min: [0. - best[3], 0. - best[4], 0. - best[5]],
        max: [best[0], best[1], best[2]],
    }
}

/// The greatest `direction · p` over the subtrees' points, or `best` if that is greater.
///
/// This is branch and bound: it always opens the subtree whose ball reaches farthest. A symmetric
/// tree has exponentially many subtrees that tie, so of those that hold the same parts and meet
/// `direction` at the same angle and scale, only the foremost is opened.
fn support(subtrees: &[Subtree], direction: Vector, mut best: f64) -> f64 {
    let upper_bound = |subtree: &Subtree| {
        let ball = subtree.ball();
        direction.dot(&ball.centre.coords) + ball.radius
    };
    let slack = TOLERANCE * subtrees.iter().map(|s| s.ball().radius).fold(0., f64::max);
    let candidates = subtrees
        .iter()
        .map(|&subtree| Candidate(upper_bound(&subtree), subtree));
    let mut queue: BinaryHeap<_> = candidates.filter(|candidate| candidate.0 > best).collect();
    let mut foremost = FxHashMap::default();
    let listable = subtrees.iter().map(Subtree::part_count).sum::<u64>() <= MAX_PARTS;
    let mut visited = 0;
    while let Some(Candidate(bound, subtree)) = queue.pop().filter(|next| next.0 > best + slack) {
        if visited > SEARCH_BUDGET && !listable {
            return bound;
        }
        let key = (
            subtree.id,
            rounded(subtree.transform.axes.tr_mul(&direction)),
        );
        let seen = foremost.entry(key).or_insert(f64::NEG_INFINITY);
        if bound <= *seen + slack {
            continue;
        }
        *seen = bound;
        for node in subtree.children() {
            visited += 1;
            match node {
                Node::Part(part) => best = best.max(part.support(direction)),
                Node::Subtree(child) => {
                    queue
                        .extend(Some(Candidate(upper_bound(&child), child)).filter(|c| c.0 > best));
                }
            }
        }
    }
    best
}

/// A vector's direction and length to about twelve digits, as a key.
fn rounded(v: Vector) -> [i64; 4] {
    let length = v.norm();
    let [x, y, z] = [v.x, v.y, v.z].map(|c| (c / length / TOLERANCE).round() as i64);
    [x, y, z, (length.to_bits() >> 12) as i64]
}

/// A subtree, ordered by how far it might reach.
struct Candidate<'a>(f64, Subtree<'a>);

impl Ord for Candidate<'_> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Candidate<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate<'_> {}
