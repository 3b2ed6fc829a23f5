//! Why a drawing cannot be made or written.

use super::limits::{
    MAX_CROSSINGS, MAX_PAGE_MM, MAX_PIXELS, MAX_PNG_SIDE, MAX_SHEETS, NEVER_INTRICATE_PARTS,
};
use crate::range::{self, OutOfRange, brief};
use crate::{Fix, Remedies, SceneError, Trouble};

/// Why a [`Drawing`](super::Drawing) cannot be made or written. Lengths are in millimetres.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is out of range, or not a number.
    #[error("{}", range::describe(option, *value, [*least, *most], unit))]
    #[non_exhaustive]
    OutOfRange {
        /// Which option.
        option: &'static str,
        /// What it was.
        value: f64,
        /// The least that it may be.
        least: f64,
        /// The most that it may be.
        most: f64,
        /// The unit of all three.
        unit: &'static str,
        /// The ways out.
        fixes: Vec<Fix>,
    },
    /// The margins and the stroke take up the whole page, or leave too little of it for `--min-feature`.
    /// The message blames the stroke only if the margins alone would leave room.
    #[error(
        "margins of {} mm{} leave no room on a page {} mm across",
        brief(*margin),
        if 2. * margin < *side { " and the stroke" } else { "" },
        brief(*side)
    )]
    #[non_exhaustive]
    NoRoom {
        /// The margin on each side.
        margin: f64,
        /// The side of the page that is too short.
        side: f64,
        /// The ways out.
        fixes: Vec<Fix>,
    },
    /// The page with its bleed and any crop marks is longer than [`MAX_PAGE_MM`].
    #[error(
        "the page would be {} × {} mm, past the limit of {MAX_PAGE_MM} mm a side",
        brief(size[0]),
        brief(size[1])
    )]
    #[non_exhaustive]
    PageTooLarge {
        /// Width and height, with the bleed and any crop marks.
        size: [f64; 2],
        /// The ways out.
        fixes: Vec<Fix>,
    },
    /// A picture would have more than [`MAX_PIXELS`].
    #[error(
        "the picture would be {} × {} pixels, past the limit of {} gigapixel",
        pixels[0],
        pixels[1],
        MAX_PIXELS as f64 / 1e9
    )]
    #[non_exhaustive]
    TooManyPixels {
        /// Width and height.
        pixels: [u32; 2],
        /// The ways out.
        fixes: Vec<Fix>,
    },
    /// A side of a picture would be longer than [`MAX_PNG_SIDE`].
    #[error(
        "the picture would be {} × {} pixels, and readers take at most {MAX_PNG_SIDE} a side",
        pixels[0], pixels[1]
    )]
    #[non_exhaustive]
    SideTooLong {
        /// Width and height.
        pixels: [u32; 2],
        /// The ways out.
        fixes: Vec<Fix>,
    },
    /// A poster would take too many sheets.
    #[error("the poster would take {sheets} sheets, past the limit of {MAX_SHEETS}")]
    #[non_exhaustive]
    TooManySheets {
        /// How many it would take.
        sheets: usize,
        /// The ways out.
        fixes: Vec<Fix>,
    },
    /// An option was given that does not go with the others.
    #[error("{reason}")]
    #[non_exhaustive]
    Inapplicable {
        /// Which option, and why.
        reason: &'static str,
        /// The ways out.
        fixes: Vec<Fix>,
    },
    /// So many parts cross each other in view that finding what shows would take minutes.
    #[error(
        "more than {} million pairs of parts cross each other in view, which is the limit",
        MAX_CROSSINGS / 1_000_000
    )]
    #[non_exhaustive]
    TooIntricate {
        /// There are at least so many pairs.
        crossings: u64,
    },
    /// The scene is so small beside its depth, or its distance from the origin, that its outline
    /// is lost in rounding.
    #[error(
        "from this view the tree is too small beside its depth, or its distance from the origin, \
         to be drawn"
    )]
    Imprecise,
    /// A style that has nothing but lines was asked for with no stroke.
    #[error("a style made of lines draws nothing with no stroke")]
    NoStroke,
    /// The style of a [`Render`](super::Render) was asked of a [`Drawing`](super::Drawing), or for an
    /// SVG.
    #[error("a lit picture is made of pixels, so it is written as .png, .pdf or .eps")]
    NotVector,
    /// Every part is too small for the page.
    #[error("every part is too small to show on this page")]
    Blank,
    /// No part has any opacity.
    #[error("every part has an opacity of 0, so there is nothing to draw")]
    Invisible,
    /// Too many parts are large enough to need drawing one by one.
    #[error(transparent)]
    Scene(#[from] SceneError),
    /// The destination refused the bytes.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl Error {
    pub(super) fn inapplicable(reason: &'static str) -> Self {
        let fixes = Vec::new();
        Self::Inapplicable { reason, fixes }
    }

    /// The same error with these fixes, if it is of a kind whose fixes depend on the options.
    pub(super) fn with_fixes(mut self, found: Vec<Fix>) -> Self {
        if let Self::OutOfRange { fixes, .. }
        | Self::NoRoom { fixes, .. }
        | Self::PageTooLarge { fixes, .. }
        | Self::TooManySheets { fixes, .. }
        | Self::Inapplicable { fixes, .. } = &mut self
        {
            *fixes = found;
        }
        self
    }
}

impl From<OutOfRange> for Error {
    fn from(OutOfRange(option, value, [least, most], unit): OutOfRange) -> Self {
        Self::OutOfRange {
            option,
            value,
            least,
            most,
            unit,
            fixes: Vec::new(),
        }
    }
}

impl Trouble for Error {
    fn remedies(&self) -> Remedies {
        let none = Remedies::default();
        match self {
            Self::OutOfRange { fixes, .. }
            | Self::NoRoom { fixes, .. }
            | Self::PageTooLarge { fixes, .. }
            | Self::TooManyPixels { fixes, .. }
            | Self::SideTooLong { fixes, .. }
            | Self::TooManySheets { fixes, .. }
            | Self::Inapplicable { fixes, .. } => match fixes[..] {
                [] => none.with_hint("more than one option stands in the way of such a page"),
                _ => fixes.iter().cloned().collect(),
            },
            Self::TooIntricate { .. } => {
                none.with_most_parts(NEVER_INTRICATE_PARTS)
                    .with_hint(format!(
                        "spread the parts out, or place no more than {NEVER_INTRICATE_PARTS}"
                    ))
            }
            Self::Imprecise => none.with_hint("have the script place the tree nearer the origin"),
            Self::NoStroke => Fix::new("use the usual width").unset("stroke").into(),
            Self::NotVector => Fix::new("draw it shaded")
                .unset("style")
                .unset("light")
                .unset("samples")
                .into(),
            Self::Blank => {
                none.with_hint("the script's parts are too thin for the gaps between them")
            }
            Self::Invisible => none.with_hint("have the script set `opacity` above 0"),
            Self::Scene(error) => error.remedies(),
            Self::Io(_) => none,
        }
    }
}
