//! The pieces that fills are made of, and the order in which they are painted.

use crate::drawing::convex::Polygon;
use crate::drawing::paths::path::Srgb8;

/// A convex piece of the picture. Patches do not overlap.
pub struct Patch {
    pub corners: Polygon,
    pub colour: Srgb8,
    /// The mean colour of the patch's part, which chooses the patch's underlay. It is `None` unless the
    /// patch is small enough to lie on an underlay.
    pub part_colour: Option<Srgb8>,
    /// Whether its part is small, and only a few pixels broad too.
    pub is_hairline: bool,
}

impl Patch {
    /// Whether the patch is small enough to lie on an underlay.
    pub fn is_small(&self) -> bool {
        self.part_colour.is_some()
    }
}

/// Which path a patch belongs to. Keys sort in the order of painting: lightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FillKey {
    pub darkness: u16,
    pub colour: Srgb8,
    /// Which of the paths of this colour.
    pub strip: u32,
}

/// A measure by which lighter colours come first. The weights are those of luminance, in tenths.
pub fn darkness(colour: Srgb8) -> u16 {
    let [r, g, b] = colour.map(|channel| u16::from(u8::MAX - channel));
    2 * r + 7 * g + b
}
