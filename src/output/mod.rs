//! Writing results so that nothing is lost: a file, a set or a folder appears whole or not at all, replaces nothing
//! unasked, and never replaces an input.

mod file;
mod folder;
mod identity;
mod leftovers;
mod lock;
mod publish;
mod set;
mod sources;
mod unfinished;

use std::ffi::OsString;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use parapara_core::phrase;
use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result};

pub(crate) use file::{holds, is_stream, spool, write_file, write_stream};
pub(crate) use folder::StagedFolder;
pub(crate) use identity::{FileId, Stamp, file_behind, touched};
pub(crate) use leftovers::is_work_file;
pub(crate) use lock::FolderLock;
pub(crate) use set::FileSet;
pub(crate) use sources::Sources;
pub use unfinished::abandon_unfinished_outputs;
pub(crate) use unfinished::{Unfinished, uninterrupted};

/// Where a command puts its result. The default is the current folder, replacing nothing.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Output {
    /// A file or a folder. `-` is standard output.
    pub path: Option<PathBuf>,
    /// Whether files that exist may be replaced.
    pub replace: bool,
    /// Files that the caller has read for this command, such as a key. Like its inputs, they are never replaced.
    pub keep: Vec<PathBuf>,
}

impl Output {
    /// A file or folder at `path`, replacing nothing.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..Self::default() }
    }

    /// Whether the result goes to standard output.
    pub fn is_standard_output(&self) -> bool {
        self.path.as_deref() == Some(Path::new("-"))
    }

    /// In lower case; empty if there is none.
    pub(crate) fn extension(&self) -> String {
        self.path.as_deref().and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// The sources of a command that reads `inputs`.
    pub(crate) fn sources(&self, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Sources {
        let sources = Sources::default();
        sources.add(inputs);
        sources.add(&self.keep);
        sources
    }

    /// Where a command's one result goes. `default_name` is used if only a folder was chosen, or nothing.
    pub(crate) fn file(&self, default_name: impl FnOnce() -> OsString) -> PathBuf {
        match &self.path {
            Some(folder) if names_a_folder(folder) => folder.join(default_name()),
            Some(path) => path.clone(),
            None => default_name().into(),
        }
    }

    /// Writes a command's one result to [`Output::file`], and gives that path.
    pub(crate) fn write(
        &self,
        sources: &Sources,
        default_name: impl FnOnce() -> OsString,
        write: impl FnOnce(&mut dyn Sink) -> Result<()>,
    ) -> Result<PathBuf> {
        let path = self.file(default_name);
        if self.is_standard_output() || is_stream(&path) {
            write_stream((!self.is_standard_output()).then_some(&path), |out| spool(out, write))?;
        } else {
            write_file(&path, Policy { existing: self.existing(), sources }, None, write)?;
        }
        Ok(path)
    }

    pub(crate) fn existing(&self) -> Existing {
        if self.replace { Existing::Replace } else { Existing::Refuse }
    }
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
        if path.symlink_metadata().is_err() {
            return Ok(true);
        }
        if path.is_dir() {
            return Err(Error::request(format!("cannot write {}: a folder has that name", path.display())));
        }
        if self.existing == Existing::Skip {
            return Ok(false);
        }
        self.sources.refuse(path)?;
        if self.existing == Existing::Refuse {
            let error = Error::new(ErrorKind::Io(io::ErrorKind::AlreadyExists), format!("{} exists", path.display()));
            return Err(error.advising(phrase!(
                "add {} to replace it, or choose another name with {}",
                Setting::Force,
                Setting::Output
            )));
        }
        Ok(true)
    }
}

/// A file that is being written.
pub(crate) trait Sink: Write + Seek {}

impl<T: Write + Seek> Sink for T {}

/// Whether `path` is a folder, or is written with a final slash as one.
pub(crate) fn names_a_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Names `path` in an error of the system. Any other error is about the input.
fn failed_at(path: &Path) -> impl Fn(Error) -> Error {
    move |error| match error.kind() {
        ErrorKind::Io(_) => error.within(format_args!("cannot write {}", path.display())),
        _ => error,
    }
}

/// The nearest folder above `path` that exists. Staging there means that a failure leaves no new, empty folder.
fn nearest_folder(path: &Path) -> &Path {
    path.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(Path::new("."))
}
