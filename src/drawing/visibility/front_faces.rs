//! Projecting the faces of a convex part that are turned to the viewer, and finding their outline.
//!
//! Two faces that share a side run along it in opposite directions. So a side of a front face is on
//! the outline exactly if no other front face has its reverse.

use std::ops::Range;

use crate::drawing::convex::Clipping;
use crate::drawing::tolerance::GRAZING;
use crate::geometry::{Face, Plane, Point, Polyhedron, Transform};

/// The faces of one part that are turned to the viewer.
pub struct FrontFaces<'a> {
    surface: &'a Polyhedron,
    /// Takes the surface to the page.
    transform: &'a Transform,
    is_mirrored: bool,
    faces: Vec<FrontFace<'a>>,
}

struct FrontFace<'a> {
    face: &'a Face,
    /// The face's plane, in page coordinates.
    plane: Plane,
}

/// A side of a face, as the numbers of its two vertices.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct DirectedSide {
    from: u32,
    to: u32,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OwnedSide {
    side: DirectedSide,
    /// The number of the front face that has the side.
    owner: usize,
}

/// The front faces in page coordinates.
pub struct Projection {
    /// For each side of the outline, the plane that it sweeps along the line of sight.
    pub walls: Vec<Plane>,
    /// The corners of each face in turn, anticlockwise.
    pub corners: Vec<Point>,
    /// For each corner, whether the side that starts there is a crease or is on the outline.
    pub drawn: Vec<bool>,
    pub faces: Vec<FaceEntry>,
}

/// One face of a [`Projection`].
pub struct FaceEntry {
    /// Where the face's corners are in the list of all the corners.
    pub corners: Range<u32>,
    /// Whether it is one of the many faces that stand for a curved surface.
    pub curved: bool,
}

impl<'a> FrontFaces<'a> {
    /// Picks the faces of `surface` that `transform` turns to the viewer. An edge-on face is left out.
    pub fn new(surface: &'a Polyhedron, transform: &'a Transform) -> Self {
        let is_mirrored = transform.mirrors();
        let outwards = if is_mirrored { -1. } else { 1. };
        let normals_to_page = Transform::linear(transform.cofactors().axes * outwards);
        let mut faces = Vec::new();
        for face in &surface.faces {
            let direction = normals_to_page.vector(surface.normal(face));
            if let Some(normal) = direction.try_normalize(0.)
                && normal.z > GRAZING
            {
                let corner = surface.vertices[face.corners[0] as usize];
                let plane = Plane::through(transform.point(corner), normal);
                faces.push(FrontFace { face, plane });
            }
        }
        Self {
            surface,
            transform,
            is_mirrored,
            faces,
        }
    }

    /// The plane of each face, in page coordinates.
    pub fn planes(&self) -> impl Iterator<Item = Plane> {
        self.faces.iter().map(|front| front.plane)
    }

    /// Takes the faces to the page, and tells which of their sides are outline or creases.
    pub fn project(&self) -> Projection {
        let all_sides = self.sorted_sides();
        let mut projection = Projection {
            // There is room for the six walls of a box, and for the caller to append the faces' planes.
            walls: Vec::with_capacity(self.faces.len() + 6),
            corners: Vec::with_capacity(all_sides.len()),
            drawn: Vec::with_capacity(all_sides.len()),
            faces: Vec::with_capacity(self.faces.len()),
        };
        for front in &self.faces {
            let first_corner = projection.corners.len() as u32;
            for side in sides_of(front.face, self.is_mirrored) {
                let start = self.surface.vertices[side.from as usize];
                let corner = self.transform.point(start);
                projection.corners.push(corner);
                if let Some(neighbour) = self.face_across(side, &all_sides) {
                    projection.drawn.push(front.has_crease_with(neighbour));
                } else {
                    let end = self.surface.vertices[side.to as usize];
                    let direction = self.transform.vector(end - start);
                    projection.walls.extend(Plane::wall(corner, direction));
                    projection.drawn.push(true);
                }
            }
            projection.faces.push(FaceEntry {
                corners: first_corner..projection.corners.len() as u32,
                curved: front.face.curved,
            });
        }
        projection
    }

    /// Every side of every front face, sorted for a binary search.
    fn sorted_sides(&self) -> Vec<OwnedSide> {
        // Most faces have four sides.
        let mut all_sides = Vec::with_capacity(4 * self.faces.len());
        for (owner, front) in self.faces.iter().enumerate() {
            let sides = sides_of(front.face, self.is_mirrored);
            all_sides.extend(sides.map(|side| OwnedSide { side, owner }));
        }
        all_sides.sort_unstable();
        all_sides
    }

    /// The other front face that shares a side. There is none if the side is on the outline.
    #[inline]
    fn face_across(&self, side: DirectedSide, all_sides: &[OwnedSide]) -> Option<&FrontFace<'a>> {
        let reverse = DirectedSide {
            from: side.to,
            to: side.from,
        };
        let found = all_sides
            .binary_search_by_key(&reverse, |owned| owned.side)
            .ok()?;
        Some(&self.faces[all_sides[found].owner])
    }
}

impl FrontFace<'_> {
    /// Whether two neighbours meet at an angle, and are not both facets of a curved surface.
    #[inline]
    fn has_crease_with(&self, neighbour: &FrontFace) -> bool {
        let is_smooth = self.face.curved && neighbour.face.curved;
        !is_smooth && (neighbour.plane.normal - self.plane.normal).norm() > GRAZING
    }
}

/// The sides of a front face, anticlockwise on the page. A mirrored face would run clockwise, so it is
/// read backwards.
#[inline]
fn sides_of(face: &Face, is_mirrored: bool) -> impl Iterator<Item = DirectedSide> {
    let count = face.corners.len();
    let vertex_at = move |place: usize| {
        if is_mirrored {
            face.corners[count - 1 - place]
        } else {
            face.corners[place]
        }
    };
    (0..count).map(move |place| DirectedSide {
        from: vertex_at(place),
        to: vertex_at((place + 1) % count),
    })
}
