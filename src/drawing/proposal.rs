//! Changes to the options that may end an error, in a form that can be tried before it is offered.

use super::options::{Options, Stroke, Style};
use super::paper::{Paper, Sheet};
use crate::Fix;

/// What to do, in words, and the edits that do it.
#[derive(Clone)]
pub struct Proposal {
    text: String,
    edits: Vec<Edit>,
}

#[derive(Clone, Copy)]
pub enum Edit {
    /// Puts the option with this long flag back to its default.
    Unset(&'static str),
    /// Gives a length, in millimetres, to the option with this long flag.
    Length(&'static str, f64),
    Style(Style),
    /// Makes a poster on the paper of this name.
    Tile(&'static str),
}

impl Proposal {
    pub fn new(text: impl Into<String>, edit: Edit) -> Self {
        Self {
            text: text.into(),
            edits: vec![edit],
        }
    }

    pub fn and(mut self, next: Self) -> Self {
        self.text = format!("{}, and {}", self.text, next.text);
        self.edits.extend(next.edits);
        self
    }

    pub fn applied_to(&self, options: &Options) -> Options {
        let mut options = options.clone();
        for &edit in &self.edits {
            match edit {
                Edit::Unset(flag) => unset(flag, &mut options),
                Edit::Length(flag, length) => set_length(flag, length, &mut options),
                Edit::Style(style) => options.style = style,
                Edit::Tile(name) => options.tile = Paper::named(name),
            }
        }
        options
    }

    pub fn fix(&self) -> Fix {
        let mut fix = Fix::new(&self.text);
        for &edit in &self.edits {
            fix = match edit {
                Edit::Unset(flag @ ("paper" | "sheets")) => {
                    fix.unset(flag).unset("portrait").unset("landscape")
                }
                Edit::Unset(flag) => fix.unset(flag),
                Edit::Length(flag, length) => fix.set(flag, format!("{length}mm")),
                Edit::Style(style) => fix.set("style", style),
                Edit::Tile(name) => fix.set("tile", name),
            };
        }
        fix
    }
}

fn unset(flag: &str, options: &mut Options) {
    let usual = Options::default();
    match flag {
        "paper" | "width" | "sheets" => options.sheet = usual.sheet,
        "stroke" | "pen" => options.stroke = usual.stroke,
        "ink" => (options.ink, options.ink_is_chosen) = (usual.ink, false),
        "bleed" => options.bleed = usual.bleed,
        "dpi" => options.dpi = usual.dpi,
        "crop-marks" => options.crop_marks = false,
        "shadows" => options.shadows = false,
        "margin" => options.margin = None,
        "min-feature" => options.min_feature = None,
        "overlap" => options.overlap = None,
        "palette" => options.palette = None,
        "sun" => options.sun = None,
        "tile" => options.tile = None,
        "tile-margin" => options.tile_margin = None,
        _ => unreachable!("--{flag} is no option of a page"),
    }
}

fn set_length(flag: &str, length: f64, options: &mut Options) {
    match flag {
        "stroke" => options.stroke = Stroke::Width(length),
        "pen" => options.stroke = Stroke::Pen(length),
        "width" => options.sheet = Sheet::Width(length),
        "min-feature" => options.min_feature = Some(length),
        "overlap" => options.overlap = Some(length),
        "tile-margin" => options.tile_margin = Some(length),
        _ => unreachable!("--{flag} takes no length"),
    }
}
