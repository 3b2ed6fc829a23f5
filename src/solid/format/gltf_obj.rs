//! The solid in the mesh formats, which are y up and in metres.

use std::io::{self, Write};

use crate::mesh::{self, Companion, Surface};
use crate::solid::prepare::Z_UP;
use crate::solid::triangle_mesh::to_f32;
use crate::solid::union::{round, verify};
use crate::solid::{Error, Solid};

/// Writes the solid with its first part over the origin, as in a mesh.
///
/// A change of unit rounds the coordinates anew, so they are repaired and verified anew.
pub fn write(
    solid: &Solid,
    format: mesh::Format,
    out: &mut dyn Write,
    companion: Option<Companion>,
) -> Result<(), Error> {
    let mut mesh = solid.mesh.clone();
    for vertex in &mut mesh.vertices {
        *vertex = (*vertex - solid.root) / 1000.;
    }
    round::round(&mut mesh, solid.steepest);
    verify::sound(&mesh, solid.report.pieces)?;

    let y_up = Z_UP.inverse();
    let vertices = mesh.vertices.iter().map(|&vertex| y_up.point(vertex));
    let vertices: Vec<_> = vertices.map(to_f32).collect();
    let surface = Surface {
        name: &solid.options.name,
        normals: solid.options.normals,
        vertices: &vertices,
        triangles: &mesh.triangles,
        materials: &mesh.materials,
        triangle_materials: &mesh.triangle_materials,
    };
    surface
        .write(format, out, companion)
        .map_err(|error| match error {
            mesh::Error::Io(error) => Error::Io(error),
            other => io::Error::other(other).into(),
        })
}
