//! A boundary representation: flat faces, known only by the edges between them.
//!
//! It is cut by planes in this form, since the cut then adds no vertex but at a true corner.

use nalgebra::Point2;
use rayon::prelude::*;

use crate::geometry::{IndexMap, Point, Transform, Vector, triangulate};
use crate::solid::Error;
use crate::solid::prepare::Primitive;
use crate::solid::triangle_mesh::TriangleMesh;

/// Closed shells. A face may have holes, be in several regions, or have no edge at all, and a
/// vertex may be unused.
#[derive(Clone)]
pub struct Boundary {
    pub vertices: Vec<Point>,
    pub edges: Vec<BoundaryEdge>,
    pub faces: Vec<BoundaryFace>,
}

#[derive(Clone, Copy)]
pub struct BoundaryEdge {
    pub ends: [u32; 2],
    /// To its left and right, from outside.
    pub faces: [u32; 2],
}

#[derive(Clone, Copy)]
pub struct BoundaryFace {
    /// Outwards, of any length.
    pub normal: Vector,
    /// That whose material it has. A cut has none, and takes those of the faces around it.
    pub primitive: Option<u32>,
}

/// What a vertex is. However it was computed, it has the same name, so welding needs no tolerance.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct VertexName([u32; 3]);

/// An edge whose ends are not yet numbered.
pub struct NamedEdge {
    pub ends: [(VertexName, Point); 2],
    pub faces: [u32; 2],
}

impl VertexName {
    /// A vertex of a primitive.
    pub fn original(vertex: u32) -> Self {
        Self([vertex; 3])
    }

    /// Where the edge between two faces meets a third.
    pub fn crossing([a, b]: [u32; 2], c: u32) -> Self {
        let (low, high) = (a.min(b), a.max(b));
        Self([low.min(c), c.clamp(low, high), high.max(c)])
    }
}

/// An edge as one of its faces has it, with that face on the left.
#[derive(Clone, Copy, Default)]
struct FaceSide {
    from: u32,
    to: u32,
    across: u32,
}

impl Boundary {
    pub fn weld(faces: Vec<BoundaryFace>, edges: impl Iterator<Item = NamedEdge>) -> Self {
        let mut vertices = IndexMap::default();
        let mut number = |(name, point)| {
            let entry = vertices.entry(name);
            let number = entry.index() as u32;
            entry.or_insert(point);
            number
        };
        let edges = edges.map(|NamedEdge { ends, faces }| BoundaryEdge {
            ends: ends.map(&mut number),
            faces,
        });
        Self {
            edges: edges.collect(),
            vertices: vertices.into_values().collect(),
            faces,
        }
    }

    /// `transform` must not mirror.
    pub fn transformed(mut self, transform: &Transform) -> Self {
        let normals = transform.normal_matrix();
        (self.vertices.iter_mut()).for_each(|vertex| *vertex = transform.point(*vertex));
        (self.faces.iter_mut()).for_each(|face| face.normal = normals * face.normal);
        self
    }

    /// What lies above z = `level`, closed by a new last face.
    pub fn cut_below(mut self, level: f64) -> Self {
        let (vertices, cap, down) = (&mut self.vertices, self.faces.len() as u32, -Vector::z());
        let mut crossings = Vec::new();
        self.edges.retain_mut(|edge| {
            let [a, b] = edge.ends.map(|end| vertices[end as usize]);
            if (a.z > level) != (b.z > level) {
                let mut point = a + (b - a) * ((level - a.z) / (b.z - a.z));
                point.z = level;
                for face in edge.faces {
                    let along = self.faces[face as usize].normal.cross(&down);
                    crossings.push((face, along.dot(&point.coords), vertices.len() as u32));
                }
                edge.ends[usize::from(a.z > level)] = vertices.len() as u32;
                vertices.push(point);
            }
            a.z > level || b.z > level
        });

        // Along the line in which a face meets the cut, the crossings enter and leave it by turns.
        crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for &[(face, _, from), (_, _, to)] in crossings.as_chunks().0 {
            self.edges.push(BoundaryEdge {
                ends: [from, to],
                faces: [face, cap],
            });
        }
        self.faces.push(BoundaryFace {
            normal: down,
            primitive: None,
        });
        self
    }

    /// Drops the shells that are no longer in `mesh`, which was [triangulated](Self::triangulate)
    /// from this.
    pub fn keep_shells_of(&mut self, mesh: &TriangleMesh) {
        let mut used = vec![false; self.vertices.len()];
        (mesh.triangles.as_flattened().iter()).for_each(|&vertex| used[vertex as usize] = true);
        self.edges.retain(|edge| used[edge.ends[0] as usize]);
    }

