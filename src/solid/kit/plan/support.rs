//! An estimate of the support that a portion needs, quick enough to make for every way it might lie.
//!
//! It is the volume between the bed and the faces that overhang, as far as they show. It leaves out
//! that one face may shelter another, so the estimates for portions simply add up.
//!
//! A point *shows* if it is on the outside of the tree.

use rayon::prelude::*;

use super::portions::Portion;
use crate::geometry::{Plane, Point, Transform, Vector, centroid, cycle};
use crate::scene::Part;
use crate::solid::kit::convex::{self, Facet, Levels};
use crate::solid::kit::overhang::overhangs;
use crate::solid::prepare::{Assembly, Primitive};
use crate::solid::tolerance;

/// A face is divided into triangles between its middle and each side, and three points of each triangle
/// are tested for whether they show. Each row has a point's weights for the middle and for the side's two
/// ends. Two points are near the face's corners, because the corners of a twisted limb are what sticks out.
const SAMPLES: [[f64; 3]; 3] = [[0.5, 0.25, 0.25], [0.1, 0.8, 0.1], [0.1, 0.1, 0.8]];

/// The cross-section, in square millimetres, that is charged for the walls of the tower that a slicer
/// builds under any overhang, however small, and under a corner that starts in mid-air.
const PILLAR: f64 = 30.;

/// What shows of a portion.
pub struct Exposure {
    pub faces: Vec<ExposedFace>,
    /// The corners that lie on or in no other portion.
    pub free_corners: Vec<Point>,
}

/// What shows of one face.
pub struct ExposedFace {
    pub centre: Point,
    /// Outwards, and as long as the area that shows.
    pub normal: Vector,
}

/// A primitive that many points are to be tested against.
struct Cover<'a> {
    part: Part<'a>,
    /// The planes of its flat faces, in its place and with unit normals.
    planes: Vec<Plane>,
}

impl<'a> Cover<'a> {
    fn new(primitive: &'a Primitive) -> Self {
        let part = primitive.part();
        let normals = part.transform.normal_matrix();
        let in_place = |plane: Plane| {
            let normal = normals * plane.normal;
            let offset = plane.offset + normal.dot(&part.transform.origin.coords);
            Plane {
                normal: normal.normalize(),
                offset: offset / normal.norm(),
            }
        };
        let planes = part.polyhedron.planes().map(in_place).collect();
        Self { part, planes }
    }

    /// Whether the point is inside, or within `slack` of the surface.
    fn holds(&self, point: Point, slack: f64) -> bool {
        self.planes.iter().all(|it| it.distance(&point) <= slack)
            && (!self.part.shape().is_round() || self.part.distance(point) <= slack)
    }
}

/// The area of all the primitive's faces, whether they show or not.
pub fn area(primitive: &Primitive) -> f64 {
    convex::facets(primitive)
        .iter()
        .map(|facet| facet.area)
        .sum()
}

/// What shows of each portion. `neighbours` lists, for each portion, the portions that are near it.
pub fn exposures(
    portions: &[Portion],
    neighbours: &[Vec<usize>],
    assembly: &Assembly,
) -> Vec<Exposure> {
    let covers_by_source: Vec<_> = assembly.primitives.par_iter().map(Cover::new).collect();
    let of_portion = |(portion, neighbours): (&Portion, &Vec<usize>)| {
        // The other primitives that may hide some of the portion. The neighbours are in order, and a
        // primitive's portions are consecutive, so `dedup` leaves each primitive once.
        let mut covers: Vec<_> = neighbours
            .iter()
            .map(|&other| portions[other].source)
            .collect();
        covers.dedup();
        covers.retain(|&source| source != portion.source);
        let to_frame = portion.frame.inverse();
        let Levels { start, end } = portion.levels;
        let slack = tolerance::LEVEL * assembly.offset;
        // A point shows unless it is at a cut end of the portion, or on or in another primitive.
        let shows = |point: Point| {
            let hides = |&source: &usize| covers_by_source[source].holds(point, slack);
            let is_between_ends = (start + slack..end - slack).contains(&to_frame.point(point).z);
            is_between_ends && !covers.iter().any(hides)
        };
        let facets = convex::facets(&portion.primitive);
        let exposed = |facet| exposed(facet, assembly.offset, shows);
        Exposure {
            faces: facets.iter().filter_map(exposed).collect(),
            free_corners: portion
                .primitive
                .corners()
                .filter(|&corner| shows(corner))
                .collect(),
        }
    };
    (portions.par_iter().zip(neighbours).map(of_portion)).collect()
}

/// What shows of a face, if anything does. The samples lie `offset` off the face, so that they are
/// within a part that only touches it.
fn exposed(facet: &Facet, offset: f64, shows: impl Fn(Point) -> bool) -> Option<ExposedFace> {
    let middle = centroid(&facet.corners);
    let mut showing = Vec::new();
    for [a, b] in cycle(&facet.corners) {
        for [of_middle, of_a, of_b] in SAMPLES {
            let sample = middle * of_middle + a.coords * of_a + b.coords * of_b;
            if shows(sample + facet.normal * offset) {
                showing.push(sample);
            }
        }
    }
    if showing.is_empty() {
        return None;
    }
    let fraction = showing.len() as f64 / (SAMPLES.len() * facet.corners.len()) as f64;
    Some(ExposedFace {
        centre: centroid(&showing),
        normal: facet.normal * facet.area * fraction,
    })
}

impl Exposure {
    /// The square millimetres that show.
    pub fn area(&self) -> f64 {
        self.faces.iter().map(|face| face.normal.norm()).sum()
    }

    /// The cubic millimetres of support that the portion needs once `to_bed` has laid it down, with the
    /// portion's lowest corner at the height `bottom`.
    pub fn support(&self, to_bed: &Transform, bottom: f64) -> f64 {
        let mut volume = 0.;
        for exposed in &self.faces {
            let normal = to_bed.vector(exposed.normal);
            if overhangs(normal) {
                // The face's area as seen from below, times its height. `normal.z` is negative.
                volume -= normal.z * to_bed.point(exposed.centre).z;
            }
        }
        let is_lowest = |corner: &Point| to_bed.point(*corner).z < bottom + tolerance::LAYER;
        if bottom > tolerance::LAYER && (volume > 0. || self.free_corners.iter().any(is_lowest)) {
            volume += PILLAR * bottom;
        }
        volume
    }
}
