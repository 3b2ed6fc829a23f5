//! New scenes that differ in their materials, or lack the parts of some. No repeated subtree is opened.

use std::sync::{Arc, OnceLock};

use super::store::{Content, Item};
use super::{Material, Scene};

impl Scene {
    /// The same parts, with each material changed.
    pub(crate) fn with_materials(&self, change: impl Fn(&mut Material)) -> Self {
        let mut store = (*self.store).clone();
        store.materials.iter_mut().for_each(change);
        Self {
            store: Arc::new(store),
            ..self.clone()
        }
    }

    /// The parts whose material passes `test`, if any does. Lineages are left as they were, so the
    /// result is fit to draw, but not to join or animate.
    pub(crate) fn filtered(&self, test: impl Fn(&Material) -> bool) -> Option<Self> {
        if self.materials().iter().all(&test) {
            return Some(self.clone());
        }
        let mut store = (*self.store).clone();
        let mut counts: Vec<u64> = Vec::new();
        for group in &mut store.groups {
            let parts_left = |item: &Item| match item.content {
                Content::Part { material, .. } => test(&store.materials[material as usize]).into(),
                Content::Group { id, .. } => counts[id.0 as usize],
            };
            let mut items = group.items.to_vec();
            items.retain(|item| parts_left(item) > 0);
            let is_part = |item: &&Item| matches!(item.content, Content::Part { .. });
            group.parts = items.iter().map(parts_left).sum();
            group.first_group = items.iter().take_while(is_part).count();
            group.items = Arc::new(items);
            group.ball = OnceLock::new();
            counts.push(group.parts);
        }
        if store.root().parts == 0 {
            return None;
        }
        Some(Self {
            store: Arc::new(store),
            bounds: OnceLock::new(),
            ..self.clone()
        })
    }
}
