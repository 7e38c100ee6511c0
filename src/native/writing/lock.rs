//! Makes runs that change the same folder take turns.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use parapara_core::{Error, Result, Within, limits};

use super::unfinished::{Unfinished, uninterrupted};

const NAME: &str = ".parapara-lock";
const PAUSE: Duration = Duration::from_millis(10);

/// A lock on a folder, held through a hidden file that exists only while the folder is locked. A lock file that a
/// killed run left behind is taken over.
pub(super) struct FolderLock {
    file: Option<Unfinished>,
    /// The folders that had to be created to hold the lock file, innermost first.
    created: Vec<PathBuf>,
}

impl FolderLock {
    /// Locks `folder`, waiting for a limited time if another run holds the lock.
    pub fn take(folder: &Path) -> Result<Self> {
        let created = folder.ancestors().take_while(|folder| !folder.exists()).map(Path::to_owned).collect();
        let (mut lock, started) = (Self { file: None, created }, Instant::now());
        loop {
            let attempt = || {
                fs::create_dir_all(folder)?;
                Ok(try_lock(&folder.join(NAME))?.map(|file| Unfinished::adopt(folder.join(NAME), file)))
            };
            lock.file = uninterrupted(attempt).within(format_args!("cannot write in {}", folder.display()))?;
            if lock.file.is_some() {
                return Ok(lock);
            }
            let max_seconds = limits::LOCK_SECONDS.most;
            if started.elapsed().as_secs() >= max_seconds {
                let error = Error::request(format!("another parapara has been changing it for {max_seconds} s"));
                return Err(error.advising("try again when that has ended")).within(folder.display());
            }
            std::thread::sleep(PAUSE);
        }
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        self.file = None;
        // Only the folders that are still empty can be removed. The others hold results, and stay.
        self.created.iter().for_each(|folder| drop(fs::remove_dir(folder)));
    }
}

#[cfg(unix)]
fn try_lock(path: &Path) -> io::Result<Option<File>> {
    use std::os::unix::fs::MetadataExt;

    // A card may come from anyone, and opening a link here would create a file elsewhere.
    if path.is_symlink() {
        fs::remove_file(path)?;
    }
    let file = match File::options().write(true).create(true).truncate(false).open(path) {
        // The previous holder has just removed the folder that it created.
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        opened => opened?,
    };
    // Where a file system has no locks, going on without one is all that can be done.
    if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) {
        return Ok(None);
    }
    // The previous holder removes the file and then unlocks it, so the file that is locked now may no longer be the one
    // at `path`.
    let own = file.metadata()?.ino();
    Ok(path.metadata().is_ok_and(|found| found.ino() == own).then_some(file))
}

/// On Windows, opening the file without sharing is the lock.
#[cfg(windows)]
fn try_lock(path: &Path) -> io::Result<Option<File>> {
    use std::os::windows::fs::OpenOptionsExt;
    const DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const SHARING_VIOLATION: i32 = 32;

    let mut options = File::options();
    match options.write(true).create(true).truncate(false).share_mode(0).custom_flags(DELETE_ON_CLOSE).open(path) {
        Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => Ok(None),
        opened => opened.map(Some),
    }
}
