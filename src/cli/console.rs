//! Standard output carries data alone; everything else goes to standard error.

use std::fmt::Display;
use std::io::{self, Write};

use super::{Failure, Outcome};

/// If this environment variable is set, progress is told in lines such as `progress: 0.25 uniting`.
pub const PROGRESS_LINES: &str = "BOXWOOD_PROGRESS";

/// Writes data to standard output.
pub fn print(data: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    let written = out.write_all(data.as_ref()).and_then(|()| out.flush());
    written.map_err(|error| Failure::io("write to standard output", &error))
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn tell(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

#[derive(clap::Args, Clone, Copy)]
pub struct Console {
    /// Print only warnings and errors
    #[arg(short, long)]
    quiet: bool,
}

impl Console {
    /// A line of the summary.
    pub fn say(self, message: impl Display) {
        if !self.quiet {
            tell(message);
        }
    }

    pub fn warn(self, message: impl Display) {
        tell(format_args!("warning: {message}"));
    }

    /// Takes the fraction done, and shows it on a terminal until it is dropped.
    pub fn progress(self, doing: &'static str) -> impl Fn(f64) + Sync {
        let (in_lines, show) = (std::env::var_os(PROGRESS_LINES).is_some(), bar(doing));
        move |done| {
            if in_lines {
                tell(format_args!("progress: {done:.3} {doing}"));
            } else if !self.quiet {
                show(done);
            }
        }
    }
}

/// A progress bar, which shows only on a terminal, and only for work that takes a while.
#[cfg(not(target_family = "wasm"))]
fn bar(doing: &'static str) -> impl Fn(f64) + Sync {
    use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
    use std::time::{Duration, Instant};

    const NOTICEABLE: Duration = Duration::from_millis(500);
    const STEPS: u64 = 1000;

    let style = ProgressStyle::with_template("{msg} [{bar:40}] {percent}%, {eta} left");
    let bar = ProgressBar::new(STEPS)
        .with_style(style.expect("the template is valid").progress_chars("=> "))
        .with_message(doing)
        .with_finish(ProgressFinish::AndClear);
    let start = Instant::now();
    move |done| {
        if start.elapsed() > NOTICEABLE {
            bar.set_position((done * STEPS as f64) as u64);
        }
    }
}

/// The playground has no terminal.
#[cfg(target_family = "wasm")]
fn bar(_: &'static str) -> impl Fn(f64) + Sync {
    |_| {}
}
