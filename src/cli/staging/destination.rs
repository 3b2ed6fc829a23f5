//! What a path to write to really names.

use std::path::{Component, Path, PathBuf, Prefix, is_separator};
use std::{fs, io};

use super::{cannot_write, in_use};
use crate::cli::Outcome;

/// The most symbolic links to follow, which is as many as Linux does.
/// A longer chain is taken for a loop, which the system then reports.
const MOST_LINKS: usize = 40;

/// The folder that holds `path`, which is `.` for a bare name.
pub fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether a path names a device, a pipe or an open descriptor, which is written to and never replaced.
pub fn is_stream(path: &Path) -> bool {
    if is_windows_device(path) {
        return true;
    }
    let Ok(file) = fs::metadata(path) else {
        return false;
    };
    !file.is_dir() && (!file.is_file() || is_descriptor(path))
}

/// Whether a path is a descriptor such as `/dev/stdout`, or a link to one. When a descriptor is
/// redirected to a file it looks like that file, so it is recognised by its folder.
fn is_descriptor(path: &Path) -> bool {
    let known_folders = ["/dev", "/dev/fd", "/proc/self/fd"].map(Path::new);
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        if known_folders.contains(&folder(&path)) {
            return true;
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder(&path).join(target),
            Err(_) => break,
        }
    }
    false
}

/// Whether a path is `NUL`, a named pipe or the like. Windows resolves each of these to a path in
/// its namespace of devices.
fn is_windows_device(path: &Path) -> bool {
    let Ok(resolved) = std::path::absolute(path) else {
        return false;
    };
    match resolved.components().next() {
        Some(Component::Prefix(prefix)) => matches!(prefix.kind(), Prefix::DeviceNS(_)),
        _ => false,
    }
}

/// Where a symbolic link leads, whether or not a file is there yet; any other path as it is.
pub fn followed(path: &Path) -> PathBuf {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder(&path).join(target),
            Err(_) => break,
        }
    }
    path
}

/// The canonical path, which is the same for all paths that lead to one file, even a file that does
/// not exist yet. It is `None` if the folder does not exist, or if the path ends in no name.
pub fn identity(path: &Path) -> Option<PathBuf> {
    let target = followed(path);
    if let Ok(existing) = target.canonicalize() {
        return Some(existing);
    }
    let canonical_folder = folder(&target).canonicalize().ok()?;
    Some(canonical_folder.join(target.file_name()?))
}

/// Refuses a path that is sure to fail, so that no work is wasted on it. A stream always passes.
pub fn check_writable(path: &Path) -> Outcome {
    if is_stream(path) {
        return Ok(());
    }
    check_replaceable(&followed(path)).map_err(|error| cannot_write(Some(path), &error))
}

/// Checks that a file can be made or replaced at `target`, whose links have been followed. The last
/// steps make a trial file in the folder, and see that no other program holds the target open.
fn check_replaceable(target: &Path) -> io::Result<()> {
    let existing = fs::metadata(target);
    if existing.as_ref().is_ok_and(|file| file.is_dir()) {
        return Err(io::Error::other("it is a folder"));
    }
    // A path such as `out/` or `out/.` can only be a folder, even if nothing is there yet.
    let text = target.to_string_lossy();
    if text.trim_end_matches('.').ends_with(is_separator) {
        return Err(io::Error::other("it names a folder"));
    }
    match existing {
        Ok(file) if file.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        Err(_) if !folder(target).is_dir() => {
            let cause = format!("the folder `{}` does not exist", folder(target).display());
            return Err(io::Error::other(cause));
        }
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    tempfile::tempfile_in(folder(target))?;
    in_use::wait_until_free(target)
}
