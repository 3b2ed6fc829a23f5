//! `--part`: the user's own OBJ models, which stand in for a named shape or for every box.

use std::path::{Path, PathBuf};

use boxwood::mesh::{Options, StandIn};

use crate::cli::message::Complaint;
use crate::cli::{Failure, Outcome};

#[derive(clap::Args)]
pub struct PartArgs {
    /// Place this model, with its MTL's colours and pictures, for each call of the shape NAME, which `boxwood info` lists; with no NAME,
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
    /// Reads the models into `options`. Of two models for the same shape, the later wins. Gives the
    /// paths of all files that were read.
    pub fn read_into(&self, options: &mut Options) -> Outcome<Vec<PathBuf>> {
        let mut inputs = Vec::new();
        for value in &self.part {
            let choice = Choice::new(value);
            if choice.file.as_os_str().is_empty() {
                let message = format!("--part `{}` names no file", value.display());
                return Err(Failure::usage(
                    Complaint::new(message).with_hint("write it as NAME=FILE.obj"),
                ));
            }
            let model = read(choice.file, &mut inputs)?;
            if let Some(shape) = choice.shape {
                options.models.insert(shape.into(), model);
            } else {
                options.stand_in = Some(model);
            }
        }
        Ok(inputs)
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

/// Reads a model with its materials, and adds each file that it read to `inputs`.
fn read(path: &Path, inputs: &mut Vec<PathBuf>) -> Outcome<StandIn> {
    let mut read_file = |path: &Path| {
        inputs.push(path.into());
        std::fs::read(path)
    };
    let bytes = read_file(path)
        .map_err(|error| Failure::io(format_args!("read `{}`", path.display()), &error))?;
    let model = StandIn::from_obj(bytes).map_err(|error| {
        let complaint = Complaint::new(format!("cannot use `{}`: {error}", path.display()));
        Failure::job(complaint.with_hint("export the model again, as Wavefront OBJ"))
    })?;
    // The playground has no files, and is the smaller for having no decoders of pictures.
    if cfg!(target_family = "wasm") {
        return Ok(model);
    }
    // An OBJ that is written names the pictures by these paths, and may be in another folder.
    let whole_path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    Ok(model.with_materials(whole_path.parent().unwrap_or(path), read_file))
}
