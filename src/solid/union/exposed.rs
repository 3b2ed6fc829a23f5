//! The edges of the union: boundary evaluation by generate and test, after Requicha and Voelcker.
//!
//! Each is a stretch of a polytope's own edge, or of the segment in which facets of two polytopes
//! cross, that no other polytope covers. Within the plane of one facet, the others are convex
//! polygons, so a segment loses one interval to each.

use std::ops::Range;

use super::boundary::{NamedEdge, VertexName};
use super::overlaps::Overlaps;
use super::polytope::{HalfEdge, PolygonSide, Polytope, PolytopeFacet};
use crate::geometry::{Bounds, Point, Vector};

/// The edges that it falls to one polytope to find. Where two cross, it falls to the one with fewer
/// neighbours to test against.
pub fn edges(polytopes: &[Polytope], overlaps: &Overlaps, number: usize) -> Vec<NamedEdge> {
    let rank = |number: usize| (overlaps.neighbours[number].len(), number);
    let own = &polytopes[number];
    let neighbour = |other: usize| (&polytopes[other], rank(number) < rank(other));
    let neighbours = overlaps.neighbours[number].iter();
    let neighbours: Vec<_> = neighbours.map(|&other| neighbour(other as usize)).collect();
    let (mut plane, mut edges) = (FacetPlane::default(), Vec::new());
    for (facet, id) in own.facets.iter().zip(own.first_facet..) {
        if plane.load(own, facet, &neighbours) {
            plane.own_edges(own, facet, id, &mut edges);
            plane.crossing_edges(id, &mut edges);
        }
    }
    edges.shrink_to_fit();
    edges
}

/// A facet, and the sections of the neighbours by its plane. It is used again for the next facet.
#[derive(Default)]
struct FacetPlane {
    normal: Vector,
    outline: Vec<PolygonSide>,
    sections: Vec<Section>,
    /// Those of all sections.
    sides: Vec<PolygonSide>,
    heights: Vec<f64>,
    /// What is left of the segment in hand.
    stretches: Vec<[Endpoint; 2]>,
    /// The section that last covered the rest of a segment, and so is likely to cover the next.
    last_cover: usize,
}

struct Section {
    sides: Range<usize>,
    bounds: Bounds,
    /// Whether its sides are to be tested here, or else by its own polytope.
    is_ours: bool,
}

/// Where a stretch of a segment ends.
#[derive(Clone, Copy)]
struct Endpoint {
    /// From 0 at the segment's start to 1 at its end.
    at: f64,
    /// The facet that crosses the segment there, or [`VERTEX`].
    facet: u32,
}

/// Stands for a facet where a segment ends in a vertex of its own polytope.
const VERTEX: u32 = u32::MAX;

impl FacetPlane {
    /// Returns false if one neighbour covers the whole facet.
    fn load(
        &mut self,
        own: &Polytope,
        facet: &PolytopeFacet,
        neighbours: &[(&Polytope, bool)],
    ) -> bool {
        self.normal = facet.normal;
        self.outline.clear();
        self.outline
            .extend(own.sides(facet).iter().map(|side| PolygonSide {
                start: own.vertices[side.from as usize],
                facet: own.first_facet + side.across,
            }));
        let bounds = around(&self.outline);
        let covers =
            |other: &Polytope| other.bounds.contains(&bounds) && other.contains(&self.outline);
        if neighbours.iter().any(|(other, _)| covers(other)) {
            return false;
        }

        self.sections.clear();
        self.sides.clear();
        for &(other, is_ours) in neighbours.iter().filter(|it| it.0.bounds.meets(&bounds)) {
            let first = self.sides.len();
            other.section(facet, &mut self.heights, &mut self.sides);
            let section = Section {
                sides: first..self.sides.len(),
                bounds: around(&self.sides[first..]),
                is_ours,
            };
            if section.bounds.padded(SLACK).meets(&bounds) {
                self.sections.push(section);
            }
        }
        true
    }

    fn own_edges(
        &mut self,
        own: &Polytope,
        facet: &PolytopeFacet,
        id: u32,
        edges: &mut Vec<NamedEdge>,
    ) {
        let is_ours = |side: &&HalfEdge| id < own.first_facet + side.across;
        for side in own.sides(facet).iter().filter(is_ours) {
            let (ends, faces) = ([side.from, side.to], [id, own.first_facet + side.across]);
            let segment = ends.map(|end| own.vertices[end as usize]);
            let whole = [0., 1.].map(|at| Endpoint { at, facet: VERTEX });
            self.subtract_sections(segment, whole, None);
            let name = |endpoint: Endpoint| match endpoint.facet {
                VERTEX => VertexName::original(own.first_vertex + ends[endpoint.at as usize]),
                third => VertexName::crossing(faces, third),
            };
            edges.extend(self.remainder(segment, faces, name));
        }
    }

