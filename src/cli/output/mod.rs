//! The files that `-o` and `--format` ask for.
//!
//! A command first makes a [`Plan`], which checks every path before any work is done. It then writes
//! the plan, and the files appear together once all of them are whole.

mod checks;
mod extensions;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::console::Console;
use super::format::{self, FileFormat};
use super::input::Input;
use super::message::Summary;
use super::staging::{self, Sink, WrittenFile};
use super::{Failure, Outcome, units};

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
pub struct Plan<F> {
    outputs: Vec<Output<F>>,
}

/// One file to write, or standard output, in the format `F`.
struct Output<F> {
    format: F,
    /// `None` for standard output.
    path: Option<PathBuf>,
    /// The second file of a format that has one, such as the `.mtl` of an OBJ.
    companion: Option<PathBuf>,
    /// The number of the poster's sheet that this file holds, if the plan has been [split](Plan::split).
    sheet: Option<usize>,
}

/// The open files of one output.
pub struct Files<'a> {
    pub main: &'a mut Sink,
    /// `None` if the format has no second file, or if the output is a stream.
    pub companion: Option<Companion<'a>>,
    /// The number of the poster's sheet to write, from 0, if the plan has been [split](Plan::split).
    pub sheet: Option<usize>,
}

/// The second file of a format that has one, such as the `.mtl` of an OBJ.
pub struct Companion<'a> {
    /// The file's name without its folder, by which the main file refers to it.
    pub name: &'a str,
    pub sink: &'a mut Sink,
}

fn is_stdout(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl OutputArgs {
    /// Decides each output's format, and checks its path. With no `-o`, there is one file, named after
    /// the scene. `usual` is then its format, unless `--format` gives another.
    pub fn plan<F: FileFormat>(&self, usual: F, input: &Input) -> Outcome<Plan<F>> {
        let asked = match &self.format {
            Some(extension) => Some(format::named::<F>(extension)?),
            None => None,
        };
        let mut paths = self.outputs.clone();
        if paths.is_empty() {
            paths.push(format!("{}.{}", input.name(), asked.unwrap_or(usual).name()).into());
        }
        let stdout_count = paths.iter().filter(|path| is_stdout(path)).count();
        if stdout_count > 1 {
            return Err(Failure::usage("only one file can go to standard output"));
        }

        let has_stdout = stdout_count > 0;
        let mut plan = Plan {
            outputs: Vec::new(),
        };
        for path in paths {
            let format = format::of_path(&path, asked, has_stdout)?;
            plan.outputs.push(Output::new(format, path));
        }
        plan.check(input)?;
        Ok(plan)
    }
}

impl<F: FileFormat> Output<F> {
    fn new(format: F, path: PathBuf) -> Self {
        let mut companion = None;
        if let Some(extension) = format.companion()
            && !is_stdout(&path)
            && !staging::is_stream(&path)
        {
            companion = Some(staging::followed(&path).with_extension(extension));
        }
        Self {
            format,
            path: if is_stdout(&path) { None } else { Some(path) },
            companion,
            sheet: None,
        }
    }

    /// Whether the output goes to standard output, a pipe or a device.
    fn is_stream(&self) -> bool {
        match &self.path {
            Some(path) => staging::is_stream(path),
            None => true,
        }
    }

    /// Opens the output's files and calls `write`. Returns the files finished, but still under their
    /// temporary names.
    fn write(&self, write: impl FnOnce(F, Files) -> Outcome) -> Outcome<Vec<Sink>> {
        let mut main = Sink::open(self.path.as_deref())?;
        let mut companion = None;
        let mut companion_name = "";
        if let Some(path) = &self.companion {
            companion = Some(Sink::open(Some(path))?);
            companion_name = path
                .file_name()
                .and_then(OsStr::to_str)
                .ok_or_else(|| Failure::usage("this format needs a file name in UTF-8"))?;
        }
        let files = Files {
            main: &mut main,
            companion: companion.as_mut().map(|sink| Companion {
                name: companion_name,
                sink,
            }),
            sheet: self.sheet,
        };
        let written = write(self.format, files);
        let mut sinks: Vec<_> = companion.into_iter().chain([main]).collect();
        // A sink's error is reported before the writer's, because only the sink knows the path.
        for sink in &mut sinks {
            sink.finish()?;
        }
        written?;
        Ok(sinks)
    }
}

impl<F: FileFormat> Plan<F> {
    pub fn formats(&self) -> impl Iterator<Item = F> {
        self.outputs.iter().map(|output| output.format)
    }

    /// The formats that go to standard output, a pipe or a device.
    pub fn streamed_formats(&self) -> impl Iterator<Item = F> {
        let streams = self.outputs.iter().filter(|output| output.is_stream());
        streams.map(|output| output.format)
    }

    /// Replaces each file whose format `is_split` by one file for each sheet of a poster. There is
    /// one suffix for each sheet, which is added to the file's name before the extension.
    pub fn split(
        self,
        is_split: impl Fn(F) -> bool,
        suffixes: &[String],
        input: &Input,
    ) -> Outcome<Self> {
        let mut plan = Self {
            outputs: Vec::new(),
        };
        for output in self.outputs {
            if !is_split(output.format) {
                plan.outputs.push(output);
                continue;
            }
            let Some(path) = &output.path else {
                plan.outputs.push(output);
                continue;
            };
            for (number, suffix) in suffixes.iter().enumerate() {
                let mut file = Output::new(output.format, with_suffix(path, suffix));
                file.sheet = Some(number);
                plan.outputs.push(file);
            }
        }
        plan.check(input)?;
        Ok(plan)
    }

    /// The files that each hold one sheet of a poster.
    pub fn sheet_paths(&self) -> Vec<PathBuf> {
        let sheets = self.outputs.iter().filter(|output| output.sheet.is_some());
        sheets.filter_map(|output| output.path.clone()).collect()
    }

    /// Calls `write` for each output, and lists the files. No file appears until all are whole.
    pub fn write(&self, console: Console, mut write: impl FnMut(F, Files) -> Outcome) -> Outcome {
        let mut sinks = Vec::new();
        for output in &self.outputs {
            match output.write(&mut write) {
                Ok(finished) => sinks.extend(finished),
                // One stream's reader has closed its pipe, but the other files are still wanted.
                Err(Failure::ClosedPipe) if output.is_stream() && self.outputs.len() > 1 => {}
                Err(failure) => return Err(failure),
            }
        }
        commit(sinks, console)
    }
}

/// Inserts `suffix` before the extension: `tree.svg` and `-r1c2` give `tree-r1c2.svg`.
fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_os_string();
    name.push(suffix);
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}

/// Gives finished files their real names, and prints the name and size of each.
pub fn commit(sinks: Vec<Sink>, console: Console) -> Outcome {
    for WrittenFile { path, bytes } in staging::commit(sinks)? {
        let size = units::file_size(bytes);
        let mut summary = Summary::new(format_args!("wrote {} ({size})", path.display()));
        summary.add_figure("file", path.to_string_lossy());
        summary.add_figure("bytes", bytes);
        console.summarise(summary);
    }
    Ok(())
}
