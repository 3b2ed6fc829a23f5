//! One connected triangle mesh, such as a united solid, in the mesh formats.

use std::collections::BTreeMap;
use std::io::Write;

use super::gltf::{Document, Extent, Vertices, colour_words};
use super::materials::MaterialTable;
use super::obj::{Text, preamble, reference};
use super::{Companion, Error, Format, write_pair};
use crate::geometry::Transform;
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
    /// Writes one object. If there are hundreds of materials, or an OBJ has no companion, each
    /// vertex has the colour of one of its triangles.
    pub fn write(
        &self,
        format: Format,
        out: &mut dyn Write,
        companion: Option<Companion>,
    ) -> Result<(), Error> {
        write_pair(out, companion, |out, companion| match format {
            Format::Glb | Format::Gltf => self.write_gltf(format, out, companion),
            Format::Obj => self.write_obj(out, companion),
        })
    }

    fn write_gltf(
        &self,
        format: Format,
        out: &mut dyn Write,
        companion: Option<Companion>,
    ) -> Result<(), Error> {
        let table = MaterialTable::multiplied(self.materials);
        let mut document = Document::new(self.name, &table, self.materials);
        let groups = self.by_entry(&table);
        let indices: Vec<_> = groups
            .values()
            .map(|triangles| document.indices(triangles))
            .collect();
        let attributes = document.vertices(&Vertices {
            count: self.vertices.len(),
            normals: false,
            colours: table.vertex_colours,
            extent: self
                .vertices
                .iter()
                .copied()
                .fold(Extent::EMPTY, Extent::with),
        });
        let primitives = groups
            .iter()
            .zip(indices)
            .map(|((&entry, triangles), indices)| {
                document.primitive(attributes.clone(), indices, triangles.len(), entry)
            });
        let primitives = primitives.collect();
        let nodes = document.objects(self.name, primitives, &[Transform::IDENTITY], 1.);
        document.write(nodes, format, out, companion, |out| {
            let mut words = Vec::new();
            for (position, material) in self.coloured_vertices() {
                words.extend(position.map(f32::to_le_bytes));
                words.extend(
                    table
                        .vertex_colours
                        .then(|| colour_words(material))
                        .into_iter()
                        .flatten(),
                );
            }
            out.write_all(words.as_flattened())
        })
    }

    fn write_obj(&self, out: &mut dyn Write, companion: Option<Companion>) -> Result<(), Error> {
        let table = MaterialTable::approximate(self.materials);
        let names = preamble(self.name, &table, out, companion)?;
        let mut bytes = Vec::new();
        let mut text = Text::new(&mut bytes);
        text.object(self.name);
        for (position, material) in self.coloured_vertices() {
            let colour = (table.vertex_colours || names.is_empty()).then_some(material.colour);
            text.positions([position].into_iter(), colour);
        }
        for (entry, triangles) in self.by_entry(&table) {
            text.use_material(&names, entry);
            for triangle in triangles {
                text.face(triangle.map(|vertex| reference(vertex.into(), None)).iter());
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

    fn coloured_vertices(&self) -> impl Iterator<Item = ([f32; 3], &Material)> {
        let mut materials = vec![0; self.vertices.len()];
        for (triangle, &material) in self.triangles.iter().zip(self.triangle_materials) {
            triangle
                .iter()
                .for_each(|&vertex| materials[vertex as usize] = material);
        }
        self.vertices
            .iter()
            .copied()
            .zip(materials.into_iter().map(|id| &self.materials[id as usize]))
    }
}
