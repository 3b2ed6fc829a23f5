//! The options that every command takes for growing a scene, and running the script with them.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use boxwood::script::{self, Script, Value};
use boxwood::{Fix, MAX_PARTS, Part, Scene, Trouble};

use super::console::Console;
use super::input::Input;
use super::message::Complaint;
use super::{Failure, Outcome, units};

/// The scene and the options of every command that runs one.
#[derive(clap::Args, Clone)]
pub struct SceneArgs {
    #[command(flatten)]
    pub input: Input,
    /// Levels to grow [default: the scene's own]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    #[arg(allow_negative_numbers = true)]
    pub depth: Option<u32>,
    /// Set a parameter (see `boxwood info`): a number, a vector as 0,0.6,0, or a colour as #339900
    #[arg(short = 'D', long = "set", value_name = "NAME=VALUE", help_heading = HEADING)]
    pub settings: Vec<Setting>,
    /// Pick other random values [default: the scene's own, or 0]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    #[arg(allow_negative_numbers = true)]
    pub seed: Option<u64>,
    /// Stop growing where the turtle is smaller than this (the trunk is 1), for even foliage
    #[arg(long, value_name = "X", default_value_t = 0., value_parser = units::number, help_heading = HEADING)]
    #[arg(allow_negative_numbers = true)]
    pub min_size: f64,
    /// The most parts to hold in memory, or to write out one by one
    #[arg(long, value_name = "N", default_value_t = MAX_PARTS, help_heading = HEADING)]
    pub max_parts: u64,
    #[command(flatten)]
    pub console: Console,
    /// The script that was run, kept because standard input cannot be read twice.
    #[arg(skip)]
    grown_from: OnceLock<Script>,
}

/// The heading under which `--help` lists the options of [`SceneArgs`].
const HEADING: &str = "Growing the tree";

/// One `-D NAME=VALUE`.
#[derive(Clone)]
pub struct Setting {
    pub name: String,
    pub value: Value,
    /// The value as it was typed.
    typed: String,
}

impl FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, typed) = text
            .split_once('=')
            .ok_or("expected NAME=VALUE, such as angle=38")?;
        Ok(Self {
            name: name.trim().into(),
            value: typed.parse().map_err(|error| format!("{error}"))?,
            typed: typed.trim().into(),
        })
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", self.name, self.value)
    }
}

impl Setting {
    /// Refuses a colour as the value of a parameter that is a number. The error quotes what was
    /// typed, because a number with a unit, such as `45d`, is a hexadecimal colour by accident. Every
    /// other mistake is left for the library to report.
    fn check(&self, script: &Script) -> Outcome {
        let Self { name, value, typed } = self;
        let is_number = |value| matches!(value, Value::Number(_));
        let mut namesakes = script.parameters().to_vec();
        namesakes.retain(|known| known.name.eq_ignore_ascii_case(name));
        let wants_number = matches!(&namesakes[..], [only] if is_number(only.value));
        // A colour is parsed into a vector, so only the commas tell a typed vector from a colour.
        let is_colour = !is_number(*value) && !typed.contains(',');
        if wants_number && is_colour {
            let cause = format!("`{name}` is a number, and `{typed}` is not one");
            return Err(Failure::usage(
                Complaint::new(cause).with_hint("write it with no unit"),
            ));
        }
        Ok(())
    }
}

/// One option of a command line.
pub struct Flag {
    /// The long name with its dashes, such as `--depth`.
    pub name: &'static str,
    pub value: String,
}

impl Flag {
    pub fn new(name: &'static str, value: impl ToString) -> Self {
        Self {
            name,
            value: value.to_string(),
        }
    }
}

impl SceneArgs {
    /// The script, with its parameters and its seed set.
    pub fn script(&self) -> Outcome<Script> {
        self.configured(self.input.script()?)
    }

    /// `script`, with the parameters that `-D` sets, and with `--seed`.
    pub fn configured(&self, mut script: Script) -> Outcome<Script> {
        for setting in &self.settings {
            setting.check(&script)?;
        }
        script
            .set_all(self.values())
            .map_err(|error| Failure::usage(Complaint::of_script(&error)))?;
        if let Some(seed) = self.seed {
            script.set_seed(seed);
        }
        Ok(script)
    }

