//! The command line: one module for each command, and the few that they share. Only this code
//! prints or touches paths.

#[cfg(not(target_family = "wasm"))]
mod addon;
mod draw;
mod info;
mod kit;
mod list;
mod mesh;
mod show;
mod solid;
mod solid_summary;
mod view;

mod console;
mod failure;
mod format;
mod input;
mod joints;
mod keyword;
mod message;
mod output;
mod palette;
mod scene_args;
mod shell;
mod staging;
mod units;
mod usage;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use console::MessageFormat;
use failure::{Failure, Outcome};
use scene_args::SceneArgs;

/// Pythagoras trees from a turtle script: for Blender, for 3D printers, and for print.
#[derive(Parser)]
#[command(version, max_term_width = 100, args_override_self = true, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How errors, warnings, progress and the summary are written to standard error
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        value_enum,
        ignore_case = true
    )]
    #[arg(default_value = "text", display_order = 100)]
    message_format: MessageFormat,
}

const EXAMPLES: &str = "Examples:
  boxwood list
  boxwood mesh twisted -o tree.glb
  boxwood solid twisted --height 120mm -o tree.stl
  boxwood draw twisted --view 30,15 --paper a3 -o tree.pdf
  boxwood show twisted > mine.woo
  boxwood view mine.woo";

#[derive(Subcommand)]
enum Command {
    List(list::Args),
    Show(show::Args),
    Info(info::Args),
    Mesh(mesh::Args),
    Solid(solid::Args),
    Draw(draw::Args),
    View(view::Args),
    #[cfg(not(target_family = "wasm"))]
    Addon(addon::Args),
    /// Print a completion script for your shell
    #[command(after_help = "Examples:
  boxwood completions bash > ~/.local/share/bash-completion/completions/boxwood
  boxwood completions fish > ~/.config/fish/completions/boxwood.fish")]
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

pub fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return usage::report(error),
    };
    cli.message_format.adopt();
    let outcome = match &cli.command {
        Command::List(args) => args.run(),
        Command::Show(args) => args.run(),
        Command::Info(args) => args.run(),
        Command::Mesh(args) => args.run(),
        Command::Solid(args) => args.run(),
        Command::Draw(args) => args.run(),
        Command::View(args) => args.run(),
        #[cfg(not(target_family = "wasm"))]
        Command::Addon(args) => args.run(),
        Command::Completions { shell } => completions(*shell),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => match cli.command.scene() {
            Some(scene) => report(&failure.map(|error| scene.with_depth_fix(error))),
            None => report(&failure),
        },
    }
}

/// Prints the error, and returns the exit code. A closed pipe is a silent success.
fn report(failure: &Failure) -> ExitCode {
    let code = match failure {
        Failure::ClosedPipe => return ExitCode::SUCCESS,
        Failure::Job(_) => failure::FAILED,
        Failure::Usage(_) => failure::BAD_USAGE,
    };
    console::tell(failure.message());
    code.into()
}

impl Command {
    /// The scene of a command that grows a tree.
    fn scene(&self) -> Option<&SceneArgs> {
        match self {
            Self::Info(args) => Some(&args.scene),
            Self::Mesh(args) => Some(&args.scene),
            Self::Solid(args) => Some(&args.scene),
            Self::Draw(args) => Some(&args.scene),
            _ => None,
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "boxwood", &mut script);
    console::print(script)
}
