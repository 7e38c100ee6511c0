//! One file, written under a temporary name and then renamed.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::time::SystemTime;

use parapara_core::Result;

use super::publish::{Move, publish};
use super::unfinished::Unfinished;
use super::{Existing, Policy, Sink, failed_at, nearest_folder};

const BUFFER: usize = 64 << 10;

/// Writes the file `path`, and tells whether it did: it does not if the name is taken and that is to be skipped.
pub(crate) fn write_file(
    path: &Path,
    policy: Policy<'_>,
    date: Option<SystemTime>,
    write: impl FnOnce(&mut dyn Sink) -> Result<()>,
) -> Result<bool> {
    if !policy.allows(path)? {
        return Ok(false);
    }
    let stage = || {
        // What a link points to may be on another disk.
        let resolved = (policy.existing == Existing::Replace).then(|| path.canonicalize().ok()).flatten();
        let (temporary, file) = Unfinished::file(nearest_folder(resolved.as_deref().unwrap_or(path)))?;
        fill(file, date, write).map(|_| temporary)
    };
    let temporary = stage().map_err(failed_at(path))?;
    let only = Move { staged: temporary.path().into(), target: path.into(), existing: policy.existing };
    Ok(publish(vec![only], policy.sources, false)? == 1)
}

/// Whether the file `path` holds just what `write` writes.
pub(crate) fn holds(path: &Path, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<bool> {
    let (mut new, mut old) = (fill(tempfile::tempfile()?, None, write)?, File::open(path)?);
    if new.metadata()?.len() != old.metadata()?.len() {
        return Ok(false);
    }
    new.rewind()?;
    let (mut new, mut buffer) = (BufReader::with_capacity(BUFFER, new), vec![0; BUFFER]);
    loop {
        let block = new.fill_buf()?;
        let length = block.len();
        old.read_exact(&mut buffer[..length])?;
        if length == 0 || *block != buffer[..length] {
            return Ok(length == 0);
        }
        new.consume(length);
    }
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
