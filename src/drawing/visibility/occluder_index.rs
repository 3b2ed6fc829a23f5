//! Finding the parts that lie in front of something, nearest first.
//!
//! The parts' boxes are kept in an R-tree, which is searched best first: the node that reaches
//! nearest to the viewer is always opened next. Lengths are millimetres on the page, and z is towards
//! the viewer.

use std::collections::BinaryHeap;

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeNode, RTreeObject};

use super::crossing_count::CrossingCount;
use super::fragment::Fragment;
use super::hidden_surfaces::{Clipper, Keep};
use super::occluder::Occluder;
use super::occlusion_culling;
use super::projected_part::ProjectedPart;
use crate::drawing::convex::{self, Rect, Segment};
use crate::drawing::tolerance::{CONTACT, SAME_LINE};
use crate::geometry::{Bounds, Plane, Point, Vector};

/// In `prevailing_axis`, each part votes for the way that the boxes of the index are turned. Upright boxes
/// start with this many votes for each part, so that a chance majority in a tree of cubes does not turn
/// the boxes.
const UPRIGHT_FRACTION: f64 = 0.1;

/// The order to give for something that belongs to no part. It counts as placed after every part.
pub const NO_PART: u64 = u64::MAX;

/// A part's box, with the part's number.
type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// An R-tree of the boxes round what may show of some parts.
pub struct OccluderIndex<'a> {
    pub parts: &'a [ProjectedPart<'a>],
    /// For each part, a rectangle round all of it that shows, if any may.
    pub windows: Vec<Option<Rect>>,
    /// How many of the parts have been cut out of each other so far.
    pub crossings: CrossingCount,
    tree: RTree<Entry>,
    /// The boxes are turned on the page to lie along and across this unit vector.
    axis: Vector,
}

impl<'a> OccluderIndex<'a> {
    pub fn new(parts: &'a [ProjectedPart<'a>]) -> Self {
        Self::with_windows(parts, occlusion_culling::windows(parts))
    }

    /// As [`new`](Self::new), for what shows within `area`.
    pub fn within(parts: &'a [ProjectedPart<'a>], area: &Rect) -> Self {
        let windows = occlusion_culling::windows(parts).into_iter();
        let narrowed = windows.map(|window| convex::intersection(&window?, area));
        Self::with_windows(parts, narrowed.collect())
    }

    /// As [`new`](Self::new), for a caller that has each part's [window](Self::windows) already.
    pub fn with_windows(parts: &'a [ProjectedPart<'a>], windows: Vec<Option<Rect>>) -> Self {
        let axis = prevailing_axis(parts);
        let mut entries = Vec::new();
        for (number, part) in parts.iter().enumerate() {
            if let Some(window) = &windows[number] {
                entries.push(Entry::new(box_within(window, part, &axis), number));
            }
        }
        // Reversing the bits shuffles the parts, the same way on every run. In a pile of identical
        // parts, a search for what hides one of them then soon finds a later one, which hides it whole.
        entries.sort_unstable_by_key(|entry| (entry.data as u64).reverse_bits());
        Self {
            parts,
            windows,
            crossings: CrossingCount::default(),
            tree: RTree::bulk_load(entries),
            axis,
        }
    }

    /// What `visit` makes of the number of each part that has a window, on all cores, in order of number.
    ///
    /// Neighbours on the page are visited together. They share their occluders, which then stay in the
    /// processor's cache even if the script scatters its parts.
    pub fn filter_map<T: Send>(&self, visit: impl Fn(usize) -> Option<T> + Sync) -> Vec<T> {
        let numbers: Vec<usize> = self.tree.iter().map(|entry| entry.data).collect();
        let numbered = |number| Some((number, visit(number)?));
        let mut found: Vec<_> = numbers.into_par_iter().filter_map(numbered).collect();
        found.par_sort_unstable_by_key(|&(number, _)| number);
        found.into_iter().map(|(_, result)| result).collect()
    }

    /// How many parts have a window.
    pub fn window_count(&self) -> usize {
        self.tree.size()
    }

    /// The parts that may hide some of the convex hull of `points`, nearest first. The part of this
    /// `order` is left out. For something that belongs to no part, `order` is [`NO_PART`].
    pub fn in_front_of<'p, P: IntoIterator<Item = &'p Point>>(
        &self,
        points: P,
        order: u64,
    ) -> Occluders<'_, 'a> {
        Occluders {
            parts: self.parts,
            order,
            column: self.column(points),
            children: self.tree.root().children(),
            nodes: Vec::with_capacity(64),
            queue: BinaryHeap::with_capacity(64),
        }
    }

    /// An upper bound on how many parts lie in front of the one of this number, or 0 if it cannot show.
    pub fn count_in_front_of(&self, number: usize) -> usize {
        if self.windows[number].is_none() {
            return 0;
        }
        let column = self.column(&self.parts[number].corners);
        self.tree.locate_in_envelope_intersecting(column).count()
    }

    /// The box round some points, drawn out towards the viewer without end.
    fn column<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> AABB<[f64; 3]> {
        let Bounds { min, max } = turned_box(points, &self.axis);
        AABB::from_bounds(min, [max[0], max[1], f64::MAX])
    }

    /// What shows of some fragments that belong to no part.
    pub fn unoccluded(&self, fragments: Vec<Fragment>) -> Vec<Fragment> {
        let occluders = self.in_front_of(
            fragments.iter().flat_map(|fragment| &fragment.corners),
            NO_PART,
        );
        Clipper::run(fragments, occluders, Keep::Visible).visible
    }

    /// What shows of a line, or a point, on the part of this `order`. Parts that are less than
    /// `least_breadth` broad do not hide it.
    pub fn unoccluded_line(&self, line: Segment, order: u64, least_breadth: f64) -> Vec<Segment> {
        let rect = convex::rect_around(line.0, CONTACT);
        let mut hidden = Vec::new();
        let occluders = self.in_front_of(&line.0, order);
        for occluder in occluders.filter(|occluder| occluder.part.breadth >= least_breadth) {
            let planes = occluder.part.volume_over(&rect);
            // A line that lies in a face is hidden if the face's part is later. A line straight behind
            // the outline, in a plane whose normal has no z, is never hidden.
            let hides_lines_in = |plane: &Plane| occluder.later && plane.normal.z > 0.;
            if let Some(portion) = line.portion_inside(planes, hides_lines_in) {
                let is_whole_line = portion == [0., 1.];
                if is_whole_line {
                    return Vec::new();
                }
                hidden.push(portion);
            }
        }
        if hidden.is_empty() {
            return vec![line];
        }
        line.without(hidden, SAME_LINE).collect()
    }
}

