//! What `-o` and `--format` ask for. All of it is checked before any work is done.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use boxwood::{Keyword, drawing, mesh, solid};

use super::input::Input;
use super::staging::{self, Sink};
use super::{Failure, Outcome, console::Console, units};

/// The formats of one command.
pub trait FileFormat: Keyword + FromStr + PartialEq {
    /// The extension of a second file that goes with it.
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

impl FileFormat for drawing::Format {
    fn companion(self) -> Option<&'static str> {
        None
    }
}

#[derive(clap::Args)]
pub struct OutputArgs {
    /// The file to write, in the format of its extension; may be repeated; - is standard output
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// The format of standard output, or of a file whose name does not give one
    #[arg(long, value_name = "EXT")]
    format: Option<String>,
}

/// The files to write.
pub struct Plan<F>(Vec<Output<F>>);

struct Output<F> {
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
    pub fn plan<F: FileFormat>(&self, usual: F, input: &Input) -> Outcome<Plan<F>> {
        let asked: Option<F> = self.format.as_deref().map(named).transpose()?;
        let default = [format!("{}.{}", input.name(), asked.unwrap_or(usual).name()).into()];
        let paths = match &self.outputs[..] {
            [] => &default,
            given => given,
        };
        let stdouts = paths.iter().filter(|path| path.as_os_str() == "-").count();
        if stdouts > 1 {
            return Err(Failure::Usage(
                "only one file can go to standard output".into(),
            ));
        }

        let mut targets = Vec::new();
        for path in paths {
            let (extension, shown) = (path.extension().map(OsStr::to_string_lossy), path.display());
            let format = match (extension.as_deref().map(named::<F>), asked) {
                (Some(Ok(named)), Some(asked)) if named != asked && stdouts == 0 => {
                    let message = format!("`{shown}` does not match --format {}", asked.name());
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
                    let known = listed::<F>();
                    let message = format!("`-o {shown}` needs an extension or --format: {known}");
                    return Err(Failure::Usage(message));
                }
            };
            let path = Some(path.clone()).filter(|path| path.as_os_str() != "-");
            let companion = path
                .as_ref()
                .filter(|path| !staging::is_stream(path))
                .zip(format.companion())
                .map(|(path, extension)| staging::followed(path).with_extension(extension));
            targets.push(Output {
                format,
                path,
                companion,
            });
        }
        let plan = Plan(targets);
        plan.paths().try_for_each(staging::check_writable)?;
        plan.check_distinct()?;
        plan.spare(input.file())?;
        Ok(plan)
    }
}

fn named<F: FileFormat>(extension: &str) -> Outcome<F> {
    extension.parse().map_err(|_| {
        let extension = extension.trim().trim_start_matches('.');
        let cause = match writer_of(extension) {
            Some(command) => format!(".{extension} is written by `boxwood {command}`"),
            None => format!("unknown format `.{extension}`"),
        };
        Failure::Usage(format!("{cause}; this command writes {}", listed::<F>()))
    })
}

/// The first command that writes files with this extension.
pub fn writer_of(extension: &str) -> Option<&'static str> {
    (extension.parse::<mesh::Format>().map(|_| "mesh"))
        .or(extension.parse::<solid::Format>().map(|_| "solid"))
        .or(extension.parse::<drawing::Format>().map(|_| "draw"))
        .ok()
}

fn clash(path: &Path, cause: &str) -> Failure {
    let path = path.display();
    Failure::Usage(format!("`{path}` {cause}; choose another name with -o"))
}

fn listed<F: FileFormat>() -> String {
    let extensions = F::ALL.iter().map(|known| format!(".{}", known.name()));
    extensions.collect::<Vec<_>>().join(", ")
}

impl<F: FileFormat> Plan<F> {
    pub fn formats(&self) -> impl Iterator<Item = F> {
        self.0.iter().map(|target| target.format)
    }

    fn paths(&self) -> impl Iterator<Item = &Path> {
        let pairs = self.0.iter().flat_map(|it| [&it.path, &it.companion]);
        pairs.filter_map(Option::as_deref)
    }

    /// Refuses to write two different things to one file.
    fn check_distinct(&self) -> Outcome {
        let mut seen = HashMap::new();
        for output in &self.0 {
            for (path, is_companion) in [(&output.path, false), (&output.companion, true)] {
                let Some(path) = path.as_ref().filter(|path| !staging::is_stream(path)) else {
                    continue;
                };
                // Most file systems of Windows and macOS ignore letter case.
                let file = staging::identity(path).unwrap_or_default();
                let file =
                    file.with_extension(file.extension().unwrap_or_default().to_ascii_lowercase());
                let content = (output.format, is_companion);
                if *seen.entry(file).or_insert(content) != content {
                    let both = match is_companion {
                        true => "is also the name of the file that goes beside it",
                        false => "would be written twice",
                    };
                    return Err(clash(path, both));
                }
            }
        }
        Ok(())
    }

    /// Refuses to overwrite a file that the command reads.
    pub fn spare(&self, input: Option<&Path>) -> Outcome {
        let input = input.and_then(|path| path.canonicalize().ok());
        let is_input = |path: &&Path| input.is_some() && path.canonicalize().ok() == input;
        let found = self.paths().find(is_input);
        found.map_or(Ok(()), |path| Err(clash(path, "is an input")))
    }

    /// Calls `write` for each format, and lists the files. None appears until all are whole.
    pub fn write(&self, console: Console, mut write: impl FnMut(F, Files) -> Outcome) -> Outcome {
        let mut sinks = Vec::new();
        for output in &self.0 {
            let (path, companion) = (output.path.as_deref(), output.companion.as_deref());
            let mut main = Sink::open(path)?;
            let mut second = companion.map(|path| Sink::open(Some(path))).transpose()?;
            let name = companion
                .and_then(Path::file_name)
                .unwrap_or_default()
                .to_str();
            let name = name
                .ok_or_else(|| Failure::Usage("this format needs a file name in UTF-8".into()))?;
            let files = Files {
                main: &mut main,
                companion: second.as_mut().map(|sink| (name, sink)),
            };
            let written = write(output.format, files);
            let mut own: Vec<_> = second.into_iter().chain([main]).collect();
            // A sink's own error says more than the writer's, since it knows the path.
            match own.iter_mut().try_for_each(Sink::finish).and(written) {
                // One reader has had enough, but the other files are still wanted.
                Err(Failure::ClosedPipe)
                    if self.0.len() > 1 && path.is_none_or(staging::is_stream) => {}
                outcome => outcome.map(|()| sinks.extend(own))?,
            }
        }
        commit(sinks, console)
    }
}

/// Gives finished files their names, and lists them.
pub fn commit(sinks: Vec<Sink>, console: Console) -> Outcome {
    for (path, bytes) in staging::commit(sinks)? {
        let size = units::file_size(bytes);
        console.say(format_args!("wrote {} ({size})", path.display()));
    }
    Ok(())
}
