//! Finding the bodies that lie over a body, nearest first.

use std::collections::BinaryHeap;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeNode, RTreeObject};

use crate::drawing::body::Body;
use crate::drawing::convex;
use crate::drawing::tolerance::CONTACT;
use crate::geometry::{Point, Vector};

/// Boxes stay about upright unless more than this share of the bodies agree on a slant.
const UPRIGHT_SHARE: f64 = 0.1;

type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// The boxes round some bodies, which are known by their places in a list.
pub struct Stack {
    tree: RTree<Entry>,
    /// The boxes are turned on the page to lie along and across this unit vector.
    axis: Vector,
}

impl Stack {
    pub fn new(bodies: &[Body]) -> Self {
        let axis = prevailing_axis(bodies);
        let entry = |(place, body): (usize, &Body)| {
            Entry::new(column(body, &axis, body.depths).into(), place)
        };
        let mut entries: Vec<_> = bodies.iter().enumerate().map(entry).collect();
        // Shuffled, so that in a pile of identical bodies a later one soon turns up.
        entries.sort_unstable_by_key(|entry| entry.data.reverse_bits());
        let tree = RTree::bulk_load(entries);
        Self { tree, axis }
    }

    /// The bodies whose boxes are in front of any of the box of `body`, itself included.
    pub fn over(&self, body: &Body) -> impl Iterator<Item = usize> + use<'_> {
        let in_front = column(body, &self.axis, [body.depths[0] - CONTACT, f64::MAX]);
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

/// The direction across most slim bodies. An extruded figure seen aslant is a bundle of parallel
/// rods, and upright boxes round those would each meet thousands of others.
fn prevailing_axis(bodies: &[Body]) -> Vector {
    // With their angles doubled, opposite directions add up instead of cancelling.
    let vote = |body: &Body| {
        let (x, y) = (body.across.x, body.across.y);
        let slimness = 1. - body.breadth / convex::extent(&body.rect).max(body.breadth + CONTACT);
        Vector::new(x * x - y * y, 2. * x * y, 0.) * slimness
    };
    let upright = Vector::x() * UPRIGHT_SHARE * bodies.len() as f64;
    let votes = upright + bodies.iter().map(vote).sum::<Vector>();
    let (sin, cos) = libm::sincos(libm::atan2(votes.y, votes.x) / 2.);
    Vector::new(cos, sin, 0.)
}

/// The box round a body's outline, between two depths.
fn column(body: &Body, axis: &Vector, [far, near]: [f64; 2]) -> AABB<[f64; 3]> {
    let turn = |p: &Point| Point::new(axis.x * p.x + axis.y * p.y, axis.x * p.y - axis.y * p.x, 0.);
    let rect = convex::rect_around(body.corners.iter().map(turn), CONTACT);
    let ([left, bottom], [right, top]) = (rect.lower(), rect.upper());
    AABB::from_corners([left, bottom, far], [right, top, near])
}
