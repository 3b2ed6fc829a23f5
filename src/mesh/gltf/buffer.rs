//! The binary buffer: the indices, then the vertices of each chunk of parts, batch by batch.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gltf_json::mesh::Primitive;
use rayon::prelude::*;

use super::chunk::{Batch, CHUNK_PARTS, Chunk, Encoder, triangles};
use super::document::{Document, Indices};
use crate::mesh::error::Error;
use crate::mesh::precision::Collapsed;
use crate::mesh::prototype::PartRange;
use crate::mesh::stream::write_in_order;
use crate::mesh::templates::TemplateId;

/// The plan of a buffer: the sizes and bounds of its vertices, but not their bytes.
pub(super) struct Buffer<'a> {
    pub encoder: Encoder<'a>,
    chunks: Vec<Chunk<'a>>,
}

/// Which mesh a primitive belongs to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MeshKey {
    pub prototype: usize,
    /// The parts' level of recursion if each level is an object, and otherwise 0.
    level: u16,
}

/// What decides a part's triangles. A batch's indices count from its own first vertex. So of two batches
/// of the same topology, the shorter one's indices are a prefix of the longer one's, and need no room.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Topology {
    template: Option<TemplateId>,
    mirrored: bool,
}

impl Topology {
    fn of(batch: &Batch) -> Self {
        Self {
            template: batch.key.template,
            mirrored: batch.key.mirrored,
        }
    }
}

/// The first `count` triangles in a view of indices.
#[derive(Clone, Copy)]
struct Triangles {
    view: Indices,
    count: usize,
}

impl<'a> Buffer<'a> {
    /// Cuts the parts into chunks and measures them, on all cores. It fails as soon as the vertices
    /// alone are more than `most_bytes`.
    pub fn plan(encoder: Encoder<'a>, most_bytes: u64) -> Result<Self, Error> {
        let mut ranges = Vec::new();
        for (index, prototype) in encoder.arrangement.prototypes.iter().enumerate() {
            let own = prototype.ranges(CHUNK_PARTS).into_iter();
            ranges.extend(own.map(|range| (index, range)));
        }
        let total = AtomicU64::new(0);
        let plan_range = |(prototype, mut rest): (usize, PartRange<'a>)| {
            let mut chunks = Vec::new();
            while rest.len() > 0 {
                let chunk = encoder.next_chunk(prototype, &mut rest);
                let bytes = chunk.bytes() as u64;
                let bytes_before = total.fetch_add(bytes, Relaxed);
                if bytes_before + bytes > most_bytes {
                    return Err(Error::TooLarge);
                }
                chunks.push(chunk);
            }
            Ok(chunks)
        };
        let by_range: Vec<_> = ranges
            .into_par_iter()
            .with_max_len(1)
            .map(plan_range)
            .collect::<Result<_, _>>()?;
        let chunks = by_range.into_iter().flatten().collect();
        Ok(Self { encoder, chunks })
    }

    /// The parts of each chunk that have no volume, with the chunk's prototype.
    pub fn collapsed(&self) -> impl Iterator<Item = (usize, Collapsed)> {
        self.chunks
            .iter()
            .map(|chunk| (chunk.prototype, chunk.collapsed))
    }

    /// Every batch in the order of the file, with its mesh.
    fn batches(&self) -> impl Iterator<Item = (MeshKey, &Batch)> {
        self.chunks.iter().flat_map(|chunk| {
            chunk.batches.iter().map(|batch| {
                let mesh = MeshKey {
                    prototype: chunk.prototype,
                    level: batch.key.level,
                };
                (mesh, batch)
            })
        })
    }

    /// How many primitives the mesh with the most has.
    pub fn most_primitives(&self) -> usize {
        let mut counts = BTreeMap::new();
        for (mesh, _) in self.batches() {
            *counts.entry(mesh).or_insert(0) += 1;
        }
        counts.into_values().max().unwrap_or(0)
    }

    /// Adds the buffer's indices and views to the document, and gives the primitives of each mesh.
    pub fn describe(&self, document: &mut Document) -> BTreeMap<MeshKey, Vec<Primitive>> {
        let triangles = self.store_indices(document);
        let growth = self.encoder.mesh.growth();
        let stages = growth.map_or(0, |growth| growth.stages);
        let mut meshes = BTreeMap::<_, Vec<_>>::new();
        for ((mesh, batch), Triangles { view, count }) in self.batches().zip(triangles) {
            let description = batch.vertices.describe(document, stages);
            let mut primitive =
                document.primitive(description.attributes, view, count, batch.key.material);
            primitive.targets = description.targets;
            meshes.entry(mesh).or_default().push(primitive);
        }
        meshes
    }

    /// Stores all indices, and gives the triangles of each batch.
    fn store_indices(&self, document: &mut Document) -> Vec<Triangles> {
        let common = self.store_common_indices(document);
        let mut of_batches = Vec::new();
        for (_, batch) in self.batches() {
            of_batches.push(match common.get(&Topology::of(batch)) {
                Some(of_one_part) => Triangles {
                    view: of_one_part.view,
                    count: batch.parts * of_one_part.count,
                },
                None => Triangles {
                    view: document.indices(&batch.own_triangles),
                    count: batch.own_triangles.len(),
                },
            });
        }
        of_batches
    }

    /// Stores one view of indices for each topology, long enough for its longest batch, and gives the
    /// triangles of the view's first part. Joints are left out, since each has triangles of its own.
    fn store_common_indices(&self, document: &mut Document) -> BTreeMap<Topology, Triangles> {
        let mut longest = BTreeMap::<Topology, &Batch>::new();
        for (_, batch) in self.batches() {
            let known = longest.entry(Topology::of(batch)).or_insert(batch);
            if batch.parts > known.parts {
                *known = batch;
            }
        }

        let mut common = BTreeMap::new();
        for (topology, batch) in longest {
            let Some(id) = topology.template else {
                continue;
            };
            let template = self.encoder.mesh.templates.get(id);
            let mut all = Vec::new();
            for part in 0..batch.parts {
                let first = part * template.vertices.len();
                all.extend(triangles(template, topology.mirrored, first));
            }
            let of_one_part = Triangles {
                view: document.indices(&all),
                count: template.triangles.len(),
            };
            common.insert(topology, of_one_part);
        }
        common
    }

    /// Writes the vertices, in the order described.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_in_order(&self.chunks, out, |chunk, block| {
            self.encoder.encode(chunk, block);
        })
    }
}
