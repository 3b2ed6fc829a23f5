//! Files that appear whole or not at all: each is written under a temporary name and then renamed.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::{process, thread, time::Duration};

use signal_hook::consts;
use tempfile::TempPath;

use super::{Failure, Outcome};

/// A file, a device or standard output, which remembers its first error.
pub struct Sink {
    /// As the user gave it; `None` for standard output.
    path: Option<PathBuf>,
    out: BufWriter<Box<dyn Write>>,
    /// The temporary file, and what it will replace.
    staged: Option<(TempPath, PathBuf)>,
    bytes: u64,
    failure: Option<Failure>,
}

fn cannot_write(path: Option<&Path>, error: &io::Error) -> Failure {
    match path {
        Some(path) => Failure::io(format_args!("write `{}`", path.display()), error),
        None => Failure::io("write to standard output", error),
    }
}

fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether a path names a device, a pipe or an open descriptor, which is written to and never replaced.
pub fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev", "/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|known| folder(path) == Path::new(known));
    fs::metadata(path).is_ok_and(|file| !file.is_dir() && (is_descriptor || !file.is_file()))
}

/// Finds what can be known to fail before the work is done.
pub fn check_writable(path: &Path) -> Outcome {
    let cause = match fs::metadata(path) {
        _ if is_stream(path) => return Ok(()),
        Ok(file) if file.is_dir() => "it is a folder".into(),
        Ok(file) if file.permissions().readonly() => "it is read-only".into(),
        Err(_) if !folder(path).is_dir() => {
            format!("the folder `{}` does not exist", folder(path).display())
        }
        _ => {
            let trial = tempfile::tempfile_in(folder(path));
            return trial
                .map(drop)
                .map_err(|error| cannot_write(Some(path), &error));
        }
    };
    Err(cannot_write(Some(path), &io::Error::other::<String>(cause)))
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
                let target = path.canonicalize().unwrap_or_else(|_| path.into());
                let (file, temporary) = stage(&target).map_err(failed)?;
                (Box::new(file), Some((temporary, target)))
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

/// Gives finished sinks their real names. Returns each file's path and size.
pub fn commit(sinks: Vec<Sink>) -> Outcome<Vec<(PathBuf, u64)>> {
    let _uninterrupted = INTERRUPT.check();
    let mut files = Vec::new();
    for Sink {
        path,
        out,
        staged,
        bytes,
        ..
    } in sinks
    {
        drop(out);
        if let Some((temporary, target)) = staged {
            temporary
                .persist(target)
                .map_err(|refused| cannot_write(path.as_deref(), &refused.error))?;
        }
        files.extend(path.map(|path| (path, bytes)));
    }
    Ok(files)
}

/// A temporary file beside `target`, with the permissions that `target` has or would get.
fn stage(target: &Path) -> io::Result<(File, TempPath)> {
    let mut temporaries = INTERRUPT.check();
    let created = tempfile::Builder::new()
        .prefix(".boxwood-")
        .make_in(folder(target), |path| File::create_new(path));
    let (file, path) = created?.into_parts();
    temporaries.push(path.to_path_buf());
    if let Ok(older) = fs::metadata(target) {
        // Not every file system has permissions.
        let _ = file.set_permissions(older.permissions());
    }
    Ok((file, path))
}

/// Removes the temporary files when a signal ends the process.
struct Interrupt {
    /// The number of the signal received, or 0.
    signal: Arc<AtomicUsize>,
    temporaries: Mutex<Vec<PathBuf>>,
}

static INTERRUPT: LazyLock<Interrupt> = LazyLock::new(|| {
    let signal = Arc::default();
    let mut fatal = consts::TERM_SIGNALS.to_vec();
    #[cfg(unix)]
    {
        fatal.extend((!ignores_hangup()).then_some(consts::SIGHUP));
        // Once caught, a file size limit is an ordinary error of the write that met it.
        let _ = signal_hook::flag::register(consts::SIGXFSZ, Arc::default());
    }
    for number in fatal {
        let _ = signal_hook::flag::register_usize(number, Arc::clone(&signal), number as usize);
    }
    let _ = thread::Builder::new().spawn(|| {
        loop {
            thread::sleep(Duration::from_millis(20));
            drop(INTERRUPT.check());
        }
    });
    Interrupt {
        signal,
        temporaries: Mutex::default(),
    }
});

impl Interrupt {
    /// Ends the process if a signal has come. None does so while the list is held.
    fn check(&self) -> MutexGuard<'_, Vec<PathBuf>> {
        let temporaries = self
            .temporaries
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let signal = self.signal.load(SeqCst) as i32;
        if signal != 0 {
            temporaries
                .iter()
                .for_each(|path| _ = fs::remove_file(path));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            process::exit(128 + signal);
        }
        temporaries
    }
}

/// Whether the process runs under `nohup`. Where the system does not say, the sign is that its
/// messages no longer go to a terminal.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.map_or(!io::IsTerminal::is_terminal(&io::stderr()), |mask| {
        mask >> (consts::SIGHUP - 1) & 1 == 1
    })
}
