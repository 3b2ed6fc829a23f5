//! The binary buffer: the indices, then the vertices of each chunk of parts, sorted by material.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::iter::repeat;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gltf_json::mesh::Primitive;
use rayon::prelude::*;

use super::batcher::{BatchKey, Batcher};
use super::document::Document;
use super::vertices::Vertices;
use crate::mesh::animation::RigBinding;
use crate::mesh::arrangement::{Arrangement, PartRange};
use crate::mesh::materials::MaterialTable;
use crate::mesh::precision::Collapsed;
use crate::mesh::prepared::Prepared;
use crate::mesh::report::Error;
use crate::mesh::stream::write_in_order;
use crate::mesh::tessellation::{Placement, Template};
use crate::scene::Part;

/// A chunk ends at this many parts or bytes. Larger ones would cost memory, and smaller ones would
/// make more primitives, which Blender imports slowly.
const CHUNK_PARTS: usize = 1 << 16;
const CHUNK_BYTES: usize = CHUNK_PARTS * 8 * 12;

pub(super) struct Buffer<'a> {
    mesh: &'a Prepared<'a>,
    arrangement: &'a Arrangement<'a>,
    table: &'a MaterialTable<'a>,
    chunks: Vec<Chunk<'a>>,
}

/// Consecutive parts, whose bytes are made in one go.
struct Chunk<'a> {
    prototype: usize,
    range: PartRange<'a>,
    batches: Vec<Batch>,
    collapsed: Collapsed,
}

/// The parts of a chunk that form one primitive.
struct Batch {
    key: BatchKey,
    vertices: Vertices,
    parts: usize,
    /// Of joints alone: batches of any other shape all use the same indices.
    own_triangles: Vec<[u32; 3]>,
}

impl<'a> Buffer<'a> {
    /// Gives up as soon as the vertices alone are more than `largest` bytes.
    pub fn plan(
        mesh: &'a Prepared,
        arrangement: &'a Arrangement,
        table: &'a MaterialTable,
        largest: u64,
    ) -> Result<Self, Error> {
        let mut buffer = Self {
            mesh,
            arrangement,
            table,
            chunks: Vec::new(),
        };
        let prototypes = arrangement.prototypes.iter().enumerate();
        let ranges: Vec<_> = prototypes
            .flat_map(|(i, prototype)| repeat(i).zip(prototype.ranges(CHUNK_PARTS)))
            .collect();
        let total = AtomicU64::new(0);
        let plan_range = |(prototype, mut rest): (usize, PartRange<'a>)| {
            let mut chunks = Vec::new();
            while rest.len() > 0 {
                let (batches, collapsed) = buffer.measure(&rest);
                let bytes = batches.iter().map(|it| it.vertices.bytes() as u64).sum();
                if total.fetch_add(bytes, Relaxed) + bytes > largest {
                    return Err(Error::TooLarge);
                }
                let range = rest.split_off(batches.iter().map(|batch| batch.parts).sum());
                chunks.push(Chunk {
                    prototype,
                    range,
                    batches,
                    collapsed,
                });
            }
            Ok(chunks)
        };
        let chunks: Vec<_> = ranges
            .into_par_iter()
            .with_max_len(1)
            .map(plan_range)
            .collect::<Result<_, _>>()?;
        buffer.chunks = chunks.into_iter().flatten().collect();
        Ok(buffer)
    }

