//! The tree that the page of `boxwood view` asks for, and the command line that gives the same tree.

use std::hash::{DefaultHasher, Hash, Hasher};

use boxwood::script::Script;
use serde_json::json;

use crate::cli::input::Input;
use crate::cli::scene_args::{Flag, SceneArgs, Setting};
use crate::cli::shell::Shell;
use crate::cli::{Failure, Outcome, list};

/// What `boxwood view` was started with.
pub struct Session {
    args: SceneArgs,
    /// The script, if it cannot change: a built-in scene, or what came from a pipe. A script in an
    /// ordinary file is `None` here, and is read again for each request.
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
    /// Checks the script and the settings. A mistake in a script's file is no error here: the page
    /// shows the mistake, and the user can mend the file while the server runs.
    pub fn new(args: SceneArgs) -> Outcome<Self> {
        let is_watched = args.input.file().is_some_and(|path| path.is_file());
        let script = match args.input.script() {
            Err(Failure::Job(_)) if is_watched => None,
            Err(failure) => return Err(failure),
            Ok(script) => Some(script),
        };
        if let Some(script) = &script {
            // This only checks the settings of `-D`. Each request brings the settings that it wants.
            args.configured(script.clone())?;
        }
        Ok(Self {
            args,
            fixed: if is_watched { None } else { script },
        })
    }

    /// The controls' starting values, and a number that changes whenever the script's file does.
    pub fn status(&self) -> serde_json::Value {
        let args = &self.args;
        let input = &args.input;
        let mut revision = DefaultHasher::new();
        if self.fixed.is_none() {
            input.bytes().ok().hash(&mut revision);
        }
        let settings: Vec<_> = args.settings.iter().map(Setting::to_string).collect();
        // In the playground, only the page can tell which system it is on.
        let shell = if cfg!(target_family = "wasm") {
            None
        } else {
            Some(Shell::NATIVE.name())
        };
        // The revision and the seed are strings, because a JavaScript number cannot hold 64 bits.
        json!({
            "name": input.name(),
            "builtin": input.is_builtin(),
            "revision": revision.finish().to_string(),
            "depth": args.depth,
            "seed": args.seed.unwrap_or(0).to_string(),
            "set": settings,
            "shell": shell,
        })
    }

    /// The script that the command named, as it is stored.
    pub fn script_bytes(&self) -> Outcome<Vec<u8>> {
        match &self.fixed {
            Some(script) => Ok(script.text().into()),
            None => {
                let bytes = self.args.input.bytes();
                bytes.map_err(|error| Failure::io("read the script", &error))
            }
        }
    }

    /// The built-in scenes, each with its name, family, summary and script.
    pub fn scenes() -> serde_json::Value {
        let mut scenes = Vec::new();
        for listing in list::entries() {
            let script = Script::builtin(listing.name);
            let mut scene = listing.to_json();
            scene["script"] = script.as_ref().map(Script::text).into();
            scenes.push(scene);
        }
        scenes.into()
    }

    /// Reads `{"scene": a built-in name, "depth": 10, "seed": "0", "set": ["angle=38"]}`. With no
    /// `scene`, the script is the one that the command named; a request can name no other file. A key
    /// `script` gives the script's text instead, as if it were saved under the name in `scene`.
    pub fn choose(&self, request: &serde_json::Value) -> Outcome<Choice> {
        let mut choice =
            self.choose_script(request["scene"].as_str(), request["script"].as_str())?;
        let args = &mut choice.args;
        args.depth =
            serde_json::from_value(request["depth"].clone()).map_err(|_| wrong("depth"))?;
        let seed = request["seed"].as_str().unwrap_or("0");
        let seed = seed.trim().parse().map_err(|_| wrong("seed"))?;
        args.seed = (seed != choice.script.seed()).then_some(seed);
        choice.script.set_seed(seed);
        args.settings.clear();
        if let Some(settings) = request["set"].as_array() {
            for setting in settings {
                let setting = setting.as_str().unwrap_or_default();
                args.settings.push(setting.parse().map_err(Failure::usage)?);
            }
        }
        choice.apply_settings();
        Ok(choice)
    }

    /// The script that a request names or holds, with the options that the command was started with.
    fn choose_script(&self, scene: Option<&str>, text: Option<&str>) -> Outcome<Choice> {
        let mut args = self.args.clone();
        let mut name = args.input.name();
        let script = if let Some(text) = text {
            name = scene.map_or(name, String::from);
            let file = format!("{name}.woo");
            args.input = Input::new(&file);
            Script::parse(&file, text).map_err(Failure::script)?
        } else if let Some(scene) = scene {
            name = scene.to_lowercase();
            args.input = Input::new(scene);
            Script::builtin(scene).ok_or(wrong("built-in scene"))?
        } else if let Some(fixed) = &self.fixed {
            fixed.clone()
        } else {
            args.input.script()?
        };
        Ok(Choice {
            script,
            args,
            name,
            refusals: Vec::new(),
        })
    }
}

/// The error for a part of a request, such as its `seed`, that is missing or cannot be read.
pub fn wrong(what: &str) -> Failure {
    Failure::usage(format!("this is not a valid {what}"))
}

impl Choice {
    /// Sets the script's parameters, and drops the settings that it refuses. An edit may have removed a
    /// parameter or narrowed its range, and that is no mistake.
    fn apply_settings(&mut self) {
        // All are tried together first, because one parameter's range may depend on another's value.
        if self.script.set_all(self.args.values()).is_ok() {
            return;
        }
        // For the same reason, a setting that is refused gets a second try, after all the others.
        let mut refused = Vec::new();
        for setting in std::mem::take(&mut self.args.settings) {
            match self.script.set(&setting.name, setting.value) {
                Ok(()) => self.args.settings.push(setting),
                Err(_) => refused.push(setting),
            }
        }
        for setting in refused {
            match self.script.set(&setting.name, setting.value) {
                Ok(()) => self.args.settings.push(setting),
                Err(error) => self.refusals.push(format!("Not set: {}.", error.message())),
            }
        }
    }

    /// The flags that give this tree when its script is on standard input, each as one word.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = self.args.flags();
        flags.insert(0, Flag::new("--name", &self.name));
        let word = |flag: Flag| format!("{}={}", flag.name, flag.value);
        flags.into_iter().map(word).collect()
    }

    /// The scene and the options, as the arguments of a command.
    pub fn words(&self) -> Vec<String> {
        let input = &self.args.input;
        let mut words = vec![input.scene.to_string_lossy().into()];
        if let Some(name) = input.given_name() {
            words.push(format!("--name={name}"));
        }
        words.extend(self.args.words());
        words
    }

    /// The [`words`](Self::words), as they are typed into this system's shell.
    pub fn typed(&self) -> String {
        let words = self.words();
        let quoted: Vec<_> = words
            .iter()
            .map(|word| Shell::NATIVE.quoted(word))
            .collect();
        quoted.join(" ")
    }
}
