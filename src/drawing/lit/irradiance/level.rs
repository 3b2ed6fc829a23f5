//! How far a block is from any edge, which sets how it is sampled and filtered.
//!
//! An *edge* is where one surface gives way to another in the picture, and *direct* light is that of the
//! sun and the lamps.
//!
//! Whatever shades a point is at least as far from it as the nearest edge is on the page. So the
//! farther a block lies from any edge, the wider its filter may be, and the fewer paths it needs. The
//! distance is found along each row first, and then down the column, as in a distance transform.

use crate::drawing::lit::banded_grid::BandedGrid;
use crate::drawing::lit::block::Block;
use crate::drawing::lit::tracer::{Source, SurfaceId};

/// From 0, for a block on or beside an edge, to `LEVELS - 1` for one far from any.
#[derive(Clone, Copy, PartialEq)]
pub struct Level(usize);

const LEVELS: usize = 4;

/// A block is one level higher for every this many blocks that lie between it and the nearest edge. So
/// the filter of direct light reaches only half way to the edge.
const CLEARANCE: usize = 2;

/// How many blocks each way decide a block's level.
pub const LOOKAHEAD: usize = (LEVELS - 1) * CLEARANCE;

/// The farthest that a filter reaches, in blocks.
pub const WIDEST: usize = 6;

/// How many blocks each way the filter reaches at each level. A longer reach blurs shadows more.
const DIRECT_REACH: [usize; LEVELS] = [0, 1, 2, 3];

/// The light of the surroundings casts no sharp shadow, so its filter is wider.
const INDIRECT_REACH: [usize; LEVELS] = [3, 3, 4, WIDEST];

/// The [densities](Level::density) of paths at each level. They were tuned so that more paths of any one
/// kind would take away the same error for the time that they cost.
const DIRECT_DENSITY: [f64; LEVELS] = [1.35, 0.75, 0.55, 0.4];
const INDIRECT_DENSITY: [f64; LEVELS] = [0.7, 0.52, 0.42, 0.35];

/// The whole blocks of one surface that lie beside a block in its row.
pub struct Run {
    /// The surface that covers the whole block. There is none if the block holds an edge, or is empty.
    surface: Option<SurfaceId>,
    /// How many blocks away the run ends, on the nearer side. At most `LOOKAHEAD + 1`.
    distance_to_edge: usize,
}

impl Run {
    /// The run that a block is in.
    pub fn of(blocks: &BandedGrid<Block>, at @ [x, y]: [usize; 2]) -> Run {
        let surface = blocks[at].sole_surface;
        // The side of the page is no edge. A column that wraps below 0 is off the page too.
        let differs = |x| {
            blocks
                .get([x, y])
                .is_some_and(|it| it.sole_surface != surface)
        };
        let is_edge_at =
            |distance: &usize| differs(x + distance) || differs(x.wrapping_sub(*distance));
        Run {
            surface,
            distance_to_edge: (1..=LOOKAHEAD).find(is_edge_at).unwrap_or(LOOKAHEAD + 1),
        }
    }
}

impl Level {
    pub const AT_EDGE: Self = Self(0);

    /// The level of a block. Its distance to an edge is the greater of the distances across and down.
    pub fn of(runs: &BandedGrid<Run>, at @ [x, y]: [usize; 2]) -> Self {
        let surface = runs[at].surface;
        if surface.is_none() {
            return Self::AT_EDGE;
        }
        let mut nearest = LOOKAHEAD + 1;
        for row in y.saturating_sub(LOOKAHEAD)..=y + LOOKAHEAD {
            let Some(run) = runs.get([x, row]) else {
                continue;
            };
            let across = if run.surface == surface {
                run.distance_to_edge
            } else {
                0
            };
            nearest = nearest.min(across.max(row.abs_diff(y)));
        }
        let blocks_between = nearest - 1;
        Self(blocks_between / CLEARANCE)
    }

    /// How many blocks each way the filter of a source's light reaches.
    pub fn reach(self, source: Source) -> usize {
        match source {
            Source::Sun | Source::Lamps => DIRECT_REACH[self.0],
            Source::Surroundings => INDIRECT_REACH[self.0],
        }
    }

    /// The paths in a pixel, for each of the samples asked for, if one path has a noise of 1.
    pub fn density(self, source: Source) -> f64 {
        match source {
            Source::Sun | Source::Lamps => DIRECT_DENSITY[self.0],
            Source::Surroundings => INDIRECT_DENSITY[self.0],
        }
    }
}
