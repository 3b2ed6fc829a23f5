//! Turning visible lines into strokes: as fine as their parts, none drawn twice, and in a good order.

// A line, and how wide it is.
mod line;
mod weights;

// Which lines are drawn.
mod chains;
mod coverage;
mod gap_closing;
mod overlaps;
mod thinning;

// In what order.
mod kd_tree;
mod pen_order;

use std::{cmp::Reverse, collections::BTreeMap};

use rayon::prelude::*;

pub use line::Line;
pub use overlaps::distinct;
pub use thinning::thinned;
pub use weights::LineWeights;

use super::path::{Microns, Paint, Path};

/// The paths that draw the lines: colour by colour, and the widest first. Strokes no longer than
/// `shortest` times their width are left out.
pub fn paths(lines: Vec<Line>, shortest: f64) -> Vec<Path> {
    let mut by_pen: BTreeMap<_, Vec<Line>> = BTreeMap::new();
    for line in lines {
        let pen = (line.colour, Reverse(line.width));
        by_pen.entry(pen).or_default().push(line);
    }
    let draw = |((colour, Reverse(width)), lines): ((_, Reverse<Microns>), Vec<Line>)| {
        let contours = pen_order::contours(&lines, shortest * width.mm());
        Path::batch(colour, Paint::Stroke(width), contours)
    };
    by_pen.into_par_iter().flat_map_iter(draw).collect()
}
