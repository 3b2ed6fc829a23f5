//! `--part`: the user's own OBJ models, which stand in for a named shape or for every box.

use std::path::{Path, PathBuf};

use boxwood::mesh::{Options, StandIn};

use crate::cli::{Failure, Outcome};

#[derive(clap::Args)]
pub struct PartArgs {
    /// Place this model for each call of the shape NAME, which `boxwood info` lists; with no NAME,
    /// stretch it to fit every box. May be repeated
    #[arg(long, value_name = "[NAME=]FILE.obj")]
    part: Vec<PathBuf>,
}

/// One value of `--part`.
struct Choice<'a> {
    /// The name of the shape that the model replaces, or `None` if it replaces every box.
    shape: Option<&'a str>,
    file: &'a Path,
}

impl PartArgs {
    /// The path of each model.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.part.iter().map(|value| Choice::new(value).file)
    }

    /// Reads the models into `options`. Of two models for the same shape, the later wins.
    pub fn read_into(&self, options: &mut Options) -> Outcome {
        for value in &self.part {
            let choice = Choice::new(value);
            if choice.file.as_os_str().is_empty() {
                let message = format!("--part `{}` names no file", value.display());
                return Err(Failure::usage(message));
            }
            let model = read(choice.file)?;
            if let Some(shape) = choice.shape {
                options.models.insert(shape.into(), model);
            } else {
                options.stand_in = Some(model);
            }
        }
        Ok(())
    }
}

impl<'a> Choice<'a> {
    /// Reads `NAME=FILE` or `FILE`. If the whole value is the path of a file, it is taken as `FILE`
    /// even though it holds an `=`.
    fn new(value: &'a Path) -> Self {
        if !value.exists()
            && let Some((shape, file)) = value.to_str().and_then(|text| text.split_once('='))
            && !shape.is_empty()
            && !shape.contains(std::path::is_separator)
        {
            return Self {
                shape: Some(shape),
                file: Path::new(file),
            };
        }
        Self {
            shape: None,
            file: value,
        }
    }
}

fn read(path: &Path) -> Outcome<StandIn> {
    let bytes = std::fs::read(path)
        .map_err(|error| Failure::io(format_args!("read `{}`", path.display()), &error))?;
    StandIn::from_obj(bytes)
        .map_err(|error| Failure::job(format!("cannot use `{}`: {error}", path.display())))
}
