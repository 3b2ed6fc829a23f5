//! Linking lines end to end, so that the pen stays down.

use rayon::prelude::*;

use super::line::Line;
use crate::drawing::paths::path::vertex;
use crate::drawing::paths::ring::packed;
use crate::geometry::Point;

/// Of more ends than this at one point, only neighbours in the list are tried as pairs.
const JUNCTION: usize = 12;

/// Lines in which each starts where the one before ends.
pub struct Chains {
    lines: Vec<Line>,
    /// Where each chain starts in `lines`, and where the last one ends.
    starts: Vec<usize>,
}

impl Chains {
    /// Where lines meet, those are linked that turn least, while the turn's cosine is over `straightness`.
    pub fn new(lines: &[Line], straightness: f64) -> Self {
        let partners = partners(lines, straightness);
        let mut chains = Self {
            lines: Vec::with_capacity(lines.len()),
            starts: vec![0],
        };
        let mut used = vec![false; lines.len()];
        // Open chains are followed from an end, and what is then left is closed.
        let free_ends = (0..partners.len()).filter(|&end| partners[end].is_none());
        for first in free_ends.chain(0..partners.len()) {
            if used[first / 2] {
                continue;
            }
            let mut next = Some(first);
            while let Some(end) = next.filter(|end| !std::mem::replace(&mut used[end / 2], true)) {
                let line = lines[end / 2];
                chains
                    .lines
                    .push(if end % 2 == 0 { line } else { line.reversed() });
                next = partners[end ^ 1].map(|partner| partner as usize);
            }
            chains.starts.push(chains.lines.len());
        }
        chains
    }

    /// None is empty.
    pub fn all(&self) -> Vec<&[Line]> {
        let chain = |ends: &[usize]| &self.lines[ends[0]..ends[1]];
        self.starts.windows(2).map(chain).collect()
    }
}

/// Where a chain starts and ends.
pub fn tips(chain: &[Line]) -> [Point; 2] {
    [chain[0].segment.0[0], chain[chain.len() - 1].segment.0[1]]
}

pub fn length(chain: &[Line]) -> f64 {
    chain.iter().map(|line| line.segment.length()).sum()
}

/// For each end, the one that it is linked to. Line `n` has the ends `2n` and `2n + 1`.
fn partners(lines: &[Line], straightness: f64) -> Vec<Option<u32>> {
    let points = lines.iter().flat_map(|line| &line.segment.0);
    let place = |point| packed(vertex(point).map(|length| length.0));
    let mut ends: Vec<(u64, u32)> = points.map(place).zip(0..).collect();
    ends.par_sort_unstable();

    let outwards = |end: u32| {
        let direction = lines[end as usize / 2].segment.direction().normalize();
        direction * if end.is_multiple_of(2) { 1. } else { -1. }
    };
    let (mut partners, mut pairs) = (vec![None; ends.len()], Vec::new());
    let at_each_point = ends.chunk_by(|a, b| a.0 == b.0);
    for junction in at_each_point.flat_map(|ends| ends.chunks(JUNCTION)) {
        for (index, &(_, a)) in junction.iter().enumerate() {
            let others = junction[..index].iter().filter(|(_, b)| a / 2 != b / 2);
            pairs.extend(others.map(|&(_, b)| (-outwards(a).dot(&outwards(b)), a, b)));
        }
        pairs.retain(|&(cosine, ..)| cosine > straightness);
        pairs.sort_by(|p, q| q.0.total_cmp(&p.0));
        for (_, a, b) in pairs.drain(..) {
            if partners[a as usize].is_none() && partners[b as usize].is_none() {
                (partners[a as usize], partners[b as usize]) = (Some(b), Some(a));
            }
        }
    }
    partners
}
