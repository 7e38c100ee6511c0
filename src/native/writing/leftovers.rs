//! Removes the temporary files of processes that were killed. A running process holds a lock on each of its temporary
//! files, and locks end with their process, so a file that can be locked is a leftover. On Windows, holding a file open
//! takes the place of the lock.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{DirEntry, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

use sha2::{Digest, Sha256};

use super::unfinished::remove;

/// The start of every temporary name, with a hash of this machine's name. Only this machine's leftovers are removed,
/// because on some network shares the locks of other machines cannot be seen.
pub(super) static PREFIX: LazyLock<String> = LazyLock::new(|| {
    format!(
        ".parapara-{}-",
        base16ct::lower::encode_string(&Sha256::digest(gethostname::gethostname().as_encoded_bytes())[..4])
    )
});
pub(super) const SUFFIX: &str = ".tmp";

/// How many swept folders are remembered, so that memory does not grow with the number of folders.
const MAX_REMEMBERED: usize = 4096;

/// Locks a new temporary file or folder, where the system can. If another process has swept it away before the lock was
/// taken, the error makes `tempfile` try another name.
pub(super) fn claim(path: &Path) -> io::Result<Option<File>> {
    #[cfg(unix)]
    let lock = open(path).filter(|file| file.lock().is_ok());
    #[cfg(windows)]
    let lock = crate::native::windows::hold(path)?;
    if path.exists() { Ok(lock) } else { Err(io::ErrorKind::AlreadyExists.into()) }
}

/// Removes the leftovers in `folder` and in the folders above it, where a result is staged until its own folder exists.
/// Each folder is swept only once.
pub(super) fn sweep(folder: &Path) {
    static SWEPT: LazyLock<Mutex<HashSet<PathBuf>>> = LazyLock::new(Mutex::default);
    let is_new = |folder: &&Path| {
        let mut swept = SWEPT.lock().unwrap_or_else(PoisonError::into_inner);
        if swept.len() == MAX_REMEMBERED {
            swept.clear();
        }
        swept.insert(folder.into())
    };
    for folder in folder.ancestors().take_while(is_new) {
        let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
        entries.filter(is_temporary).for_each(|entry| remove_if_left_over(&entry.path()));
    }
}

#[cfg(unix)]
fn remove_if_left_over(path: &Path) {
    if let Some(_lock) = open(path).filter(|file| file.try_lock().is_ok()) {
        remove(path);
    }
}

#[cfg(windows)]
fn remove_if_left_over(path: &Path) {
    // A folder cannot be emptied while it is held. Under another name, no process that has just made it can claim it.
    let aside = path.with_extension(format!("old{SUFFIX}"));
    if crate::native::windows::hold_alone(path).is_some_and(|_held| std::fs::rename(path, &aside).is_ok()) {
        remove(&aside);
    }
}

fn is_temporary(entry: &DirEntry) -> bool {
    let has_the_name =
        |name: &OsStr| name.to_str().is_some_and(|name| name.starts_with(&*PREFIX) && name.ends_with(SUFFIX));
    has_the_name(&entry.file_name()) && entry.file_type().is_ok_and(|kind| kind.is_file() || kind.is_dir())
}

/// Opens `path` in order to lock it. NFS locks only what is open for writing, which a folder cannot be, so reading is
/// the fallback.
#[cfg(unix)]
fn open(path: &Path) -> Option<File> {
    File::options().write(true).open(path).or_else(|_| File::open(path)).ok()
}
