//! 3MF: a ZIP package of a model and a thumbnail, by the Core Specification and the colour groups
//! of the Materials and Properties Extension.

use std::io::{self, BufWriter, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use super::settings::{self, Needs};
use super::{filaments, thumbnail};
use crate::geometry::Transform;
use crate::scene::View;
use crate::solid::triangle_mesh::{Submesh, TriangleMesh, to_f32};
use crate::solid::{Error, Slicer, Solid};

const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
<Default Extension="png" ContentType="image/png"/>
"#;

/// The content type of the objects' settings.
const SETTINGS_TYPE: &str = "<Default Extension=\"config\" ContentType=\"application/xml\"/>\n";

const RELATIONSHIPS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
<Relationship Id="thumbnail" Target="/Metadata/thumbnail.png" Type="http://schemas.openxmlformats.org/package/2006/relationships/metadata/thumbnail"/>
</Relationships>
"#;

/// The start of the model's XML. The materials extension is not declared as required, so a reader that
/// lacks it still gets the shape. Some readers know the extension only by the prefix `m`. The tag is
/// left open for a slicer's namespace.
const MODEL_TAG: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xml:lang="und" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02""#;

/// More bytes of XML than one triangle and its portion of the vertices and colours can take. It
/// decides, before the model is written, whether it may pass 4 GiB and so needs ZIP64.
const BYTES_PER_TRIANGLE: u64 = 240;

/// Objects are numbered from here, since the colour group has the id 1.
const FIRST_OBJECT_ID: u32 = 2;

/// What a package holds.
pub struct Model<'a> {
    pub mesh: &'a TriangleMesh,
    pub objects: Vec<Object>,
    pub painting: Option<Painting>,
    /// Whether the materials' colours are written. Bambu Studio asks about filaments if they are.
    pub has_colour_group: bool,
    /// A PNG.
    pub thumbnail: Vec<u8>,
}

/// One of the things on the bed.
pub struct Object {
    pub name: String,
    pub submesh: Submesh,
    /// Takes the object to its place on the bed. `None` if its vertices are there already.
    pub placement: Option<Transform>,
    pub needs: Option<Needs>,
}

/// Which filament each triangle is printed in.
pub struct Painting {
    slicer: Slicer,
    /// The printer's slot for each of the mesh's materials.
    slots: Vec<usize>,
}

/// Writes the solid as one object, or as two if it is split into halves.
pub fn write(solid: &Solid, out: impl Write) -> Result<(), Error> {
    let filaments = &solid.report.filaments;
    let palette: Vec<_> = filaments.iter().map(|filament| filament.colour).collect();
    if palette.len() > Slicer::MAX_FILAMENTS {
        let colours = palette.len();
        return Err(Error::TooManyFilaments { colours });
    }
    let slicer = solid.options.slicer;
    let slots = solid.mesh.slots(&palette);

    let model = Model {
        mesh: &solid.mesh,
        objects: named_objects(solid),
        has_colour_group: slots.is_none() || !slicer.repaints_from_colours(),
        painting: slots.map(|slots| Painting { slicer, slots }),
        thumbnail: thumbnail::png(&solid.mesh, thumbnail_view(solid))?,
    };
    Ok(package(&model, out)?)
}

/// The whole solid, or its front half and its back half.
fn named_objects(solid: &Solid) -> Vec<Object> {
    let suffixes: &[&str] = if solid.objects.len() > 1 {
        &[" front", " back"]
    } else {
        &[""]
    };
    let mut objects = Vec::new();
    for (submesh, suffix) in solid.objects.iter().zip(suffixes) {
        objects.push(Object {
            name: format!("{}{suffix}", solid.options.name),
            submesh: submesh.clone(),
            placement: None,
            needs: None,
        });
    }
    objects
}

/// A solid that lies flat is seen from high above, and one that stands is seen from the side.
fn thumbnail_view(solid: &Solid) -> View {
    let lies_flat = solid.options.relief.is_some() || solid.options.split.is_some();
    if lies_flat {
        View::new(10., 60.)
    } else {
        View::new(25., 15.)
    }
}

/// How files go into a ZIP archive. The system and the time are fixed, so that the archive's bytes
/// depend on nothing but the files. A higher level of compression would be smaller and slower.
pub fn zip_options() -> SimpleFileOptions {
    SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(3))
        .system(System::Dos)
        .last_modified_time(DateTime::default())
}

/// Writes the ZIP archive that is a 3MF file.
pub fn package(model: &Model, mut out: impl Write) -> io::Result<()> {
    // The archive is built in memory, so that each file's size can precede its data. Not every reader
    // accepts a size that follows the data.
    let mut package = ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip_options();
    let settings = object_settings(model);
    let settings_type = settings.as_ref().map_or("", |_| SETTINGS_TYPE);
    let content_types = format!("{CONTENT_TYPES}{settings_type}</Types>\n");
    for (path, bytes) in [
        ("[Content_Types].xml", content_types.as_bytes()),
        ("_rels/.rels", RELATIONSHIPS.as_bytes()),
        ("Metadata/thumbnail.png", &model.thumbnail),
    ] {
        package.start_file(path, options)?;
        package.write_all(bytes)?;
    }
    if let Some(settings) = settings {
        package.start_file(settings::PATH, options)?;
        package.write_all(settings.as_bytes())?;
    }
    let needs_zip64 = model.mesh.triangles.len() as u64 * BYTES_PER_TRIANGLE > u32::MAX.into();
    package.start_file("3D/3dmodel.model", options.large_file(needs_zip64))?;
    write_model(model, BufWriter::with_capacity(1 << 16, &mut package))?;
    out.write_all(package.finish()?.get_ref())?;
    out.flush()
}

