//! Why a command stopped, and the exit code that says so.

use std::{fmt::Display, io};

use boxwood::Trouble;
use boxwood::script::Diagnostic;

use super::message::{Complaint, Message};

/// The result of a command, or of one of its steps.
pub type Outcome<T = ()> = Result<T, Failure>;

/// The exit code of a job that could not be done.
pub const FAILED: u8 = 1;

/// The exit code of a wrong command line.
pub const BAD_USAGE: u8 = 2;

#[derive(Debug)]
pub enum Failure {
    /// The command line is wrong.
    Usage(Box<Complaint>),
    /// The job could not be done.
    Job(Box<Complaint>),
    /// The reader of standard output has closed the pipe, as `head` does. This is no error.
    ClosedPipe,
}

impl Failure {
    pub fn usage(complaint: impl Into<Complaint>) -> Self {
        Self::Usage(Box::new(complaint.into()))
    }

    pub fn job(complaint: impl Into<Complaint>) -> Self {
        Self::Job(Box::new(complaint.into()))
    }

    /// The script is wrong.
    pub fn script(diagnostic: Diagnostic) -> Self {
        Self::job(Complaint::of_script(&diagnostic))
    }

    /// A failure that reads "cannot `doing`: cause", without the system's error number. A broken
    /// pipe gives [`Self::ClosedPipe`] instead.
    pub fn io(doing: impl Display, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::ClosedPipe;
        }
        let text = error.to_string();
        let cause = text.split(" (os error").next().unwrap_or_default();
        Self::job(format!("cannot {doing}: {cause}"))
    }

    /// The same kind of failure, with a changed complaint.
    pub fn map(self, change: impl FnOnce(Complaint) -> Complaint) -> Self {
        match self {
            Self::Usage(complaint) => Self::usage(change(*complaint)),
            Self::Job(complaint) => Self::job(change(*complaint)),
            Self::ClosedPipe => Self::ClosedPipe,
        }
    }

    pub fn message(&self) -> Message {
        Message::Error(match self {
            Self::Usage(complaint) | Self::Job(complaint) => (**complaint).clone(),
            Self::ClosedPipe => Complaint::new("the reader has gone"),
        })
    }
}

impl<T: Trouble> From<T> for Failure {
    fn from(trouble: T) -> Self {
        Self::job(Complaint::of(&trouble))
    }
}
