//! glTF 2.0. The JSON comes first and must give exact bounds, so the parts are walked twice: once
//! to plan the buffer, and once to write it.

// The parts, as primitives.
mod batcher;
mod buffer;
mod extent;
mod morph;
mod vertices;

// What else a document holds.
mod animation;
mod material;
mod surface;

// The JSON, and the file around it.
mod container;
mod document;

use std::collections::BTreeMap;
use std::io::Write;

pub(super) use surface::Painted;

use super::materials::MaterialTable;
use super::prepared::Prepared;
use super::{Arrangement, Companion, Error, Format, Layout, Report, precision};
use buffer::Buffer;
use document::Document;

pub(super) fn write(
    mesh: &Prepared,
    arrangement: &Arrangement,
    format: Format,
    out: &mut dyn Write,
    companion: Option<Companion>,
) -> Result<Report, Error> {
    let table = MaterialTable::multiplied(mesh.scene.materials());
    let buffer = Buffer::plan(mesh, arrangement, &table, container::largest(format))?;

    let materials = material::all(&mesh.options.name, &table, mesh.templates.double_sided);
    let mut document = Document::new(&mesh.options.name, materials);
    let mut meshes = BTreeMap::<_, Vec<_>>::new();
    for (key, primitive) in buffer.describe(&mut document) {
        meshes.entry(key).or_default().push(primitive);
    }
    let (count, mut objects) = (meshes.len(), Vec::new());
    for (index, ((prototype, _level), primitives)) in meshes.into_iter().enumerate() {
        let name = arrangement.mesh_name(&mesh.options.name, index, count);
        let instances = &arrangement.prototypes[prototype].instances;
        objects.extend(document.objects(&name, primitives, instances, mesh.scale));
    }
    let wind = mesh.rig.as_ref().and_then(|rig| rig.wind.as_ref());
    let report = Report {
        layout: arrangement.layout,
        objects: objects.len(),
        vertex_colours: table.vertex_colours,
        rounded_materials: table.rounded,
        bones: wind.map_or(0, |wind| wind.skeleton.bones.len()),
        collapsed_parts: precision::count(&mesh.scene, mesh.scale, arrangement, buffer.collapsed()),
    };
    if let Some(growth) = mesh.rig.as_ref().and_then(|rig| rig.growth.as_ref()) {
        animation::grow(&mut document, growth, &objects);
    }
    if let Some(wind) = wind {
        let skeleton = animation::wind(&mut document, &mesh.options.name, wind, &objects);
        objects.push(skeleton);
    }
    if arrangement.layout == Layout::Shared {
        objects = vec![document.parent(objects)];
    }
    document.write(objects, format, out, companion, |out| buffer.write(out))?;
    Ok(report)
}
