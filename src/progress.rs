//! Reporting how much of the work is done, from any thread.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// How many times a stage reports, at most.
const REPORTS: usize = 100;

/// A stretch of the whole job.
pub struct Stage<'a> {
    report: &'a (dyn Fn(f64) + Sync),
    /// The fractions of the job done at its start and end.
    span: [f64; 2],
    done: AtomicUsize,
}

impl<'a> Stage<'a> {
    pub fn new(report: &'a (dyn Fn(f64) + Sync), span: [f64; 2]) -> Self {
        let done = AtomicUsize::new(0);
        Self { report, span, done }
    }

    /// Counts one more of `total` steps as done.
    pub fn step(&self, total: usize) {
        let done = self.done.fetch_add(1, Relaxed) + 1;
        if done.is_multiple_of(total.div_ceil(REPORTS)) {
            let [start, end] = self.span;
            (self.report)(start + (end - start) * done as f64 / total as f64);
        }
    }
}
