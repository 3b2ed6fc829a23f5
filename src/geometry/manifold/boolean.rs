//! The boolean union of closed meshes.

use manifold_rust::boolean_result::boolean_result;
use manifold_rust::boolean3::{Boolean3, ray_cast};
use manifold_rust::face_op::calculate_vert_normals;
use manifold_rust::impl_mesh::ManifoldImpl;
use manifold_rust::linalg::{IVec3, Vec3};
use manifold_rust::types::{Halfedge, OpType, TriRef};

use crate::geometry::{Point, Polyhedron, Transform};

/// A closed mesh whose triangles know which polyhedron they came from.
pub(crate) struct Manifold(ManifoldImpl);

impl Manifold {
    /// Takes polyhedra that do not touch, each with its number, transform and placed vertices.
    pub fn of_disjoint<'a>(
        all: impl Iterator<Item = (usize, &'a Polyhedron, Transform, Vec<Point>)>,
    ) -> Self {
        let (mut mesh, mut triangles) = (ManifoldImpl::new(), Vec::new());
        for (number, polyhedron, transform, vertices) in all {
            let first = mesh.vert_pos.len() as i32;
            mesh.vert_pos.extend(vertices.into_iter().map(vec3));
            let (normals, mirrors) = (transform.normal_matrix(), transform.mirrors());
            for (index, face) in polyhedron.faces.iter().enumerate() {
                let normal = (normals * polyhedron.normal(face)).normalize();
                for corners in face.triangles() {
                    let [a, b, c] = corners.map(|corner| first + corner as i32);
                    let [b, c] = if mirrors { [c, b] } else { [b, c] };
                    triangles.push(IVec3::new(a, b, c));
                    mesh.face_normal.push(vec3(normal.into()));
                    mesh.mesh_relation.tri_ref.push(TriRef {
                        mesh_id: 0,
                        original_id: number as i32,
                        face_id: number as i32,
                        coplanar_id: index as i32,
                    });
                }
            }
        }
        mesh.create_halfedges(&triangles, &[]);
        mesh.calculate_bbox();
        mesh.set_epsilon(-1., false);
        mesh.sort_geometry();
        calculate_vert_normals(&mut mesh);
        Self(mesh)
    }

    pub fn union(&self, other: &Self) -> Self {
        let (a, b, add) = (&self.0, &other.0, OpType::Add);
        Self(boolean_result(a, b, add, &Boolean3::new(a, b, add)))
    }

    /// How often a segment passes through the surface.
    pub fn crossings(&self, from: Point, to: Point) -> usize {
        ray_cast(&self.0, vec3(from), vec3(to)).len()
    }

    pub fn vertices(&self) -> Vec<Point> {
        let point = |v: &Vec3| Point::new(v.x, v.y, v.z);
        self.0.vert_pos.iter().map(point).collect()
    }

    pub fn triangles(&self) -> Vec<[u32; 3]> {
        let corners = |edges: &[Halfedge]| [0, 1, 2].map(|i| edges[i].start_vert as u32);
        self.0.halfedge.chunks(3).map(corners).collect()
    }

    /// For each triangle, the number of its polyhedron.
    pub fn sources(&self) -> impl Iterator<Item = usize> {
        (self.0.mesh_relation.tri_ref.iter()).map(|source| source.original_id as usize)
    }
}

fn vec3(point: Point) -> Vec3 {
    Vec3::new(point.x, point.y, point.z)
}
