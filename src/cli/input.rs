//! Finding and reading the script that a command names: a file, standard input or a built-in scene.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use boxwood::script::{MAX_SCRIPT_BYTES, Script};

use super::message::Complaint;
use super::{Failure, Outcome};

#[derive(clap::Args, Clone)]
pub struct Input {
    /// A built-in scene (see `boxwood list`), a script's path, or - for standard input
    pub scene: PathBuf,
    /// What to call the tree in its files, and the default file [default: the scene's name]
    #[arg(long, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    name: Option<String>,
}

impl Input {
    pub fn new(scene: impl Into<PathBuf>) -> Self {
        Self {
            scene: scene.into(),
            name: None,
        }
    }

    pub fn is_stdin(&self) -> bool {
        self.scene == Path::new("-")
    }

    /// The script's file. A file wins over a built-in scene of the same name, so that new scenes
    /// never change what a command means.
    pub fn file(&self) -> Option<&Path> {
        if self.is_stdin() || !self.scene.exists() || self.scene.is_dir() {
            return None;
        }
        Some(&self.scene)
    }

    /// The tree's name, which default files are named after: `--name`, or else the script's name
    /// without its extension. A built-in scene's is in lower case, however it was typed.
    pub fn name(&self) -> String {
        if let Some(name) = &self.name {
            return name.clone();
        }
        if self.is_stdin() {
            return "tree".into();
        }
        let stem = self.scene.file_stem().unwrap_or("tree".as_ref());
        if self.is_builtin() {
            stem.to_string_lossy().to_lowercase()
        } else {
            stem.to_string_lossy().into()
        }
    }

    /// The value of `--name`.
    pub fn given_name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Whether the name is to be looked up among the built-in scenes. It may still be none of them.
    pub fn is_builtin(&self) -> bool {
        !self.is_stdin() && self.file().is_none()
    }

    /// Whether this is the name of a built-in scene or of a file that exists, or ends in `.woo`.
    pub fn looks_like_a_scene(&self) -> bool {
        let extension = self.scene.extension().unwrap_or_default();
        self.file().is_some()
            || extension.eq_ignore_ascii_case("woo")
            || Script::builtin(&self.scene.to_string_lossy()).is_some()
    }

    /// The content of the file or of standard input. Reading stops one byte past the largest script,
    /// which is enough for the parser to refuse a larger one.
    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        let source: Box<dyn Read> = if self.is_stdin() {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(&self.scene)?)
        };
        let mut bytes = Vec::new();
        let most = MAX_SCRIPT_BYTES as u64 + 1;
        source.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Reads and parses the script. Its parameters keep their default values.
    pub fn script(&self) -> Outcome<Script> {
        let label = if self.is_stdin() {
            "<stdin>".into()
        } else {
            self.scene.to_string_lossy()
        };
        if self.is_builtin() {
            return Script::builtin(&label).ok_or_else(|| self.not_found(&label));
        }
        let bytes = self
            .bytes()
            .map_err(|error| Failure::io(format_args!("read `{label}`"), &error))?;
        Script::parse(&label, bytes).map_err(Failure::script)
    }

    /// The error for a name that is neither a file nor a built-in scene, with a guess at what was meant.
    fn not_found(&self, label: &str) -> Failure {
        if self.scene.is_dir() {
            let cause = format!("`{label}` is a folder, not a script");
            return Failure::job(Complaint::new(cause).with_hint("name a .woo file in it"));
        }
        let stem = self.scene.file_stem().unwrap_or_default();
        let typed = stem.to_string_lossy().to_lowercase();
        let distance = |name: &&str| strsim::osa_distance(name, &typed);
        // A name counts as mistyped only if at most a third of it differs.
        let nearest = Script::builtin_names()
            .min_by_key(distance)
            .filter(|name| distance(name) <= name.len() / 3);
        let with_extension = format!("{label}.woo");
        let hint = if Path::new(&with_extension).is_file() {
            format!("did you mean `{with_extension}`?")
        } else if let Some(nearest) = nearest {
            format!("did you mean `{nearest}`?")
        } else {
            "`boxwood list` shows the built-in scenes".into()
        };
        let cause = format!("there is no file or built-in scene called `{label}`");
        Failure::job(Complaint::new(cause).with_hint(hint))
    }
}
