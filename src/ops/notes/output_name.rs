//! Keeps one console's note from being saved under the other's extension.

use std::path::Path;

use parapara_core::wording::Operation;
use parapara_core::{Error, Result, phrase};
use parapara_flipnote::NoteKind;

use crate::model::{Format, Kind, Output, Workspace, extensions};

/// Fails if a `result` is to be written under the extension of another kind of note.
pub(super) fn check(workspace: &Workspace, result: Format, output: &Output) -> Result<()> {
    let file = output.path.as_deref().filter(|path| !workspace.files.is_folder(path));
    let extension = file.and_then(Path::extension).unwrap_or_default().to_string_lossy();
    let is_other = |other: &Format| other.kind() == Kind::Note && other.has_extension(&extension);
    // A comment is a 3DS note with fewer sections.
    let family = |format: Format| match format.handler().note_kind() {
        Some(NoteKind::Comment) => Some(NoteKind::Kwz),
        kind => kind,
    };
    match workspace.formats.all().find(is_other).filter(|&other| family(other) != family(result)) {
        Some(other) => Err(Error::request(format!("the result is a {}, not a {}", result.title(), other.title()))
            .advising(phrase!("{} turns one into the other", Operation::Convert))),
        None => Ok(()),
    }
}

impl Workspace {
    /// Fails if a note is to be written under a name that promises a picture, a video or the like.
    #[doc(hidden)]
    pub fn check_note_name(&self, output: &Output) -> Result<()> {
        // A 3DS's folder icon shares its extension with Windows' icons.
        extensions::refuse_everyday(self, output, "a Flipnote", |extension| extension == "ico")
    }
}
