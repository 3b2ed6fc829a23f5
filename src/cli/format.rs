//! Which format a file's name, or `--format`, asks for.

use std::path::Path;
use std::str::FromStr;

use boxwood::{Fix, Keyword, drawing, kit, mesh, solid};

use super::message::Complaint;
use super::{Failure, Outcome};

/// The formats of one command.
pub trait FileFormat: Keyword + FromStr + PartialEq {
    /// How an error names the command or option that writes these formats.
    const WRITER: &str = "this command";

    /// Formats that are not written alone, but are inside one that is.
    const PACKED: &[&str] = &[];

    /// The extension of the format's second file, such as `mtl` for OBJ, if it has a second file.
    fn companion(self) -> Option<&'static str>;
}

impl FileFormat for mesh::Format {
    fn companion(self) -> Option<&'static str> {
        self.companion_extension()
    }
}

impl FileFormat for solid::Format {
    fn companion(self) -> Option<&'static str> {
        self.companion_extension()
    }
}

impl FileFormat for kit::Format {
    const WRITER: &str = "--split kit";
    const PACKED: &[&str] = &["3mf", "stl"];

    fn companion(self) -> Option<&'static str> {
        None
    }
}

impl FileFormat for drawing::Format {
    fn companion(self) -> Option<&'static str> {
        None
    }
}

/// The command that writes files with this extension. For an extension that both `mesh` and `solid`
/// write, such as `obj`, the answer is `mesh`. A kit's formats do not count, so `zip` gives `None`.
pub fn writer_of(extension: &str) -> Option<&'static str> {
    if extension.parse::<mesh::Format>().is_ok() {
        Some("mesh")
    } else if extension.parse::<solid::Format>().is_ok() {
        Some("solid")
    } else if extension.parse::<drawing::Format>().is_ok() {
        Some("draw")
    } else {
        None
    }
}

/// The format with this extension. The error names the command that does write it, if one does.
pub fn named<F: FileFormat>(extension: &str) -> Outcome<F> {
    if let Ok(format) = extension.parse() {
        return Ok(format);
    }
    let extension = extension.trim().trim_start_matches('.');
    let is_packed = F::PACKED
        .iter()
        .any(|packed| packed.eq_ignore_ascii_case(extension));
    let cause = match writer_of(extension) {
        _ if is_packed => format!("the .{extension} files are several, and come in one .zip"),
        Some(command) => format!(".{extension} is written by `boxwood {command}`"),
        None if extension.parse::<kit::Format>().is_ok() => {
            format!(".{extension} is written by `boxwood solid --split kit`")
        }
        None => format!("unknown format `.{extension}`"),
    };
    let hint = format!("{} writes {}", F::WRITER, listed::<F>());
    Err(Failure::usage(Complaint::new(cause).with_hint(hint)))
}

/// The format of the file at `path`. The extension decides, or else `asked`, which is the value of
/// `--format`. The two must agree unless `has_stdout`: when one of the command's outputs is standard
/// output, `--format` is taken to be meant for that output.
pub fn of_path<F: FileFormat>(path: &Path, asked: Option<F>, has_stdout: bool) -> Outcome<F> {
    let shown = path.display();
    let Some(extension) = path.extension() else {
        let complaint = Complaint::new(format!("`-o {shown}` needs an extension or --format"))
            .with_hint(format!("{} writes {}", F::WRITER, listed::<F>()));
        return asked.ok_or(Failure::usage(complaint));
    };
    let extension = extension.to_string_lossy();
    let by_extension = named::<F>(&extension);
    let Some(asked) = asked else {
        return by_extension;
    };
    match by_extension {
        Ok(format) if format != asked && !has_stdout => {
            let message = format!("`{shown}` does not match --format {}", asked.name());
            let fix = Fix::new("go by the file's name").unset("format");
            Err(Failure::usage(Complaint::new(message).with_fix(fix)))
        }
        Ok(format) => Ok(format),
        // An extension that no command knows is just part of the name. So is a kit's `zip`.
        Err(_) if writer_of(&extension).is_none() => Ok(asked),
        Err(failure) => Err(failure),
    }
}

/// The extensions of all the formats, such as `.glb, .gltf, .obj`.
fn listed<F: FileFormat>() -> String {
    let extensions = F::ALL.iter().map(|known| format!(".{}", known.name()));
    extensions.collect::<Vec<_>>().join(", ")
}
