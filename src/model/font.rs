//! Opens the font that a setting names.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_nitro::text::Font;

use crate::model::Workspace;

impl Workspace {
    /// During an import, this is the font with the edits so far.
    pub(crate) fn open_font(&self, path: &Path) -> Result<Font> {
        let input = self.edited(&self.open(path)?);
        let read = || {
            if !Font::recognises(&input.blob.head(16)?) {
                return Err(Error::request(phrase!(
                    "a {}, but {} takes an NFTR",
                    input.format().title(),
                    Setting::Font
                )));
            }
            Font::read(&input.blob.bytes(limits::GRAPHICS_BYTES)?)
        };
        read().within(path.display())
    }
}
