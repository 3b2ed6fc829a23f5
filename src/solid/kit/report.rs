//! What a maker wants to know before printing a kit.

use std::ops::RangeInclusive;

use super::make::{Design, Piece, Purpose};
use super::plan::Plan;
use super::plates::Plate;
use crate::Remedies;
use crate::geometry::{Bounds, IndexSet, Point, Vector};
use crate::mesh::Surface;
use crate::scene::Colour;
use crate::solid::report::PLA_DENSITY;
use crate::solid::{self, Advice, Warning, stability, tolerance};

/// Measurements of a [`Kit`](crate::kit::Kit), in millimetres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The measurements of the same tree in one piece, before any twig was pruned for the kit.
    pub whole: solid::Report,
    /// The width, depth and height of the assembled tree.
    pub size: [f64; 3],
    /// The volume of all its pieces, in cubic millimetres.
    pub volume: f64,
    /// An estimate of the cubic millimetres of filament in all its pieces, at 15% infill.
    pub filament: f64,
    /// An estimate of the cubic millimetres of filament in their supports.
    pub support: f64,
    /// Where the weight of the assembled tree acts, if its pieces are filled evenly.
    pub centre_of_mass: [f64; 3],
    /// The degrees by which the assembled tree can be tilted before it falls.
    pub safe_tilt: f64,
    /// Whether even the pieces need more support than a filament printer can be trusted with.
    pub advice: Option<Advice>,
    /// What to do about the advice.
    pub remedies: Remedies,
    /// How many pieces the tree has. The trial fit is not counted.
    pub pieces: usize,
    /// How many of the pieces are different, and so have a file.
    pub different: usize,
    /// How many plates there are.
    pub plates: usize,
    /// How many of them hold the trial fit. They come first, and only a tiny bed takes more than one.
    pub trial_plates: usize,
    /// The pieces that overhang by more than 54° from the vertical, or start in mid-air.
    pub need_support: usize,
    /// The pieces that stand on so little that they may come off the bed.
    pub need_brim: usize,
    /// The twigs that were pruned because they would collide with another piece.
    pub pruned_twigs: usize,
    /// The parts of the scene in the pruned twigs.
    pub pruned_parts: usize,
    /// An upper bound on the volume of the pruned twigs. Less was lost where they lay within other
    /// parts.
    pub pruned_volume: f64,
    /// One for each colour of the palette that some piece has, in the order of the plates.
    pub spools: Vec<Spool>,
    /// Whether the pieces have more kinds of emission and shine than a glTF has materials, so that it
    /// gives similar ones the same.
    pub rounded_materials: bool,
    /// What may spoil the print.
    pub warnings: Vec<Warning>,
}

/// What is printed in one colour.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spool {
    /// Its colour in the palette.
    pub colour: Colour,
    /// The plates that have this colour, counted from 1.
    pub plates: RangeInclusive<usize>,
    /// How many pieces of the tree are on these plates.
    pub pieces: usize,
}

impl Report {
    pub(super) fn new(
        whole: &solid::Report,
        plan: &Plan,
        designs: &[Design],
        pieces: &[Piece],
        plates: &[Plate],
    ) -> Self {
        // The design of each piece, so a design comes once for each copy.
        let of_pieces = || pieces.iter().map(|piece| &designs[piece.design]);
        let corners = pieces.iter().flat_map(|piece| {
            let vertices = designs[piece.design].mesh.vertices.iter();
            vertices.map(|&vertex| piece.transform.point(vertex))
        });
        let is_piece = |design: &&Design| matches!(design.purpose, Purpose::Piece(_));
        let is_trial = |plate: &&Plate| !is_piece(&&designs[plate.items[0].design]);

        let volume: f64 = of_pieces().map(|design| design.volume).sum();
        let moment = |piece: &Piece| {
            let design = &designs[piece.design];
            piece.transform.point(design.centre).coords * design.volume
        };
        let centre = Point::from(pieces.iter().map(moment).sum::<Vector>() / volume);
        let feet = designs[pieces[0].design].feet();
        let feet: Vec<_> = feet.map(|foot| pieces[0].transform.point(foot)).collect();
        let ground = 0.;
        let safe_tilt = stability::tilt(&feet, centre, ground);

        let pruned = Pruned::measure(plan);
        let materials: Vec<_> = pieces.iter().map(|piece| piece.material).collect();
        Self {
            whole: whole.clone(),
            size: Bounds::around(corners).size(),
            volume,
            filament: of_pieces().map(|design| design.filament).sum(),
            support: of_pieces().map(|design| design.support).sum(),
            centre_of_mass: centre.into(),
            safe_tilt,
            advice: None,
            remedies: Remedies::default(),
            pieces: pieces.len(),
            different: designs.iter().filter(is_piece).count(),
            plates: plates.len(),
            trial_plates: plates.iter().take_while(is_trial).count(),
            need_support: of_pieces().filter(|design| design.needs_support).count(),
            need_brim: of_pieces().filter(|design| design.needs_brim).count(),
            pruned_twigs: plan.twigs.len(),
            pruned_parts: pruned.parts,
            pruned_volume: pruned.volume,
            rounded_materials: Surface::merges_finishes(&materials),
            spools: spools(pieces, plates),
            warnings: warnings(whole, safe_tilt, pieces, plates),
        }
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

/// What the twigs of a plan held.
struct Pruned {
    parts: usize,
    /// The sum of the volumes of their primitives, so an overlap counts twice.
    volume: f64,
}

impl Pruned {
    fn measure(plan: &Plan) -> Self {
        // A part may be divided among several nodes, and must count once.
        let mut parts = IndexSet::default();
        let mut volume = 0.;
        for &twig in &plan.twigs {
            volume += plan.tree.nodes[twig].volume;
            let subtree = plan.tree.nodes[twig].subtree.clone();
            for node in &plan.tree.nodes[subtree] {
                if !node.portion.primitive.is_joint {
                    parts.insert(node.portion.source);
                }
            }
        }
        Self {
            parts: parts.len(),
            volume,
        }
    }
}

/// The warnings of the uncut tree, and then those that only its kit has.
fn warnings(
    whole: &solid::Report,
    safe_tilt: f64,
    pieces: &[Piece],
    plates: &[Plate],
) -> Vec<Warning> {
    let mut warnings = whole.warnings.clone();
    // Pruning has changed the balance.
    warnings.retain(|warning| *warning != Warning::Tips);
    if safe_tilt < tolerance::LEAST_TILT {
        warnings.push(Warning::Tips);
    }
    for filament in &whole.filaments {
        let colour = filament.colour;
        if pieces.iter().all(|piece| piece.material.colour != colour) {
            warnings.push(Warning::LostColour { colour });
        }
    }
    let oversize = plates.iter().filter(|plate| plate.is_oversize).count();
    if oversize > 0 {
        warnings.push(Warning::LargerThanPlate {
            pieces: oversize,
            remedies: Remedies::default(),
        });
    }
    warnings
}

/// A spool for each run of plates that have the same colour. The first run starts with the trial fit.
/// Without a palette no plate has a colour, so there are no spools.
fn spools(pieces: &[Piece], plates: &[Plate]) -> Vec<Spool> {
    let mut spools = Vec::new();
    let mut first = 1;
    for alike in plates.chunk_by(|a, b| a.colour == b.colour) {
        if let Some(colour) = alike[0].colour {
            let has_colour = |piece: &&Piece| piece.material.colour == colour;
            spools.push(Spool {
                colour,
                plates: first..=first + alike.len() - 1,
                pieces: pieces.iter().filter(has_colour).count(),
            });
        }
        first += alike.len();
    }
    spools
}
