//! What a maker wants to know before printing.

mod advice;
mod measure;
pub mod mid_air;
pub mod support;
mod warning;

pub use advice::Advice;
pub use measure::{filament, volume_and_centre};
pub use warning::Warning;

use super::prepare::Assembly;
use super::triangle_mesh::TriangleMesh;
use super::{Base, Options, stability, tolerance};
use crate::Remedies;
use crate::mesh::Surface;
use crate::scene::Colour;

/// Grams in a cubic millimetre of PLA.
pub const PLA_DENSITY: f64 = 1.24e-3;

/// Measurements of a [`Solid`](super::Solid), in millimetres on the printer's axes, with z up.
/// Halves are measured as they lie, but for their balance and their colours,
/// which are measured on the assembled tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Width, depth and height.
    pub size: [f64; 3],
    /// The least x, y and z. All are 0, unless the solid lies on the bed that it was sized for.
    pub corner: [f64; 3],
    /// In cubic millimetres.
    pub volume: f64,
    /// An estimate of the cubic millimetres of filament in the print itself, at 15% infill.
    pub filament: f64,
    /// An estimate of the cubic millimetres of filament in its supports.
    pub support: f64,
    /// Where the weight acts, if the solid is filled evenly.
    pub centre_of_mass: [f64; 3],
    /// The degrees by which the solid can be tilted, in its worst direction, before it falls. It is
    /// 0 or less if it does not stand. Loose pieces count as one body.
    pub safe_tilt: f64,
    /// The fraction of the surface, from 0 to 1, that is off the bed and overhangs by more than 45°.
    pub overhang: f64,
    /// The islands, in layers of 0.2 mm, that have nothing under them. Each needs a support.
    pub mid_air_starts: usize,
    /// What would help, if the solid needs supports.
    pub advice: Option<Advice>,
    /// What to do about the advice.
    pub remedies: Remedies,
    /// Whether a [`Kit`](crate::kit::Kit) of the tree was planned, and would save support.
    pub suits_kit: bool,
    /// The plinth or backing that was added; never [`Base::Auto`].
    pub base: Base,
    /// Separate pieces: 1, or 2 halves, unless loose ones were allowed.
    pub pieces: usize,
    /// How the halves lie and go together, if the solid was split.
    pub halves: Option<Halves>,
    /// Whether the surface has more than one colour.
    pub coloured: bool,
    /// Whether the surface has more kinds of emission and shine than a glTF or an OBJ has materials,
    /// so that a glTF or an OBJ gives similar kinds the same material.
    pub rounded_materials: bool,
    /// One for each colour of the palette, in the order of the printer's slots.
    pub filaments: Vec<Filament>,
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

/// How two halves lie and go together, in millimetres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Halves {
    /// The width, depth and height of the assembled tree.
    pub assembled_size: [f64; 3],
    /// The room that holds either half as it lies.
    pub half_size: [f64; 3],
    /// The offcuts of 1.75 mm filament that align the halves; none if the tree is too thin for holes.
    pub pins: usize,
    /// How long to cut each pin.
    pub pin_length: f64,
}

/// What goes into one of a printer's slots.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Filament {
    /// Its colour in the palette.
    pub colour: Colour,
    /// How much of the surface has it, from 0 to 1.
    pub fraction: f64,
}

/// A tree that is cut into halves, as it is once they are glued together.
pub struct Assembled {
    pub mesh: TriangleMesh,
    pub halves: Halves,
}

impl Report {
    /// Measures `mesh`, which is as it will be written and has so many `pieces`. If the mesh is two
    /// halves, the balance and the colours are measured on the `assembled` tree.
    pub(super) fn new(
        mesh: &TriangleMesh,
        pieces: usize,
        assembled: Option<&Assembled>,
        assembly: &Assembly,
        options: &Options,
    ) -> Self {
        let whole = assembled.map_or(mesh, |assembled| &assembled.mesh);
        let (mut volume, centre) = volume_and_centre(whole);
        if assembled.is_some() {
            // The halves lack what the cut and the holes took away.
            (volume, _) = volume_and_centre(mesh);
        }
        let bed_z = 0.;
        // What lies at or below this height touches the bed.
        let contact_height = tolerance::GROUND * assembly.offset;
        let mut feet = whole.vertices.clone();
        feet.retain(|vertex| vertex.z <= contact_height);

        let first_colour = whole.materials[0].colour;
        let mut report = Self {
            size: mesh.bounds().size(),
            corner: mesh.bounds().min,
            volume,
            filament: filament(mesh, volume),
            support: match options.relief {
                Some(_) => 0.,
                None => support::of_mesh(mesh),
            },
            centre_of_mass: centre.into(),
            safe_tilt: stability::tilt(&feet, centre, bed_z),
            overhang: measure::overhang(mesh, contact_height),
            mid_air_starts: mid_air::starts(mesh),
            advice: None,
            remedies: Remedies::default(),
            suits_kit: false,
            base: assembly.base,
            pieces,
            halves: assembled.map(|assembled| assembled.halves.clone()),
            coloured: whole
                .materials
                .iter()
                .any(|material| material.colour != first_colour),
            rounded_materials: Surface::merges_finishes(&mesh.materials),
            filaments: measure::filaments(whole, assembly.palette),
            triangles: mesh.triangles.len(),
            kept: assembly.kept,
            pruned: assembly.pruned,
            thickened: assembly.thickened,
            warnings: Vec::new(),
        };
        report.warnings = report.find_warnings(assembly);
        report
    }

    /// The warnings that the measurements call for.
    fn find_warnings(&self, assembly: &Assembly) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let expected_pieces = if self.halves.is_some() { 2 } else { 1 };
        if self.pieces > expected_pieces {
            warnings.push(Warning::Loose {
                pieces: self.pieces,
            });
        }
        if assembly.weak > 0 {
            warnings.push(Warning::WeakContacts {
                pieces: assembly.weak,
            });
        }
        if self.safe_tilt < tolerance::LEAST_TILT {
            warnings.push(Warning::Tips);
        }
        warnings
    }

    /// The weight in grams, if printed solid in PLA.
    pub fn grams_of_pla(&self) -> f64 {
        self.volume * PLA_DENSITY
    }

    /// An estimate of the grams of PLA that printing takes, supports included.
    pub fn grams_of_filament(&self) -> f64 {
        (self.filament + self.support) * PLA_DENSITY
    }
}
