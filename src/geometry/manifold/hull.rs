//! Convex hulls, as shapes that a part can have.

use manifold_rust::impl_mesh::ManifoldImpl;
use manifold_rust::linalg::Vec3;
use manifold_rust::quickhull::convex_hull;

use crate::geometry::{Bounds, Face, Matrix, Point, Polyhedron, Shape, Transform, Vector};

/// What is thinner than this fraction of its size is flat.
const FLAT: f64 = 1e-7;

/// Triangles within this distance of one plane, in the cell, are one face.
const COPLANAR: f64 = 1e-9;

/// A convex polyhedron in the cell, and the transform that puts it where its points were.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    pub transform: Transform,
    pub polyhedron: Polyhedron,
}

impl Hull {
    /// The smallest convex shape around `points`, unless they lie in one plane.
    pub fn around(points: &[Point]) -> Option<Self> {
        let bounds = Bounds::around(points.iter().copied());
        let (size, centre) = (Vector::from(bounds.size()), bounds.centre());
        if !(FLAT..).contains(&(size.min() / size.max())) {
            return None;
        }
        let origin = Point::new(centre.x, bounds.min[1], centre.z);
        let in_cell = |p: &Point| {
            let p = (p - origin).component_div(&size);
            Vec3::new(p.x, p.y, p.z)
        };
        let mut mesh = convex_hull(&points.iter().map(in_cell).collect::<Vec<_>>());
        mesh.tolerance = COPLANAR;
        mesh.set_normals_and_coplanar();
        let triangles = || {
            (0..mesh.num_tri())
                .map(|t| corners(&mesh, t).into())
                .collect()
        };
        let polyhedron = polyhedron(&mesh, polygons(&mesh).unwrap_or_else(triangles));
        let axes = Matrix::from_diagonal(&size);
        (polyhedron.volume() > FLAT).then_some(Self {
            transform: Transform { axes, origin },
            polyhedron,
        })
    }
}

fn corners(mesh: &ManifoldImpl, triangle: usize) -> [u32; 3] {
    [0, 1, 2].map(|i| mesh.halfedge[3 * triangle + i].start_vert as u32)
}

/// The outline of each set of coplanar triangles, without the vertices that lie along an edge.
/// `None` if some set has no simple outline.
fn polygons(mesh: &ManifoldImpl) -> Option<Vec<Vec<u32>>> {
    let face_of = |halfedge: usize| mesh.mesh_relation.tri_ref[halfedge / 3].coplanar_id;
    let mut edges: Vec<_> = (mesh.halfedge.iter().enumerate())
        .filter(|&(i, edge)| face_of(i) != face_of(edge.paired_halfedge as usize))
        .map(|(i, edge)| (face_of(i), edge.start_vert as u32, edge.end_vert as u32))
        .collect();
    edges.sort_unstable();
    let mut faces_at = vec![0; mesh.num_vert()];
    for &(_, start, _) in &edges {
        faces_at[start as usize] += 1;
    }
    let outline = |edges: &[(i32, u32, u32)]| {
        let first = edges[0].1;
        let next = |&at: &u32| {
            let edge = edges.binary_search_by_key(&at, |edge| edge.1).ok()?;
            Some(edges[edge].2).filter(|&end| end != first)
        };
        let walk = std::iter::successors(Some(first), next);
        let mut outline: Vec<_> = walk.take(edges.len() + 1).collect();
        let simple = outline.len() == edges.len();
        outline.retain(|&vertex| faces_at[vertex as usize] > 2);
        (simple && outline.len() > 2).then_some(outline)
    };
    edges.chunk_by(|a, b| a.0 == b.0).map(outline).collect()
}

/// The faces, with only those of the mesh's vertices that they use.
fn polyhedron(mesh: &ManifoldImpl, mut faces: Vec<Vec<u32>>) -> Polyhedron {
    let mut vertices = Vec::new();
    let mut numbers = vec![None; mesh.num_vert()];
    for corner in faces.iter_mut().flatten() {
        let Vec3 { x, y, z } = mesh.vert_pos[*corner as usize];
        *corner = *numbers[*corner as usize].get_or_insert_with(|| {
            vertices.push(Point::new(x, y, z));
            vertices.len() as u32 - 1
        });
    }
    Polyhedron {
        shape: Shape::Joint,
        vertices,
        faces: faces.into_iter().map(Face::flat).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_on_edges_and_faces_leave_no_trace() {
        let grid = (0..27).map(|i| Point::from([i % 3, i / 3 % 3, i / 9].map(f64::from)));
        let hull = Hull::around(&grid.collect::<Vec<_>>()).unwrap();
        assert_eq!(hull.polyhedron.vertices.len(), 8);
        assert_eq!(hull.polyhedron.faces.len(), 6);
        approx::assert_abs_diff_eq!(hull.polyhedron.volume(), 1., epsilon = 1e-12);
    }

    #[test]
    fn flat_points_have_no_hull() {
        let tilted = [[0., 0., 0.], [1., 0., 1.], [0., 1., 0.], [1., 1., 1.]].map(Point::from);
        assert!(Hull::around(&tilted).is_none());
        assert!(Hull::around(&tilted[..1]).is_none());
    }
}
