//! Files that appear whole or not at all: each is written under a temporary name, synced and then
//! renamed.

mod destination;
mod in_use;
pub mod signals;
mod staged;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub use destination::{check_writable, followed, identity, is_stream};

use super::{Failure, Outcome};
use staged::Staged;

/// A writer to a file, a device or standard output, which remembers its first error. A file keeps a
/// temporary name until [`commit`], and is removed if the sink is dropped before then.
pub struct Sink {
    /// As the user gave it; `None` for standard output.
    path: Option<PathBuf>,
    out: BufWriter<Box<dyn Write>>,
    /// The temporary file. A stream, such as a device or a pipe, is written directly and has none.
    staged: Option<Staged>,
    /// How many bytes have been written.
    bytes: u64,
    failure: Option<Failure>,
}

/// A file that [`commit`] has put in place, or a stream that has a path.
pub struct WrittenFile {
    pub path: PathBuf,
    pub bytes: u64,
}

/// The failure to write to `path`, or to standard output if there is no path.
fn cannot_write(path: Option<&Path>, error: &io::Error) -> Failure {
    match path {
        Some(path) => Failure::io(format_args!("write `{}`", path.display()), error),
        None => Failure::io("write to standard output", error),
    }
}

impl Sink {
    /// Opens a sink for `path`, or for standard output if there is no path.
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        let failed = |error| cannot_write(path, &error);
        let mut staged = None;
        let out: Box<dyn Write> = match path {
            None => Box::new(io::stdout()),
            Some(path) if is_stream(path) => {
                Box::new(File::options().append(true).open(path).map_err(failed)?)
            }
            Some(path) => {
                let (file, temporary) = Staged::create(followed(path)).map_err(failed)?;
                staged = Some(temporary);
                Box::new(file)
            }
        };
        Ok(Self {
            path: path.map(Into::into),
            out: BufWriter::new(out),
            staged,
            bytes: 0,
            failure: None,
        })
    }

    /// Gives the first error that any write met, or else sees a file safely onto the disk. The file
    /// is then closed, since a system lets a process hold only a few hundred open.
    pub fn finish(&mut self) -> Outcome {
        let flushed = self.out.flush();
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        let failed = |error| cannot_write(self.path.as_deref(), &error);
        flushed.map_err(failed)?;
        if let Some(staged) = &mut self.staged {
            self.out = BufWriter::with_capacity(0, Box::new(io::sink()));
            staged.close().map_err(failed)?;
        }
        Ok(())
    }

    /// Keeps the first error, unless it is one after which the writer tries again.
    fn note(&mut self, error: &io::Error) {
        if error.kind() != io::ErrorKind::Interrupted {
            self.failure
                .get_or_insert_with(|| cannot_write(self.path.as_deref(), error));
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self
            .out
            .write(bytes)
            .inspect_err(|error| self.note(error))?;
        self.bytes += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().inspect_err(|error| self.note(error))
    }
}

/// Gives finished sinks their real names. Every name is checked again first, since the work may have
/// taken a while, and a signal cannot end the process part of the way through.
pub fn commit(sinks: Vec<Sink>) -> Outcome<Vec<WrittenFile>> {
    for path in sinks.iter().filter_map(|sink| sink.path.as_deref()) {
        check_writable(path)?;
    }
    let _uninterrupted = signals::hold_off();
    let mut files = Vec::new();
    for sink in sinks {
        let Some(path) = sink.path else {
            continue;
        };
        if let Some(staged) = sink.staged {
            staged
                .rename()
                .map_err(|error| cannot_write(Some(&path), &error))?;
        }
        files.push(WrittenFile {
            path,
            bytes: sink.bytes,
        });
    }
    Ok(files)
}