/// A best-first search of an [`OccluderIndex`].
pub struct Occluders<'i, 'a> {
    parts: &'a [ProjectedPart<'a>],
    /// The order of the part that is left out.
    order: u64,
    /// The space that is searched.
    column: AABB<[f64; 3]>,
    /// The children of the node that was opened last, which have yet to join the queue.
    children: &'i [RTreeNode<Entry>],
    /// Every node that has joined the queue.
    nodes: Vec<&'i RTreeNode<Entry>>,
    queue: BinaryHeap<WaitingNode>,
}

/// A node in the queue of a search. The nearest is the greatest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct WaitingNode {
    /// The node's greatest z, in steps of [`CONTACT`].
    nearness: i64,
    /// Where the node is in [`Occluders::nodes`].
    place: usize,
}

impl<'a> Iterator for Occluders<'_, 'a> {
    type Item = Occluder<'a>;

    fn next(&mut self) -> Option<Occluder<'a>> {
        loop {
            for child in std::mem::take(&mut self.children) {
                let envelope = child.envelope();
                if bounds(&envelope).meets(&bounds(&self.column)) {
                    self.queue.push(WaitingNode {
                        nearness: (envelope.upper()[2] / CONTACT) as i64,
                        place: self.nodes.len(),
                    });
                    self.nodes.push(child);
                }
            }
            let nearest = self.queue.pop()?;
            match self.nodes[nearest.place] {
                RTreeNode::Parent(parent) => self.children = parent.children(),
                RTreeNode::Leaf(entry) => {
                    let part = &self.parts[entry.data];
                    if part.order != self.order {
                        let later = part.order > self.order;
                        return Some(Occluder { part, later });
                    }
                }
            }
        }
    }
}

#[inline]
fn bounds(envelope: &AABB<[f64; 3]>) -> Bounds {
    Bounds {
        min: envelope.lower(),
        max: envelope.upper(),
    }
}

/// The direction across most slim parts. An extruded figure seen aslant is a bundle of parallel
/// rods, and upright boxes round the rods would each meet thousands of others.
fn prevailing_axis(parts: &[ProjectedPart]) -> Vector {
    // With their angles doubled, opposite directions add up instead of cancelling.
    let vote = |part: &ProjectedPart| {
        let x = part.across.x;
        let y = part.across.y;
        let slimness = 1. - part.breadth / convex::extent(&part.rect).max(part.breadth + CONTACT);
        Vector::new(x * x - y * y, 2. * x * y, 0.) * slimness
    };
    let upright = Vector::x() * UPRIGHT_FRACTION * parts.len() as f64;
    let votes = upright + parts.iter().map(vote).sum::<Vector>();
    let (sin, cos) = libm::sincos(libm::atan2(votes.y, votes.x) / 2.);
    Vector::new(cos, sin, 0.)
}

/// The box round a part, turned to lie along `axis`, and narrowed in x and y to the box round `window`.
fn box_within(window: &Rect, part: &ProjectedPart, axis: &Vector) -> Rectangle<[f64; 3]> {
    let Bounds { mut min, mut max } = turned_box(&part.corners, axis);
    let seen = turned_box(&convex::corners(window), axis);
    for coordinate in 0..2 {
        min[coordinate] = min[coordinate].max(seen.min[coordinate]);
        max[coordinate] = max[coordinate].min(seen.max[coordinate]);
    }
    Rectangle::from_corners(min, max)
}

/// The box round some points, turned to lie along `axis`.
fn turned_box<'p>(points: impl IntoIterator<Item = &'p Point>, axis: &Vector) -> Bounds {
    let cos = axis.x;
    let sin = axis.y;
    let turn = |point: &Point| {
        let along = cos * point.x + sin * point.y;
        let across = cos * point.y - sin * point.x;
        Point::new(along, across, point.z)
    };
    Bounds::around(points.into_iter().map(turn)).padded(CONTACT)
}
