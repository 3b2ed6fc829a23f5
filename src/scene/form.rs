//! The surface of a part in its cell, for programs that draw parts themselves.

use std::hash::{Hash, Hasher};

use super::Part;
use crate::geometry::{CELL_CENTRE, Fineness, Polyhedron};

/// Enough sides to look round with many thousands of parts on a screen.
const ON_SCREEN: Fineness = Fineness {
    sag: 1.,
    segments: &[20],
    most_for_ball: 20,
};

/// A part's surface before it is placed. Parts with equal forms can be drawn as instances of one
/// mesh, each moved to its [centre](Part::centre) and spanned by its [edges](Part::edges).
#[derive(Clone, Copy, Debug)]
pub struct Form<'a>(&'a Polyhedron);

/// A corner of one of a [`Form`]'s triangles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FormCorner {
    /// From the centre of the cell, so each coordinate is from -0.5 to 0.5.
    pub position: [f64; 3],
    /// Outwards, of length 1.
    pub normal: [f64; 3],
}

impl<'a> Part<'a> {
    /// The part's surface before it is placed, as fine as a screen needs.
    pub fn form(&self) -> Form<'a> {
        let round = ON_SCREEN.tessellate(self.polyhedron, &self.transform);
        Form(round.unwrap_or(self.polyhedron))
    }
}

impl Form<'_> {
    /// The surface as triangles, each anticlockwise from outside.
    pub fn triangles(&self) -> Vec<[FormCorner; 3]> {
        let polyhedron = self.0;
        let mut triangles = Vec::new();
        for face in &polyhedron.faces {
            let flat_normal = polyhedron.normal(face);
            let corner = |index: u32| {
                let vertex = polyhedron.vertices[index as usize];
                let normal = if face.curved {
                    polyhedron.round_normal(vertex)
                } else {
                    flat_normal
                };
                // The tip of a curved surface has no normal of its own.
                let normal = normal.try_normalize(0.).unwrap_or(flat_normal.normalize());
                FormCorner {
                    position: (vertex - CELL_CENTRE).into(),
                    normal: normal.into(),
                }
            };
            triangles.extend(face.triangles().map(|triangle| triangle.map(corner)));
        }
        triangles
    }
}

impl PartialEq for Form<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Form<'_> {}

impl Hash for Form<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}
