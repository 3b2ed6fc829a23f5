//! What `-o` and `--format` ask for. All of it is checked before any work is done.

use std::path::{Path, PathBuf};

use super::input::Input;
use super::staging::{self, Sink};
use super::{Failure, Outcome, console::Console, units};

/// Which command writes what, to send a user to the right one.
const COMMANDS: [(&str, &[&str]); 3] = [
    ("mesh", &["glb", "gltf", "obj"]),
    ("solid", &["stl", "3mf"]),
    ("draw", &["svg", "pdf", "eps", "png"]),
];

#[derive(clap::Args)]
pub struct OutputArgs {
    /// The file to write, in the format of its extension; may be repeated; - is standard output
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// The format of standard output, or of a file whose name does not give one
    #[arg(long, value_name = "EXT")]
    format: Option<String>,
}

/// One of a command's formats.
#[derive(Clone, Copy)]
pub struct FileType<F> {
    pub extension: &'static str,
    pub format: F,
    /// The extension of a second file that goes with it.
    pub companion: Option<&'static str>,
}

impl<F> FileType<F> {
    pub const fn new(extension: &'static str, format: F) -> Self {
        Self {
            extension,
            format,
            companion: None,
        }
    }

    pub const fn with_companion(mut self, extension: &'static str) -> Self {
        self.companion = Some(extension);
        self
    }
}

/// The files to write.
pub struct Plan<F>(Vec<Target<F>>);

struct Target<F> {
    format: F,
    /// `None` for standard output.
    path: Option<PathBuf>,
    companion: Option<PathBuf>,
}

/// Where one format goes.
pub struct Files<'a> {
    pub main: &'a mut Sink,
    /// With its file name. Standard output has none.
    pub companion: Option<(&'a str, &'a mut Sink)>,
}

impl OutputArgs {
    /// The first of `types` is the default.
    pub fn plan<F: Copy>(&self, types: &[FileType<F>], input: &Input) -> Outcome<Plan<F>> {
        let asked = self
            .format
            .as_ref()
            .map(|name| file_type(types, name.trim().trim_start_matches('.')))
            .transpose()?;
        let default = [format!("{}.{}", input.name(), asked.unwrap_or(types[0]).extension).into()];
        let paths = if self.outputs.is_empty() {
            &default
        } else {
            &self.outputs[..]
        };
        let stdouts = paths.iter().filter(|path| path.as_os_str() == "-").count();
        if stdouts > 1 {
            return Err(Failure::Usage(
                "only one file can go to standard output".into(),
            ));
        }

        let mut targets = Vec::new();
        for path in paths {
            let extension = path
                .extension()
                .map(|extension| extension.to_string_lossy());
            let FileType {
                format, companion, ..
            } = match (extension.as_ref().map(|name| file_type(types, name)), asked) {
                (Some(Ok(named)), Some(asked))
                    if named.extension != asked.extension && stdouts == 0 =>
                {
                    let message = format!(
                        "`{}` does not match --format {}",
                        path.display(),
                        asked.extension
                    );
                    return Err(Failure::Usage(message));
                }
                (Some(Err(elsewhere)), Some(_))
                    if writer_of(extension.as_deref().unwrap_or_default()).is_some() =>
                {
                    return Err(elsewhere);
                }
                (Some(Ok(chosen)), _) | (_, Some(chosen)) => chosen,
                (Some(Err(unknown)), None) => return Err(unknown),
                (None, None) => {
                    let message = format!(
                        "`-o {}` needs an extension or --format: {}",
                        path.display(),
                        listed(types)
                    );
                    return Err(Failure::Usage(message));
                }
            };
            let path = Some(path.clone()).filter(|path| path.as_os_str() != "-");
            let companion = path
                .as_ref()
                .filter(|path| !staging::is_stream(path))
                .zip(companion)
                .map(|(path, extension)| path.with_extension(extension));
            targets.push(Target {
                format,
                path,
                companion,
            });
        }
        let plan = Plan(targets);
        plan.paths().try_for_each(staging::check_writable)?;
        plan.spare(input.file())?;
        Ok(plan)
    }
}

fn file_type<F: Copy>(types: &[FileType<F>], extension: &str) -> Outcome<FileType<F>> {
    let found = types
        .iter()
        .find(|known| known.extension.eq_ignore_ascii_case(extension));
    found.copied().ok_or_else(|| {
        let cause = match writer_of(extension) {
            Some(command) => format!(".{extension} is written by `boxwood {command}`"),
            None => format!("unknown format `.{extension}`"),
        };
        Failure::Usage(format!("{cause}; this command writes {}", listed(types)))
    })
}

fn writer_of(extension: &str) -> Option<&'static str> {
    let writes = |extensions: &[&str]| {
        extensions
            .iter()
            .any(|known| known.eq_ignore_ascii_case(extension))
    };
    COMMANDS
        .iter()
        .find(|(_, extensions)| writes(extensions))
        .map(|&(command, _)| command)
}

fn listed<F>(types: &[FileType<F>]) -> String {
    types
        .iter()
        .map(|known| format!(".{}", known.extension))
        .collect::<Vec<_>>()
        .join(", ")
}

impl<F: Copy> Plan<F> {
    pub fn formats(&self) -> impl Iterator<Item = F> {
        self.0.iter().map(|target| target.format)
    }

    fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0
            .iter()
            .flat_map(|target| [&target.path, &target.companion])
            .flatten()
            .map(PathBuf::as_path)
    }

    /// Refuses to overwrite a file that the command reads.
    pub fn spare(&self, input: Option<&Path>) -> Outcome {
        let input = input.and_then(|path| path.canonicalize().ok());
        match self
            .paths()
            .find(|path| input.is_some() && path.canonicalize().ok() == input)
        {
            Some(path) => Err(Failure::Usage(format!(
                "`{}` is an input; choose another name with -o",
                path.display()
            ))),
            None => Ok(()),
        }
    }

    /// Calls `write` for each format, and lists the files. None appears until all are whole.
    pub fn write(&self, console: Console, mut write: impl FnMut(F, Files) -> Outcome) -> Outcome {
        let mut sinks = Vec::new();
        for Target {
            format,
            path,
            companion,
        } in &self.0
        {
            let mut main = Sink::open(path.as_deref())?;
            let mut second = companion
                .as_deref()
                .map(|path| Sink::open(Some(path)))
                .transpose()?;
            let name = companion
                .as_deref()
                .and_then(Path::file_name)
                .unwrap_or_default()
                .to_str();
            let name = name
                .ok_or_else(|| Failure::Usage("this format needs a file name in UTF-8".into()))?;
            let written = write(
                *format,
                Files {
                    main: &mut main,
                    companion: second.as_mut().map(|sink| (name, sink)),
                },
            );
            for mut sink in second.into_iter().chain([main]) {
                // A sink's own error says more than the writer's, since it knows the path.
                sink.finish()?;
                sinks.push(sink);
            }
            written?;
        }
        for (path, bytes) in staging::commit(sinks)? {
            console.say(format_args!(
                "wrote {} ({})",
                path.display(),
                units::file_size(bytes)
            ));
        }
        Ok(())
    }
}
