//! Where the tree may be cut: between a portion and its parent, if they meet in a plane that has room
//! for a peg, and if only small twigs must be pruned where limbs from its two sides run into each
//! other.

use rayon::prelude::*;

use super::portions::Portion;
use super::tree::{Node, Tree};
use crate::geometry::{Point, Vector, centroid};
use crate::solid::kit::convex::{self, Facet, PARALLEL};
use crate::solid::kit::peg::{Peg, Room};
use crate::solid::prepare::{Assembly, Primitive};
use crate::solid::report::PLA_DENSITY;
use crate::solid::{Options, tolerance};

/// A cut that prunes a twig of more than this fraction of the tree's weight is poor, and is made only
/// to fit the bed.
const TWIG_OF_TREE: f64 = 0.03;

/// A site is dropped if it would prune any one twig of more than this fraction of the weight that it
/// cuts off. So a cut never prunes its own limb, or a limb of the same size beside it.
const MOST_OF_BRANCH: f64 = 0.2;

/// The union moves each primitive by a small random step, its jitter, so that no two faces coincide.
/// This many offsets are allowed for the jitter of the two faces of a cut.
const JITTER: f64 = 0.25;

/// A place for a cut, at the foot of a node.
pub struct Site {
    /// The largest peg that fits. Its root is on the parent's face.
    pub peg: Peg,
    /// The walls around the peg and socket. The node is cut back by the room's `setback`, so that the
    /// two faces stay apart once the union has offset them.
    pub room: Room,
    /// The node of a joint that the socket reaches into, beyond the end of its own limb.
    pub cap: Option<usize>,
    /// The area of the cut.
    pub area: f64,
    /// Whether the cut goes across a limb, where it would show, though that limb also has a good site
    /// at a seam, where it would not.
    pub passes_over_seam: bool,
    /// Whether the cut would go across a limb with a cramped peg, or would prune a twig heavier than
    /// `TWIG_OF_TREE` allows.
    pub is_poor: bool,
    /// The weight of the twigs that the cut would have pruned.
    pub loss: f64,
}

/// The site at each node, if it has one.
pub fn all(tree: &Tree, assembly: &Assembly, options: &Options) -> Vec<Option<Site>> {
    let nodes = (0..tree.nodes.len()).into_par_iter();
    nodes
        .map(|node| site(tree, node, assembly, options))
        .collect()
}

/// The site between `node` and its parent, if they meet face to face with room for a peg.
fn site(tree: &Tree, node: usize, assembly: &Assembly, options: &Options) -> Option<Site> {
    let child = &tree.nodes[node].portion;
    let parent = &tree.nodes[tree.nodes[node].parent?].portion;
    let limb = &assembly.primitives[child.source];
    if limb.is_joint || limb.part().width() < Peg::narrowest_limb(options) {
        return None;
    }
    // Below and above are as the tree grows: `top` is the face of the parent that gets the peg, and
    // `foot` is the face of the child that gets the socket. A `Room` has all faces but those two.
    let mut below = convex::facets(&parent.primitive);
    let of_child = convex::facets(&child.primitive);
    let meeting = meeting_faces(&below, &of_child, tolerance::LEVEL * assembly.offset)?;
    let top = below.swap_remove(meeting.top);
    let foot = &of_child[meeting.foot];
    // The socket may reach on into the next portions of its limb, so it takes the whole limb's faces.
    let mut above = convex::facets(limb);
    above.retain(|wall| wall.normal.dot(&foot.normal) < PARALLEL);
    let smaller = if top.area < foot.area { &top } else { foot };
    let frame = convex::frame(centroid(&smaller.corners), top.normal, &limb.transform);

    let mut room = Room {
        below,
        above,
        setback: setback(parent, child, top.normal, assembly),
        least_width: Peg::width_to_bear(bending_moment(&tree.nodes[node], frame.origin)),
    };
    let mut peg = Peg::largest(frame, &room, options);
    let mut cap = None;
    if peg.is_none() {
        cap = extend_into_cap(&mut room.above, tree, node, assembly);
        peg = cap.and_then(|_| Peg::largest(frame, &room, options));
    }
    let peg = peg?;
    Some(Site {
        // A cramped peg counts against a cut across a limb, but not against a seam between two parts.
        is_poor: parent.source == child.source && peg.is_cramped(&room),
        peg,
        room,
        cap,
        area: smaller.area,
        passes_over_seam: false,
        loss: 0.,
    })
}

/// Finds a joint that lies face to face on the limb of `node`, further out, and returns its node. The
/// face between them is taken from the limb's `walls`, and the joint's others are added. What lies within
/// all those is in the limb or in the joint.
fn extend_into_cap(
    walls: &mut Vec<Facet>,
    tree: &Tree,
    node: usize,
    assembly: &Assembly,
) -> Option<usize> {
    let limb = |node: usize| tree.nodes[node].portion.source;
    for cap in tree.nodes[node].subtree.clone() {
        let Node {
            portion, parent, ..
        } = &tree.nodes[cap];
        if !portion.primitive.is_joint || parent.map(limb) != Some(limb(node)) {
            continue;
        }
        let mut of_cap = convex::facets(&portion.primitive);
        if let Some(meeting) = meeting_faces(walls, &of_cap, tolerance::LEVEL * assembly.offset) {
            walls.swap_remove(meeting.top);
            of_cap.swap_remove(meeting.foot);
            walls.append(&mut of_cap);
            return Some(cap);
        }
    }
    None
}

