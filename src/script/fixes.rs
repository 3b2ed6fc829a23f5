//! The fixes that change how a script is run. Each is found by running the script with it.

use super::problem::Problem;
use super::{Options, Script, machine};
use crate::Fix;

/// The most parts that a trial holds. They take a fifth of a second to place, so a refusal stays
/// quick, at the price of advising a random tree a few levels fewer than would fit.
const TRIAL_PARTS: u64 = 1 << 20;

impl Script {
    /// The fix that grows as many levels as give at most `most_parts`, if they are fewer than
    /// `options` ask for. It answers [`Remedies::most_parts`](crate::Remedies::most_parts).
    pub fn fix_for_parts(&self, options: &Options, most_parts: u64) -> Option<Fix> {
        let mut too_deep = options.depth.unwrap_or(self.default_depth());
        let mut shallow_enough = 0;
        let mut best = None;
        let mut trial = options.clone();
        trial.max_parts = options.max_parts.min(most_parts);
        // A trial that is too deep is the costly kind, so the search doubles its way up from 1.
        while shallow_enough + 1 < too_deep {
            let halfway = shallow_enough.midpoint(too_deep);
            let depth = halfway.min(shallow_enough.saturating_mul(2).max(1));
            trial.depth = Some(depth);
            match self.count_parts(&trial) {
                Ok(parts) if parts <= most_parts => {
                    shallow_enough = depth;
                    best = Some(depth);
                }
                Err(problem) if problem.is_empty_scene() => shallow_enough = depth,
                _ => too_deep = depth,
            }
        }
        let depth = best?;
        let noun = if depth == 1 { "level" } else { "levels" };
        Some(Fix::new(format!("grow only {depth} {noun}")).set("depth", depth))
    }

    /// Adds the fixes for a run that placed nothing because of its options.
    pub(super) fn with_fixes(&self, mut problem: Problem, options: &Options) -> Problem {
        if !problem.is_empty_scene() {
            return problem;
        }
        if options.min_size > 0. {
            let trial = Options {
                min_size: 0.,
                ..options.clone()
            };
            if self.count_parts(&trial).is_ok() {
                problem = problem.fix(Fix::new("grow parts of every size").unset("min-size"));
            }
        }
        if options.depth.is_some() {
            let trial = Options {
                depth: None,
                ..options.clone()
            };
            if self.count_parts(&trial).is_ok() {
                problem = problem.fix(Fix::new("use the scene's own depth").unset("depth"));
            }
        }
        problem
    }

    fn count_parts(&self, options: &Options) -> Result<u64, Problem> {
        let mut trial = options.clone();
        trial.max_parts = options.max_parts.min(TRIAL_PARTS);
        let scene = machine::run(&self.program, &trial, machine::Strategy::FASTEST)?;
        Ok(scene.part_count())
    }
}
