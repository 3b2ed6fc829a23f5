//! `boxwood show`.

use super::input::Input;
use super::{Outcome, console};

/// Print a scene's script, to start your own from
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood show classic
  boxwood show twisted > mine.woo")]
pub struct Args {
    #[command(flatten)]
    input: Input,
}

impl Args {
    pub fn run(&self) -> Outcome {
        console::print(self.input.script()?.text())
    }
}
