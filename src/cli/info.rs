//! `boxwood info`: runs a script, and describes the scene and the parameters as text or as JSON.

use boxwood::script::{Parameter, Value};
use boxwood::{Scene, Script};
use serde_json::json;

use super::message::Complaint;
use super::scene_args::SceneArgs;
use super::{Outcome, console, list, units};

/// Check a script, and print its parts, size, shapes and parameters
#[derive(clap::Args)]
#[command(after_help = "Examples:
  boxwood info honda
  boxwood info twisted --depth 29
  boxwood info mine.woo --json")]
pub struct Args {
    /// Print JSON, with the keys parts, skipped, bounds, depth, seed, view, shapes, parameters and controls
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub scene: SceneArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let script = self.scene.script()?;
        let scene = self.scene.run(&script)?;
        let depth = self.scene.depth.unwrap_or(script.default_depth());
        if !scene.bounds_are_tight() {
            let warning =
                "the tree is too large to measure exactly, so it may be smaller than this";
            let hint = "this happens only where parts hardly shrink as they branch";
            self.scene
                .console
                .warn(Complaint::new(warning).with_hint(hint));
        }
        if self.json {
            console::print(format!("{:#}\n", as_json(&script, &scene, depth)))
        } else {
            console::print(as_text(&self.scene.input.name(), &script, &scene, depth))
        }
    }
}

/// A parameter's value as JSON: a number, an array of three numbers, or else the value's text.
pub fn json_value(value: Value) -> serde_json::Value {
    match value {
        Value::Number(number) => json!(number),
        Value::Vector(vector) => json!(vector),
        other => json!(other.to_string()),
    }
}

/// What a form needs to offer a parameter: its name, value, range and help.
pub fn control(parameter: &Parameter) -> serde_json::Value {
    json!({
        "name": parameter.name,
        "value": json_value(parameter.value),
        "range": parameter.range.as_ref().map(|range| [range.start(), range.end()]),
        "help": parameter.help,
    })
}

fn as_json(script: &Script, scene: &Scene, depth: u32) -> serde_json::Value {
    let value = |parameter: &Parameter| (parameter.name.clone(), json_value(parameter.value));
    let parameters = script.parameters().iter().map(value);
    json!({
        "parts": scene.part_count(),
        "skipped": scene.skipped_count(),
        "bounds": { "min": scene.bounds().min, "max": scene.bounds().max },
        "depth": depth,
        "seed": script.seed(),
        "view": [scene.view().azimuth(), scene.view().elevation()],
        "shapes": scene.shape_names(),
        "parameters": parameters.collect::<serde_json::Map<_, _>>(),
        "controls": script.parameters().iter().map(control).collect::<Vec<_>>(),
    })
}

fn as_text(name: &str, script: &Script, scene: &Scene, depth: u32) -> String {
    let title = match list::summary(script) {
        "" => name.into(),
        summary => format!("{name}: {summary}"),
    };
    let parts = units::counted(scene.part_count(), "part");
    let view = scene.view();
    let seed = match script.seed() {
        0 => String::new(),
        seed => format!(" --seed {seed},"),
    };
    let choices = format!("{parts}; --depth {depth},{seed} --view {view}\n");
    let mut lines = vec![title, choices];

    let bounds = scene.bounds();
    let labels = ["width  (x)", "height (y)", "depth  (z)"];
    for (axis, label) in labels.iter().enumerate() {
        let size = bounds.size()[axis];
        let min = bounds.min[axis];
        let max = bounds.max[axis];
        lines.push(format!("  {label} {size:8.3}   from {min:.3} to {max:.3}"));
    }
    lines.push(format!("\nShapes: {}", scene.shape_names().join(", ")));
    if !script.parameters().is_empty() {
        lines.push("\nParameters, to set with -D NAME=VALUE:".into());
        lines.extend(parameter_table(script.parameters()));
    }
    let text = lines.join("\n") + "\n";
    // A script's comments must not be able to send escape sequences to the terminal.
    let is_unsafe = |character: char| character.is_control() && character != '\n';
    text.replace(is_unsafe, " ")
}

/// A row for each parameter: its setting, its range and its help.
fn parameter_table(parameters: &[Parameter]) -> Vec<String> {
    let settings: Vec<_> = parameters.iter().map(setting).collect();
    let ranges: Vec<_> = parameters.iter().map(range).collect();
    let setting_width = column_width(&settings);
    let range_width = column_width(&ranges);
    let mut rows = Vec::new();
    for ((setting, range), parameter) in settings.iter().zip(&ranges).zip(parameters) {
        let help = &parameter.help;
        let row = format!("  {setting:setting_width$}  {range:range_width$}  {help}");
        rows.push(row.trim_end().into());
    }
    rows
}

fn setting(parameter: &Parameter) -> String {
    format!("{}={}", parameter.name, parameter.value)
}

fn range(parameter: &Parameter) -> String {
    match &parameter.range {
        Some(range) => format!("{}..{}", range.start(), range.end()),
        None => String::new(),
    }
}

fn column_width(cells: &[String]) -> usize {
    /// A longer cell overflows, rather than push every row's help off a terminal of 80 columns.
    const WIDEST: usize = 40;

    let widest = cells.iter().map(String::len).max();
    widest.unwrap_or(0).min(WIDEST)
}
