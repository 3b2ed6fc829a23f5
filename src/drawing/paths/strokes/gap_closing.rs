//! Bridging the gaps that thinning leaves, so that nothing floats that is attached in the tree.
//!
//! [Thinning](super::thinning) leaves out the lines that there is no room for. The bridges are a minimum
//! spanning forest, by Kruskal's method: they are tried shortest first, and each is kept only if it
//! joins ink that is not yet joined. They also join the dots of a chain of tiny parts into a line, and
//! the dots of dense foliage into twigs.

use rayon::prelude::*;

use super::coverage::Coverage;
use super::line::Line;
use super::proximity::portion_within;
use super::weights::LineWeights;
use crate::drawing::convex::Segment;
use crate::geometry::{DisjointSets, Point, Vector};

/// Lines within this many widths of each other are joined by their ink.
const JOINED: f64 = 0.9;

/// Ink is looked for this many widths beyond a part's own breadth, which counts only up to that of the
/// broadest part that is drawn as a centre line. That is farther than `thinning` ever keeps a line from
/// other ink, so the search finds the ink that caused a line to be left out.
const REACH: f64 = 2.1;

/// A dot that stands alone is drawn as a dash this many widths long, which no plotter skips.
const DASH: f64 = 0.25;

/// A line that would join two others.
struct Bridge {
    line: Line,
    length: f64,
    /// The numbers of the lines that it joins.
    joins: [usize; 2],
}

/// The point of a drawn line that is nearest to somewhere.
struct NearestInk {
    /// The number of the line.
    line: usize,
    point: Point,
    distance: f64,
}

/// The lines of `coverage`, with bridges between any that pass near one of the `ends` and are not yet
/// joined. The `ends` are where the lines of small parts end, whether or not those were drawn, and
/// each is a dot: a line of no length. A drawn dot becomes a dash, unless a bridge replaces it.
pub fn joined(coverage: &Coverage, ends: &[Line], weights: LineWeights) -> Vec<Line> {
    if ends.is_empty() {
        return coverage.lines.clone();
    }
    let sets = touching_sets(coverage);
    let set_of_line = sets.all();
    let bridges_at = |end: &Line| {
        let near = ink_near(end, coverage, weights);
        candidates(end, &near, &set_of_line)
    };
    let mut bridges: Vec<_> = ends.par_iter().flat_map_iter(bridges_at).collect();
    bridges.sort_by(|a, b| a.length.total_cmp(&b.length));

    let mut lines = Vec::new();
    let mut is_bridged = vec![false; coverage.lines.len()];
    for bridge in bridges {
        let [first, second] = bridge.joins;
        if sets.unite(first, second) {
            is_bridged[first] = true;
            is_bridged[second] = true;
            lines.push(bridge.line);
        }
    }
    for (line, is_bridged) in coverage.lines.iter().zip(is_bridged) {
        let [from, to] = line.segment.0;
        if from != to {
            lines.push(*line);
        } else if !is_bridged {
            let half = Vector::x() * DASH * line.width.mm() / 2.;
            lines.push(line.along(Segment([from - half, to + half])));
        }
    }
    lines
}

/// The bridges from the ink that is nearest to `end`, to the nearest ink of each other set of touching
/// lines. `near` must be sorted nearest first.
fn candidates(end: &Line, near: &[NearestInk], set_of_line: &[usize]) -> Vec<Bridge> {
    let mut bridges = Vec::new();
    let Some(nearest) = near.first() else {
        return bridges;
    };
    let mut sets_met = vec![set_of_line[nearest.line]];
    for ink in near {
        let set = set_of_line[ink.line];
        if !sets_met.contains(&set) {
            sets_met.push(set);
            let line = end.along(Segment([nearest.point, ink.point]));
            bridges.push(Bridge {
                line,
                length: line.segment.length(),
                joins: [nearest.line, ink.line],
            });
        }
    }
    bridges
}

/// The lines that an attached part could reach from `end`, nearest first.
fn ink_near(end: &Line, coverage: &Coverage, weights: LineWeights) -> Vec<NearestInk> {
    let origin = end.segment.start();
    let reach = REACH * end.width.mm() + end.breadth.min(weights.slim_breadth());
    let mut near = Vec::new();
    for line in coverage.near(end.segment, reach) {
        let point = coverage.lines[line].segment.nearest(&origin);
        let distance = (point - origin).norm();
        if distance <= reach {
            near.push(NearestInk {
                line,
                point,
                distance,
            });
        }
    }
    near.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    near
}

/// The sets of lines that touch each other.
fn touching_sets(coverage: &Coverage) -> DisjointSets {
    // The pairs of one line with each earlier line that it touches, so that no pair comes twice.
    let contacts_of = |number: usize| {
        let line = coverage.lines[number];
        let touches = move |other: &Line| {
            let radius = JOINED * (line.width.mm() + other.width.mm()) / 2.;
            portion_within(&line.segment, &other.segment, radius).is_some()
        };
        let near = coverage.near(line.segment, line.width.mm());
        let touching = near.filter(move |&other| other < number && touches(&coverage.lines[other]));
        touching.map(move |other| [number, other].map(|line| line as u32))
    };
    let numbers = (0..coverage.lines.len()).into_par_iter();
    let contacts: Vec<[u32; 2]> = numbers.flat_map_iter(contacts_of).collect();
    let sets = DisjointSets::new(coverage.lines.len());
    for [first, second] in contacts {
        sets.unite(first as usize, second as usize);
    }
    sets
}
