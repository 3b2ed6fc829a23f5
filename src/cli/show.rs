//! `boxwood show`.

use super::input::SceneArgs;
use super::{Outcome, console};

/// Print a scene's script, to start your own from
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood show classic
  boxwood show twisted > mine.woo
  boxwood show honda -D r2=0.8 --depth 11   ends with a comment that records these options")]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let (script, words) = (self.scene.script()?, self.scene.words());
        console::print(match words.is_empty() {
            true => script.text().into(),
            false => format!("{}\n// Run with {}\n", script.text(), words.join(" ")),
        })
    }
}
