//! Which parts go into which mesh, and where each mesh is placed.

use std::collections::{BTreeMap, BTreeSet};

use super::{Error, Format, Layout};
use crate::scene::{Frame, GroupId, Node, Part, Parts, Scene, Subtree};

/// The most parts that are still comfortable to edit as one object.
const EDITABLE_PARTS: u64 = 250_000;

/// Blender takes about as long to import an object as this many boxes.
const OBJECT_COST: u64 = 64;

pub(super) struct Arrangement<'a> {
    /// Never `Auto`.
    pub layout: Layout,
    /// Each becomes one mesh; with `Levels`, one for each level.
    pub sources: Vec<Source<'a>>,
}

pub(super) struct Source<'a> {
    parts: Held<'a>,
    pub placements: Vec<Frame>,
}

enum Held<'a> {
    Subtree(Subtree<'a>),
    List(Vec<Part<'a>>),
}

/// Consecutive parts of a source.
#[derive(Clone)]
pub(super) enum Run<'a> {
    Walked(Parts<'a>, usize),
    Listed(&'a [Part<'a>]),
}

impl<'a> Arrangement<'a> {
    pub fn new(scene: &'a Scene, layout: Layout, format: Format) -> Result<Self, Error> {
        let (root, count) = (scene.root(), scene.part_count());
        let cut = match (layout, format) {
            (Layout::Shared, Format::Obj) => return Err(Error::SharedObj),
            (_, Format::Obj) | (Layout::Merged | Layout::Levels, _) => None,
            (Layout::Shared, _) => Cut::best(root),
            (Layout::Auto, _) if count <= EDITABLE_PARTS.min(scene.max_parts()) => None,
            (Layout::Auto, _) => {
                Cut::best(root).filter(|cut| cut.cost() < count || count > scene.max_parts())
            }
        };
        let Some(cut) = cut else {
            scene.check_limit(count)?;
            return Ok(Self {
                layout: if layout == Layout::Levels {
                    layout
                } else {
                    Layout::Merged
                },
                sources: vec![Source {
                    parts: Held::Subtree(root),
                    placements: vec![Frame::IDENTITY],
                }],
            });
        };
        scene.check_limit(cut.stored.saturating_add(cut.objects))?;
        Ok(Self {
            layout: Layout::Shared,
            sources: cut.sources(root),
        })
    }

    /// The level that picks a part's mesh.
    #[inline]
    pub fn level(&self, part: &Part) -> u16 {
        if self.layout == Layout::Levels {
            part.lineage.level
        } else {
            0
        }
    }

    /// The name of mesh `index` out of `count`, padded so that names sort in order.
    pub fn mesh_name(&self, tree: &str, index: usize, count: usize) -> String {
        let (number, width) = (index + 1, count.to_string().len());
        match self.layout {
            Layout::Levels => format!("{tree}_level_{number:0width$}"),
            Layout::Shared => format!("{tree}_limb_{number:0width$}"),
            _ => tree.into(),
        }
    }
}

impl Source<'_> {
    /// All its parts, in runs of at most `length`.
    pub fn runs(&self, length: usize) -> Vec<Run<'_>> {
        let mut rest = match &self.parts {
            Held::Subtree(subtree) => Run::Walked(subtree.parts(), subtree.part_count() as usize),
            Held::List(parts) => Run::Listed(parts),
        };
        (0..rest.len().div_ceil(length))
            .map(|_| rest.take(length))
            .collect()
    }
}

impl<'a> Run<'a> {
    pub fn len(&self) -> usize {
        match self {
            Self::Walked(_, length) => *length,
            Self::Listed(parts) => parts.len(),
        }
    }

    /// Splits off the first `count` parts, or all if there are fewer.
    pub fn take(&mut self, count: usize) -> Self {
        let count = count.min(self.len());
        match self {
            Self::Walked(parts, length) => {
                let first = Self::Walked(parts.clone(), count);
                *length -= count;
                parts.advance(if *length > 0 { count as u64 } else { 0 });
                first
            }
            Self::Listed(parts) => Self::Listed(parts.split_off(..count).unwrap_or_default()),
        }
    }

