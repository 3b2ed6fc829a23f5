//! A tree as a kit: pieces that print with little support or none, and peg together.
//!
//! ```
//! use boxwood::kit::{Format, Kit};
//! use boxwood::{Script, script, solid};
//!
//! let mut grow = script::Options::default();
//! grow.depth = Some(4);
//! let scene = Script::builtin("twisted").unwrap().run(&grow)?;
//!
//! let mut options = solid::Options::default();
//! options.size = solid::Size::Height(300.0);
//! options.bed = Some([180.0, 180.0, 180.0]);
//! // By default, a cut that saves only a little support is not made.
//! options.pieces = Some(16);
//! let kit = Kit::new(&scene, &options)?;
//! assert_eq!(kit.report().need_support, 0);
//!
//! let mut zip = Vec::new();
//! kit.write(Format::Zip, &mut zip)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The tree is cut before the union: each piece is its own list of convex primitives, which are united
// and verified as any solid's are. These are the stages, in the order in which `build` runs them.
mod build;

pub(super) mod plan;

mod make;

mod plates;

mod report;

mod sequence;

// What the stages have in common.
mod contents;
mod convex;
mod footprint;
mod mark;
mod overhang;
mod peg;

// The files.
mod archive;
mod guide;
mod manifest;
mod paths;
mod write;

use std::io::Write;

pub use report::{Report, Spool};

use super::{Advice, Error, Options, Split, Warning, ways};
use crate::Scene;
use crate::keyword::keywords;
use contents::Contents;

keywords! {
    /// A file format for a [`Kit`].
    pub enum Format {
        Zip = "zip": "A ZIP archive of the pieces, their plates, the guide, and where each piece goes",
        Glb = "glb": "Binary glTF of the tree with its pieces drawn apart: metres, y up",
    }
}

/// The pieces of a tree, each verified as a [`Solid`](crate::solid::Solid) is, laid out on plates.
#[derive(Clone)]
pub struct Kit(Contents);

impl Kit {
    /// Builds the kit on all cores. The result does not depend on their number. [`Options::split`] may
    /// be left unset.
    ///
    /// # Errors
    ///
    /// If the scene gives no solid, cannot be cut to fit [`Options::bed`], or has no limbs to cut. A kit
    /// that saves little support, or does worse than halves, is refused too, unless a bed, a number of
    /// pieces or a palette is given.
    pub fn new(scene: &Scene, options: &Options) -> Result<Self, Error> {
        Self::with_progress(scene, options, &|_| {})
    }

    /// Like [`new`](Self::new), and tells `progress` the fraction of the work that is done, from 0
    /// to 1.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_progress(
        scene: &Scene,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        if options.is_halved() {
            let reason = "a kit is cut across its limbs, so it cannot also be split into halves";
            return Err(Error::inapplicable(reason));
        }
        let mut options = options.clone();
        options.split = Some(Split::Kit);
        let explained = |error| ways::explain(error, scene, &options);
        let mut contents = build::kit(scene, &options, progress).map_err(explained)?;
        for warning in &mut contents.report.warnings {
            if let Warning::LargerThanPlate { remedies, .. } = warning {
                *remedies = ways::for_large_pieces(scene, &options);
            }
        }
        if ways::is_buried(contents.report.support, contents.report.filament) {
            contents.report.advice = Some(Advice::ResinOrPowder);
            let larger =
                "its crowns are too slim to cut into pieces, unless the tree is made much taller";
            contents.report.remedies = ways::relief(&options).with_hint(larger);
        }
        progress(1.);
        Ok(Self(contents))
    }

    /// Pieces, plates, and what they need.
    pub fn report(&self) -> &Report {
        &self.0.report
    }

    /// Writes one file. The bytes depend only on the scene and the options.
    ///
    /// # Errors
    ///
    /// If the writer fails; or, before anything is written, if the guide cannot be drawn.
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<(), Error> {
        match format {
            Format::Zip => Ok(archive::write(&self.0, out)?),
            Format::Glb => self.0.write_exploded(&mut out),
        }
    }
}

impl std::fmt::Debug for Kit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Kit")
            .field("report", self.report())
            .finish_non_exhaustive()
    }
}
