//! What is wrong with a script, as each stage reports it.

use super::span::Span;
use crate::scene::SceneError;
use crate::{Fix, Remedies, Trouble};

/// A mistake, before its spans are turned into lines and columns.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub span: Option<Span>,
    pub message: String,
    pub remedies: Box<Remedies>,
    /// The names in the calls that led here, innermost first.
    pub calls: Vec<Span>,
    /// The error from the scene's builder, if the problem began as one.
    pub cause: Option<SceneError>,
}

impl From<SceneError> for Problem {
    fn from(error: SceneError) -> Self {
        let problem = Self::new(error.to_string());
        Self {
            remedies: error.remedies().into(),
            cause: Some(error),
            ..problem
        }
    }
}

impl Problem {
    /// A problem that has no place in the script, unless [`Self::or_at`] gives it one.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            span: None,
            message: message.into(),
            remedies: Box::default(),
            calls: Vec::new(),
            cause: None,
        }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self::new(message).or_at(span)
    }

    /// Gives the problem a place, unless it has a more exact one.
    pub fn or_at(mut self, span: Span) -> Self {
        self.span.get_or_insert(span);
        self
    }

    /// Whether the problem is with the scene as a whole, such as too many parts, and so is no one
    /// statement's fault. Of the scene's errors, only a part that is out of range has a statement
    /// to blame.
    pub fn is_about_the_whole(&self) -> bool {
        self.cause
            .as_ref()
            .is_some_and(|cause| *cause != SceneError::OutOfRange)
    }

    pub fn is_too_many_parts(&self) -> bool {
        matches!(self.cause, Some(SceneError::TooManyParts { .. }))
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        *self.remedies = self.remedies.with_hint(hint.into());
        self
    }

    pub fn fix(mut self, fix: Fix) -> Self {
        *self.remedies = self.remedies.with_fix(fix);
        self
    }

    /// Says that fewer levels may end the problem, however many parts they have.
    pub fn of_depth(mut self) -> Self {
        *self.remedies = self.remedies.with_most_parts(crate::MAX_PARTS);
        self
    }

    pub fn is_empty_scene(&self) -> bool {
        self.cause == Some(SceneError::Empty)
    }
}
