//! What a turtle builds and every back end reads: parts, each a shape, a transform and a material.
//!
//! A shape is defined in the cell, the unit cube with x and z in -0.5..0.5 and y in 0..1. A part's
//! transform takes the cell to the scene.

// What a scene is made of.
mod colour;
mod form;
mod names;
mod part;
mod view;

// How it is held, built and read.
mod builder;
mod store;
mod walk;

// What is found from it.
mod bounds;
mod instancing;
mod shape_names;

// What makes a new scene from it.
pub(crate) mod coplanar;
pub(crate) mod joints;
mod materials;
mod palette;
mod relief;
mod substitution;

use std::sync::{Arc, OnceLock};

use crate::geometry::{Bounds, ShapeId, Transform};

pub use builder::SceneError;
pub use colour::{Colour, ParseColourError};
pub use form::{Form, FormCorner};
pub use palette::{Palette, PaletteError};
pub use part::{Material, Part};
pub use view::{ParseViewError, View};

pub(crate) use builder::{Builder, FinishedTask, Mark, PartialScene, Placeholder, SMALLEST_SIDE};
pub(crate) use instancing::{InstancingPlan, Repeat};
pub(crate) use names::{NameId, Names, ShapeCall};
pub(crate) use part::Lineage;
pub(crate) use store::GroupId;
pub(crate) use substitution::{Fit, SectionBox, Substitute};
pub(crate) use walk::{Node, Parts, Subtree};

/// The default limit on parts held in memory or written out one by one.
pub const MAX_PARTS: u64 = 10_000_000;

/// A finished tree: right-handed, y up, its front facing +z.
///
/// A scene holds at least one part. Every part is finite, lies within 10³⁰ units of the origin and
/// has a volume, so no back end checks again. A subtree that repeats is held once, which is why
/// parts come from an iterator, and why there may be far more of them than fit in memory.
/// Cloning is cheap.
#[derive(Clone)]
pub struct Scene {
    store: Arc<store::Store>,
    /// Takes the store's root group to scene coordinates.
    placement: Transform,
    view: View,
    /// The most parts that may be held in memory, or handled one by one.
    max_parts: u64,
    /// Found when they are first asked for.
    bounds: OnceLock<bounds::Found>,
}

impl Scene {
    /// Every part, in the order it was placed. `nth` and `skip` pass over whole subtrees at once.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> + Clone {
        self.root().parts()
    }

    /// How many parts there are, without visiting them.
    pub fn part_count(&self) -> u64 {
        self.root().part_count()
    }

    /// How many parts were left out because they had no size.
    pub fn skipped_count(&self) -> u64 {
        self.store.root().skipped
    }

    /// The smallest axis-aligned box around all parts, or rarely
    /// [a larger one](Self::bounds_are_tight).
    pub fn bounds(&self) -> Bounds {
        self.found_bounds().bounds
    }

    /// Whether no smaller box than [`bounds`](Self::bounds) holds the parts. That is so unless the
    /// scene has more than [`MAX_PARTS`] parts, and they shrink so slowly that the search gave up.
    pub fn bounds_are_tight(&self) -> bool {
        self.found_bounds().tight
    }

    fn found_bounds(&self) -> &bounds::Found {
        self.bounds.get_or_init(|| bounds::of(self.root()))
    }

    /// The view that the script says suits it, or else the front.
    pub fn view(&self) -> View {
        self.view
    }

    /// The whole scene as a subtree, for walks that do not visit every part.
    pub(crate) fn root(&self) -> Subtree<'_> {
        Subtree::root(&self.store, self.placement)
    }

    /// Whether any part is round.
    pub(crate) fn has_round_parts(&self) -> bool {
        self.store.has_round_parts
    }

    /// In order, the ids of all the shapes that parts have, and perhaps of a few more.
    pub(crate) fn shape_ids(&self) -> impl Iterator<Item = ShapeId> {
        let untapered = [
            ShapeId::BOX,
            ShapeId::SPHERE,
            ShapeId::CYLINDER,
            ShapeId::WEDGE,
        ];
        untapered
            .into_iter()
            .chain(self.store.tapered_shapes.iter().copied())
    }

    /// The parts' materials. If there are thousands, some may be listed more than once.
    pub(crate) fn materials(&self) -> &[Material] {
        &self.store.materials
    }

    /// The same parts, taken through an invertible `transform`. Nothing is copied.
    pub(crate) fn transformed(&self, transform: &Transform) -> Self {
        Self {
            placement: transform * &self.placement,
            bounds: OnceLock::new(),
            ..self.clone()
        }
    }

    /// The limit that this scene was built under.
    pub(crate) fn max_parts(&self) -> u64 {
        self.max_parts
    }

    /// The same scene, with a limit of at most so many parts.
    pub(crate) fn limited_to(&self, parts: u64) -> Self {
        Self {
            max_parts: self.max_parts.min(parts),
            ..self.clone()
        }
    }

    /// Refuses to handle `count` parts one by one if that is past the scene's limit.
    pub(crate) fn check_limit(&self, count: u64) -> Result<(), SceneError> {
        if count > self.max_parts {
            return Err(SceneError::TooManyParts {
                limit: self.max_parts,
                // Joints may yet be added, at most one for each part.
                enough: self
                    .part_count()
                    .checked_mul(2)
                    .map(|parts| parts.max(count)),
            });
        }
        Ok(())
    }
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene")
            .field("parts", &self.part_count())
            .finish_non_exhaustive()
    }
}
