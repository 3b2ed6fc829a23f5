//! The vertices and faces of one part, before its transform is applied.

use rustc_hash::FxHashMap;

use crate::geometry::{Point, Polyhedron, Vector};

/// A corner of a face: indices of a position and of a normal, which is 0 where there are none.
pub(super) type Corner = [u32; 2];

#[derive(Clone, Debug, Default)]
pub(in crate::mesh) struct Template {
    /// In the cell.
    pub positions: Vec<Point>,
    /// Empty if readers are to shade the faces flat.
    pub normals: Vec<Vector>,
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
    pub fn new(positions: Vec<Point>, normals: Vec<Vector>, faces: &[Vec<Corner>]) -> Self {
        // With no normals, a vertex is a position, and keeps its number.
        let vertices: Vec<Corner> = (0..positions.len() as u32)
            .take_while(|_| normals.is_empty())
            .map(|i| [i, 0])
            .collect();
        let mut seen: FxHashMap<_, _> = vertices.iter().copied().zip(0..).collect();
        let mut template = Self {
            positions,
            normals,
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
            let outline: Vec<Point> = face
                .iter()
                .map(|&[position, _]| template.positions[position as usize])
                .collect();
            template.triangles.extend(
                triangulate(&outline)
                    .into_iter()
                    .map(|triangle| triangle.map(|i| vertices[i])),
            );
            template.faces.push(vertices);
        }
        template
    }

    pub(super) fn of(solid: &Polyhedron, flat_normals: bool) -> Self {
        let has_normals = flat_normals || solid.faces.iter().any(|face| face.curved);
        let (mut normals, mut smooth) = (Vec::new(), FxHashMap::default());
        let mut add = |normal: Vector| {
            normals.extend(has_normals.then_some(normal));
            normals.len().saturating_sub(1) as u32
        };
        let mut faces = Vec::new();
        for face in &solid.faces {
            let flat = (!face.curved).then(|| add(solid.normal(face)));
            let corner = |&position: &u32| {
                let outwards = || add(solid.shape.round_normal(solid.vertices[position as usize]));
                [
                    position,
                    flat.unwrap_or_else(|| *smooth.entry(position).or_insert_with(outwards)),
                ]
            };
            faces.push(face.corners.iter().map(corner).collect());
        }
        Self {
            is_cell: solid.shape.fills_cell() && !has_normals,
            ..Self::new(solid.vertices.clone(), normals, &faces)
        }
    }
}

/// A polygon's normal by Newell's method, as long as twice its area.
pub(super) fn area_normal(outline: &[Point]) -> Vector {
    outline
        .windows(2)
        .map(|pair| (pair[0] - outline[0]).cross(&(pair[1] - outline[0])))
        .sum()
}

/// Triangles that wind as the outline does: a fan where that covers it, or else ears.
fn triangulate(outline: &[Point]) -> Vec<[usize; 3]> {
    let normal = area_normal(outline);
    let winds = |&[a, b, c]: &[usize; 3]| {
        area_normal(&[outline[a], outline[b], outline[c]]).dot(&normal) >= 0.
    };
    let fan: Vec<_> = (2..outline.len()).map(|i| [0, i - 1, i]).collect();
    if fan.iter().all(winds) {
        return fan;
    }
    let (axis, mut ears) = (normal.iamax(), Vec::<usize>::new());
    earcut::Earcut::new().earcut(
        outline
            .iter()
            .map(|p| [p[(axis + 1) % 3], p[(axis + 2) % 3]]),
        &[],
        &mut ears,
    );
    let wound = |&[a, b, c]: &[usize; 3]| {
        if winds(&[a, b, c]) {
            [a, b, c]
        } else {
            [a, c, b]
        }
    };
    if ears.is_empty() {
        fan
    } else {
        ears.as_chunks().0.iter().map(wound).collect()
    }
}
