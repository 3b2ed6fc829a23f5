//! What the page asks for, and the command line that says the same.

use std::hash::{DefaultHasher, Hash, Hasher};

use boxwood::script::{Diagnostic, Script};
use serde_json::json;

use crate::cli::input::{Input, SceneArgs, Setting};
use crate::cli::{Failure, Outcome, list};

/// What `boxwood view` was started with.
pub struct Session {
    args: SceneArgs,
    /// The script, unless it is in a file that can be read again.
    fixed: Option<Script>,
}

/// One tree: a script with its parameters set, and how to run it.
pub struct Choice {
    pub script: Script,
    pub args: SceneArgs,
    pub name: String,
    /// Why any of the settings asked for were left out.
    pub refusals: Vec<String>,
}

impl Session {
    /// A mistake in a file is left for the page to show, since the user can mend it there and then.
    pub fn new(args: SceneArgs) -> Outcome<Self> {
        let watched = args.input.file().is_some_and(|path| path.is_file());
        let script = match args.input.script() {
            Err(Failure::Script(_)) if watched => None,
            script => Some(script?),
        };
        if let Some(script) = &script {
            args.configured(script.clone())?;
        }
        Ok(Self {
            args,
            fixed: script.filter(|_| !watched),
        })
    }

    /// The controls' starting values, and a number that changes whenever the script's file does.
    pub fn status(&self) -> serde_json::Value {
        let (args, input) = (&self.args, &self.args.input);
        let mut revision = DefaultHasher::new();
        if self.fixed.is_none() {
            input.bytes().ok().hash(&mut revision);
        }
        let settings: Vec<_> = args.settings.iter().map(Setting::to_string).collect();
        json!({
            "name": input.name(),
            "builtin": input.is_builtin(),
            "revision": revision.finish().to_string(),
            "depth": args.depth,
            "seed": args.seed.to_string(),
            "set": settings,
        })
    }

    /// The script that the command named, as it is stored.
    pub fn script_bytes(&self) -> Outcome<Vec<u8>> {
        match &self.fixed {
            Some(script) => Ok(script.text().into()),
            None => {
                (self.args.input.bytes()).map_err(|error| Failure::io("read the script", &error))
            }
        }
    }

    /// The built-in scenes.
    pub fn scenes() -> serde_json::Value {
        let entry = |it: list::Listing| {
            let script = Script::builtin(it.name).map(|script| script.text().to_owned());
            json!({ "name": it.name, "family": it.family, "summary": it.summary, "script": script })
        };
        list::entries().into_iter().map(entry).collect()
    }

    /// Reads `{"scene": a built-in name, "depth": 10, "seed": "0", "set": ["angle=38"]}`. Without
    /// `scene` it is the script that the command named, and no other file can be. With `script`, it
    /// is that text, as if saved under the name in `scene`.
    pub fn choose(&self, request: &serde_json::Value) -> Outcome<Choice> {
        let mut args = self.args.clone();
        let (mut script, name) = match (request["scene"].as_str(), request["script"].as_str()) {
            (name, Some(text)) => {
                let name = name.map_or_else(|| args.input.name(), String::from);
                let file = format!("{name}.woo");
                args.input = Input::new(&file);
                (Script::parse(&file, text).map_err(Failure::Script)?, name)
            }
            (Some(name), None) => {
                args.input = Input::new(name);
                let script = Script::builtin(name).ok_or(wrong("built-in scene"))?;
                (script, name.to_lowercase())
            }
            (None, None) => (
                self.fixed.clone().map_or_else(|| args.input.script(), Ok)?,
                args.input.name(),
            ),
        };
        args.depth =
            serde_json::from_value(request["depth"].clone()).map_err(|_| wrong("depth"))?;
        let seed = request["seed"].as_str().unwrap_or("0");
        args.seed = seed.trim().parse().map_err(|_| wrong("seed"))?;
        let settings = request["set"].as_array().into_iter().flatten();
        let settings = settings.map(|setting| setting.as_str().unwrap_or_default().parse());
        args.settings = settings.collect::<Result<_, _>>().map_err(Failure::Usage)?;

        // An edit may have removed a parameter or narrowed its range, and that is no mistake.
        let mut refusals = Vec::new();
        if script.set_all(args.values()).is_err() {
            args.settings.retain(|Setting { name, value, .. }| {
                let outcome = script.set(name, *value);
                let note =
                    |error: &Diagnostic| refusals.push(format!("Not set: {}.", error.message()));
                outcome.inspect_err(note).is_ok()
            });
        }
        Ok(Choice {
            script,
            args,
            name,
            refusals,
        })
    }
}

/// The complaint about a part of a request.
pub fn wrong(what: &str) -> Failure {
    Failure::Usage(format!("this is not a valid {what}"))
}

impl Choice {
    /// The flags that give this tree when its script is on standard input, each as one word.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = self.args.flags();
        flags.insert(0, ("--name", self.name.clone()));
        let word = |(flag, value)| format!("{flag}={value}");
        flags.into_iter().map(word).collect()
    }

    /// The scene and the options, as they are typed into a shell.
    pub fn typed(&self) -> String {
        let input = &self.args.input;
        let mut words = vec![input.scene.to_string_lossy().into()];
        words.extend(input.given_name().map(|name| format!("--name={name}")));
        words.extend(self.args.words());
        Vec::from_iter(words.iter().map(|word| quoted(word))).join(" ")
    }
}

fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_=.,/".contains(c);
    match word.chars().all(is_plain) {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
