//! From the primitives of a tree to the pieces of its kit.
//!
//! Limbs are divided into portions, which are linked into a tree. A site is a link that has room for a
//! peg, and a section is what lies between sites. The cheapest cuts are chosen, and the assembly is
//! tried for collisions. A site whose collisions would prune too much is demoted, which is to say dropped or
//! marked as poor, and the choice is made again.

use super::choose::{Choices, Chosen};
use super::sections::{self, Section};
use super::sites::{self, Site};
use super::tree::Tree;
use super::{collisions, portions};
use crate::geometry::Transform;
use crate::solid::Options;
use crate::solid::kit::footprint::Footprint;
use crate::solid::kit::peg::Peg;
use crate::solid::prepare::Assembly;

/// At least two pieces that can be printed and put together.
pub struct Plan<'a> {
    pub tree: Tree<'a>,
    /// In the order of assembly. Pieces that go onto the same parent are consecutive.
    pub pieces: Vec<PlannedPiece>,
    /// The first node of each twig that was pruned. All that grew from that node went with it.
    pub twigs: Vec<usize>,
}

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
}

impl PlannedPiece {
    /// The node that has the socket, or stands on the ground.
    pub fn foot(&self) -> usize {
        self.nodes[0]
    }
}

/// Why there is no plan.
#[derive(Clone, Copy, PartialEq)]
pub enum Unplanned {
    /// No limb has room for a peg.
    TooThin,
    /// Some limb has room for a peg, but every site was dropped or is poor. Most often limbs run into
    /// each other across it, and too much would be pruned.
    Tangled,
    /// No cut saves support, and none is needed.
    Needless,
    /// The plinth does not fit the bed.
    LargePlinth,
    /// A section of the tree, which cannot be cut smaller, does not fit the bed.
    LargeFork,
    /// Fitting the bed takes this many pieces, which is more than were allowed.
    TooFewPieces { needed: usize },
}

impl<'a> Plan<'a> {
    /// Plans the kit of an assembly that is at its printed size.
    pub fn new(assembly: &Assembly<'a>, options: &Options) -> Result<Self, Unplanned> {
        let tree = Tree::new(portions::all(assembly, options), assembly);
        let mut sites = sites::all(&tree, assembly, options);
        let has_room = sites.iter().any(Option::is_some);
        sites::weigh_contacts(&tree, &mut sites);

        // Each round demotes at least one site, or is the last.
        let (mut pieces, twigs) = loop {
            sites::prefer_seams(&tree, &mut sites, assembly.primitives.len());
            let sections = sections::all(&tree, &sites, assembly, options);
            let chosen = choose(&tree, &sections, assembly, options)?;
            let pieces = gather(&sections, &chosen);
            let pairs = collisions::find(&tree, &pieces);
            let must_choose_again = demote_colliding(&tree, &mut sites, &pieces, &pairs);
            if !must_choose_again {
                break (pieces, collisions::twigs(&tree, pairs.concat()));
            }
        };
        prune(&tree, &mut pieces, &twigs);

        if pieces.len() > 1 {
            Ok(Self {
                tree,
                pieces,
                twigs,
            })
        } else if sites.iter().flatten().any(|site| !site.is_poor) {
            Err(Unplanned::Needless)
        } else if has_room {
            Err(Unplanned::Tangled)
        } else {
            Err(Unplanned::TooThin)
        }
    }
}

/// Demotes the site at the foot of each piece whose collisions would prune too much. `collisions` has
/// the colliding pairs of nodes for each piece. Returns whether any site changed.
fn demote_colliding(
    tree: &Tree,
    sites: &mut [Option<Site>],
    pieces: &[PlannedPiece],
    collisions: &[Vec<[usize; 2]>],
) -> bool {
    let mut has_changed = false;
    for (piece, pairs) in pieces.iter().zip(collisions) {
        for &pair in pairs {
            let twig = tree.lesser(pair);
            if sites::demote(tree, sites, piece.foot(), twig) {
                has_changed = true;
            }
        }
    }
    has_changed
}

/// The cheapest pieces that fit the bed and the limit on their number. The search with a limit is
/// slower, so it is made only if the best kit without a limit has too many pieces.
fn choose(
    tree: &Tree,
    sections: &[Section],
    assembly: &Assembly,
    options: &Options,
) -> Result<Vec<Chosen>, Unplanned> {
    let choices = |most_pieces| Choices::new(tree, sections, options.wall(), most_pieces);
    let no_limit = None;
    let Some(best) = choices(no_limit).pieces() else {
        return Err(too_large(tree, assembly, options));
    };
    if options.pieces.is_none_or(|most| best.len() <= most) {
        return Ok(best);
    }
    let within_limit = choices(options.pieces).pieces();
    within_limit.ok_or_else(|| {
        // Only a search with a limit keeps the kits that have fewer pieces than the cheapest.
        let fewest = choices(Some(best.len())).fewest_pieces();
        let needed = fewest.unwrap_or(best.len());
        Unplanned::TooFewPieces { needed }
    })
}

/// What to blame when no way fits the bed: the plinth, if the root node is a plinth that does not fit
/// by itself, and otherwise some fork.
fn too_large(tree: &Tree, assembly: &Assembly, options: &Options) -> Unplanned {
    let root = &tree.nodes[0];
    let footprint = Footprint::default().with(root.envelope.iter().copied());
    let fits = options.bed.is_none_or(|bed| footprint.fits(bed));
    if assembly.is_part(root.portion.source) || fits {
        Unplanned::LargeFork
    } else {
        Unplanned::LargePlinth
    }
}

/// Gives each piece the nodes of its first section, and of the sections beyond it that no cut parts
/// from it.
fn gather(sections: &[Section], chosen: &[Chosen]) -> Vec<PlannedPiece> {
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
        }
    };
    chosen.iter().map(planned).collect()
}

/// Takes the twigs out of the pieces. A piece that lies wholly within a twig goes with it.
fn prune(tree: &Tree, pieces: &mut Vec<PlannedPiece>, twigs: &[usize]) {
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
