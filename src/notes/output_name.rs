//! Keeps one console's note from being saved under the other's extension.

use std::path::Path;

use parapara_core::phrase;
use parapara_core::wording::Operation;
use parapara_core::{Error, Result};

use crate::convert::extensions;
use crate::formats::Kind;
use crate::{Format, Output};

/// Fails if a `result` is to be written under the extension of another kind of note.
pub(super) fn check(result: Format, output: &Output) -> Result<()> {
    let file = output.path.as_deref().filter(|path| !path.is_dir());
    let extension = file.and_then(Path::extension).unwrap_or_default().to_string_lossy();
    let is_other = |other: &Format| other.kind() == Kind::Note && other.has_extension(&extension);
    // A comment is a 3DS note with fewer sections.
    let family = |format: Format| if format.name() == "kwc" { "kwz" } else { format.name() };
    match Format::all().find(is_other).filter(|&other| family(other) != family(result)) {
        Some(other) => Err(Error::request(format!("the result is a {}, not a {}", result.title(), other.title()))
            .advising(phrase!("{} turns one into the other", Operation::Convert))),
        None => Ok(()),
    }
}

/// Fails if a note is to be written under a name that promises a picture, a video or the like.
#[doc(hidden)]
pub fn check_note_name(output: &Output) -> Result<()> {
    // A 3DS's folder icon shares its extension with Windows' icons.
    extensions::refuse_everyday(output, "a Flipnote", |extension| extension == "ico")
}
