//! Finding the boxes that meet a given box, in the plane or in space.

use std::ops::ControlFlow;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Bounds;

/// An R-tree of axis-aligned boxes, each known by its number.
pub(crate) struct Index<const D: usize>(RTree<GeomWithData<Rectangle<[f64; D]>, usize>>);

/// An axis-aligned box in `D` dimensions.
pub(crate) trait Aabb<const D: usize> {
    fn aabb(self) -> AABB<[f64; D]>;
}

impl Aabb<3> for Bounds {
    fn aabb(self) -> AABB<[f64; 3]> {
        AABB::from_corners(self.min, self.max)
    }
}

impl<const D: usize> Aabb<D> for AABB<[f64; D]> {
    fn aabb(self) -> Self {
        self
    }
}

impl<const D: usize> Index<D> {
    /// Numbers the boxes from 0, in order.
    pub fn new(boxes: impl IntoIterator<Item = impl Aabb<D>>) -> Self {
        let mut entries = Vec::new();
        for (number, bounds) in boxes.into_iter().enumerate() {
            entries.push(GeomWithData::new(
                Rectangle::from_aabb(bounds.aabb()),
                number,
            ));
        }
        Self(RTree::bulk_load(entries))
    }

    /// The boxes that touch or overlap `bounds`, in an order that is the same on every run.
    pub fn meeting(&self, bounds: impl Aabb<D>) -> impl Iterator<Item = usize> {
        self.0
            .locate_in_envelope_intersecting(bounds.aabb())
            .map(|entry| entry.data)
    }

    /// The boxes that meet `bounds` and are `wanted`. This is faster than filtering [`meeting`](Self::meeting).
    pub fn all_meeting(&self, bounds: impl Aabb<D>, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut found = Vec::new();
        let _ = self
            .0
            .locate_in_envelope_intersecting_int(bounds.aabb(), |entry| {
                if wanted(entry.data) {
                    found.push(entry.data);
                }
                ControlFlow::<()>::Continue(())
            });
        found
    }
}
