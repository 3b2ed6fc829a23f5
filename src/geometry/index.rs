//! Finding the boxes that meet a given box.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Bounds;

/// A spatial index of axis-aligned boxes, each known by its number.
pub(crate) struct Index(RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>);

impl Index {
    /// Numbers the boxes from 0, in order.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let entry = |(number, bounds): (usize, Bounds)| {
            GeomWithData::new(Rectangle::from_corners(bounds.min, bounds.max), number)
        };
        Self(RTree::bulk_load(
            boxes.into_iter().enumerate().map(entry).collect(),
        ))
    }

    /// The boxes that touch or overlap `bounds`, in an order that is the same on every run.
    pub fn meeting(&self, bounds: Bounds) -> impl Iterator<Item = usize> {
        self.0
            .locate_in_envelope_intersecting(AABB::from_corners(bounds.min, bounds.max))
            .map(|entry| entry.data)
    }
}
