//! Which part each part grew from, judged from the tree of branches and from where the parts lie.
//!
//! A script does not say what stands on what. So each part looks near its base, and takes the candidate
//! of least cost. Branches narrow the search. A branch is one call of a recursive rule, and its parts are
//! consecutive. A part's ancestors are the parts of the branches around its own. It may start some way
//! from an ancestor, but must start close to any other parent.

use rayon::prelude::*;
use rstar::AABB;

use super::branches::{Branch, branch_of_each_part};
use super::neighbour_limit;
use crate::geometry::{Bounds, DisjointSets, Index, Point, WorkLimit, extremes};
use crate::scene::{Part, SceneError};

/// The base of a new branch lies within this many of the parent's widths from the parent. It is over 1
/// because a cube's child starts a little more than one width from the far side of the cube's top.
const BRANCH_RANGE: f64 = 1.25;

/// On a slim parent a new branch may also start within this fraction of its length, since the gaps that
/// scripts leave between twigs follow their length and not their width.
const SLIM_RANGE: f64 = 0.3;

/// A part that starts no new branch has its base within this many of the parent's widths from the centre
/// of the parent's top. It is just under 1, so that a cube does not grow from the one beside it.
const TOP_RANGE: f64 = 0.99;

/// A part of the same branch may also start within this many of its parent's widths from its side. It is
/// just under a half, which is how far the base of an equal cube beside it is.
const SIDE_RANGE: f64 = 0.45;

/// How much the distance to a candidate's top counts, beside the distance to its body: enough to
/// decide among several that hold the base.
const TOP_WEIGHT: f64 = 0.25;

/// The cost of a candidate whose branch does not hold the child is multiplied by this, since crowns
/// overlap by chance.
const OTHER_BRANCH_PENALTY: f64 = 4.;

/// A candidate in another branch, or one that is [late](Candidate::is_late), must have this fraction
/// of the child's width: no trunk grows from a twig.
const OTHER_BRANCH_WIDTH: f64 = 0.9;

/// A base this near the ground, in widths of its part, stands on it. It allows only for rounding.
const GROUNDED: f64 = 1e-6;

/// The centre of the cell's top.
pub(super) const TOP: Point = Point::new(0., 1., 0.);

/// The centres of the cell's faces, but for its base.
const OTHER_ENDS: [Point; 5] = [
    TOP,
    Point::new(-0.5, 0.5, 0.),
    Point::new(0.5, 0.5, 0.),
    Point::new(0., 0.5, -0.5),
    Point::new(0., 0.5, 0.5),
];

/// For each part, the number of the part that it grew from, if any. Following parents from any part
/// ends at one that has none. Parts that are not `wanted` get none.
pub(crate) fn parents(
    parts: &[Part],
    wanted: impl Fn(&Part) -> bool + Sync,
) -> Result<Vec<Option<usize>>, SceneError> {
    let search = Search::new(parts);
    let find = |child: usize| {
        if wanted(&parts[child]) && search.may_have_parent(child) {
            search.parent_of(child)
        } else {
            Ok(None)
        }
    };
    let attachments: Result<Vec<_>, _> = (0..parts.len()).into_par_iter().map(find).collect();
    Ok(without_cycles(&attachments?))
}

/// A part that another may have grown from.
#[derive(Clone, Copy)]
struct Candidate {
    parent: usize,
    /// Whether it was placed after the child, and is no ancestor. Then it is the last resort.
    is_late: bool,
    /// Lower is better.
    cost: f64,
}

/// The parts, indexed so that the candidates near any point are quick to find.
struct Search<'a> {
    parts: &'a [Part<'a>],
    /// For each part, its branch.
    branches: Vec<Branch>,
    /// For each part, the middle one of its three sides.
    widths: Vec<f64>,
    /// The height of the lowest point of any part.
    ground: f64,
    /// For each part, the box in which others of its branch may start. The fourth axis spans the numbers
    /// of the branch's parts, so one query finds the parts that are both near a child and in a branch
    /// around it.
    within_branches: Index<4>,
    /// For each part, the box around the centre of its top, in which a part of any branch may start.
    on_tops: Index<3>,
    /// The budget of comparisons, which all threads share.
    limit: WorkLimit,
}

