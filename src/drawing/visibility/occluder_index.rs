//! Finding the parts that lie over a part, nearest first.

use std::collections::BinaryHeap;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeNode, RTreeObject};

use super::projected_part::{Occluder, ProjectedPart};
use crate::drawing::convex;
use crate::drawing::tolerance::CONTACT;
use crate::geometry::{Point, Vector};

/// Boxes stay about upright unless more than this fraction of the parts agree on a slant.
const UPRIGHT_FRACTION: f64 = 0.1;

type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// The boxes round some parts, which are known by their places in a list.
pub struct OccluderIndex<'a> {
    /// In the order they were placed.
    pub parts: &'a [ProjectedPart<'a>],
    tree: RTree<Entry>,
    /// The boxes are turned on the page to lie along and across this unit vector.
    axis: Vector,
}

impl<'a> OccluderIndex<'a> {
    pub fn new(parts: &'a [ProjectedPart<'a>]) -> Self {
        let axis = prevailing_axis(parts);
        let entry = |(place, part): (usize, &ProjectedPart)| {
            Entry::new(column(part, &axis, part.depths).into(), place)
        };
        let mut entries: Vec<_> = parts.iter().enumerate().map(entry).collect();
        // Shuffled, so that in a pile of identical parts a later one soon turns up.
        entries.sort_unstable_by_key(|entry| entry.data.reverse_bits());
        let tree = RTree::bulk_load(entries);
        Self { parts, tree, axis }
    }

    /// The other parts that may hide some of the part of this number.
    pub fn occluders(&self, number: usize) -> impl Iterator<Item = Occluder<'a>> {
        let others = self
            .over(&self.parts[number])
            .filter(move |&other| other != number);
        others.map(move |other| Occluder {
            part: &self.parts[other],
            later: other > number,
        })
    }

    /// The parts whose boxes are in front of any of the box of `part`, itself included.
    fn over(&self, part: &ProjectedPart) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let in_front = column(part, &self.axis, [part.depths[0] - CONTACT, f64::MAX]);
        let (mut met, mut queue) = (Vec::<&RTreeNode<Entry>>::new(), BinaryHeap::new());
        let mut children = self.tree.root().children();
        std::iter::from_fn(move || {
            loop {
                for child in std::mem::take(&mut children) {
                    let envelope = child.envelope();
                    if envelope.intersects(&in_front) {
                        queue.push(((envelope.upper()[2] / CONTACT) as i64, met.len()));
                        met.push(child);
                    }
                }
                match met[queue.pop()?.1] {
                    RTreeNode::Leaf(entry) => return Some(entry.data),
                    RTreeNode::Parent(parent) => children = parent.children(),
                }
            }
        })
    }
}

/// The direction across most slim parts. An extruded figure seen aslant is a bundle of parallel
/// rods, and upright boxes round those would each meet thousands of others.
fn prevailing_axis(parts: &[ProjectedPart]) -> Vector {
    // With their angles doubled, opposite directions add up instead of cancelling.
    let vote = |part: &ProjectedPart| {
        let (x, y) = (part.across.x, part.across.y);
        let slimness = 1. - part.breadth / convex::extent(&part.rect).max(part.breadth + CONTACT);
        Vector::new(x * x - y * y, 2. * x * y, 0.) * slimness
    };
    let upright = Vector::x() * UPRIGHT_FRACTION * parts.len() as f64;
    let votes = upright + parts.iter().map(vote).sum::<Vector>();
    let (sin, cos) = libm::sincos(libm::atan2(votes.y, votes.x) / 2.);
    Vector::new(cos, sin, 0.)
}

/// The box round a part's outline, between two depths.
fn column(part: &ProjectedPart, axis: &Vector, [far, near]: [f64; 2]) -> AABB<[f64; 3]> {
    let turn = |p: &Point| Point::new(axis.x * p.x + axis.y * p.y, axis.x * p.y - axis.y * p.x, 0.);
    let rect = convex::rect_around(part.corners.iter().map(turn), CONTACT);
    let ([left, bottom], [right, top]) = (rect.lower(), rect.upper());
    AABB::from_corners([left, bottom, far], [right, top, near])
}
