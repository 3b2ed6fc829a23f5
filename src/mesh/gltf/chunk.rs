//! Chunks: consecutive parts whose vertices one thread measures, and later encodes, in one go.

use super::batcher::{BatchKey, BatchSize, Batcher};
use super::vertices::Vertices;
use crate::mesh::animation::RigBinding;
use crate::mesh::arrangement::Arrangement;
use crate::mesh::materials::MaterialTable;
use crate::mesh::precision::Collapsed;
use crate::mesh::prepared::Prepared;
use crate::mesh::prototype::{NumberedPart, PartRange};
use crate::mesh::tessellation::{Placement, Template};
use crate::scene::Part;

/// A chunk ends at this many parts. Larger ones would cost memory, and smaller ones would make more
/// primitives, which Blender imports slowly.
pub(super) const CHUNK_PARTS: usize = 1 << 16;

/// A chunk also ends at the size of `CHUNK_PARTS` plain boxes, each of 8 corners of 12 bytes.
const CHUNK_BYTES: usize = CHUNK_PARTS * 8 * 12;

pub(super) struct Chunk<'a> {
    /// The index of the prototype that the parts belong to.
    pub prototype: usize,
    range: PartRange<'a>,
    pub batches: Vec<Batch>,
    /// The parts that have no volume in single precision.
    pub collapsed: Collapsed,
}

/// The parts of a chunk that form one primitive.
pub(super) struct Batch {
    pub key: BatchKey,
    pub vertices: Vertices,
    pub parts: usize,
    /// The triangles of a batch of joints. It is empty for other shapes, whose batches share indices.
    pub own_triangles: Vec<[u32; 3]>,
}

impl Chunk<'_> {
    /// The size of its vertices.
    pub fn bytes(&self) -> usize {
        self.batches
            .iter()
            .map(|batch| batch.vertices.bytes())
            .sum()
    }
}

/// All that decides which batch a part is in, and what its vertices are.
#[derive(Clone, Copy)]
pub(super) struct Encoder<'a> {
    pub mesh: &'a Prepared,
    pub arrangement: &'a Arrangement<'a>,
    pub table: &'a MaterialTable<'a>,
    pub batch_size: BatchSize,
}

impl<'a> Encoder<'a> {
    /// How the part of this number moves; not at all if there is no animation.
    #[inline(always)]
    pub fn binding(&self, part: usize) -> RigBinding<'a> {
        match &self.mesh.rig {
            Some(rig) => rig.binding(part),
            None => RigBinding::default(),
        }
    }

    #[inline(always)]
    pub fn key(&self, part: &Part, binding: RigBinding) -> BatchKey {
        BatchKey {
            stage: binding.shrinkage.map_or(0, |shrinkage| shrinkage.stage),
            level: self.arrangement.level(part),
            material: self.table.index_of_part(part),
            template: self.mesh.templates.id(part),
            mirrored: part.transform.mirrors(),
        }
    }

    /// Takes as many of the first parts of `rest` as make a chunk, and measures their batches. Only
    /// [`CHUNK_BYTES`] is checked here, so `rest` must have at most [`CHUNK_PARTS`] parts.
    pub fn next_chunk(&self, prototype: usize, rest: &mut PartRange<'a>) -> Chunk<'a> {
        let mut batches = Vec::new();
        let mut batcher = Batcher::new(self.batch_size);
        let mut scratch = Template::default();
        let mut collapsed = Collapsed::default();
        let mut bytes = 0;
        for NumberedPart { number, part } in rest.clone() {
            let template = self.mesh.templates.of(&part, &mut scratch);
            let binding = self.binding(number);
            let key = self.key(&part, binding);
            let index = batcher.assign(key, template.vertices.len());
            if index == batches.len() {
                batches.push(Batch {
                    key,
                    vertices: Vertices::new(template, binding, self.table.vertex_colours),
                    parts: 0,
                    own_triangles: Vec::new(),
                });
            }
            let batch = &mut batches[index];
            // Only a joint has no shared template.
            if key.template.is_none() {
                let own = triangles(template, key.mirrored, batch.vertices.count);
                batch.own_triangles.extend(own);
            }
            let placement = Placement::new(&part.transform, self.mesh.scale);
            batch.vertices.add(template, &placement, binding);
            collapsed.check(&placement, part.lineage.level);
            batch.parts += 1;
            bytes += template.vertices.len() * batch.vertices.stride();
            if bytes >= CHUNK_BYTES {
                break;
            }
        }
        let part_count = batches.iter().map(|batch| batch.parts).sum();
        Chunk {
            prototype,
            range: rest.take_first(part_count),
            batches,
            collapsed,
        }
    }

    /// Fills `block` with the chunk's vertices, batch by batch. No part's batch was recorded: a new
    /// `Batcher` makes the same choices as the one in `next_chunk` did.
    pub fn encode(&self, chunk: &Chunk, block: &mut Vec<u8>) {
        block.resize(chunk.bytes(), 0);
        // For each batch, the words of four bytes that are still to be filled.
        let mut unfilled = Vec::new();
        let (mut rest, _) = block.as_chunks_mut::<4>();
        for batch in &chunk.batches {
            let (own, later) = rest.split_at_mut(batch.vertices.bytes() / 4);
            unfilled.push(own);
            rest = later;
        }

        let mut batcher = Batcher::new(self.batch_size);
        let mut scratch = Template::default();
        for NumberedPart { number, part } in chunk.range.clone() {
            let template = self.mesh.templates.of(&part, &mut scratch);
            let binding = self.binding(number);
            let index = batcher.assign(self.key(&part, binding), template.vertices.len());
            let vertices = &chunk.batches[index].vertices;
            let length = template.vertices.len() * vertices.stride() / 4;
            // Takes the part's words from the front of its batch's. They were counted in `next_chunk`,
            // so there are always enough.
            let words = unfilled[index].split_off_mut(..length).unwrap_or_default();
            let placement = Placement::new(&part.transform, self.mesh.scale);
            vertices.encode(template, &placement, part.material, binding, words);
        }
    }
}

/// A part's triangles, if its vertices start at `first`. Mirroring reverses the winding.
pub(super) fn triangles(
    template: &Template,
    mirrored: bool,
    first: usize,
) -> impl Iterator<Item = [u32; 3]> {
    let order = if mirrored { [0, 2, 1] } else { [0, 1, 2] };
    let place = move |triangle: &[u32; 3]| order.map(|corner| triangle[corner] + first as u32);
    template.triangles.iter().map(place)
}
