//! What `boxwood view` was started with, and its answers to the page's questions.

use std::hash::{DefaultHasher, Hash, Hasher};

use boxwood::script::{self, Script};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::choice::Choice;
use super::{options, preview};
use crate::cli::scene_args::{SceneArgs, Setting};
use crate::cli::shell::Shell;
use crate::cli::{Failure, Outcome, list};

pub struct Session {
    args: SceneArgs,
    /// Whether the command line asked for no tree, so that the page may bring back its last.
    resumes: bool,
    /// The script, if it cannot change: a built-in scene, or what came from a pipe. A script in an
    /// ordinary file is `None` here, and is read again for each request.
    fixed: Option<Script>,
}

impl Session {
    /// Checks the script and the settings. A mistake in a script's file is no error here: the page
    /// shows the mistake, and the user can mend the file while the server runs.
    pub fn new(args: SceneArgs, is_scene_named: bool) -> Outcome<Self> {
        let is_followed = args.input.file().is_some_and(|path| path.is_file());
        let script = match args.input.script() {
            Err(Failure::Job(_)) if is_followed => None,
            Err(failure) => return Err(failure),
            Ok(script) => Some(script),
        };
        if let Some(script) = &script {
            // This only checks the settings of `-D`. Each request brings the settings that it wants.
            args.configured(script.clone())?;
        }
        Ok(Self {
            resumes: !is_scene_named && args.flags().is_empty(),
            args,
            fixed: if is_followed { None } else { script },
        })
    }

    /// The answer to one of the page's questions, or `None` if there is no such question.
    pub fn answer(&self, question: &str, body: &[u8]) -> Option<Outcome<Vec<u8>>> {
        let bytes = |value: Value| value.to_string().into_bytes();
        let choice = || Choice::new(&self.args, request(body)?);
        Some(match question {
            "status" => Ok(bytes(self.status())),
            "scenes" => Ok(bytes(scenes())),
            "options" => Ok(bytes(options::describe())),
            "check" => request(body).and_then(options::check).map(bytes),
            "script" => self.script().map(Vec::from),
            "decode" => decode(body).map(Vec::from),
            "tree" => choice().and_then(|choice| preview::encode(&choice)),
            "save" => choice().and_then(|choice| choice.saved()).map(Vec::from),
            _ => return None,
        })
    }

    /// The controls' starting values, and which file is followed, in which revision.
    fn status(&self) -> Value {
        let args = &self.args;
        let input = &args.input;
        let followed = input.file().filter(|_| self.fixed.is_none());
        let settings: Vec<_> = args.settings.iter().map(Setting::to_string).collect();
        let mut words = vec![input.scene.to_string_lossy().into_owned()];
        words.extend(input.given_name().map(|name| format!("--name={name}")));
        let is_served = cfg!(not(target_family = "wasm"));
        json!({
            "name": input.name(),
            "words": words,
            "resumes": self.resumes,
            "file": followed.map(|path| digest(std::path::absolute(path).ok())),
            "revision": followed.map(|_| digest(input.bytes().ok())),
            "depth": args.depth,
            // A JavaScript number cannot hold 64 bits.
            "seed": args.seed.map(|seed| seed.to_string()),
            "set": settings,
            "isServed": is_served,
            // In the playground, only the page can tell which system it is on.
            "shell": is_served.then(|| Shell::NATIVE.name()),
        })
    }

    /// The text of the script that the command named.
    fn script(&self) -> Outcome<String> {
        if let Some(script) = &self.fixed {
            return Ok(script.text().into());
        }
        let bytes = self.args.input.bytes();
        decode(&bytes.map_err(|error| Failure::io("read the script", &error))?)
    }
}

pub fn request<T: DeserializeOwned>(body: &[u8]) -> Outcome<T> {
    serde_json::from_slice(body)
        .map_err(|error| Failure::usage(format!("the page's request cannot be read: {error}")))
}

fn decode(bytes: &[u8]) -> Outcome<String> {
    script::decode("the script", bytes).map_err(Failure::script)
}

fn digest(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish().to_string()
}

/// The built-in scenes, each with its name, family, summary and script.
fn scenes() -> Value {
    let mut scenes = Vec::new();
    for listing in list::entries() {
        let script = Script::builtin(listing.name);
        let mut scene = listing.to_json();
        scene["script"] = script.as_ref().map(Script::text).into();
        scenes.push(scene);
    }
    scenes.into()
}
