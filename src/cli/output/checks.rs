//! The checks on a plan's paths: each can be written, no two are one file, and none is an input.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::Plan;
use crate::cli::format::FileFormat;
use crate::cli::input::Input;
use crate::cli::message::Complaint;
use crate::cli::{Failure, Outcome, staging};

/// A path that the plan will write, and what the file will hold.
struct Target<'a, F> {
    /// The path as the user gave it, or as it was derived from such a path.
    path: &'a Path,
    /// The path's [`staging::identity`], which has no links and no relative steps.
    resolved: PathBuf,
    format: F,
    /// Whether this is the second file of its format, such as the `.mtl` of an OBJ.
    is_companion: bool,
}

impl<F: FileFormat> Plan<F> {
    /// Runs all the checks. `input` is the command's script.
    pub(super) fn check(&self, input: &Input) -> Outcome {
        for target in self.targets() {
            staging::check_writable(target.path)?;
        }
        self.check_distinct()?;
        match input.file() {
            Some(script) => self.check_not_overwritten(script),
            None => Ok(()),
        }
    }

    /// Refuses to overwrite `input`, which is a file that the command reads.
    pub fn check_not_overwritten(&self, input: &Path) -> Outcome {
        let Ok(resolved_input) = input.canonicalize() else {
            return Ok(());
        };
        for target in self.targets() {
            if target.resolved == resolved_input {
                return Err(clash(target.path, "is an input"));
            }
        }
        Ok(())
    }

    /// Every path to write, with each main file before its companion. Standard output has no path.
    fn targets(&self) -> Vec<Target<'_, F>> {
        let mut targets = Vec::new();
        for output in &self.outputs {
            if let Some(path) = &output.path {
                targets.push(Target::main_file(path, output.format));
            }
            if let Some(path) = &output.companion {
                targets.push(Target {
                    is_companion: true,
                    ..Target::main_file(path, output.format)
                });
            }
        }
        targets
    }

    /// Refuses to write two different things to one file. Letter case never tells two files apart,
    /// since many disks ignore it.
    fn check_distinct(&self) -> Outcome {
        let mut contents = HashMap::new();
        for target in self.targets() {
            if staging::is_stream(target.path) {
                continue;
            }
            let name = target.resolved.to_string_lossy().to_lowercase();
            let content = (target.format, target.is_companion);
            if *contents.entry(name).or_insert(content) != content {
                let cause = if target.is_companion {
                    "is also the name of the file that goes beside it"
                } else {
                    "would be written twice"
                };
                return Err(clash(target.path, cause));
            }
        }
        Ok(())
    }
}

impl<'a, F: FileFormat> Target<'a, F> {
    fn main_file(path: &'a Path, format: F) -> Self {
        Self {
            path,
            resolved: staging::identity(path).unwrap_or_default(),
            format,
            is_companion: false,
        }
    }
}

/// The error for a path that must not be written. `cause` continues a sentence that the path starts.
fn clash(path: &Path, cause: &str) -> Failure {
    let complaint = Complaint::new(format!("`{}` {cause}", path.display()));
    Failure::usage(complaint.with_hint("choose another name for the file"))
}