    #[inline]
    pub fn parts(&self) -> impl Iterator<Item = Part<'a>> + use<'a> {
        let mut rest = self.clone();
        (0..self.len()).map_while(move |_| match &mut rest {
            Self::Walked(parts, _) => parts.next(),
            Self::Listed(parts) => parts.split_off_first().copied(),
        })
    }
}

/// A choice of repeated subtrees to store once each.
struct Cut {
    shared: BTreeSet<GroupId>,
    /// Parts in the file.
    stored: u64,
    /// Placements of the shared subtrees.
    objects: u64,
}

/// What a group directly holds.
struct Contents {
    total: u64,
    parts: u64,
    groups: BTreeMap<GroupId, u64>,
}

impl Cut {
    /// The cut that imports fastest, if anything repeats. Nodes cannot shear, so a relief has none.
    fn best(root: Subtree) -> Option<Self> {
        if !root.frame.is_similarity() {
            return None;
        }
        let groups = contents(root);
        let cuts =
            (0..root.part_count().ilog2() + 1).map(|power| Self::at(1 << power, root.id, &groups));
        cuts.filter(|cut| cut.objects > 0).min_by_key(Self::cost)
    }

    fn cost(&self) -> u64 {
        self.objects
            .saturating_mul(OBJECT_COST)
            .saturating_add(self.stored)
    }

    /// Shares the largest subtrees of at most `largest` parts that repeat and are worth an object.
    fn at(largest: u64, root: GroupId, groups: &BTreeMap<GroupId, Contents>) -> Self {
        let worthwhile = OBJECT_COST.min(largest / 2)..=largest;
        let mut cut = Self {
            shared: BTreeSet::new(),
            stored: 0,
            objects: 0,
        };
        let mut pending = BTreeMap::from([(root, 1)]);
        // Groups only hold groups of smaller id, so the last one has had all its uses counted.
        while let Some((id, uses)) = pending.pop_last() {
            let group = &groups[&id];
            if uses > 1 && worthwhile.contains(&group.total) {
                cut.shared.insert(id);
                cut.stored += group.total;
                cut.objects += uses;
            } else {
                cut.stored += group.parts * uses;
                for (&child, count) in &group.groups {
                    *pending.entry(child).or_default() += count * uses;
                }
            }
        }
        cut
    }

    /// The parts above the cut, if there are any, and then each shared subtree.
    fn sources<'a>(&self, root: Subtree<'a>) -> Vec<Source<'a>> {
        let (mut above, mut below) = (Vec::new(), BTreeMap::new());
        for node in root.cut(|subtree| !self.shared.contains(&subtree.id)) {
            match node {
                Node::Part(part) => above.push(part),
                Node::Subtree(subtree) => {
                    let source = || Source {
                        parts: Held::Subtree(subtree.unplaced()),
                        placements: Vec::new(),
                    };
                    below
                        .entry(subtree.id)
                        .or_insert_with(source)
                        .placements
                        .push(subtree.frame);
                }
            }
        }
        let trunk = (!above.is_empty()).then(|| Source {
            parts: Held::List(above),
            placements: vec![Frame::IDENTITY],
        });
        trunk.into_iter().chain(below.into_values().rev()).collect()
    }
}

fn contents(root: Subtree) -> BTreeMap<GroupId, Contents> {
    let (mut all, mut pending) = (BTreeMap::new(), BTreeMap::from([(root.id, root)]));
    while let Some((id, subtree)) = pending.pop_last() {
        let mut contents = Contents {
            total: subtree.part_count(),
            parts: 0,
            groups: BTreeMap::new(),
        };
        for node in subtree.unplaced().children() {
            match node {
                Node::Part(_) => contents.parts += 1,
                Node::Subtree(child) => {
                    *contents.groups.entry(child.id).or_default() += 1;
                    pending.insert(child.id, child);
                }
            }
        }
        all.insert(id, contents);
    }
    all
}
