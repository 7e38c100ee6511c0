//! Where results are written. A file, a set of files or a folder appears whole or not at all, replaces nothing unasked,
//! and never replaces an input.

use std::io::{self, Seek, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Component, Path};
use std::time::SystemTime;

use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, phrase};

use super::blob::Blob;
use super::sources::Sources;

/// A file that is being written.
pub(crate) trait Sink: Write + Seek + Send {}

impl<T: Write + Seek + Send> Sink for T {}

pub(crate) type WriteFile<'a> = Box<dyn FnOnce(&mut dyn Sink) -> Result<()> + 'a>;
pub(crate) type WriteStream<'a> = Box<dyn FnOnce(&mut dyn Write) -> Result<()> + 'a>;

/// Writes just `bytes`.
pub(crate) fn writing(bytes: &[u8]) -> WriteFile<'_> {
    Box::new(|out| Ok(out.write_all(bytes)?))
}

/// Files get `date` as their time, where one is given.
pub(crate) trait Destination: Send + Sync {
    /// Tells whether it wrote the file: it does not if the name is taken and `policy` says to skip that.
    fn file(&self, path: &Path, policy: Policy<'_>, date: Option<SystemTime>, write: WriteFile<'_>) -> Result<bool>;

    fn file_set<'a>(&'a self, sources: &'a Sources, date: Option<SystemTime>) -> Box<dyn FileSet + 'a>;

    fn folder(&self, path: &Path, date: Option<SystemTime>) -> Result<Box<dyn StagedFolder + '_>>;

    /// Writes to a pipe, or with no path to standard output.
    fn stream(&self, path: Option<&Path>, write: WriteStream<'_>) -> Result<()>;

    /// Holds what `write` writes under no name, for comparing it or passing it on to a stream.
    fn spool(&self, write: WriteFile<'_>) -> Result<Blob>;

    /// An empty folder that only this process uses.
    fn scratch_folder(&self) -> Result<Box<dyn ScratchFolder>>;

    fn remove(&self, path: &Path) -> Result<()>;

    /// Shows `extend` what the file holds after `offset`, and appends what it gives. No other run can add to the file in
    /// between. The file is made if it is missing.
    fn append(&self, path: &Path, offset: u64, extend: &mut dyn FnMut(&[u8]) -> Vec<u8>) -> Result<()>;

    /// Waits until no other run is changing `folder`, and keeps them out until the result is dropped.
    fn lock(&self, folder: &Path) -> Result<Box<dyn Send>>;

    /// Records that a result was found to be right just now, so that later runs need not compare it again.
    fn mark_as_checked(&self, _path: &Path, _date: Option<SystemTime>) {}

    fn is_read_only(&self, _path: &Path) -> bool {
        false
    }

    /// Whether `folder` is, or would be made, on `device` or on one of its partitions.
    fn lies_on(&self, _folder: &Path, _device: &Path) -> bool {
        false
    }
}

/// Files that belong together, and so appear only when all are written.
pub(crate) trait FileSet {
    fn add(&mut self, path: &Path, existing: Existing, write: WriteFile<'_>) -> Result<()>;

    /// Has each file reach the medium before the next gets its name, so that pulling a card out keeps their order.
    fn flush_each(&mut self) {}

    /// Gives the files their names, in the order in which they were added.
    fn commit(self: Box<Self>) -> Result<()>;
}

/// A folder whose files appear only when all are written. Their names may have folders in them.
pub(crate) trait StagedFolder: Sync {
    fn file(&self, name: &Path, write: WriteFile<'_>) -> Result<()>;

    /// Adds a file that has the bytes of `content`, which need not be read until the file is.
    fn copy(&self, name: &Path, content: &Blob) -> Result<()> {
        self.file(name, Box::new(|out| content.copy_to(out)))
    }

    fn has(&self, name: &Path) -> bool;

    /// Takes back all that was added under `name`.
    fn discard(&self, name: &Path) -> Result<()>;

    /// Gives the folder its name, or moves all of its files into the one that exists, or fails and changes nothing.
    fn commit(self: Box<Self>, policy: Policy<'_>) -> Result<()>;
}

/// Dropping it removes the folder with all that it holds.
pub(crate) trait ScratchFolder: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn path(&self) -> &Path;
}

/// What to do when the name of a result is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Existing {
    Refuse,
    Skip,
    Replace,
}

/// What a result may replace.
#[derive(Clone, Copy)]
pub(crate) struct Policy<'a> {
    pub existing: Existing,
    pub sources: &'a Sources,
}

impl Policy<'_> {
    /// Whether the file `path` is to be written, and not skipped. Fails if it may not be.
    pub fn allows(self, path: &Path) -> Result<bool> {
        let files = self.sources.files();
        if !files.is_taken(path) {
            return Ok(true);
        }
        if files.is_folder(path) {
            return Err(Error::request(format!("cannot write {}: a folder has that name", path.display())));
        }
        if self.existing == Existing::Skip {
            return Ok(false);
        }
        self.sources.refuse(path)?;
        if self.existing == Existing::Refuse {
            let error = Error::new(ErrorKind::Io(io::ErrorKind::AlreadyExists), format!("{} exists", path.display()));
            let advice =
                phrase!("add {} to replace it, or choose another name with {}", Setting::Force, Setting::Output);
            return Err(error.advising(advice));
        }
        Ok(true)
    }
}

/// Fails if the name of a file in a [`StagedFolder`] could lead outside it.
pub(crate) fn plain_name(name: &Path) -> Result<&Path> {
    if name.components().all(|component| matches!(component, Component::Normal(_))) {
        Ok(name)
    } else {
        Err(Error::malformed(format!("the name {} leads outside its folder", name.display())))
    }
}

/// Names `path` in an error of the system. Any other error is about the input.
pub(crate) fn failed_at(path: &Path) -> impl Fn(Error) -> Error {
    move |error| match error.kind() {
        ErrorKind::Io(_) => error.within(format_args!("cannot write {}", path.display())),
        _ => error,
    }
}
