//! A piece of a plan, as a list of nodes.

use super::choose::Chosen;
use super::sections::Section;
use super::tree::Tree;
use crate::geometry::Transform;
use crate::solid::kit::peg::Peg;

pub struct PlannedPiece {
    /// Its nodes, in the tree's order.
    pub nodes: Vec<usize>,
    /// The piece that it goes onto. The first has none, and no peg.
    pub parent: Option<usize>,
    /// The peg that it goes onto.
    pub peg: Option<Peg>,
    /// How far its foot is cut back from the root of that peg.
    pub setback: f64,
    /// The rigid motion that lays it on the bed.
    pub to_bed: Transform,
    /// Its place among the blueprints of the plan, once they are drawn up.
    pub design: usize,
}

impl PlannedPiece {
    /// The node that has the socket, or stands on the ground.
    pub fn foot(&self) -> usize {
        self.nodes[0]
    }
}

/// Gives each piece the nodes of its first section, and of the sections beyond it that no cut parts
/// from it.
pub fn gather(sections: &[Section], chosen: &[Chosen]) -> Vec<PlannedPiece> {
    let mut starts_piece = vec![false; sections.len()];
    for piece in chosen {
        starts_piece[piece.section] = true;
    }
    let planned = |piece: &Chosen| {
        let mut nodes = Vec::new();
        let mut waiting = vec![piece.section];
        while let Some(section) = waiting.pop() {
            nodes.extend(&sections[section].nodes);
            let children = sections[section].children.iter();
            waiting.extend(children.filter(|&&child| !starts_piece[child]));
        }
        nodes.sort_unstable();
        let first = &sections[piece.section];
        PlannedPiece {
            nodes,
            parent: piece.parent,
            peg: first.poses[piece.pose].peg,
            setback: first.site.map_or(0., |site| site.room.setback),
            to_bed: first.poses[piece.pose].to_bed,
            design: 0,
        }
    };
    chosen.iter().map(planned).collect()
}

/// Takes the twigs out of the pieces. A piece that lies wholly within a twig goes with it.
pub fn prune(tree: &Tree, pieces: &mut Vec<PlannedPiece>, twigs: &[usize]) {
    let mut is_pruned = vec![false; tree.nodes.len()];
    for &twig in twigs {
        is_pruned[tree.nodes[twig].subtree.clone()].fill(true);
    }
    // For each old piece, its number among those that stay. A piece that goes gets a number too, which
    // is never used, since its children go with it.
    let mut new_numbers = Vec::new();
    for mut piece in std::mem::take(pieces) {
        new_numbers.push(pieces.len());
        piece.nodes.retain(|&node| !is_pruned[node]);
        if !piece.nodes.is_empty() {
            piece.parent = piece.parent.map(|parent| new_numbers[parent]);
            pieces.push(piece);
        }
    }
}
