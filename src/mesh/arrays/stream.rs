//! Filling the arrays part by part, and writing them after their header.

use std::collections::BTreeMap;
use std::io::Write;

use serde_json::{Value, json};

use super::header::{bones, materials, poses};
use super::polygons::Polygons;
use crate::geometry::IndexSet;
use crate::mesh::animation::RigBinding;
use crate::mesh::arrangement::Arrangement;
use crate::mesh::error::Error;
use crate::mesh::materials::MaterialTable;
use crate::mesh::precision::{self, Collapsed};
use crate::mesh::prepared::Prepared;
use crate::mesh::prototype::NumberedPart;
use crate::mesh::report::Report;
use crate::mesh::tessellation::{Placement, Template};
use crate::scene::Part;

/// About the bytes that a corner takes, with its share of the other arrays.
const BYTES_A_CORNER: u64 = 24;

/// An array that nothing fills stays empty.
#[derive(Default)]
struct Arrays {
    positions: Vec<f32>,
    edges: Vec<u32>,
    sharp_edges: Vec<u32>,
    corner_vertices: Vec<u32>,
    corner_edges: Vec<u32>,
    corner_uvs: Vec<f32>,
    corner_normals: Vec<f32>,
    face_starts: Vec<u32>,
    faces_are_flat: Vec<u32>,
    face_groups: Vec<u32>,
    /// For each part: its vertices, faces, level, shape, material, bone and stage.
    parts: Vec<u32>,
    part_colours: Vec<f32>,
    /// For each part, the pivot and then the move with its parent.
    part_shrinkages: Vec<f32>,
}

pub(in crate::mesh) fn write(
    mesh: &Prepared,
    arrangement: &Arrangement,
    out: &mut dyn Write,
) -> Result<Report, Error> {
    check_size(mesh)?;
    let table = MaterialTable::coloured(mesh.scene.materials());
    let mut arrays = Arrays::default();
    let mut shapes = IndexSet::default();
    let mut collapsed = Collapsed::default();
    let mut known_polygons = BTreeMap::new();
    let mut scratch = Template::default();
    for NumberedPart { number, part } in arrangement.prototypes[0].all() {
        let template = mesh.templates.of(&part, &mut scratch);
        let id = mesh.templates.id(&part);
        let mirrored = part.transform.mirrors();
        if id.is_none() {
            // Each joint has polygons of its own.
            known_polygons.remove(&(id, mirrored));
        }
        let known = known_polygons.entry((id, mirrored));
        let polygons = known.or_insert_with(|| Polygons::new(template, mirrored));
        let placement = Placement::new(&part.transform, mesh.scale);
        collapsed.check(&placement, part.lineage.level);
        arrays.add_polygons(template, polygons, &placement, mesh.options.normals);

        let binding = mesh.rig.as_ref().map(|rig| rig.binding(number));
        let (shape, _) = shapes.insert_full(part.shape_name());
        let material = table.index_of_part(&part);
        arrays.add_part(
            &part,
            template,
            shape,
            material,
            binding.unwrap_or_default(),
        );
    }

    let mut header = json!({
        "shapes": shapes.into_iter().collect::<Vec<_>>(),
        "materials": materials(&table, &mesh.options.name),
        "vertex_colours": table.vertex_colours,
    });
    let mut rotations = Vec::new();
    if let Some(growth) = mesh.growth() {
        header["growth"] = json!({ "times": growth.times, "weights": growth.weights });
    }
    if let Some(wind) = mesh.wind() {
        header["wind"] = json!({ "times": wind.times, "bones": bones(wind) });
        rotations = poses(wind);
    }
    arrays.write(header, &rotations, out)?;
    Ok(Report {
        layout: arrangement.layout,
        objects: 1,
        vertex_colours: table.vertex_colours,
        rounded_materials: table.mixes_finishes,
        collapsed_parts: precision::count(
            &mesh.scene,
            mesh.scale,
            arrangement,
            [(0, collapsed)].into_iter(),
        ),
        ..mesh.report()
    })
}

/// The arrays are held in memory, so they have the limit of a GLB.
fn check_size(mesh: &Prepared) -> Result<(), Error> {
    if mesh.scene.part_count() <= mesh.most_parts_in_glb() {
        return Ok(());
    }
    let mut corners = 0;
    for id in mesh
        .scene
        .parts()
        .filter_map(|part| mesh.templates.id(&part))
    {
        let template = mesh.templates.get(id);
        corners += (template.triangles.len() + 2 * template.faces.len()) as u64;
    }
    if corners * BYTES_A_CORNER > u32::MAX.into() {
        return Err(Error::TooLarge);
    }
    Ok(())
}

