//! What a maker wants to know before printing.

use std::fmt;

use super::prepare::Assembly;
use super::triangle_mesh::{TriangleMesh, normal, signed_volume};
use super::{Base, stability, tolerance};
use crate::geometry::{Point, Vector, sin_cos_degrees};

/// Grams in a cubic millimetre of PLA.
const PLA_DENSITY: f64 = 1.24e-3;

/// Measurements of a [`Solid`](super::Solid), in millimetres on the printer's axes: z up, with the
/// least x, y and z at 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Width, depth and height.
    pub size: [f64; 3],
    /// In cubic millimetres.
    pub volume: f64,
    /// Where the weight acts, if the solid is filled evenly.
    pub centre_of_mass: [f64; 3],
    /// The degrees by which the solid can be tilted, in its worst direction, before it falls. It is
    /// 0 or less if it does not stand. Loose pieces count as one body.
    pub safe_tilt: f64,
    /// The fraction of the surface, from 0 to 1, that is off the bed and overhangs by more than 45°.
    pub overhang: f64,
    /// The plinth or plate that was added; never [`Base::Auto`].
    pub base: Base,
    /// Separate pieces: 1, unless loose ones were allowed.
    pub pieces: usize,
    /// Triangles in the surface.
    pub triangles: usize,
    /// Parts of the scene that are in the solid.
    pub kept: u64,
    /// Parts left out because they, or what they grew from, were too small.
    pub pruned: u64,
    /// Kept parts that were too thin.
    pub thickened: u64,
    /// What may spoil the print.
    pub warnings: Vec<Warning>,
}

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
}

impl Report {
    pub(super) fn new(mesh: &TriangleMesh, pieces: usize, assembly: &Assembly) -> Self {
        let is_foot = |point: &Point| point.z <= tolerance::GROUND * assembly.offset;
        let steepest = sin_cos_degrees(tolerance::OVERHANG).0;
        let (mut volume, mut moment, mut area, mut overhang) = (0., Vector::zeros(), 0., 0.);
        for &triangle in &mesh.triangles {
            let corners @ [a, b, c] = mesh.corners(triangle);
            let (cone, normal) = (signed_volume(Point::origin(), corners), normal(corners));
            volume += cone;
            moment += (a.coords + b.coords + c.coords) * cone / 4.;
            area += normal.norm();
            if -normal.z > steepest * normal.norm() && !corners.iter().all(is_foot) {
                overhang += normal.norm();
            }
        }
        let feet: Vec<_> = mesh.vertices.iter().copied().filter(is_foot).collect();
        let centre = Point::from(moment / volume);
        let tilt = stability::tilt(&feet, centre, 0.);
        let warnings = [
            (pieces > 1).then_some(Warning::Loose { pieces }),
            (assembly.weak > 0).then_some(Warning::WeakContacts {
                pieces: assembly.weak,
            }),
            (tilt < tolerance::LEAST_TILT).then_some(Warning::Tips),
        ];
        Self {
            size: mesh.bounds().size(),
            volume,
            centre_of_mass: centre.into(),
            safe_tilt: tilt,
            overhang: overhang / area,
            base: assembly.base,
            pieces,
            triangles: mesh.triangles.len(),
            kept: assembly.kept,
            pruned: assembly.pruned,
            thickened: assembly.thickened,
            warnings: warnings.into_iter().flatten().collect(),
        }
    }

    /// The weight in grams, if printed solid in PLA.
    pub fn grams_of_pla(&self) -> f64 {
        self.volume * PLA_DENSITY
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
            Self::Loose { pieces } => write!(f, "the solid is in {pieces} loose pieces"),
        }
    }
}
