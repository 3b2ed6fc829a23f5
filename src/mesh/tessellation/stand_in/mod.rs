//! A user's own model, read from OBJ and fitted to the cell.

mod read;

use std::sync::Arc;

use super::template::{Corner, Template, area_normal};
use crate::geometry::{Bounds, Point, Vector};

/// A model that stands in for every box. It is stretched to fill the cell on all three axes, and
/// takes each part's material.
#[derive(Clone, Debug)]
pub struct StandIn(Arc<Model>);

#[derive(Debug, Default)]
struct Model {
    positions: Vec<Point>,
    /// Empty unless every face has them.
    normals: Vec<Vector>,
    faces: Vec<Vec<Corner>>,
}

/// Why an OBJ file is no [`StandIn`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct StandInError(String);

impl StandIn {
    /// Reads the faces of all objects in a Wavefront OBJ file, y up, and their normals if they all
    /// have them. Materials, texture coordinates, loose points and lines are ignored.
    ///
    /// # Errors
    ///
    /// If the file is malformed or has no faces.
    pub fn from_obj(bytes: impl AsRef<[u8]>) -> Result<Self, StandInError> {
        let mut model = Model::default();
        read::meshes(bytes.as_ref())?
            .iter()
            .for_each(|mesh| model.append(mesh));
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

    pub(super) fn template(&self, flat_normals: bool) -> Template {
        let Model {
            positions,
            normals,
            faces,
        } = &*self.0;
        if !flat_normals || !normals.is_empty() {
            return Template::new(positions.clone(), normals.clone(), faces);
        }
        let outline = |face: &Vec<Corner>| {
            face.iter()
                .map(|&[p, _]| positions[p as usize])
                .collect::<Vec<_>>()
        };
        let normals = faces
            .iter()
            .map(|face| area_normal(&outline(face)))
            .collect();
        let with_normal =
            |(face, normal): (&Vec<Corner>, u32)| face.iter().map(|&[p, _]| [p, normal]).collect();
        Template::new(
            positions.clone(),
            normals,
            &faces.iter().zip(0..).map(with_normal).collect::<Vec<_>>(),
        )
    }
}

impl Model {
    fn append(&mut self, mesh: &tobj::Mesh) {
        let has_normals = !mesh.normal_indices.is_empty();
        let (first_position, first_normal) =
            (self.positions.len() as u32, self.normals.len() as u32);
        let (positions, normals) = (mesh.positions.chunks(3), mesh.normals.chunks(3));
        self.positions.extend(positions.map(Point::from_slice));
        if has_normals {
            self.normals.extend(normals.map(Vector::from_row_slice));
        }
        let normal = |i: usize| {
            if has_normals {
                first_normal + mesh.normal_indices[i]
            } else {
                0
            }
        };
        let mut corners = mesh
            .indices
            .iter()
            .enumerate()
            .map(|(i, position)| [first_position + position, normal(i)]);
        // tobj lists no arities if all faces are triangles.
        let mut arities = mesh.face_arities.iter();
        while corners.len() > 0 {
            self.faces.push(
                corners
                    .by_ref()
                    .take(arities.next().map_or(3, |&n| n as usize))
                    .collect(),
            );
        }
    }

    /// A model that is flat along an axis lies in the middle of the cell.
    fn fit(&mut self) -> Result<(), StandInError> {
        let bounds = Bounds::around(self.positions.iter().copied());
        let size = Vector::from(bounds.size()).map(|side| if side > 0. { side } else { 1. });
        for point in &mut self.positions {
            *point = Point::new(0., 0.5, 0.) + (*point - bounds.centre()).component_div(&size);
        }
        self.normals
            .iter_mut()
            .for_each(|normal| normal.component_mul_assign(&size));
        match self
            .positions
            .iter()
            .flat_map(|point| point.iter())
            .all(|c| c.is_finite())
        {
            true => Ok(()),
            false => Err(StandInError("a vertex is not finite".into())),
        }
    }
}
