//! A connected surface as one primitive. Importers copy the vertices of each primitive, so several
//! would open the surface wherever the material changes.

use std::io::Write;

use gltf_json::Accessor;
use gltf_json::accessor::{ComponentType, Type};
use gltf_json::buffer::Target;
use gltf_json::mesh::Semantic;

use super::document::{Document, accessor};
use super::extent::Extent;
use super::material;
use super::vertices::colour_words;
use crate::geometry::Transform;
use crate::mesh::materials::MaterialTable;
use crate::mesh::{Companion, Error, Format};
use crate::scene::Material;

/// The target of a view that holds an attribute of vertices.
const VERTEX_DATA: Option<Target> = Some(Target::ArrayBuffer);

/// Triangles whose materials are on their vertices.
pub(in crate::mesh) struct Painted<'a> {
    pub positions: Vec<[f32; 3]>,
    /// Empty if readers are to shade the faces flat.
    pub normals: Vec<[f32; 3]>,
    pub materials: &'a [Material],
    /// For each vertex, an index into `materials`.
    pub vertex_materials: Vec<u32>,
    pub triangles: Vec<[u32; 3]>,
}

impl Painted<'_> {
    /// Writes a file of one object called `name`.
    pub fn write(
        &self,
        name: &str,
        format: Format,
        out: &mut dyn Write,
        companion: Option<Companion>,
    ) -> Result<(), Error> {
        let table = self.material_table();
        let double_sided = false;
        let mut document = Document::new(name);
        material::add_all(&mut document, &table, double_sided);
        let indices = document.indices(&self.triangles);

        let mut accessors = vec![(Semantic::Positions, self.store_positions(&mut document))];
        if !self.normals.is_empty() {
            let normals = document.floats(self.normals.as_flattened(), Type::Vec3, VERTEX_DATA);
            accessors.push((Semantic::Normals, normals));
        }
        if table.vertex_colours {
            accessors.push((Semantic::Colors(0), self.store_colours(&mut document)));
        }
        // A primitive has one material, so each vertex looks up its emission, roughness and metalness
        // in textures.
        if table.entries.len() > 1 {
            material::merge(&mut document, &table)?;
            accessors.push((
                Semantic::TexCoords(0),
                self.store_uvs(&mut document, &table),
            ));
        }

        let attributes = document.attributes(accessors);
        let only_material = 0;
        let primitive =
            document.primitive(attributes, indices, self.triangles.len(), only_material);
        let scale = 1.;
        let nodes = document.objects(name, vec![primitive], &[Transform::IDENTITY], scale);
        // Every vertex is stored in the document, so none is left to stream.
        document.write(nodes, format, out, companion, |_| Ok(()))
    }

    fn material_of_each_vertex(&self) -> impl Iterator<Item = &Material> {
        let indices = self.vertex_materials.iter();
        indices.map(|&index| &self.materials[index as usize])
    }

    /// The file's materials. Only a surface that is all one material needs no colours on its vertices.
    fn material_table(&self) -> MaterialTable<'_> {
        if let Some(first) = self.material_of_each_vertex().next()
            && self.material_of_each_vertex().all(|other| other == first)
        {
            return MaterialTable::exact_or_uncoloured(std::slice::from_ref(first));
        }
        MaterialTable::uncoloured(self.materials)
    }

    fn store_positions(&self, document: &mut Document) -> Accessor {
        let mut extent = Extent::EMPTY;
        for &position in &self.positions {
            extent = extent.with(position);
        }
        extent.bound(document.floats(self.positions.as_flattened(), Type::Vec3, VERTEX_DATA))
    }

    fn store_colours(&self, document: &mut Document) -> Accessor {
        let bytes = self
            .material_of_each_vertex()
            .flat_map(colour_words)
            .flatten();
        let view = document.store(bytes, VERTEX_DATA);
        let offset = 0;
        Accessor {
            normalized: true,
            ..accessor(
                view,
                offset,
                self.positions.len(),
                ComponentType::U16,
                Type::Vec4,
            )
        }
    }

    /// Stores texture coordinates that put each vertex at the centre of its material's pixel, in the
    /// textures of [`material::merge`].
    fn store_uvs(&self, document: &mut Document, table: &MaterialTable) -> Accessor {
        let width = table.entries.len() as f32;
        let mut uvs: Vec<f32> = Vec::with_capacity(2 * self.vertex_materials.len());
        for material in self.material_of_each_vertex() {
            let pixel = f32::from(table.index_of_material(material));
            uvs.extend([(pixel + 0.5) / width, 0.5]);
        }
        document.floats(&uvs, Type::Vec2, VERTEX_DATA)
    }
}
