//! A whole file: the text of each chunk, in order.

use std::io::Write;

use super::chunk::{self, Chunk, Lines};
use super::text::{Reference, Text, preamble, reference};
use crate::mesh::arrangement::Arrangement;
use crate::mesh::materials::MaterialTable;
use crate::mesh::prepared::Prepared;
use crate::mesh::stream::write_in_order;
use crate::mesh::tessellation::{Corner, Placement, Template};
use crate::mesh::{Companion, Error, Materials, Report, precision};
use crate::scene::Part;

/// Writes an OBJ to `out`, and its MTL file to `companion` if there is one.
pub(in crate::mesh) fn write(
    mesh: &Prepared,
    arrangement: &Arrangement,
    out: &mut dyn Write,
    companion: Option<Companion>,
) -> Result<Report, Error> {
    let table = MaterialTable::for_obj(mesh.appearance())?;
    let chunks = chunk::plan(mesh, arrangement);
    let writer = Writer {
        mesh,
        arrangement,
        table: &table,
        materials: preamble(&mesh.options.name, &table, out, companion)?,
    };
    write_in_order(&chunks, out, |chunk, block| {
        writer.fill(chunk, Text::new(block));
    })?;

    // An OBJ is never shared, so all its parts are in prototype 0.
    let collapsed = chunks.iter().map(|chunk| (0, chunk.tally.collapsed));
    Ok(Report {
        layout: arrangement.layout,
        objects: chunks
            .iter()
            .filter(|chunk| chunk.object_name.is_some())
            .count(),
        vertex_colours: writer.has_vertex_colours(),
        mean_colours: mesh.options.materials == Materials::Shapes && table.mixes_colours,
        rounded_materials: table.mixes_finishes,
        collapsed_parts: precision::count(&mesh.scene, mesh.scale, arrangement, collapsed),
        ..mesh.report()
    })
}

struct Writer<'a> {
    mesh: &'a Prepared,
    arrangement: &'a Arrangement<'a>,
    table: &'a MaterialTable<'a>,
    /// The `usemtl` name of each entry of the table; empty if there is no MTL file.
    materials: Vec<String>,
}

impl Writer<'_> {
    /// With no MTL file, the vertices are the only place for colours.
    fn has_vertex_colours(&self) -> bool {
        self.table.vertex_colours || self.materials.is_empty()
    }

    /// Writes a chunk's text. Its parts are sorted by material, so that few `usemtl` lines are needed.
    fn fill(&self, chunk: &Chunk, mut text: Text) {
        if let Some(name) = &chunk.object_name {
            text.object(name);
        }
        let mut parts: Vec<_> = chunk.range.clone().map(|numbered| numbered.part).collect();
        // If each level of recursion is an object, other chunks write the range's other levels.
        // Otherwise every level here is 0, and all parts stay.
        parts.retain(|part| self.arrangement.level(part) == chunk.level);
        parts.sort_by_cached_key(|part| self.table.index_of_part(part));

        let mut before = chunk.before;
        let mut references = Vec::new();
        let mut scratch = Template::default();
        for part in &parts {
            let template = self.mesh.templates.of(part, &mut scratch);
            text.use_material(&self.materials, self.table.index_of_part(part));
            self.vertices(part, template, &mut text);

            references.clear();
            references.extend(
                template
                    .vertices
                    .iter()
                    .map(|corner| refer(corner, template, before)),
            );
            let corner = |&vertex: &u32| &references[vertex as usize];
            let mirrored = part.transform.mirrors();
            for face in &template.faces {
                if mirrored {
                    text.face(face.iter().rev().map(corner));
                } else {
                    text.face(face.iter().map(corner));
                }
            }
            before.add(Lines::of(template));
        }
    }

    /// Writes a part's `v`, `vt` and `vn` lines.
    #[inline]
    fn vertices(&self, part: &Part, template: &Template, text: &mut Text) {
        let placement = Placement::new(&part.transform, self.mesh.scale);
        let colour = self.has_vertex_colours().then_some(part.material.colour);
        let points = template.positions.iter();
        text.positions(points.map(|&point| placement.position(point)), colour);
        if !template.uvs.is_empty() {
            text.vectors("vt", template.uvs.coordinates(&placement));
        }
        if !template.normals.is_empty() {
            let normals = template.normals.iter().copied();
            text.vectors("vn", normals.map(placement.normals()));
        }
    }
}

/// The text by which a face refers to a template's corner. `before` counts the lines of earlier parts.
#[inline]
fn refer(corner: &Corner, template: &Template, before: Lines) -> Reference {
    let has_uvs = !template.uvs.is_empty();
    let has_normals = !template.normals.is_empty();
    reference(
        before.positions + u64::from(corner.position),
        has_uvs.then_some(before.uvs + u64::from(corner.uv)),
        has_normals.then_some(before.normals + u64::from(corner.normal)),
    )
}
