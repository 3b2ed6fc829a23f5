//! A model's faces, and what can be asked and made of them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::form;
use super::mtl::Mapping;
use crate::geometry::{Bounds, CELL_CENTRE, IndexSet, Point, Vector, cycle, polygon_normal};
use crate::mesh::tessellation::{Corner, Template, UvMap, outline};
use crate::scene::coplanar::Form;

/// A user's polygon mesh. Every position is a corner of some face.
#[derive(Clone, Debug)]
pub(in crate::mesh) struct Model {
    pub(super) positions: Vec<Point>,
    /// Empty unless every face has them.
    pub(super) normals: Vec<Vector>,
    pub(super) uvs: Vec<[f64; 2]>,
    pub(super) faces: Vec<ModelFace>,
    /// What follows each `mtllib` in its file.
    pub(super) libraries: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct ModelFace {
    pub corners: Vec<Corner>,
    /// Whether it has texture coordinates.
    pub textured: bool,
    /// The name of its material; empty if it has none.
    pub material: Arc<str>,
}

impl Model {
    pub fn has_normals(&self) -> bool {
        !self.normals.is_empty()
    }

    pub fn has_uvs(&self) -> bool {
        !self.uvs.is_empty()
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.positions.iter().copied())
    }

    pub(super) fn is_finite(&self) -> bool {
        let coordinates = self.positions.iter().flat_map(|point| point.iter());
        coordinates
            .chain(self.uvs.as_flattened())
            .all(|coordinate| coordinate.is_finite())
    }

    /// The corners of each face.
    fn outlines(&self) -> impl Iterator<Item = Vec<Point>> {
        self.faces
            .iter()
            .map(|face| outline(&face.corners, &self.positions))
    }

    /// Whether the model is open, or is not wound to face outwards.
    pub fn shows_back_faces(&self) -> bool {
        // Faces may meet at vertices that are listed twice, so a vertex is known by the bits of its
        // coordinates. Adding 0 takes -0 to 0, whose bits would otherwise differ.
        let key = |point: Point| {
            <[u64; 3]>::from(point.coords.map(|coordinate| (coordinate + 0.).to_bits()))
        };
        // How many more times each edge is run along one way than the other. In a closed surface whose
        // faces all wind alike, that is 0 for every edge.
        let mut balances = FxHashMap::<_, i64>::default();
        // A multiple of the signed volume, by the divergence theorem: negative if the faces look
        // inwards.
        let mut volume = 0.;
        for points in self.outlines() {
            volume += polygon_normal(&points).dot(&points[0].coords);
            for [start, end] in cycle(&points).map(|ends| ends.map(key)) {
                let edge = (start.min(end), start.max(end));
                // It is 1 or -1 by the edge's direction, and 0 for an edge of no length.
                let direction = start.cmp(&end) as i64;
                *balances.entry(edge).or_default() += direction;
            }
        }
        volume < 0. || balances.values().any(|&balance| balance != 0)
    }

    /// The names of the faces' materials, in the order of their first use.
    pub fn materials(&self) -> Vec<&str> {
        let names: IndexSet<&str> = self.faces.iter().map(|face| &*face.material).collect();
        names.into_iter().collect()
    }

    /// The faces of one material, with only the positions that they use.
    pub fn faces_of(&self, material: &str) -> Self {
        let mut faces = self.faces.clone();
        faces.retain(|face| *face.material == *material);
        let mut used = IndexSet::default();
        for corner in faces.iter_mut().flat_map(|face| &mut face.corners) {
            let (index, _) = used.insert_full(corner.position);
            corner.position = index as u32;
        }
        Self {
            positions: used
                .iter()
                .map(|&old| self.positions[old as usize])
                .collect(),
            normals: self.normals.clone(),
            uvs: self.uvs.clone(),
            faces,
            libraries: Vec::new(),
        }
    }

    /// Scales and moves the texture coordinates of one material's faces.
    pub(super) fn map_uvs(&mut self, material: &str, Mapping { scale, offset }: Mapping) {
        let mut new_indices = FxHashMap::default();
        for face in &mut self.faces {
            if !face.textured || *face.material != *material {
                continue;
            }
            for corner in &mut face.corners {
                let uv = self.uvs[corner.uv as usize];
                corner.uv = *new_indices.entry(corner.uv).or_insert_with(|| {
                    self.uvs
                        .push([0, 1].map(|axis| uv[axis] * scale[axis] + offset[axis]));
                    self.uvs.len() as u32 - 1
                });
            }
        }
    }

    /// The model as it lies in the cell, if the box of this `centre` and `size` becomes the cell.
    pub(super) fn fitted(&self, centre: Point, size: Vector) -> Self {
        let mut fitted = self.clone();
        for point in &mut fitted.positions {
            *point = CELL_CENTRE + (*point - centre).component_div(&size);
        }
        // Normals take the inverse of the scaling that points take.
        for normal in &mut fitted.normals {
            normal.component_mul_assign(&size);
        }
        fitted
    }

    /// What stands for the model in the search for coplanar faces: one rectangle if it is flat, or
    /// else the sides of the cell in which it has a face.
    /// The model must be fitted to the cell.
    pub fn form(&self) -> Form {
        form::of(&self.outlines().collect::<Vec<_>>())
    }

    /// With `flat_normals`, a model without normals gets one for each face.
    /// The model must be fitted to the cell.
    pub fn template(&self, flat_normals: bool, uv: bool) -> Template {
        let mut faces: Vec<_> = self.faces.iter().map(|face| face.corners.clone()).collect();
        let mut normals = self.normals.clone();
        if flat_normals && normals.is_empty() {
            for (face, index) in faces.iter_mut().zip(0..) {
                normals.push(polygon_normal(&outline(face, &self.positions)));
                for corner in face {
                    corner.normal = index;
                }
            }
        }
        let mut uvs = UvMap::default();
        if uv {
            let textured: Vec<_> = self.faces.iter().map(|face| face.textured).collect();
            uvs = UvMap::of_model(&self.positions, &self.uvs, &textured, &mut faces);
        }
        let mut materials = IndexSet::default();
        let group = |face: &ModelFace| materials.insert_full(face.material.clone()).0 as u32;
        Template {
            face_groups: self.faces.iter().map(group).collect(),
            ..Template::new(self.positions.clone(), normals, uvs, &faces)
        }
    }
}
