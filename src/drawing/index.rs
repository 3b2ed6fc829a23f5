//! Finding things by the rectangles round them.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::convex::Rect;

/// Rectangles, known by their places in a list.
pub struct Index(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl Index {
    pub fn new(rects: impl Iterator<Item = Rect>) -> Self {
        let entry = |(place, rect)| GeomWithData::new(Rectangle::from_aabb(rect), place);
        Self(RTree::bulk_load(rects.enumerate().map(entry).collect()))
    }

    /// Those that overlap or touch `rect`.
    pub fn meeting(&self, rect: Rect) -> impl Iterator<Item = usize> {
        self.0
            .locate_in_envelope_intersecting(rect)
            .map(|entry| entry.data)
    }
}
