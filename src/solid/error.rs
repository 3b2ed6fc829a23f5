//! Why a scene gives no solid.

use crate::SceneError;
use crate::range::{self, OutOfRange};

/// Why a scene gives no [`Solid`](super::Solid). Most messages name a way out, by the flags of the
/// `boxwood` command.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A length is not a number, or is too small or too great.
    #[error("{}", range::describe(option, *value, [*least, *most], unit))]
    #[non_exhaustive]
    OutOfRange {
        /// The flag.
        option: &'static str,
        /// What was asked for.
        value: f64,
        /// The least that is allowed.
        least: f64,
        /// The most that is allowed.
        most: f64,
        /// The unit of all three.
        unit: &'static str,
    },
    /// Every part was pruned.
    #[error(
        "nothing is left to print: every part is smaller than {min_feature} mm, or grows from one \
         that is; raise --height, lower --min-feature, or make a plaque with --relief"
    )]
    #[non_exhaustive]
    NothingLeft {
        /// The thinnest that anything may be.
        min_feature: f64,
    },
    /// No scale gives the size asked for, because the scene is far too flat or the size too small.
    #[error(
        "the tree cannot be made that size: it is too flat, or its thickened parts and base leave \
         no room; change --height or --fit, or lower --min-feature"
    )]
    DoesNotFit,
    /// The parts that are large enough to print are too many to unite.
    #[error(
        "the parts to unite have more than the limit of {limit} triangles; \
         lower --depth or --height, raise --min-feature, or raise --max-parts"
    )]
    #[non_exhaustive]
    TooDetailed {
        /// The limit in force.
        limit: u64,
    },
    /// Too many parts lie in one place.
    #[error(
        "too many parts overlap: the limits are {} in one place, and {} million pairs in all; \
         lower --depth, or set --min-size",
        super::tolerance::MOST_BATCHES,
        super::tolerance::MOST_OVERLAPS / 1_000_000
    )]
    TooCrowded,
    /// So many faces cross in one place that uniting them would take minutes.
    #[error(
        "too many faces cross each other in one place to unite them in reasonable time; \
         place fewer parts there, or lower --depth"
    )]
    TooTangled,
    /// The solid is not in one piece.
    #[error(
        "the solid is in {pieces} loose pieces{}; or lay them on a backing with --relief, \
         or keep them apart with --allow-loose",
        remedy(floating)
    )]
    #[non_exhaustive]
    Loose {
        /// How many there are.
        pieces: usize,
        /// The middle of each one that is in mid-air, in millimetres from the solid's least corner.
        floating: Vec<[f64; 3]>,
    },
    /// A half would not be one piece.
    #[error(
        "the two halves would fall into {pieces} pieces, because the branches leave the plane of the \
         cut and cross it again; print the tree whole, or flat with --relief"
    )]
    #[non_exhaustive]
    LooseHalves {
        /// How many there are in both halves together.
        pieces: usize,
    },
    /// A relief was to be split.
    #[error("--split does not apply to a --relief, which lies flat already")]
    SplitRelief,
    /// An option was given that cannot apply.
    #[error("{reason}")]
    #[non_exhaustive]
    Inapplicable {
        /// Which, and why not.
        reason: &'static str,
    },
    /// A kit would be one piece.
    #[error("the tree has no limbs to cut: {reason}")]
    #[non_exhaustive]
    NothingToCut {
        /// Why not, and what to do.
        reason: &'static str,
    },
    /// Something that a kit cannot cut smaller does not fit the printer.
    #[error("{what} does not fit the --bed; {}", lower_height(*height))]
    #[non_exhaustive]
    LargerThanBed {
        /// The plinth, or a fork.
        what: &'static str,
        /// A height of the tree at which everything was found to fit, in millimetres.
        height: Option<f64>,
    },
    /// A kit cannot both fit the printer and have so few pieces.
    #[error("it takes {needed} pieces to fit the --bed; raise --pieces, or lower --height")]
    #[non_exhaustive]
    TooFewPieces {
        /// The fewest that were found to fit.
        needed: usize,
    },
    /// A 3MF was to assign more filaments than slicers know.
    #[error(
        "a 3MF can assign at most {} filaments, and the --palette has {colours} colours",
        super::Slicer::MAX_FILAMENTS
    )]
    #[non_exhaustive]
    TooManyFilaments {
        /// How many the palette has.
        colours: usize,
    },
    /// The union failed its verification, however the parts were offset.
    #[error("the solid failed its check: {flaw}; try another --height or --min-feature")]
    #[non_exhaustive]
    Unsound {
        /// What was wrong.
        flaw: &'static str,
    },
    /// The scene has too many parts to go through.
    #[error(transparent)]
    Scene(#[from] SceneError),
    /// The writer failed, or a mesh format cannot hold the solid.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

range::impl_from_out_of_range!(Error);

/// The end of the message for `Error::LargerThanBed`.
fn lower_height(height: Option<f64>) -> String {
    match height {
        Some(height) => format!("it would at --height {height}mm"),
        None => {
            "no lower --height was found that gives a kit; --fit sizes it to print whole".into()
        }
    }
}

/// The middle of the message for `Error::Loose`. A base helps only if no piece is `floating`.
fn remedy(floating: &[[f64; 3]]) -> String {
    let Some([x, y, z]) = floating.first() else {
        return ": stand them on a plinth or backing with --base auto".into();
    };
    format!(
        ", {} in mid-air where no --base reaches, such as one {z:.0} mm up, {x:.0} mm from the left \
         and {y:.0} mm from the front: move them to touch the rest",
        floating.len()
    )
}

impl crate::Trouble for Error {}
