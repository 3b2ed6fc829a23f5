//! What would make a tree easier to print.

use std::fmt;

use super::Report;
use crate::solid::Options;

/// With no more than this fraction of its surface overhanging, a solid needs no supports.
const SLIGHT_OVERHANG: f64 = 0.001;

/// Up to this many starts in mid-air, the supports are few enough to pick off.
const FEW_STARTS: usize = 20;

/// A tree whose depth is less than this fraction of its width and height loses little in a relief.
const SHALLOW: f64 = 0.35;

/// If more than this fraction of the parts had to be thickened, the twigs are taken to be so frail
/// that they would snap off with the supports.
const MOSTLY: f64 = 0.5;

/// What would most help a solid that needs supports. It displays as one line, which names the flags
/// of the `boxwood` command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// The tree is plane, so its halves need no supports.
    Halves,
    /// The supports are few.
    Supports,
    /// The tree is shallow, or in loose pieces, so a relief suits it.
    Relief,
    /// The supports are many, and would be fewer with fewer twigs.
    FewerLevels,
    /// Most twigs are too frail to have supports picked off them.
    ResinOrPowder,
}

impl Advice {
    /// The first advice that applies, or `None` if the solid needs no supports. A plane tree is one
    /// whose halves have no overhang.
    pub(super) fn on(report: &Report, is_plane_tree: bool, options: &Options) -> Option<Self> {
        let [width, depth, height] = match &report.halves {
            Some(halves) => halves.assembled_size,
            None => report.size,
        };
        let expected_pieces = if options.split.is_some() { 2 } else { 1 };
        if report.mid_air_starts == 0 && report.overhang <= SLIGHT_OVERHANG {
            return None;
        }
        Some(if report.pieces > expected_pieces {
            Self::Relief
        } else if is_plane_tree && options.split.is_none() {
            Self::Halves
        } else if report.mid_air_starts <= FEW_STARTS {
            Self::Supports
        } else if depth < SHALLOW * width.min(height) {
            Self::Relief
        } else if report.thickened as f64 > MOSTLY * report.kept as f64 {
            Self::ResinOrPowder
        } else {
            Self::FewerLevels
        })
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Halves => "--split halves prints this tree flat, with no supports",
            Self::Supports => "slice it with supports; it needs few",
            Self::Relief => "--relief 8mm prints this tree on a backing, with no supports",
            Self::FewerLevels => "it needs many supports; fewer levels (--depth) need fewer, and a --relief none",
            Self::ResinOrPowder => {
                "its twigs may snap off with the supports; use a resin or powder printer, or a lower --depth"
            }
        })
    }
}
