//! What would collide as the pieces are put on, one by one.
//!
//! Each piece is swept along the axis of its socket, against all that is in place by then. A peg lies
//! within the foot of the piece that will go onto it, so that foot stands in for the peg.

use rayon::prelude::*;

use super::PlannedPiece;
use super::distance::come_within;
use super::tree::{GAP, Tree};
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
    let bounds = |node: usize| Bounds::around(tree.nodes[node].envelope.iter().copied());
    let index = Index::new((0..tree.nodes.len()).map(bounds));

    let of_step = |step: usize| {
        let piece = &pieces[step];
        let mut pairs = Vec::new();
        let Some(peg) = piece.peg else {
            return pairs;
        };
        let travel = peg.axis() * peg.length() * TRAVEL;
        for &number in &moving[step] {
            let node = &tree.nodes[number];
            let start = node.envelope.iter().map(|corner| corner + travel);
            let swept = Bounds::around(start).union(bounds(number)).padded(GAP);
            let is_hit = |other: usize| {
                let is_in_place = placed_at[other] < step && other != piece.foot();
                // A node is meant to touch the node that it grows from.
                let is_seat = node.parent == Some(other);
                let fixed = &tree.nodes[other].envelope;
                is_in_place && !is_seat && come_within(&node.envelope, travel, fixed, GAP)
            };
            let hit = index.all_meeting(swept, is_hit);
            pairs.extend(hit.into_iter().map(|other| [number, other]));
        }
        pairs
    };
    (0..pieces.len()).into_par_iter().map(of_step).collect()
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
