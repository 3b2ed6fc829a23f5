//! Keeping one line where several run along the very same stretch.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::line::Line;
use crate::drawing::convex::{self, Portion, Segment};
use crate::drawing::paths::ring::snap;
use crate::drawing::tolerance::SAME_LINE;
use crate::geometry::Point;

/// Lines are not the same if the sine of the angle between them, squared, is more than this. It is
/// only a quick first test, and is loose because a very short line may point any way.
const PARALLEL: f64 = 0.25;

/// A stretch of a line that a line of higher rank draws too.
struct Repeat {
    /// The index of the line.
    line: usize,
    portion: Portion,
}

/// Where several lines run together, keeps only the widest and longest.
pub fn distinct(mut lines: Vec<Line>) -> Vec<Line> {
    // Each line's two ends are put in order, so that a line and its reverse compare equal.
    lines
        .par_iter_mut()
        .for_each(|line| line.segment.0.sort_by_key(snap));
    // Most repeats are a whole edge, seen from both its faces. Sorting finds those cheaply: lines with
    // the same ends come together, the widest first, and only the first of them is kept.
    let ends = |line: &Line| line.segment.0.each_ref().map(snap);
    lines.par_sort_by_cached_key(|line| (ends(line), Reverse(line.width)));
    lines.dedup_by_key(|line| ends(line));

    let mut repeats = sorted_repeats(&lines).into_iter().peekable();
    let mut kept = Vec::with_capacity(lines.len());
    for (index, line) in lines.iter().enumerate() {
        let mut portions = Vec::new();
        while let Some(repeat) = repeats.next_if(|repeat| repeat.line == index) {
            portions.push(repeat.portion);
        }
        let rest = line.segment.without(portions, SAME_LINE);
        kept.extend(rest.map(|piece| line.along(piece)));
    }
    kept
}

/// Every repeated stretch, in the order of the lines. Lines rank by their width, and then their length.
fn sorted_repeats(lines: &[Line]) -> Vec<Repeat> {
    let rect = |line: &Line| convex::rect_around(line.segment.0, SAME_LINE / 2.);
    let rects: Vec<_> = lines.iter().map(rect).collect();
    let rank = |index: usize| {
        let line = &lines[index];
        // The index breaks ties, so that of two equal lines exactly one is kept.
        (line.width, line.segment.direction().norm_squared(), index)
    };
    let mut repeats = convex::sweep::pairs(&rects, &|a, b| {
        let [lesser, greater] = if rank(a) < rank(b) { [a, b] } else { [b, a] };
        let portion = shared(&lines[lesser].segment, &lines[greater].segment)?;
        Some(Repeat {
            line: lesser,
            portion,
        })
    });
    repeats.sort_by_key(|repeat| repeat.line);
    repeats
}

/// The stretch of `segment` that lies alongside `other`, if the whole stretch is within [`SAME_LINE`] of
/// the line through `other`.
fn shared(segment: &Segment, other: &Segment) -> Option<Portion> {
    let along = segment.direction().xy();
    let along_other = other.direction().xy();
    // Most lines that meet only cross, or share an end.
    if along.perp(&along_other).powi(2)
        > PARALLEL * along.norm_squared() * along_other.norm_squared()
    {
        return None;
    }
    let fraction_along =
        |end: Point| (end - segment.start()).xy().dot(&along) / along.norm_squared();
    let [first, second] = other.0.map(fraction_along);
    let portion = [first.min(second).max(0.), first.max(second).min(1.)];
    let is_on_other = |point: &Point| {
        // This is the point's distance from the line, times the length of `other`.
        let aside = (point - other.start()).xy().perp(&along_other);
        aside.powi(2) <= SAME_LINE.powi(2) * along_other.norm_squared()
    };
    if portion[0] < portion[1] && segment.part(portion).0.iter().all(is_on_other) {
        Some(portion)
    } else {
        None
    }
}
