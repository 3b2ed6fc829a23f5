//! Standard output carries data alone; every [`Message`] goes to standard error.

use std::io::{self, Write};
use std::sync::OnceLock;

use super::message::{Complaint, Message, Summary};
use super::{Failure, Outcome};

/// How standard error is written.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum MessageFormat {
    /// For people
    #[default]
    Text,
    /// For programs: one object on each line
    Json,
}

/// The process has one standard error, and so one format for it.
static FORMAT: OnceLock<MessageFormat> = OnceLock::new();

impl MessageFormat {
    /// Makes `self` the format of standard error. Only the first call counts.
    pub fn adopt(self) {
        FORMAT.get_or_init(|| self);
    }

    fn current() -> Self {
        FORMAT.get().copied().unwrap_or_default()
    }

    /// The message, with no line ending.
    fn render(self, message: &Message) -> String {
        match self {
            Self::Text => message.to_string(),
            Self::Json => message.to_json().to_string(),
        }
    }
}

/// Writes data to standard output.
pub fn print(data: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    let written = out.write_all(data.as_ref()).and_then(|()| out.flush());
    written.map_err(|error| Failure::io("write to standard output", &error))
}

/// Writes a message to standard error. A failure is ignored, as there is nowhere to report it.
pub fn tell(message: Message) {
    let line = MessageFormat::current().render(&message) + "\n";
    let _ = io::stderr().write_all(line.as_bytes());
}

#[derive(clap::Args, Clone, Copy)]
pub struct Console {
    /// Print only warnings and errors
    #[arg(short, long)]
    quiet: bool,
}

impl Console {
    /// Prints a summary, unless `--quiet` was given.
    pub fn summarise(self, summary: Summary) {
        if !self.quiet {
            tell(Message::Summary(summary));
        }
    }

    pub fn shows_summaries(self) -> bool {
        !self.quiet
    }

    /// Prints a warning, even with `--quiet`.
    pub fn warn(self, complaint: impl Into<Complaint>) {
        tell(Message::Warning(complaint.into()));
    }

    /// Returns a function that reports progress, and takes the fraction done, from 0 to 1. A program
    /// gets each fraction as a message. A terminal shows a bar until the function is dropped.
    /// `doing` names the work, such as `uniting`.
    pub fn progress(self, doing: &'static str) -> impl Fn(f64) + Sync {
        let in_messages = MessageFormat::current() == MessageFormat::Json;
        let show_bar = bar(doing);
        move |fraction| {
            if self.quiet {
                return;
            }
            if in_messages {
                tell(Message::Progress { fraction, doing });
            } else {
                show_bar(fraction);
            }
        }
    }
}

/// A progress bar, which shows only on a terminal, and only for work that takes a while.
#[cfg(not(target_family = "wasm"))]
fn bar(doing: &'static str) -> impl Fn(f64) + Sync {
    use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
    use std::time::{Duration, Instant};

    /// A bar that came any sooner would only flicker.
    const NOTICEABLE: Duration = Duration::from_millis(500);
    /// Fine enough for the estimate of the time left to move smoothly.
    const STEPS: u64 = 1000;

    let style = ProgressStyle::with_template("{msg} [{bar:40}] {percent}%, {eta} left");
    let bar = ProgressBar::new(STEPS)
        .with_style(style.expect("the template is valid").progress_chars("=> "))
        .with_message(doing)
        .with_finish(ProgressFinish::AndClear);
    let start = Instant::now();
    move |fraction| {
        if start.elapsed() > NOTICEABLE {
            bar.set_position((fraction * STEPS as f64) as u64);
        }
    }
}

/// The playground, which is this program as WebAssembly in a browser, has no terminal.
#[cfg(target_family = "wasm")]
fn bar(_: &'static str) -> impl Fn(f64) + Sync {
    |_| {}
}
