//! Writing results so that nothing is lost: a file appears whole or not at all, and replaces nothing unasked.

mod file;
mod folder;
mod leftovers;
mod unfinished;

use std::ffi::OsString;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use parapara_core::{Error, ErrorKind, Result};

pub(crate) use file::{is_stream, spool, write_file, write_stream};
pub(crate) use folder::StagedFolder;
pub(crate) use unfinished::Unfinished;
pub use unfinished::abandon_unfinished_outputs;

/// Where a command puts its result. The default is the current folder, replacing nothing.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Output {
    /// A file or a folder. `-` is standard output.
    pub path: Option<PathBuf>,
    /// Whether files that exist may be replaced.
    pub replace: bool,
}

impl Output {
    /// A file or folder at `path`, replacing nothing.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), replace: false }
    }

    /// Whether the result goes to standard output.
    pub fn is_standard_output(&self) -> bool {
        self.path.as_deref() == Some(Path::new("-"))
    }

    /// In lower case; empty if there is none.
    pub(crate) fn extension(&self) -> String {
        self.path.as_deref().and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Writes a command's one result, and gives its path. `default_name` is used if only a folder was chosen, or nothing.
    pub(crate) fn write(
        &self,
        default_name: impl FnOnce() -> OsString,
        write: impl FnOnce(&mut dyn Sink) -> Result<()>,
    ) -> Result<PathBuf> {
        let path = match &self.path {
            Some(folder) if names_a_folder(folder) => folder.join(default_name()),
            Some(path) => path.clone(),
            None => default_name().into(),
        };
        if self.is_standard_output() || is_stream(&path) {
            write_stream((!self.is_standard_output()).then_some(&path), |out| spool(out, write))?;
        } else {
            write_file(&path, self.existing(), None, write)?;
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

/// A file that is being written.
pub(crate) trait Sink: Write + Seek {}

impl<T: Write + Seek> Sink for T {}

/// Whether `path` is a folder, or is written with a final slash as one.
pub(crate) fn names_a_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

pub(crate) fn taken(path: &Path) -> Error {
    let problem = format!("{} exists; add --force to replace it, or choose another name with -o", path.display());
    Error::new(ErrorKind::Io(io::ErrorKind::AlreadyExists), problem)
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

fn create_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)
}