/// The file of settings, if every object says what it needs.
fn object_settings(model: &Model) -> Option<String> {
    let mut entries = Vec::new();
    for (id, object) in (FIRST_OBJECT_ID..).zip(&model.objects) {
        let name: String = object.name.chars().map(escaped).collect();
        entries.push(
            object
                .needs?
                .entry(id, &name, object.submesh.triangles.len()),
        );
    }
    Some(settings::file(&entries))
}

/// Writes the XML of the model: its colours, its objects, and where the objects stand.
fn write_model(model: &Model, mut out: impl Write) -> io::Result<()> {
    let slicer = model.painting.as_ref().map(|painting| painting.slicer);
    let namespace = slicer.map_or("", Slicer::namespace_declaration);
    let has_colour_group = model.has_colour_group;
    writeln!(out, "{MODEL_TAG}{namespace}>")?;
    writeln!(out, r#"<metadata name="Application">boxwood</metadata>"#)?;

    writeln!(out, "<resources>")?;
    let mut default_colour = "";
    if has_colour_group {
        writeln!(out, r#"<m:colorgroup id="1">"#)?;
        for material in &model.mesh.materials {
            let [r, g, b] = material.colour.bytes();
            writeln!(out, r##"<m:color color="#{r:02X}{g:02X}{b:02X}"/>"##)?;
        }
        writeln!(out, "</m:colorgroup>")?;
        // `pid` names the colour group, and `pindex`, like a triangle's `p1`, a colour within it.
        default_colour = r#" pid="1" pindex="0""#;
    }

    let properties = triangle_properties(model, has_colour_group);
    for (id, object) in (FIRST_OBJECT_ID..).zip(&model.objects) {
        let name: String = object.name.chars().map(escaped).collect();
        writeln!(
            out,
            r#"<object id="{id}" name="{name}" type="model"{default_colour}>"#
        )?;
        write_mesh(model.mesh, &object.submesh, &properties, &mut out)?;
        writeln!(out, "</object>")?;
    }
    writeln!(out, "</resources>\n<build>")?;
    for (id, object) in (FIRST_OBJECT_ID..).zip(&model.objects) {
        let placement = object
            .placement
            .as_ref()
            .map(transform_attribute)
            .unwrap_or_default();
        writeln!(out, r#"<item objectid="{id}"{placement}/>"#)?;
    }
    writeln!(out, "</build>\n</model>")?;
    out.flush()
}

/// The attributes of a triangle of each material: its colour, and its filament.
fn triangle_properties(model: &Model, has_colour_group: bool) -> Vec<String> {
    let mut properties = vec![String::new(); model.mesh.materials.len()];
    for (material, text) in properties.iter_mut().enumerate() {
        if has_colour_group {
            *text += &format!(r#" pid="1" p1="{material}""#);
        }
        if let Some(Painting { slicer, slots }) = &model.painting {
            let code = filaments::CODES[slots[material]];
            *text += &format!(r#" {}="{code}""#, slicer.attribute_name());
        }
    }
    properties
}

/// The `transform` attribute of an item, with a leading space. It lists the three transformed axes, and
/// then the transformed origin.
fn transform_attribute(transform: &Transform) -> String {
    let numbers = transform.axes.iter().chain(transform.origin.iter());
    let numbers: Vec<_> = numbers.map(|number| format!("{number:.6}")).collect();
    format!(r#" transform="{}""#, numbers.join(" "))
}

/// Writes the vertices and triangles of one object, with its vertices numbered from 0. `properties` has
/// the attributes of a triangle of each material.
fn write_mesh(
    mesh: &TriangleMesh,
    object: &Submesh,
    properties: &[String],
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "<mesh>\n<vertices>")?;
    for &vertex in &mesh.vertices[object.vertices.clone()] {
        let [x, y, z] = to_f32(vertex);
        writeln!(out, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#)?;
    }
    writeln!(out, "</vertices>\n<triangles>")?;
    for triangle in object.triangles.clone() {
        let [a, b, c] =
            mesh.triangles[triangle].map(|vertex| vertex as usize - object.vertices.start);
        let properties = &properties[mesh.triangle_materials[triangle] as usize];
        writeln!(out, r#"<triangle v1="{a}" v2="{b}" v3="{c}"{properties}/>"#)?;
    }
    writeln!(out, "</triangles>\n</mesh>")
}

/// A character as it stands in an attribute. XML has no way to write most control characters, and
/// lib3mf refuses numeric references.
fn escaped(character: char) -> String {
    match character {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        ..' ' | '\u{fffe}' | '\u{ffff}' => " ".into(),
        _ => character.into(),
    }
}
