//! `boxwood view`: the page that edits a script, and shows and downloads its files.
//!
//! The page asks for previews and for files. A [preview] is a script's parts and parameters, and is
//! quick to make. A file is made by running `boxwood mesh`, `solid` or `draw`. Usually a local server
//! answers both. The playground is this program as WebAssembly, with no server: there the page runs
//! `boxwood view` once for each question.

mod choice;
mod options;
mod preview;
mod session;

#[cfg(not(target_family = "wasm"))]
mod http;
#[cfg(not(target_family = "wasm"))]
mod job;
#[cfg(not(target_family = "wasm"))]
mod manual;
#[cfg(not(target_family = "wasm"))]
mod routes;

use clap::CommandFactory;
use clap::parser::ValueSource;

use super::scene_args::SceneArgs;
use super::{Cli, Outcome, console};
use session::Session;

/// The ports to try in turn. A browser keeps the page's work, and finds its links, by port.
#[cfg(not(target_family = "wasm"))]
const USUAL_PORTS: std::ops::RangeInclusive<u16> = 7345..=7354;

/// Edit a tree in your browser, and see its mesh, sculpture and drawing before you download them
#[derive(clap::Args)]
#[command(mut_arg("scene", |scene| scene.required(false).default_value("twisted")))]
#[command(after_help = "Examples:
  boxwood view                   brings back the tree that you last worked on
  boxwood view mine.woo          the page follows each time you save the file
  boxwood view honda --port 8080 --no-open")]
pub struct Args {
    /// The port on 127.0.0.1; 0 is any free one [default: 7345, or the next that is free]
    #[arg(long)]
    port: Option<u16>,
    /// Only print the page's address, without opening a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    scene: SceneArgs,
}

impl Args {
    /// Serves the page on 127.0.0.1 until the process is stopped.
    #[cfg(not(target_family = "wasm"))]
    pub fn run(&self) -> Outcome {
        let session = Session::new(self.scene.clone(), is_scene_named())?;
        let refused = |error| {
            let port = self.port.unwrap_or(*USUAL_PORTS.start());
            super::Failure::io(format_args!("listen on port {port}"), &error)
        };
        let listener = self.listen().map_err(refused)?;
        let port = listener.local_addr().map_err(refused)?.port();
        let address = format!("http://127.0.0.1:{port}/");
        self.announce(&address);
        if !self.no_open && open::that_detached(&address).is_err() {
            self.scene
                .console
                .warn("no browser could be started; open the address yourself");
        }
        let server = routes::Server::new(session, port);
        http::serve(&listener, |exchange| server.answer(exchange));
        Ok(())
    }

    #[cfg(not(target_family = "wasm"))]
    fn listen(&self) -> std::io::Result<std::net::TcpListener> {
        let ports = match self.port {
            Some(port) => vec![port],
            None => USUAL_PORTS.chain([0]).collect(),
        };
        let address = |port| std::net::SocketAddr::from(([127, 0, 0, 1], port));
        let addresses: Vec<_> = ports.into_iter().map(address).collect();
        std::net::TcpListener::bind(&addresses[..])
    }

    /// Even `--quiet` prints the address, since the page cannot be found without it.
    #[cfg(not(target_family = "wasm"))]
    fn announce(&self, address: &str) {
        use super::message::{Message, Summary};

        let name = self.scene.input.name();
        let mut summary = Summary::new(format_args!("showing {name} at {address}"));
        summary.add_figure("address", address);
        console::tell(Message::Summary(summary));
        self.scene
            .console
            .summarise(Summary::new("press Ctrl-C to stop"));
    }

    /// Answers the one question on standard input: its name on the first line, and then its body.
    #[cfg(target_family = "wasm")]
    pub fn run(&self) -> Outcome {
        use std::io::Read;

        let mut question = String::new();
        let mut body = Vec::new();
        std::io::stdin().read_line(&mut question)?;
        std::io::stdin().read_to_end(&mut body)?;
        let session = Session::new(self.scene.clone(), is_scene_named())?;
        let answer = session.answer(question.trim_end(), &body);
        console::print(answer.ok_or(super::Failure::usage("there is no such question"))??)
    }
}

/// Whether the scene was typed, and is not just the default. Only clap's own matches tell.
fn is_scene_named() -> bool {
    let matches = Cli::command().get_matches();
    let view = matches.subcommand_matches("view");
    view.and_then(|view| view.value_source("scene")) == Some(ValueSource::CommandLine)
}
