//! A part as the viewer sees it, in page coordinates: millimetres, with z towards the viewer.

use rayon::prelude::*;
use rstar::Envelope;

use super::front_faces::{FaceEntry, FrontFaces, Projection};
use super::level_of_detail::Ordered;
use super::smooth_joins::Joins;
use crate::drawing::convex::{self, Clipping, Polygon, Rect, Segment};
use crate::drawing::tolerance::{CONTACT, ROUNDNESS};
use crate::geometry::{
    CELL_CENTRE, Fineness, Matrix, Plane, Point, Transform, Vector, centroid, cycle, extremes,
};
use crate::scene::Part;

/// Round parts have few different numbers of facets, so that they share their surfaces.
const FINENESS: Fineness = Fineness {
    sag: ROUNDNESS,
    segments: &[8, 12, 16, 24, 32, 48, 64, 128, 256],
    most_for_ball: 128,
};

/// A round part's faces are grouped by this many, each group in a rectangle, so that a search can
/// pass over most of them. Faces that follow each other in the list lie together. Smaller groups mean
/// more rectangles to test, and larger groups more planes.
const CLUSTER: usize = 12;

/// The faces of a part that are turned to the viewer, in page coordinates.
///
/// A part is convex, so what it hides is convex too: the space inside the walls that its outline
/// sweeps along the line of sight, and behind the planes of these faces. That is its
/// *occlusion volume*.
pub struct ProjectedPart<'a> {
    pub part: Part<'a>,
    /// How many parts were placed before it.
    pub order: u64,
    /// The rectangle around the outline.
    pub rect: Rect,
    /// The least z of the faces.
    pub farthest_z: f64,
    /// The greatest z of the faces.
    pub nearest_z: f64,
    /// The least width of the outline.
    pub breadth: f64,
    /// The unit direction in which the breadth is measured.
    pub across: Vector,
    /// The planes of the occlusion volume: the [walls](Self::walls), then the plane of each face.
    planes: Vec<Plane>,
    /// The corners of each face in turn, anticlockwise.
    pub corners: Vec<Point>,
    /// For each corner, whether the side that starts there is a line that a draughtsman would draw.
    drawn: Vec<bool>,
    faces: Vec<FaceEntry>,
    /// The rectangle around each [`CLUSTER`] of faces. The list is empty if there is only one cluster.
    clusters: Vec<Rect>,
}

/// How wide an outline is in one direction.
struct Width {
    length: f64,
    /// A unit vector.
    direction: Vector,
}

/// One face of a [`ProjectedPart`].
#[derive(Clone, Copy)]
pub struct Facet<'a> {
    pub plane: &'a Plane,
    pub corners: &'a [Point],
    /// Whether it is one of the many that stand for a curved surface.
    pub curved: bool,
    drawn: &'a [bool],
}

impl<'a> ProjectedPart<'a> {
    /// Projects the parts, leaving out any so thin that all its faces are edge-on. `sun` points to
    /// the sun.
    pub fn all(parts: &[Ordered<Part<'a>>], sun: &Vector) -> Vec<Self> {
        let joins = Joins::among(parts.iter().map(|placed| placed.item));
        let project = |placed: &Ordered<Part<'a>>| {
            let mut projected = Self::new(placed.order, &placed.item, sun)?;
            if let Some(is_smooth) = joins.of(&placed.item) {
                projected.erase_sides(is_smooth);
            }
            Some(projected)
        };
        parts.par_iter().filter_map(project).collect()
    }

    fn erase_sides(&mut self, is_erased: impl Fn([Point; 2]) -> bool) {
        for face in &self.faces {
            let range = face.corners.start as usize..face.corners.end as usize;
            let sides = cycle(&self.corners[range.clone()]);
            for (side, is_drawn) in sides.zip(&mut self.drawn[range]) {
                *is_drawn = *is_drawn && !is_erased(side);
            }
        }
    }

    /// Projects a part that has `order` parts placed before it. `sun` points to the sun. Returns `None`
    /// if all the part's faces are edge-on.
    pub fn new(order: u64, part: &Part<'a>, sun: &Vector) -> Option<Self> {
        let round_surface = FINENESS.tessellate(part.polyhedron, &part.transform);
        let surface = round_surface.unwrap_or(part.polyhedron);
        let turned = facing_sun(part, sun);
        let front = FrontFaces::new(surface, &turned.transform);
        let Projection {
            walls,
            corners,
            drawn,
            faces,
        } = front.project();
        let narrowest = least_width(&walls, &corners)?;
        let [farthest_z, nearest_z] = extremes(corners.iter().map(|corner| corner.z));
        let mut planes = walls;
        planes.extend(front.planes());
        Some(Self {
            part: turned,
            order,
            rect: convex::bounding_rect(&corners),
            farthest_z,
            nearest_z,
            breadth: narrowest.length,
            across: narrowest.direction,
            clusters: cluster_rects(&faces, &corners),
            planes,
            corners,
            drawn,
            faces,
        })
    }

    /// Whether some faces meet with no line between them.
    pub fn is_round(&self) -> bool {
        self.drawn.contains(&false)
    }

    /// The planes that the outline sweeps along the line of sight.
    pub fn walls(&self) -> &[Plane] {
        &self.planes[..self.planes.len() - self.faces.len()]
    }

