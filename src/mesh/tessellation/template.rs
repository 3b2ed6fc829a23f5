//! The vertices and faces of one part, before its transform is applied.

use rustc_hash::FxHashMap;

use super::polygon::{Corner, outline, triangulate};
use super::uv::UvMap;
use crate::geometry::{Face, IndexSet, Point, Polyhedron, Vector};

#[derive(Clone, Debug, Default)]
pub(in crate::mesh) struct Template {
    /// In the cell.
    pub positions: Vec<Point>,
    /// Empty if readers are to shade the faces flat.
    pub normals: Vec<Vector>,
    /// Empty if there are no texture coordinates.
    pub uvs: UvMap,
    /// The distinct corners.
    pub vertices: Vec<Corner>,
    /// Indices of vertices, anticlockwise from outside.
    pub faces: Vec<Vec<u32>>,
    /// For each face of a user's model, the number of its material. Empty for any other shape.
    pub face_groups: Vec<u32>,
    pub triangles: Vec<[u32; 3]>,
    /// Whether the vertices are just the cell's [`corners`](super::Placement::corners), in order.
    pub is_cell: bool,
}

impl Template {
    /// Numbers the distinct corners of `faces`, and cuts the faces into triangles. They may be concave.
    pub fn new(
        positions: Vec<Point>,
        normals: Vec<Vector>,
        uvs: UvMap,
        faces: &[Vec<Corner>],
    ) -> Self {
        let mut vertices = IndexSet::default();
        if normals.is_empty() && uvs.is_empty() {
            // With no other attribute, a vertex is a position, and keeps its number.
            for position in 0..positions.len() as u32 {
                vertices.insert(Corner {
                    position,
                    ..Corner::default()
                });
            }
        }
        let mut numbered_faces = Vec::new();
        let mut triangles = Vec::new();
        for face in faces {
            let mut numbers = Vec::new();
            for &corner in face {
                let (number, _) = vertices.insert_full(corner);
                numbers.push(number as u32);
            }
            for triangle in triangulate(&outline(face, &positions)) {
                triangles.push(triangle.map(|i| numbers[i]));
            }
            numbered_faces.push(numbers);
        }
        Self {
            positions,
            normals,
            uvs,
            vertices: vertices.into_iter().collect(),
            faces: numbered_faces,
            face_groups: Vec::new(),
            triangles,
            is_cell: false,
        }
    }

    /// The template of a built-in shape or a joint, with texture coordinates if `uv`. A round shape has
    /// normals even without `flat_normals`.
    pub fn of(solid: &Polyhedron, flat_normals: bool, uv: bool) -> Self {
        let bare = |&position: &u32| Corner {
            position,
            ..Corner::default()
        };
        let corners = |face: &Face| face.corners.iter().map(bare).collect();
        let mut faces: Vec<Vec<Corner>> = solid.faces.iter().map(corners).collect();

        let has_normals = flat_normals || solid.faces.iter().any(|face| face.curved);
        let mut normals = Vec::new();
        if has_normals {
            normals = assign_normals(solid, &mut faces);
        }
        let mut uvs = UvMap::default();
        if uv {
            uvs = UvMap::of_shape(solid, &mut faces);
        }
        Self {
            is_cell: solid.shape.fills_cell() && !has_normals && !uv,
            ..Self::new(solid.vertices.clone(), normals, uvs, &faces)
        }
    }
}

/// A normal for each flat face, and for each vertex of the curved surface. Sets the `normal` of the
/// corners of `faces`, which are the polyhedron's.
fn assign_normals(solid: &Polyhedron, faces: &mut [Vec<Corner>]) -> Vec<Vector> {
    let mut normals = Vec::new();
    let mut add = |normal: Vector| {
        normals.push(normal);
        normals.len() as u32 - 1
    };
    let mut at_vertices = FxHashMap::default();
    for (face, corners) in solid.faces.iter().zip(faces) {
        if face.curved {
            for corner in corners {
                let vertex = solid.vertices[corner.position as usize];
                if solid.width_at(vertex.y) == 0. {
                    // A tip has no one normal, so each facet keeps its own there.
                    corner.normal = add(solid.normal(face));
                    continue;
                }
                let known = at_vertices.entry(corner.position);
                corner.normal = *known.or_insert_with(|| add(solid.round_normal(vertex)));
            }
        } else {
            let normal = add(solid.normal(face));
            for corner in corners {
                corner.normal = normal;
            }
        }
    }
    normals
}
