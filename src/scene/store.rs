//! How a scene is held: groups of parts, which may place earlier groups any number of times.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use super::{Lineage, Material, Names, ShapeCall};
use crate::geometry::{Ball, Polyhedron, ShapeId, Transform};

/// Names a group. A group only ever places groups with smaller ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct GroupId(pub(super) u32);

/// All the groups of a scene, and what their parts refer to. Cloning it copies no item.
#[derive(Clone, Default)]
pub(super) struct Store {
    /// The groups, by their ids. The last one is the root.
    pub groups: Vec<Group>,
    /// Each joint has a polyhedron of its own. Other parts share those of their [`ShapeId`].
    pub joints: Vec<Polyhedron>,
    /// The shapes that taper, of which there are too many for a back end to prepare them all.
    pub tapered_shapes: BTreeSet<ShapeId>,
    pub materials: Vec<Material>,
    pub names: Arc<Names>,
    /// Whether any part is round.
    pub has_round_parts: bool,
    /// Whether any group may be placed more than once.
    pub has_repeats: bool,
}

/// A list of items in their own coordinates, which is held once however often it is placed.
#[derive(Clone)]
pub(super) struct Group {
    pub items: Arc<Vec<Item>>,
    /// Parts, with those of placed groups counted at every placement.
    pub parts: u64,
    /// The parts that were left out for having no size, also counted at every placement.
    pub skipped: u64,
    /// The index of the first item that places a group, or the number of items if none does. So all
    /// items before this index are parts.
    pub first_group: usize,
    /// A ball around its parts, in the group's own coordinates.
    pub ball: OnceLock<Ball>,
}

/// One entry of a group: a part, or a placement of an earlier group.
#[derive(Clone, Copy)]
pub(super) struct Item {
    /// Takes the content to the coordinates of the holding group. For a placed group it is always a
    /// similarity: a rotation or mirroring, a uniform scale and a move.
    pub transform: Transform,
    /// The item's [`Lineage`], counted from the level at which the holding group is placed.
    pub lineage: Lineage,
    pub content: Content,
}

#[derive(Clone, Copy)]
pub(super) enum Content {
    /// `polyhedron` is for [`Store::polyhedron`], and `material` is an index into the store's list.
    Part {
        polyhedron: u32,
        material: u32,
        call: ShapeCall,
    },
    /// `call` is the [call of a shape](ShapeCall) in which the group was placed, if any. Every part of
    /// the group then belongs to that call, and the part's own `call` is ignored.
    Group {
        id: GroupId,
        call: Option<ShapeCall>,
    },
}

// A tree with no repeats takes this many bytes for each part.
const _: () = assert!(size_of::<Item>() <= 112);

impl Content {
    /// The [call of a shape](ShapeCall) that placed the item. A placed group may have none.
    pub fn call_mut(&mut self) -> Option<&mut ShapeCall> {
        match self {
            Self::Part { call, .. } => Some(call),
            Self::Group { call, .. } => call.as_mut(),
        }
    }
}

impl Store {
    pub fn root(&self) -> &Group {
        self.groups.last().expect("a finished store has a root")
    }

    /// The first numbers are those of the [`ShapeId`]s, and the joints follow.
    #[inline]
    pub fn polyhedron(&self, number: u32) -> &Polyhedron {
        match ShapeId::from_index(number) {
            Some(id) => id.polyhedron(),
            None => &self.joints[(number - ShapeId::COUNT) as usize],
        }
    }

    pub fn group(&self, id: GroupId) -> &Group {
        &self.groups[id.0 as usize]
    }
}
