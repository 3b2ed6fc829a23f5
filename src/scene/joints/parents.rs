//! Which part each part grew from, judged from the tree of limbs and from where the parts lie.

use std::ops::Range;

use rayon::prelude::*;

use super::MOST_NEIGHBOURS;
use crate::geometry::{Bounds, Index, Point, extremes};
use crate::scene::Part;

/// A new limb starts within this many of its parent's widths from it,
const LIMB_RANGE: f64 = 1.25;
/// or, on a slim parent, within this fraction of its length.
const SLIM_RANGE: f64 = 0.3;
/// Any other part starts within this many of its parent's widths from the centre of its top,
const TOP_RANGE: f64 = 0.99;
/// or, in the same limb, within this many from its side.
const SIDE_RANGE: f64 = 0.45;

/// How much the distance to a candidate's top counts, beside the distance to its body.
const TOP_WEIGHT: f64 = 0.25;

/// A part of a finished limb is a parent only if it is this many times nearer than any of an open
/// one, and has at least [`OTHER_LIMB_WIDTH`] of the child's width.
const OTHER_LIMB_PENALTY: f64 = 4.;
const OTHER_LIMB_WIDTH: f64 = 0.9;

/// A base this near the ground, in widths, stands on it.
const GROUNDED: f64 = 1e-6;

/// For each part, the number of the part that it grew from, if any. Following parents from any part
/// ends at one that has none. Parts that are not `wanted` get none.
pub(crate) fn parents(parts: &[Part], wanted: impl Fn(&Part) -> bool + Sync) -> Vec<Option<usize>> {
    let limbs = limbs(parts);
    let widths: Vec<_> = parts.iter().map(|part| part.sides()[1]).collect();
    let range = |i: usize| (LIMB_RANGE * widths[i]).max(SLIM_RANGE * parts[i].sides()[2]);
    let bounds: Vec<_> = parts.iter().map(Part::bounds).collect();
    let [ground, _] = extremes(bounds.iter().map(|b| b.min[1]));
    let index = Index::new(bounds.iter().enumerate().map(|(i, b)| b.padded(range(i))));

    let is_ancestor = |parent: usize, child: usize| {
        limbs[parent].contains(&child) && parts[parent].level() < parts[child].level()
    };
    // Lower is better; `None` if `child` cannot have grown from `parent`.
    let cost = |parent: usize, child: usize, base: Point| {
        let same_limb = limbs[parent].contains(&child);
        let ancestor = is_ancestor(parent, child);
        let wide_enough = widths[parent] >= OTHER_LIMB_WIDTH * widths[child];
        if !(ancestor || parent < child && (same_limb || wide_enough))
            || parts[parent].shape().is_joint()
        {
            return None;
        }
        let part = &parts[parent];
        let to_top = (part.transform.point(TOP) - base).norm();
        let on_top = to_top < TOP_RANGE * widths[parent];
        if !(same_limb || on_top) {
            return None;
        }
        let to_body = part.distance(base);
        let side_range = if ancestor {
            range(parent)
        } else {
            SIDE_RANGE * widths[parent]
        };
        let penalty = if same_limb { 1. } else { OTHER_LIMB_PENALTY };
        (on_top || to_body < side_range).then_some(penalty * (to_body + TOP_WEIGHT * to_top))
    };
    let parent = |(child, part): (usize, &Part)| {
        let base = part.transform.origin;
        let upright = part.transform.axis(1).y > 0.;
        if !wanted(part)
            || part.shape().is_joint()
            || upright && base.y - ground < GROUNDED * widths[child]
        {
            return None;
        }
        let (index, cost) = (&index, &cost);
        let candidates = |base: Point| {
            let near = index.meeting(Bounds::around([base])).take(MOST_NEIGHBOURS);
            near.filter_map(move |parent| Some((cost(parent, child, base)?, parent)))
        };
        // A limb's part that has no parent at its base may have been placed upside down, or on its side.
        let by_other_ends = || {
            let ends = OTHER_ENDS
                .into_iter()
                .flat_map(|end| candidates(part.transform.point(end)));
            nearest(ends.filter(|&(_, parent)| is_ancestor(parent, child)))
        };
        nearest(candidates(base)).or_else(by_other_ends)
    };
    without_cycles(parts.par_iter().enumerate().map(parent).collect())
}

/// The candidate of least cost, and of equals the earliest.
fn nearest(candidates: impl Iterator<Item = (f64, usize)>) -> Option<usize> {
    candidates
        .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
        .map(|(_, parent)| parent)
}

/// The centres of the cell's faces, but for its base.
const OTHER_ENDS: [Point; 5] = [
    TOP,
    Point::new(-0.5, 0.5, 0.),
    Point::new(0.5, 0.5, 0.),
    Point::new(0., 0.5, -0.5),
    Point::new(0., 0.5, 0.5),
];

/// The centre of the cell's top.
pub(super) const TOP: Point = Point::new(0., 1., 0.);

/// For each part, the parts of its limb and of all limbs within that.
fn limbs(parts: &[Part]) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut limb_of = Vec::with_capacity(parts.len());
    for (i, part) in parts.iter().enumerate() {
        let kept = open.len().min(usize::from(part.lineage.kept) + 1);
        for finished in open.drain(kept..) {
            ranges[finished].end = i;
        }
        while open.len() <= usize::from(part.lineage.level) {
            open.push(ranges.len());
            ranges.push(i..parts.len());
        }
        limb_of.push(open[usize::from(part.lineage.level)]);
    }
    limb_of.iter().map(|&limb| ranges[limb].clone()).collect()
}

/// Drops each link that closes a cycle. Later parts lose theirs, since a part that is placed after
/// its children may take one of them for its parent.
fn without_cycles(mut parents: Vec<Option<usize>>) -> Vec<Option<usize>> {
    let linked = super::DisjointSets::new(parents.len());
    for (child, parent) in parents.iter_mut().enumerate() {
        *parent = parent.filter(|&parent| linked.unite(parent, child));
    }
    parents
}
