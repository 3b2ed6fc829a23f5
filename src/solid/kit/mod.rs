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

mod plan;

mod make;

mod plates;

mod report;

// What the stages have in common.
mod contents;
mod convex;
mod footprint;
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

use super::prepare::Assembly;
use super::{Error, Options};
use crate::Scene;
use crate::keyword::keywords;
use contents::Contents;
use make::{Design, Piece, Purpose};
use peg::Peg;
use plan::TRAVEL;
use plates::Plate;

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
    /// If the scene gives no solid, has no limbs to cut, or cannot be cut to fit [`Options::bed`].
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
        Contents::new(scene, options, progress).map(Self)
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

/// Whether at least two parts are thick enough for a peg.
pub(super) fn has_limbs(assembly: &Assembly, options: &Options) -> bool {
    let takes_peg = |&number: &usize| {
        let thickness = assembly.primitives[number].part().thickness();
        assembly.is_part(number) && thickness >= Peg::narrowest_limb(options)
    };
    (0..assembly.primitives.len()).filter(takes_peg).count() > 1
}
