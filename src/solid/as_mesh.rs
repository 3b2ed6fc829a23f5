//! The solid in the mesh formats, which are y up and in metres.

use std::io::{self, Write};

use super::model::UPRIGHT;
use super::skin::single;
use super::{Error, Solid, rounding, verify};
use crate::mesh::{self, Companion, Surface};

/// Writes the solid with its first part over the origin, as in a mesh.
///
/// A change of unit rounds the coordinates anew, so they are mended and verified anew.
pub fn write(
    solid: &Solid,
    format: mesh::Format,
    out: &mut dyn Write,
    companion: Option<Companion>,
) -> Result<(), Error> {
    let mut skin = solid.skin.clone();
    for vertex in &mut skin.vertices {
        *vertex = (*vertex - solid.root) / 1000.;
    }
    rounding::round(&mut skin, solid.relief);
    verify::sound(&skin, solid.report.pieces)?;

    let y_up = UPRIGHT.inverse();
    let vertices: Vec<_> = skin
        .vertices
        .iter()
        .map(|&vertex| single(y_up.point(vertex)))
        .collect();
    let surface = Surface {
        name: &solid.name,
        normals: solid.normals,
        vertices: &vertices,
        triangles: &skin.triangles,
        materials: &skin.palette,
        triangle_materials: &skin.materials,
    };
    surface
        .write(format, out, companion)
        .map_err(|error| match error {
            mesh::Error::Io(error) => Error::Io(error),
            other => io::Error::other(other).into(),
        })
}
