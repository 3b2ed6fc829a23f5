//! The checks on a plan's paths: each can be written, no two are one file, and none is an input.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::Plan;
use crate::cli::format::FileFormat;
use crate::cli::input::Input;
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
        self.check_distinct(staging::ignores_case)?;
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

    /// Refuses to write two different things to one file, and two names that the disk takes for one.
    /// `ignores_case` tells whether a path is on a disk that ignores letter case.
    fn check_distinct(&self, ignores_case: impl Fn(&Path) -> bool) -> Outcome {
        // Only paths that are equal in lower case can clash, so they are grouped by that spelling.
        let mut groups: HashMap<String, Vec<Target<F>>> = HashMap::new();
        for target in self.targets() {
            if staging::is_stream(target.path) {
                continue;
            }
            let lower_case = target.resolved.to_string_lossy().to_lowercase();
            let group = groups.entry(lower_case).or_default();
            for earlier in group.iter() {
                target.check_against(earlier, &ignores_case)?;
            }
            group.push(target);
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

    /// Refuses this target if it clashes with an `earlier` one, whose resolved path is the same but
    /// for letter case. To write the same content twice under one name is no clash.
    fn check_against(&self, earlier: &Self, ignores_case: impl Fn(&Path) -> bool) -> Outcome {
        // The case of an extension never counts, since the files may be copied to a disk that
        // ignores case.
        let is_same_file = earlier.resolved.with_extension("") == self.resolved.with_extension("");
        let is_same_content =
            earlier.format == self.format && earlier.is_companion == self.is_companion;
        if is_same_file && !is_same_content {
            let cause = if self.is_companion {
                "is also the name of the file that goes beside it"
            } else {
                "would be written twice"
            };
            return Err(clash(self.path, cause));
        }
        if names_differ_only_in_case(earlier.path, self.path) && ignores_case(self.path) {
            let cause = format!(
                "is the same file as `{}` on this disk",
                earlier.path.display()
            );
            return Err(clash(self.path, &cause));
        }
        Ok(())
    }
}

fn names_differ_only_in_case(first: &Path, second: &Path) -> bool {
    let first_name = first.file_name().unwrap_or_default().to_string_lossy();
    let second_name = second.file_name().unwrap_or_default().to_string_lossy();
    first_name != second_name && first_name.to_lowercase() == second_name.to_lowercase()
}

/// The error for a path that must not be written. `cause` continues a sentence that the path starts.
fn clash(path: &Path, cause: &str) -> Failure {
    let shown = path.display();
    Failure::usage(format!("`{shown}` {cause}; choose another name with -o"))
}

#[cfg(test)]
mod tests {
    use boxwood::mesh::Format;

    use super::super::Output;
    use super::*;

    #[test]
    fn names_that_differ_in_case_are_refused_only_where_the_disk_ignores_it() {
        let folder = tempfile::tempdir().unwrap();
        let outputs =
            ["a.glb", "A.glb"].map(|name| Output::new(Format::Glb, folder.path().join(name)));
        let plan = Plan {
            outputs: outputs.into(),
        };
        assert!(plan.check_distinct(|_| false).is_ok());
        let refusal = plan
            .check_distinct(|_| true)
            .unwrap_err()
            .message()
            .to_string();
        assert!(
            refusal.contains("A.glb` is the same file as `"),
            "{refusal}"
        );
    }
}
