//! The tree that the page asks for: a script, and what the controls have set.

use std::collections::BTreeMap;

use boxwood::script::{Diagnostic, Options, Script};
use serde::Deserialize;

use crate::cli::message::Complaint;
use crate::cli::scene_args::{SceneArgs, Setting};
use crate::cli::{Failure, Outcome, units};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Request {
    name: String,
    script: String,
    depth: Option<u32>,
    seed: Option<String>,
    /// Each as `NAME=VALUE`. Of several for one name, the last that the script takes counts.
    set: Vec<String>,
    /// These two are options of a tab, which marks them if they are wrong.
    min_size: Option<String>,
    max_parts: Option<String>,
}

pub struct Choice {
    /// The script with its own values.
    pub own: Script,
    /// The script with the values that were set.
    pub script: Script,
    /// The options that give the same tree on a command line.
    pub args: SceneArgs,
    /// How to run the script.
    pub options: Options,
    /// Why a parameter's latest setting was left out, by its name.
    pub refusals: BTreeMap<String, String>,
}

impl Choice {
    /// `started_with` are the options of `boxwood view`.
    pub fn new(started_with: &SceneArgs, request: Request) -> Outcome<Self> {
        let own = Script::parse(&format!("{}.woo", request.name), &request.script)
            .map_err(Failure::script)?;
        let mut script = own.clone();
        if let Some(seed) = &request.seed {
            let wrong = |_| Failure::usage("the seed must be a whole number of 0 or more");
            script.set_seed(seed.trim().parse().map_err(wrong)?);
        }

        let mut args = started_with.clone();
        args.depth = request.depth;
        args.seed = Some(script.seed()).filter(|&seed| seed != own.seed());
        args.settings.clear();
        let mut options = args.options();
        if let Some(Ok(min_size)) = request.min_size.as_deref().map(units::number) {
            options.min_size = min_size;
        }
        if let Some(Ok(max_parts)) = request.max_parts.as_deref().map(str::parse) {
            options.max_parts = max_parts;
        }

        let mut choice = Self {
            own,
            script,
            args,
            options,
            refusals: BTreeMap::new(),
        };
        choice.apply(&request.set);
        Ok(choice)
    }

    /// Sets the script's parameters, and leaves out the settings that it refuses: a value may be
    /// mistyped, and an edit may have narrowed a range.
    fn apply(&mut self, typed: &[String]) {
        let mut settings = Vec::<Setting>::new();
        for text in typed {
            match text.parse() {
                Ok(setting) => settings.push(setting),
                Err(cause) => {
                    let name = text.split('=').next().unwrap_or_default();
                    self.refusals.insert(name.into(), cause);
                }
            }
        }
        // All are tried together first, because one parameter's range may depend on another's value.
        let values = settings.iter().map(|each| (&each.name, each.value));
        if self.script.set_all(values).is_ok() {
            settings.into_iter().for_each(|setting| self.keep(setting));
            return;
        }
        // For the same reason, a setting that is refused gets a second try, after all the others.
        let mut refused = Vec::new();
        for setting in settings {
            match self.script.set(&setting.name, setting.value) {
                Ok(()) => self.keep(setting),
                Err(_) => refused.push(setting),
            }
        }
        for setting in refused {
            match self.script.set(&setting.name, setting.value) {
                Ok(()) => self.keep(setting),
                Err(error) => {
                    self.refusals.insert(setting.name, error.message().into());
                }
            }
        }
    }

    fn keep(&mut self, setting: Setting) {
        let kept = &mut self.args.settings;
        kept.retain(|earlier| earlier.name != setting.name);
        kept.push(setting);
    }

    /// The error of a run, with a depth that would do if the tree has too many parts.
    pub fn failure(&self, error: &Diagnostic) -> Failure {
        let complaint = Complaint::of_script(error);
        let most_parts = complaint.remedies.most_parts();
        let fix = most_parts.and_then(|most| self.script.fix_for_parts(&self.options, most));
        Failure::job(fix.into_iter().fold(complaint, Complaint::with_fix))
    }

    /// The script as `boxwood show` prints it.
    pub fn saved(&self) -> Outcome<String> {
        let rewritten = self.script.rewritten(self.args.depth);
        rewritten.map_err(Failure::script)
    }

    /// The options as `--name=value`, for a job.
    pub fn flags(&self) -> Vec<String> {
        let flags = self.args.flags().into_iter();
        flags
            .map(|flag| format!("{}={}", flag.name, flag.value))
            .collect()
    }
}