    fn crossing_edges(&mut self, id: u32, edges: &mut Vec<NamedEdge>) {
        for number in 0..self.sections.len() {
            let Section { sides, is_ours, .. } = &self.sections[number];
            if !is_ours {
                continue;
            }
            let (first, last) = (sides.start, sides.end - 1);
            for i in first..=last {
                let before = self.sides[if i == first { last } else { i - 1 }];
                let side = self.sides[i];
                let after = self.sides[if i == last { first } else { i + 1 }];
                let segment = [side.start, after.start];
                let Some([entry, exit]) = clip(segment, self.normal, &self.outline) else {
                    continue;
                };
                let corner = |at, facet| Endpoint { at, facet };
                let (first, last) = (corner(0., before.facet), corner(1., after.facet));
                let start = if entry.at > 0. { entry } else { first };
                let end = if exit.at < 1. { exit } else { last };
                self.subtract_sections(segment, [start, end], Some(number));
                // The section is on the left, so that is where the neighbour's facet rises.
                let faces = [side.facet, id];
                let name = |endpoint: Endpoint| VertexName::crossing(faces, endpoint.facet);
                edges.extend(self.remainder(segment, faces, name));
            }
        }
    }

    /// What is left of the segment in hand, as edges between two `faces`.
    fn remainder(
        &self,
        segment: [Point; 2],
        faces: [u32; 2],
        name: impl Fn(Endpoint) -> VertexName,
    ) -> impl Iterator<Item = NamedEdge> {
        self.stretches.iter().map(move |stretch| NamedEdge {
            ends: stretch.map(|endpoint| (name(endpoint), along(segment, endpoint))),
            faces,
        })
    }

    /// Leaves in `stretches` what lies in no section, other than the segment's `own`.
    fn subtract_sections(&mut self, segment: [Point; 2], whole: [Endpoint; 2], own: Option<usize>) {
        self.stretches.clear();
        self.stretches.push(whole);
        let bounds = Bounds::around(whole.map(|endpoint| along(segment, endpoint))).padded(SLACK);
        let first = self.last_cover.min(self.sections.len());
        for number in (first..self.sections.len()).chain(0..first) {
            let section = &self.sections[number];
            if Some(number) != own
                && section.bounds.meets(&bounds)
                && let Some(covered) =
                    clip(segment, self.normal, &self.sides[section.sides.clone()])
            {
                subtract(&mut self.stretches, covered);
                if self.stretches.is_empty() {
                    self.last_cover = number;
                    return;
                }
            }
        }
    }
}

/// More millimetres than rounding can put between two boxes that are flat in one plane.
const SLACK: f64 = 1e-7;

fn around(polygon: &[PolygonSide]) -> Bounds {
    Bounds::around(polygon.iter().map(|side| side.start))
}

fn along([from, to]: [Point; 2], endpoint: Endpoint) -> Point {
    from + (to - from) * endpoint.at
}

/// Where the line through a segment enters and leaves a convex polygon, if the segment meets it.
/// Both lie in a plane with that `normal`.
fn clip([from, to]: [Point; 2], normal: Vector, polygon: &[PolygonSide]) -> Option<[Endpoint; 2]> {
    let direction = to - from;
    let left = normal.cross(&direction);
    let (mut endpoints, mut side) = ([None; 2], polygon.last()?);
    let mut start = left.dot(&(side.start - from));
    for next in polygon {
        let end = left.dot(&(next.start - from));
        if (start > 0.) != (end > 0.) {
            let crossing =
                (side.start - from) + (next.start - side.start) * (start / (start - end));
            endpoints[usize::from(end > 0.)] = Some(Endpoint {
                at: direction.dot(&crossing) / direction.norm_squared(),
                facet: side.facet,
            });
        }
        (side, start) = (next, end);
    }
    let [entry, exit] = [endpoints[0]?, endpoints[1]?];
    (entry.at < 1. && exit.at > 0.).then_some([entry, exit])
}

fn subtract(stretches: &mut Vec<[Endpoint; 2]>, [entry, exit]: [Endpoint; 2]) {
    let mut beyond = None;
    stretches.retain_mut(|[start, end]| {
        if exit.at > start.at && entry.at < end.at {
            beyond = beyond.or((exit.at < end.at).then_some([exit, *end]));
            *end = entry;
        }
        start.at < end.at
    });
    stretches.extend(beyond);
}
