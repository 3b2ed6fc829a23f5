//! The filling that makes one piece of parts that meet only along edges, or not at all.
//!
//! Each part looks for the [parent](mod@parents) that it grew from. A parent and the children at its
//! top get one hull, a fork. A child that is still not held to its parent by a strong [contact] gets a
//! strut, from the inside of one to the inside of the other. Last, pieces that still meet only weakly
//! get a gusset, a thin bar along each such contact.
//!
//! Throughout, `held` is a union-find structure over the parts' numbers. Two parts are in one set once
//! a chain of strong contacts and joints holds them together.

mod branches;
mod contact;
mod fill;
mod parents;

use rayon::prelude::*;

use super::builder::NEIGHBOURS_PER_PART;
use super::{Builder, Lineage, Part, Scene, SceneError};
use crate::geometry::{DisjointSets, Hull, Index, IndexSet, WorkLimit};
use contact::{Contact, Touch};

pub(crate) use parents::parents;

/// Pairs of neighbours that any scene may have on top of `NEIGHBOURS_PER_PART`. They take only seconds.
const SPARE_NEIGHBOURS: u64 = 30_000_000;

/// The most pairs of neighbours that a search among `parts` may compare.
fn neighbour_limit(parts: &[Part]) -> WorkLimit {
    WorkLimit::new(SPARE_NEIGHBOURS + NEIGHBOURS_PER_PART * parts.len() as u64)
}

impl Scene {
    /// The same parts, with a [joint](crate::Shape::Joint) in each fork and wherever a piece would
    /// hang by an edge or a corner. A joint follows the part that it grows from, and has that part's
    /// material and level.
    ///
    /// # Errors
    ///
    /// If the parts and joints are more than the scene's limit, or many thousands lie in one place.
    pub fn with_joints(&self) -> Result<Scene, SceneError> {
        self.check_limit(self.part_count())?;
        let parts: Vec<_> = self.parts().collect();
        let parents = parents(&parts, |_| true)?;
        let mut joints = join(&parts, &parents, Tolerance::default())?.joints;
        joints.sort_by_key(|joint| joint.owner);
        let mut joints = joints.into_iter().peekable();
        let mut builder = Builder::like(self);
        for (number, part) in parts.iter().enumerate() {
            builder.copy(part)?;
            while let Some(Joint { hull, .. }) = joints.next_if(|joint| joint.owner == number) {
                let level = part.lineage.level;
                builder.copy(&Part {
                    transform: hull.transform,
                    polyhedron: &hull.polyhedron,
                    lineage: Lineage { level, kept: level },
                    ..*part
                })?;
            }
        }
        builder.finish()
    }
}

/// What counts as touching and as holding, in the units of the parts. Where a length is 0,
/// the sizes of the parts decide alone.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tolerance {
    /// The narrowest contact that holds.
    pub neck: f64,
    /// The widest gap that counts as touching.
    pub gap: f64,
}

/// Filling that belongs to part number `owner`.
pub(crate) struct Joint {
    pub owner: usize,
    pub hull: Hull,
}

/// How some parts hold together.
pub(crate) struct Connectivity {
    pub joints: Vec<Joint>,
    /// For each part, the number of one part that stands for all that it is connected to.
    pub pieces: Vec<usize>,
    /// How many more pieces there would be if every weak contact snapped. After [`join`] it is 0, since
    /// `pieces` then counts only on strong contacts and joints.
    pub weak: usize,
}

impl Connectivity {
    pub fn piece_count(&self) -> usize {
        self.pieces.iter().collect::<IndexSet<_>>().len()
    }

    /// Adds struts between pieces that come within `reach` of each other, across the least gaps first.
    pub fn bridge(&mut self, parts: &[Part], reach: f64, tolerance: Tolerance) {
        if self.piece_count() == 1 {
            return;
        }
        let pieces = &self.pieces;
        let index = Index::new(parts.iter().map(Part::bounds));
        let nearest = |child: usize| {
            let near = index.meeting(parts[child].bounds().padded(reach));
            near.filter(|&parent| pieces[parent] != pieces[child])
                .map(|parent| (fill::gap(&parts[parent], &parts[child]), parent, child))
                .filter(|&(gap, ..)| gap <= reach)
                .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
        };
        let loose = (0..parts.len()).into_par_iter();
        let loose = loose.filter(|&part| pieces[part] != pieces[0]);
        let mut gaps: Vec<_> = loose.filter_map(nearest).collect();
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));

        let held = DisjointSets::new(parts.len());
        for (part, &piece) in pieces.iter().enumerate() {
            held.unite(part, piece);
        }
        for (_, owner, child) in gaps {
            if !held.same(owner, child)
                && let Some(hull) = fill::strut(&parts[owner], &parts[child], tolerance)
            {
                held.unite(owner, child);
                self.joints.push(Joint { owner, hull });
            }
        }
        self.pieces = held.all();
    }
}

/// The numbers of a part and of one that grew from it. Links sort by parent first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Attachment {
    parent: usize,
    child: usize,
}

