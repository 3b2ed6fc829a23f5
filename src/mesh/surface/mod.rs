//! One connected triangle mesh, such as a united solid, in the mesh formats.

mod paint;

use std::collections::BTreeMap;
use std::io::Write;

use super::materials::MaterialTable;
use super::obj::{Text, preamble, reference};
use super::{Companion, Error, Format, write_pair};
use crate::geometry::Vector;
use crate::scene::Material;

/// An indexed triangle mesh, whose vertices serve triangles of any material.
pub(crate) struct Surface<'a> {
    pub name: &'a str,
    /// Whether each face is given its normal.
    pub normals: bool,
    /// Y up, in metres.
    pub vertices: &'a [[f32; 3]],
    /// Anticlockwise from outside.
    pub triangles: &'a [[u32; 3]],
    pub materials: &'a [Material],
    /// For each triangle, an index into `materials`.
    pub triangle_materials: &'a [u32],
}

impl Surface<'_> {
    /// Writes one object, which stays connected unless it is a glTF with normals: those split the
    /// vertices. In an OBJ with hundreds of materials or no companion, each vertex has the colour of
    /// one of its triangles.
    pub fn write(
        &self,
        format: Format,
        out: &mut dyn Write,
        companion: Option<Companion>,
    ) -> Result<(), Error> {
        write_pair(out, companion, |out, companion| match format {
            Format::Glb | Format::Gltf => {
                paint::vertices(self).write(self.name, format, out, companion)
            }
            Format::Obj => self.write_obj(out, companion),
        })
    }

    fn write_obj(&self, out: &mut dyn Write, companion: Option<Companion>) -> Result<(), Error> {
        let table = MaterialTable::approximate(self.materials);
        let names = preamble(self.name, &table, out, companion)?;
        let mut bytes = Vec::new();
        let mut text = Text::new(&mut bytes);
        text.object(self.name);
        for (&position, material) in self.vertices.iter().zip(self.vertex_materials()) {
            let material = &self.materials[material as usize];
            let colour = (table.vertex_colours || names.is_empty()).then_some(material.colour);
            text.positions([position].into_iter(), colour);
        }
        let groups = self.by_entry(&table);
        if self.normals {
            let triangles = groups.values().flatten();
            text.normals(triangles.map(|&triangle| self.normal(triangle)));
        }
        let mut faces = 0..;
        for (entry, triangles) in groups {
            text.use_material(&names, entry);
            for triangle in triangles {
                let normal = faces.next().filter(|_| self.normals);
                text.face(
                    triangle
                        .map(|vertex| reference(vertex.into(), None, normal))
                        .iter(),
                );
            }
        }
        Ok(out.write_all(&bytes)?)
    }

    fn by_entry(&self, table: &MaterialTable) -> BTreeMap<u16, Vec<[u32; 3]>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (&triangle, &material) in self.triangles.iter().zip(self.triangle_materials) {
            groups
                .entry(table.index(&self.materials[material as usize]))
                .or_default()
                .push(triangle);
        }
        groups
    }

    /// For each vertex, the material of its largest triangle.
    fn vertex_materials(&self) -> Vec<u32> {
        let mut largest = vec![(0., 0); self.vertices.len()];
        for (&triangle, &material) in self.triangles.iter().zip(self.triangle_materials) {
            let area = area_normal(self.corners(triangle)).norm_squared();
            for vertex in triangle {
                if area >= largest[vertex as usize].0 {
                    largest[vertex as usize] = (area, material);
                }
            }
        }
        largest.into_iter().map(|(_, material)| material).collect()
    }

    fn corners(&self, triangle: [u32; 3]) -> [[f32; 3]; 3] {
        triangle.map(|vertex| self.vertices[vertex as usize])
    }

    fn normal(&self, triangle: [u32; 3]) -> [f32; 3] {
        let unit = area_normal(self.corners(triangle)).try_normalize(0.);
        unit.unwrap_or(Vector::y()).cast().into()
    }
}

/// A triangle's normal, as long as twice its area.
fn area_normal(corners: [[f32; 3]; 3]) -> Vector {
    let [a, b, c] = corners.map(|corner| Vector::from(corner.map(f64::from)));
    (b - a).cross(&(c - a))
}