fn z_up([x, y, z]: [f32; 3]) -> [f32; 3] {
    // Edit Mode turns -0 into 0, which would pass for an edit.
    [x + 0., 0. - z, y + 0.]
}

impl Arrays {
    fn add_polygons(
        &mut self,
        template: &Template,
        polygons: &Polygons,
        placement: &Placement,
        with_normals: bool,
    ) {
        let first_vertex = (self.positions.len() / 3) as u32;
        let first_edge = (self.edges.len() / 2) as u32;
        let first_corner = self.corner_vertices.len() as u32;
        let append = |array: &mut Vec<u32>, numbers: &[u32], first: u32| {
            array.extend(numbers.iter().map(|number| first + number));
        };
        for &point in &template.positions {
            self.positions.extend(z_up(placement.position(point)));
        }
        append(&mut self.edges, polygons.edges.as_flattened(), first_vertex);
        append(&mut self.sharp_edges, &polygons.sharp_edges, first_edge);
        append(&mut self.corner_edges, &polygons.corner_edges, first_edge);
        append(&mut self.face_starts, &polygons.starts, first_corner);
        self.faces_are_flat
            .extend(polygons.are_flat.iter().map(|&flat| u32::from(flat)));
        self.face_groups.extend(&template.face_groups);
        self.face_groups.resize(self.face_starts.len(), 0);

        let corners = || polygons.corners.iter();
        self.corner_vertices
            .extend(corners().map(|corner| first_vertex + corner.position));
        if !template.uvs.is_empty() {
            let uvs = template.uvs.coordinates(placement);
            self.corner_uvs
                .extend(corners().flat_map(|corner| uvs[corner.uv as usize]));
        }
        if with_normals {
            let normals = corners().map(|corner| template.normals[corner.normal as usize]);
            self.corner_normals
                .extend(normals.map(placement.normals()).flat_map(z_up));
        }
    }

    fn add_part(
        &mut self,
        part: &Part,
        template: &Template,
        shape: usize,
        material: u16,
        binding: RigBinding,
    ) {
        self.parts.extend([
            template.positions.len() as u32,
            template.faces.len() as u32,
            part.level(),
            shape as u32,
            material.into(),
            binding.bone.map_or(0, u32::from),
            binding
                .shrinkage
                .map_or(0, |shrinkage| shrinkage.stage.into()),
        ]);
        self.part_colours
            .extend(part.material.colour.srgb().map(|channel| channel as f32));
        self.part_colours.push(part.material.opacity);
        if let Some(shrinkage) = binding.shrinkage {
            self.part_shrinkages.extend(z_up(shrinkage.pivot));
            self.part_shrinkages.extend(z_up(shrinkage.with_parent));
        }
    }

    fn write(
        &self,
        mut header: Value,
        rotations: &[f32],
        out: &mut dyn Write,
    ) -> Result<(), Error> {
        let floats = [
            ("positions", &self.positions[..]),
            ("corner_uvs", &self.corner_uvs),
            ("corner_normals", &self.corner_normals),
            ("part_colours", &self.part_colours),
            ("part_shrinkages", &self.part_shrinkages),
            ("rotations", rotations),
        ];
        let integers = [
            ("edges", &self.edges),
            ("sharp_edges", &self.sharp_edges),
            ("corner_vertices", &self.corner_vertices),
            ("corner_edges", &self.corner_edges),
            ("face_starts", &self.face_starts),
            ("faces_are_flat", &self.faces_are_flat),
            ("face_groups", &self.face_groups),
            ("parts", &self.parts),
        ];
        header["floats"] = json!(floats.map(|(name, array)| (name, array.len())));
        header["integers"] = json!(integers.map(|(name, array)| (name, array.len())));
        let mut text = header.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        out.write_all(&(text.len() as u32).to_le_bytes())?;
        out.write_all(&text)?;
        for (_, array) in floats {
            write_words(array, f32::to_le_bytes, out)?;
        }
        for (_, array) in integers {
            write_words(array, u32::to_le_bytes, out)?;
        }
        Ok(())
    }
}

fn write_words<T: Copy>(
    numbers: &[T],
    bytes: impl Fn(T) -> [u8; 4],
    out: &mut dyn Write,
) -> std::io::Result<()> {
    const BLOCK: usize = 1 << 16;
    for block in numbers.chunks(BLOCK) {
        let words: Vec<_> = block.iter().map(|&number| bytes(number)).collect();
        out.write_all(words.as_flattened())?;
    }
    Ok(())
}