/// Two parts, by their numbers, that meet only at an edge, a corner or a sliver.
struct WeakContact {
    earlier: usize,
    later: usize,
    contact: Contact,
}

/// Joins each part to its parent, and strengthens the contacts that would snap.
pub(crate) fn join(
    parts: &[Part],
    parents: &[Option<usize>],
    tolerance: Tolerance,
) -> Result<Connectivity, SceneError> {
    // The sets of parts that hold together strongly so far.
    let held = DisjointSets::new(parts.len());
    let mut attachments = attachments(parents);
    let mut joints = fill_forks(parts, &attachments, &held, tolerance);
    let mut weak = weak_contacts(parts, &held, tolerance)?;

    // A child gets a strut unless forks and strong contacts hold it to its parent already. A weak
    // contact with a neighbour does not spare it one.
    attachments.retain(|attachment| !held.same(attachment.parent, attachment.child));
    for Attachment { parent, child } in attachments {
        if let Some(hull) = fill::strut(&parts[parent], &parts[child], tolerance) {
            held.unite(parent, child);
            joints.push(Joint {
                owner: parent,
                hull,
            });
        }
    }

    weak.retain(|pair| !held.same(pair.earlier, pair.later));
    for pair in weak {
        let earlier = &parts[pair.earlier];
        let later = &parts[pair.later];
        if let Some(hull) = fill::gusset(earlier, later, pair.contact, tolerance) {
            held.unite(pair.earlier, pair.later);
            joints.push(Joint {
                owner: pair.earlier,
                hull,
            });
        }
    }
    Ok(Connectivity {
        joints,
        pieces: held.all(),
        weak: 0,
    })
}

/// The joints in the forks alone.
pub(crate) fn forks(parts: &[Part], parents: &[Option<usize>], tolerance: Tolerance) -> Vec<Joint> {
    let held = DisjointSets::new(parts.len());
    fill_forks(parts, &attachments(parents), &held, tolerance)
}

/// How the parts hold together with no joints.
pub(crate) fn connectivity(
    parts: &[Part],
    tolerance: Tolerance,
) -> Result<Connectivity, SceneError> {
    let held = DisjointSets::new(parts.len());
    let mut weak = 0;
    for pair in weak_contacts(parts, &held, tolerance)? {
        if held.unite(pair.earlier, pair.later) {
            weak += 1;
        }
    }
    Ok(Connectivity {
        joints: Vec::new(),
        pieces: held.all(),
        weak,
    })
}

/// Every attachment, sorted by parent.
fn attachments(parents: &[Option<usize>]) -> Vec<Attachment> {
    let mut attachments = Vec::new();
    for (child, parent) in parents.iter().enumerate() {
        if let &Some(parent) = parent {
            attachments.push(Attachment { parent, child });
        }
    }
    attachments.sort_unstable();
    attachments
}

/// The joints in the forks. Each parent is united in `held` with the children that need no strut.
fn fill_forks(
    parts: &[Part],
    attachments: &[Attachment],
    held: &DisjointSets,
    tolerance: Tolerance,
) -> Vec<Joint> {
    let by_parent = attachments.par_chunk_by(|a, b| a.parent == b.parent);
    let forks: Vec<_> = by_parent
        .map(|attachments| fill::fork(parts, attachments, tolerance))
        .collect();
    let mut joints = Vec::new();
    for fork in forks {
        let owner = fork.parent;
        for child in fork.held_children {
            held.unite(owner, child);
        }
        if let Some(hull) = fork.hull {
            joints.push(Joint { owner, hull });
        }
    }
    joints
}

/// Unites in `held` the parts that are in strong contact, and returns the weak contacts between pieces.
fn weak_contacts(
    parts: &[Part],
    held: &DisjointSets,
    tolerance: Tolerance,
) -> Result<Vec<WeakContact>, SceneError> {
    let mut weak = Vec::new();
    let is_one_piece = (0..parts.len()).all(|part| held.same(0, part));
    if is_one_piece {
        return Ok(weak);
    }
    let bounds = |part: &Part| part.bounds().padded(tolerance.gap_at(part, part));
    let index = Index::new(parts.iter().map(bounds));
    // Counting neighbours is far quicker than comparing them, so too many parts in one place are refused
    // before any pair is compared. Each call of `allows` adds to one running total.
    let limit = neighbour_limit(parts);
    let is_within_limit =
        |part| limit.allows(index.all_meeting(bounds(part), |_| true).len() as u64);
    if !parts.par_iter().all(is_within_limit) {
        return Err(SceneError::TooCrowded);
    }

    for (later, part) in parts.iter().enumerate() {
        for earlier in index.meeting(bounds(part)) {
            if earlier >= later || held.same(earlier, later) {
                continue;
            }
            match contact::touch(&parts[earlier], part, tolerance) {
                Touch::None => {}
                Touch::Weak(contact) => weak.push(WeakContact {
                    earlier,
                    later,
                    contact,
                }),
                Touch::Strong => {
                    held.unite(earlier, later);
                }
            }
        }
    }
    Ok(weak)
}
