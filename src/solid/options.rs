//! What can be asked of a solid.

use std::ops::RangeInclusive;

use super::bed::{BETWEEN_HALVES, Bed};
use super::format::Slicer;
use super::{Error, tolerance};
use crate::keyword::keywords;
use crate::{Palette, View, range};

/// How to make a [`Solid`](super::Solid). Lengths are in millimetres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// What the object is called, in the formats that name it.
    pub name: String,
    /// The size of the finished object, base included. The default is a height of 120 mm.
    pub size: Size,
    /// The thinnest that anything may be; 0.8 by default, and 0 for no limit. A part that is smaller
    /// in every direction is pruned with all that grows from it. One that is only too thin is
    /// thickened.
    pub min_feature: f64,
    /// Whether to fill forks and strengthen weak contacts, as is the default.
    pub joints: bool,
    /// What the object stands on, or a relief lies on.
    pub base: Base,
    /// Makes a plaque: the tree is squashed to this depth and lies on its back on a backing, with
    /// every part filled down to the backing.
    pub relief: Option<f64>,
    /// The side from which a relief shows the tree. The default is the scene's own view.
    pub view: Option<View>,
    /// Whether the solid may be in several pieces.
    pub allow_loose: bool,
    /// Gives the faces normals in glTF and OBJ, for readers that insist on them.
    pub normals: bool,
    /// Repaints the tree in a few colours. A 3MF then assigns each triangle its filament.
    pub palette: Option<Palette>,
    /// Whose way of assigning filaments a 3MF uses.
    pub slicer: Slicer,
    /// Cuts the solid up, to be printed flat and glued. A [`Size::Height`] is still that of the
    /// assembled tree. A [`Size::Fit`] holds both halves as they lie, or a kit once it is assembled.
    pub split: Option<Split>,
    /// The most pieces that a [`Kit`](crate::kit::Kit) may have. By default it is cut only where
    /// that saves enough support to be worth the handling.
    pub pieces: Option<usize>,
    /// The printer's width, depth and height, which every piece of a kit is cut to fit. By default
    /// it is the printer of a [`Size::Fit`]; or else nothing is cut to fit, and plates are 200 mm square.
    pub bed: Option<[f64; 3]>,
    /// The gap on each side of a kit's pegs; 0.15 by default.
    pub clearance: f64,
    /// Whether to look for a better way to print a solid, as is the default. That may take planning a
    /// kit. Without it, the report has no advice.
    pub advise: bool,
}

/// The default gap around a peg, in millimetres: between a press fit and a sliding one, on most
/// filament printers.
pub(super) const USUAL_CLEARANCE: f64 = 0.15;

/// A peg with more play than this holds nothing in line.
const CLEARANCES: RangeInclusive<f64> = 0.0..=1.;

/// The range of each side of a bed. The smallest holds a block of the trial fit, with its margins.
const BED_SIDES: RangeInclusive<f64> = 30.0..=100_000.;

/// The range of the width and depth of a [`Size::Fit`]. The smallest leaves room within its margins.
const FIT_SIDES: RangeInclusive<f64> = 20.0..=100_000.;

/// The range of `Options::pieces`. One piece is no kit, and the upper end is beyond any real one.
const PIECES: RangeInclusive<f64> = 2.0..=1_000_000.;

/// The least thickness of a relief's backing, in millimetres.
const THINNEST_BACKING: f64 = 2.;

/// The width of one line from a common nozzle, in millimetres.
const THINNEST_WALL: f64 = 0.4;

impl Default for Options {
    fn default() -> Self {
        Self {
            name: "tree".into(),
            size: Size::Height(120.),
            min_feature: 0.8,
            joints: true,
            base: Base::Auto,
            relief: None,
            view: None,
            allow_loose: false,
            normals: false,
            palette: None,
            slicer: Slicer::default(),
            split: None,
            pieces: None,
            bed: None,
            clearance: USUAL_CLEARANCE,
            advise: true,
        }
    }
}

/// How large the finished object is, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// This tall. For a relief it is the height of the picture, its backing included, which lies
    /// along y.
    Height(f64),
    /// As large as fits a printer's width, depth and height, with 7 mm on every side for supports and
    /// a brim. The solid lies where it goes on that bed.
    Fit([f64; 3]),
}

keywords! {
    /// A plinth under a tree, or the backing of a relief.
    #[derive(Default)]
    pub enum Base {
        #[default]
        Auto = "auto": "A plinth if the tree would tip or stands in several pieces; a rectangular backing",
        None = "none": "Nothing",
        Round = "round": "A disc",
        Square = "square": "A square, or a rectangle under a picture or a long row",
    }
}

keywords! {
    /// How a solid is cut up.
    pub enum Split {
        Halves = "halves": "Through the plane of the tree, with holes for pins of 1.75 mm filament",
        /// A [`Kit`](crate::kit::Kit) makes it, and a [`Solid`](super::Solid) refuses it.
        Kit = "kit": "Across the limbs, into pieces that peg together, with plates and a guide",
    }
}

