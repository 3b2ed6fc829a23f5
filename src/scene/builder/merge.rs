//! Joining what several builders made, each on a thread of its own, into one scene.

use super::{Builder, Content, Frame, GroupId, Item, Lineage, SceneError};

/// A place among a builder's parts, outside any group, for those of another builder.
#[derive(Clone, Copy)]
pub(crate) struct Gap {
    position: usize,
    lineage: Lineage,
}

/// A builder, and in order what goes into each of its gaps.
pub(crate) struct Stock {
    pub builder: Builder,
    pub scions: Vec<(Gap, Stock)>,
}

impl Builder {
    pub fn leave_gap(&mut self) -> Gap {
        let lineage = self.tally.lineage;
        self.tally.lineage.kept = lineage.level;
        Gap {
            position: self.items.len(),
            lineage,
        }
    }

    /// Makes `stock`'s parts this builder's open group, which must be empty. No item is copied.
    fn adopt(
        &mut self,
        Stock {
            mut builder,
            scions,
        }: Stock,
    ) -> Result<(), SceneError> {
        let mut grafts = Vec::new();
        for (gap, scion) in scions {
            self.adopt(scion)?;
            grafts.push((gap, self.close_root()));
        }

        let first_group = self.store.groups.len() as u32;
        let materials: Vec<u32> = builder
            .store
            .materials
            .iter()
            .map(|material| self.material_id(material))
            .collect();
        let in_groups = builder
            .store
            .groups
            .iter_mut()
            .flat_map(|group| &mut group.items);
        // Most builders meet the same materials in the same order, and their parts need no change.
        let same_materials = materials.iter().copied().eq(0..materials.len() as u32);
        let unchanged =
            builder.tally.first_group.unwrap_or(builder.items.len()) * usize::from(same_materials);
        for item in in_groups.chain(&mut builder.items[unchanged..]) {
            match &mut item.content {
                Content::Part { material, .. } => *material = materials[*material as usize],
                Content::Group(GroupId(id)) => *id += first_group,
            }
        }
        self.store.groups.append(&mut builder.store.groups);
        self.store.has_round_parts |= builder.store.has_round_parts;
        self.store.has_repeats |= builder.store.has_repeats;
        self.grouped += builder.grouped;
        (self.items, self.tally) = (builder.items, builder.tally);
        grafts
            .into_iter()
            .rev()
            .try_for_each(|(gap, group)| self.fill(gap, group))
    }

    /// Later gaps must be filled first, so that the positions of the earlier ones stay true.
    fn fill(&mut self, Gap { position, lineage }: Gap, id: GroupId) -> Result<(), SceneError> {
        let group = self.store.group(id);
        self.tally.skipped = self.tally.skipped.saturating_add(group.skipped);
        self.tally.parts = self
            .tally
            .parts
            .checked_add(group.parts)
            .ok_or(SceneError::Uncountable)?;
        if group.parts > 0 {
            self.tally.first_group = Some(
                self.tally
                    .first_group
                    .map_or(position, |first| first.min(position)),
            );
            self.items.insert(
                position,
                Item {
                    frame: Frame::IDENTITY,
                    lineage,
                    content: Content::Group(id),
                },
            );
        } else if let Some(next) = self.items.get_mut(position) {
            next.lineage.kept = next.lineage.kept.min(lineage.kept);
        }
        Ok(())
    }
}

impl Stock {
    /// One builder with all the parts.
    pub fn graft(self) -> Result<Builder, SceneError> {
        if self.scions.is_empty() {
            return Ok(self.builder);
        }
        let mut whole = Builder {
            view: self.builder.view,
            ..Builder::new(self.builder.max_parts)
        };
        whole.adopt(self)?;
        match whole.held() > whole.max_parts {
            true => Err(SceneError::TooManyParts {
                limit: whole.max_parts,
            }),
            false => Ok(whole),
        }
    }
}
