//! What would make a tree easier to print.

use std::fmt;

/// What would most help a solid that needs supports. It displays as the reason, and the report's
/// `remedies` say what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// The tree is plane, so its halves need no supports.
    Halves,
    /// The supports take less filament than the tree, and no other way is much better.
    Supports,
    /// The tree is shallow, or in loose pieces, so a relief suits it.
    Relief,
    /// The supports take more filament than the tree, and would take less with fewer twigs.
    FewerLevels,
    /// The supports would bury the tree, or most twigs are too frail to have them picked off.
    ResinOrPowder,
    /// A kit needs much less support.
    Kit,
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Halves => "this tree lies in one plane, so its halves need no support",
            Self::Supports => "slice it with supports",
            Self::Relief => "this tree is shallow or loose, so it prints best lying on a backing",
            Self::FewerLevels => "the supports take more filament than the tree",
            Self::ResinOrPowder => {
                "only a resin or powder printer will make this tree standing: in filament, its twigs \
                 would snap off with the supports"
            }
            Self::Kit => "this tree needs much less support in pieces that peg together",
        })
    }
}
