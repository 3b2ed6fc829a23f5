//! Sorting parts into batches, each of which becomes one primitive.

use rustc_hash::FxHashMap;

use crate::geometry::Shape;

/// 16-bit indices reach this many vertices, since 65535 itself is reserved.
const SHORT_VERTICES: usize = 65_535;

/// What the parts of a batch have in common.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub level: u16,
    pub material: u16,
    /// When they grow, if the tree does.
    pub stage: u8,
    pub shape: Shape,
    pub mirrored: bool,
}

/// Assigns parts to batches, the same way each time.
#[derive(Default)]
pub(super) struct Batcher {
    /// The batch now being filled for each key, and how many vertices it has.
    open: FxHashMap<u64, (usize, usize)>,
    batches: usize,
}

impl Batcher {
    /// The index of the batch that takes a part; one past the last if it starts a new one.
    #[inline(always)]
    pub fn assign(&mut self, key: Key, vertices: usize) -> usize {
        let form = u64::from(key.stage) << 8 | (key.shape as u64) << 1 | u64::from(key.mirrored);
        let key = u64::from(key.level) << 32 | u64::from(key.material) << 16 | form;
        if let Some((batch, filled)) = self.open.get_mut(&key)
            && *filled + vertices <= SHORT_VERTICES
        {
            *filled += vertices;
            return *batch;
        }
        self.open.insert(key, (self.batches, vertices));
        self.batches += 1;
        self.batches - 1
    }
}
