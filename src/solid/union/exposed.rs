//! The edges of the union: boundary evaluation by generate and test, after Requicha and Voelcker.
//!
//! A [`Polytope`] is one of the convex bodies that are united, and a facet is one of its faces. Two
//! kinds of segment are generated: each polytope's own edges, and the segments in which facets of two
//! polytopes cross. The edges of the union are the stretches of these that no other polytope covers.
//!
//! The work is done in the plane of one facet at a time. That plane cuts each of its [`Covers`] in
//! a convex polygon, called a section, so a segment loses at most one interval to each.

use std::ops::Range;

use super::boundary::{NamedEdge, VertexName};
use super::covers::{Covers, Neighbour};
use super::overlaps::Overlaps;
use super::polytope::{PolygonSide, Polytope, PolytopeFacet};
use super::stretches::{Chord, Endpoint, Stretches};
use crate::geometry::{Bounds, Vector, WorkLimit};

/// Boxes are padded by this many millimetres before they are compared. Two that are flat in one plane
/// could otherwise be parted by rounding.
const SLACK: f64 = 1e-7;

/// The edges of the union that polytope `number` is to find: what is left of its own edges, and of its
/// crossings with those neighbours for which [`Neighbour::is_ours`] holds. `None` once the whole union
/// has clipped segments by sections more often than the `limit` allows.
pub fn edges(
    polytopes: &[Polytope],
    overlaps: &Overlaps,
    number: usize,
    limit: &WorkLimit,
) -> Option<Vec<NamedEdge>> {
    // Of two polytopes, the one of lower rank finds the edges in which they cross. That is the one with
    // fewer neighbours, or in a tie the one with the lower number.
    let rank = |number: usize| (overlaps.neighbours[number].len(), number);
    let mut neighbours = Vec::new();
    for &other in &overlaps.neighbours[number] {
        neighbours.push(Neighbour {
            polytope: &polytopes[other as usize],
            is_ours: rank(number) < rank(other as usize),
        });
    }

    let own = &polytopes[number];
    let mut covers = Covers::new(own, neighbours);
    let mut plane = FacetSections::default();
    let mut corners = Vec::new();
    let mut edges = Vec::new();
    for (facet, id) in own.facets.iter().zip(own.first_facet..) {
        corners.clear();
        corners.extend((own.sides(facet).iter()).map(|side| own.vertices[side.from as usize]));
        let Some(chosen) = covers.of(&corners) else {
            continue;
        };
        plane.load(own, facet, &chosen);
        plane.own_edges(own, facet, id, &mut edges);
        plane.crossing_edges(id, &mut edges);
        let clips_of_facet = std::mem::take(&mut plane.clips);
        if !limit.allows(clips_of_facet) {
            return None;
        }
    }
    edges.shrink_to_fit();
    Some(edges)
}

/// A facet, and the sections of the neighbours by its plane. Its buffers serve the next facet too.
#[derive(Default)]
struct FacetSections {
    normal: Vector,
    outline: Vec<PolygonSide>,
    sections: Vec<Section>,
    /// The sides of all the sections, one section after another.
    sides: Vec<PolygonSide>,
    /// Room for [`Polytope::section`] to work in.
    heights: Vec<f64>,
    /// What is left of the segment in hand.
    stretches: Stretches,
    /// The section that last covered the rest of a segment, and so is likely to cover the next.
    last_cover: usize,
    /// How many times a segment has been clipped by a section.
    clips: u64,
}

struct Section {
    /// Its place in [`FacetSections::sides`].
    sides: Range<usize>,
    bounds: Bounds,
    /// See [`Neighbour::is_ours`].
    is_ours: bool,
}

impl FacetSections {
    /// Cuts the neighbours by the plane of `facet`.
    fn load(&mut self, own: &Polytope, facet: &PolytopeFacet, neighbours: &[Neighbour]) {
        self.normal = facet.normal;
        self.outline.clear();
        for side in own.sides(facet) {
            self.outline.push(PolygonSide {
                start: own.vertices[side.from as usize],
                facet: own.first_facet + side.across,
            });
        }
        let bounds = around(&self.outline);
        self.sections.clear();
        self.sides.clear();
        for &Neighbour { polytope, is_ours } in neighbours {
            let first = self.sides.len();
            polytope.section(facet, &mut self.heights, &mut self.sides);
            let section = Section {
                sides: first..self.sides.len(),
                bounds: around(&self.sides[first..]),
                is_ours,
            };
            // If the plane misses the neighbour, the section has no sides, and its box meets nothing. So
            // no section that is kept is empty.
            if section.bounds.padded(SLACK).meets(&bounds) {
                self.sections.push(section);
            }
        }
    }

