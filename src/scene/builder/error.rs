//! What a scene guarantees, and the errors for parts that would break it.

use crate::{Fix, MAX_PARTS, Remedies, Trouble};

/// A job of more parts than this may well run out of memory or disk, so nobody is advised to try it.
const HIGHEST_ADVISED_LIMIT: u64 = 2 * MAX_PARTS;

/// How many neighbours the parts of a large scene may have on average. The time grows with the pairs of
/// neighbours, and so with the square of the number of parts in one place. The densest crowns have a
/// few hundred.
pub(in crate::scene) const NEIGHBOURS_PER_PART: u64 = 2048;

/// So few parts stay within the spare pairs of the search for neighbours, even if all touch.
const NEVER_CROWDED: u64 = 5000;

/// A part with a side shorter than this has no size: its volume would underflow.
pub(crate) const SMALLEST_SIDE: f64 = 1e-100;

/// The limit on a scene's coordinates, so that all of them survive rounding to `f32`.
pub(super) const LARGEST_COORDINATE: f64 = 1e30;

/// Why parts do not make a [`Scene`](crate::Scene), or cannot be handled one by one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SceneError {
    /// Nothing was placed.
    #[error("no part was placed")]
    Empty,
    /// Every part had a side of length zero.
    #[error("every part has zero size")]
    AllZeroSize,
    /// A part's transform was not finite, or too large for any file format.
    #[error("a part is not finite, or reaches farther than {LARGEST_COORDINATE:e} units")]
    OutOfRange,
    /// More parts would be held in memory, or written out one by one, than the limit allows.
    #[error("the tree has more than the limit of {limit} parts")]
    #[non_exhaustive]
    TooManyParts {
        /// The limit in force.
        limit: u64,
        /// A limit that would be enough, if one is known.
        enough: Option<u64>,
    },
    /// So many parts lie in one place that finding what each touches, for joints or animation, would
    /// take minutes.
    #[error(
        "too many parts lie in one place to find which of them touch: the limit is {NEIGHBOURS_PER_PART} \
         neighbours a part, on average"
    )]
    TooCrowded,
    /// A turtle was asked to place a [joint](crate::Shape::Joint), which has no form of its own.
    #[error("a joint cannot be placed; `Scene::with_joints` makes them from the forks")]
    JointWithoutFork,
    /// The system refused the memory for the parts.
    #[error("there is not enough memory for the tree's parts")]
    OutOfMemory,
    /// A turtle gave its shapes more different names than a scene can hold.
    #[error("the tree has more than the limit of 2^24 names of shapes")]
    TooManyNames,
    /// There are 2⁶⁴ parts or more.
    #[error("the tree has more than the limit of 2^64 parts that can be counted")]
    Uncountable,
    /// A turtle was asked for a cone or a pyramid whose top is not from 0 to 1.
    #[error("a top must be from 0 to 1 of its base's width")]
    TopOutOfRange,
}

/// Refuses a length that no side of a part could have.
pub(in crate::scene) fn check_length(length: f64) -> Result<(), SceneError> {
    if length < SMALLEST_SIDE {
        Err(SceneError::AllZeroSize)
    } else if length < LARGEST_COORDINATE {
        Ok(())
    } else {
        // A NaN fails both comparisons, and so is refused here too.
        Err(SceneError::OutOfRange)
    }
}

impl Trouble for SceneError {
    fn remedies(&self) -> Remedies {
        let remedies = Remedies::default();
        match *self {
            Self::TooManyParts {
                limit,
                enough: Some(enough @ ..=HIGHEST_ADVISED_LIMIT),
            } => remedies
                .with_most_parts(limit)
                .with_fix(Fix::new("allow more parts").set("max-parts", enough)),
            Self::TooManyParts { limit, .. } => remedies.with_most_parts(limit),
            Self::TooCrowded => remedies.with_most_parts(NEVER_CROWDED),
            Self::OutOfMemory | Self::Uncountable => remedies.with_most_parts(MAX_PARTS),
            _ => remedies,
        }
    }
}