    /// The planes of the faces.
    pub fn fronts(&self) -> &[Plane] {
        &self.planes[self.walls().len()..]
    }

    /// The planes of the faces that may be seen within `rect`.
    #[inline]
    pub fn fronts_over(&self, rect: &Rect) -> impl Iterator<Item = &Plane> {
        // A part with only one cluster has no rectangle for it, and that cluster always counts as near.
        let is_near = move |index| {
            self.clusters
                .get(index)
                .is_none_or(|cluster: &Rect| cluster.intersects(rect))
        };
        let clusters = self.fronts().chunks(CLUSTER).enumerate();
        clusters
            .filter(move |&(index, _)| is_near(index))
            .flat_map(|(_, planes)| planes)
    }

    /// Enough of the occlusion volume's planes to bound it within `rect`.
    #[inline]
    pub fn volume_over(&self, rect: &Rect) -> impl Iterator<Item = &Plane> {
        self.walls().iter().chain(self.fronts_over(rect))
    }

    /// Whether `test` is true of every plane of [`volume_over`](Self::volume_over). It tries them in
    /// order and stops at the first failure, and is quicker than a loop over that iterator.
    #[inline]
    pub fn all_planes(&self, rect: &Rect, mut test: impl FnMut(&Plane) -> bool) -> bool {
        if self.clusters.is_empty() {
            self.planes.iter().all(&mut test)
        } else {
            self.volume_over(rect).all(&mut test)
        }
    }

    pub fn facets(&self) -> impl Iterator<Item = Facet<'_>> {
        (0..self.faces.len()).map(|face| self.facet(face))
    }

    pub fn facet(&self, face: usize) -> Facet<'_> {
        let entry = &self.faces[face];
        let range = entry.corners.start as usize..entry.corners.end as usize;
        Facet {
            plane: &self.fronts()[face],
            corners: &self.corners[range.clone()],
            curved: entry.curved,
            drawn: &self.drawn[range],
        }
    }

    /// The normal that a piece of a face is shaded by. Where a limb carries on, a sliver of its flat end
    /// may show, and is shaded as the curved surface beside it.
    pub fn shading_normal(&self, facet: &Facet, corners: &[Point]) -> Vector {
        if facet.curved || !self.part.shape().is_tube() || !facet.drawn.contains(&false) {
            return facet.plane.normal;
        }
        let to_cell = self.part.transform.inverse();
        let in_cell = self
            .part
            .polyhedron
            .round_normal(to_cell.point(centroid(corners)));
        to_cell.axes.tr_mul(&in_cell).normalize()
    }

    /// The outline on the page, anticlockwise. Returns `None` if the part is too thin to have an
    /// inside.
    pub fn outline(&self) -> Option<Polygon> {
        let mut outline = convex::corners(&self.rect);
        for wall in self.walls() {
            outline = wall.clip(outline)?;
        }
        Some(outline)
    }
}

impl Facet<'_> {
    /// The sides that are creases or outline, and not merely between facets of a round surface.
    pub fn edges(&self) -> impl Iterator<Item = Segment> {
        let sides = cycle(self.corners).zip(self.drawn);
        sides
            .filter(|(_, is_drawn)| **is_drawn)
            .map(|(ends, _)| Segment(ends))
    }
}

/// The least width of a convex outline, which is always square to one of its sides. `walls` are the
/// planes through the sides, and `corners` include the outline's. Returns `None` if there are no walls.
fn least_width(walls: &[Plane], corners: &[Point]) -> Option<Width> {
    let width_from = |wall: &Plane| {
        let depths_inside = corners.iter().map(|corner| -wall.distance(corner));
        Width {
            length: depths_inside.fold(0., f64::max),
            direction: wall.normal,
        }
    };
    walls
        .iter()
        .map(width_from)
        .min_by(|a, b| a.length.total_cmp(&b.length))
}

/// The rectangle around each [`CLUSTER`] of faces, or no rectangles if there is only one cluster.
fn cluster_rects(faces: &[FaceEntry], corners: &[Point]) -> Vec<Rect> {
    let mut rects = Vec::new();
    if faces.len() > CLUSTER {
        for cluster in faces.chunks(CLUSTER) {
            let start = cluster[0].corners.start as usize;
            let end = cluster[cluster.len() - 1].corners.end as usize;
            rects.push(convex::rect_around(&corners[start..end], CONTACT));
        }
    }
    rects
}

/// Turns a sphere within itself until a pole faces the sun. Each ring of its facets then has one
/// tone, and the sphere is shaded in smooth bands. Any other shape is returned as it is.
fn facing_sun<'a>(part: &Part<'a>, sun: &Vector) -> Part<'a> {
    if !part.shape().is_ball() {
        return *part;
    }
    // The sun's direction in the cell. Dividing by the largest component keeps the norm in range.
    let pole = part.transform.axes.tr_mul(sun);
    let y = (pole / pole.amax()).normalize();
    // The axis least like `y`, so that their cross product is far from zero.
    let aside = Vector::ith(y.iamin(), 1.);
    let x = y.cross(&aside).normalize();
    let axes = Matrix::from_columns(&[x, y, x.cross(&y)]);
    let turn = Transform {
        axes,
        origin: CELL_CENTRE - axes * CELL_CENTRE.coords,
    };
    Part {
        transform: &part.transform * &turn,
        ..*part
    }
}
