//! OBJ text as modelling programs write it, made plain enough for tobj.
//!
//! tobj does not join continued lines, invents the normals that a face lacks, and overflows on a wild
//! index. So it is given only `v`, `vt`, `vn` and checked `f` statements. Each is put whole on the line
//! where it began, so that errors have the file's own line numbers.

use std::fmt::Display;
use std::sync::Arc;

use super::model::{Model, ModelFace};
use crate::geometry::{Point, Vector};
use crate::mesh::tessellation::Corner;

// The fields of a corner such as `7/2/5`.
const POSITION: usize = 0;
const UV: usize = 1;
const NORMAL: usize = 2;

/// The words of one line.
type Statement<'a> = Vec<&'a str>;

/// All objects' faces as one model.
pub(super) fn model(bytes: &[u8]) -> Result<Model, String> {
    let text = crate::text::decode(bytes).text;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let statements = statements(&text);
    let at_line = |number: usize, cause: &dyn Display| {
        let statement = statements[number - 1].join(" ").escape_debug().to_string();
        format!("line {number}: {cause}: `{statement:.80}`")
    };

    let mut plain = PlainText::new(&statements);
    for (words, number) in statements.iter().zip(1..) {
        plain.add(words).map_err(|cause| at_line(number, &cause))?;
    }

    let mut unread = plain.text.as_bytes();
    let no_materials = |_: &_| Ok(Default::default());
    match tobj::load_obj_buf(&mut unread, &Default::default(), no_materials) {
        Ok((mut objects, _)) => {
            // The plain text has no `o`, `g` or `usemtl`, so tobj finds at most one object.
            let mesh = objects.pop().map(|object| object.mesh).unwrap_or_default();
            Ok(assemble(&mesh, plain.faces, plain.libraries))
        }
        Err(error) => {
            // tobj's error names no line, but how far it read tells which.
            let read = &plain.text[..plain.text.len() - unread.len()];
            Err(at_line(read.lines().count().max(1), &error))
        }
    }
}

/// The words of each line, without comments. A line that ends in `\` takes the words of the next, which
/// is left empty.
fn statements(text: &str) -> Vec<Statement<'_>> {
    let mut statements = Vec::<Statement>::new();
    // The line on which the present statement began.
    let mut first = 0;
    for line in text.lines() {
        // In a name, such as the `Material_#25` of 3ds Max, `#` starts no comment.
        let line = match line.split_whitespace().next() {
            Some("usemtl" | "mtllib") => line,
            _ => line.split('#').next().unwrap_or_default(),
        };
        let line = line.trim_end();
        statements.push(Vec::new());
        statements[first].extend(line.trim_end_matches('\\').split_whitespace());
        if !line.ends_with('\\') {
            first = statements.len();
        }
    }
    statements
}

/// The text for tobj, with a line for each of the file's, and what tobj would lose of each face.
struct PlainText {
    text: String,
    /// The faces so far. `assemble` gives them their corners.
    faces: Vec<ModelFace>,
    /// Whether any face has texture coordinates.
    has_uvs: bool,
    /// Whether every face has normals.
    has_normals: bool,
    /// How many `v`, `vt` and `vn` statements there are so far, indexed by `POSITION`, `UV` and `NORMAL`.
    counts: [i64; 3],
    /// The material that is in use.
    material: Arc<str>,
    libraries: Vec<String>,
    /// For each `vt` so far, whether its numbers are finite.
    usable_uvs: Vec<bool>,
}

impl PlainText {
    fn new(statements: &[Statement]) -> Self {
        let of_kind = |kind| {
            statements
                .iter()
                .filter(move |words| words.first() == Some(&kind))
        };
        let corners = || of_kind("f").flat_map(|words| &words[1..]);
        Self {
            text: String::new(),
            faces: Vec::new(),
            has_uvs: of_kind("vt").any(|words| is_finite(words))
                && corners().any(|corner| field(corner, UV).is_some()),
            has_normals: of_kind("vn").next().is_some()
                && of_kind("vn").all(|words| is_finite(words))
                && corners().all(|corner| field(corner, NORMAL).is_some()),
            counts: [0; 3],
            material: "".into(),
            libraries: Vec::new(),
            usable_uvs: Vec::new(),
        }
    }

