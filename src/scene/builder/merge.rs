//! Joining what several builders made, each on a thread of its own, into one scene.
//!
//! A builder that hands work to another thread, as a *task*, leaves a [`Placeholder`] where the
//! task's parts belong. A task may hand work on in turn, so the builders form a tree. It is merged
//! in post-order: the [items](Item) of each task, which are its parts and its placements of groups,
//! become one [group](super::groups), and that group is placed at the task's placeholder. So the
//! parts come in the order in which one builder alone would have placed them.

use std::sync::Arc;

use super::{Builder, Content, GroupId, Item, Lineage, SceneError};
use crate::geometry::Transform;
use crate::scene::ShapeCall;

/// A place among a builder's items, outside any group, that is kept for the parts of a task.
#[derive(Clone, Copy)]
pub(crate) struct Placeholder {
    /// How many of the builder's own items come before the place.
    position: usize,
    /// The [`Lineage`] that a part placed here would have had.
    lineage: Lineage,
    /// The [call of a shape](ShapeCall) that was open here, if any.
    call: Option<ShapeCall>,
}

/// What one thread built, and what the tasks that it handed on built.
pub(crate) struct PartialScene {
    pub builder: Builder,
    /// One for each placeholder of `builder`, in the order of reserving.
    pub tasks: Vec<FinishedTask>,
}

/// What a task built, and where its parts belong.
pub(crate) struct FinishedTask {
    pub placeholder: Placeholder,
    pub scene: PartialScene,
}

/// A task whose parts have become a group, which has yet to be placed.
struct MergedTask {
    placeholder: Placeholder,
    group: GroupId,
}

impl PartialScene {
    /// One builder with the parts of this builder and of all its tasks. It is an error if together
    /// they pass the limit on parts.
    pub fn merge(self) -> Result<Builder, SceneError> {
        if self.tasks.is_empty() {
            return Ok(self.builder);
        }
        let mut whole = Builder {
            view: self.builder.view,
            names: self.builder.names.clone(),
            ..Builder::new(self.builder.max_parts)
        };
        whole.adopt(self)?;
        if whole.held() > whole.max_parts {
            return Err(SceneError::TooManyParts {
                limit: whole.max_parts,
                enough: None,
            });
        }
        Ok(whole)
    }
}

impl Builder {
    /// Keeps the next place for parts that another builder will make. No group may be open.
    pub fn reserve(&mut self) -> Placeholder {
        // The placeholder counts as an item. So the next item shares all the open branches with the item
        // before it, and is not the first of the open call of a shape. If the task places nothing,
        // `remove_placeholder` undoes both.
        let lineage = self.open.lineage;
        self.open.lineage.kept = lineage.level;
        let call = ShapeCall::next(&mut self.open.call);
        Placeholder {
            position: self.items.len(),
            lineage,
            call,
        }
    }

    /// Makes all the parts of `partial`, with those of its tasks, the items of this builder's open
    /// group. The open group must be empty. The groups that are stored here already stay.
    fn adopt(&mut self, partial: PartialScene) -> Result<(), SceneError> {
        let mut merged_tasks = Vec::new();
        for FinishedTask { placeholder, scene } in partial.tasks {
            self.adopt(scene)?;
            // Storing the task's items as a group leaves this builder with no items again.
            let group = self.close_root();
            merged_tasks.push(MergedTask { placeholder, group });
        }

        self.take_over(partial.builder);

        // Inserting an item shifts all later ones, so the last placeholder is filled first.
        for task in merged_tasks.into_iter().rev() {
            self.fill(task.placeholder, task.group)?;
        }
        Ok(())
    }

    /// Adds the materials and the finished groups of `other` to this builder's, and replaces this
    /// builder's open group by the open group of `other`. No item is copied.
    fn take_over(&mut self, mut other: Builder) {
        let mut new_material_ids = Vec::with_capacity(other.store.materials.len());
        for material in &other.store.materials {
            new_material_ids.push(self.material_id(material));
        }
        let group_offset = self.store.groups.len() as u32;
        other.renumber(&new_material_ids, group_offset);

        self.store.groups.append(&mut other.store.groups);
        self.store
            .tapered_shapes
            .append(&mut other.store.tapered_shapes);
        self.store.has_round_parts |= other.store.has_round_parts;
        self.store.has_repeats |= other.store.has_repeats;
        self.grouped += other.grouped;
        self.items = other.items;
        self.open = other.open;
    }

    /// Rewrites the ids in all items, for a move to another builder. Material `n` becomes
    /// `new_material_ids[n]`, and `group_offset` is added to each id of a group.
    fn renumber(&mut self, new_material_ids: &[u32], group_offset: u32) {
        let renumber_item = |item: &mut Item| match &mut item.content {
            Content::Part { material, .. } => *material = new_material_ids[*material as usize],
            Content::Group { id, .. } => id.0 += group_offset,
        };
        for group in &mut self.store.groups {
            for item in Arc::make_mut(&mut group.items) {
                renumber_item(item);
            }
        }

        // Most builders meet the same materials in the same order. Then the parts before the first
        // placed group need no change, and are not visited.
        let old_material_ids = 0..new_material_ids.len() as u32;
        let materials_keep_ids = new_material_ids.iter().copied().eq(old_material_ids);
        let first_to_change = if materials_keep_ids {
            self.open.first_group.unwrap_or(self.items.len())
        } else {
            0
        };
        for item in &mut self.items[first_to_change..] {
            renumber_item(item);
        }
    }

    /// Places the group `id` at `placeholder`, unless the group has no parts. No earlier placeholder
    /// may have been filled yet.
    fn fill(&mut self, placeholder: Placeholder, id: GroupId) -> Result<(), SceneError> {
        let group = self.store.group(id);
        self.open.skipped = self.open.skipped.saturating_add(group.skipped);
        self.open.count(group.parts)?;
        if group.parts == 0 {
            self.remove_placeholder(placeholder);
            return Ok(());
        }

        let position = placeholder.position;
        let first_group = self.open.first_group.unwrap_or(position);
        self.open.first_group = Some(first_group.min(position));
        let item = Item {
            transform: Transform::IDENTITY,
            lineage: placeholder.lineage,
            content: Content::Group {
                id,
                call: placeholder.call,
            },
        };
        self.items.insert(position, item);
        Ok(())
    }

    /// Makes the item after an empty placeholder what it would have been with no placeholder.
    fn remove_placeholder(&mut self, placeholder: Placeholder) {
        let Some(next) = self.items.get_mut(placeholder.position) else {
            return;
        };
        // A branch that closed before the placeholder has closed before the next item too.
        next.lineage.kept = next.lineage.kept.min(placeholder.lineage.kept);

        // If the placeholder was first in a call of a shape, the next item is either in the same
        // call, and becomes its first, or is the first of another call already.
        let started_a_call = placeholder.call.is_some_and(|call| call.starts);
        if started_a_call && let Some(next_call) = next.content.call_mut() {
            next_call.starts = true;
        }
    }
}
