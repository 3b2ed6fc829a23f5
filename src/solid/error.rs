//! Why a scene gives no solid.

use super::format::Slicer;
use super::tolerance;
use crate::range::{self, OutOfRange};
use crate::{Fix, Remedies, SceneError, Trouble};

/// A tree of so few parts is never too crowded, even if each has two joints and all lie in one place.
const NEVER_CROWDED: u64 = tolerance::MOST_BATCHES as u64 / 3;

/// A tree of so few parts has too few faces to be tangled.
const NEVER_TANGLED: u64 = 64;

/// Why a scene gives no [`Solid`](super::Solid) or [`Kit`](crate::kit::Kit). It displays as the cause,
/// and [`Trouble::remedies`] gives the ways out.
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
         that is"
    )]
    #[non_exhaustive]
    NothingLeft {
        /// The thinnest that anything may be.
        min_feature: f64,
        /// The ways out.
        remedies: Remedies,
    },
    /// No scale gives the size asked for, because the scene is far too flat or the size too small.
    #[error(
        "the tree cannot be made that size: it is too flat, or its thickened parts and base leave \
         no room"
    )]
    #[non_exhaustive]
    DoesNotFit {
        /// The ways out.
        remedies: Remedies,
    },
    /// The parts that are large enough to print are too many to unite.
    #[error("the parts to unite have more than the limit of {limit} triangles")]
    #[non_exhaustive]
    TooDetailed {
        /// The limit in force.
        limit: u64,
        /// The ways out.
        remedies: Remedies,
    },
    /// Too many parts lie in one place.
    #[error(
        "too many parts overlap: the limits are {} in one place, and {} million pairs in all",
        tolerance::MOST_BATCHES,
        tolerance::MOST_OVERLAPS / 1_000_000
    )]
    TooCrowded,
    /// So many faces cross in one place that uniting them would take minutes.
    #[error("too many faces cross each other in one place to unite them in reasonable time")]
    TooTangled,
    /// The solid is not in one piece.
    #[error("the solid is in {pieces} loose pieces{}", whereabouts(floating))]
    #[non_exhaustive]
    Loose {
        /// How many there are.
        pieces: usize,
        /// The middle of each one that is in mid-air, in millimetres from the solid's least corner.
        floating: Vec<[f64; 3]>,
        /// The ways out.
        remedies: Remedies,
    },
    /// A half would not be one piece.
    #[error(
        "the two halves would fall into at least {pieces} pieces, because the branches leave the plane of the \
         cut and cross it again"
    )]
    #[non_exhaustive]
    LooseHalves {
        /// How many there are in both halves together, at the least.
        pieces: usize,
        /// The ways out.
        remedies: Remedies,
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
        /// The ways out.
        remedies: Remedies,
    },
    /// A kit would be one piece, or would not be worth building.
    #[error("the tree makes no useful kit: {reason}")]
    #[non_exhaustive]
    NothingToCut {
        /// Why not.
        reason: &'static str,
        /// The ways out.
        remedies: Remedies,
    },
    /// Something that a kit cannot cut smaller does not fit the printer.
    #[error("{what} does not fit the bed")]
    #[non_exhaustive]
    LargerThanBed {
        /// The plinth, or a fork.
        what: &'static str,
        /// A height of the tree at which everything was found to fit, in millimetres.
        height: Option<f64>,
        /// The ways out.
        remedies: Remedies,
    },
    /// A kit cannot both fit the printer and have so few pieces.
    #[error("it takes {needed} pieces to fit the bed")]
    #[non_exhaustive]
    TooFewPieces {
        /// The fewest that were found to fit.
        needed: usize,
        /// The ways out.
        remedies: Remedies,
    },
    /// A 3MF was to assign more filaments than slicers know.
    #[error(
        "a 3MF can assign at most {} filaments, and the palette has {colours} colours",
        Slicer::MAX_FILAMENTS
    )]
    #[non_exhaustive]
    TooManyFilaments {
        /// How many the palette has.
        colours: usize,
    },
    /// The union failed its verification, however the parts were offset.
    #[error("the solid failed its check: {flaw}")]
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

impl From<OutOfRange> for Error {
    fn from(OutOfRange(option, value, [least, most], unit): OutOfRange) -> Self {
        Self::OutOfRange {
            option,
            value,
            least,
            most,
            unit,
        }
    }
}

impl Error {
    pub(super) fn does_not_fit() -> Self {
        let remedies = Remedies::default();
        Self::DoesNotFit { remedies }
    }

    pub(super) fn inapplicable(reason: &'static str) -> Self {
        let remedies = Remedies::default();
        Self::Inapplicable { reason, remedies }
    }

    pub(super) fn nothing_to_cut(reason: &'static str) -> Self {
        let remedies = Remedies::default();
        Self::NothingToCut { reason, remedies }
    }
}

impl Trouble for Error {
    fn remedies(&self) -> Remedies {
        let none = Remedies::default();
        match self {
            Self::NothingLeft { remedies, .. }
            | Self::DoesNotFit { remedies }
            | Self::TooDetailed { remedies, .. }
            | Self::Loose { remedies, .. }
            | Self::LooseHalves { remedies, .. }
            | Self::Inapplicable { remedies, .. }
            | Self::NothingToCut { remedies, .. }
            | Self::LargerThanBed { remedies, .. }
            | Self::TooFewPieces { remedies, .. } => remedies.clone(),
            Self::OutOfRange {
                option,
                value,
                least,
                most,
                ..
            } => into_range(option, value.max(*least).min(*most)).into(),
            Self::TooCrowded => none
                .with_most_parts(NEVER_CROWDED)
                .with_hint("place fewer parts in one spot"),
            Self::TooTangled => none
                .with_most_parts(NEVER_TANGLED)
                .with_hint("place fewer parts in one spot"),
            Self::SplitRelief => Fix::new("make the relief in one piece")
                .unset("split")
                .into(),
            Self::TooManyFilaments { .. } => {
                let most = Slicer::MAX_FILAMENTS;
                Fix::new(format!("use {most} colours"))
                    .set("palette", most)
                    .into()
            }
            Self::Unsound { .. } => none.with_hint(
                "this is a near coincidence in the arithmetic, which a slightly different size \
                 usually avoids",
            ),
            Self::Scene(error) => error.remedies(),
            Self::Io(_) => none,
        }
    }
}

/// The fix for an option that is out of range. Most go back to their defaults, since the `nearest`
/// value in range is an extreme at which little can be printed.
fn into_range(option: &'static str, nearest: f64) -> Fix {
    let flag = option.trim_start_matches('-');
    match flag {
        "relief" => {
            let depth = nearest.min(tolerance::USUAL_RELIEF);
            Fix::new(format!("make the relief {depth} mm deep")).set(flag, depth)
        }
        "min-feature" => Fix::new("keep every part, however thin").set(flag, 0),
        _ => Fix::new("use the default").unset(flag),
    }
}

/// The end of the message for `Error::Loose`.
fn whereabouts(floating: &[[f64; 3]]) -> String {
    let Some([x, y, z]) = floating.first() else {
        return String::new();
    };
    format!(
        ", {} in mid-air, such as one {z:.0} mm up, {x:.0} mm from the left and {y:.0} mm from the \
         front",
        floating.len()
    )
}
