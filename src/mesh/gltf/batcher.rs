//! Sorting parts into batches, each of which becomes one primitive.

use rustc_hash::FxHashMap;

use crate::geometry::Shape;
use crate::mesh::materials::MOST_ENTRIES;

/// 16-bit indices reach this many vertices, since 65535 itself is reserved.
const SHORT_VERTICES: usize = 65_535;

/// What the parts of a batch have in common.
#[derive(Clone, Copy)]
pub(super) struct BatchKey {
    pub level: u16,
    pub material: u16,
    /// When they grow, if the tree does.
    pub stage: u8,
    pub shape: Shape,
    pub mirrored: bool,
}

/// Assigns parts to batches, the same way each time.
pub(super) struct Batcher {
    /// The batch now being filled for each key.
    open: FxHashMap<u64, usize>,
    /// A cache of `open`: for each material, the last key that had it, and its batch.
    recent: [(u64, usize); MOST_ENTRIES],
    /// How many vertices each batch has.
    filled: Vec<usize>,
}

impl Batcher {
    pub fn new() -> Self {
        Self {
            open: FxHashMap::default(),
            recent: [(u64::MAX, 0); _],
            filled: Vec::new(),
        }
    }

    /// The index of the batch that takes a part; one past the last if it starts a new one.
    #[inline(always)]
    pub fn assign(&mut self, key: BatchKey, vertices: usize) -> usize {
        let form = u64::from(key.stage) << 8 | (key.shape as u64) << 1 | u64::from(key.mirrored);
        let packed = u64::from(key.level) << 32 | u64::from(key.material) << 16 | form;
        let (recent_key, mut batch) = self.recent[usize::from(key.material)];
        if recent_key != packed || self.filled[batch] + vertices > SHORT_VERTICES {
            batch = self.find_room(packed, vertices);
            self.recent[usize::from(key.material)] = (packed, batch);
        }
        self.filled[batch] += vertices;
        batch
    }

    fn find_room(&mut self, key: u64, vertices: usize) -> usize {
        match self.open.get(&key) {
            Some(&batch) if self.filled[batch] + vertices <= SHORT_VERTICES => batch,
            _ => {
                self.open.insert(key, self.filled.len());
                self.filled.push(0);
                self.filled.len() - 1
            }
        }
    }
}
