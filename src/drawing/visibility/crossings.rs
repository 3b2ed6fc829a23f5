//! Holding a drawing to its limit on parts that cross each other in view.
//!
//! Crossings are counted as they are clipped, so the limit holds however the parts are arranged.
//! Counting up to the limit takes about a minute. So a sample of the parts is clipped first, and a scene
//! that is far past the limit is refused at once.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::crossing_count::counted;
use super::occluder_index::OccluderIndex;
use super::visible_part::VisiblePart;
use crate::drawing::Error;
use crate::drawing::convex::{self, Rect};
use crate::drawing::limits::MAX_CROSSINGS;
use crate::geometry::hash;

/// How many parts are in the sample. Only a scene of thousands of parts is sampled, so this costs little.
const TRIALS: usize = 96;

/// The sample refuses a scene only if it is past the limit by this many standard errors. A few
/// parts that are crossed by all the rest then cannot get the scene refused.
const STANDARD_ERRORS: f64 = 4.;

/// The seed for picking the sample. It is fixed, so that every run gives the same answer.
const SEED: u64 = 0;

/// Refuses the parts if a sample of them shows that they are far past the limit.
pub fn check_sample(index: &OccluderIndex) -> Result<(), Error> {
    // So few parts could not pass the limit even if each crossed all the others.
    if (index.parts.len() as u64).pow(2) <= MAX_CROSSINGS {
        return Ok(());
    }
    let estimates = estimates_of_crossings(index);
    let mean = estimates.iter().sum::<f64>() / TRIALS as f64;
    let squared_deviations: f64 = estimates
        .iter()
        .map(|estimate| (estimate - mean).powi(2))
        .sum();
    let standard_error = squared_deviations.sqrt() / TRIALS as f64;
    if mean - STANDARD_ERRORS * standard_error > MAX_CROSSINGS as f64 {
        let crossings = mean as u64;
        return Err(Error::TooIntricate { crossings });
    }
    Ok(())
}

/// Makes [`TRIALS`] estimates of the crossings in the whole scene, each by clipping one part.
///
/// Long parts cross the most, so each is picked in proportion to the length of its window, the
/// rectangle in which it may show (importance sampling).
fn estimates_of_crossings(index: &OccluderIndex) -> Vec<f64> {
    let length = |window: &Option<Rect>| window.as_ref().map_or(0., convex::extent);
    let mut total_length = 0.;
    let mut running_lengths = Vec::with_capacity(index.windows.len());
    for window in &index.windows {
        total_length += length(window);
        running_lengths.push(total_length);
    }

    // Each trial picks a part from its own equal share of the total length, and scales its count up to
    // the whole scene.
    let estimate_from_one = |trial: usize| {
        let jitter = hash::fraction(hash::split_mix(SEED, trial as u64));
        let along = total_length * (trial as f64 + jitter) / TRIALS as f64;
        let parts_before = running_lengths.partition_point(|&running| running < along);
        let number = parts_before.min(index.parts.len() - 1);
        let Some(part) = VisiblePart::uncounted(index, number, &convex::everywhere()) else {
            return 0.;
        };
        counted(part.occluder_count()) as f64 * total_length / length(&index.windows[number])
    };
    (0..TRIALS).into_par_iter().map(estimate_from_one).collect()
}

/// Holds a silhouette to the limit, within `area`. Its parts are united and never clipped, so they are
/// clipped here only to count their crossings. That is skipped if no more than `harmless` pairs of the
/// parts' boxes meet. `harmless` is the share of the limit that `area` may use without being counted.
pub fn count_all(index: &OccluderIndex, area: &Rect, harmless: u64) -> Result<(), Error> {
    check_sample(index)?;
    let numbers = || (0..index.parts.len()).into_par_iter();
    let meeting = AtomicU64::new(0);
    let are_too_many = numbers().any(|number| {
        let own = counted(index.count_in_front_of(number));
        let before = meeting.fetch_add(own, Relaxed);
        own + before > harmless
    });
    if are_too_many {
        // Clipping a part adds its crossings to the index's count. What shows of the part is not
        // needed.
        numbers().for_each(|number| drop(VisiblePart::new(index, number, area)));
    }
    index.crossings.check()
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
