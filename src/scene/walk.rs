//! Depth-first walks over a scene. None recurses, so no depth can overflow the stack.
//!
//! A scene is held as [groups](super::store) of items, where an item is a part or a placement of
//! another group. A walk keeps a stack of the groups that it is in, and composes their transforms,
//! [lineages](Lineage) and [calls of shapes](ShapeCall) on the way down.

use super::store::{Content, Item, Store};
use super::{GroupId, Lineage, NameId, Part, ShapeCall};
use crate::geometry::{Ball, Transform};

/// One placement of a group of parts that the scene holds once.
#[derive(Clone, Copy)]
pub(crate) struct Subtree<'a> {
    store: &'a Store,
    /// The same for all placements of the same parts.
    pub id: GroupId,
    /// Takes the group's own coordinates to the scene.
    pub transform: Transform,
    /// The lineage of a part placed where the subtree starts.
    pub lineage: Lineage,
    /// The call of a shape that all its parts belong to, if they were placed in one.
    pub call: Option<ShapeCall>,
}

/// What a subtree consists of.
#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Part(Part<'a>),
    Subtree(Subtree<'a>),
}

impl<'a> Node<'a> {
    pub fn lineage(&self) -> Lineage {
        match self {
            Self::Part(part) => part.lineage,
            Self::Subtree(subtree) => subtree.lineage,
        }
    }

    /// The call of a shape that all its parts belong to, if there is one.
    pub fn call(&self) -> Option<ShapeCall> {
        match self {
            Self::Part(part) => Some(part.call),
            Self::Subtree(subtree) => subtree.call,
        }
    }

    pub fn part_count(&self) -> u64 {
        match self {
            Self::Part(_) => 1,
            Self::Subtree(subtree) => subtree.part_count(),
        }
    }

    /// The part itself, or all the parts of the subtree.
    pub fn parts(&self) -> impl Iterator<Item = Part<'a>> + Clone + use<'a> {
        let (own_part, inner_parts) = match self {
            Self::Part(part) => (Some(*part), None),
            Self::Subtree(subtree) => (None, Some(subtree.parts())),
        };
        let inner_parts = inner_parts.into_iter().flatten();
        own_part.into_iter().chain(inner_parts)
    }
}

impl<'a> Subtree<'a> {
    /// The store's last group, which holds the whole scene, placed by `transform`.
    pub(super) fn root(store: &'a Store, transform: Transform) -> Self {
        Self::of(store, GroupId(store.groups.len() as u32 - 1), transform)
    }

    /// The group `id` placed by `transform`, at level 0 and in no call of a shape.
    pub(super) fn of(store: &'a Store, id: GroupId, transform: Transform) -> Self {
        Self {
            store,
            id,
            transform,
            lineage: Lineage::default(),
            call: None,
        }
    }

    /// The name that all its parts have, if it was placed in a call of a shape.
    pub fn name(&self) -> Option<NameId> {
        self.call.map(|call| call.name)
    }

    /// False if no subtree of the whole scene is placed twice.
    pub fn may_repeat(&self) -> bool {
        self.store.has_repeats
    }

    /// The same parts in the group's own coordinates. If the subtree was placed in a call of a shape,
    /// that call is forgotten, so each part has the name that it was given within the group.
    pub fn unplaced(&self) -> Self {
        Self::of(self.store, self.id, Transform::IDENTITY)
    }

    /// How many parts there are in all; never 0.
    pub fn part_count(&self) -> u64 {
        self.store.group(self.id).parts
    }

    /// A ball around all the parts. It is not the smallest, but it is found only once for each group.
    pub fn ball(&self) -> Ball {
        let known = &self.store.group(self.id).ball;
        let own = known.get_or_init(|| Ball::around(self.unplaced()));
        own.transformed(&self.transform)
    }

    /// The parts and subtrees directly in this one.
    pub fn children(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.walk(|_| false)
    }

    /// Walks in order, going into the subtrees for which `should_open` is true and yielding the others
    /// whole. Each node's `lineage.kept` is counted against the node that was yielded before it.
    pub fn walk<F>(&self, mut should_open: F) -> impl Iterator<Item = Node<'a>> + use<'a, F>
    where
        F: FnMut(&Subtree<'a>) -> bool,
    {
        let mut walk = self.parts();
        std::iter::from_fn(move || walk.next_node(&mut should_open))
    }

    /// Every part, in order.
    pub fn parts(&self) -> Parts<'a> {
        let mut parts = Parts {
            store: self.store,
            cursors: Vec::new(),
            kept_cap: NO_CAP,
        };
        parts.enter(self);
        parts
    }
}

