//! A user's own model, read from OBJ and fitted to the cell.

mod read;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::polygon::{Corner, outline};
use super::template::Template;
use super::uv::UvMap;
use crate::geometry::{Bounds, CELL_CENTRE, Point, Vector, cycle, polygon_normal};

/// A model that stands in for every box. It is stretched to fill the cell on all three axes, and
/// takes each part's material.
#[derive(Clone, Debug)]
pub struct StandIn(Arc<Model>);

#[derive(Debug, Default)]
struct Model {
    positions: Vec<Point>,
    /// Empty unless every face has them.
    normals: Vec<Vector>,
    uvs: Vec<[f64; 2]>,
    faces: Vec<Vec<Corner>>,
    /// For each face, whether it has texture coordinates.
    textured: Vec<bool>,
}

/// Why an OBJ file is no [`StandIn`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct StandInError(String);

impl StandIn {
    /// Reads the faces of all objects in a Wavefront OBJ file, y up, with their texture
    /// coordinates, and their normals if they all have them. Materials, loose points and lines are
    /// ignored.
    ///
    /// # Errors
    ///
    /// If the file is malformed or has no faces.
    pub fn from_obj(bytes: impl AsRef<[u8]>) -> Result<Self, StandInError> {
        let (mesh, textured) = read::mesh(bytes.as_ref()).map_err(StandInError)?;
        let mut model = Model::new(&mesh, textured);
        if model.faces.is_empty() {
            return Err(StandInError(
                "it has no faces; a part must be a Wavefront OBJ model".into(),
            ));
        }
        model.fit()?;
        Ok(Self(Arc::new(model)))
    }

    pub(super) fn has_normals(&self) -> bool {
        !self.0.normals.is_empty()
    }

    pub(super) fn has_uvs(&self) -> bool {
        !self.0.uvs.is_empty()
    }

    /// Whether the model is open, or is not wound to face outwards.
    pub(super) fn shows_back_faces(&self) -> bool {
        let (mut edges, mut volume) = (FxHashMap::<_, i64>::default(), 0.);
        // Faces may meet at vertices that are listed twice. Adding 0 takes -0 to 0.
        let key = |point: Point| <[u64; 3]>::from(point.coords.map(|c| (c + 0.).to_bits()));
        for face in &self.0.faces {
            let points = outline(face, &self.0.positions);
            volume += polygon_normal(&points).dot(&points[0].coords);
            for [a, b] in cycle(&points).map(|ends| ends.map(key)) {
                *edges.entry((a.min(b), a.max(b))).or_default() += a.cmp(&b) as i64;
            }
        }
        volume < 0. || edges.values().any(|&balance| balance != 0)
    }

    pub(super) fn template(&self, flat_normals: bool, uv: bool) -> Template {
        let model = &*self.0;
        let (mut normals, mut faces) = (model.normals.clone(), model.faces.clone());
        if flat_normals && normals.is_empty() {
            for (face, index) in faces.iter_mut().zip(0..) {
                normals.push(polygon_normal(&outline(face, &model.positions)));
                face.iter_mut().for_each(|corner| corner.normal = index);
            }
        }
        let uvs =
            uv.then(|| UvMap::of_model(&model.positions, &model.uvs, &model.textured, &mut faces));
        let positions = model.positions.clone();
        Template::new(positions, normals, uvs.unwrap_or_default(), &faces)
    }
}

impl Model {
    fn new(mesh: &tobj::Mesh, textured: Vec<bool>) -> Self {
        let or_zero = |indices: &[u32], corner: usize| indices.get(corner).copied().unwrap_or(0);
        let mut corners = (0..mesh.indices.len()).map(|i| Corner {
            position: mesh.indices[i],
            normal: or_zero(&mesh.normal_indices, i),
            uv: or_zero(&mesh.texcoord_indices, i),
        });
        // tobj lists no arities if all faces are triangles.
        let arity = |face: usize| *mesh.face_arities.get(face).unwrap_or(&3) as usize;
        let faces = (0..textured.len()).map(|face| corners.by_ref().take(arity(face)).collect());
        Self {
            positions: mesh.positions.chunks(3).map(Point::from_slice).collect(),
            normals: mesh.normals.chunks(3).map(Vector::from_row_slice).collect(),
            uvs: mesh.texcoords.as_chunks().0.into(),
            faces: faces.collect(),
            textured,
        }
    }

    /// A model that is flat along an axis lies in the middle of the cell.
    fn fit(&mut self) -> Result<(), StandInError> {
        let bounds = Bounds::around(self.positions.iter().copied());
        let size = Vector::from(bounds.size()).map(|side| if side > 0. { side } else { 1. });
        for point in &mut self.positions {
            *point = CELL_CENTRE + (*point - bounds.centre()).component_div(&size);
        }
        self.normals
            .iter_mut()
            .for_each(|normal| normal.component_mul_assign(&size));
        let coordinates = self.positions.iter().flat_map(|point| point.iter());
        let mut numbers = coordinates.chain(self.uvs.as_flattened());
        match numbers.all(|c| c.is_finite()) {
            true => Ok(()),
            false => Err(StandInError("a vertex is not finite".into())),
        }
    }
}
