//! What a format writes its parts through.

use std::path::Path;

use parapara_core::{Error, Result};
use serde::Serialize;

use super::{UnpackOptions, manifest};
use crate::output::{Sink, StagedFolder};
use crate::{Format, Input};

pub(crate) struct Unpacking<'a> {
    folder: &'a StagedFolder,
    #[expect(dead_code)]
    pub options: &'a UnpackOptions,
    warn: &'a (dyn Fn(&Error) + Sync),
}

impl<'a> Unpacking<'a> {
    pub(super) fn new(folder: &'a StagedFolder, options: &'a UnpackOptions, warn: &'a (dyn Fn(&Error) + Sync)) -> Self {
        Self { folder, options, warn }
    }

    pub(super) fn unpack(&self, input: &Input) -> Result<()> {
        input.format().handler().unpack(input, self)
    }

    pub fn warn(&self, warning: &Error) {
        (self.warn)(warning);
    }

    pub fn manifest(&self, format: Format, content: &impl Serialize) -> Result<()> {
        self.bytes(manifest::NAME, manifest::to_text(format, content)?.as_bytes())
    }

    pub fn bytes(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        self.file(name, |out| Ok(out.write_all(bytes)?))
    }

    pub fn file(&self, name: impl AsRef<Path>, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        self.folder.file(name, write)
    }
}
