//! The search for a height at which a kit fits its bed.

use super::fixes::Search;
use super::proposal::{Proposal, Verdict};
use crate::Fix;
use crate::solid::{Error, Options, Size};

/// The search for a taller kit starts at this many times the height, and works down.
const TALLER: f64 = 1.4;

/// The most heights that are tried for one that fits a bed. Twigs, pegs and the plinth do not simply
/// scale, so each is planned anew.
const MOST_HEIGHTS: usize = 8;

/// A height at which a kit fits its bed, and the fix that sets it.
pub struct Height {
    pub height: f64,
    pub fix: Fix,
    pub verdict: Verdict,
}

impl Search<'_> {
    /// A greater height at which the kit fits its bed, since more of its limbs can take a peg.
    pub fn taller(&self) -> Option<Height> {
        let Size::Height(height) = self.options.size else {
            return None;
        };
        let first = Some((TALLER * height).floor());
        self.fitting_height(
            first,
            height,
            Proposal::new,
            ", so that more limbs take a peg",
        )
    }

    /// Whether the tree has too many parts at this height for a trial.
    pub fn is_too_many_at(&self, height: f64) -> bool {
        let trial = Proposal::new("", self.options)
            .height(height)
            .trial(&self.scene);
        matches!(trial, Err(Error::Scene(_)))
    }

    /// A height of more than `least` at which the kit fits its bed, if one is found. A plan that fails
    /// guesses a lower height to try, and `guess` is the first. Each proposal is begun by `start`, and
    /// its text ends with `ending`.
    pub fn fitting_height(
        &self,
        mut guess: Option<f64>,
        least: f64,
        start: impl Fn(String, &Options) -> Proposal,
        ending: &str,
    ) -> Option<Height> {
        for _ in 0..MOST_HEIGHTS {
            let height = guess.filter(|&height| height > least)?;
            let text = format!("make it {height} mm tall{ending}");
            let proposal = start(text, self.options).height(height);
            match proposal.trial(&self.scene) {
                Ok(verdict) => {
                    let fix = proposal.fix;
                    return Some(Height {
                        height,
                        fix,
                        verdict,
                    });
                }
                Err(Error::LargerThanBed { height, .. }) => guess = height,
                Err(_) => return None,
            }
        }
        None
    }
}
