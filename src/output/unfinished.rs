//! Temporary files and folders, and a register of them for the moment when the program is interrupted.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::Builder;

use super::leftovers;

/// `None` once all were abandoned.
static REGISTER: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

fn register() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    REGISTER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes every temporary file that is being written, and lets no new one start. For a program that is about to exit
/// on Ctrl-C.
pub fn abandon_unfinished_outputs() {
    register().take().into_iter().flatten().for_each(|path| remove(&path));
}

pub(super) fn remove(path: &Path) {
    // A thread that is still writing may add to a folder while it is being emptied.
    for _ in 0..3 {
        if fs::remove_file(path).is_ok() || fs::remove_dir_all(path).is_ok() || !path.exists() {
            return;
        }
    }
}

/// A hidden file or folder that is deleted when this is dropped, unless it has been renamed by then.
#[derive(Debug)]
pub(crate) struct Unfinished {
    path: PathBuf,
    /// Tells other processes that it is no leftover.
    _claim: Option<File>,
}

impl Unfinished {
    pub fn file(folder: &Path) -> io::Result<(Self, File)> {
        Self::create(folder, |path| File::create_new(path))
    }

    pub fn folder(folder: &Path) -> io::Result<Self> {
        Ok(Self::create(folder, |path| fs::create_dir(path))?.0)
    }

    /// A folder among the system's temporary files that other users cannot look into.
    pub fn private_folder() -> io::Result<Self> {
        #[cfg_attr(not(unix), allow(unused_mut))]
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        Ok(Self::create(&std::env::temp_dir(), |path| builder.create(path))?.0)
    }

    /// `tempfile` only picks the name: its own files are private to their owner, which a result should not be.
    fn create<T>(folder: &Path, mut make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        leftovers::sweep(folder);
        let mut register = register();
        let paths = register.as_mut().ok_or(io::ErrorKind::Interrupted)?;
        let mut builder = Builder::new();
        builder.prefix(&*leftovers::PREFIX).suffix(leftovers::SUFFIX).disable_cleanup(true);
        let made = builder.make_in(folder, |path| Ok((make(path)?, leftovers::claim(path)?)))?;
        let ((made, claim), path) = made.into_parts();
        paths.push(path.to_path_buf());
        Ok((Self { path: path.to_path_buf(), _claim: claim }, made))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        remove(&self.path);
        register().iter_mut().for_each(|paths| paths.retain(|path| *path != self.path));
    }
}
