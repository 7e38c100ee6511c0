//! Finding and opening what a command works on.

mod blob;
mod list;
mod member;
mod naming;
mod walk;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};

use crate::formats::{self, Format, Identity};
pub(crate) use blob::Blob;
pub(crate) use member::{Member, open as open_blob};
pub(crate) use naming::{absolute, is_litter};
pub use walk::Inputs;

/// An opened file of a known format.
#[derive(Debug, Clone)]
pub struct Input {
    path: PathBuf,
    format: Format,
    pub(crate) blob: Blob,
    /// Where its results belong in an output folder, without their extension.
    pub(crate) stem: PathBuf,
    /// How many containers it is inside.
    depth: u64,
}

/// One thing that a walk came across.
#[derive(Debug)]
#[non_exhaustive]
pub enum Found {
    /// A file of a known format.
    Input(Input),
    /// Something in a folder that is not ours, and what it is, such as `Netpbm picture`.
    PassedOver(PathBuf, &'static str),
    /// A file that could not be opened, or that was named and is not ours.
    Failed(PathBuf, Error),
}

impl Input {
    /// Opens a file and finds its format from its content. `-` is standard input.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Inputs::new([path.as_ref()]).only()
    }

    /// Opens a file as `format`, whatever it looks like.
    pub fn open_as(path: impl AsRef<Path>, format: Format) -> Result<Self> {
        Inputs { format: Some(format), ..Inputs::new([path.as_ref()]) }.only()
    }

    /// The path by which it was found.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Its size in bytes.
    pub fn size(&self) -> u64 {
        self.blob.size()
    }

    pub(crate) fn file_name(&self) -> Option<Cow<'_, str>> {
        self.path.file_name().map(|name| name.to_string_lossy())
    }
}

/// How a file was come by.
#[derive(Clone, Copy)]
enum Origin<'a> {
    /// It was asked for, perhaps as a certain format, so it is never passed over.
    Named(Option<Format>),
    InFolder,
    Inside(&'a Input),
}

impl Found {
    fn identify(path: PathBuf, stem: PathBuf, blob: Result<Blob>, origin: Origin<'_>) -> Self {
        let identified = blob.and_then(|blob| match origin {
            Origin::Named(Some(format)) => Ok((Identity::Ours(format), blob)),
            _ => Ok((formats::identify(&path, &blob)?, blob)),
        });
        let depth = if let Origin::Inside(container) = origin { container.depth + 1 } else { 0 };
        match identified {
            Ok((Identity::Ours(format), blob)) => Self::Input(Input { path, format, blob, stem, depth }),
            Ok((Identity::Foreign(foreign), _)) => match origin {
                Origin::Named(_) => Self::Failed(path, Error::unsupported(foreign.explanation)),
                _ => Self::PassedOver(path, foreign.name),
            },
            Ok((Identity::Ruined(error), _)) | Err(error) => Self::Failed(path, error),
        }
    }

    fn into_input(self) -> Result<Input> {
        match self {
            Self::Input(input) => Ok(input),
            Self::PassedOver(path, what) => Err(Error::unsupported(what)).within(path.display()),
            Self::Failed(path, error) => Err(error).within(path.display()),
        }
    }
}
