//! Linking lines end to end, so that the pen stays down.
//!
//! Ends are numbered: line `n` starts at end `2n`, and finishes at end `2n + 1`. The ends that meet at a
//! point are paired greedily, the straightest pair first, and each end has at most one partner.

use rayon::prelude::*;

use super::line::Line;
use crate::drawing::paths::path::vertex;
use crate::drawing::paths::ring::packed;
use crate::geometry::Point;

/// The ends at one point are paired in groups of this many, since trying every pair costs the square
/// of their number. An end that is left over only means that the pen is lifted there.
const JUNCTION: usize = 12;

/// One end of a line. Ends sort by their place, so the ends that meet come together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct End {
    /// The point, in micrometres and [`packed`].
    place: u64,
    number: u32,
}

/// Two ends that meet, and might be linked.
struct Junction {
    /// The cosine of the turn from one line into the other.
    straightness: f64,
    ends: [u32; 2],
}

/// Lines sorted into chains. In a chain, each line starts where the one before ends.
pub struct Chains {
    lines: Vec<Line>,
    /// Where each chain starts in `lines`, and where the last one ends.
    starts: Vec<usize>,
}

impl Chains {
    /// Where lines meet, the pairs that turn least are linked first. No pair is linked unless the
    /// cosine of its turn is over `least_straightness`.
    pub fn new(lines: &[Line], least_straightness: f64) -> Self {
        let partners = partners(lines, least_straightness);
        let mut chains = Self {
            lines: Vec::with_capacity(lines.len()),
            starts: vec![0],
        };
        let mut used = vec![false; lines.len()];
        // Open chains are followed first, each from an end that has no partner. The lines that are
        // then left form closed loops, which may be followed from any end.
        let free_ends = (0..partners.len()).filter(|&end| partners[end].is_none());
        for first in free_ends.chain(0..partners.len()) {
            if used[first / 2] {
                continue;
            }
            let mut next = Some(first);
            while let Some(end) = next
                && !used[end / 2]
            {
                used[end / 2] = true;
                let line = lines[end / 2];
                let is_start = end % 2 == 0;
                let onwards = if is_start { line } else { line.reversed() };
                chains.lines.push(onwards);
                next = partners[other_end(end)].map(|partner| partner as usize);
            }
            chains.starts.push(chains.lines.len());
        }
        chains
    }

    /// Every chain. None is empty.
    pub fn all(&self) -> Vec<&[Line]> {
        let chain = |ends: &[usize]| &self.lines[ends[0]..ends[1]];
        self.starts.windows(2).map(chain).collect()
    }
}

/// Where a chain starts and ends.
pub fn tips(chain: &[Line]) -> [Point; 2] {
    [
        chain[0].segment.start(),
        chain[chain.len() - 1].segment.end(),
    ]
}

/// The length of a chain, in millimetres.
pub fn length(chain: &[Line]) -> f64 {
    chain.iter().map(|line| line.segment.length()).sum()
}

/// The number of the opposite end. Line or chain `n` has the ends `2n`, where it starts, and `2n + 1`.
pub fn other_end(end: usize) -> usize {
    end ^ 1
}

/// For each end, the one that it is linked to. The cosine of a link's turn is over
/// `least_straightness`.
fn partners(lines: &[Line], least_straightness: f64) -> Vec<Option<u32>> {
    let points = lines.iter().flat_map(|line| &line.segment.0);
    let place = |point| packed(vertex(point).map(|length| length.0));
    let numbered = points.map(place).zip(0..);
    let mut ends: Vec<End> = numbered
        .map(|(place, number)| End { place, number })
        .collect();
    ends.par_sort_unstable();

    // The unit direction in which a line leaves one of its ends.
    let outwards = |end: u32| {
        let direction = lines[end as usize / 2].segment.direction().normalize();
        let is_start = end.is_multiple_of(2);
        if is_start { direction } else { -direction }
    };
    let mut partners = vec![None; ends.len()];
    let mut links = Vec::new();
    let at_each_point = ends.chunk_by(|a, b| a.place == b.place);
    for junction in at_each_point.flat_map(|ends| ends.chunks(JUNCTION)) {
        for (index, end) in junction.iter().enumerate() {
            for earlier in &junction[..index] {
                let link = Junction {
                    straightness: -outwards(end.number).dot(&outwards(earlier.number)),
                    ends: [end.number, earlier.number],
                };
                let is_same_line = end.number / 2 == earlier.number / 2;
                if !is_same_line && link.straightness > least_straightness {
                    links.push(link);
                }
            }
        }
        links.sort_by(|a, b| b.straightness.total_cmp(&a.straightness));
        for link in links.drain(..) {
            let [first, second] = link.ends;
            if partners[first as usize].is_none() && partners[second as usize].is_none() {
                partners[first as usize] = Some(second);
                partners[second as usize] = Some(first);
            }
        }
    }
    partners
}
