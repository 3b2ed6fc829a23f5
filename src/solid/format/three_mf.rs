//! 3MF: a ZIP package of a model and a thumbnail, by the Core Specification and the colour groups
//! of the Materials and Properties Extension.

use std::io::{self, BufWriter, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use super::{filaments, thumbnail};
use crate::scene::View;
use crate::solid::triangle_mesh::{Submesh, to_f32};
use crate::solid::{Error, Slicer, Solid};

const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
<Default Extension="png" ContentType="image/png"/>
</Types>
"#;

const RELATIONSHIPS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
<Relationship Id="thumbnail" Target="/Metadata/thumbnail.png" Type="http://schemas.openxmlformats.org/package/2006/relationships/metadata/thumbnail"/>
</Relationships>
"#;

/// The extension is not required, so a reader that lacks it still gets the shape. Some readers know
/// it only by the prefix `m`. The tag is left open for a slicer's namespace.
const MODEL_TAG: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xml:lang="und" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02""#;

/// More bytes than one triangle and its portion of the vertices and colours can take.
const BYTES_PER_TRIANGLE: u64 = 240;

pub fn write(solid: &Solid, out: impl Write) -> Result<(), Error> {
    match solid.report.filaments.len() {
        colours if colours > Slicer::MAX_FILAMENTS => Err(Error::TooManyFilaments { colours }),
        _ => Ok(package(solid, out)?),
    }
}

fn package(solid: &Solid, mut out: impl Write) -> io::Result<()> {
    let lies_flat = solid.options.relief.is_some() || solid.options.split.is_some();
    let view = match lies_flat {
        true => View::new(10., 60.),
        false => View::new(25., 15.),
    };
    let thumbnail = thumbnail::png(&solid.mesh, view)?;

    // Built in memory, so that sizes precede the data: not every reader takes them afterwards.
    let mut package = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(3))
        .system(System::Dos)
        .last_modified_time(DateTime::default());
    for (path, bytes) in [
        ("[Content_Types].xml", CONTENT_TYPES.as_bytes()),
        ("_rels/.rels", RELATIONSHIPS.as_bytes()),
        ("Metadata/thumbnail.png", &thumbnail),
    ] {
        package.start_file(path, options)?;
        package.write_all(bytes)?;
    }
    let large = solid.mesh.triangles.len() as u64 * BYTES_PER_TRIANGLE > u32::MAX.into();
    package.start_file("3D/3dmodel.model", options.large_file(large))?;
    model(solid, BufWriter::with_capacity(1 << 16, &mut package))?;
    out.write_all(package.finish()?.get_ref())?;
    out.flush()
}

fn model(solid: &Solid, mut out: impl Write) -> io::Result<()> {
    let (attribute, namespace) = solid.options.slicer.attribute();
    let filaments = solid.report.filaments.iter();
    let palette: Vec<_> = filaments.map(|filament| filament.colour).collect();
    let slots = solid.mesh.slots(&palette);
    let namespace = if slots.is_some() { namespace } else { "" };
    writeln!(out, "{MODEL_TAG}{namespace}>")?;
    writeln!(out, r#"<metadata name="Application">boxwood</metadata>"#)?;

    writeln!(out, "<resources>\n<m:colorgroup id=\"1\">")?;
    let mut properties = Vec::new();
    for (place, material) in solid.mesh.materials.iter().enumerate() {
        let [r, g, b] = material.colour.bytes();
        writeln!(out, r##"<m:color color="#{r:02X}{g:02X}{b:02X}"/>"##)?;
        let code = slots.as_ref().map(|slots| filaments::CODES[slots[place]]);
        let filament = code.map_or(String::new(), |code| format!(r#" {attribute}="{code}""#));
        properties.push(format!(r#"pid="1" p1="{place}"{filament}"#));
    }
    writeln!(out, "</m:colorgroup>")?;

    let name: String = solid.options.name.chars().map(escaped).collect();
    let suffixes: &[_] = if solid.objects.len() > 1 {
        &[" front", " back"]
    } else {
        &[""]
    };
    let objects = || (2..).zip(solid.objects.iter().zip(suffixes));
    for (id, (object, suffix)) in objects() {
        writeln!(
            out,
            r#"<object id="{id}" name="{name}{suffix}" type="model" pid="1" pindex="0">"#
        )?;
        mesh(solid, object, &properties, &mut out)?;
        writeln!(out, "</object>")?;
    }
    writeln!(out, "</resources>\n<build>")?;
    for (id, _) in objects() {
        writeln!(out, r#"<item objectid="{id}"/>"#)?;
    }
    writeln!(out, "</build>\n</model>")?;
    out.flush()
}

/// `properties` has the attributes of a triangle of each material.
fn mesh(
    solid: &Solid,
    object: &Submesh,
    properties: &[String],
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "<mesh>\n<vertices>")?;
    for &vertex in &solid.mesh.vertices[object.vertices.clone()] {
        let [x, y, z] = to_f32(vertex);
        writeln!(out, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#)?;
    }
    writeln!(out, "</vertices>\n<triangles>")?;
    for triangle in object.triangles.clone() {
        let [a, b, c] =
            solid.mesh.triangles[triangle].map(|vertex| vertex as usize - object.vertices.start);
        let properties = &properties[solid.mesh.triangle_materials[triangle] as usize];
        writeln!(
            out,
            r#"<triangle v1="{a}" v2="{b}" v3="{c}" {properties}/>"#
        )?;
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
