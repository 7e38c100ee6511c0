//! The computer's file system as a [`Destination`]. A result is written under a temporary name, and then renamed.

mod file;
mod folder;
mod leftovers;
mod lock;
mod medium;
mod publish;
mod set;
mod unfinished;

use std::fs::{self, File, FileTimes};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use parapara_core::Result;

use super::disk::Disk;
use super::open_file::OpenFile;
use crate::storage::{
    Blob, Destination, FileSet, Policy, ScratchFolder, Sources, StagedFolder, WriteFile, WriteStream,
};
use folder::FolderOnDisk;
use lock::FolderLock;
use set::SetOnDisk;
pub(super) use unfinished::Unfinished;
pub use unfinished::abandon_unfinished_outputs;

impl Destination for Disk {
    fn file(&self, path: &Path, policy: Policy<'_>, date: Option<SystemTime>, write: WriteFile<'_>) -> Result<bool> {
        file::write_file(path, policy, date, write)
    }

    fn file_set<'a>(&'a self, sources: &'a Sources, date: Option<SystemTime>) -> Box<dyn FileSet + 'a> {
        Box::new(SetOnDisk::new(sources, date))
    }

    fn folder(&self, path: &Path, date: Option<SystemTime>) -> Result<Box<dyn StagedFolder + '_>> {
        Ok(Box::new(FolderOnDisk::new(path, date)?))
    }

    fn stream(&self, path: Option<&Path>, write: WriteStream<'_>) -> Result<()> {
        file::write_stream(path, write)
    }

    fn spool(&self, write: WriteFile<'_>) -> Result<Blob> {
        let file = file::fill(tempfile::tempfile()?, None, write)?;
        let size = file.metadata()?.len();
        Ok(Blob::over(Arc::new(OpenFile::new(file, size))))
    }

    fn scratch_folder(&self) -> Result<Box<dyn ScratchFolder>> {
        Ok(Box::new(Unfinished::private_folder()?))
    }

    fn remove(&self, path: &Path) -> Result<()> {
        Ok(fs::remove_file(path)?)
    }

    fn append(&self, path: &Path, offset: u64, extend: &mut dyn FnMut(&[u8]) -> Vec<u8>) -> Result<()> {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        let (mut file, mut rest) = (File::options().read(true).append(true).create(true).open(path)?, Vec::new());
        file.lock()?;
        file.seek(SeekFrom::Start(offset))?;
        file.read_to_end(&mut rest)?;
        Ok(file.write_all(&extend(&rest))?)
    }

    fn lock(&self, folder: &Path) -> Result<Box<dyn Send>> {
        Ok(Box::new(FolderLock::take(folder)?))
    }

    /// Setting a file's date moves the time of its last change to now.
    fn mark_as_checked(&self, path: &Path, date: Option<SystemTime>) {
        let times = FileTimes::new().set_modified(date.unwrap_or_else(SystemTime::now));
        #[cfg(windows)]
        let times = std::os::windows::fs::FileTimesExt::set_created(times, SystemTime::now());
        // If this fails, the only cost is that the next run compares the file again.
        let _ = File::options().read(true).write(cfg!(windows)).open(path).and_then(|file| file.set_times(times));
    }

    fn is_read_only(&self, path: &Path) -> bool {
        File::options().write(true).open(path).is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
            || path.metadata().is_ok_and(|file| file.permissions().readonly())
    }

    fn lies_on(&self, folder: &Path, device: &Path) -> bool {
        medium::lies_on(folder, device)
    }
}

/// The nearest folder above `path` that exists. Staging there means that a failure leaves no new, empty folder.
fn nearest_folder(path: &Path) -> &Path {
    path.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(Path::new("."))
}
