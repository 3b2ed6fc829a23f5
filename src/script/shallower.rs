//! Finding a depth at which a script's tree is small enough.

use super::{Options, Script};
use crate::Fix;

impl Script {
    /// The fix that grows fewer levels, so that the tree has at most `most_parts`. It is `None` if
    /// no lower depth gives such a tree.
    pub fn fix_for_parts(&self, options: &Options, most_parts: u64) -> Option<Fix> {
        let present = options.depth.unwrap_or(self.default_depth());
        let mut trial = options.clone();
        trial.max_parts = options.max_parts.min(most_parts);
        let mut best = None;
        for depth in 1..present {
            trial.depth = Some(depth);
            match self.run_plainly(&trial) {
                Some(parts) if parts <= most_parts => best = Some(depth),
                _ => break,
            }
        }
        Some(Fix::new(format!("grow {} levels", best?)).set("depth", best?))
    }

    fn run_plainly(&self, options: &Options) -> Option<u64> {
        Some(self.run(options).ok()?.part_count())
    }
}
