//! Where results are written. A file, a set of files or a folder appears whole or not at all. An existing file is
//! replaced only if the caller asks for that, and an input never is.

use std::io::{self, Seek, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Component, Path};
use std::time::SystemTime;

use parapara_core::limits::{self, Limit};
use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, phrase};

use super::blob::Blob;
use super::sources::Sources;

/// A file that is being written.
pub(crate) trait Sink: Write + Seek + Send {}

impl<T: Write + Seek + Send> Sink for T {}

pub(crate) type WriteFile<'a> = Box<dyn FnOnce(&mut dyn Sink) -> Result<()> + 'a>;
pub(crate) type WriteStream<'a> = Box<dyn FnOnce(&mut dyn Write) -> Result<()> + 'a>;

/// A [`WriteFile`] that writes `bytes` and nothing else.
pub(crate) fn writing(bytes: &[u8]) -> WriteFile<'_> {
    Box::new(|out| Ok(out.write_all(bytes)?))
}

/// A place to write results. Where a method takes a `date`, the files get that as their modification time.
pub(crate) trait Destination: Send + Sync {
    /// Writes one file. Gives `false`, and writes nothing, if the name is taken and `policy` says to skip such files.
    fn file(&self, path: &Path, policy: Policy<'_>, date: Option<SystemTime>, write: WriteFile<'_>) -> Result<bool>;

    fn file_set<'a>(&'a self, sources: &'a Sources, date: Option<SystemTime>) -> Box<dyn FileSet + 'a>;

    fn folder(&self, path: &Path, date: Option<SystemTime>) -> Result<Box<dyn StagedFolder + '_>>;

    /// Writes to a pipe, or with no path to standard output.
    fn stream(&self, path: Option<&Path>, write: WriteStream<'_>) -> Result<()>;

    /// Runs `write` into temporary storage with no name, and gives the bytes, to be compared or copied to a stream.
    fn spool(&self, write: WriteFile<'_>) -> Result<Blob>;

    /// An empty folder that only this process uses.
    fn scratch_folder(&self) -> Result<Box<dyn ScratchFolder>>;

    fn remove(&self, path: &Path) -> Result<()>;

    /// Appends to the file `path`, which is created if it is missing. `extend` is given the file's bytes from `offset`
    /// on, and returns the bytes to append. The file is locked meanwhile, so no other run can append in between.
    fn append(&self, path: &Path, offset: u64, extend: &mut dyn FnMut(&[u8]) -> Vec<u8>) -> Result<()>;

    /// Waits until no other run is changing `folder`, and keeps other runs out until the returned guard is dropped.
    fn lock(&self, folder: &Path) -> Result<Box<dyn Send>>;

    /// Records that the result at this path has just been found up to date, so that later runs need not compare it
    /// again.
    fn mark_as_checked(&self, _path: &Path, _date: Option<SystemTime>) {}

    /// How much a cache may keep in a scratch folder.
    fn cache_limit(&self) -> Limit {
        limits::CACHED_BYTES
    }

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

    /// Makes `commit` flush each file to the medium before it renames the next. If a card is pulled out meanwhile, no
    /// later file is there without the earlier ones.
    fn flush_each(&mut self) {}

    /// Gives the files their names, in the order in which they were added.
    fn commit(self: Box<Self>) -> Result<()>;
}

/// A folder whose files appear only when all are written. The name of a file may include subfolders.
pub(crate) trait StagedFolder: Sync {
    fn file(&self, name: &Path, write: WriteFile<'_>) -> Result<()>;

    /// Adds a file with the bytes of `content`. An implementation may put off reading `content` until the new file is
    /// read.
    fn copy(&self, name: &Path, content: &Blob) -> Result<()> {
        self.file(name, Box::new(|out| content.copy_to(out)))
    }

    fn has(&self, name: &Path) -> bool;

    /// Removes everything that was added under `name`.
    fn discard(&self, name: &Path) -> Result<()>;

    /// Gives the staged folder its real name. If a folder of that name exists, the files are moved into it instead. A
    /// failure changes nothing.
    fn commit(self: Box<Self>, policy: Policy<'_>) -> Result<()>;
}

/// A temporary folder, which is removed with all its content when this value is dropped.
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
    /// Gives `true` if the file `path` is to be written, and `false` if it is to be skipped. Fails if writing is
    /// forbidden, because the name belongs to a folder, to an input, or to a file that may not be replaced.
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

/// A function that adds "cannot write `path`" to I/O errors. Other errors are about the input, and pass unchanged.
pub(crate) fn failed_at(path: &Path) -> impl Fn(Error) -> Error {
    move |error| match error.kind() {
        ErrorKind::Io(_) => error.within(format_args!("cannot write {}", path.display())),
        _ => error,
    }
}
