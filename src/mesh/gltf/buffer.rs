//! The binary buffer: the indices, then the vertices of each chunk of parts, sorted by material.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::iter::repeat;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gltf_json::mesh::Primitive;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::document::Document;
use super::vertices::Vertices;
use crate::geometry::Shape;
use crate::mesh::arrangement::PartRange;
use crate::mesh::materials::MaterialTable;
use crate::mesh::precision::Collapsed;
use crate::mesh::stream::write_in_order;
use crate::mesh::tessellation::{Placement, Template};
use crate::mesh::{Arrangement, Error, Mesh};
use crate::scene::Part;

/// A chunk ends at this many parts or bytes. Larger ones would cost memory, and smaller ones would
/// make more primitives, which Blender imports slowly.
const CHUNK_PARTS: usize = 1 << 16;
const CHUNK_BYTES: usize = CHUNK_PARTS * 8 * 12;

/// 16-bit indices reach this many vertices, since 65535 itself is reserved.
const SHORT_VERTICES: usize = 65_535;

pub(super) struct Buffer<'a> {
    mesh: &'a Mesh<'a>,
    arrangement: &'a Arrangement<'a>,
    table: &'a MaterialTable<'a>,
    chunks: Vec<Chunk<'a>>,
}

/// Consecutive parts, whose bytes are made in one go.
struct Chunk<'a> {
    source: usize,
    range: PartRange<'a>,
    batches: Vec<Batch>,
    collapsed: Collapsed,
}

/// The parts of a chunk that form one primitive.
struct Batch {
    key: Key,
    vertices: Vertices,
    parts: usize,
    /// Of joints alone: batches of any other shape all use the same indices.
    own_triangles: Vec<[u32; 3]>,
}

#[derive(Clone, Copy)]
struct Key {
    level: u16,
    material: u16,
    shape: Shape,
    mirrored: bool,
}

/// Assigns parts to batches, the same way each time.
#[derive(Default)]
struct Batcher {
    /// The batch now being filled for each key, and how many vertices it has.
    open: FxHashMap<u64, (usize, usize)>,
    batches: usize,
}

impl Batcher {
    /// The index of the batch that takes a part; one past the last if it starts a new one.
    #[inline(always)]
    fn assign(&mut self, key: Key, vertices: usize) -> usize {
        let form = (key.shape as u64) << 1 | u64::from(key.mirrored);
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

impl<'a> Buffer<'a> {
    /// Gives up as soon as the vertices alone are more than `largest` bytes.
    pub fn plan(
        mesh: &'a Mesh,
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
        let sources = arrangement.sources.iter().enumerate();
        let ranges: Vec<_> = sources
            .flat_map(|(i, source)| repeat(i).zip(source.ranges(CHUNK_PARTS)))
            .collect();
        let total = AtomicU64::new(0);
        let plan_range = |(source, mut rest): (usize, PartRange<'a>)| {
            let mut chunks = Vec::new();
            while rest.len() > 0 {
                let (batches, collapsed) = buffer.measure(&rest);
                let bytes = batches
                    .iter()
                    .map(|batch| batch.vertices.bytes() as u64)
                    .sum();
                if total.fetch_add(bytes, Relaxed) + bytes > largest {
                    return Err(Error::TooLarge);
                }
                let range = rest.split_off(batches.iter().map(|batch| batch.parts).sum());
                chunks.push(Chunk {
                    source,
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
    fn key(&self, part: &Part) -> Key {
        Key {
            level: self.arrangement.level(part),
            material: self.table.index(part.material),
            shape: part.shape(),
            mirrored: part.transform.mirrors(),
        }
    }

    /// The batches of as many of the range's first parts as make a chunk.
    fn measure(&self, range: &PartRange) -> (Vec<Batch>, Collapsed) {
        let (mut batches, mut batcher, mut bytes) = (Vec::new(), Batcher::default(), 0);
        let (mut scratch, mut collapsed) = (Template::default(), Collapsed::default());
        for part in range.clone() {
            let (key, template) = (self.key(&part), self.mesh.templates.of(&part, &mut scratch));
            let index = batcher.assign(key, template.vertices.len());
            if index == batches.len() {
                batches.push(Batch {
                    key,
                    vertices: Vertices::new(template, self.table.vertex_colours),
                    parts: 0,
                    own_triangles: Vec::new(),
                });
            }
            let Batch {
                vertices,
                parts,
                own_triangles,
                ..
            } = &mut batches[index];
            if key.shape.is_joint() {
                own_triangles.extend(triangles(template, key.mirrored, vertices.count));
            }
            let placement = Placement::new(&part.transform, self.mesh.scale);
            vertices.add(template, &placement);
            collapsed.check(&placement, part.lineage.level);
            *parts += 1;
            bytes += template.vertices.len() * vertices.stride();
            if bytes >= CHUNK_BYTES {
                break;
            }
        }
        (batches, collapsed)
    }

    /// The parts of each chunk that have no volume, with the chunk's source.
    pub fn collapsed(&self) -> impl Iterator<Item = (usize, Collapsed)> {
        self.chunks
            .iter()
            .map(|chunk| (chunk.source, chunk.collapsed))
    }

    fn batches(&self) -> impl Iterator<Item = (&Chunk<'a>, &Batch)> {
        self.chunks
            .iter()
            .flat_map(|chunk| chunk.batches.iter().map(move |batch| (chunk, batch)))
    }

    /// Adds the buffer's indices and views to the document, and gives each primitive with the
    /// source and level of its mesh.
    pub fn describe(&self, document: &mut Document) -> Vec<((usize, u16), Primitive)> {
        let form = |key: Key| (key.shape as u8, key.mirrored);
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

        let primitive = |((chunk, batch), (view, triangles)): ((&Chunk, &Batch), _)| {
            let attributes = batch.vertices.describe(document);
            (
                (chunk.source, batch.key.level),
                document.primitive(attributes, view, triangles, batch.key.material),
            )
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
            let (mut batcher, mut scratch) = (Batcher::default(), Template::default());
            for part in chunk.range.clone() {
                let template = self.mesh.templates.of(&part, &mut scratch);
                let index = batcher.assign(self.key(&part), template.vertices.len());
                let format = &chunk.batches[index].vertices;
                let words =
                    slices[index].split_off_mut(..template.vertices.len() * format.stride() / 4);
                let (placement, words) = (
                    Placement::new(&part.transform, self.mesh.scale),
                    words.unwrap_or_default(),
                );
                format.encode(template, &placement, part.material, words);
            }
        })
    }
}

/// A part's triangles, if its vertices start at `first`. Mirroring reverses the winding.
fn triangles(template: &Template, mirrored: bool, first: usize) -> impl Iterator<Item = [u32; 3]> {
    let wound = move |&[a, b, c]: &[u32; 3]| if mirrored { [a, c, b] } else { [a, b, c] };
    template
        .triangles
        .iter()
        .map(wound)
        .map(move |triangle| triangle.map(|index| index + first as u32))
}
