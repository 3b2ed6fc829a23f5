//! Sizes of paper, and the ways to choose a page.

pub(super) const MM_PER_INCH: f64 = 25.4;

/// A size of paper. Which side is the width is left to an [`Orientation`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper([f64; 2]);

/// The A and B series of ISO 216, and the usual North American sizes, in millimetres.
const NAMES: [(&str, [f64; 2]); 17] = [
    ("a0", [841., 1189.]),
    ("a1", [594., 841.]),
    ("a2", [420., 594.]),
    ("a3", [297., 420.]),
    ("a4", [210., 297.]),
    ("a5", [148., 210.]),
    ("a6", [105., 148.]),
    ("b0", [1000., 1414.]),
    ("b1", [707., 1000.]),
    ("b2", [500., 707.]),
    ("b3", [353., 500.]),
    ("b4", [250., 353.]),
    ("b5", [176., 250.]),
    ("b6", [125., 176.]),
    ("letter", [215.9, 279.4]),
    ("legal", [215.9, 355.6]),
    ("tabloid", [279.4, 431.8]),
];

impl Paper {
    /// Paper with these two sides in either order, in millimetres.
    pub fn new(one_side: f64, other_side: f64) -> Self {
        Self([one_side, other_side])
    }

    /// `a0` to `a6`, `b0` to `b6`, `letter`, `legal` or `tabloid`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        crate::keyword::lookup(NAMES, name.trim()).map(Self)
    }

    /// Width and height, turned for a picture of the given width and height.
    pub(super) fn turned(self, orientation: Orientation, picture: [f64; 2]) -> [f64; 2] {
        let [mut short, mut long] = self.0;
        if short > long {
            std::mem::swap(&mut short, &mut long);
        }
        let [picture_width, picture_height] = picture;
        let landscape = match orientation {
            Orientation::Auto => picture_width > picture_height,
            Orientation::Portrait => false,
            Orientation::Landscape => true,
        };
        if landscape {
            [long, short]
        } else {
            [short, long]
        }
    }
}

/// Which way up the paper lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Orientation {
    /// The way that shows the tree larger.
    #[default]
    Auto,
    /// Taller than wide.
    Portrait,
    /// Wider than tall.
    Landscape,
}

/// How the size of the page is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Sheet {
    /// Cropped to the drawing: 200 mm wide, or narrower if it would be too tall for any page.
    #[default]
    Auto,
    /// Cropped to the drawing, and this many millimetres wide with its margins.
    Width(f64),
    /// Paper, with the drawing in the middle and as large as the margins allow.
    Paper(Paper, Orientation),
    /// The poster that fills so many columns and rows of [sheets](super::Options::tile), which lie
    /// this way up.
    Grid([u32; 2], Orientation),
}
