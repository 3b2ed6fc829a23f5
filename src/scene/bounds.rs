//! How far a scene reaches, found without visiting every part.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::part::CELL_CENTRE;
use super::{Frame, MAX_PARTS, Node, Point, Subtree, Vector};

/// Subtrees that could push a bound out by less than this share of the scene's size stay closed.
const TOLERANCE: f64 = 1e-12;

/// The most nodes looked at for one side of a tree that is too large to list. One that needs more,
/// because its parts hardly shrink, gets a bound that is safe but not tight.
const SEARCH_BUDGET: usize = 2_000_000;

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The least x, y and z.
    pub min: [f64; 3],
    /// The greatest x, y and z.
    pub max: [f64; 3],
}

impl Bounds {
    /// The box around nothing, to be grown.
    pub(crate) const EMPTY: Self = Self {
        min: [f64::INFINITY; 3],
        max: [f64::NEG_INFINITY; 3],
    };

    /// Width, height and depth.
    pub fn size(&self) -> [f64; 3] {
        [0, 1, 2].map(|i| self.max[i] - self.min[i])
    }

    pub(crate) fn centre(&self) -> Point {
        nalgebra::center(&self.min.into(), &self.max.into())
    }

    /// The box around `points`.
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::with)
    }

    /// The box with every side moved out by `margin`.
    pub(crate) fn padded(self, margin: f64) -> Self {
        Self {
            min: self.min.map(|c| c - margin),
            max: self.max.map(|c| c + margin),
        }
    }

    /// The box grown to hold `point`.
    pub(crate) fn with(self, point: Point) -> Self {
        Self {
            min: [0, 1, 2].map(|i| self.min[i].min(point[i])),
            max: [0, 1, 2].map(|i| self.max[i].max(point[i])),
        }
    }
}

/// A bounding sphere.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ball {
    pub centre: Point,
    pub radius: f64,
}

impl Ball {
    /// Around a part's cell, or around a subtree.
    pub fn of(node: &Node) -> Self {
        match node {
            Node::Subtree(subtree) => subtree.ball(),
            Node::Part(part) => {
                let [x, y, z] = [0, 1, 2].map(|i| part.frame.axis(i));
                let diagonals = [x + y + z, x + y - z, x - y + z, x - y - z];
                let longest = diagonals
                    .iter()
                    .map(Vector::norm_squared)
                    .fold(0., f64::max);
                Self {
                    centre: part.frame.point(CELL_CENTRE),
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
        let reaches = balls().map(|ball| (ball.centre - centre).norm() + ball.radius);
        Self {
            centre,
            radius: reaches.fold(0., f64::max),
        }
    }

    pub(super) fn transformed(&self, frame: &Frame) -> Self {
        Self {
            centre: frame.point(self.centre),
            radius: self.radius * frame.stretch(),
        }
    }
}

pub(super) fn of(root: Subtree) -> Bounds {
    let sides = [
        Vector::x(),
        Vector::y(),
        Vector::z(),
        -Vector::x(),
        -Vector::y(),
        -Vector::z(),
    ];
    let mut best = [f64::NEG_INFINITY; 6];
    let mut subtrees = Vec::new();
    for node in root.cut(|_| !root.may_repeat()) {
        match node {
            Node::Part(part) => best = std::array::from_fn(|i| best[i].max(part.reach(sides[i]))),
            Node::Subtree(subtree) => subtrees.push(subtree),
        }
    }
    let best: [f64; 6] = std::array::from_fn(|i| reach(&subtrees, sides[i], best[i]));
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
fn reach(subtrees: &[Subtree], direction: Vector, mut best: f64) -> f64 {
    let hope = |subtree: &Subtree| {
        let ball = subtree.ball();
        direction.dot(&ball.centre.coords) + ball.radius
    };
    let slack = TOLERANCE * subtrees.iter().map(|s| s.ball().radius).fold(0., f64::max);
    let candidates = subtrees
        .iter()
        .map(|&subtree| Candidate(hope(&subtree), subtree));
    let mut queue: BinaryHeap<_> = candidates.filter(|candidate| candidate.0 > best).collect();
    let mut foremost = FxHashMap::default();
    let listable = subtrees.iter().map(Subtree::part_count).sum::<u64>() <= MAX_PARTS;
    let mut visited = 0;
    while let Some(Candidate(hoped, subtree)) = queue.pop().filter(|next| next.0 > best + slack) {
        if visited > SEARCH_BUDGET && !listable {
            return hoped;
        }
        let stance = (subtree.id, rounded(subtree.frame.axes.tr_mul(&direction)));
        let seen = foremost.entry(stance).or_insert(f64::NEG_INFINITY);
        if hoped <= *seen + slack {
            continue;
        }
        *seen = hoped;
        for node in subtree.children() {
            visited += 1;
            match node {
                Node::Part(part) => best = best.max(part.reach(direction)),
                Node::Subtree(child) => {
                    queue.extend(Some(Candidate(hope(&child), child)).filter(|c| c.0 > best));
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
