//! Finding things by the rectangles round them.

use std::ops::ControlFlow;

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

    /// The places of those that overlap or touch `rect`, and are `wanted`.
    pub fn meeting(&self, rect: Rect, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut found = Vec::new();
        let _ = self.0.locate_in_envelope_intersecting_int(rect, |entry| {
            if wanted(entry.data) {
                found.push(entry.data);
            }
            ControlFlow::<()>::Continue(())
        });
        found
    }
}
