//! The search for a height at which a kit fits its bed.

use super::fixes::Search;
use super::proposal::{Proposal, Verdict};
use crate::Fix;
use crate::solid::{Error, Size};

/// The search for a taller kit starts at this many times the height, and works down.
const TALLER: f64 = 1.4;

/// The most heights that are tried for a lower one that fits a bed. Twigs, pegs and the plinth do not
/// simply scale, so each is planned anew.
const MOST_LOWER: usize = 8;

/// The same for a taller one, which seldom fits and takes longer to plan.
const MOST_TALLER: usize = 4;

/// A height at which a kit fits its bed, and the fix that sets it.
pub struct Height {
    pub height: f64,
    pub fix: Fix,
    pub verdict: Verdict,
}

/// How a search for a height ended.
pub enum Found {
    Fitting(Height),
    /// The tree has too many parts for a trial at this height, which is only a guess.
    Untried(f64),
    Nothing,
}

impl Found {
    pub fn fitting(self) -> Option<Height> {
        match self {
            Self::Fitting(height) => Some(height),
            Self::Untried(_) | Self::Nothing => None,
        }
    }
}

impl Search<'_> {
    /// Looks for a height of at most `guess`. `propose` makes the proposal for each.
    pub fn lower(&self, guess: Option<f64>, propose: impl Fn(f64) -> Proposal) -> Found {
        self.downwards(guess, 0., MOST_LOWER, propose)
    }

    /// Looks for a greater height, at which more of the limbs can take a peg.
    pub fn taller(&self) -> Found {
        let Size::Height(least) = self.options.size else {
            return Found::Nothing;
        };
        let propose = |height| {
            let text = format!("make it {height} mm tall, so that more limbs take a peg");
            Proposal::new(text, self.options).height(height)
        };
        self.downwards(Some((TALLER * least).floor()), least, MOST_TALLER, propose)
    }

    /// Tries heights of more than `least`, starting with `guess`. A plan that fails guesses the next.
    fn downwards(
        &self,
        mut guess: Option<f64>,
        least: f64,
        most_tries: usize,
        propose: impl Fn(f64) -> Proposal,
    ) -> Found {
        for _ in 0..most_tries {
            let Some(height) = guess.filter(|&height| height > least) else {
                break;
            };
            let proposal = propose(height);
            match proposal.trial(&self.scene) {
                Ok(verdict) => {
                    let fix = proposal.fix;
                    return Found::Fitting(Height {
                        height,
                        fix,
                        verdict,
                    });
                }
                Err(Error::LargerThanBed { height, .. }) => guess = height,
                Err(Error::Scene(_)) => return Found::Untried(height),
                Err(_) => break,
            }
        }
        Found::Nothing
    }
}
