//! Bridging the gaps that thinning leaves, so that nothing floats that is attached in the tree.
//!
//! The bridges are a minimum spanning forest, by Kruskal's method. They also join the dots of a
//! chain of tiny parts into a line, and those of dense foliage into twigs.

use rayon::prelude::*;

use super::coverage::{Coverage, span_within};
use super::line::Line;
use super::weights::LineWeights;
use crate::drawing::convex::Segment;
use crate::geometry::{DisjointSets, Vector};

/// Lines within this many widths of each other are joined by their ink.
const JOINED: f64 = 0.9;

/// Ink is looked for this many widths beyond a part's own breadth. That is past any clearance.
const REACH: f64 = 2.1;

/// A dot that stands alone is drawn as a dash this many widths long, which no plotter skips.
const DASH: f64 = 0.25;

/// The lines of `coverage`, and bridges between those near one of the `ends` that are not yet joined.
pub fn joined(coverage: &Coverage, ends: &[Line], weights: LineWeights) -> Vec<Line> {
    if ends.is_empty() {
        return coverage.lines.clone();
    }
    let sets = touching_sets(coverage);
    let pieces = sets.all();
    let bridges_at = |end: &Line| {
        let point = end.segment.0[0];
        let reach = REACH * end.width.mm() + end.breadth.min(weights.slim());
        let nearest = |number: usize| {
            let nearest = coverage.lines[number].segment.nearest(&point);
            ((nearest - point).norm(), number, nearest)
        };
        let mut near: Vec<_> = coverage.near(end.segment, reach).map(nearest).collect();
        near.retain(|found| found.0 <= reach);
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut met, mut bridges) = (Vec::new(), Vec::new());
        for &(_, number, to) in &near {
            let (_, first, from) = near[0];
            if pieces[number] != pieces[first] && !met.contains(&pieces[number]) {
                let bridge = end.along(Segment([from, to]));
                bridges.push((bridge.segment.length(), [first, number], bridge));
                met.push(pieces[number]);
            }
        }
        bridges
    };
    let mut bridges: Vec<_> = ends.par_iter().flat_map_iter(bridges_at).collect();
    bridges.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (mut lines, mut bridged) = (Vec::new(), vec![false; coverage.lines.len()]);
    for (_, [a, b], bridge) in bridges {
        if sets.unite(a, b) {
            (bridged[a], bridged[b]) = (true, true);
            lines.push(bridge);
        }
    }
    for (line, bridged) in coverage.lines.iter().zip(bridged) {
        let [from, to] = line.segment.0;
        if from != to {
            lines.push(*line);
        } else if !bridged {
            let half = Vector::x() * DASH * line.width.mm() / 2.;
            lines.push(line.along(Segment([from - half, to + half])));
        }
    }
    lines
}

/// The sets of lines that touch each other.
fn touching_sets(coverage: &Coverage) -> DisjointSets {
    let contacts = |number: usize| {
        let line = coverage.lines[number];
        let touches = move |other: &Line| {
            let radius = JOINED * (line.width.mm() + other.width.mm()) / 2.;
            span_within(&line.segment, &other.segment, radius).is_some()
        };
        let near = coverage.near(line.segment, line.width.mm());
        let touching = near.filter(move |&other| other < number && touches(&coverage.lines[other]));
        touching.map(move |other| [number, other].map(|line| line as u32))
    };
    let (numbers, sets) = (
        0..coverage.lines.len(),
        DisjointSets::new(coverage.lines.len()),
    );
    for [a, b] in numbers
        .into_par_iter()
        .flat_map_iter(contacts)
        .collect::<Vec<_>>()
    {
        sets.unite(a as usize, b as usize);
    }
    sets
}
