//! Finding all the pairs of rectangles that meet, by sweep and prune. When every rectangle is asked
//! about, this is several times as fast as building a tree and searching it for each.

use rayon::prelude::*;

use super::rect::{Rect, meet};

/// The page is swept in strips, each this many times as high as the mean rectangle.
const STRIP_HEIGHTS: f64 = 3.;

/// What `found` makes of each pair of rectangles that meet, given their numbers. The order is the
/// same on every run.
pub fn pairs<T: Send>(
    rects: &[Rect],
    found: &(dyn Fn(usize, usize) -> Option<T> + Sync),
) -> Vec<T> {
    let (mut bottom, mut top, mut heights) = (f64::MAX, f64::MIN, 0.);
    for rect in rects {
        (bottom, top) = (bottom.min(rect.lower()[1]), top.max(rect.upper()[1]));
        heights += rect.upper()[1] - rect.lower()[1];
    }
    let per_mm = rects.len() as f64
        / (STRIP_HEIGHTS * heights)
            .max(top - bottom)
            .max(f64::MIN_POSITIVE);
    let strip_at = |y: f64| (((y - bottom) * per_mm) as usize).min(rects.len());
    let mut strips = vec![Vec::new(); strip_at(top) + 1];
    for (number, rect) in rects.iter().enumerate() {
        for strip in &mut strips[strip_at(rect.lower()[1])..=strip_at(rect.upper()[1])] {
            strip.push((*rect, number));
        }
    }
    let sweep = |(index, mut strip): (usize, Vec<(Rect, usize)>)| {
        strip.sort_by(|a, b| a.0.lower()[0].total_cmp(&b.0.lower()[0]));
        let mut all = Vec::new();
        for (place, (rect, number)) in strip.iter().enumerate() {
            for (its, other) in strip[place + 1..]
                .iter()
                .take_while(|(its, _)| its.lower()[0] <= rect.upper()[0])
            {
                // A pair belongs to the lowest strip that both are in.
                if meet(rect, its) && strip_at(rect.lower()[1].max(its.lower()[1])) == index {
                    all.extend(found(*number, *other));
                }
            }
        }
        all
    };
    strips
        .into_par_iter()
        .enumerate()
        .flat_map_iter(sweep)
        .collect()
}
