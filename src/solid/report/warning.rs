//! What may spoil a print, and the words for it.

use std::fmt;

use super::measure::overhanging_areas;
use crate::scene::Colour;
use crate::solid::triangle_mesh::TriangleMesh;
use crate::{Fix, Remedies, Trouble, range};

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
    /// Some pieces of a kit are too large for the plates of 200 mm that it has when no bed is given.
    #[non_exhaustive]
    LargerThanPlate {
        /// How many. Each has a plate to itself.
        pieces: usize,
        /// The ways out.
        remedies: Remedies,
    },
    /// No piece of a kit takes a colour of the palette.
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
            Self::Tips => f.write_str("the print would tip over"),
            Self::WeakContacts { pieces } => write!(
                f,
                "{pieces} {} held only by an edge or a corner, and would snap off",
                if *pieces == 1 {
                    "piece is"
                } else {
                    "pieces are"
                }
            ),
            Self::LargerThanPlate { pieces, .. } => {
                write!(f, "{pieces} of the pieces will not fit a bed 200 mm square")
            }
            Self::LostColour { colour } => write!(f, "the kit has nothing in {colour}"),
            Self::Overhangs { triangles, area } => write!(
                f,
                "rounding left {} mm² overhanging, in {triangles} of the triangles",
                range::brief(*area)
            ),
            Self::Loose { pieces } => write!(f, "the file holds {pieces} loose pieces"),
        }
    }
}

impl Trouble for Warning {
    fn remedies(&self) -> Remedies {
        let hint = |hint| Remedies::default().with_hint(hint);
        match self {
            Self::Tips => Fix::new("give it a base").set("base", "auto").into(),
            Self::WeakContacts { .. } => Fix::new("fill the joints").set("joints", "fill").into(),
            Self::Loose { .. } => {
                hint("to print it as one, move the parts in the script until they touch")
            }
            Self::LargerThanPlate { remedies, .. } => remedies.clone(),
            Self::LostColour { .. } => hint(
                "each piece takes the one colour that covers most of it, so that spool is not needed",
            ),
            Self::Overhangs { .. } => hint("if the slicer adds supports there, switch them off"),
        }
    }
}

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
