//! The only way to make a scene, and so the one place that checks its guarantees.
//!
//! A builder collects [items](Item): parts, and placements of [groups](mod@groups) of parts. Each item
//! records its [`Lineage`] among the branches, and the [call of a shape](ShapeCall) that placed it.

mod error;
mod groups;
mod merge;

pub use error::SceneError;

pub(crate) use error::SMALLEST_SIDE;
pub(super) use error::{NEIGHBOURS_PER_PART, check_length};
pub(crate) use groups::Mark;
pub(crate) use merge::{FinishedTask, PartialScene, Placeholder};

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::store::{Content, Item, Store};
use super::{GroupId, Lineage, Material, NameId, Names, Part, Scene, ShapeCall, View};
use crate::geometry::{Shape, ShapeId, Transform};
use error::LARGEST_COORDINATE;

/// Materials are looked up for reuse while there are fewer than this. A tree with more has random
/// colours that never come again, and looking them up would only cost time.
const REUSED_MATERIALS: usize = 4096;

/// The room that a builder starts with, so that a small one does not grow at every part.
const FIRST_ITEMS: usize = 64;

/// Collects parts, in order, into a scene.
pub(crate) struct Builder {
    store: Store,
    /// The ids of the materials that can be reused, by their [bits](Material::bits).
    material_ids: FxHashMap<[u32; 10], u32>,
    last_material: Option<LastMaterial>,
    /// The root's items, followed by those of each group still open.
    items: Vec<Item>,
    open: OpenGroup,
    /// How many items the finished groups hold, less one for each group. Leaving that one out makes up
    /// for the item that first places the group, so grouping parts never brings a scene nearer its limit.
    grouped: u64,
    max_parts: u64,
    pub view: View,
    pub names: Arc<Names>,
}

/// The material that was looked up last. A part that repeats it needs no look-up.
struct LastMaterial {
    /// The material as it was given, before clamping.
    given: Material,
    id: u32,
}

/// The running state of the innermost open group.
#[derive(Clone, Copy, Default)]
struct OpenGroup {
    /// Where its items start in the builder's `items`.
    first_item: usize,
    /// Its parts so far, with those of placed groups counted at every placement.
    parts: u64,
    /// The parts that were left out for having no size, counted likewise.
    skipped: u64,
    /// The index in the group of the first item that places another group, if any does.
    first_group: Option<usize>,
    /// The lineage of the next item.
    lineage: Lineage,
    /// The outermost call of a shape that is open in this group.
    call: Option<ShapeCall>,
    /// How many calls of shapes are open in this group.
    open_shapes: u32,
}

impl OpenGroup {
    /// Adds to the number of parts. It is an error if the number overflows.
    #[inline(always)]
    fn count(&mut self, parts: u64) -> Result<(), SceneError> {
        let sum = self.parts.checked_add(parts);
        self.parts = sum.ok_or(SceneError::Uncountable)?;
        Ok(())
    }
}

impl Builder {
    /// An empty builder that refuses to [hold](Self::held) more than `max_parts` items.
    pub fn new(max_parts: u64) -> Self {
        Self {
            store: Store::default(),
            material_ids: FxHashMap::default(),
            last_material: None,
            items: Vec::new(),
            open: OpenGroup::default(),
            grouped: 0,
            max_parts,
            view: View::FRONT,
            names: Arc::default(),
        }
    }

    /// An empty builder with the limit, the view and the names of `scene`. Its count of skipped
    /// parts starts from 0.
    pub fn like(scene: &Scene) -> Self {
        Self {
            view: scene.view,
            names: scene.store.names.clone(),
            ..Self::new(scene.max_parts)
        }
    }

    /// How many parts and repeated placements of groups are in memory: never more than there
    /// would be parts without groups.
    pub fn held(&self) -> u64 {
        self.grouped + self.items.len() as u64
    }

    /// How many parts the innermost open group has so far.
    pub fn parts_in_group(&self) -> u64 {
        self.open.parts
    }

    /// Starts a branch: what follows is one level deeper.
    pub fn open_branch(&mut self) {
        self.open.lineage.level = self.open.lineage.level.saturating_add(1);
    }

    /// Ends the innermost branch: what follows is one level shallower.
    pub fn close_branch(&mut self) {
        let Lineage { level, kept } = &mut self.open.lineage;
        *level = level.saturating_sub(1);
        // The next item cannot share the closed branch with the item before it.
        *kept = (*kept).min(*level);
    }

    /// Starts a call of a shape. What follows takes its name, unless it is inside another's call.
    #[inline]
    pub fn open_shape(&mut self, name: NameId) {
        if self.open.open_shapes == 0 {
            self.open.call = Some(ShapeCall::start(name));
        }
        self.open.open_shapes += 1;
    }