    /// The name and value of each setting.
    pub fn values(&self) -> impl Iterator<Item = (&String, Value)> {
        self.settings
            .iter()
            .map(|setting| (&setting.name, setting.value))
    }

    /// The library's options for running a script that is [configured](Self::configured).
    pub fn options(&self) -> script::Options {
        let mut options = script::Options::default();
        options.depth = self.depth;
        options.min_size = self.min_size;
        options.max_parts = self.max_parts;
        options
    }

    /// The options that differ from their defaults, as words of a command line.
    pub fn words(&self) -> Vec<String> {
        let mut words = Vec::new();
        for flag in self.flags() {
            words.push(flag.name.replace("--set", "-D"));
            words.push(flag.value);
        }
        words
    }

    /// The options that differ from their defaults.
    pub fn flags(&self) -> Vec<Flag> {
        let mut flags = Vec::new();
        if let Some(depth) = self.depth {
            flags.push(Flag::new("--depth", depth));
        }
        if let Some(seed) = self.seed {
            flags.push(Flag::new("--seed", seed));
        }
        if self.min_size > 0. {
            flags.push(Flag::new("--min-size", self.min_size));
        }
        if self.max_parts != MAX_PARTS {
            flags.push(Flag::new("--max-parts", self.max_parts));
        }
        for setting in &self.settings {
            flags.push(Flag::new("--set", setting));
        }
        flags
    }

    /// Runs `script`, and prints the warnings.
    pub fn run(&self, script: &Script) -> Outcome<Scene> {
        self.grown_from.get_or_init(|| script.clone());
        for warning in script.warnings() {
            self.console.warn(Complaint::of_script(&warning));
        }
        let scene = script.run(&self.options()).map_err(Failure::script)?;
        if self.ignores_depth(script, &scene) {
            let warning = Complaint::new("the depth makes no difference to this scene")
                .with_fix(Fix::new("use the scene's own depth").unset("depth"))
                .with_hint("its parameters decide how large it is");
            self.console.warn(warning);
        }
        if scene.skipped_count() > 0 {
            let parts = units::counted(scene.skipped_count(), "part");
            self.console.warn(format!("skipped {parts} of zero size"));
        }
        Ok(scene)
    }

    /// Whether a depth above 0 was asked for, and yet depth 0 places the same parts as `scene` has.
    /// A scene of more than `--max-parts` is not compared.
    fn ignores_depth(&self, script: &Script, scene: &Scene) -> bool {
        let asked_for_depth = self.depth.is_some_and(|depth| depth > 0);
        if !asked_for_depth || scene.part_count() > self.max_parts {
            return false;
        }
        let mut options = self.options();
        options.depth = Some(0);
        let Ok(shallow) = script.run(&options) else {
            return false;
        };
        let appearance = |part: Part| {
            (
                part.shape(),
                part.top(),
                part.centre(),
                part.edges(),
                part.material(),
            )
        };
        shallow.part_count() == scene.part_count()
            && shallow
                .parts()
                .map(appearance)
                .eq(scene.parts().map(appearance))
    }

    /// Adds the fix that only the script can give: a depth at which the tree has few enough parts.
    pub fn with_depth_fix(&self, complaint: Complaint) -> Complaint {
        let (Some(most_parts), Some(script)) =
            (complaint.remedies.most_parts(), self.grown_from.get())
        else {
            return complaint;
        };
        match script.fix_for_parts(&self.options(), most_parts) {
            Some(fix) => complaint.with_fix(fix),
            None if complaint.remedies.fixes().is_empty()
                && complaint.remedies.hints().is_empty() =>
            {
                complaint.with_hint(
                    "no lower depth is enough, so the script itself must place fewer parts",
                )
            }
            None => complaint,
        }
    }

    /// Prints a back end's warning, with its ways out.
    pub fn warn(&self, warning: &impl Trouble) {
        self.console
            .warn(self.with_depth_fix(Complaint::of(warning)));
    }

    /// Reads the script and runs it.
    pub fn grow(&self) -> Outcome<Scene> {
        self.run(&self.script()?)
    }
}
