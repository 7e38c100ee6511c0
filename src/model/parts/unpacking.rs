//! A folder that a file is being unpacked into. A handler writes the manifest and the parts through it.

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result};
use serde::Serialize;

use super::compression::Compression;
use super::manifest;
use crate::model::{Format, Input};
use crate::storage::{Blob, Sink, StagedFolder};
use crate::text::MANIFEST_NAME;

/// The choices of [`Workspace::unpack`](crate::Workspace::unpack).
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct UnpackOptions {
    /// Whether nested archives and compression are opened too.
    pub recursive: bool,
}

pub(crate) struct Unpacking<'a> {
    folder: &'a dyn StagedFolder,
    /// Where in `folder` this file's parts go, if it is a member of another.
    prefix: PathBuf,
    pub options: &'a UnpackOptions,
    /// Whether members stay exactly as stored, even those whose compression is part of the container's format.
    pub as_stored: bool,
    /// The compression around the whole file.
    compression: Option<Compression>,
    warn: &'a (dyn Fn(&Error) + Sync),
}

impl<'a> Unpacking<'a> {
    pub fn new(folder: &'a dyn StagedFolder, options: &'a UnpackOptions, warn: &'a (dyn Fn(&Error) + Sync)) -> Self {
        Self { folder, prefix: PathBuf::new(), options, as_stored: false, compression: None, warn }
    }

    pub fn unpack(mut self, input: &Input) -> Result<()> {
        self.compression =
            input.wrapper.as_ref().map(|wrapper| self.keep_stream(MANIFEST_NAME, wrapper)).transpose()?;
        input.format().handler().unpack(input, &self)
    }

    /// Unpacks a member as the folder `name`, all or nothing.
    pub(super) fn nested(&self, name: &Path, member: &Input) -> Result<()> {
        let prefix = self.prefix.join(name);
        let inner = Unpacking { prefix: prefix.clone(), ..Unpacking::new(self.folder, self.options, self.warn) };
        inner.unpack(member).or_else(|error| self.folder.discard(&prefix).and(Err(error)))
    }

    pub fn warn(&self, warning: &Error) {
        (self.warn)(warning);
    }

    pub fn manifest(&self, format: Format, content: &impl Serialize) -> Result<()> {
        self.bytes(MANIFEST_NAME, manifest::to_text(format, self.compression.as_ref(), content)?.as_bytes())
    }

    pub fn bytes(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        self.file(name, |out| Ok(out.write_all(bytes)?))
    }

    pub fn file(&self, name: impl AsRef<Path>, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        self.folder.file(&self.prefix.join(name), Box::new(write))
    }

    /// Adds a file with the bytes of `content`. A folder in memory keeps only a reference to them.
    pub fn copy(&self, name: impl AsRef<Path>, content: &Blob) -> Result<()> {
        self.folder.copy(&self.prefix.join(name), content)
    }
}
