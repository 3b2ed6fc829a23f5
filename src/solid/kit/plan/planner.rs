//! From the primitives of a tree to the pieces of its kit.
//!
//! The cheapest cuts are chosen, and the pieces that they give are tried. A site is demoted, which is to
//! say dropped or marked as poor, if its collisions would prune too much, if its piece could be mistaken
//! for another, or if that piece has no face to lie on or no room for its socket. The choice is then made again.

use rayon::prelude::*;

use super::blueprint::{self, Blueprint};
use super::choose::{Choices, Chosen};
use super::colours::Colours;
use super::piece::{self, PlannedPiece};
use super::sections::{self, Section};
use super::sites::{self, Site};
use super::tree::Tree;
use super::{collisions, marking, portions};
use crate::Remedies;
use crate::solid::kit::footprint::Footprint;
use crate::solid::kit::peg::Peg;
use crate::solid::prepare::Assembly;
use crate::solid::report::support;
use crate::solid::{Error, Options};

/// A cut is worth finding, cleaning and gluing one more piece if it frees this many cubic millimetres
/// under overhangs, which is about half a gram of support.
const HANDLING: f64 = 1500.;

/// In a large tree it must also free this many for each cubic millimetre of the whole tree's support, so
/// that the number of pieces does not grow with the size.
const HANDLING_OF_WHOLE: f64 = 0.004;

/// The price of a cut if the maker has asked for pieces: a few strands, which is within the error of
/// the estimate.
const LEAST_PRICE: f64 = 20.;

/// A kit saves little if it leaves more than this fraction of the whole tree's support.
const MOST_LEFT: f64 = 0.6;

const TOO_THIN: &str =
    "at this size no limb is thick enough for a peg that would bear its branches";
const TANGLED: &str =
    "wherever a cut could go, its parts run into each other or its pieces could not be told apart";
const NEEDLESS: &str = "no cut would save enough support to be worth a piece";
const SAVES_LITTLE: &str = "its pieces would still need most of the whole tree's support";
const HALVES_ARE_BETTER: &str = "it lies in one plane, and pieces would need support or lose twigs";

/// At least two pieces that can be printed, told apart and put together.
pub struct Plan<'a> {
    pub tree: Tree<'a>,
    /// Each comes after its parent, and can go on after all that come before it.
    pub pieces: Vec<PlannedPiece>,
    pub blueprints: Vec<Blueprint<'a>>,
    /// The first node of each twig that was pruned. All that grew from that node went with it.
    pub twigs: Vec<usize>,
    /// An estimate of the cubic millimetres of support for all pieces.
    pub support: f64,
    /// The same for the tree in one piece.
    whole_support: f64,
}

impl<'a> Plan<'a> {
    /// Plans the kit of an assembly that is at its printed size. An error has no remedies yet, and the
    /// height of an `Error::LargerThanBed` is only a guess.
    pub fn new(assembly: &Assembly<'a>, options: &Options) -> Result<Self, Error> {
        if options.bed.is_none() && thick_limbs(assembly, options) == 0 {
            return Err(Error::nothing_to_cut(TOO_THIN));
        }
        let is_asked_for =
            options.bed.is_some() || options.pieces.is_some() || options.palette.is_some();
        let plan = Self::cheapest(assembly, options, is_asked_for)?;
        if !is_asked_for && !plan.saves_support() {
            return Err(Error::nothing_to_cut(SAVES_LITTLE));
        }
        let is_flawless = plan.support == 0. && plan.twigs.is_empty();
        if !is_asked_for && assembly.is_plane_tree && !is_flawless {
            return Err(Error::nothing_to_cut(HALVES_ARE_BETTER));
        }
        Ok(plan)
    }

    /// Whether the kit needs much less support than the whole tree.
    pub fn saves_support(&self) -> bool {
        self.support <= MOST_LEFT * self.whole_support
    }

