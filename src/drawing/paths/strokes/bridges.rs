//! Bridging the gaps that thinning leaves, so that nothing floats that is attached in the tree.
//!
//! The bridges are a minimum spanning forest, by Kruskal's method. They also join the dots of a
//! chain of tiny parts into a line, and those of dense foliage into twigs.

use rayon::prelude::*;

use super::ink::{Ink, span_within};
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

/// The lines of `ink`, and bridges between those near one of the `ends` that are not yet joined.
pub fn joined(ink: &Ink, ends: &[Line], weights: LineWeights) -> Vec<Line> {
    if ends.is_empty() {
        return ink.lines.clone();
    }
    let sets = joined_by_ink(ink);
    let pieces: Vec<_> = (0..sets.size()).map(|number| sets.find(number)).collect();
    let bridges_at = |end: &Line| {
        let (point, reach) = (
            end.segment.0[0],
            REACH * end.width.mm() + end.breadth.min(weights.slim()),
        );
        let nearest = |number: u32| {
            let nearest = ink.lines[number as usize].segment.nearest(&point);
            ((nearest - point).norm(), number, nearest)
        };
        let mut near: Vec<_> = ink
            .near(end.segment, reach)
            .into_iter()
            .map(nearest)
            .filter(|found| found.0 <= reach)
            .collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut met, mut bridges) = (Vec::new(), Vec::new());
        for &(_, number, to) in &near {
            if !met
                .iter()
                .any(|&earlier: &u32| pieces[earlier as usize] == pieces[number as usize])
            {
                let bridge = end.along(Segment([near[0].2, to]));
                bridges.extend(
                    met.first()
                        .map(|&first| (bridge.segment.length(), [first, number], bridge)),
                );
                met.push(number);
            }
        }
        bridges
    };
    let mut bridges: Vec<_> = ends.par_iter().flat_map_iter(bridges_at).collect();
    bridges.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (mut lines, mut bridged) = (Vec::new(), vec![false; ink.lines.len()]);
    for (_, [a, b], bridge) in bridges {
        if !sets.same(a, b) {
            sets.unite(a, b);
            (bridged[a as usize], bridged[b as usize]) = (true, true);
            lines.push(bridge);
        }
    }
    for (line, bridged) in ink.lines.iter().zip(bridged) {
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
fn joined_by_ink(ink: &Ink) -> DisjointSets {
    let contacts = ink
        .lines
        .par_iter()
        .zip(0..ink.lines.len() as u32)
        .flat_map_iter(|(line, number)| {
            let touches = move |&other: &u32| {
                let Line { segment, width, .. } = &ink.lines[other as usize];
                other < number
                    && span_within(
                        &line.segment,
                        segment,
                        JOINED * (line.width.mm() + width.mm()) / 2.,
                    )
                    .is_some()
            };
            ink.near(line.segment, line.width.mm())
                .into_iter()
                .filter(touches)
                .map(move |other| [number, other])
        });
    let sets = DisjointSets::new(ink.lines.len() as u32);
    for [a, b] in contacts.collect::<Vec<_>>() {
        sets.unite(a, b);
    }
    sets
}
