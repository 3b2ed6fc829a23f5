//! Cutting the parts into chunks, and counting the lines that come before each.
//!
//! A part's level here is 0 unless each level is an object.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::mesh::arrangement::Arrangement;
use crate::mesh::precision::Collapsed;
use crate::mesh::prepared::Prepared;
use crate::mesh::prototype::{NumberedPart, PartRange};
use crate::mesh::tessellation::{Placement, Template};

/// A chunk has about this many vertices, which make a megabyte or two of text.
const CHUNK_VERTICES: u64 = 1 << 15;

/// Parts are counted in ranges of this length, which is long enough to be worth a thread's while.
const RANGE_PARTS: usize = 1 << 16;

/// How many `v`, `vt` and `vn` lines there are.
#[derive(Clone, Copy, Default)]
pub(super) struct Lines {
    pub positions: u64,
    pub uvs: u64,
    pub normals: u64,
}

impl Lines {
    #[inline]
    pub fn of(template: &Template) -> Self {
        Self {
            positions: template.positions.len() as u64,
            uvs: template.uvs.len() as u64,
            normals: template.normals.len() as u64,
        }
    }

    #[inline]
    pub fn add(&mut self, more: Self) {
        self.positions += more.positions;
        self.uvs += more.uvs;
        self.normals += more.normals;
    }
}

/// The parts of one level in a range. The range may hold parts of other levels, which the writer skips.
pub(super) struct Chunk<'a> {
    pub range: PartRange<'a>,
    pub level: u16,
    pub tally: Tally,
    /// The lines before the chunk in the file.
    pub before: Lines,
    /// The name of the object, if this is an object's first chunk.
    pub object_name: Option<String>,
}

/// What is counted of a chunk's own parts.
#[derive(Default)]
pub(super) struct Tally {
    lines: Lines,
    pub collapsed: Collapsed,
}

/// Every chunk, in the order of the file.
pub(super) fn plan<'a>(mesh: &Prepared, arrangement: &'a Arrangement) -> Vec<Chunk<'a>> {
    let prototypes = arrangement.prototypes.iter();
    let ranges: Vec<_> = prototypes
        .flat_map(|prototype| prototype.ranges(RANGE_PARTS))
        .collect();
    let chunks_of = |range| cut(mesh, arrangement, range);
    let mut chunks: Vec<Chunk> = ranges.into_par_iter().flat_map_iter(chunks_of).collect();
    // Each level is one object, so its chunks must be together. The sort is stable.
    chunks.sort_by_key(|chunk| chunk.level);

    let same_level = |a: &Chunk, b: &Chunk| a.level == b.level;
    let object_count = chunks.chunk_by(same_level).count();
    let mut before = Lines::default();
    for (index, object_chunks) in chunks.chunk_by_mut(same_level).enumerate() {
        let name = arrangement.mesh_name(&mesh.options.name, index, object_count);
        object_chunks[0].object_name = Some(name);
        for chunk in object_chunks {
            chunk.before = before;
            before.add(chunk.tally.lines);
        }
    }
    chunks
}

/// Cuts a range wherever one of its levels has enough vertices for a chunk. Each piece gives a chunk
/// for every level in it.
fn cut<'a>(mesh: &Prepared, arrangement: &Arrangement, mut rest: PartRange<'a>) -> Vec<Chunk<'a>> {
    let mut chunks = Vec::new();
    let mut scratch = Template::default();
    while rest.len() > 0 {
        let mut levels = BTreeMap::<u16, Tally>::new();
        let mut parts = 0;
        for NumberedPart { part, .. } in rest.clone() {
            let tally = levels.entry(arrangement.level(&part)).or_default();
            let template = mesh.templates.of(&part, &mut scratch);
            tally.lines.add(Lines::of(template));
            let placement = Placement::new(&part.transform, mesh.scale);
            tally.collapsed.check(&placement, part.lineage.level);
            parts += 1;
            if tally.lines.positions >= CHUNK_VERTICES {
                break;
            }
        }
        let range = rest.take_first(parts);
        for (level, tally) in levels {
            chunks.push(Chunk {
                range: range.clone(),
                level,
                tally,
                before: Lines::default(),
                object_name: None,
            });
        }
    }
    chunks
}
