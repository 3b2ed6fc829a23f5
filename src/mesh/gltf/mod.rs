//! glTF 2.0. The JSON comes first and must give exact bounds, so the parts are walked twice: once
//! to plan the buffer, and once to write it.

mod buffer;
mod container;
mod document;
mod material;
mod surface;
mod vertices;

use std::collections::BTreeMap;
use std::io::Write;

pub(super) use surface::Painted;

use super::materials::MaterialTable;
use super::{Arrangement, Companion, Error, Format, Layout, Mesh, Report, precision};
use buffer::Buffer;
use document::Document;

pub(super) fn write(
    mesh: &Mesh,
    arrangement: &Arrangement,
    format: Format,
    out: &mut dyn Write,
    companion: Option<Companion>,
) -> Result<Report, Error> {
    let table = MaterialTable::multiplied(mesh.scene.materials());
    let buffer = Buffer::plan(mesh, arrangement, &table, container::largest(format))?;

    let materials = material::all(&mesh.name, &table, mesh.templates.double_sided);
    let mut document = Document::new(&mesh.name, materials);
    let mut meshes = BTreeMap::<_, Vec<_>>::new();
    for (key, primitive) in buffer.describe(&mut document) {
        meshes.entry(key).or_default().push(primitive);
    }
    let (count, mut objects) = (meshes.len(), Vec::new());
    for (index, ((source, _level), primitives)) in meshes.into_iter().enumerate() {
        let name = arrangement.mesh_name(&mesh.name, index, count);
        objects.extend(document.objects(
            &name,
            primitives,
            &arrangement.sources[source].instances,
            mesh.scale,
        ));
    }
    let report = Report {
        layout: arrangement.layout,
        objects: objects.len(),
        vertex_colours: table.vertex_colours,
        rounded_materials: table.rounded,
        collapsed_parts: precision::count(&mesh.scene, mesh.scale, arrangement, buffer.collapsed()),
    };
    if arrangement.layout == Layout::Shared {
        objects = vec![document.parent(objects)];
    }
    document.write(objects, format, out, companion, |out| buffer.write(out))?;
    Ok(report)
}
