//! The receiver of a conversion's results, after their paths have been chosen.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use parapara_core::{Error, Result};

use crate::model::{Input, Origin};
use crate::storage::{Sink, WriteFile, WriteStream};

/// What a result is made from.
pub(crate) struct Provenance<'a> {
    pub input: &'a Path,
    pub file: &'a Input,
    /// `None` if the result cannot be imported.
    pub origin: Option<&'a Origin>,
    /// The other files that the result depends on, and must not replace.
    pub companions: &'a [PathBuf],
    /// The modification time that the result's files get.
    pub date: Option<SystemTime>,
    /// Whether the result is one of many of its input. Such results are treated like those of a batch.
    pub is_part: bool,
    /// The text before the extension that tells this result from others of the same input, such as `.layer1`.
    pub tags: &'a str,
}

/// The function that writes one file. If the file exists already, the function may never be called.
pub(crate) enum Content<'a> {
    /// Writes from start to end, so the bytes can go straight to a pipe.
    Forward(WriteStream<'a>),
    /// Seeks back over what it has written, so the bytes must be buffered before they can go to a pipe.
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

/// Receives the results of a conversion. By default, a result of several files is refused.
pub(crate) trait Recipient: Sync {
    /// Receives a result that is one file. `path` is `None` if the result goes to standard output or back to the
    /// caller.
    fn file(&self, from: &Provenance<'_>, path: Option<&Path>, content: Content<'_>) -> Result<()>;

    /// Receives files that belong together, such as a sprite sheet and its atlas.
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
