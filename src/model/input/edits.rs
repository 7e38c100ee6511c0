//! Files as an import has changed them so far.

use std::path::PathBuf;

use super::{Input, Location};
use crate::model::Workspace;
use crate::storage::{Blob, locked};

impl Workspace {
    /// A path that is the same however the file was named.
    pub(crate) fn key_of(&self, file: &Input) -> PathBuf {
        self.files.absolute(&file.location.as_ref().map_or_else(|| file.path().into(), Location::path))
    }

    pub(crate) fn is_same_file(&self, a: &Input, b: &Input) -> bool {
        self.key_of(a) == self.key_of(b)
    }

    /// `file` with its new content, if it has any.
    pub(crate) fn edited(&self, file: &Input) -> Input {
        let content = self.edits.as_ref().and_then(|edits| locked(edits).get(&self.key_of(file)).cloned());
        Input { blob: content.unwrap_or_else(|| file.blob.clone()), ..file.clone() }
    }

    pub(crate) fn set_edited(&self, file: &Input, content: Blob) {
        self.edits.iter().for_each(|edits| _ = locked(edits).insert(self.key_of(file), content.clone()));
    }
}
