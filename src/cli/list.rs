//! `boxwood list`.

use boxwood::Script;

use super::{Outcome, console};

/// List the built-in scenes, by family
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood list
  boxwood list | grep 2.5D")]
pub struct Args {}

/// What a built-in scene's opening comments say about it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub family: String,
    pub name: &'static str,
    pub summary: String,
}

/// The built-in scenes, family by family.
pub fn entries() -> Vec<Entry> {
    let entry = |name| {
        let script = Script::builtin(name)?;
        let family = comments(&script)
            .find_map(|line| line.strip_prefix("Family:"))
            .unwrap_or_default();
        Some(Entry {
            family: family.trim().into(),
            name,
            summary: summary(&script).into(),
        })
    };
    let mut entries: Vec<_> = Script::builtin_names().filter_map(entry).collect();
    entries.sort();
    entries
}

/// The comment that a script starts with.
pub fn summary(script: &Script) -> &str {
    comments(script).next().unwrap_or_default()
}

fn comments(script: &Script) -> impl Iterator<Item = &str> {
    script
        .text()
        .lines()
        .map_while(|line| line.strip_prefix("//"))
        .map(str::trim)
}

impl Args {
    pub fn run(&self) -> Outcome {
        let entries = entries();
        let name_width = entries
            .iter()
            .map(|entry| entry.name.len())
            .max()
            .unwrap_or(0);
        let family_width = entries
            .iter()
            .map(|entry| entry.family.len())
            .max()
            .unwrap_or(0);
        let line = |Entry {
                        family,
                        name,
                        summary,
                    }: &Entry| {
            format!("{name:name_width$}  {family:family_width$}  {summary}\n")
        };
        console::print(entries.iter().map(line).collect::<String>())
    }
}