/// The newton millimetres with which all that grows from `node` bends a peg at `root`, if it is solid
/// and is held out level.
fn bending_moment(node: &Node, root: Point) -> f64 {
    const NEWTONS_PER_GRAM: f64 = 9.81e-3;
    (node.moment - root.coords * node.volume).norm() * PLA_DENSITY * NEWTONS_PER_GRAM
}

/// How far `child` must be cut back from the face of `parent` that has this outward unit `normal`. The
/// distance leaves room for both faces to grow by the largest offset, and for their jitter.
fn setback(parent: &Portion, child: &Portion, normal: Vector, assembly: &Assembly) -> f64 {
    // The union grows a part by one to two offsets.
    let largest_offset = 2. * assembly.offset;
    // A face that is not square to its primitive's axes moves farther than the offset.
    let rise_of = |primitive: &Primitive| {
        let largest = primitive.offset(largest_offset);
        largest.part().support(normal) - primitive.part().support(normal)
    };
    let mut rise = largest_offset.max(rise_of(&parent.primitive));
    // At a seam, the piece below may hold the parent's primitive undivided, and its face may rise
    // farther than the portion's.
    if parent.source != child.source {
        rise = rise.max(rise_of(&assembly.primitives[parent.source]));
    }
    rise + largest_offset + JITTER * assembly.offset
}

/// The indices of two faces that meet.
struct Meeting {
    /// The face of the lower body.
    top: usize,
    /// The face of the upper body.
    foot: usize,
}

/// A flat face of the lower body and a face of the upper, which face each other and lie within `slack`
/// of one plane.
fn meeting_faces(below: &[Facet], above: &[Facet], slack: f64) -> Option<Meeting> {
    for (number, top) in below.iter().enumerate() {
        if top.curved {
            continue;
        }
        let meets = |foot: &Facet| {
            -foot.normal.dot(&top.normal) > PARALLEL && top.height(foot.corners[0]).abs() < slack
        };
        if let Some(foot) = above.iter().position(meets) {
            return Some(Meeting { top: number, foot });
        }
    }
    None
}

/// Drops the site at `node`, or marks it as poor, if having `twig` pruned calls for that. Says whether
/// anything changed.
pub fn demote(tree: &Tree, sites: &mut [Option<Site>], node: usize, twig: usize) -> bool {
    let Some(site) = &mut sites[node] else {
        return false;
    };
    let weight = |node: usize| tree.nodes[node].weight;
    if weight(twig) > MOST_OF_BRANCH * weight(node) {
        sites[node] = None;
        return true;
    }
    let tree_weight = tree.nodes[0].weight;
    let turns_poor = !site.is_poor && weight(twig) > TWIG_OF_TREE * tree_weight;
    if turns_poor {
        site.is_poor = true;
    }
    turns_poor
}

/// Sets each site's `loss`, and [demotes](demote) the sites that would prune too much.
///
/// Two nodes in contact are put in different pieces by every cut on the path between them, and one of
/// the two must then be pruned.
pub fn weigh_contacts(tree: &Tree, sites: &mut [Option<Site>]) {
    // For each site, the twigs that a cut there would prune.
    let mut twigs = vec![Vec::new(); sites.len()];
    for &[a, b] in &tree.contacts {
        let twig = tree.lesser([a, b]);
        // The path is walked from each end, up to the common ancestor.
        for [mut node, other] in [[a, b], [b, a]] {
            while !tree.nodes[node].subtree.contains(&other)
                && let Some(parent) = tree.nodes[node].parent
            {
                demote(tree, sites, node, twig);
                if sites[node].is_some() && twigs[node].last() != Some(&twig) {
                    twigs[node].push(twig);
                }
                node = parent;
            }
        }
    }
    for (site, twigs) in sites.iter_mut().zip(twigs) {
        if let Some(site) = site {
            let twigs = tree.outermost(twigs);
            site.loss = twigs.iter().map(|&twig| tree.nodes[twig].weight).sum();
        }
    }
}

/// Sets `passes_over_seam` on each site within a limb that has a seam: a site, not poor, where two
/// parts meet.
pub fn prefer_seams(tree: &Tree, sites: &mut [Option<Site>], primitive_count: usize) {
    // The primitives on the two sides of a node's site. They differ at a seam, and are the same within
    // a limb.
    let sources = |node: usize| {
        let parent = tree.nodes[node].parent.unwrap_or(node);
        [parent, node].map(|end| tree.nodes[end].portion.source)
    };
    let mut has_seam = vec![false; primitive_count];
    let is_good = |&node: &usize| sites[node].as_ref().is_some_and(|site| !site.is_poor);
    for node in (0..sites.len()).filter(is_good) {
        let [below, above] = sources(node);
        if below != above {
            has_seam[below] = true;
            has_seam[above] = true;
        }
    }
    for (node, site) in sites.iter_mut().enumerate() {
        if let Some(site) = site {
            let [below, above] = sources(node);
            site.passes_over_seam = below == above && has_seam[above];
        }
    }
}
