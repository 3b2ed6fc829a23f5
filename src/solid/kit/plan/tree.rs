//! Which portion holds which: a spanning tree of the portions that touch, from the ground outwards.
//!
//! It is found by Kruskal's algorithm: pairs of portions are taken in order, and a pair is linked
//! unless other links connect the two already. The pairs along which the tree grew come first: see
//! [`Hold`]. So two portions that touch and are not linked have only run into each other, and can be
//! parted.

use std::ops::Range;

use rayon::prelude::*;

use super::distance::come_within;
use super::portions::Portion;
use super::support::{self, Exposure};
use crate::geometry::{Bounds, DisjointSets, Index, Point, Vector};
use crate::solid::prepare::{Assembly, Primitive};
use crate::solid::tolerance;

/// The least gap between different pieces, in millimetres, anywhere but at their cuts.
pub const GAP: f64 = 0.1;

/// The portions in depth-first order, so that what grows from each follows it. The first is the root.
pub struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
    /// The pairs of nodes that come within [`GAP`], and are not parent and child.
    pub contacts: Vec<[usize; 2]>,
}

/// A portion in its place in the tree.
pub struct Node<'a> {
    pub portion: Portion<'a>,
    /// The corners of the portion at the largest that the union may make it.
    pub envelope: Vec<Point>,
    pub exposure: Exposure,
    pub parent: Option<usize>,
    /// The node, and all that grows from it.
    pub subtree: Range<usize>,
    /// The area of all faces in the `subtree`, in square millimetres. It measures how much the subtree
    /// would be missed if it were pruned.
    pub weight: f64,
    /// The volume of the `subtree`, in cubic millimetres. Overlaps count twice.
    pub volume: f64,
    /// That volume times the position of its centre.
    pub moment: Vector,
}

/// How one portion may hold another, from the surest way to the least sure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Hold {
    SameLimb,
    JointToOwner,
    /// From a joint to a child of the joint's owner, or to another joint of that owner.
    JointToChild,
    ChildToParent,
    JointToOther,
    Other,
}

impl<'a> Tree<'a> {
    /// Links the portions. Any that cannot be reached from the root are left out.
    pub fn new(portions: Vec<Portion<'a>>, assembly: &Assembly) -> Self {
        let envelope = |portion: &Portion| {
            let largest = portion.primitive.offset(2. * assembly.offset);
            largest.corners().collect::<Vec<_>>()
        };
        let envelopes: Vec<_> = portions.par_iter().map(envelope).collect();
        let neighbours = neighbours(&envelopes);
        let exposures = support::exposures(&portions, &neighbours, assembly);
        // Each pair of neighbours once, with the lower number first.
        let mut pairs = Vec::new();
        for (b, neighbours) in neighbours.iter().enumerate() {
            pairs.extend(neighbours.iter().filter(|&&a| a < b).map(|&a| [a, b]));
        }
        let links = spanning_tree(&portions, &mut pairs, assembly);
        let walk = Walk::depth_first(&links, root(&portions, assembly));

        let mut nodes = Vec::new();
        let all = portions.into_iter().zip(envelopes).zip(exposures);
        for (number, ((portion, envelope), exposure)) in all.enumerate() {
            // What the walk did not reach floats in a void, which the union fills.
            let Some(place) = walk.places[number] else {
                continue;
            };
            let Primitive {
                transform,
                polyhedron,
                ..
            } = &portion.primitive;
            let volume = polyhedron.volume() * transform.determinant().abs();
            nodes.push(Node {
                volume,
                moment: transform.point(polyhedron.centroid()).coords * volume,
                weight: support::area(&portion.primitive),
                portion,
                envelope,
                exposure,
                parent: walk.parents[number].and_then(|parent| walk.places[parent]),
                subtree: place..place + 1,
            });
        }
        // A subtree starts at its own node, so this puts the nodes in the order of the walk.
        nodes.sort_by_cached_key(|node| node.subtree.start);
        add_up_subtrees(&mut nodes);
        let contacts = contacts(&nodes, &pairs, &walk);
        Self { nodes, contacts }
    }

    /// Of two nodes that collide, what is to be pruned: the limb from which less grows, given by its
    /// first node. In a tie it is the second node's limb.
    pub fn lesser(&self, pair: [usize; 2]) -> usize {
        let [a, b] = pair.map(|node| self.start_of_limb(node));
        if self.nodes[a].weight < self.nodes[b].weight {
            a
        } else {
            b
        }
    }

    /// Of the portions of the node's primitive, the one that is nearest to the root.
    pub fn start_of_limb(&self, mut node: usize) -> usize {
        let source = self.nodes[node].portion.source;
        while let Some(parent) = self.nodes[node].parent
            && self.nodes[parent].portion.source == source
        {
            node = parent;
        }
        node
    }

    /// The `nodes` that grow from none of the others, each once and in order.
    pub fn outermost(&self, mut nodes: Vec<usize>) -> Vec<usize> {
        nodes.sort_unstable();
        // In depth-first order, a node that grows from any node kept so far grows from the last one kept.
        nodes.dedup_by(|node, last_kept| self.nodes[*last_kept].subtree.contains(node));
        nodes
    }
}