    /// Adds one line to the text: the statement if tobj needs it, or else an empty line.
    fn add(&mut self, words: &[&str]) -> Result<(), &'static str> {
        // The keyword and three coordinates. Any more are a weight or a colour, and are dropped.
        let three_numbers = || words[..words.len().min(4)].join(" ");
        match words {
            ["v", ..] => {
                self.counts[POSITION] += 1;
                self.text += &three_numbers();
            }
            ["vn", ..] if self.has_normals => {
                self.counts[NORMAL] += 1;
                self.text += &three_numbers();
            }
            ["vt", ..] if self.has_uvs => {
                self.counts[UV] += 1;
                // The second coordinate is optional, so add a 0. tobj ignores any after the second.
                self.usable_uvs.push(is_finite(words));
                let usable = if is_finite(words) {
                    words
                } else {
                    &["vt", "0"]
                };
                self.text += &(usable.join(" ") + " 0");
            }
            ["usemtl", name @ ..] => self.material = name.join(" ").into(),
            ["mtllib", names @ ..] => self.libraries.push(names.join(" ")),
            ["f", corners @ ..] => self.add_face(corners)?,
            _ => {}
        }
        self.text.push('\n');
        Ok(())
    }

    /// Adds the `f` statement of the corners as `written`. A corner at the same vertex as its neighbour
    /// is dropped, and so is a face that is left with fewer than three.
    fn add_face(&mut self, written: &[&str]) -> Result<(), &'static str> {
        let textured = self.has_uvs && written.iter().all(|corner| field(corner, UV).is_some());
        let mut corners = Vec::new();
        for corner in written {
            // The 1s are placeholders: if any face has texture coordinates, tobj is given them for all.
            let mut indices = [self.index(corner, POSITION)?, 1, 1];
            if textured {
                indices[UV] = self.index(corner, UV)?;
            }
            if self.has_normals {
                indices[NORMAL] = self.index(corner, NORMAL)?;
            }
            corners.push(indices);
        }
        corners.dedup_by_key(|corner| corner[POSITION]);
        // A face is a loop, so its last corner is a neighbour of its first.
        let first = corners.first().map(|corner| corner[POSITION]);
        corners.pop_if(|last| Some(last[POSITION]) == first);
        if corners.len() < 3 {
            return Ok(());
        }

        let is_usable = |corner: &[i64; 3]| self.usable_uvs[corner[UV] as usize - 1];
        let textured = textured && corners.iter().all(is_usable);
        self.text.push('f');
        for [position, uv, normal] in corners {
            self.text += &match (self.has_uvs, self.has_normals) {
                (false, false) => format!(" {position}"),
                (true, false) => format!(" {position}/{uv}"),
                (false, true) => format!(" {position}//{normal}"),
                (true, true) => format!(" {position}/{uv}/{normal}"),
            };
        }
        self.faces.push(ModelFace {
            corners: Vec::new(),
            textured,
            material: self.material.clone(),
        });
        Ok(())
    }

    /// One field of a corner, as an index that counts from 1. A negative one counts from the end.
    fn index(&self, corner: &str, which: usize) -> Result<i64, &'static str> {
        let count = self.counts[which];
        match field(corner, which).and_then(|text| text.parse::<i64>().ok()) {
            Some(index) if (1..=count).contains(&index) => Ok(index),
            Some(index) if (-count..0).contains(&index) => Ok(count + 1 + index),
            _ => Err("a corner of this face is not in the file"),
        }
    }
}

/// Whether a `vt` or `vn` statement holds only finite numbers. Exporters write `nan`, or `-nan(ind)`,
/// for a face with no area.
fn is_finite(statement: &[&str]) -> bool {
    let mut numbers = statement[1..].iter();
    numbers.all(|number| number.parse().is_ok_and(f64::is_finite))
}

/// The text of a corner's `POSITION`, `UV` or `NORMAL` field. `None` if it is missing or empty.
fn field(corner: &str, which: usize) -> Option<&str> {
    corner
        .split('/')
        .nth(which)
        .filter(|index| !index.is_empty())
}

/// The model of what tobj read, whose `faces` are still to be given their corners.
fn assemble(mesh: &tobj::Mesh, mut faces: Vec<ModelFace>, libraries: Vec<String>) -> Model {
    let or_zero = |indices: &[u32], corner: usize| indices.get(corner).copied().unwrap_or(0);
    let mut corners = (0..mesh.indices.len()).map(|i| Corner {
        position: mesh.indices[i],
        normal: or_zero(&mesh.normal_indices, i),
        uv: or_zero(&mesh.texcoord_indices, i),
    });
    for (number, face) in faces.iter_mut().enumerate() {
        // tobj lists no arities if all faces are triangles.
        let arity = mesh.face_arities.get(number).copied().unwrap_or(3);
        face.corners = corners.by_ref().take(arity as usize).collect();
    }
    let (uvs, _) = mesh.texcoords.as_chunks();
    Model {
        positions: mesh.positions.chunks(3).map(Point::from_slice).collect(),
        normals: mesh.normals.chunks(3).map(Vector::from_row_slice).collect(),
        uvs: uvs.into(),
        faces,
        libraries,
    }
}