impl<'a> Search<'a> {
    fn new(parts: &'a [Part<'a>]) -> Self {
        let branches = branch_of_each_part(parts);
        let widths: Vec<_> = parts.iter().map(Part::width).collect();
        let bounds: Vec<_> = parts.iter().map(Part::bounds).collect();
        let [ground, _] = extremes(bounds.iter().map(|bounds| bounds.min[1]));

        let within_branch = |number: usize| {
            let branch = &branches[number];
            let range = if branch.has_inner {
                branch_range(&parts[number])
            } else {
                SIDE_RANGE * widths[number]
            };
            let Bounds { min, max } = bounds[number].padded(range);
            AABB::from_corners(
                [min[0], min[1], min[2], branch.parts.start as f64],
                [max[0], max[1], max[2], (branch.parts.end - 1) as f64],
            )
        };
        let on_top = |number: usize| {
            let top = parts[number].transform.point(TOP);
            Bounds::around([top]).padded(TOP_RANGE * widths[number])
        };
        let (within_branches, on_tops) = rayon::join(
            || Index::new((0..parts.len()).map(within_branch)),
            || Index::new((0..parts.len()).map(on_top)),
        );
        Self {
            parts,
            branches,
            widths,
            ground,
            within_branches,
            on_tops,
            limit: neighbour_limit(parts),
        }
    }

    /// A joint grows from nothing, and nor does a part that stands on the ground.
    fn may_have_parent(&self, child: usize) -> bool {
        let part = &self.parts[child];
        let is_upright = part.transform.axis(1).y > 0.;
        let is_at_ground = part.transform.origin.y - self.ground < GROUNDED * self.widths[child];
        !(part.shape().is_joint() || (is_upright && is_at_ground))
    }

    /// The best candidate at the child's base. If there is none, or it is late, ancestors near the
    /// centres of the child's other faces compete too.
    fn parent_of(&self, child: usize) -> Result<Option<Candidate>, SceneError> {
        let transform = &self.parts[child].transform;
        let at_base = self.best_at(transform.origin, child, |_| true)?;
        if let Some(candidate) = at_base
            && !candidate.is_late
        {
            return Ok(at_base);
        }
        // A branch's part that has no parent at its base may have been placed upside down, or on its side.
        let mut best = at_base;
        for end in OTHER_ENDS {
            let is_ancestor = |parent| self.is_ancestor(parent, child);
            let at_end = self.best_at(transform.point(end), child, is_ancestor)?;
            best = better(best, at_end);
        }
        Ok(best)
    }

    /// The best of the `eligible` parts for `child` to have grown from, if it starts at `base`.
    fn best_at(
        &self,
        base: Point,
        child: usize,
        eligible: impl Fn(usize) -> bool,
    ) -> Result<Option<Candidate>, SceneError> {
        let in_branch = AABB::from_point([base.x, base.y, base.z, child as f64]);
        let near = self.within_branches.all_meeting(in_branch, |_| true);
        let on_tops = self.on_tops.all_meeting(Bounds::around([base]), |_| true);
        let mut best = None;
        let mut compared = 0;
        for parent in near.into_iter().chain(on_tops) {
            compared += 1;
            if eligible(parent) {
                best = better(best, self.candidate(parent, child, base));
            }
        }
        // Halved, since a part may come up in both indexes.
        if !self.limit.allows(compared / 2) {
            return Err(SceneError::TooCrowded);
        }
        Ok(best)
    }

    /// Whether `parent` is an ancestor of `child`: whether the branch of `child` lies strictly within the
    /// branch of `parent`.
    fn is_ancestor(&self, parent: usize, child: usize) -> bool {
        self.branches[parent].parts.contains(&child)
            && self.parts[parent].level() < self.parts[child].level()
    }

    /// Rates `parent` as the part that `child`, starting at `base`, grew from. `None` if it cannot be.
    fn candidate(&self, parent: usize, child: usize, base: Point) -> Option<Candidate> {
        let part = &self.parts[parent];
        if parent == child || part.shape().is_joint() {
            return None;
        }
        let width = self.widths[parent];
        let is_in_branch = self.branches[parent].parts.contains(&child);
        let is_ancestor = self.is_ancestor(parent, child);
        let to_top = (part.transform.point(TOP) - base).norm();
        let is_on_top = to_top < TOP_RANGE * width;
        let is_wide_enough = width >= OTHER_BRANCH_WIDTH * self.widths[child];
        let is_late = parent > child && !is_ancestor;
        if !(is_in_branch || is_on_top) {
            return None;
        }
        if (is_late || !is_in_branch) && !is_wide_enough {
            return None;
        }
        let to_body = part.distance(base);
        let side_range = if is_ancestor {
            branch_range(part)
        } else {
            SIDE_RANGE * width
        };
        if !is_on_top && to_body >= side_range {
            return None;
        }
        let penalty = if is_in_branch {
            1.
        } else {
            OTHER_BRANCH_PENALTY
        };
        Some(Candidate {
            parent,
            is_late,
            cost: penalty * (to_body + TOP_WEIGHT * to_top),
        })
    }
}

/// How far from a part a branch that grows from it may start.
fn branch_range(part: &Part) -> f64 {
    let [_, width, length] = part.sides();
    (BRANCH_RANGE * width).max(SLIM_RANGE * length)
}

/// The candidate that is not late, or else the one of less cost, or else the one placed first.
fn better(first: Option<Candidate>, second: Option<Candidate>) -> Option<Candidate> {
    first.into_iter().chain(second).min_by(|a, b| {
        let by_lateness = a.is_late.cmp(&b.is_late);
        by_lateness
            .then(a.cost.total_cmp(&b.cost))
            .then(a.parent.cmp(&b.parent))
    })
}

/// Each part's parent, but for the attachments that would close a cycle. Cycles arise because a part that is
/// placed after its children may take one of them for its parent.
///
/// As in Kruskal's algorithm, attachments are added one by one, and an attachment is dropped if its two parts are
/// connected already. The [late](Candidate::is_late) attachments are added last, and each kind in the order
/// of the children. So a cycle loses a late attachment if it has one, and otherwise its last child's attachment.
fn without_cycles(attachments: &[Option<Candidate>]) -> Vec<Option<usize>> {
    let linked = DisjointSets::new(attachments.len());
    let mut parents = vec![None; attachments.len()];
    for is_late in [false, true] {
        for (child, attachment) in attachments.iter().enumerate() {
            if let Some(attachment) = attachment
                && attachment.is_late == is_late
                && linked.unite(attachment.parent, child)
            {
                parents[child] = Some(attachment.parent);
            }
        }
    }
    parents
}
