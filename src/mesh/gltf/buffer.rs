//! The binary buffer: shared indices, then the vertices of each chunk of parts, sorted by material.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gltf_json::mesh::Primitive;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Arrangement, Document, Error, Extent, Mesh, Palette, Vertices};
use crate::geometry::Shape;
use crate::mesh::arrangement::Run;
use crate::mesh::stream::write_in_order;
use crate::mesh::template::{Placement, Template};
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
    palette: &'a Palette<'a>,
    chunks: Vec<Chunk<'a>>,
}

/// Consecutive parts, whose bytes are made in one go.
struct Chunk<'a> {
    source: usize,
    run: Run<'a>,
    batches: Vec<Batch>,
}

/// The parts of a chunk that form one primitive.
struct Batch {
    key: Key,
    vertices: Vertices,
    parts: usize,
    /// Of joints alone: batches of any other shape all share their indices.
    own_triangles: Vec<[u32; 3]>,
}

#[derive(Clone, Copy)]
struct Key {
    level: u16,
    material: u16,
    shape: Shape,
    mirrored: bool,
}

/// Deals parts out to batches, the same way each time.
#[derive(Default)]
struct Dealer {
    /// The batch now being filled for each key, and how many vertices it has.
    open: FxHashMap<u64, (usize, usize)>,
    batches: usize,
}

impl Dealer {
    /// The index of the batch that takes a part; one past the last if it starts a new one.
    #[inline(always)]
    fn deal(&mut self, key: Key, vertices: usize) -> usize {
        let Key {
            level,
            material,
            shape,
            mirrored,
        } = key;
        let key = u64::from(level) << 32
            | u64::from(material) << 16
            | (shape as u64) << 1
            | u64::from(mirrored);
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
        palette: &'a Palette,
        largest: u64,
    ) -> Result<Self, Error> {
        let mut buffer = Self {
            mesh,
            arrangement,
            palette,
            chunks: Vec::new(),
        };
        let sources = arrangement.sources.iter().enumerate();
        let runs: Vec<_> = sources
            .flat_map(|(i, source)| {
                source
                    .runs(CHUNK_PARTS)
                    .into_iter()
                    .map(move |run| (i, run))
            })
            .collect();
        let total = AtomicU64::new(0);
        let plan_run = |(source, mut rest): (usize, Run<'a>)| {
            let mut chunks = Vec::new();
            while rest.len() > 0 {
                let batches = buffer.survey(&rest);
                let bytes = batches
                    .iter()
                    .map(|batch| batch.vertices.bytes() as u64)
                    .sum();
                if total.fetch_add(bytes, Relaxed) + bytes > largest {
                    return Err(Error::TooLarge);
                }
                let run = rest.split_off(batches.iter().map(|batch| batch.parts).sum());
                chunks.push(Chunk {
                    source,
                    run,
                    batches,
                });
            }
            Ok(chunks)
        };
        let chunks: Vec<_> = runs
            .into_par_iter()
            .with_max_len(1)
            .map(plan_run)
            .collect::<Result<_, _>>()?;
        buffer.chunks = chunks.into_iter().flatten().collect();
        Ok(buffer)
    }

    #[inline(always)]
    fn key(&self, part: &Part) -> Key {
        Key {
            level: self.arrangement.level(part),
            material: self.palette.index(part.material),
            shape: part.shape(),
            mirrored: part.transform.mirrors(),
        }
    }

    /// The batches of as many of the run's first parts as make a chunk.
    fn survey(&self, run: &Run) -> Vec<Batch> {
        let (mut batches, mut dealer, mut bytes) = (Vec::new(), Dealer::default(), 0);
        let mut spare = Template::default();
        for part in run.clone() {
            let (key, template) = (self.key(&part), self.mesh.templates.of(&part, &mut spare));
            let index = dealer.deal(key, template.vertices.len());
            if index == batches.len() {
                let (normals, colours) =
                    (!template.normals.is_empty(), self.palette.vertex_colours);
                let vertices = Vertices {
                    count: 0,
                    normals,
                    colours,
                    extent: Extent::EMPTY,
                };
                batches.push(Batch {
                    key,
                    vertices,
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
            vertices.add(template, &Placement::new(&part, self.mesh.scale));
            *parts += 1;
            bytes += template.vertices.len() * vertices.stride();
            if bytes >= CHUNK_BYTES {
                break;
            }
        }
        batches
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
            if let Some(template) = self.mesh.templates.shared(batch.key.shape) {
                let (_, parts) = longest.entry(form(batch.key)).or_insert((template, 0));
                *parts = batch.parts.max(*parts);
            }
        }
        let mut shared = BTreeMap::new();
        for (form @ (_, mirrored), (template, parts)) in longest {
            let all = (0..parts)
                .flat_map(|part| triangles(template, mirrored, part * template.vertices.len()));
            shared.insert(
                form,
                (
                    document.indices(&all.collect::<Vec<_>>()),
                    template.triangles.len(),
                ),
            );
        }
        let indices = |(_, batch): (_, &Batch)| match shared.get(&form(batch.key)) {
            Some(&(view, each)) => (view, batch.parts * each),
            None => (
                document.indices(&batch.own_triangles),
                batch.own_triangles.len(),
            ),
        };
        let indices: Vec<_> = self.batches().map(indices).collect();

        let primitive = |((chunk, batch), (view, triangles)): ((&Chunk, &Batch), _)| {
            let attributes = document.vertices(&batch.vertices);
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
            block.resize(
                chunk
                    .batches
                    .iter()
                    .map(|batch| batch.vertices.bytes())
                    .sum(),
                0,
            );
            let mut rest = block.as_chunks_mut().0;
            let room = |batch: &Batch| {
                rest.split_off_mut(..batch.vertices.bytes() / 4)
                    .unwrap_or_default()
            };
            let (mut rooms, mut dealer) = (
                chunk.batches.iter().map(room).collect::<Vec<_>>(),
                Dealer::default(),
            );
            let mut spare = Template::default();
            for part in chunk.run.clone() {
                let template = self.mesh.templates.of(&part, &mut spare);
                let index = dealer.deal(self.key(&part), template.vertices.len());
                let format = &chunk.batches[index].vertices;
                let words =
                    rooms[index].split_off_mut(..template.vertices.len() * format.stride() / 4);
                let placement = Placement::new(&part, self.mesh.scale);
                format.encode(
                    template,
                    &placement,
                    part.material,
                    words.unwrap_or_default(),
                );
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
