//! Sorting parts into batches, each of which becomes one primitive.

use rustc_hash::FxHashMap;

use crate::mesh::materials::MOST_ENTRIES;
use crate::mesh::templates::TemplateId;

/// 16-bit indices reach this many vertices, since 65535 itself is reserved.
const SHORT_VERTICES: usize = 65_535;

/// What the parts of a batch have in common.
#[derive(Clone, Copy)]
pub(super) struct BatchKey {
    /// The parts' level of recursion if each level is an object, and otherwise 0.
    pub level: u16,
    /// An index into the file's table of materials.
    pub material: u16,
    /// The step of the growth animation at which the parts grow, or 0 if the tree does not grow.
    pub stage: u8,
    /// `None` for joints, each of which has a template of its own.
    pub template: Option<TemplateId>,
    /// Whether the parts' transforms mirror them, which reverses the winding of their triangles.
    pub mirrored: bool,
}

impl BatchKey {
    /// All the fields in one number, which is quicker to compare and sort. Eight bits hold `material`,
    /// since a table has at most 256 entries.
    #[inline(always)]
    pub fn packed(self) -> u64 {
        // 0 stands for a joint, so the other templates count from 1.
        let template = self.template.map_or(0, |TemplateId(index)| index + 1);
        u64::from(self.level) << 48
            | u64::from(self.material) << 40
            | u64::from(self.stage) << 32
            | u64::from(template) << 1
            | u64::from(self.mirrored)
    }
}

/// How many vertices a batch may have.
#[derive(Clone, Copy)]
pub(super) enum BatchSize {
    /// As many as 16-bit indices reach, which makes the smallest file.
    Short,
    /// Any number, which makes the fewest primitives.
    Unlimited,
}

/// Assigns parts to batches. The same parts in the same order get the same batches, so the pass that
/// writes can repeat the choices of the pass that planned.
pub(super) struct Batcher {
    most_vertices: usize,
    /// The batch that is being filled for each packed key.
    open: FxHashMap<u64, usize>,
    /// For each material, the key and the batch of the last part that had it. A part with the same key
    /// again needs no look-up in `open`.
    recent: [Option<Recent>; MOST_ENTRIES],
    /// How many vertices each batch has.
    filled: Vec<usize>,
}

/// A packed key, and its open batch.
#[derive(Clone, Copy)]
struct Recent {
    key: u64,
    batch: usize,
}

impl Batcher {
    pub fn new(size: BatchSize) -> Self {
        Self {
            most_vertices: match size {
                BatchSize::Short => SHORT_VERTICES,
                BatchSize::Unlimited => usize::MAX,
            },
            open: FxHashMap::default(),
            recent: [None; _],
            filled: Vec::new(),
        }
    }

    /// Counts a part of so many `vertices` into a batch, and gives that batch's index. Batches are
    /// numbered as they start, so an index that the caller has not seen before means a new batch.
    #[inline(always)]
    pub fn assign(&mut self, key: BatchKey, vertices: usize) -> usize {
        let material = usize::from(key.material);
        let packed = key.packed();
        let batch = match self.recent[material] {
            Some(recent) if recent.key == packed && self.has_room(recent.batch, vertices) => {
                recent.batch
            }
            _ => {
                let batch = self.find_room(packed, vertices);
                self.recent[material] = Some(Recent { key: packed, batch });
                batch
            }
        };
        self.filled[batch] += vertices;
        batch
    }

    #[inline(always)]
    fn has_room(&self, batch: usize, vertices: usize) -> bool {
        self.filled[batch] + vertices <= self.most_vertices
    }

    /// The key's open batch if it has room, or else a new one.
    fn find_room(&mut self, key: u64, vertices: usize) -> usize {
        if let Some(&batch) = self.open.get(&key)
            && self.has_room(batch, vertices)
        {
            return batch;
        }
        let batch = self.filled.len();
        self.open.insert(key, batch);
        self.filled.push(0);
        batch
    }
}
