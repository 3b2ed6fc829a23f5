//! How wide the lines of a part are, and how near to others they may come.
//!
//! Breadths and widths are in millimetres.

use super::line::Line;
use crate::drawing::convex::Segment;
use crate::drawing::paths::path::{Microns, Srgb8};
use crate::drawing::tolerance::HAIRLINE;
use crate::drawing::{Options, Stroke};
use crate::geometry::Point;

/// Each width is this fraction of the one before, as in a set of technical pens.
const PEN_STEP: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// The usual [`LineWeights::breadth_per_width`]. Edges then cover about a tenth of a square face.
const BREADTH_PER_WIDTH: f64 = 30.;

/// A part whose breadth is under this many widths of the finest line would be blackened by its edges.
const SMALL: f64 = 15.;

/// A part whose breadth is under this many widths of the finest line shows more of its edges than of
/// its colour.
const TINY: f64 = 5.;

/// A part whose breadth is under this many widths of the finest line has no room for paper inside its
/// outline.
const SLIM: f64 = 2.6;

/// The widths that lines may have.
#[derive(Clone, Copy)]
pub struct LineWeights {
    pub widest: f64,
    pub finest: f64,
    /// A part's lines are made finer until the part is this many times as broad as they are wide, or
    /// until they are the finest.
    pub breadth_per_width: f64,
    /// Whether a plotter will draw the lines, so that even two edges of large parts must not overlap.
    pub plotted: bool,
}

impl LineWeights {
    /// The widths from `widest` down to a hairline. A plotter's pen has only the one width.
    pub fn new(widest: f64, options: &Options) -> Self {
        let plotted = matches!(options.stroke, Stroke::Pen(_));
        Self {
            widest,
            finest: if plotted {
                widest
            } else {
                widest.min(HAIRLINE)
            },
            breadth_per_width: BREADTH_PER_WIDTH,
            plotted,
        }
    }

    /// The breadth below which a part is *small*. In a style of fills, such a part has no edges. In a
    /// style of lines, it has only the edges that there is room for.
    pub fn small_breadth(self) -> f64 {
        SMALL * self.finest
    }

    /// The breadth below which even a part that its paper hides has no edges over its fill.
    pub fn tiny_breadth(self) -> f64 {
        TINY * self.finest
    }

    /// The breadth below which a part is *slim*, and is drawn as a centre line.
    pub fn slim_breadth(self) -> f64 {
        SLIM * self.finest
    }

    /// The pen for a part of this breadth: a line with its width and colour, but no place yet. Give it
    /// one with [`along`](Line::along).
    pub fn pen(self, breadth: f64, colour: Srgb8) -> Line {
        let mut width = self.widest;
        while width > self.finest && width * self.breadth_per_width > breadth {
            width *= PEN_STEP;
        }
        Line {
            segment: Segment([Point::origin(); 2]),
            width: Microns::from_mm(width.max(self.finest)),
            colour,
            breadth,
        }
    }
}