    /// Adds what is left of the sides of the facet, whose number among all facets is `id`.
    fn own_edges(
        &mut self,
        own: &Polytope,
        facet: &PolytopeFacet,
        id: u32,
        edges: &mut Vec<NamedEdge>,
    ) {
        for side in own.sides(facet) {
            let faces = [id, own.first_facet + side.across];
            // Two facets share each side, and the one with the lower number takes it.
            if faces[0] > faces[1] {
                continue;
            }
            let segment = Chord {
                from: own.vertices[side.from as usize],
                to: own.vertices[side.to as usize],
            };
            let own_section = None;
            self.subtract_sections(segment, [Endpoint::START, Endpoint::END], own_section);
            let name = |endpoint: Endpoint| match endpoint.facet {
                Some(third) => VertexName::crossing(faces, third),
                None if endpoint.at == 0. => VertexName::original(own.first_vertex + side.from),
                None => VertexName::original(own.first_vertex + side.to),
            };
            self.add_remainder(segment, faces, name, edges);
        }
    }

    /// Adds what is left of the sections' sides, where they lie within the facet numbered `id`.
    fn crossing_edges(&mut self, id: u32, edges: &mut Vec<NamedEdge>) {
        for number in 0..self.sections.len() {
            if !self.sections[number].is_ours {
                continue;
            }
            let first = self.sections[number].sides.start;
            let last = self.sections[number].sides.end - 1;
            for place in first..=last {
                let before = self.sides[if place == first { last } else { place - 1 }];
                let side = self.sides[place];
                let after = self.sides[if place == last { first } else { place + 1 }];
                let segment = Chord {
                    from: side.start,
                    to: after.start,
                };
                let Some([entry, exit]) = segment.clip(self.normal, &self.outline) else {
                    continue;
                };
                // The side ends at the facet's outline, or else at its own corner.
                let start = if entry.at > 0. {
                    entry
                } else {
                    Endpoint::new(0., before.facet)
                };
                let end = if exit.at < 1. {
                    exit
                } else {
                    Endpoint::new(1., after.facet)
                };
                self.subtract_sections(segment, [start, end], Some(number));
                // An edge lists its left face first. The section lies to the left of its side, and
                // hides this facet there, so the face on the left is the neighbour's facet.
                let faces = [side.facet, id];
                let name = |endpoint: Endpoint| {
                    VertexName::crossing(faces, endpoint.facet.expect("a facet ends each stretch"))
                };
                self.add_remainder(segment, faces, name, edges);
            }
        }
    }

    /// Adds what is left of the segment in hand, as edges between two `faces`.
    fn add_remainder(
        &self,
        segment: Chord,
        faces: [u32; 2],
        name: impl Fn(Endpoint) -> VertexName,
        edges: &mut Vec<NamedEdge>,
    ) {
        for stretch in self.stretches.iter() {
            let ends = stretch.map(|endpoint| (name(endpoint), segment.point(endpoint)));
            edges.push(NamedEdge { ends, faces });
        }
    }

    /// Leaves in `stretches` as much of `whole` as lies in no section, other than the one numbered
    /// `own_section` that the segment is a side of.
    ///
    /// Most segments vanish, so the likeliest covers are tried first: the last one that finished a
    /// segment, and then those placed just before and after `own_section`, which are usually its
    /// nearest.
    fn subtract_sections(
        &mut self,
        segment: Chord,
        whole: [Endpoint; 2],
        own_section: Option<usize>,
    ) {
        self.stretches.reset(whole);
        let count = self.sections.len();
        if count == 0 {
            return;
        }
        let bounds = Bounds::around(whole.map(|endpoint| segment.point(endpoint))).padded(SLACK);
        let first = self.last_cover.min(count - 1);
        let middle = own_section.unwrap_or(first);
        let others = outwards_from(middle, count).filter(|&number| number != first);
        for number in std::iter::once(first).chain(others) {
            let section = &self.sections[number];
            if Some(number) == own_section || !section.bounds.meets(&bounds) {
                continue;
            }
            self.clips += 1;
            if let Some(covered) = segment.clip(self.normal, &self.sides[section.sides.clone()]) {
                self.stretches.subtract(covered);
                if self.stretches.is_empty() {
                    self.last_cover = number;
                    return;
                }
            }
        }
    }
}

fn around(polygon: &[PolygonSide]) -> Bounds {
    Bounds::around(polygon.iter().map(|side| side.start))
}

/// Each number below `count` once: `middle`, and then those below and above it by turns, round a
/// circle.
fn outwards_from(middle: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |step| {
        let distance = step.div_ceil(2);
        let number = if step % 2 == 0 {
            middle + distance
        } else {
            middle + count - distance
        };
        if number < count {
            number
        } else {
            number - count
        }
    })
}
