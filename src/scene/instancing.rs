//! A scene as two levels: some parts, and subtrees that are each held once and placed many times.
//!
//! Small subtrees take many placements and large ones hold many parts, so the best cut through the
//! tree lies between. Each power of two is tried as the largest size of a subtree, by counting in the
//! graph of groups, and so without visiting a part.

use std::collections::{BTreeMap, BTreeSet};

use super::{GroupId, Node, Part, Subtree};
use crate::geometry::Transform;

/// Blender takes about as long to import an object as this many boxes.
const OBJECT_COST: u64 = 64;

/// A choice of repeated subtrees to hold once each.
pub(crate) struct InstancingPlan {
    /// The groups that are held once.
    instanced: BTreeSet<GroupId>,
    /// How many parts and placements it takes to hold the scene this way.
    pub held: u64,
    /// Like `held`, but with each placement counted as several parts: the `placement_cost` that was
    /// given to [`cheapest`](Self::cheapest).
    pub cost: u64,
}

/// A scene as a plan holds it.
pub(crate) struct Split<'a> {
    /// The parts that are in no instanced subtree.
    pub unique: Vec<Part<'a>>,
    /// The subtrees that were made last, and so are nearest the root, come first.
    pub repeats: Vec<Repeat<'a>>,
}

/// A subtree in its own coordinates, and the similarities that place it.
pub(crate) struct Repeat<'a> {
    pub subtree: Subtree<'a>,
    pub placements: Vec<Transform>,
}

/// What a group holds.
struct GroupCounts {
    /// How many parts it has, with those of all the groups in it.
    all_parts: u64,
    /// How many parts are directly in it.
    own_parts: u64,
    /// How many times it directly places each group.
    groups: BTreeMap<GroupId, u64>,
}

impl InstancingPlan {
    /// The plan that imports fastest, if each placement becomes an object.
    pub fn for_objects(root: Subtree) -> Option<Self> {
        Self::cheapest(root, OBJECT_COST)
    }

    /// The cheapest plan, if a placement costs as much as `placement_cost` parts. There is none if
    /// nothing repeats, or if the scene is sheared or squashed.
    pub fn cheapest(root: Subtree, placement_cost: u64) -> Option<Self> {
        if !root.may_repeat() || !root.transform.is_similarity() {
            return None;
        }
        let groups = count_groups(root);
        let sizes = (0..=root.part_count().ilog2()).map(|power| 1 << power);
        let plans =
            sizes.map(|largest| Self::with_size_limit(largest, root.id, &groups, placement_cost));
        plans
            .filter(|plan| !plan.instanced.is_empty())
            .min_by_key(|plan| plan.cost)
    }

    /// Instances the largest subtrees of at most `largest` parts that repeat and are worth placing.
    fn with_size_limit(
        largest: u64,
        root: GroupId,
        groups: &BTreeMap<GroupId, GroupCounts>,
        placement_cost: u64,
    ) -> Self {
        // A subtree of fewer parts than a placement costs is cheaper to copy. The lower limit gives way
        // when `largest` is small, so that the range is never empty.
        let worthwhile = placement_cost.min(largest / 2)..=largest;
        let mut instanced = BTreeSet::new();
        let mut parts = 0;
        let mut placements = 0_u64;
        // How many times each group that is still to be judged is placed.
        let mut pending = BTreeMap::from([(root, 1)]);
        // A group only places groups of smaller id. So nothing that is still pending can place the
        // pending group of greatest id, and its count of uses is complete.
        while let Some((id, uses)) = pending.pop_last() {
            let group = &groups[&id];
            if uses > 1 && worthwhile.contains(&group.all_parts) {
                instanced.insert(id);
                parts += group.all_parts;
                placements += uses;
            } else {
                parts += group.own_parts * uses;
                for (&child, count) in &group.groups {
                    *pending.entry(child).or_default() += count * uses;
                }
            }
        }
        Self {
            instanced,
            held: placements.saturating_add(parts),
            cost: placements
                .saturating_mul(placement_cost)
                .saturating_add(parts),
        }
    }

    /// The placements of instanced subtrees and the parts outside them, in order.
    pub fn nodes<'a>(&self, root: Subtree<'a>) -> impl Iterator<Item = Node<'a>> {
        root.walk(|subtree| !self.instanced.contains(&subtree.id))
    }

    /// Sorts the scene into unique parts and repeats. With `by_name`, a subtree is held once for each
    /// shape that it is placed in, and its parts keep that shape's name.
    pub fn split<'a>(&self, root: Subtree<'a>, by_name: bool) -> Split<'a> {
        let mut unique = Vec::new();
        let mut repeats = BTreeMap::new();
        for node in self.nodes(root) {
            match node {
                Node::Part(part) => unique.push(part),
                Node::Subtree(placed) => {
                    let mut subtree = placed.unplaced();
                    if by_name {
                        subtree.call = placed.call;
                    }
                    let repeat = repeats
                        .entry((subtree.id, subtree.name()))
                        .or_insert(Repeat {
                            subtree,
                            placements: Vec::new(),
                        });
                    repeat.placements.push(placed.transform);
                }
            }
        }
        let repeats = repeats.into_values().rev().collect();
        Split { unique, repeats }
    }
}

/// The counts of every group under `root`.
fn count_groups(root: Subtree) -> BTreeMap<GroupId, GroupCounts> {
    let mut all = BTreeMap::new();
    let mut pending = BTreeMap::from([(root.id, root)]);
    while let Some((id, subtree)) = pending.pop_last() {
        let mut counts = GroupCounts {
            all_parts: subtree.part_count(),
            own_parts: 0,
            groups: BTreeMap::new(),
        };
        for node in subtree.unplaced().children() {
            match node {
                Node::Part(_) => counts.own_parts += 1,
                Node::Subtree(child) => {
                    *counts.groups.entry(child.id).or_default() += 1;
                    pending.insert(child.id, child);
                }
            }
        }
        all.insert(id, counts);
    }
    all
}