/// Extends each node's sums and `subtree`, which cover only the node, to all that grows from it. The
/// nodes must be in depth-first order.
fn add_up_subtrees(nodes: &mut [Node]) {
    for child in (0..nodes.len()).rev() {
        if let Some(parent) = nodes[child].parent {
            let Node {
                weight,
                volume,
                moment,
                ..
            } = nodes[child];
            nodes[parent].weight += weight;
            nodes[parent].volume += volume;
            nodes[parent].moment += moment;
            nodes[parent].subtree.end = nodes[parent].subtree.end.max(nodes[child].subtree.end);
        }
    }
}

/// The `pairs` of neighbouring portions that are not parent and child, as pairs of nodes.
fn contacts(nodes: &[Node], pairs: &[[usize; 2]], walk: &Walk) -> Vec<[usize; 2]> {
    let mut contacts = Vec::new();
    for pair in pairs {
        if let [Some(a), Some(b)] = pair.map(|portion| walk.places[portion])
            && nodes[a].parent != Some(b)
            && nodes[b].parent != Some(a)
        {
            contacts.push([a, b]);
        }
    }
    contacts
}

/// For each body, the others that come within [`GAP`] of it, in order.
fn neighbours(bodies: &[Vec<Point>]) -> Vec<Vec<usize>> {
    let bounds = |body: &Vec<Point>| Bounds::around(body.iter().copied());
    let index = Index::new(bodies.iter().map(bounds));
    let no_travel = Vector::zeros();
    let earlier = |b: usize| {
        let is_near = |a: usize| a < b && come_within(&bodies[a], no_travel, &bodies[b], GAP);
        let mut found = index.all_meeting(bounds(&bodies[b]).padded(GAP), is_near);
        found.sort_unstable();
        found
    };
    let mut neighbours: Vec<_> = (0..bodies.len()).into_par_iter().map(earlier).collect();
    // Each body has only its earlier neighbours so far, and is now added to their lists too.
    for b in 0..bodies.len() {
        for a in neighbours[b].clone() {
            neighbours[a].push(b);
        }
    }
    neighbours
}

/// For each portion, the portions that it is linked to. The `pairs` of neighbours are left in another order.
fn spanning_tree(
    portions: &[Portion],
    pairs: &mut [[usize; 2]],
    assembly: &Assembly,
) -> Vec<Vec<usize>> {
    pairs.sort_by_cached_key(|pair| {
        let [a, b] = pair.map(|portion| portions[portion].source);
        hold(assembly, a, b).min(hold(assembly, b, a))
    });
    let touch = |pair: [usize; 2]| {
        let [a, b] = pair.map(|portion| portions[portion].primitive.corners().collect::<Vec<_>>());
        let no_travel = Vector::zeros();
        come_within(&a, no_travel, &b, assembly.offset)
    };
    let linked = DisjointSets::new(portions.len());
    let mut links = vec![Vec::new(); portions.len()];
    // Pairs that truly touch are linked first. With no joints, a part may be held by nothing but the
    // union's offset, so a second pass links any that are only near.
    for must_touch in [true, false] {
        for &[a, b] in &*pairs {
            if !linked.same(a, b) && (!must_touch || touch([a, b])) {
                linked.unite(a, b);
                links[a].push(b);
                links[b].push(a);
            }
        }
    }
    links
}

/// How primitive `a` would hold primitive `b`.
fn hold(assembly: &Assembly, a: usize, b: usize) -> Hold {
    let parents = &assembly.parents;
    if a == b {
        Hold::SameLimb
    } else if !assembly.primitives[a].is_joint {
        if parents[b] == Some(a) {
            Hold::ChildToParent
        } else {
            Hold::Other
        }
    } else if parents[a] == Some(b) {
        Hold::JointToOwner
    } else if parents[a] == parents[b] {
        Hold::JointToChild
    } else {
        Hold::JointToOther
    }
}

/// The first portion that stands on the ground. If there is a plinth, nothing else reaches so low.
fn root(portions: &[Portion], assembly: &Assembly) -> usize {
    let ground = assembly.ground() + tolerance::LEVEL * assembly.offset;
    let stands = |portion: &Portion| portion.primitive.corners().any(|corner| corner.z <= ground);
    portions.iter().position(stands).unwrap_or(0)
}

/// For each portion, its place in a depth-first walk of the links, and the portion that the walk came
/// from. A portion that was not reached has neither.
struct Walk {
    places: Vec<Option<usize>>,
    parents: Vec<Option<usize>>,
}

impl Walk {
    fn depth_first(links: &[Vec<usize>], root: usize) -> Self {
        let mut places = vec![None; links.len()];
        let mut parents = vec![None; links.len()];
        let mut waiting = vec![root];
        let mut visited = 0;
        while let Some(portion) = waiting.pop() {
            places[portion] = Some(visited);
            visited += 1;
            for &next in links[portion].iter().rev() {
                if parents[portion] != Some(next) {
                    parents[next] = Some(portion);
                    waiting.push(next);
                }
            }
        }
        Self { places, parents }
    }
}
