//! What may spoil a print, and the words for it.

use std::fmt;

use super::measure::overhanging_areas;
use crate::range;
use crate::scene::Colour;
use crate::solid::triangle_mesh::TriangleMesh;

/// Something that leaves the file sound, but may spoil the print.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The solid falls over, or does so at a slight tilt.
    Tips,
    /// With no joints, some pieces hang by an edge, a corner or a sliver.
    #[non_exhaustive]
    WeakContacts {
        /// How many would come off.
        pieces: usize,
    },
    /// The solid is in several pieces, as was allowed.
    #[non_exhaustive]
    Loose {
        /// How many there are.
        pieces: usize,
    },
    /// Each half fits the printer, but the two together do not.
    OneHalfAtATime,
    /// Some pieces of a kit are too large for the plates of 200 mm that it has when no bed is given.
    #[non_exhaustive]
    LargerThanPlate {
        /// How many. Each has a plate to itself.
        pieces: usize,
    },
    /// Some of the tree has a colour of the palette that no piece of its kit has most of.
    #[non_exhaustive]
    LostColour {
        /// Which it is.
        colour: Colour,
    },
    /// Halves or a relief that should have no overhang were left with some by rounding.
    #[non_exhaustive]
    Overhangs {
        /// How many triangles overhang.
        triangles: usize,
        /// Their area, in square millimetres.
        area: f64,
    },
}

impl Warning {
    /// The warning for the triangles off the bed that overhang by more than the angle with this
    /// `sine`, if there are any.
    pub(in crate::solid) fn of_overhangs(mesh: &TriangleMesh, sine: f64) -> Option<Self> {
        let bed_height = 0.;
        let areas: Vec<_> = overhanging_areas(mesh, sine, bed_height).collect();
        if areas.is_empty() {
            return None;
        }
        Some(Self::Overhangs {
            triangles: areas.len(),
            area: areas.iter().sum(),
        })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tips => {
                f.write_str("the print would tip over; give it a plinth with --base auto")
            }
            Self::WeakContacts { pieces } => write!(
                f,
                "{pieces} {} held only by an edge or a corner, and would snap off; use --joints fill",
                if *pieces == 1 {
                    "piece is"
                } else {
                    "pieces are"
                }
            ),
            Self::OneHalfAtATime => {
                f.write_str("the halves do not fit the bed together; print one at a time")
            }
            Self::LargerThanPlate { pieces } => write!(
                f,
                "{pieces} of the pieces will not fit a bed 200 mm square; \
                 give your printer's --bed, and they are cut to fit it"
            ),
            Self::LostColour { colour } => write!(
                f,
                "the kit has nothing in {colour}, since each piece takes the colour that covers most \
                 of it"
            ),
            Self::Overhangs { triangles, area } => write!(
                f,
                "rounding left {} mm² overhanging, in {triangles} of the triangles; if the slicer \
                 adds supports there, turn them off or change --height a little",
                range::brief(*area)
            ),
            Self::Loose { pieces } => write!(f, "the solid is in {pieces} loose pieces"),
        }
    }
}

impl crate::Trouble for Warning {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Material;
    use crate::geometry::Point;

    #[test]
    fn an_overhang_that_rounding_leaves_is_a_warning() {
        let tetrahedron = |apex: [f64; 3]| {
            let vertices = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], apex].map(Point::from);
            let triangles = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
            let materials = [Material::default(); 4].into_iter();
            TriangleMesh::new(vertices.into(), triangles.into(), materials)
        };
        assert_eq!(Warning::of_overhangs(&tetrahedron([0., 0., 1.]), 0.), None);
        let warning = Warning::of_overhangs(&tetrahedron([-3., 0., 4.]), 0.).unwrap();
        let text = warning.to_string();
        assert!(text.contains("2.5 mm² overhanging, in 1 of"), "{text}");
    }
}
