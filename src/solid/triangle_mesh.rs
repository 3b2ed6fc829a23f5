//! The surface of the solid, as triangles.

use rustc_hash::FxHashMap;

use super::Options;
use crate::geometry::{Bounds, Point, Vector};
use crate::scene::Material;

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

    /// Scales the mesh to exactly the size asked for, and moves its least corner to the origin.
    pub fn fit(&mut self, options: &Options) {
        let bounds = self.bounds();
        let mut factors = Vector::repeat(options.ratio(bounds.size()));
        if let Some(depth) = options.relief {
            factors.z = (depth + options.plate_thickness()) / bounds.size()[2];
        }
        for vertex in &mut self.vertices {
            *vertex = (*vertex - Point::from(bounds.min))
                .component_mul(&factors)
                .into();
        }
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
