//! What would collide as the pieces are put on, one by one.
//!
//! Each piece is swept along the axis of its socket, against all that is in place by then. A peg lies
//! within the foot of the piece that will go onto it, so that foot stands in for the peg.

use rayon::prelude::*;

use super::distance::come_within;
use super::piece::PlannedPiece;
use super::tree::{GAP, Node, Tree};
use crate::geometry::{Bounds, Index};

/// A piece must be free to slide this many lengths of its peg: one to clear the tip, and some room
/// to aim.
pub const TRAVEL: f64 = 1.5;

/// For each piece, the pairs of nodes that come within [`GAP`] as the piece is put on. The moving node is
/// the first of each pair.
pub fn find(tree: &Tree, pieces: &[PlannedPiece]) -> Vec<Vec<[usize; 2]>> {
    // Step n of the assembly puts on piece n.
    // For each node, the first step at which it, or a peg within it, is in place.
    let mut placed_at = vec![0; tree.nodes.len()];
    // For each step, the nodes that move: the piece's own, and the feet that stand in for its pegs.
    let mut moving = vec![Vec::new(); pieces.len()];
    for (step, piece) in pieces.iter().enumerate() {
        for &node in &piece.nodes {
            placed_at[node] = step;
        }
        moving[step].clone_from(&piece.nodes);
        if let Some(parent) = piece.parent {
            // The peg in this foot arrives with the parent piece, whose number is also its step.
            placed_at[piece.foot()] = parent;
            moving[parent].push(piece.foot());
        }
    }
    let slides = Slides::new(tree);
    let of_step = |step: usize| {
        slides.hits(&pieces[step], &moving[step], |other| {
            placed_at[other] < step
        })
    };
    (0..pieces.len()).into_par_iter().map(of_step).collect()
}

/// The nodes of a tree, indexed to find what a piece would run into.
pub struct Slides<'t> {
    tree: &'t Tree<'t>,
    index: Index<3>,
}

impl<'t> Slides<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        let bounds = |node: &Node| Bounds::around(node.envelope.iter().copied());
        let index = Index::new(tree.nodes.iter().map(bounds));
        Self { tree, index }
    }

    /// The pairs of a `moving` node and a node that `is_in_place` that come within [`GAP`], as the moving
    /// ones slide onto the peg of `piece`.
    pub fn hits(
        &self,
        piece: &PlannedPiece,
        moving: &[usize],
        is_in_place: impl Fn(usize) -> bool,
    ) -> Vec<[usize; 2]> {
        let mut pairs = Vec::new();
        let Some(peg) = piece.peg else {
            return pairs;
        };
        let travel = peg.axis() * peg.length() * TRAVEL;
        for &number in moving {
            let node = &self.tree.nodes[number];
            let ends = node
                .envelope
                .iter()
                .flat_map(|&corner| [corner, corner + travel]);
            let is_hit = |other: usize| {
                // A node is meant to touch the node that it grows from.
                let is_seat = node.parent == Some(other);
                let fixed = &self.tree.nodes[other].envelope;
                is_in_place(other)
                    && other != piece.foot()
                    && !is_seat
                    && come_within(&node.envelope, travel, fixed, GAP)
            };
            let hit = self
                .index
                .all_meeting(Bounds::around(ends).padded(GAP), is_hit);
            pairs.extend(hit.into_iter().map(|other| [number, other]));
        }
        pairs
    }
}

/// The first nodes of the twigs to prune. Of each colliding pair, the limb from which less grows is
/// pruned, unless one of the two has gone already.
///
/// The larger twigs go first, since they take the most other collisions with them.
pub fn twigs(tree: &Tree, mut pairs: Vec<[usize; 2]>) -> Vec<usize> {
    let weight = |pair: &[usize; 2]| tree.nodes[tree.lesser(*pair)].weight;
    pairs.sort_by(|a, b| weight(b).total_cmp(&weight(a)).then(a.cmp(b)));
    let mut is_pruned = vec![false; tree.nodes.len()];
    let mut twigs = Vec::new();
    for [a, b] in pairs {
        if !is_pruned[a] && !is_pruned[b] {
            let twig = tree.lesser([a, b]);
            is_pruned[tree.nodes[twig].subtree.clone()].fill(true);
            twigs.push(twig);
        }
    }
    tree.outermost(twigs)
}
