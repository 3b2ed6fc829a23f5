//! Changing the kind of file that is written, as part of a fix.

use boxwood::Fix;

use super::{OutputArgs, is_stdout};

impl OutputArgs {
    /// The extensions that `-o` and `--format` give, in lower case.
    pub fn extensions(&self) -> Vec<String> {
        let of_paths = self
            .outputs
            .iter()
            .filter_map(|path| path.extension()?.to_str());
        let all = of_paths.chain(self.format.as_deref());
        all.map(str::to_ascii_lowercase).collect()
    }

    /// The fix, with one output that has this extension in place of those that were given.
    pub fn written_as(&self, mut fix: Fix, extension: &str) -> Fix {
        let file = self.outputs.iter().find(|path| !is_stdout(path));
        if let Some(path) = file {
            fix = fix.set("output", path.with_extension(extension).display());
        }
        if file.is_none() || self.format.is_some() {
            fix = fix.set("format", extension);
        }
        fix
    }
}
