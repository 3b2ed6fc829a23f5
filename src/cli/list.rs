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
pub struct Listing {
    pub family: String,
    pub name: &'static str,
    pub summary: String,
}

/// The built-in scenes, family by family.
pub fn entries() -> Vec<Listing> {
    let entry = |name| {
        let script = Script::builtin(name)?;
        let family = comments(&script)
            .find_map(|line| line.strip_prefix("Family:"))
            .unwrap_or_default();
        Some(Listing {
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
    let lines = script.text().lines();
    lines.map_while(|line| Some(line.strip_prefix("//")?.trim()))
}

impl Args {
    pub fn run(&self) -> Outcome {
        let entries = entries();
        let width = |length: fn(&Listing) -> usize| entries.iter().map(length).max().unwrap_or(0);
        let (names, families) = (width(|it| it.name.len()), width(|it| it.family.len()));
        let line = |it: &Listing| {
            format!(
                "{:names$}  {:families$}  {}\n",
                it.name, it.family, it.summary
            )
        };
        console::print(entries.iter().map(line).collect::<String>())
    }
}
