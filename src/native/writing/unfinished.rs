//! Temporary files and folders, and a register of them for the moment when the program is interrupted.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use parapara_core::Result;
use tempfile::Builder;

use super::leftovers;
use crate::storage::ScratchFolder;

struct Register {
    paths: Vec<PathBuf>,
    /// How many [`uninterrupted`] steps are under way.
    busy: usize,
    is_abandoned: bool,
}

static REGISTER: Mutex<Register> = Mutex::new(Register { paths: Vec::new(), busy: 0, is_abandoned: false });
static STEP_ENDED: Condvar = Condvar::new();

fn register() -> MutexGuard<'static, Register> {
    REGISTER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes every temporary file that is being written, and lets no new one start. A result that is just being renamed
/// to its real name is finished first. Call this in a program that is about to exit on Ctrl-C.
pub fn abandon_unfinished_outputs() {
    let mut register = register();
    register.is_abandoned = true;
    let register = STEP_ENDED.wait_while(register, |register| register.busy > 0);
    register.unwrap_or_else(PoisonError::into_inner).paths.drain(..).for_each(|path| remove(&path));
}

/// Runs `step` so that [`abandon_unfinished_outputs`] waits for it, or fails if outputs have been abandoned already.
/// Code that adds to a temporary folder or renames one must run in such a step, or it could find that folder half
/// deleted.
pub(super) fn uninterrupted<T>(step: impl FnOnce() -> Result<T>) -> Result<T> {
    let _step = Step::begin()?;
    step()
}

struct Step;

impl Step {
    fn begin() -> io::Result<Self> {
        let mut register = register();
        if register.is_abandoned {
            return Err(io::ErrorKind::Interrupted.into());
        }
        register.busy += 1;
        Ok(Self)
    }
}

impl Drop for Step {
    fn drop(&mut self) {
        let mut register = register();
        register.busy -= 1;
        if register.is_abandoned {
            STEP_ENDED.notify_all();
        }
    }
}

pub(super) fn remove(path: &Path) {
    // FFmpeg or the viewer may add to a folder while it is being emptied.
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
    /// A lock on the file or folder, which tells other processes that it is no leftover.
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

    /// Takes charge of an existing file, on which `claim` holds a lock.
    pub(super) fn adopt(path: PathBuf, claim: File) -> Self {
        register().paths.push(path.clone());
        Self { path, _claim: Some(claim) }
    }

    /// Creates a temporary file or folder in `folder` with `make`. `tempfile` only picks the name, because the files
    /// that it creates itself are private to their owner, which a result should not be.
    fn create<T>(folder: &Path, mut make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        leftovers::sweep(folder);
        let _step = Step::begin()?;
        let mut builder = Builder::new();
        builder.prefix(&*leftovers::PREFIX).suffix(leftovers::SUFFIX).disable_cleanup(true);
        let made = builder.make_in(folder, |path| Ok((make(path)?, leftovers::claim(path)?)))?;
        let ((made, claim), path) = made.into_parts();
        register().paths.push(path.to_path_buf());
        Ok((Self { path: path.to_path_buf(), _claim: claim }, made))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl ScratchFolder for Unfinished {
    fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        // Once outputs are abandoned, this one is removed with the rest.
        if let Ok(_step) = Step::begin() {
            remove(&self.path);
            register().paths.retain(|path| *path != self.path);
        }
    }
}