/// The cap on `lineage.kept` that changes no value.
const NO_CAP: u16 = u16::MAX;

/// An iterator over parts. Cloning it saves a position.
#[derive(Clone)]
pub(crate) struct Parts<'a> {
    store: &'a Store,
    /// The groups that the walk is in, the outermost first.
    cursors: Vec<Cursor<'a>>,
    /// The most that the next node's `lineage.kept` may be. A group's first item cannot record which
    /// branches closed just before the group, since that differs at each placement. So on entering a
    /// subtree this is set to the subtree's own `kept`, and after one item it is `NO_CAP` again.
    kept_cap: u16,
}

/// A place in one open group.
#[derive(Clone)]
struct Cursor<'a> {
    /// The items that are still to come.
    rest: &'a [Item],
    /// `None` for the identity, which saves a product for each part of an unshared tree.
    transform: Option<Transform>,
    /// The level at which the group was placed.
    level: u16,
    /// The call of a shape that the group was placed in.
    call: Option<ShapeCall>,
    /// How many items there are from the group's first placed group to its end. All before are parts.
    items_from_first_group: usize,
}

impl<'a> Parts<'a> {
    /// Goes into `subtree`, so that its items come next.
    #[inline(always)]
    fn enter(&mut self, subtree: &Subtree<'a>) {
        let group = self.store.group(subtree.id);
        self.kept_cap = subtree.lineage.kept;
        let transform = if subtree.transform == Transform::IDENTITY {
            None
        } else {
            Some(subtree.transform)
        };
        self.cursors.push(Cursor {
            rest: &group.items,
            transform,
            level: subtree.lineage.level,
            call: subtree.call,
            items_from_first_group: group.items.len() - group.first_group,
        });
    }

    /// The next part, or the next subtree that is not to be opened.
    #[inline(always)]
    fn next_node(&mut self, mut should_open: impl FnMut(&Subtree<'a>) -> bool) -> Option<Node<'a>> {
        loop {
            let cursor = self.cursors.last_mut()?;
            let Some(item) = cursor.rest.split_off_first() else {
                self.cursors.pop();
                continue;
            };
            let transform = match &cursor.transform {
                Some(outer) => outer * &item.transform,
                None => item.transform,
            };
            let kept_cap = std::mem::replace(&mut self.kept_cap, NO_CAP);
            let lineage = Lineage {
                level: cursor.level.saturating_add(item.lineage.level),
                kept: cursor.level.saturating_add(item.lineage.kept).min(kept_cap),
            };
            // The outermost call of a shape counts, so one around the group overrides the item's own.
            // `next` also clears the cursor's `starts`, so that only the first item starts the call.
            let outer_call = ShapeCall::next(&mut cursor.call);
            match item.content {
                Content::Part {
                    polyhedron,
                    material,
                    call,
                } => {
                    return Some(Node::Part(Part {
                        transform,
                        polyhedron: self.store.polyhedron(polyhedron),
                        material: &self.store.materials[material as usize],
                        lineage,
                        call: outer_call.unwrap_or(call),
                        names: &self.store.names,
                    }));
                }
                Content::Group { id, call } => {
                    let subtree = Subtree {
                        store: self.store,
                        id,
                        transform,
                        lineage,
                        call: outer_call.or(call),
                    };
                    if !should_open(&subtree) {
                        return Some(Node::Subtree(subtree));
                    }
                    self.enter(&subtree);
                }
            }
        }
    }

    /// Passes over `count` parts, whole subtrees at a time.
    pub fn advance(&mut self, mut count: u64) {
        while count > 0 {
            let Some(cursor) = self.cursors.last_mut() else {
                return;
            };
            // The items before the first placed group are all parts, and are skipped unread.
            let leading_parts = cursor
                .rest
                .len()
                .saturating_sub(cursor.items_from_first_group);
            let step = count.min(leading_parts as u64);
            if step > 0 {
                cursor.rest = &cursor.rest[step as usize..];
                count -= step;
                continue;
            }
            // A subtree is opened only if the part that is sought lies in it.
            count -= match self.next_node(|subtree| subtree.part_count() > count) {
                Some(Node::Subtree(subtree)) => subtree.part_count(),
                _ => 1,
            };
        }
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Part<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Part<'a>> {
        match self.next_node(|_| true)? {
            Node::Part(part) => Some(part),
            Node::Subtree(_) => unreachable!("every subtree is opened"),
        }
    }

    fn nth(&mut self, n: usize) -> Option<Part<'a>> {
        self.advance(n as u64);
        self.next()
    }
}
