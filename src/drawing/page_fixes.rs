//! Finding ways out for a page that cannot be laid out. Laying out is cheap, so each is tried.

use super::conflicts;
use super::error::Error;
use super::options::{Options, Stroke};
use super::paper::Sheet;
use super::proposal::{Edit, Proposal};
use crate::Fix;

/// A proposal that only leads to another error is followed by one for that error, so many times.
const MOST_FURTHER_STEPS: usize = 3;

/// Lays out a page, and gives its error.
type Trial<'a> = &'a dyn Fn(&Options) -> Result<(), Error>;

/// The fixes for `error` after which the trial passes.
pub fn find(error: &Error, options: &Options, trial: Trial) -> Vec<Fix> {
    for steps in 0..=MOST_FURTHER_STEPS {
        let found = that_work(error, options, trial, steps);
        if !found.is_empty() {
            return found.iter().map(Proposal::fix).collect();
        }
    }
    Vec::new()
}

fn that_work(error: &Error, options: &Options, trial: Trial, steps: usize) -> Vec<Proposal> {
    let mut found = Vec::new();
    for proposal in proposals(error, options) {
        let changed = proposal.applied_to(options);
        match trial(&changed) {
            Ok(()) => found.push(proposal),
            Err(next) if steps > 0 && changed != *options => {
                let rest = that_work(&next, &changed, trial, steps - 1)
                    .into_iter()
                    .next();
                found.extend(rest.map(|rest| proposal.and(rest)));
            }
            Err(_) => {}
        }
    }
    found
}

fn proposals(error: &Error, options: &Options) -> Vec<Proposal> {
    let usual =
        |what: &str, flag| Proposal::new(format!("use the usual {what}"), Edit::Unset(flag));
    let usual_page = match options.sheet {
        Sheet::Paper(..) => usual("page", "paper"),
        Sheet::Grid(..) => usual("page", "sheets"),
        Sheet::Auto | Sheet::Width(_) => usual("page", "width"),
    };
    let usual_stroke = match options.stroke {
        Stroke::Pen(_) => usual("lines", "pen"),
        _ => usual("lines", "stroke"),
    };
    let tile = |name: &'static str| {
        let text = format!("print it on sheets of {}", name.to_uppercase());
        Proposal::new(text, Edit::Tile(name))
    };
    match *error {
        Error::Inapplicable { .. } => {
            conflicts::first(options).map_or(Vec::new(), |it| it.proposals)
        }
        Error::OutOfRange {
            option,
            value,
            least,
            most,
            ..
        } => {
            let (_, flag) = option.split_once("--").unwrap_or_default();
            let length = if value > most { most } else { least };
            let nearest = Proposal::new(format!("make it {length} mm"), Edit::Length(flag, length));
            match flag {
                "paper" | "sheets" => vec![usual_page],
                "tile" => vec![tile("a4")],
                "width" => vec![nearest, usual_page],
                "stroke" | "pen" => vec![nearest, usual_stroke],
                "min-feature" | "overlap" | "tile-margin" => vec![nearest, usual("width", flag)],
                _ => vec![usual("value", flag)],
            }
        }
        Error::NoRoom { .. } => vec![usual("margin", "margin"), usual_stroke, usual_page],
        Error::PageTooLarge { .. } => {
            vec![
                usual("bleed", "bleed"),
                usual("margin", "margin"),
                usual_page,
            ]
        }
        Error::TooManySheets { .. } => {
            vec![
                usual("overlap", "overlap"),
                tile("a4"),
                tile("a3"),
                usual_page,
            ]
        }
        Error::NoStroke => vec![usual_stroke],
        _ => Vec::new(),
    }
}
