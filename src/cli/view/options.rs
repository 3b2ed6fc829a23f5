//! The options of `mesh`, `solid` and `draw`, as the page offers them. They are read from the
//! command's own definitions, so a new option appears in its tab by itself.

use std::error::Error;

use boxwood::{drawing, mesh, solid};
use clap::error::ErrorKind;
use clap::{Arg, Command, CommandFactory, ValueHint};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::cli::format::FileFormat;
use crate::cli::{Cli, Failure, Outcome};

const COMMANDS: [&str; 3] = ["mesh", "solid", "draw"];

/// Options that belong to no tab: the tree's own controls, and those that suit only a terminal.
const NOT_IN_A_TAB: [&str; 4] = ["depth", "seed", "set", "quiet"];

/// A command and some of its options, each as `--name` or `--name=value`.
#[derive(Deserialize)]
pub struct CommandLine {
    pub command: String,
    pub flags: Vec<String>,
}

impl CommandLine {
    /// Refuses any command but the three that write a tree, and any option that takes a path.
    pub fn definition(&self) -> Outcome<Command> {
        let command = definition(&self.command)
            .ok_or_else(|| Failure::usage(format!("the page cannot use `{}`", self.command)))?;
        for flag in &self.flags {
            let name = name_of(flag);
            if name.is_none() || !pathless(&command).any(|option| option.get_long() == name) {
                let cause = format!("the page cannot use `{flag}` with {}", self.command);
                return Err(Failure::usage(cause));
            }
        }
        Ok(command)
    }
}

fn definition(name: &str) -> Option<Command> {
    let command = Cli::command().find_subcommand(name).cloned();
    command.filter(|_| COMMANDS.contains(&name))
}

fn name_of(flag: &str) -> Option<&str> {
    flag.strip_prefix("--")?.split('=').next()
}

/// The documented options that take no path.
fn pathless(command: &Command) -> impl Iterator<Item = &Arg> {
    // clap gives a value hint to every argument whose value is a path.
    let arguments = command
        .get_arguments()
        .filter(|argument| !argument.is_hide_set());
    arguments.filter(|argument| argument.get_value_hint() == ValueHint::Unknown)
}

/// For each command, the options of its tab. The type `Definition` in `page/field.js` has the keys.
pub fn describe() -> Value {
    let mut commands = Map::new();
    for name in COMMANDS {
        let command = definition(name).expect("the command exists");
        let is_in_tab = |option: &&Arg| {
            option
                .get_long()
                .is_some_and(|name| !NOT_IN_A_TAB.contains(&name))
        };
        let mut options = Vec::new();
        for option in pathless(&command).filter(is_in_tab) {
            let mut described = describe_option(option);
            if option.get_long() == Some("format") {
                described["choices"] = formats(name).into();
            }
            options.push(described);
        }
        commands.insert(name.into(), options.into());
    }
    commands.into()
}

fn describe_option(option: &Arg) -> Value {
    let text = |styled: Option<&clap::builder::StyledStr>| styled.map(ToString::to_string);
    let whole_help = text(option.get_help()).unwrap_or_default();
    // The help ends with the default where that is no plain value.
    let without_bracket = whole_help.strip_suffix(']');
    let (help, default) = match without_bracket.and_then(|help| help.rsplit_once(" [default: ")) {
        Some((help, default)) => (help, Some(default.into())),
        None => {
            let default = option.get_default_values().first();
            (
                &whole_help[..],
                default.map(|value| value.to_string_lossy()),
            )
        }
    };
    let is_switch = !option.get_action().takes_values();
    let mut choices = Vec::new();
    for choice in option.get_possible_values() {
        if !is_switch && !choice.is_hide_set() {
            choices.push(json!({ "name": choice.get_name(), "help": text(choice.get_help()) }));
        }
    }
    json!({
        "name": option.get_long(),
        "help": help,
        "default": default,
        "isSwitch": is_switch,
        "isList": option.get_value_delimiter().is_some(),
        "choices": choices,
    })
}

/// The formats that are whole in one file, since a download is one file.
fn formats(command: &str) -> Vec<Value> {
    fn of<F: FileFormat>() -> Vec<Value> {
        let single = F::ALL.iter().filter(|format| format.companion().is_none());
        single
            .map(|format| json!({ "name": format.name(), "help": format.summary() }))
            .collect()
    }
    match command {
        "mesh" => of::<mesh::Format>(),
        "draw" => of::<drawing::Format>(),
        _ => {
            let mut formats = of::<solid::Format>();
            let mut of_kits = of::<boxwood::kit::Format>();
            of_kits.retain(|new| formats.iter().all(|known| known["name"] != new["name"]));
            formats.extend(of_kits);
            formats
        }
    }
}

/// Reads each value as the command would, without doing the job. `faults` says by option why a value
/// cannot be read, and `bed` is the printer that the print is to fit, in millimetres.
pub fn check(line: CommandLine) -> Outcome<Value> {
    let mut command = line.definition()?;
    let mut faults = Map::new();
    let mut bed = None;
    for flag in &line.flags {
        match command.try_get_matches_from_mut([&line.command, "-", flag]) {
            Ok(matches) if name_of(flag) == Some("fit") => {
                bed = matches
                    .try_get_one::<[f64; 3]>("fit")
                    .ok()
                    .flatten()
                    .copied();
            }
            // The option that this one needs is among the others.
            Err(error) if error.kind() != ErrorKind::MissingRequiredArgument => {
                let cause = match error.source() {
                    Some(cause) => cause.to_string(),
                    None => error.kind().to_string(),
                };
                faults.insert(name_of(flag).unwrap_or_default().into(), cause.into());
            }
            _ => {}
        }
    }
    Ok(json!({ "faults": faults, "bed": bed }))
}
