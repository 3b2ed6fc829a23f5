//! What a caller should know about a drawing that was made all the same.

use std::fmt;

use super::limits::NEVER_INTRICATE_PARTS;
use crate::{Fix, Remedies, Trouble};

/// Why a drawing may not serve as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// An outlined silhouette is several pieces that do not touch.
    #[non_exhaustive]
    Loose {
        /// How many would come out of a cutter.
        pieces: usize,
        /// A least feature that makes them one, in millimetres, if one is known.
        mended_by: Option<u32>,
    },
    /// An outlined silhouette is one piece, but would be parted by the kerf: the width that a cutter
    /// takes away.
    #[non_exhaustive]
    HangsByPoints {
        /// How many would come out of a cutter.
        pieces: usize,
        /// A least feature that makes them one, in millimetres, if one is known.
        mended_by: Option<u32>,
    },
    /// So many tiny parts are heaped in one place that a sample of them stands for the rest there.
    Crowded,
    /// The edges of the tree [could not be found](crate::Scene::bounds_are_tight), so it may not
    /// reach the margins of its page.
    LooseFit,
    /// A deep tree is so large as the sun sees it that its shadows have less detail than the page.
    #[non_exhaustive]
    CoarseShadows {
        /// The resolution of the shadows, in pixels an inch.
        dpi: u32,
    },
    /// The ink that was chosen cannot be told from the background.
    InkLikePaper,
    /// A pen that was chosen cannot be told from the background.
    #[non_exhaustive]
    PenLikePaper {
        /// How many pens were chosen.
        pens: usize,
    },
    /// No part can be told from the background, and edges were turned off.
    PartsLikePaper,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Loose { pieces, .. } => write!(f, "the cut would fall into {pieces} pieces"),
            Self::HangsByPoints { pieces, .. } => {
                write!(
                    f,
                    "the cut hangs by points, and would break into {pieces} pieces"
                )
            }
            Self::LooseFit => f.write_str(
                "the tree has too many parts to find its exact edges, so it may not fill the page",
            ),
            Self::Crowded => f.write_str(
                "so many tiny parts are heaped together that only a sample of them is drawn there",
            ),
            Self::CoarseShadows { dpi } => write!(
                f,
                "the shadows have only the detail of {dpi} dpi, since the tree is so large as the sun sees it"
            ),
            Self::InkLikePaper => f.write_str("the ink cannot be told from the background"),
            Self::PenLikePaper { .. } => f.write_str("a pen cannot be told from the background"),
            Self::PartsLikePaper => {
                f.write_str("with no edges, the parts cannot be told from the background")
            }
        }
    }
}

impl Trouble for Warning {
    fn remedies(&self) -> Remedies {
        let none = Remedies::default();
        match *self {
            Self::Loose { mended_by, .. } | Self::HangsByPoints { mended_by, .. } => {
                match mended_by {
                    Some(width) => Fix::new(format!("bridge them with necks {width} mm wide"))
                        .set("min-feature", format!("{width}mm"))
                        .into(),
                    None => none.with_hint("to cut one piece, have the script's parts overlap"),
                }
            }
            Self::LooseFit | Self::Crowded => none
                .with_most_parts(NEVER_INTRICATE_PARTS)
                .with_hint("this happens only where parts hardly shrink as they branch"),
            Self::CoarseShadows { .. } => Fix::new("leave the shadows out").unset("shadows").into(),
            Self::InkLikePaper => Fix::new("use an ink that shows").unset("ink").into(),
            Self::PenLikePaper { pens } => Fix::new("choose pens that show")
                .set("palette", pens)
                .into(),
            Self::PartsLikePaper => Fix::new("outline them").unset("stroke").unset("ink").into(),
        }
    }
}
