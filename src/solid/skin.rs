//! The surface of the solid, as triangles.

use rustc_hash::FxHashMap;

use super::Options;
use crate::geometry::{Bounds, Point, Vector};
use crate::scene::Material;

/// Closed shells of triangles, z up.
#[derive(Clone)]
pub struct Skin {
    /// Once the skin is rounded, every coordinate is exactly an `f32`.
    pub vertices: Vec<Point>,
    /// Anticlockwise from outside.
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, its place in `palette`.
    pub materials: Vec<u32>,
    pub palette: Vec<Material>,
}

impl Skin {
    /// `materials` has one for each triangle.
    pub fn new(
        vertices: Vec<Point>,
        triangles: Vec<[u32; 3]>,
        materials: impl Iterator<Item = Material>,
    ) -> Self {
        let (mut palette, mut places) = (Vec::new(), FxHashMap::default());
        let place = |material: Material| {
            *places.entry(material.bits()).or_insert_with(|| {
                palette.push(material);
                palette.len() as u32 - 1
            })
        };
        Self {
            materials: materials.map(place).collect(),
            vertices,
            triangles,
            palette,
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

    /// Scales the skin to exactly the size asked for, and moves its least corner to the origin.
    pub fn fit(&mut self, options: &Options) {
        let bounds = self.bounds();
        let mut factors = Vector::repeat(options.ratio(bounds.size()));
        if let Some(depth) = options.relief {
            factors.z = (depth + super::plaque::plate_thickness(options)) / bounds.size()[2];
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
pub fn cone_volume(apex: Point, corners: [Point; 3]) -> f64 {
    normal(corners).dot(&(corners[0] - apex)) / 6.
}

/// A point as a file holds it.
pub fn single(point: Point) -> [f32; 3] {
    [point.x, point.y, point.z].map(|c| c as f32)
}
