//! What a format writes its parts through.

use std::path::Path;

use parapara_core::{Error, Result};
use serde::Serialize;

use super::{Compression, UnpackOptions, manifest};
use crate::output::{Existing, Policy, Sink, Sources, StagedFolder};
use crate::{Format, Input};

pub(crate) struct Unpacking<'a> {
    folder: &'a StagedFolder,
    pub options: &'a UnpackOptions,
    /// Whether even the compression that is a container's own is left as it is.
    pub(super) as_stored: bool,
    /// The compression round the whole file.
    compression: Option<Compression>,
    warn: &'a (dyn Fn(&Error) + Sync),
}

impl<'a> Unpacking<'a> {
    pub(super) fn new(folder: &'a StagedFolder, options: &'a UnpackOptions, warn: &'a (dyn Fn(&Error) + Sync)) -> Self {
        Self { folder, options, as_stored: false, compression: None, warn }
    }

    pub(super) fn unpack(mut self, input: &Input) -> Result<()> {
        self.compression =
            input.wrapper.as_ref().map(|wrapper| self.keep_stream(manifest::NAME, wrapper)).transpose()?;
        input.format().handler().unpack(input, &self)
    }

    /// Unpacks a member as the folder `name`, all or nothing.
    pub(super) fn nested(&self, name: &Path, member: &Input) -> Result<()> {
        let folder = StagedFolder::new(&self.folder.stage().join(name), None)?;
        Unpacking::new(&folder, self.options, self.warn).unpack(member)?;
        folder.commit(Policy { existing: Existing::Refuse, sources: &Sources::default() })
    }

    pub fn warn(&self, warning: &Error) {
        (self.warn)(warning);
    }

    pub fn manifest(&self, format: Format, content: &impl Serialize) -> Result<()> {
        self.bytes(manifest::NAME, manifest::to_text(format, self.compression.as_ref(), content)?.as_bytes())
    }

    pub fn bytes(&self, name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        self.file(name, |out| Ok(out.write_all(bytes)?))
    }

    pub fn file(&self, name: impl AsRef<Path>, write: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        self.folder.file(name, write)
    }
}
