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
    /// An outlined silhouette is one piece, but would be parted by the kerf: the width that a cutter
    /// takes away.
    #[non_exhaustive]
    HangsByPoints {
        /// How many would come out of a cutter.
        pieces: usize,
    },
    /// Widening a silhouette did not settle, and left places narrower than was asked.
    #[non_exhaustive]
    NarrowNecks {
        /// How many places.
        necks: usize,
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
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Loose { pieces } => write!(
                f,
                "the cut would fall into {pieces} pieces; a --min-feature as wide as the gaps joins them, as --joints fill does at forks"
            ),
            Self::HangsByPoints { pieces } => write!(
                f,
                "the cut hangs by points, and would break into {pieces} pieces; --min-feature 1mm widens them, as --joints fill does at forks"
            ),
            Self::NarrowNecks { necks } => write!(
                f,
                "the cut is still narrower than --min-feature at {necks} of its necks; try a slightly different width"
            ),
            Self::LooseFit => f.write_str(
                "the tree has too many parts to find its exact edges, so it may not fill the page; a lower --depth would",
            ),
            Self::Crowded => f.write_str(
                "so many tiny parts are heaped together that only a sample of them is drawn there; a lower --depth draws them all",
            ),
            Self::CoarseShadows { dpi } => write!(
                f,
                "the shadows have only the detail of {dpi} dpi, since the tree is so large as the sun sees it"
            ),
        }
    }
}

impl crate::Trouble for Warning {}
