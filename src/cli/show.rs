//! `boxwood show`: prints a script, with the chosen depth, seed and parameters as its own values.

use super::scene_args::SceneArgs;
use super::{Failure, Outcome, console};

/// Print a scene's script, to start your own from or to keep a tree
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood show classic
  boxwood show twisted > mine.woo
  boxwood show honda -D r2=0.8 --depth 11 --seed 7   writes these values into the script")]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let script = self.scene.script()?;
        let mut text = script
            .rewritten(self.scene.depth)
            .map_err(Failure::script)?;

        // A script cannot state the other options.
        let mut others = self.scene.clone();
        others.depth = None;
        others.seed = None;
        others.settings.clear();
        let words = others.words();
        if !words.is_empty() {
            text += &format!("\n// Run with {}\n", words.join(" "));
        }
        console::print(text)
    }
}