impl Options {
    /// Refuses lengths that are out of range, and options that do not go together.
    pub(super) fn check(&self) -> Result<(), Error> {
        if self.split.is_some() && self.relief.is_some() {
            return Err(Error::SplitRelief);
        }
        self.check_kit()?;
        let check = |option, value, allowed| range::check(option, value, allowed, "mm");
        match self.size {
            Size::Height(height) => check("--height", height, tolerance::SIZES)?,
            Size::Fit([width, depth, height]) => {
                let sides = if self.is_kit() { BED_SIDES } else { FIT_SIDES };
                check("--fit", width, sides.clone())?;
                check("--fit", depth, sides)?;
                check("--fit", height, tolerance::SIZES)?
            }
        };
        let least_room = self.room().into_iter().fold(f64::INFINITY, f64::min);
        check("--min-feature", self.min_feature, 0.0..=least_room / 2.)?;
        // A relief lies on its back, so its depth and its backing share the printer's height.
        let greatest_depth = match self.size {
            Size::Height(_) => *tolerance::SIZES.end(),
            Size::Fit([.., height]) => height - self.backing_thickness(),
        };
        let depths = *tolerance::SIZES.start()..=greatest_depth;
        if self.relief.is_some() && depths.is_empty() {
            return Err(Error::does_not_fit());
        }
        if let Some(depth) = self.relief {
            check("--relief", depth, depths)?;
        }
        Ok(())
    }

    /// Checks the options of a kit, and refuses them if no kit is being made.
    fn check_kit(&self) -> Result<(), Error> {
        let refuse = |reason| Err(Error::inapplicable(reason));
        if !self.is_kit() {
            if self.pieces.is_some() || self.bed.is_some() || self.clearance != USUAL_CLEARANCE {
                return refuse(
                    "--pieces, --bed and --clearance say how a kit is cut, so they need --split kit",
                );
            }
            return Ok(());
        }
        if self.allow_loose {
            return refuse("a kit pegs together into one tree, so --allow-loose does not apply");
        }
        if let Some(pieces) = self.pieces {
            range::check("--pieces", pieces as f64, PIECES, "pieces")?;
        }
        if let Some(bed) = self.bed {
            for side in bed {
                range::check("--bed", side, BED_SIDES, "mm")?;
            }
        }
        range::check("--clearance", self.clearance, CLEARANCES, "mm")?;
        Ok(())
    }

    pub(super) fn is_kit(&self) -> bool {
        self.split == Some(Split::Kit)
    }

    pub(super) fn is_halved(&self) -> bool {
        self.split == Some(Split::Halves)
    }

    /// The bed that the object is sized for.
    pub(super) fn fitted_bed(&self) -> Option<Bed> {
        match self.size {
            Size::Height(_) => None,
            Size::Fit(volume) => Some(Bed::new(volume)),
        }
    }

    /// The bed that the pieces of a kit are cut to fit.
    pub(super) fn kit_bed(&self) -> Option<Bed> {
        self.bed.map(Bed::new).or(self.fitted_bed())
    }

    /// The thinnest that a wall around a hole may be.
    pub(super) fn wall(&self) -> f64 {
        self.min_feature.max(THINNEST_WALL)
    }

    /// The thickness of a relief's backing, or 0 if it has none.
    pub(super) fn backing_thickness(&self) -> f64 {
        match self.base {
            Base::None => 0.,
            _ => self.min_feature.max(THINNEST_BACKING),
        }
    }

    /// The greatest size that the uncut object may have along x, y and z. The object is scaled until it
    /// reaches one of these. An axis that does not limit the scale has infinite room.
    fn room(&self) -> [f64; 3] {
        const ANY: f64 = f64::INFINITY;
        match self.size {
            Size::Height(height) if self.relief.is_some() => [ANY, height, ANY],
            Size::Height(height) => [ANY, ANY, height],
            Size::Fit(volume) => {
                let [width, depth, height] = Bed::new(volume).room;
                if self.relief.is_some() {
                    [width, depth, ANY]
                } else if self.is_halved() {
                    // Each half lies on its cut, so the tree's height runs along the printer's depth,
                    // and half of the tree's depth along the printer's height.
                    [width, 2. * height, depth]
                } else {
                    [width, depth, height]
                }
            }
        }
    }

    /// The factor that takes an object of `size`, on the printer's axes, to the size asked for.
    pub(super) fn ratio(&self, size: [f64; 3]) -> f64 {
        let within = |room: [f64; 3]| {
            let ratios = (0..3).map(|axis| room[axis] / size[axis]);
            ratios.fold(f64::INFINITY, f64::min)
        };
        let [x, y, z] = self.room();
        if self.is_halved() && self.fitted_bed().is_some() {
            // The halves share the bed's width, or else its depth.
            let shared = |side: f64| (side - BETWEEN_HALVES) / 2.;
            within([shared(x), y, z]).max(within([x, y, shared(z)]))
        } else {
            within([x, y, z])
        }
    }
}
