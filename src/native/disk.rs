//! The computer's file system as a [`Folder`].

use std::fs::{File, FileType, Metadata};
use std::io::{self, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use parapara_core::Result;

use super::device::Device;
use super::open_file::{ClosedFile, OpenFile};
use crate::storage::{Blob, FileId, FileKind, FileStatus, Folder, FolderEntry};

pub(crate) struct Disk;

impl Folder for Disk {
    fn status(&self, path: &Path) -> Result<FileStatus> {
        Ok(status_of(&path.metadata()?))
    }

    fn own_status(&self, path: &Path) -> Result<FileStatus> {
        Ok(status_of(&path.symlink_metadata()?))
    }

    #[cfg(unix)]
    fn id(&self, path: &Path) -> Option<FileId> {
        path.metadata().ok().map(|found| FileId::Serial(serial_of(&found)))
    }

    #[cfg(windows)]
    fn id(&self, path: &Path) -> Option<FileId> {
        super::windows::serial_at(path).map(FileId::Serial).or_else(|| self.canonical(path).ok().map(FileId::Path))
    }

    fn list(&self, path: &Path) -> Result<Vec<FolderEntry>> {
        let listed = |entry: io::Result<std::fs::DirEntry>| {
            let entry = entry?;
            // An entry whose type cannot be read counts as a file, so that opening it reports what is wrong.
            Ok(FolderEntry { name: entry.file_name(), kind: entry.file_type().map_or(FileKind::File, kind_of) })
        };
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        path.read_dir()?.map(listed).collect()
    }

    /// Opens a file, a device or a pipe, for reading only.
    fn open(&self, path: &Path) -> Result<Blob> {
        let mut file = File::open(path)?;
        // Windows gives no metadata for a device.
        match file.metadata() {
            Ok(found) if found.is_dir() => {
                Err(io::Error::new(io::ErrorKind::IsADirectory, "a folder, where a file is needed").into())
            }
            Ok(found) if found.is_file() => Ok(Blob::of_file(OpenFile::new(file, found.len()), status_of(&found))),
            _ if file.is_terminal() || file.rewind().is_err() => Blob::drain(file),
            _ => Ok(Blob::over(Arc::new(Device::new(file)?))),
        }
    }

    fn open_lazily(&self, path: &Path) -> Result<Blob> {
        Ok(Blob::over(Arc::new(ClosedFile { size: path.metadata()?.len(), path: path.into() })))
    }

    fn stream(&self, path: &Path) -> Result<Box<dyn Read + Send>> {
        Ok(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
    }

    fn rooted(&self, path: &Path) -> PathBuf {
        std::path::absolute(path).unwrap_or_else(|_| path.into())
    }

    fn canonical(&self, path: &Path) -> Result<PathBuf> {
        // On Windows this fails for every file on some kinds of drive, such as RAM disks.
        let as_it_is = |error| if cfg!(windows) && path.exists() { std::path::absolute(path) } else { Err(error) };
        Ok(path.canonicalize().or_else(as_it_is)?)
    }

    fn standard_input(&self) -> Option<&'static Path> {
        cfg!(unix).then(|| Path::new("/dev/stdin"))
    }
}

fn status_of(file: &Metadata) -> FileStatus {
    let (kind, modified) = (kind_of(file.file_type()), file.modified().ok());
    FileStatus { kind, size: file.len(), serial: serial_of(file), modified, changed: last_change(file) }
}

fn kind_of(kind: FileType) -> FileKind {
    match kind {
        _ if kind.is_file() => FileKind::File,
        _ if kind.is_dir() => FileKind::Folder,
        _ if kind.is_symlink() => FileKind::Link,
        #[cfg(unix)]
        _ if std::os::unix::fs::FileTypeExt::is_block_device(&kind) => FileKind::Device,
        _ => FileKind::Stream,
    }
}

#[cfg(unix)]
fn serial_of(file: &Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (file.dev(), file.ino())
}

#[cfg(not(unix))]
fn serial_of(_: &Metadata) -> (u64, u64) {
    (0, 0)
}

#[cfg(unix)]
fn last_change(file: &Metadata) -> Option<SystemTime> {
    use std::os::unix::fs::MetadataExt;
    let since_epoch = std::time::Duration::new(file.ctime().try_into().ok()?, file.ctime_nsec() as u32);
    SystemTime::UNIX_EPOCH.checked_add(since_epoch)
}

/// Windows does not give the time of the last change of any kind, so the creation time is used.
#[cfg(not(unix))]
fn last_change(file: &Metadata) -> Option<SystemTime> {
    file.created().ok()
}