    fn cheapest(
        assembly: &Assembly<'a>,
        options: &Options,
        is_asked_for: bool,
    ) -> Result<Self, Error> {
        let whole_support = support::of_primitives(&assembly.primitives);
        let tree = Tree::new(portions::all(assembly, options), assembly);
        let mut sites = sites::all(&tree, assembly, options);
        let has_room = sites.iter().any(Option::is_some);
        sites::weigh_contacts(&tree, &mut sites);
        let handling = HANDLING.max((HANDLING_OF_WHOLE * whole_support).round());
        let mut price = match options.pieces {
            Some(_) => LEAST_PRICE,
            None => handling,
        };

        // Each round demotes a site, lowers the price, or is the last.
        loop {
            sites::prefer_seams(&tree, &mut sites, assembly.primitives.len());
            let sections = sections::all(&tree, &sites, assembly, options);
            let colours = Colours::new(&tree, &sections, assembly.palette, handling);
            let chosen = choose(&tree, &sections, &colours, price, assembly, options)?;
            let mut pieces = piece::gather(&sections, &chosen);
            let pairs = collisions::find(&tree, &pieces);
            if demote_colliding(&tree, &mut sites, &pieces, &pairs) {
                continue;
            }
            let twigs = collisions::twigs(&tree, pairs.concat());
            piece::prune(&tree, &mut pieces, &twigs);
            if pieces.len() < 2 {
                if is_asked_for && price > LEAST_PRICE {
                    price = LEAST_PRICE;
                    continue;
                }
                return Err(why_uncut(&sites, has_room));
            }

            let mut blueprints = blueprint::of_each_design(&tree, &mut pieces, assembly)?;
            let mut unfit = marking::mark_all(&mut blueprints, &pieces, &sites);
            // The first piece stands as the tree does.
            unfit.extend((1..blueprints.len()).filter(|&design| !blueprints[design].has_sole()));
            let has_lost_cap = |piece: &&PlannedPiece| {
                let cap = sites[piece.foot()].as_ref().and_then(|site| site.cap);
                cap.is_some_and(|cap| !piece.nodes.contains(&cap))
            };
            unfit.extend(pieces.iter().filter(has_lost_cap).map(|piece| piece.design));
            if unfit.is_empty() {
                let of_design = |it: &Blueprint| support::of_primitives(&it.primitives);
                let supports: Vec<_> = blueprints.par_iter().map(of_design).collect();
                return Ok(Self {
                    support: pieces.iter().map(|piece| supports[piece.design]).sum(),
                    whole_support,
                    tree,
                    pieces,
                    blueprints,
                    twigs,
                });
            }
            for piece in pieces.iter().filter(|piece| unfit.contains(&piece.design)) {
                drop_sites_of_foot(&tree, &mut sites, piece);
            }
        }
    }
}

/// How many parts are thick enough for a peg.
pub fn thick_limbs(assembly: &Assembly, options: &Options) -> usize {
    let is_thick = |&number: &usize| {
        let width = assembly.primitives[number].part().width();
        assembly.is_part(number) && width >= Peg::narrowest_limb(options)
    };
    (0..assembly.primitives.len()).filter(is_thick).count()
}

fn why_uncut(sites: &[Option<Site>], had_room: bool) -> Error {
    Error::nothing_to_cut(if sites.iter().flatten().any(|site| !site.is_poor) {
        NEEDLESS
    } else if had_room {
        TANGLED
    } else {
        TOO_THIN
    })
}

/// Drops the site of the piece, and those further along the same limb, which would fare no better.
fn drop_sites_of_foot(tree: &Tree, sites: &mut [Option<Site>], piece: &PlannedPiece) {
    let limb = |node: usize| tree.nodes[node].portion.source;
    for &node in &piece.nodes {
        if limb(node) == limb(piece.foot()) {
            sites[node] = None;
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
    colours: &Colours,
    price: f64,
    assembly: &Assembly,
    options: &Options,
) -> Result<Vec<Chosen>, Error> {
    let choices =
        |most_pieces| Choices::new(tree, sections, colours, options.wall(), price, most_pieces);
    let no_limit = None;
    let Some(best) = choices(no_limit).pieces() else {
        return Err(too_large(tree, sections, assembly, options));
    };
    if options.pieces.is_none_or(|most| best.len() <= most) {
        return Ok(best);
    }
    let within_limit = choices(options.pieces).pieces();
    within_limit.ok_or_else(|| {
        // Only a search with a limit keeps the kits that have fewer pieces than the cheapest.
        let fewest = choices(Some(best.len())).fewest_pieces();
        Error::TooFewPieces {
            needed: fewest.unwrap_or(best.len()),
            remedies: Remedies::default(),
        }
    })
}

/// The error when no way fits the bed, with a guess at a height that would.
fn too_large(tree: &Tree, sections: &[Section], assembly: &Assembly, options: &Options) -> Error {
    /// The guess falls this much short, since pegs and twigs do not shrink with the tree.
    const SHORT: f64 = 0.98;
    /// The guess if every section fits by itself, and some cannot be parted in any pose.
    const BLIND: f64 = 0.85;

    let room = options.kit_bed().map_or([f64::INFINITY; 3], |bed| bed.room);
    let mut scale = 1f64;
    for section in sections.iter().filter(|section| section.poses.is_empty()) {
        let to_bed = section.on_foot(assembly);
        let extent = section
            .extent(tree, sections)
            .map(|point| to_bed.point(point));
        scale = scale.min(Footprint::default().with(extent).greatest_scale(room));
    }
    let factor = if scale < 1. { SHORT * scale } else { BLIND };

    let root = &tree.nodes[0];
    let root_fits = Footprint::default()
        .with(root.envelope.iter().copied())
        .fits(room);
    Error::LargerThanBed {
        what: if assembly.is_part(root.portion.source) || root_fits {
            "a fork or a crown that cannot be cut smaller"
        } else {
            "the plinth"
        },
        height: Some((factor * assembly.height()).floor()),
        remedies: Remedies::default(),
    }
}
