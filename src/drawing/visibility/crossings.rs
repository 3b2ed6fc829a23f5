//! Holding a drawing to its limit on parts that cross each other in view.
//!
//! Clipping up to the limit takes about a minute. So a fixed sample of the parts is clipped first, and
//! the work on them all is estimated from it. In case the sample misleads, crossings are also
//! [counted](super::CrossingCount) as they are clipped.

use rayon::prelude::*;

use super::crossing_count::{CrossingCount, counted};
use super::occluder_index::OccluderIndex;
use super::visible_part::VisiblePart;
use crate::drawing::Error;
use crate::drawing::convex::{self, Rect};
use crate::drawing::limits::MAX_CROSSINGS;
use crate::geometry::hash;

/// How many times a part is picked for the sample. Only a scene of thousands of parts is sampled, so
/// this costs little.
const PICKS: usize = 128;

/// No pick counts for more crossings than this, so that a few parts that are crossed by all the rest
/// cannot get the scene refused.
const MOST_PER_PICK: f64 = MAX_CROSSINGS as f64 / 4.;

/// The seed for picking the sample. It is fixed, so that every run gives the same answer.
const SEED: u64 = 0;

/// A part in the sample.
struct Pick {
    number: usize,
    times: usize,
    /// How many parts it stands for, each time that it is picked.
    weight: f64,
}

impl Pick {
    /// What the part adds to the estimate, if it has so many occluders.
    fn crossings(&self, occluders: usize) -> u64 {
        (counted(occluders) as f64 * self.weight).min(MOST_PER_PICK) as u64 * self.times as u64
    }

    /// More occluders than about this many would add nothing to the estimate.
    fn budget(&self) -> usize {
        (MOST_PER_PICK / self.weight) as usize
    }
}

/// Refuses the parts if clipping them would pass the limit. Occluders that miss count too, for the time
/// that they take: in a tangle, nearly all do.
pub fn check_sample(index: &OccluderIndex) -> Result<(), Error> {
    let work = |part: &VisiblePart| part.occluder_count() + part.search_cost();
    estimate(index, MAX_CROSSINGS, work).check()
}

/// An estimate of the crossings, from what `occluders` says of each part in the sample. It is left at 0
/// if the parts' boxes show that there are no more than `harmless`.
pub fn estimate(
    index: &OccluderIndex,
    harmless: u64,
    occluders: impl Fn(&VisiblePart) -> usize + Sync,
) -> CrossingCount {
    let count = CrossingCount::default();
    // So few parts would be harmless even if each crossed all the others.
    if (index.parts.len() as u64).pow(2) <= harmless {
        return count;
    }
    let picks = picks(&index.windows);
    let at_most = |pick: &Pick| pick.crossings(index.count_in_front_of(pick.number));
    if picks.par_iter().map(at_most).sum::<u64>() <= harmless {
        return count;
    }
    picks.par_iter().for_each(|pick| {
        // The count only grows, so stopping once it is past the limit changes no verdict.
        if !count.is_past_limit()
            && let Some(part) = VisiblePart::trial(index, pick.number, pick.budget())
        {
            count.add(pick.crossings(occluders(&part)));
        }
    });
    count
}

/// Picks among the parts that have a window, the rectangle in which they may show.
///
/// Long parts cross the most, so they are picked more often and stand for fewer (importance sampling).
/// But half of the chances are shared equally, lest a small lattice be missed among large parts.
fn picks(windows: &[Option<Rect>]) -> Vec<Pick> {
    let lengths = windows.iter().flatten().map(convex::extent);
    let mean_length = lengths.clone().sum::<f64>() / lengths.count() as f64;
    let chance = |window: &Option<Rect>| window.map_or(0., |it| convex::extent(&it) + mean_length);
    let step = windows.iter().map(chance).sum::<f64>() / PICKS as f64;
    // The parts' chances are laid end to end, and each pick falls somewhere in a step of its own.
    let place = |pick| step * (pick as f64 + hash::fraction(hash::split_mix(SEED, pick as u64)));
    let mut places = (0..PICKS).map(place).peekable();
    let mut end = 0.;
    let mut picks = Vec::new();
    for (number, window) in windows.iter().enumerate() {
        end += chance(window);
        let times = std::iter::from_fn(|| places.next_if(|&place| place < end)).count();
        if times > 0 {
            let weight = step / chance(window);
            picks.push(Pick {
                number,
                times,
                weight,
            });
        }
    }
    picks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::visibility::{LevelOfDetail, ProjectedPart};
    use crate::geometry::Vector;
    use crate::script::{Options, Script};

    /// The crossings that are counted for a wall which it takes every one of so many slats to hide.
    fn crossings_behind(slats: u32) -> u64 {
        // A script's z points away from the viewer.
        let text = format!(
            "{{ pos = vec(({slats} - 1) / 2, 1, 2)  scale.x = {slats} - 1  box }}
            repeat ({slats}) {{ {{ scale = vec(1.5, 3, 1)  box }}  pos.x += 1 }}"
        );
        let script = Script::parse("test.woo", &text).unwrap();
        let scene = script.run(&Options::default()).unwrap();
        let division = LevelOfDetail::FULL.divide_scene(&scene);
        let parts = ProjectedPart::all(&division.large, &Vector::z());
        // Every part gets a whole window, so that the wall is clipped and not culled.
        let windows = parts.iter().map(|part| Some(convex::grown(&part.rect, 1.)));
        let index = OccluderIndex::with_windows(&parts, windows.collect());
        let wall = 0;
        assert!(VisiblePart::new(&index, wall, &convex::everywhere()).is_none());
        index.crossings.total()
    }

    #[test]
    fn a_hidden_part_counts_only_if_it_is_hidden_sliver_by_sliver() {
        // These lie either side of `OCCLUDERS_TO_HIDE`, the allowance of a part that ends up hidden.
        assert_eq!(crossings_behind(900), 0);
        assert!(crossings_behind(1200) > 0);
    }
}