    /// Ends the innermost call of a shape. One must be open.
    #[inline]
    pub fn close_shape(&mut self) {
        self.open.open_shapes -= 1;
        if self.open.open_shapes == 0 {
            self.open.call = None;
        }
    }

    /// Places a standard shape, or counts it as skipped if it has no size.
    #[inline]
    pub fn place(
        &mut self,
        id: ShapeId,
        transform: Transform,
        material: &Material,
    ) -> Result<(), SceneError> {
        let shape = id.shape();
        if shape.tapers() {
            self.store.tapered_shapes.insert(id);
        }
        self.place_polyhedron(shape, id.index(), transform, material)
    }

    /// Places a part of another scene, with its lineage and its name.
    pub fn copy(&mut self, part: &Part) -> Result<(), SceneError> {
        self.open.lineage = part.lineage;
        self.open.call = Some(ShapeCall {
            name: part.call.name,
            // A joint belongs to the call of the part before it.
            starts: part.call.starts && !part.shape().is_joint(),
        });
        if let Some(id) = part.polyhedron.id() {
            return self.place(id, part.transform, part.material);
        }
        let index = ShapeId::COUNT + self.store.joints.len() as u32;
        self.store.joints.push(part.polyhedron.clone());
        self.place_polyhedron(part.shape(), index, part.transform, part.material)
    }

    /// Places a part whose surface is the store's polyhedron number `index`, or counts it as skipped
    /// if it has no size.
    #[inline(always)]
    fn place_polyhedron(
        &mut self,
        shape: Shape,
        index: u32,
        transform: Transform,
        material: &Material,
    ) -> Result<(), SceneError> {
        // These lengths are sums of magnitudes, which need no square root and cannot underflow.
        let sides = [0, 1, 2].map(|axis| transform.axis(axis).abs().sum());
        // A sum, unlike a maximum, is NaN if any term is.
        let reach = transform.origin.coords.abs().sum() + sides.iter().sum::<f64>();
        if !(0. ..LARGEST_COORDINATE).contains(&reach) {
            return Err(SceneError::OutOfRange);
        }
        if sides.iter().any(|&side| side < SMALLEST_SIDE) {
            self.open.skipped = self.open.skipped.saturating_add(1);
            return Ok(());
        }
        self.store.has_round_parts |= shape.is_round();
        let id = match self.last_material {
            Some(ref last) if last.given == *material => last.id,
            _ => self.material_id(material),
        };
        // Outside any call of a named shape, the part is a call of its own, of the built-in shape.
        let open_call = ShapeCall::next(&mut self.open.call);
        let content = Content::Part {
            polyhedron: index,
            material: id,
            call: open_call.unwrap_or(ShapeCall::start(NameId::of(shape))),
        };
        self.push(transform, content, 1)
    }

    /// The material's number in the store, to which it is added if it is new.
    fn material_id(&mut self, given: &Material) -> u32 {
        let material = given.clamped();
        let id = match self.material_ids.get(&material.bits()) {
            Some(&known) => known,
            None => {
                let id = self.store.materials.len() as u32;
                self.store.materials.push(material);
                if self.material_ids.len() < REUSED_MATERIALS {
                    self.material_ids.insert(material.bits(), id);
                }
                id
            }
        };
        self.last_material = Some(LastMaterial { given: *given, id });
        id
    }

    /// Adds an item to the open group. `parts` is how many parts the item stands for.
    #[inline(always)]
    fn push(
        &mut self,
        transform: Transform,
        content: Content,
        parts: u64,
    ) -> Result<(), SceneError> {
        let room = self.max_parts.saturating_sub(self.held());
        if room == 0 {
            return Err(SceneError::TooManyParts {
                limit: self.max_parts,
                enough: None,
            });
        }
        if self.items.len() == self.items.capacity() {
            let more = room.min(self.items.len().max(FIRST_ITEMS) as u64) as usize;
            self.items
                .try_reserve_exact(more)
                .or(Err(SceneError::OutOfMemory))?;
        }
        self.open.count(parts)?;
        let lineage = self.open.lineage;
        self.items.push(Item {
            transform,
            lineage,
            content,
        });
        // The next item shares all of this item's branches, unless some are closed before it comes.
        self.open.lineage.kept = lineage.level;
        Ok(())
    }

    /// The scene of all that was placed, which must be at least one part. No group may be open.
    pub fn finish(mut self) -> Result<Scene, SceneError> {
        if self.open.parts == 0 && self.open.skipped > 0 {
            return Err(SceneError::AllZeroSize);
        }
        if self.open.parts == 0 {
            return Err(SceneError::Empty);
        }
        self.close_root();
        self.store.names = self.names;
        Ok(Scene {
            store: Arc::new(self.store),
            placement: Transform::IDENTITY,
            view: self.view,
            max_parts: self.max_parts,
            bounds: OnceLock::new(),
        })
    }
}
