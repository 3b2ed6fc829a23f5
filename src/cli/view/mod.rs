//! `boxwood view`: a page on this machine that shows the tree and follows its script.

mod choice;
mod download;
mod preview;
mod server;

use super::input::SceneArgs;
use super::{Failure, Outcome, console};
use choice::Session;

/// Turn the tree in your browser, set its parameters, and download its files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood view twisted
  boxwood view mine.woo          the page follows each time you save the file
  boxwood view honda --port 8080 --no-open")]
pub struct Args {
    /// The port on 127.0.0.1 [default: a free one]
    #[arg(long, default_value_t = 0, hide_default_value = true)]
    port: u16,
    /// Only print the page's address, without opening a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let session = Session::new(self.scene.clone())?;
        let (server, port) = server::start(session, self.port)?;
        let address = format!("http://127.0.0.1:{port}/");
        console::tell(format_args!(
            "showing {} at {address}",
            self.scene.input.name()
        ));
        self.scene.console.say("press Ctrl-C to stop");
        if !self.no_open && open::that_detached(&address).is_err() {
            self.scene
                .console
                .warn("no browser could be started; open the address yourself");
        }
        server
            .join()
            .map_err(|error| Failure::io("serve the page", &error))
    }
}
