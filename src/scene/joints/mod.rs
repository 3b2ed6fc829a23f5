//! The filling that makes one piece of parts that meet only along edges, or not at all.
//!
//! Each part looks for the [parent](mod@parents) that it grew from. A parent and the children at its
//! top get one hull, a fork. Wherever that leaves parts held by less than a strong
//! [contact], a strut goes from the inside of one to the inside of the other.

mod contact;
mod fill;
mod parents;

use rayon::prelude::*;

use super::{Builder, Lineage, Part, Scene, SceneError};
use crate::geometry::{DisjointSets, Hull, Index};
use contact::{Contact, Touch};

pub(crate) use parents::parents;

/// The most neighbours that one part is compared with, so that a heap of parts in one place does
/// not take quadratic time.
const MOST_NEIGHBOURS: usize = 2048;

impl Scene {
    /// The same parts, with a [joint](crate::Shape::Joint) in each fork and wherever a piece would
    /// hang by an edge or a corner. A joint follows the part that it grows from, and has that part's
    /// material and level.
    ///
    /// # Errors
    ///
    /// If the parts and joints are more than the scene's limit.
    pub fn with_joints(&self) -> Result<Scene, SceneError> {
        self.check_limit(self.part_count())?;
        let parts: Vec<_> = self.parts().collect();
        let mut joints = join(&parts, &parents(&parts, |_| true), Tolerance::default()).joints;
        joints.sort_by_key(|joint| joint.owner);
        let mut joints = joints.into_iter().peekable();
        let mut builder = Builder::like(self);
        for (i, part) in parts.iter().enumerate() {
            builder.copy(part)?;
            while let Some(Joint { hull, .. }) = joints.next_if(|joint| joint.owner == i) {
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

/// Lengths in the units of the parts. Where they are 0, the sizes of the parts decide alone.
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
    /// For each part, a number shared by all that it is connected to.
    pub pieces: Vec<usize>,
    /// How many more pieces there would be if every weak contact snapped.
    pub weak: usize,
}

/// Joins each part to its parent, and strengthens the contacts that would snap.
pub(crate) fn join(
    parts: &[Part],
    parents: &[Option<usize>],
    tolerance: Tolerance,
) -> Connectivity {
    let held = DisjointSets::new(parts.len());
    let mut links = links(parents);
    let mut joints = fill_forks(parts, &links, &held, tolerance);

    // A child that no fork holds gets a strut even if it leans on a neighbour, unless it is strongly
    // part of its parent already.
    links.retain(|&(a, b)| !held.same(a, b));
    let mut weak = weak_contacts(parts, &held, tolerance);
    links.retain(|&(a, b)| !held.same(a, b));
    let struts = links
        .iter()
        .map(|&(a, b)| (a, b, fill::strut(&parts[a], &parts[b], tolerance)));
    add(struts, &held, &mut joints);

    weak.retain(|&(a, b, _)| !held.same(a, b));
    let gussets = (weak.iter())
        .map(|&(a, b, contact)| (a, b, fill::gusset(&parts[a], &parts[b], contact, tolerance)));
    add(gussets, &held, &mut joints);
    Connectivity {
        joints,
        pieces: held.all(),
        weak: 0,
    }
}

/// The joints in the forks alone.
pub(crate) fn forks(parts: &[Part], parents: &[Option<usize>], tolerance: Tolerance) -> Vec<Joint> {
    let held = DisjointSets::new(parts.len());
    fill_forks(parts, &links(parents), &held, tolerance)
}

/// How the parts hold together with no joints.
pub(crate) fn connectivity(parts: &[Part], tolerance: Tolerance) -> Connectivity {
    let held = DisjointSets::new(parts.len());
    let contacts = weak_contacts(parts, &held, tolerance).into_iter();
    let weak = contacts.filter(|&(a, b, _)| held.unite(a, b)).count();
    Connectivity {
        joints: Vec::new(),
        pieces: held.all(),
        weak,
    }
}

/// The (parent, child) pairs, by parent.
fn links(parents: &[Option<usize>]) -> Vec<(usize, usize)> {
    let mut links: Vec<_> = (parents.iter().enumerate())
        .filter_map(|(child, &parent)| Some((parent?, child)))
        .collect();
    links.sort_unstable();
    links
}

fn fill_forks(
    parts: &[Part],
    links: &[(usize, usize)],
    held: &DisjointSets,
    tolerance: Tolerance,
) -> Vec<Joint> {
    let by_parent = links.par_chunk_by(|a, b| a.0 == b.0);
    let forks: Vec<_> = by_parent
        .map(|links| fill::fork(parts, links, tolerance))
        .collect();
    let mut joints = Vec::new();
    for fork in forks {
        let owner = fork.parent;
        for child in fork.children {
            held.unite(owner, child);
        }
        joints.extend(fork.hull.map(|hull| Joint { owner, hull }));
    }
    joints
}

fn add(
    hulls: impl Iterator<Item = (usize, usize, Option<Hull>)>,
    held: &DisjointSets,
    joints: &mut Vec<Joint>,
) {
    for (owner, other, hull) in hulls {
        if let Some(hull) = hull {
            held.unite(owner, other);
            joints.push(Joint { owner, hull });
        }
    }
}

/// Unites the parts that are in strong contact, and returns the other contacts between pieces.
fn weak_contacts(
    parts: &[Part],
    held: &DisjointSets,
    tolerance: Tolerance,
) -> Vec<(usize, usize, Contact)> {
    let mut weak = Vec::new();
    if (0..parts.len()).all(|part| held.same(0, part)) {
        return weak;
    }
    let bounds = |part: &Part| part.bounds().padded(tolerance.gap_at(part, part));
    let index = Index::new(parts.iter().map(bounds));
    for (b, part) in parts.iter().enumerate() {
        for a in index.meeting(bounds(part)).take(MOST_NEIGHBOURS) {
            if a >= b || held.same(a, b) {
                continue;
            }
            match contact::touch(&parts[a], part, tolerance) {
                Touch::None => {}
                Touch::Weak(contact) => weak.push((a, b, contact)),
                Touch::Strong => _ = held.unite(a, b),
            }
        }
    }
    weak
}
