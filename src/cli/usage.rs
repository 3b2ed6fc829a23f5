//! Reporting a command line that clap could not parse.

use std::process::ExitCode;

use clap::ValueEnum;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::console::{self, MessageFormat};
use super::failure::BAD_USAGE;
use super::input::Input;
use super::message::{Complaint, Layout, Message};
use super::shell::Shell;

/// A command that takes a scene, and what the command does with the scene.
struct SceneCommand {
    name: &'static str,
    purpose: &'static str,
}

/// The commands that a newcomer most likely meant to give a scene to.
const SCENE_COMMANDS: [SceneCommand; 4] = [
    SceneCommand {
        name: "view",
        purpose: "shows it in your browser",
    },
    SceneCommand {
        name: "mesh",
        purpose: "writes it for Blender",
    },
    SceneCommand {
        name: "solid",
        purpose: "writes it for a 3D printer",
    },
    SceneCommand {
        name: "draw",
        purpose: "writes it for paper",
    },
];

/// Prints the error, or the help or version that was asked for, and gives the exit code.
pub fn report(mut error: clap::Error) -> ExitCode {
    suggest_commands_for_a_scene(&mut error);
    let format = format_asked_for();
    // clap passes a request for help or the version as an error that is meant for standard output.
    let is_help_or_version = !error.use_stderr();
    if format == MessageFormat::Text || is_help_or_version {
        error.exit();
    }
    format.adopt();
    console::tell(Message::Error(complaint(&error)));
    BAD_USAGE.into()
}

/// If a scene stands where a command belongs, as in `boxwood twisted`, this replaces clap's
/// suggestions by the commands that take a scene.
fn suggest_commands_for_a_scene(error: &mut clap::Error) {
    let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand) else {
        return;
    };
    if error.kind() != ErrorKind::InvalidSubcommand || !Input::new(word).looks_like_a_scene() {
        return;
    }
    let scene = Shell::NATIVE.quoted(word);
    let mut tips = vec![format!("{scene} is a scene, so put a command before it").into()];
    for SceneCommand { name, purpose } in SCENE_COMMANDS {
        tips.push(format!("`boxwood {name} {scene}` {purpose}").into());
    }
    error.remove(ContextKind::SuggestedSubcommand);
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(tips));
}

/// The last `--message-format` on the command line. clap stops at the first mistake, which may come
/// before the flag, so the words are searched here.
fn format_asked_for() -> MessageFormat {
    let mut format = MessageFormat::Text;
    let mut words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
    while let Some(word) = words.next() {
        let value = match word.as_str() {
            "--" => break,
            "--message-format" => words.next(),
            _ => word.strip_prefix("--message-format=").map(String::from),
        };
        let ignore_case = true;
        if let Some(name) = value
            && let Ok(named) = MessageFormat::from_str(&name, ignore_case)
        {
            format = named;
        }
    }
    format
}

/// Turns clap's error into a complaint. clap gives the cause and the tips only as rendered text, in
/// which the cause is the first paragraph, and each tip is a later line.
fn complaint(error: &clap::Error) -> Complaint {
    if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        return Complaint::new("no command was given").with_hint("`boxwood --help` lists them");
    }
    let rendered = error.render().to_string();
    let text = rendered.trim_end();
    let (cause, rest) = text.split_once("\n\n").unwrap_or((text, ""));
    let tips = rest.lines().filter_map(|line| line.strip_prefix("  tip: "));
    let mut complaint = Complaint::new(cause.trim_start_matches("error: "));
    complaint.layout = Layout::Clap(text.into());
    tips.fold(complaint, Complaint::with_hint)
}
