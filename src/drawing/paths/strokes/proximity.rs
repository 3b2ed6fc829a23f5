//! Finding the stretch of one segment that is near another, on the page.
//!
//! The points within a radius of a segment form a *capsule*: two discs and the strip between them. A
//! capsule is convex, so a line is inside it from the first to the last point at which the line is in
//! any of the three. Places on the line are fractions of its length, from 0 at its start to 1 at its end.

use crate::drawing::convex::{Portion, Segment};

/// The portion that holds nothing. It leaves any other portion as it is when the two are merged.
const NOWHERE: Portion = [f64::MAX, f64::MIN];

/// The portion that holds the whole of an endless line.
const EVERYWHERE: Portion = [f64::MIN, f64::MAX];

/// The stretch of `line` that is within `radius` of `other`, if there is one. A `line` of no length is
/// wholly within the radius or not at all.
pub fn portion_within(line: &Segment, other: &Segment, radius: f64) -> Option<Portion> {
    let along = line.direction().xy();
    let along_other = other.direction().xy();
    let squared_length = along.norm_squared();
    if squared_length == 0. {
        if other.distance(&line.start()) <= radius {
            return Some([0., 1.]);
        }
        return None;
    }
    let offsets = other.0.map(|end| (line.start() - end).xy());
    let mut portion = NOWHERE;

    // The line enters and leaves a disc at the two roots `t` of |offset + t along|² = radius². If it
    // misses the disc, the square root is NaN and nothing is merged.
    for offset in offsets {
        let middle = -offset.dot(&along);
        let half = (radius * radius * squared_length - offset.perp(&along).powi(2)).sqrt();
        let enter = (middle - half) / squared_length;
        let leave = (middle + half) / squared_length;
        portion = merged(portion, [enter, leave]);
    }

    // The line is in the strip where it is both between the strip's ends and between its sides. Both
    // measures are multiplied by the length of `other`.
    let between_ends = portion_between(
        offsets[0].dot(&along_other),
        along.dot(&along_other),
        [0., along_other.norm_squared()],
    );
    let reach = radius * along_other.norm();
    let between_sides = portion_between(
        offsets[0].perp(&along_other),
        along.perp(&along_other),
        [-reach, reach],
    );
    portion = merged(portion, common(between_ends, between_sides));

    let [from, to] = common(portion, [0., 1.]);
    if from <= to { Some([from, to]) } else { None }
}

/// The portion of `t` over which `start + rate * t` is between `low` and `high`.
fn portion_between(start: f64, rate: f64, [low, high]: [f64; 2]) -> Portion {
    if rate == 0. {
        if low < start && start < high {
            EVERYWHERE
        } else {
            NOWHERE
        }
    } else if rate < 0. {
        [(high - start) / rate, (low - start) / rate]
    } else {
        [(low - start) / rate, (high - start) / rate]
    }
}

/// `portion`, lengthened to hold a second portion. A second portion that is backwards or NaN holds nothing.
fn merged(portion: Portion, [from, to]: Portion) -> Portion {
    if from <= to {
        [portion[0].min(from), portion[1].max(to)]
    } else {
        portion
    }
}

/// What two portions have in common. The result is backwards if they have nothing in common.
fn common(first: Portion, second: Portion) -> Portion {
    [first[0].max(second[0]), first[1].min(second[1])]
}
