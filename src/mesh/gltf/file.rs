//! A whole file: planning a buffer of few enough primitives, and the objects that show them.

use std::io::Write;

use gltf_json::{Index, Node};

use super::batcher::BatchSize;
use super::buffer::Buffer;
use super::chunk::Encoder;
use super::document::Document;
use super::{animation, container, material, morph};
use crate::mesh::arrangement::{Arrangement, EDITABLE_PARTS};
use crate::mesh::materials::MaterialTable;
use crate::mesh::prepared::Prepared;
use crate::mesh::prototype::NumberedPart;
use crate::mesh::{Companion, Error, Format, Layout, Report, precision};

/// Godot keeps this many primitives of a mesh, and drops the rest.
const MOST_PRIMITIVES: usize = 256;

/// Writes a glTF by the first of three plans that keeps each mesh within `MOST_PRIMITIVES`. It falls
/// back on plan 1 if none does, or if the parts are too many to sort in memory.
///
/// 1. The parts stay in the order of their placing. This holds none of them in memory, but starts new
///    primitives for every chunk.
/// 2. The parts are sorted, so that each batch is as large as it can be.
/// 3. The parts are sorted, and colours move to the vertices, so that parts of different colours share
///    a primitive.
pub(in crate::mesh) fn write(
    mesh: &Prepared,
    arrangement: &Arrangement,
    format: Format,
    out: &mut dyn Write,
    companion: Option<Companion>,
) -> Result<Report, Error> {
    let most_bytes = container::most_bytes(format);
    let table = MaterialTable::for_gltf(mesh.appearance())?;
    let encoder = Encoder {
        mesh,
        arrangement,
        table: &table,
        batch_size: BatchSize::Short,
    };

    let unsorted = Buffer::plan(encoder, most_bytes)?;
    if has_few_enough_primitives(&unsorted) || !can_sort_in_memory(mesh, arrangement) {
        return write_planned(&unsorted, format, out, companion);
    }

    // Plan 2: sorted. The block frees the sorted parts before plan 3 sorts them again.
    {
        let sorted = sorted_into_batches(&encoder);
        if let Some(buffer) = plan_sorted(encoder, &sorted, most_bytes) {
            return write_planned(&buffer, format, out, companion);
        }
    }

    // Plan 3: sorted, with the colours on the vertices, unless they were there already.
    if !table.vertex_colours {
        let uncoloured_table = MaterialTable::uncoloured_for_gltf(mesh.appearance())?;
        let uncoloured = Encoder {
            table: &uncoloured_table,
            ..encoder
        };
        let sorted = sorted_into_batches(&uncoloured);
        if let Some(buffer) = plan_sorted(uncoloured, &sorted, most_bytes) {
            return write_planned(&buffer, format, out, companion);
        }
    }

    write_planned(&unsorted, format, out, companion)
}

fn has_few_enough_primitives(buffer: &Buffer) -> bool {
    buffer.most_primitives() <= MOST_PRIMITIVES
}

/// Whether the parts are few enough to be held in memory all at once.
fn can_sort_in_memory(mesh: &Prepared, arrangement: &Arrangement) -> bool {
    // An animated scene has had all its parts in memory already, to make its rig.
    mesh.rig.is_some() || arrangement.stored_parts() <= EDITABLE_PARTS
}

/// Plans a buffer of the `sorted` parts, with the encoder's materials and batches of any size. Gives
/// `None` if the vertices take more than `most_bytes`, or a mesh has too many primitives.
fn plan_sorted<'a>(
    encoder: Encoder<'a>,
    sorted: &'a Arrangement<'a>,
    most_bytes: u64,
) -> Option<Buffer<'a>> {
    let of_sorted_parts = Encoder {
        arrangement: sorted,
        batch_size: BatchSize::Unlimited,
        ..encoder
    };
    let buffer = Buffer::plan(of_sorted_parts, most_bytes).ok();
    buffer.filter(has_few_enough_primitives)
}

/// The encoder's arrangement, with the parts of each batch next to one another.
fn sorted_into_batches<'a>(encoder: &Encoder<'a>) -> Arrangement<'a> {
    let key = |numbered: &NumberedPart| {
        let binding = encoder.binding(numbered.number);
        encoder.key(&numbered.part, binding).packed()
    };
    let prototypes = encoder.arrangement.prototypes.iter();
    Arrangement {
        layout: encoder.arrangement.layout,
        prototypes: prototypes
            .map(|prototype| prototype.sorted_by_key(key))
            .collect(),
    }
}

/// Makes the document that describes `buffer`, with its objects and clips, and writes both.
fn write_planned(
    buffer: &Buffer,
    format: Format,
    out: &mut dyn Write,
    companion: Option<Companion>,
) -> Result<Report, Error> {
    let Encoder {
        mesh,
        arrangement,
        table,
        ..
    } = buffer.encoder;
    let name = &mesh.options.name;
    let mut document = Document::new(name);
    material::add_all(&mut document, table, mesh.templates.double_sided);
    // `Merged` stays one object, however many primitives it has. `Auto` with animation is `Merged` too.
    let may_split = mesh.options.layout != Layout::Merged;
    let mut nodes = objects(&mut document, buffer, may_split);
    let report = Report {
        layout: arrangement.layout,
        objects: nodes.len(),
        vertex_colours: table.vertex_colours,
        rounded_materials: table.mixes_finishes,
        collapsed_parts: precision::count(&mesh.scene, mesh.scale, arrangement, buffer.collapsed()),
        too_many_primitives: !may_split && !has_few_enough_primitives(buffer),
        ..mesh.report()
    };

    if let Some(growth) = mesh.growth() {
        morph::name_targets(&mut document, growth.stages);
    }
    let skeleton = animation::add_clips(&mut document, mesh, &nodes);
    nodes.extend(skeleton);
    if arrangement.layout == Layout::Shared {
        nodes = vec![document.parent(nodes)];
    }
    document.write(nodes, format, out, companion, |out| buffer.write(out))?;
    Ok(report)
}

/// Adds each mesh and the nodes that place it. With `may_split`, a mesh of too many primitives
/// becomes several.
fn objects(document: &mut Document, buffer: &Buffer, may_split: bool) -> Vec<Index<Node>> {
    let Encoder {
        mesh, arrangement, ..
    } = buffer.encoder;
    let most_primitives = if may_split {
        MOST_PRIMITIVES
    } else {
        usize::MAX
    };
    let meshes = buffer.describe(document);
    let mut nodes = Vec::new();
    for (index, (key, primitives)) in meshes.iter().enumerate() {
        let mesh_name = arrangement.mesh_name(&mesh.options.name, index, meshes.len());
        let instances = &arrangement.prototypes[key.prototype].instances;
        for (piece, number) in primitives.chunks(most_primitives).zip(1..) {
            let name = match number {
                1 => mesh_name.clone(),
                _ => format!("{mesh_name}_piece_{number}"),
            };
            nodes.extend(document.objects(&name, piece.into(), instances, mesh.scale));
        }
    }
    nodes
}
