//! The surface of the solid, as triangles.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Point, Transform, Vector};
use crate::scene::{Colour, Material};

/// Closed shells of triangles, z up.
#[derive(Clone)]
pub struct TriangleMesh {
    /// Once the mesh is rounded, every coordinate is exactly an `f32`.
    pub vertices: Vec<Point>,
    /// Anticlockwise from outside.
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, its place in `materials`.
    pub triangle_materials: Vec<u32>,
    pub materials: Vec<Material>,
}

/// The vertices and triangles of one of the meshes that were [joined](TriangleMesh::joined).
#[derive(Clone)]
pub struct Submesh {
    pub vertices: Range<usize>,
    pub triangles: Range<usize>,
}

impl TriangleMesh {
    /// `of_triangles` has a material for each triangle.
    pub fn new(
        vertices: Vec<Point>,
        triangles: Vec<[u32; 3]>,
        of_triangles: impl Iterator<Item = Material>,
    ) -> Self {
        let (mut materials, mut places) = (Vec::new(), FxHashMap::default());
        let place = |material: Material| {
            *places.entry(material.bits()).or_insert_with(|| {
                materials.push(material);
                materials.len() as u32 - 1
            })
        };
        Self {
            triangle_materials: of_triangles.map(place).collect(),
            vertices,
            triangles,
            materials,
        }
    }

    /// Several meshes as one, and where each is in it.
    pub fn joined(meshes: Vec<Self>) -> (Self, Vec<Submesh>) {
        let (mut vertices, mut triangles, mut submeshes) = (Vec::new(), Vec::new(), Vec::new());
        for mesh in &meshes {
            let (first_vertex, first_triangle) = (vertices.len(), triangles.len());
            vertices.extend(&mesh.vertices);
            triangles.extend(
                mesh.triangles
                    .iter()
                    .map(|t| t.map(|vertex| vertex + first_vertex as u32)),
            );
            submeshes.push(Submesh {
                vertices: first_vertex..vertices.len(),
                triangles: first_triangle..triangles.len(),
            });
        }
        let materials = meshes.iter().flat_map(Self::material_of_each);
        (Self::new(vertices, triangles, materials), submeshes)
    }

    /// Without the vertices and materials that no triangle uses.
    pub fn compacted(self) -> Self {
        let (mut vertices, mut numbers) = (Vec::new(), vec![None; self.vertices.len()]);
        let mut renumber = |vertex: u32| {
            *numbers[vertex as usize].get_or_insert_with(|| {
                vertices.push(self.vertices[vertex as usize]);
                vertices.len() as u32 - 1
            })
        };
        let triangles = self
            .triangles
            .iter()
            .map(|t| t.map(&mut renumber))
            .collect();
        Self::new(vertices, triangles, self.material_of_each())
    }

    /// The triangles' materials, in order.
    pub fn material_of_each(&self) -> impl ExactSizeIterator<Item = Material> {
        (self.triangle_materials.iter()).map(|&place| self.materials[place as usize])
    }

    /// For each of `materials`, the place of its colour in a palette; `None` if there is no palette.
    pub fn slots(&self, palette: &[Colour]) -> Option<Vec<usize>> {
        let slot =
            |material: &Material| palette.iter().position(|&colour| colour == material.colour);
        self.materials.iter().map(slot).collect()
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Point; 3] {
        triangle.map(|vertex| self.vertices[vertex as usize])
    }

    /// The same triangle, starting at the corner opposite its longest side.
    pub fn widest_corner_first(&self, mut triangle: [u32; 3]) -> [u32; 3] {
        let corners = self.corners(triangle);
        let opposite = |i: usize| (corners[(i + 1) % 3] - corners[(i + 2) % 3]).norm_squared();
        let widest = (0..3).max_by(|&a, &b| opposite(a).total_cmp(&opposite(b)));
        triangle.rotate_left(widest.unwrap_or(0));
        triangle
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.vertices.iter().copied())
    }

    /// `transform` must not mirror.
    pub fn transform(&mut self, transform: &Transform) {
        (self.vertices.iter_mut()).for_each(|vertex| *vertex = transform.point(*vertex));
    }
}

/// The outward normal of a triangle, as long as twice its area.
pub fn normal([a, b, c]: [Point; 3]) -> Vector {
    (b - a).cross(&(c - a))
}

/// The signed volume of the tetrahedron between `apex` and a triangle.
pub fn signed_volume(apex: Point, corners: [Point; 3]) -> f64 {
    normal(corners).dot(&(corners[0] - apex)) / 6.
}

/// A point as a file holds it.
pub fn to_f32(point: Point) -> [f32; 3] {
    [point.x, point.y, point.z].map(|c| c as f32)
}
