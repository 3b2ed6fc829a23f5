//! A convex polyhedron in its place, with the adjacency that cutting it by a plane needs.

use std::ops::Range;

use crate::geometry::{Bounds, Point, Vector, cycle};
use crate::scene::Part;

/// A primitive as it goes into the union.
pub struct Polytope {
    pub vertices: Vec<Point>,
    pub facets: Vec<PolytopeFacet>,
    half_edges: Vec<HalfEdge>,
    pub bounds: Bounds,
    /// The numbers of its first vertex and first facet among those of all polytopes.
    pub first_vertex: u32,
    pub first_facet: u32,
}

/// A face of a polytope.
pub struct PolytopeFacet {
    /// Outwards, of unit length.
    pub normal: Vector,
    /// `normal · p` for the points of its plane.
    level: f64,
    half_edges: Range<u32>,
}

/// A side of a facet, which runs anticlockwise from outside. Its indices count within this polytope,
/// and not through all of them.
#[derive(Clone, Copy)]
pub struct HalfEdge {
    pub from: u32,
    pub to: u32,
    /// The facet on its other side.
    pub across: u32,
}

/// A side of a convex polygon, which runs anticlockwise to the start of the next.
#[derive(Clone, Copy)]
pub struct PolygonSide {
    pub start: Point,
    /// The facet that meets the polygon's plane along this side, among those of all polytopes.
    pub facet: u32,
}

/// Numbers the vertices, and the facets, through all the polytopes in order.
pub fn number_all(polytopes: &mut [Polytope]) {
    let mut vertices = 0;
    let mut facets = 0;
    for polytope in polytopes {
        polytope.first_vertex = vertices;
        polytope.first_facet = facets;
        vertices += polytope.vertices.len() as u32;
        facets += polytope.facets.len() as u32;
    }
}

impl PolytopeFacet {
    /// How far `point` lies in front of the plane.
    #[inline]
    pub fn height(&self, point: &Point) -> f64 {
        self.normal.dot(&point.coords) - self.level
    }
}

impl Polytope {
    pub fn new(part: &Part) -> Self {
        let polyhedron = part.polyhedron;
        let vertices: Vec<_> = part.corners().collect();
        let normals = part.transform.normal_matrix();
        let mirrors = part.transform.mirrors();
        // By Euler's formula there are V + F - 2 edges, each with two halves.
        let mut half_edges = Vec::with_capacity(2 * (vertices.len() + polyhedron.faces.len()));
        let mut facets = Vec::with_capacity(polyhedron.faces.len());
        for (face, number) in polyhedron.faces.iter().zip(0..) {
            let first = half_edges.len();
            for [a, b] in cycle(&face.corners) {
                let (from, to) = if mirrors { (b, a) } else { (a, b) };
                // `across` starts as the half-edge's own facet, which `exchange_facets` needs.
                half_edges.push(HalfEdge {
                    from,
                    to,
                    across: number,
                });
            }
            if mirrors {
                half_edges[first..].reverse();
            }
            let normal = (normals * polyhedron.normal(face)).normalize();
            facets.push(PolytopeFacet {
                normal,
                level: normal.dot(&vertices[face.corners[0] as usize].coords),
                half_edges: first as u32..half_edges.len() as u32,
            });
        }
        exchange_facets(&mut half_edges);
        Self {
            bounds: Bounds::around(vertices.iter().copied()),
            vertices,
            facets,
            half_edges,
            first_vertex: 0,
            first_facet: 0,
        }
    }

    /// The sides of a facet, in order.
    pub fn sides(&self, facet: &PolytopeFacet) -> &[HalfEdge] {
        &self.half_edges[facet.half_edges.start as usize..facet.half_edges.end as usize]
    }

    /// Whether all the points are inside.
    pub fn contains(&self, points: &[Point]) -> bool {
        let is_behind = |facet: &PolytopeFacet| points.iter().all(|point| facet.height(point) < 0.);
        self.facets.iter().all(is_behind)
    }

    /// Appends to `out` the sides of a section: the convex polygon in which the plane of another
    /// polytope's facet cuts this polytope. There are none if the plane misses. `heights` is room to
    /// work in, and gets each vertex's height above the plane.
    ///
    /// The section is traced from facet to facet by the signs of those heights alone, so it is a closed
    /// loop even among facets that are nearly in one plane.
    pub fn section(
        &self,
        plane: &PolytopeFacet,
        heights: &mut Vec<f64>,
        out: &mut Vec<PolygonSide>,
    ) {
        heights.clear();
        heights.extend(self.vertices.iter().map(|vertex| plane.height(vertex)));
        let is_above = |vertex: u32| heights[vertex as usize] > 0.;
        let are_all_on_one_side = heights.iter().all(|&height| (height > 0.) == is_above(0));
        if are_all_on_one_side {
            return;
        }
        // Unlike `&&`, `&` does not branch. A branch here would be hard to predict.
        let rises = |edge: &&HalfEdge| !is_above(edge.from) & is_above(edge.to);
        let Some(first) = self.half_edges.iter().find(rises) else {
            return;
        };
        // The plane enters each facet where one side falls through it, and leaves where another rises.
        // It crosses each facet at most once, and the loop ends on coming back to the first.
        let mut edge = first;
        for _ in 0..self.facets.len() {
            let from = edge.from as usize;
            let to = edge.to as usize;
            let fraction = heights[from] / (heights[from] - heights[to]);
            out.push(PolygonSide {
                start: self.vertices[from] + (self.vertices[to] - self.vertices[from]) * fraction,
                facet: self.first_facet + edge.across,
            });
            let entered = &self.facets[edge.across as usize];
            match self.sides(entered).iter().find(rises) {
                Some(next) if next.across != first.across => edge = next,
                _ => return,
            }
        }
    }
}

/// Swaps `across` between each half-edge and its twin, which is the same edge in the other direction.
/// Each must come with its own facet in `across`. Sorting by their ends brings twins together.
fn exchange_facets(half_edges: &mut [HalfEdge]) {
    let mut by_ends = Vec::with_capacity(half_edges.len());
    for (place, edge) in half_edges.iter().enumerate() {
        by_ends.push(([edge.from.min(edge.to), edge.from.max(edge.to)], place));
    }
    by_ends.sort_unstable();
    let (pairs, _) = by_ends.as_chunks::<2>();
    for &[(_, one), (_, twin)] in pairs {
        let facet = half_edges[one].across;
        half_edges[one].across = half_edges[twin].across;
        half_edges[twin].across = facet;
    }
}
