//! Why a drawing cannot be made or written.

use super::limits::{MAX_CROSSINGS, MAX_PAGE_MM, MAX_PIXELS, MAX_PNG_SIDE, MAX_SHEETS};
use crate::SceneError;
use crate::range::{self, OutOfRange, brief};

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
    },
    /// The margins and the stroke take up the whole page, or leave too little of it for `--min-feature`.
    /// The message blames the stroke only if the margins alone would leave room.
    #[error(
        "margins of {} mm{} leave no room on a page {} mm across; lower them, or choose a larger page",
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
    },
    /// The page with its bleed and any crop marks is longer than [`MAX_PAGE_MM`].
    #[error(
        "the page would be {} × {} mm, past the limit of {MAX_PAGE_MM} mm a side; \
         choose a smaller --paper, --width or --bleed",
        brief(size[0]),
        brief(size[1])
    )]
    #[non_exhaustive]
    PageTooLarge {
        /// Width and height, with the bleed and any crop marks.
        size: [f64; 2],
    },
    /// A PNG would have more than [`MAX_PIXELS`].
    #[error(
        "the PNG would be {} × {} pixels, past the limit of {} gigapixel; \
         lower --dpi, or choose a smaller page or a vector format",
        pixels[0],
        pixels[1],
        MAX_PIXELS as f64 / 1e9
    )]
    #[non_exhaustive]
    TooManyPixels {
        /// Width and height.
        pixels: [u32; 2],
    },
    /// A side of a PNG would be longer than [`MAX_PNG_SIDE`].
    #[error(
        "the PNG would be {} × {} pixels, and readers take at most {MAX_PNG_SIDE} a side; \
         lower --dpi, or choose a smaller page or a vector format",
        pixels[0], pixels[1]
    )]
    #[non_exhaustive]
    SideTooLong {
        /// Width and height.
        pixels: [u32; 2],
    },
    /// A poster would take too many sheets.
    #[error(
        "the poster would take {sheets} sheets, past the limit of {MAX_SHEETS}; \
         choose a larger --tile, a smaller --overlap or a smaller page"
    )]
    #[non_exhaustive]
    TooManySheets {
        /// How many it would take.
        sheets: usize,
    },
    /// An option was given that the style has no use for.
    #[error("{reason}")]
    #[non_exhaustive]
    Inapplicable {
        /// Which option, and why.
        reason: &'static str,
    },
    /// So many parts cross each other in view that finding what shows would take minutes.
    #[error(
        "more than {} million pairs of parts cross each other in view, which is the limit; \
         use fewer parts, another --view, or --style lit",
        MAX_CROSSINGS / 1_000_000
    )]
    #[non_exhaustive]
    TooIntricate {
        /// An estimate of the number of pairs, or the count at which the work was stopped.
        crossings: u64,
    },
    /// The scene is so small beside its depth, or its distance from the origin, that its outline
    /// is lost in rounding.
    #[error(
        "from this view the tree is too small beside its depth, or its distance from the origin, \
         to be drawn; choose another --view, or move it nearer"
    )]
    Imprecise,
    /// A style that has nothing but lines was asked for with no stroke.
    #[error("a style made of lines draws nothing with --stroke none; give a width, such as 0.3mm")]
    NoStroke,
    /// A [`Drawing`](super::Drawing) was asked for in the style of a [`Render`](super::Render).
    #[error("--style lit makes pixels, so it writes only .png; the other styles make vectors")]
    NotVector,
    /// Every part is too small for the page.
    #[error(
        "every part is too small to show on this page; \
         choose a larger page, a higher --dpi or another --style"
    )]
    Blank,
    /// Too many parts are large enough to need drawing one by one.
    #[error(transparent)]
    Scene(#[from] SceneError),
    /// The destination refused the bytes.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

range::impl_from_out_of_range!(Error);

impl crate::Trouble for Error {}
