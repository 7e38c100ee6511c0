//! One file, written under a temporary name and then renamed.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;
use std::time::SystemTime;

use parapara_core::{Error, Result};
use tempfile::TempPath;

use super::unfinished::Unfinished;
use super::{Existing, Sink, create_parent, failed_at, nearest_folder, taken};

const BUFFER: usize = 64 << 10;

/// Writes the file `path`, and tells whether it did: it does not if the name is taken and that is to be skipped.
pub(crate) fn write_file(
    path: &Path,
    existing: Existing,
    date: Option<SystemTime>,
    write: impl FnOnce(&mut dyn Sink) -> Result<()>,
) -> Result<bool> {
    if path.is_dir() {
        return Err(Error::request(format!("cannot write {}: a folder has that name", path.display())));
    }
    let is_taken = path.symlink_metadata().is_ok();
    let written = (existing == Existing::Replace || !is_taken)
        && stage(path, existing == Existing::Replace, date, write).map_err(failed_at(path))?;
    if !written && existing == Existing::Refuse { Err(taken(path)) } else { Ok(written) }
}

fn stage(
    path: &Path,
    replace: bool,
    date: Option<SystemTime>,
    write: impl FnOnce(&mut dyn Sink) -> Result<()>,
) -> Result<bool> {
    // Replacing a link means replacing what it points to.
    let resolved = if replace { fs::canonicalize(path).ok() } else { None };
    let path = resolved.as_deref().unwrap_or(path);
    let (temporary, file) = Unfinished::file(nearest_folder(path))?;
    let file = fill(file, date, write)?;
    if resolved.is_some() {
        // FAT has no permissions to keep.
        let _ = fs::metadata(path).and_then(|old| file.set_permissions(old.permissions()));
        // The old content goes with the rename, so the new must be on the disk by then.
        file.sync_all()?;
    }
    drop(file);
    create_parent(path)?;
    Ok(rename(temporary.path(), path, replace)?)
}

pub(super) fn fill(
    file: File,
    date: Option<SystemTime>,
    write: impl FnOnce(&mut dyn Sink) -> Result<()>,
) -> Result<File> {
    let mut out = BufWriter::with_capacity(BUFFER, file);
    write(&mut out)?;
    let file = out.into_inner().map_err(io::IntoInnerError::into_error)?;
    // A share that refuses the date still holds a good file.
    let _ = date.map(|date| file.set_modified(date));
    Ok(file)
}

/// Tells whether it was renamed: without `replace`, not if another process took the name first.
pub(super) fn rename(from: &Path, to: &Path, replace: bool) -> io::Result<bool> {
    if replace {
        return fs::rename(from, to).map(|()| true);
    }
    let mut source = TempPath::try_from_path(from)?;
    source.disable_cleanup(true);
    match source.persist_noclobber(to) {
        Ok(()) => Ok(true),
        Err(_) if to.symlink_metadata().is_ok() => Ok(false),
        // Some file systems of cards and shares have neither an exclusive rename nor hard links.
        Err(_) => fs::rename(from, to).map(|()| true),
    }
}

/// Whether `path` is a pipe or a device, which must be written to and not replaced.
pub(crate) fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) && !is_disk(path)
}

/// A disk holds data that would be lost, so it counts as a file that exists.
#[cfg(unix)]
fn is_disk(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| std::os::unix::fs::FileTypeExt::is_block_device(&found.file_type()))
}

#[cfg(not(unix))]
fn is_disk(_: &Path) -> bool {
    false
}

/// Writes to a pipe or device, or with no path to standard output.
pub(crate) fn write_stream(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let attempt = || {
        let stream = match path {
            Some(path) => File::options().write(true).open(path)?,
            None => raw_standard_output()?,
        };
        let mut out = BufWriter::with_capacity(BUFFER, stream);
        write(&mut out)?;
        Ok(out.flush()?)
    };
    attempt().map_err(failed_at(path.unwrap_or(Path::new("standard output"))))
}

/// Lets a writer that goes back over its output write to a stream.
pub(crate) fn spool(out: &mut dyn Write, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
    let mut file = fill(tempfile::tempfile()?, None, write)?;
    file.rewind()?;
    Ok(io::copy(&mut file, out).map(drop)?)
}

/// Rust's own standard output searches all that it is given for line ends, which takes longer than decoding frames.
fn raw_standard_output() -> io::Result<File> {
    #[cfg(unix)]
    let owned = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let owned = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    owned.map(File::from)
}