    #[inline(always)]
    fn binding(&self, part: usize) -> RigBinding<'a> {
        match &self.mesh.rig {
            Some(rig) => rig.binding(part),
            None => RigBinding::default(),
        }
    }

    #[inline(always)]
    fn key(&self, part: &Part, binding: RigBinding) -> BatchKey {
        BatchKey {
            stage: binding.shrinkage.map_or(0, |shrinkage| shrinkage.stage),
            level: self.arrangement.level(part),
            material: self.table.index(part.material),
            shape: part.shape(),
            mirrored: part.transform.mirrors(),
        }
    }

    /// The batches of as many of the range's first parts as make a chunk.
    fn measure(&self, range: &PartRange) -> (Vec<Batch>, Collapsed) {
        let (mut batches, mut batcher, mut bytes) = (Vec::new(), Batcher::new(), 0);
        let (mut scratch, mut collapsed) = (Template::default(), Collapsed::default());
        for (number, part) in range.clone() {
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
            if key.shape.is_joint() {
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
        (batches, collapsed)
    }

    /// The parts of each chunk that have no volume, with the chunk's prototype.
    pub fn collapsed(&self) -> impl Iterator<Item = (usize, Collapsed)> {
        self.chunks
            .iter()
            .map(|chunk| (chunk.prototype, chunk.collapsed))
    }

    fn batches(&self) -> impl Iterator<Item = (&Chunk<'a>, &Batch)> {
        self.chunks
            .iter()
            .flat_map(|chunk| chunk.batches.iter().map(move |batch| (chunk, batch)))
    }

    /// Adds the buffer's indices and views to the document, and gives each primitive with the
    /// prototype and level of its mesh.
    pub fn describe(&self, document: &mut Document) -> Vec<((usize, u16), Primitive)> {
        let form = |key: BatchKey| (key.shape as u8, key.mirrored);
        let mut longest = BTreeMap::new();
        for (_, batch) in self.batches() {
            if let Some(template) = self.mesh.templates.common(batch.key.shape) {
                let (_, parts) = longest.entry(form(batch.key)).or_insert((template, 0));
                *parts = batch.parts.max(*parts);
            }
        }
        let mut common = BTreeMap::new();
        for (form @ (_, mirrored), (template, parts)) in longest {
            let all = (0..parts)
                .flat_map(|part| triangles(template, mirrored, part * template.vertices.len()));
            let view = document.indices(&all.collect::<Vec<_>>());
            common.insert(form, (view, template.triangles.len()));
        }
        let indices = |(_, batch): (_, &Batch)| match common.get(&form(batch.key)) {
            Some(&(view, each)) => (view, batch.parts * each),
            None => (
                document.indices(&batch.own_triangles),
                batch.own_triangles.len(),
            ),
        };
        let indices: Vec<_> = self.batches().map(indices).collect();

        let growth = self.mesh.rig.as_ref().and_then(|rig| rig.growth.as_ref());
        let stages = growth.map_or(0, |growth| growth.stages);
        let primitive = |((chunk, batch), (view, triangles)): ((&Chunk, &Batch), _)| {
            let (attributes, targets) = batch.vertices.describe(document, stages);
            let mut primitive = document.primitive(attributes, view, triangles, batch.key.material);
            primitive.targets = targets;
            ((chunk.prototype, batch.key.level), primitive)
        };
        self.batches().zip(indices).map(primitive).collect()
    }

    /// Writes the vertices, in the order described.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_in_order(&self.chunks, out, |chunk, block| {
            let sizes = chunk.batches.iter().map(|batch| batch.vertices.bytes());
            block.resize(sizes.clone().sum(), 0);
            let mut rest = block.as_chunks_mut().0;
            let slice = |bytes: usize| rest.split_off_mut(..bytes / 4).unwrap_or_default();
            let mut slices: Vec<_> = sizes.map(slice).collect();
            let (mut batcher, mut scratch) = (Batcher::new(), Template::default());
            for (number, part) in chunk.range.clone() {
                let template = self.mesh.templates.of(&part, &mut scratch);
                let binding = self.binding(number);
                let index = batcher.assign(self.key(&part, binding), template.vertices.len());
                let format = &chunk.batches[index].vertices;
                let length = template.vertices.len() * format.stride() / 4;
                let words = slices[index].split_off_mut(..length).unwrap_or_default();
                let placement = Placement::new(&part.transform, self.mesh.scale);
                format.encode(template, &placement, part.material, binding, words);
            }
        })
    }
}

/// A part's triangles, if its vertices start at `first`. Mirroring reverses the winding.
fn triangles(template: &Template, mirrored: bool, first: usize) -> impl Iterator<Item = [u32; 3]> {
    let order = if mirrored { [0, 2, 1] } else { [0, 1, 2] };
    let place = move |triangle: &[u32; 3]| order.map(|corner| triangle[corner] + first as u32);
    template.triangles.iter().map(place)
}
