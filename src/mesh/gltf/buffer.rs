//! The binary buffer: shared indices, then the vertices of each chunk of parts, sorted by material.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gltf_json::mesh::Primitive;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Arrangement, Document, Error, Mesh, Palette};
use crate::mesh::arrangement::Run;
use crate::mesh::stream::write_in_order;
use crate::mesh::template::{Placement, Template};
use crate::scene::{Material, Part, Shape};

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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    level: u16,
    material: u16,
    shape: Shape,
    mirrored: bool,
}

/// Interleaved vertices: a position, perhaps a normal, and perhaps a colour.
#[derive(Clone, Copy)]
pub(in crate::mesh) struct Vertices {
    pub count: usize,
    pub normals: bool,
    pub colours: bool,
    pub extent: Extent,
}

/// The least and greatest coordinates, as written.
#[derive(Clone, Copy)]
pub(in crate::mesh) struct Extent {
    pub min: [f32; 3],
    pub max: [f32; 3],
}

impl Extent {
    pub const EMPTY: Self = Self {
        min: [f32::INFINITY; 3],
        max: [f32::NEG_INFINITY; 3],
    };

    #[inline]
    pub fn with(self, point: [f32; 3]) -> Self {
        Self {
            min: std::array::from_fn(|i| {
                if point[i] < self.min[i] {
                    point[i]
                } else {
                    self.min[i]
                }
            }),
            max: std::array::from_fn(|i| {
                if point[i] > self.max[i] {
                    point[i]
                } else {
                    self.max[i]
                }
            }),
        }
    }
}

impl Vertices {
    pub fn stride(&self) -> usize {
        12 + 12 * usize::from(self.normals) + 8 * usize::from(self.colours)
    }

    fn bytes(&self) -> usize {
        self.count * self.stride()
    }
}

/// Deals parts out to batches, the same way each time.
#[derive(Default)]
struct Dealer {
    /// The batch now being filled for each key, and how many vertices it has.
    open: FxHashMap<Key, (usize, usize)>,
    batches: usize,
}

impl Dealer {
    /// The index of the batch that takes a part; one past the last if it starts a new one.
    #[inline]
    fn deal(&mut self, key: Key, vertices: usize) -> usize {
        let (batch, filled) = self.open.entry(key).or_insert((0, SHORT_VERTICES));
        *filled += vertices;
        if *filled > SHORT_VERTICES {
            (*batch, *filled) = (self.batches, vertices);
            self.batches += 1;
        }
        *batch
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
                let run = rest.take(batches.iter().map(|batch| batch.parts).sum());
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
            mirrored: part.frame.mirrors(),
        }
    }

    /// The batches of as many of the run's first parts as make a chunk.
    fn survey(&self, run: &Run) -> Vec<Batch> {
        let (mut batches, mut dealer, mut bytes) = (Vec::new(), Dealer::default(), 0);
        for part in run.parts() {
            let (key, template) = (self.key(&part), self.mesh.templates.of(&part));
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
            if key.shape == Shape::Joint {
                own_triangles.extend(triangles(&template, key.mirrored, vertices.count));
            }
            let placement = Placement::new(&part, self.mesh.scale);
            vertices.extent = template
                .positions
                .iter()
                .map(|&p| placement.position(p))
                .fold(vertices.extent, Extent::with);
            vertices.count += template.vertices.len();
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
            for part in chunk.run.parts() {
                let template = self.mesh.templates.of(&part);
                let index = dealer.deal(self.key(&part), template.vertices.len());
                let format = &chunk.batches[index].vertices;
                let words =
                    rooms[index].split_off_mut(..template.vertices.len() * format.stride() / 4);
                self.encode(&part, &template, format, words.unwrap_or_default());
            }
        })
    }

    #[inline]
    fn encode(&self, part: &Part, template: &Template, format: &Vertices, words: &mut [[u8; 4]]) {
        let (placement, stride) = (Placement::new(part, self.mesh.scale), format.stride() / 4);
        for (vertex, &[position, _]) in words.chunks_exact_mut(stride).zip(&template.vertices) {
            vertex[..3].copy_from_slice(
                &placement
                    .position(template.positions[position as usize])
                    .map(f32::to_le_bytes),
            );
        }
        if format.normals {
            let turn = placement.normals();
            for (vertex, &[_, normal]) in words.chunks_exact_mut(stride).zip(&template.vertices) {
                vertex[3..6].copy_from_slice(
                    &turn(template.normals[normal as usize]).map(f32::to_le_bytes),
                );
            }
        }
        if format.colours {
            let colour = colour_words(part.material);
            words
                .chunks_exact_mut(stride)
                .for_each(|vertex| vertex[stride - 2..].copy_from_slice(&colour));
        }
    }
}

/// Linear red, green and blue, and opacity, in 16 bits each.
pub(in crate::mesh) fn colour_words(material: &Material) -> [[u8; 4]; 2] {
    let [r, g, b] = material.colour.linear();
    let [r, g, b, a] = [r, g, b, material.opacity.into()].map(|c| (c * 65_535. + 0.5) as u32);
    [r | g << 16, b | a << 16].map(u32::to_le_bytes)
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
