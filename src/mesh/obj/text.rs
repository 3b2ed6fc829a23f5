//! The lines of OBJ and MTL files.

use std::io::{self, Write};

use crate::mesh::companion::Companion;
use crate::mesh::materials::{Entry, MaterialTable, distinct_names};
use crate::scene::{Colour, Material};

/// Writes the OBJ's first lines and the whole MTL file. Returns the materials' names, or an empty list
/// if there is no MTL file. `tree` is the name that they are called after.
pub(in crate::mesh) fn preamble(
    tree: &str,
    table: &MaterialTable,
    out: &mut dyn Write,
    companion: Option<Companion>,
) -> io::Result<Vec<String>> {
    writeln!(out, "# boxwood: y up, one unit a metre")?;
    let Some(Companion { name, out: mtl }) = companion else {
        return Ok(Vec::new());
    };
    writeln!(out, "mtllib {name}")?;
    let names = distinct_names(table.names(&word(tree)).iter().map(|name| word(name)));
    // Blender takes an MTL's colours as linear, and its roughness from `Pr` or else from `Ns`.
    let text = |light: [f64; 3]| light.map(|channel| format!("{channel:.6}")).join(" ");
    for (
        Entry {
            material, picture, ..
        },
        name,
    ) in table.entries.iter().zip(&names)
    {
        writeln!(mtl, "newmtl {name}")?;
        let [colour, emission] = [material.colour.linear(), material.radiance()].map(text);
        writeln!(mtl, "Kd {colour}\nKs 0.5 0.5 0.5\nKe {emission}")?;
        let Material {
            roughness,
            metallic,
            ..
        } = *material;
        // `Ns` is the Phong exponent of the highlight, from 0 for the roughest to 1000 for a mirror.
        let exponent = 1000. * (1. - roughness).powi(2);
        writeln!(mtl, "Ns {exponent:.3}\nd {:.4}", material.opacity)?;
        writeln!(mtl, "Pr {roughness:.4}\nPm {metallic:.4}\nillum 2")?;
        for (keyword, path) in picture.iter().flat_map(|picture| &picture.sources) {
            writeln!(mtl, "{keyword} {}", path.replace(char::is_control, "_"))?;
        }
        writeln!(mtl)?;
    }
    Ok(names)
}

/// The name, with `_` for each character that could end it, start a comment, or continue its line.
fn word(name: &str) -> String {
    let is_special = |c: char| c.is_whitespace() || c.is_control() || c == '#' || c == '\\';
    let word = name.replace(is_special, "_");
    if word.is_empty() { "_".into() } else { word }
}

/// Three numbers of up to twelve digits, each after a space or a slash.
const LONGEST_REFERENCE: usize = 3 * 13;

/// A face's mention of a vertex, such as ` 17/9/5`. Its fixed size makes it quick to copy.
pub(in crate::mesh) struct Reference {
    bytes: [u8; LONGEST_REFERENCE],
    length: u8,
}

/// The reference to a vertex, from indices that count from 0.
#[inline]
pub(in crate::mesh) fn reference(position: u64, uv: Option<u64>, normal: Option<u64>) -> Reference {
    // It starts as the one space that comes before the numbers.
    let mut reference = Reference {
        bytes: [b' '; LONGEST_REFERENCE],
        length: 1,
    };
    let mut append = |text: &str| {
        reference.bytes[usize::from(reference.length)..][..text.len()]
            .copy_from_slice(text.as_bytes());
        reference.length += text.len() as u8;
    };
    append(itoa::Buffer::new().format(position + 1));
    if let Some(uv) = uv {
        append("/");
        append(itoa::Buffer::new().format(uv + 1));
    }
    if let Some(normal) = normal {
        append(if uv.is_some() { "/" } else { "//" });
        append(itoa::Buffer::new().format(normal + 1));
    }
    reference
}

/// A block of an OBJ file.
pub(in crate::mesh) struct Text<'a> {
    bytes: &'a mut Vec<u8>,
    /// The material that is in use.
    material: Option<u16>,
}

impl<'a> Text<'a> {
    /// Starts the block afresh.
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        bytes.clear();
        Self {
            bytes,
            material: None,
        }
    }

    /// Writes the `o` line that starts an object.
    pub fn object(&mut self, name: &str) {
        self.bytes.extend(format!("o {}\n", word(name)).bytes());
    }

    /// Switches to `names[index]`, unless that material is in use or there are no names.
    #[inline]
    pub fn use_material(&mut self, names: &[String], index: u16) {
        if self.material == Some(index) {
            return;
        }
        self.material = Some(index);
        if let Some(name) = names.get(usize::from(index)) {
            self.bytes.extend(format!("usemtl {name}\n").bytes());
        }
    }

    /// Writes `v` lines. A colour is sRGB, as Blender takes it, to four decimals.
    #[inline]
    pub fn positions(&mut self, positions: impl Iterator<Item = [f32; 3]>, colour: Option<Colour>) {
        // Every line ends in the same colour, so its text is made only once.
        let mut suffix = Vec::new();
        if let Some(colour) = colour {
            let rounded = colour
                .srgb()
                .map(|channel| (channel * 1e4).round() as f32 / 1e4);
            Text::new(&mut suffix).numbers(rounded);
        }
        for position in positions {
            self.bytes.push(b'v');
            self.numbers(position);
            self.bytes.extend(&suffix);
            self.bytes.push(b'\n');
        }
    }

    /// Lines of one `kind`: `vt` or `vn`.
    pub fn vectors<const N: usize>(&mut self, kind: &str, all: impl IntoIterator<Item = [f32; N]>) {
        for vector in all {
            self.bytes.extend(kind.bytes());
            self.numbers(vector);
            self.bytes.push(b'\n');
        }
    }

    /// Writes an `f` line.
    #[inline]
    pub fn face<'r>(&mut self, corners: impl Iterator<Item = &'r Reference>) {
        self.bytes.push(b'f');
        for corner in corners {
            // Copying all the bytes and cutting them short is quicker than copying just some.
            let end = self.bytes.len() + usize::from(corner.length);
            self.bytes.extend_from_slice(&corner.bytes);
            self.bytes.truncate(end);
        }
        self.bytes.push(b'\n');
    }

    /// Writes numbers, each with the fewest digits that read back as the same `f32`.
    #[inline]
    fn numbers<const N: usize>(&mut self, numbers: [f32; N]) {
        for number in numbers {
            self.bytes.push(b' ');
            self.bytes
                .extend_from_slice(zmij::Buffer::new().format_finite(number).as_bytes());
        }
    }
}
