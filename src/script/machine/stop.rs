//! Why a machine stops before its program ends.

use crate::scene::SceneError;
use crate::script::Problem;
use crate::script::span::Span;

/// Why the machine stopped early.
pub(super) enum Stop {
    /// The script is wrong. A mistake in a recorded call may come only from running it at size 1, so
    /// the call runs again without recording, and the mistake is reported if it happens again.
    Mistake(Box<Problem>),
    /// The script passed a limit. This is reported at once, even in a recorded call: running that
    /// again without recording would take at least as long again.
    Limit(Box<Problem>),
    /// A call being recorded turned out to depend on where it runs.
    NotInstanceable,
}

pub(super) type Step<T = ()> = Result<T, Stop>;

impl Stop {
    /// Gives a mistake a place in the script, unless it has a more exact one.
    #[cold]
    pub fn or_at(self, span: Span) -> Self {
        match self {
            Self::Mistake(problem) => problem.or_at(span).into(),
            other => other,
        }
    }
}

impl From<Problem> for Stop {
    #[cold]
    fn from(problem: Problem) -> Self {
        Self::Mistake(Box::new(problem))
    }
}

impl From<SceneError> for Stop {
    fn from(error: SceneError) -> Self {
        match error {
            SceneError::OutOfRange => Self::Mistake(Box::new(error.into())),
            _ => Self::Limit(Box::new(error.into())),
        }
    }
}
