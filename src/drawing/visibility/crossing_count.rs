//! Counting crossings as they are clipped. A *crossing* is one part being cut out of another that it
//! is in front of. Each costs time and memory, and a lattice has as many as the square of its parts.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::drawing::Error;
use crate::drawing::limits::MAX_CROSSINGS;

/// The first occluders of each part are not counted. Any part of a dense tree has about this many,
/// and `--max-parts` already bounds work that grows only as the number of parts.
const UNCOUNTED_OCCLUDERS: usize = 16;

/// A running count of the pairs of parts that cross, which threads share.
#[derive(Default)]
pub struct CrossingCount(AtomicU64);

impl CrossingCount {
    /// Counts the occluders that were cut out of one part.
    pub fn add_part(&self, occluders: usize) {
        if occluders > UNCOUNTED_OCCLUDERS {
            self.add(counted(occluders));
        }
    }

    pub fn add(&self, crossings: u64) {
        self.0.fetch_add(crossings, Relaxed);
    }

    pub fn total(&self) -> u64 {
        self.0.load(Relaxed)
    }

    pub fn is_past_limit(&self) -> bool {
        self.total() > MAX_CROSSINGS
    }

    /// Fails if the count is past the limit.
    pub fn check(&self) -> Result<(), Error> {
        if self.is_past_limit() {
            // How far the count ran on depends on the threads, so it is not reported.
            let crossings = MAX_CROSSINGS + 1;
            return Err(Error::TooIntricate { crossings });
        }
        Ok(())
    }
}

/// How many of one part's occluders count towards the limit.
pub fn counted(occluders: usize) -> u64 {
    occluders.saturating_sub(UNCOUNTED_OCCLUDERS) as u64
}
