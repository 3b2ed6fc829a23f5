//! A template as polygons that share their vertices and edges.

use crate::geometry::{IndexMap, Vector, cycle};
use crate::mesh::tessellation::{Corner, Template};

pub(super) struct Polygons {
    /// The corners of all faces, face by face.
    pub corners: Vec<Corner>,
    /// For each corner, the edge that leads to the next.
    pub corner_edges: Vec<u32>,
    /// For each face, its first corner.
    pub starts: Vec<u32>,
    /// For each face, whether it is shaded flat.
    pub are_flat: Vec<bool>,
    pub edges: Vec<[u32; 2]>,
    /// The edges at which two smooth faces meet in a crease.
    pub sharp_edges: Vec<u32>,
}

impl Polygons {
    /// Mirroring reverses the winding.
    pub fn new(template: &Template, mirrored: bool) -> Self {
        let normal = |corner: &Corner| template.normals.get(corner.normal as usize).copied();
        let mut polygons = Self {
            corners: Vec::new(),
            corner_edges: Vec::new(),
            starts: Vec::new(),
            are_flat: Vec::new(),
            edges: Vec::new(),
            sharp_edges: Vec::new(),
        };
        // For each edge, the normals that the first smooth face on it has at its ends.
        let mut edges = IndexMap::<[u32; 2], Option<[Option<Vector>; 2]>>::default();
        for face in &template.faces {
            let corner = |&vertex: &u32| template.vertices[vertex as usize];
            let mut corners: Vec<Corner> = face.iter().map(corner).collect();
            if mirrored {
                corners.reverse();
            }
            let is_flat = corners
                .iter()
                .all(|each| normal(each) == normal(&corners[0]));
            for mut ends in cycle(&corners) {
                ends.sort_by_key(|corner| corner.position);
                let entry = edges.entry(ends.map(|corner| corner.position));
                let edge = entry.index() as u32;
                let first_normals = entry.or_default();
                let normals = ends.each_ref().map(normal);
                if !is_flat && *first_normals.get_or_insert(normals) != normals {
                    polygons.sharp_edges.push(edge);
                }
                polygons.corner_edges.push(edge);
            }
            polygons.starts.push(polygons.corners.len() as u32);
            polygons.are_flat.push(is_flat);
            polygons.corners.extend(corners);
        }
        polygons.edges = edges.into_keys().collect();
        polygons
    }
}
