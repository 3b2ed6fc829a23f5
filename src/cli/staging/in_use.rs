//! Files that another program has open, which Windows does not let anyone replace.
//!
//! Virus scanners and the makers of thumbnails open every new file for a moment, so a refusal is
//! believed only once it has lasted a while.

use std::path::Path;
use std::time::{Duration, Instant};
use std::{io, thread};

/// How long to wait for a file. Any shorter, and a scanner might still hold it. Any longer, and the
/// error for a file that really is open would be slow to come.
const PATIENCE: Duration = Duration::from_secs(1);

/// The wait between two looks at a file.
const PAUSE: Duration = Duration::from_millis(50);

/// Waits until no other program has the file open, or says that one has. Every other trouble with
/// the path, such as there being no file, is left for the write to meet.
pub fn wait_until_free(path: &Path) -> io::Result<()> {
    let start = Instant::now();
    while is_in_use(path) {
        if start.elapsed() > PATIENCE {
            return Err(io::Error::new(
                io::ErrorKind::ResourceBusy,
                "another program has it open; close it there, or choose another name",
            ));
        }
        thread::sleep(PAUSE);
    }
    Ok(())
}

/// Asks for sole access to the file, which Windows refuses while any other program has it open.
#[cfg(windows)]
fn is_in_use(path: &Path) -> bool {
    use std::os::windows::fs::OpenOptionsExt;

    const SHARE_WITH_NOBODY: u32 = 0;
    const ERROR_SHARING_VIOLATION: i32 = 32;

    let opened = std::fs::File::options()
        .read(true)
        .share_mode(SHARE_WITH_NOBODY)
        .open(path);
    opened.is_err_and(|error| error.raw_os_error() == Some(ERROR_SHARING_VIOLATION))
}

/// Other systems replace an open file, and its readers keep the old one.
#[cfg(not(windows))]
fn is_in_use(_: &Path) -> bool {
    false
}
