//! What a caller should know about a drawing that was made all the same.

use std::fmt;

/// Why a drawing may not serve as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// An outlined silhouette is several pieces that do not touch.
    #[non_exhaustive]
    Loose {
        /// How many would come out of a cutter.
        pieces: usize,
    },
    /// An outlined silhouette is one piece, but a cutter's kerf would part it.
    #[non_exhaustive]
    HangsByPoints {
        /// How many would come out of a cutter.
        pieces: usize,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Loose { pieces } => write!(
                f,
                "the cut would fall into {pieces} pieces; add --joints fill, or a --min-feature wide enough to close the gaps"
            ),
            Self::HangsByPoints { pieces } => write!(
                f,
                "the cut hangs by points, and would break into {pieces} pieces; add --min-feature 1mm, or --joints fill"
            ),
        }
    }
}
