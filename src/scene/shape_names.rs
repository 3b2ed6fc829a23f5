//! Which shapes a scene's parts belong to.

use rustc_hash::FxHashSet;

use super::{Names, Node, Part, Scene, Subtree};
use crate::geometry::IndexSet;

impl Scene {
    /// The different [names of the parts' shapes](Part::shape_name), in the order of their first
    /// use. It does not visit the repeats of a subtree.
    pub fn shape_names(&self) -> Vec<&str> {
        // Different ids may have the same text, so duplicates are dropped twice: by id, then by text.
        let ids: IndexSet<_> = self.distinct_parts().map(|part| part.call.name).collect();
        let texts: IndexSet<_> = ids.into_iter().map(|id| self.names().text(id)).collect();
        texts.into_iter().collect()
    }

    /// The parts in order, without repeats. A subtree is passed over if its group has been placed
    /// before under the same name of a shape.
    pub(crate) fn distinct_parts(&self) -> impl Iterator<Item = Part<'_>> {
        let mut seen = FxHashSet::default();
        let is_new = move |subtree: &Subtree| seen.insert((subtree.id, subtree.name()));
        self.root().walk(is_new).filter_map(|node| match node {
            Node::Part(part) => Some(part),
            Node::Subtree(_) => None,
        })
    }

    pub(crate) fn names(&self) -> &Names {
        &self.store.names
    }
}