    /// The mesh has the same vertices, in the same order.
    pub fn triangulate(&self, primitives: &[Primitive]) -> Result<TriangleMesh, Error> {
        let (mut sides, ends) = self.sides_by_face();
        let mut rest = &mut sides[..];
        let faces: Vec<_> = (self.faces.iter().zip(ends.windows(2)))
            .filter(|(_, span)| span[0] < span[1])
            .filter_map(|(face, span)| {
                Some((face, rest.split_off_mut(..(span[1] - span[0]) as usize)?))
            })
            .collect();
        let triangles: Option<Vec<_>> = (faces.into_par_iter())
            .map(|(face, sides)| self.triangles(face, sides))
            .collect();
        let triangles = triangles.ok_or(Error::Unsound {
            flaw: "the edges of a face do not enclose it",
        })?;
        let all = || triangles.iter().flatten();
        Ok(TriangleMesh::new(
            self.vertices.clone(),
            all().map(|&(corners, _)| corners).collect(),
            all().map(|&(_, primitive)| primitives[primitive as usize].material),
        ))
    }

    /// All sides, by a counting sort, and where each face's begin and end among them.
    fn sides_by_face(&self) -> (Vec<FaceSide>, Vec<u32>) {
        let mut starts = vec![0; self.faces.len() + 1];
        for face in self.edges.iter().flat_map(|edge| edge.faces) {
            starts[face as usize] += 1;
        }
        for face in 1..starts.len() {
            starts[face] += starts[face - 1];
        }
        let mut sides = vec![FaceSide::default(); 2 * self.edges.len()];
        for edge in &self.edges {
            let ([a, b], [left, right]) = (edge.ends, edge.faces);
            for (face, from, to, across) in [(left, a, b, right), (right, b, a, left)] {
                starts[face as usize] -= 1;
                sides[starts[face as usize] as usize] = FaceSide { from, to, across };
            }
        }
        (sides, starts)
    }

    /// The triangles of one face, each with the primitive whose material it has.
    fn triangles(
        &self,
        face: &BoundaryFace,
        sides: &mut [FaceSide],
    ) -> Option<Vec<([u32; 3], u32)>> {
        let (sides, next) = loops(sides)?;
        let point = |vertex: u32| self.vertices[vertex as usize];
        let axis = face.normal.iamax();
        let (u, v, sign) = ((axis + 1) % 3, (axis + 2) % 3, face.normal[axis].signum());
        let flat = |side: &FaceSide| Point2::new(point(side.from)[u], sign * point(side.from)[v]);
        let triangles = triangulate(&sides.iter().map(flat).collect::<Vec<_>>(), &next)?;

        // On a cut, the longest side that is also a wall's decides, or else any corner's wall.
        let of_wall = |triangle: [usize; 3]| {
            let walls = triangle.into_iter().filter_map(|corner| {
                let FaceSide { from, to, across } = sides[corner];
                let shared = f64::from(triangle.contains(&next[corner]));
                let length = shared * (point(to) - point(from)).norm();
                Some((length, self.faces[across as usize].primitive?))
            });
            walls
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(0, |(_, primitive)| primitive)
        };
        let finished = |triangle: [usize; 3]| {
            let primitive = face.primitive.unwrap_or_else(|| of_wall(triangle));
            (triangle.map(|corner| sides[corner].from), primitive)
        };
        Some(triangles.into_iter().map(finished).collect())
    }
}

/// A face's sides, loop after loop, and for each the place of the next. `None` unless they close.
fn loops(sides: &mut [FaceSide]) -> Option<(Vec<FaceSide>, Vec<usize>)> {
    const TAKEN: u32 = u32::MAX;
    sides.sort_unstable_by_key(|side| (side.from, side.to));
    let mut ordered = Vec::with_capacity(sides.len());
    let mut next = Vec::with_capacity(sides.len());
    for first in 0..sides.len() {
        let (mut at, start) = (first, ordered.len());
        while sides[at].to != TAKEN {
            ordered.push(sides[at]);
            let to = std::mem::replace(&mut sides[at].to, TAKEN);
            at = sides.binary_search_by_key(&to, |side| side.from).ok()?;
            next.push(if at == first { start } else { ordered.len() });
        }
        (at == first).then_some(())?;
    }
    Some((ordered, next))
}
