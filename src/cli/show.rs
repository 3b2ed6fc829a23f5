//! `boxwood show`.

use super::input::Input;
use super::{Outcome, console};

/// Print a scene's script, to start your own from
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood show classic
  boxwood show twisted > mine.woo")]
pub struct Args {
    /// A built-in scene (see `boxwood list`)
    scene: std::path::PathBuf,
}

impl Args {
    pub fn run(&self) -> Outcome {
        console::print(Input::new(&self.scene).script()?.text())
    }
}
