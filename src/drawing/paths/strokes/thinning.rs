//! Leaving out the lines that there is no room for, so that no spot is inked over and over.
//!
//! Lines are laid down in order, the broadest part's first. What is left out lies within a width or
//! two of what is drawn, so dense foliage keeps its outline, and comes out about half inked.

use rayon::prelude::*;

use super::bridges;
use super::chains::Chains;
use super::ink::Ink;
use super::line::Line;
use super::overlaps::distinct;
use super::weights::LineWeights;
use crate::drawing::convex::{self, Rect, Segment};

/// Lines that turn by less than the angle with this cosine are kept or left out together.
const SMOOTH: f64 = 0.55;

/// How many widths from other ink a line must get to be drawn: the edge of a large part, that of a
/// small part, a centre line, a dot, and a line of hatching.
const EDGE_CLEARANCE: f64 = 0.9;
const SMALL_CLEARANCE: f64 = 1.35;
const CENTRE_CLEARANCE: f64 = 1.5;
const DOT_CLEARANCE: f64 = 1.9;
const HATCH_CLEARANCE: f64 = 1.6;

/// A centre line that is shorter than this many breadths says nothing of direction, and is a dot.
const STUBBY: f64 = 1.3;

/// A stroke of hatching that is shorter than this many widths is left out.
const SHORTEST_HATCH: f64 = 1.5;

/// What is drawn of the `edges` of outlined parts, of the `centre_lines` of slim ones, and of
/// `hatching`, whose lines keep their distance from each other already.
pub fn thinned(
    edges: Vec<Line>,
    centre_lines: Vec<Line>,
    hatching: &[Line],
    weights: LineWeights,
    page: &Rect,
) -> Vec<Line> {
    let is_exact = |line: &Line| !weights.plotted && line.breadth >= weights.small();
    let (exact, edges): (Vec<_>, Vec<_>) = distinct(edges).into_iter().partition(is_exact);
    if edges.is_empty() && centre_lines.is_empty() && hatching.is_empty() {
        return exact;
    }
    let mut ink = Ink::new(
        page,
        weights.finest,
        exact.len() + edges.len() + centre_lines.len(),
    );
    exact.into_iter().for_each(|line| ink.add(line));

    // Where the lines of small parts end, whether or not they are drawn.
    let mut ends = Vec::new();
    for lines in [edges, centre_lines] {
        let chains = Chains::new(&lines, SMOOTH);
        let breadth = |chain: &[Line]| chain.iter().map(|line| line.breadth).fold(0., f64::max);
        let mut chains: Vec<_> = chains
            .all()
            .into_iter()
            .map(|chain| (breadth(chain), chain))
            .collect();
        chains.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (breadth, chain) in chains {
            let tips = [chain[0].segment.0[0], chain[chain.len() - 1].segment.0[1]];
            let dot = |point| chain[0].along(Segment([point; 2]));
            let is_dot =
                breadth < weights.slim() && length(chain) < (STUBBY * breadth).max(weights.finest);
            let drawn = if is_dot {
                ends.push(dot(convex::centroid(&tips)));
                ink.room_for(&ends[ends.len() - 1..], DOT_CLEARANCE)
            } else if breadth < weights.small() {
                ends.extend(tips.map(dot));
                ink.room_for(
                    chain,
                    if breadth < weights.slim() {
                        CENTRE_CLEARANCE
                    } else {
                        SMALL_CLEARANCE
                    },
                )
            } else {
                ink.room_for(chain, EDGE_CLEARANCE)
            };
            drawn.into_iter().for_each(|line| ink.add(line));
        }
    }

    let hatching = Chains::new(hatching, SMOOTH);
    let strokes = hatching
        .all()
        .into_par_iter()
        .map(|chain| ink.room_for(chain, HATCH_CLEARANCE));
    let strokes = strokes.filter(|lines| {
        lines
            .first()
            .is_some_and(|line| length(lines) > SHORTEST_HATCH * line.width.mm())
    });
    let mut lines = bridges::joined(&ink, &ends, weights);
    lines.par_extend(strokes.flatten_iter());
    lines
}

fn length(lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.segment.length()).sum()
}
