//! A temporary file beside the one that it will become.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;

use tempfile::TempPath;

use super::destination::folder;
use super::{in_use, signals};

/// The file is removed if this is dropped, or if a signal ends the process.
pub struct Staged {
    open: Option<File>,
    temporary: TempPath,
    target: PathBuf,
}

impl Staged {
    /// Makes an empty file with the owner and permissions that `target` has or would get, and a
    /// handle to write it by.
    pub fn create(target: PathBuf) -> io::Result<(File, Self)> {
        let mut cleanup = signals::hold_off();
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".boxwood-")
            .make_in(folder(&target), |path| File::create_new(path))?
            .into_parts();
        cleanup.temporaries.push(temporary.to_path_buf());
        // Not every file system has owners and permissions, and only root may give a file away.
        if let Ok(older) = fs::metadata(&target) {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(&file, None, Some(older.gid()));
                let _ = fchown(&file, Some(older.uid()), None);
            }
            let _ = file.set_permissions(older.permissions());
        }
        let staged = Self {
            open: Some(file.try_clone()?),
            temporary,
            target,
        };
        Ok((file, staged))
    }

    /// Waits until the content is on the disk. Were the file renamed sooner, a power cut could leave
    /// neither it nor the older one.
    pub fn close(&mut self) -> io::Result<()> {
        match self.open.take().map(|file| file.sync_all()) {
            // Some network disks cannot be asked to.
            Some(Err(error)) if error.kind() != io::ErrorKind::Unsupported => Err(error),
            _ => Ok(()),
        }
    }

    /// Puts the closed file in the place of any older one.
    pub fn rename(self) -> io::Result<()> {
        in_use::wait_until_free(&self.temporary)?;
        self.temporary.persist(&self.target)?;
        // This makes the new name last. Windows cannot open a folder, and does without.
        if let Ok(folder) = File::open(folder(&self.target)) {
            let _ = folder.sync_all();
        }
        Ok(())
    }
}
