//! Whoever takes the results of a conversion, once they have their names.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use parapara_core::{Error, Result};

use crate::storage::{Sink, WriteFile, WriteStream};

/// What a result is made from.
pub(crate) struct Provenance<'a> {
    pub input: &'a Path,
    /// The other files that it depends on, and must not replace.
    pub companions: &'a [PathBuf],
    /// The time that its files get.
    pub date: Option<SystemTime>,
    /// Whether it is one of many results of its input. Those are treated as the results of a batch are.
    pub is_part: bool,
}

/// Writes one file. It is not called if the file is there already.
pub(crate) enum Content<'a> {
    /// From start to end, which a pipe can take as it comes.
    Forward(WriteStream<'a>),
    /// Going back over what it has written.
    Seeking(WriteFile<'a>),
}

impl Content<'_> {
    pub fn write(self, out: &mut dyn Sink) -> Result<()> {
        match self {
            Self::Forward(write) => write(out),
            Self::Seeking(write) => write(out),
        }
    }
}

/// Writes the file that has a given index among those of one result.
pub(crate) type WriteNth<'a> = dyn FnMut(usize, &mut dyn Sink) -> Result<()> + 'a;

/// The defaults suit a recipient that takes only one file.
pub(crate) trait Recipient: Sync {
    /// There is no path if the result has no name.
    fn file(&self, from: &Provenance<'_>, path: Option<&Path>, content: Content<'_>) -> Result<()>;

    /// Files that belong together.
    fn files(&self, _from: &Provenance<'_>, _paths: &[PathBuf], _write: &mut WriteNth<'_>) -> Result<()> {
        Err(several_files())
    }

    fn folder(&self, _from: &Provenance<'_>, _path: &Path, _names: &[String], _write: &mut WriteNth<'_>) -> Result<()> {
        Err(several_files())
    }
}

pub(super) fn several_files() -> Error {
    Error::request("that would be several files; choose one cell, animation, frame, song or wave")
}
