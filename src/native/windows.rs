//! Where Windows' files differ from Unix's.

use std::fs::File;
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, RwLock, Weak};

/// Without this flag a folder cannot be opened.
const BACKUP_SEMANTICS: u32 = 0x0200_0000;
const SHARE_DELETE: u32 = 4;
const SHARING_VIOLATION: i32 = 32;
/// The longest path that Windows takes without the prefix `\\?\`.
const MAX_SHORT_PATH: usize = 247;

type Serial = (u64, u64);

/// The numbers of a file's volume and of the file in it. Some network shares have none.
pub(super) fn serial_at(path: &Path) -> Option<Serial> {
    serial_of(&File::options().access_mode(0).custom_flags(BACKUP_SEMANTICS).open(path).ok()?)
}

fn serial_of(file: &File) -> Option<Serial> {
    let found = winapi_util::file::information(file).ok()?;
    Some((found.volume_serial_number(), found.file_index())).filter(|(_, index)| ![0, u64::MAX].contains(index))
}

/// An input's file. It is closed when a new version takes its name, because on a card Windows replaces no open file.
pub(super) struct InputFile(Arc<RwLock<Option<File>>>);

static INPUTS: Mutex<Vec<Weak<RwLock<Option<File>>>>> = Mutex::new(Vec::new());

impl InputFile {
    pub fn new(file: File) -> Self {
        let (file, mut inputs) =
            (Arc::new(RwLock::new(Some(file))), INPUTS.lock().unwrap_or_else(PoisonError::into_inner));
        inputs.retain(|input| input.strong_count() > 0);
        inputs.push(Arc::downgrade(&file));
        Self(file)
    }

    pub fn with<T>(&self, read: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
        let file = self.0.read().unwrap_or_else(PoisonError::into_inner);
        read(file.as_ref().ok_or_else(|| io::Error::other("the file has been replaced since it was opened"))?)
    }
}

/// Closes every input that is the file at `path`.
pub(super) fn close_inputs(path: &Path) {
    let Some(serial) = serial_at(path) else { return };
    let inputs: Vec<_> =
        INPUTS.lock().unwrap_or_else(PoisonError::into_inner).iter().filter_map(Weak::upgrade).collect();
    for input in inputs {
        input.write().unwrap_or_else(PoisonError::into_inner).take_if(|file| serial_of(file) == Some(serial));
    }
}

/// Opens a temporary file or folder, which marks it as in use. A lock would keep its own writer out.
pub(super) fn hold(path: &Path) -> io::Result<Option<File>> {
    match File::options().read(true).custom_flags(BACKUP_SEMANTICS).open(path) {
        Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => Err(io::ErrorKind::AlreadyExists.into()),
        opened => Ok(opened.ok()),
    }
}

/// Opens a temporary file or folder if no process holds it. Until this is dropped, it can only be renamed or deleted.
pub(super) fn hold_alone(path: &Path) -> Option<File> {
    File::options().read(true).share_mode(SHARE_DELETE).custom_flags(BACKUP_SEMANTICS).open(path).ok()
}

/// `path` in a form that has no limit on its length. Rust's library does this itself, but `tempfile` does not.
pub(super) fn unlimited(path: &Path) -> PathBuf {
    let long = std::path::absolute(path).ok().filter(|whole| whole.as_os_str().len() > MAX_SHORT_PATH);
    long.and_then(|whole| Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?))).unwrap_or(path.into())
}
