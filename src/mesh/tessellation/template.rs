//! The vertices and faces of one part, before its transform is applied.

use rustc_hash::FxHashMap;

use super::polygon::{Corner, outline, triangulate};
use super::uv::UvMap;
use crate::geometry::{Point, Polyhedron, Vector};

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
    pub triangles: Vec<[u32; 3]>,
    /// Whether the vertices are just the cell's [`corners`](super::Placement::corners), in order.
    pub is_cell: bool,
}

impl Template {
    /// Faces may be concave.
    pub(super) fn new(
        positions: Vec<Point>,
        normals: Vec<Vector>,
        uvs: UvMap,
        faces: &[Vec<Corner>],
    ) -> Self {
        // With no other attribute, a vertex is a position, and keeps its number.
        let vertices: Vec<Corner> = (0..positions.len() as u32)
            .take_while(|_| normals.is_empty() && uvs.is_empty())
            .map(|position| Corner {
                position,
                ..Corner::default()
            })
            .collect();
        let mut seen: FxHashMap<_, _> = vertices.iter().copied().zip(0..).collect();
        let mut template = Self {
            positions,
            normals,
            uvs,
            vertices,
            ..Self::default()
        };
        for face in faces {
            let mut vertex = |&corner: &Corner| {
                *seen.entry(corner).or_insert_with(|| {
                    template.vertices.push(corner);
                    template.vertices.len() as u32 - 1
                })
            };
            let vertices: Vec<u32> = face.iter().map(&mut vertex).collect();
            let triangles = triangulate(&outline(face, &template.positions));
            template.triangles.extend(
                triangles
                    .iter()
                    .map(|triangle| triangle.map(|i| vertices[i])),
            );
            template.faces.push(vertices);
        }
        template
    }

    pub(super) fn of(solid: &Polyhedron, flat_normals: bool, uv: bool) -> Self {
        let has_normals = flat_normals || solid.faces.iter().any(|face| face.curved);
        let (mut normals, mut smooth) = (Vec::new(), FxHashMap::default());
        let mut add = |normal: Vector| {
            normals.extend(has_normals.then_some(normal));
            normals.len().saturating_sub(1) as u32
        };
        let mut faces: Vec<Vec<_>> = Vec::new();
        for face in &solid.faces {
            let flat = (!face.curved).then(|| add(solid.normal(face)));
            let corner = |&position: &u32| {
                let outwards = || add(solid.shape.round_normal(solid.vertices[position as usize]));
                let normal =
                    flat.unwrap_or_else(|| *smooth.entry(position).or_insert_with(outwards));
                Corner {
                    position,
                    normal,
                    uv: 0,
                }
            };
            faces.push(face.corners.iter().map(corner).collect());
        }
        let uvs = if uv {
            UvMap::of_shape(solid, &mut faces)
        } else {
            UvMap::default()
        };
        Self {
            is_cell: solid.shape.fills_cell() && !has_normals && !uv,
            ..Self::new(solid.vertices.clone(), normals, uvs, &faces)
        }
    }
}
