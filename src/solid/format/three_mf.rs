//! 3MF: a ZIP package of one mesh, by the Core Specification and the colour groups of the Materials
//! and Properties Extension.

use std::io::{self, BufWriter, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use crate::solid::triangle_mesh::{TriangleMesh, to_f32};

const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
"#;

const RELATIONSHIPS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
"#;

/// The extension is not required, so a reader that lacks it still gets the shape. Some readers know
/// it only by the prefix `m`.
const MODEL_START: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xml:lang="und" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02">
<metadata name="Application">boxwood</metadata>
<resources>
"#;

const MODEL_END: &str = r#"</mesh>
</object>
</resources>
<build><item objectid="2"/></build>
</model>
"#;

/// More bytes than one triangle and its portion of the vertices and colours can take.
const BYTES_PER_TRIANGLE: u64 = 200;

pub fn write(mesh: &TriangleMesh, name: &str, mut out: impl Write) -> io::Result<()> {
    // Built in memory, so that sizes precede the data: not every reader takes them afterwards.
    let mut package = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(3))
        .system(System::Dos)
        .last_modified_time(DateTime::default());
    for (path, text) in [
        ("[Content_Types].xml", CONTENT_TYPES),
        ("_rels/.rels", RELATIONSHIPS),
    ] {
        package.start_file(path, options)?;
        package.write_all(text.as_bytes())?;
    }
    let large = mesh.triangles.len() as u64 * BYTES_PER_TRIANGLE > u32::MAX.into();
    package.start_file("3D/3dmodel.model", options.large_file(large))?;
    model(mesh, name, BufWriter::with_capacity(1 << 16, &mut package))?;
    out.write_all(package.finish()?.get_ref())?;
    out.flush()
}

fn model(mesh: &TriangleMesh, name: &str, mut out: impl Write) -> io::Result<()> {
    out.write_all(MODEL_START.as_bytes())?;
    writeln!(out, r#"<m:colorgroup id="1">"#)?;
    for material in &mesh.materials {
        let [r, g, b] = material.colour.bytes();
        writeln!(out, r##"<m:color color="#{r:02X}{g:02X}{b:02X}"/>"##)?;
    }
    writeln!(out, "</m:colorgroup>")?;
    let name: String = name.chars().map(escaped).collect();
    writeln!(
        out,
        r#"<object id="2" name="{name}" type="model" pid="1" pindex="0">"#
    )?;
    writeln!(out, "<mesh>\n<vertices>")?;
    for &vertex in &mesh.vertices {
        let [x, y, z] = to_f32(vertex);
        writeln!(out, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#)?;
    }
    writeln!(out, "</vertices>\n<triangles>")?;
    for ([a, b, c], colour) in mesh.triangles.iter().zip(&mesh.triangle_materials) {
        writeln!(
            out,
            r#"<triangle v1="{a}" v2="{b}" v3="{c}" pid="1" p1="{colour}"/>"#
        )?;
    }
    writeln!(out, "</triangles>")?;
    out.write_all(MODEL_END.as_bytes())?;
    out.flush()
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
