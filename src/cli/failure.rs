//! Why a command stopped, and the exit code that says so.

use std::{fmt::Display, io, process::ExitCode};

use boxwood::script::Diagnostic;

use super::console;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The command line is wrong: exit 2.
    Usage(String),
    /// The job could not be done: exit 1.
    Job(String),
    /// The script is wrong: exit 1.
    Script(Diagnostic),
    /// The script has no such parameter, or it cannot take that value: exit 2.
    Setting(Diagnostic),
    /// Whoever was reading standard output has had enough, which is no error.
    ClosedPipe,
}

impl Failure {
    /// Says what was being done when the system refused.
    pub fn io(doing: impl Display, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::ClosedPipe;
        }
        let text = error.to_string();
        let cause = text.split(" (os error").next().unwrap_or_default();
        Self::Job(format!("cannot {doing}: {cause}"))
    }

    /// The whole text for the user.
    pub fn message(&self) -> String {
        match self {
            Self::Usage(message) | Self::Job(message) => format!("error: {message}"),
            Self::Script(diagnostic) | Self::Setting(diagnostic) => diagnostic.to_string(),
            Self::ClosedPipe => String::new(),
        }
    }

    pub fn report(self) -> ExitCode {
        let code = match self {
            Self::ClosedPipe => return ExitCode::SUCCESS,
            Self::Job(_) | Self::Script(_) => 1,
            Self::Usage(_) | Self::Setting(_) => 2,
        };
        console::tell(self.message());
        code.into()
    }
}

/// The library's errors already name the cause and the way out.
impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Job(error.to_string())
    }
}
