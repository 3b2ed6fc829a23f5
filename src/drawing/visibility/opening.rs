//! Bounding the work of opening one fine subtree.
//!
//! Subtrees usually shrink as they nest, so few have to be opened before they are below the
//! resolution. A script may instead heap billions on one spot. Exact copies are then opened only
//! once, which changes nothing. If that is not enough, a sample of the remaining parts stands for
//! the rest, and the drawing warns of it. Either way nothing is drawn where there is no part.

use rustc_hash::FxHashSet;

use crate::geometry::hash;
use crate::scene::{GroupId, Part, Subtree};

/// Copies are looked for only after this many openings, which an ordinary tree seldom reaches.
const REMEMBER_AFTER: usize = 10_000;

/// The most subtrees that are opened within one fine subtree. It takes a few hundredths of a second.
const MOST_OPENED: usize = 100_000;

/// The seed for picking representatives. It is fixed, so that every run draws the same picture.
const SEED: u64 = 0;

/// What to do with a subtree.
pub enum Verdict {
    /// Visit its children.
    Open,
    /// The same parts have been opened in the same place already.
    Skip,
    /// Draw only its [`representatives`].
    Sample,
}

/// The subtrees that have been opened within one fine subtree.
#[derive(Default)]
pub struct OpeningBudget {
    count: usize,
    /// The subtrees that were met after the first [`REMEMBER_AFTER`] openings.
    placements: FxHashSet<Placement>,
}

/// A group of parts, and the bits of its transform.
#[derive(PartialEq, Eq, Hash)]
struct Placement {
    group: GroupId,
    axes: [[u64; 3]; 3],
    origin: [u64; 3],
}

impl OpeningBudget {
    /// Decides what to do with a subtree, and counts it if it is to be opened.
    #[inline]
    pub fn judge(&mut self, subtree: &Subtree) -> Verdict {
        if self.count >= REMEMBER_AFTER {
            let is_new = self.placements.insert(Placement::of(subtree));
            if !is_new {
                return Verdict::Skip;
            }
        }
        if self.count == MOST_OPENED {
            return Verdict::Sample;
        }
        self.count += 1;
        Verdict::Open
    }
}

impl Placement {
    fn of(subtree: &Subtree) -> Self {
        let bits = |numbers: [f64; 3]| numbers.map(f64::to_bits);
        let axes: [[f64; 3]; 3] = subtree.transform.axes.into();
        Self {
            group: subtree.id,
            axes: axes.map(bits),
            origin: bits(subtree.transform.origin.into()),
        }
    }
}

/// Parts from all over a subtree, about one for each square of side `spacing` that it may cover.
/// Each is picked at random from its own run of the parts.
pub fn representatives<'a>(subtree: &Subtree<'a>, spacing: f64) -> Vec<Part<'a>> {
    let squares_across = (2. * subtree.ball().radius / spacing).ceil().max(1.);
    let count = ((squares_across * squares_across) as u64).min(subtree.part_count());
    // The first runs are one part longer than the rest, so that every part is in a run.
    let longer_runs = subtree.part_count() % count;
    let mut parts = subtree.parts();
    let mut picked = Vec::new();
    for run in 0..count {
        let mut run_length = subtree.part_count() / count;
        if run < longer_runs {
            run_length += 1;
        }
        let place_in_run = hash::split_mix(SEED, run) % run_length;
        parts.advance(place_in_run);
        picked.extend(parts.next());
        parts.advance(run_length - place_in_run - 1);
    }
    picked
}
