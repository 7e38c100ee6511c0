//! One file, written under a temporary name and then renamed.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::SystemTime;

use parapara_core::Result;

use super::nearest_folder;
use super::publish::{Move, publish};
use super::unfinished::Unfinished;
use crate::storage::{Existing, Policy, Sink, failed_at};

const BUFFER: usize = 64 << 10;

/// Writes the file `path`, and tells whether it did: it does not if the name is taken and that is to be skipped.
pub(super) fn write_file(
    path: &Path,
    policy: Policy<'_>,
    date: Option<SystemTime>,
    write: impl FnOnce(&mut dyn Sink) -> Result<()>,
) -> Result<bool> {
    if !policy.allows(path)? {
        return Ok(false);
    }
    let stage = || {
        // If `path` is a link, the file is staged beside the link's target, which may be on another disk.
        let resolved = (policy.existing == Existing::Replace).then(|| path.canonicalize().ok()).flatten();
        let (temporary, file) = Unfinished::file(nearest_folder(resolved.as_deref().unwrap_or(path)))?;
        fill(file, date, write).map(|_| temporary)
    };
    let temporary = stage().map_err(failed_at(path))?;
    let only = Move { staged: temporary.path().into(), target: path.into(), existing: policy.existing };
    Ok(publish(vec![only], policy.sources, false)? == 1)
}

pub(super) fn fill(
    file: File,
    date: Option<SystemTime>,
    write: impl FnOnce(&mut dyn Sink) -> Result<()>,
) -> Result<File> {
    let mut out = BufWriter::with_capacity(BUFFER, file);
    write(&mut out)?;
    let file = out.into_inner().map_err(io::IntoInnerError::into_error)?;
    // Some network shares refuse to set a date. The file is good all the same.
    let _ = date.map(|date| file.set_modified(date));
    Ok(file)
}

/// Writes to a pipe or device, or with no path to standard output.
pub(super) fn write_stream(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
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

/// Standard output as a plain file. Rust's own `Stdout` searches everything for line ends, which takes longer than
/// decoding frames.
fn raw_standard_output() -> io::Result<File> {
    #[cfg(unix)]
    let owned = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let owned = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    owned.map(File::from)
}
