//! Files that appear whole or not at all: each is written under a temporary name and then renamed.

mod destination;
mod replace;
pub mod signals;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub use destination::{check_writable, followed, identity, is_stream};

use super::{Failure, Outcome};
use replace::Staged;

/// A file, a device or standard output, which remembers its first error.
pub struct Sink {
    /// As the user gave it; `None` for standard output.
    path: Option<PathBuf>,
    out: BufWriter<Box<dyn Write>>,
    staged: Option<Staged>,
    bytes: u64,
    failure: Option<Failure>,
}

fn cannot_write(path: Option<&Path>, error: &io::Error) -> Failure {
    match path {
        Some(path) => Failure::io(format_args!("write `{}`", path.display()), error),
        None => Failure::io("write to standard output", error),
    }
}

impl Sink {
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        let failed = |error| cannot_write(path, &error);
        let (out, staged): (Box<dyn Write>, _) = match path {
            None => (Box::new(io::stdout()), None),
            Some(path) if is_stream(path) => (
                Box::new(File::options().append(true).open(path).map_err(failed)?),
                None,
            ),
            Some(path) => {
                let (file, staged) = Staged::create(followed(path)).map_err(failed)?;
                (Box::new(file), Some(staged))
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

    /// Flushes, and gives the first error that any write met.
    pub fn finish(&mut self) -> Outcome {
        let _ = self.flush();
        self.failure.take().map_or(Ok(()), Err)
    }

    fn note(&mut self, error: &io::Error) {
        if error.kind() != io::ErrorKind::Interrupted {
            self.failure
                .get_or_insert_with(|| cannot_write(self.path.as_deref(), error));
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes).inspect_err(|it| self.note(it))?;
        self.bytes += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().inspect_err(|error| self.note(error))
    }
}

/// Gives finished sinks their real names: all of them, or none. Returns each file's path and size.
pub fn commit(sinks: Vec<Sink>) -> Outcome<Vec<(PathBuf, u64)>> {
    let _uninterrupted = signals::cleanup();
    let (mut files, mut undo) = (Vec::new(), Vec::new());
    for sink in sinks {
        drop(sink.out);
        if let Some(Err(error)) = sink.staged.map(|staged| staged.replace(&mut undo)) {
            undo.into_iter().rev().for_each(|step| _ = step.apply());
            return Err(cannot_write(sink.path.as_deref(), &error));
        }
        files.extend(sink.path.map(|path| (path, sink.bytes)));
    }
    Ok(files)
}
