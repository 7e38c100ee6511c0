//! Who saves a note, and when.

use std::path::PathBuf;

use parapara_core::{Error, Result, Within, limits};
use parapara_flipnote::{AnyDraft, Author, Note, Timestamp};

use crate::model::Workspace;
use crate::storage::Blob;
use crate::text::dates;

/// Who saves a note, and when. In an edited note, a name or ID that is not set here stays as it is.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Authorship {
    /// The name, of at most 10 characters.
    pub name: Option<String>,
    /// The Flipnote Studio ID: 16 hexadecimal digits for a DSi note, and 18 for a 3DS note.
    pub id: Option<String>,
    /// A note whose current author gives the name and the ID, where those are not set.
    pub from: Option<PathBuf>,
    /// What the console's clock would show; by default this computer's local time.
    pub date: Option<Timestamp>,
}

impl Authorship {
    /// The author's name and ID, and the time of saving. `name` and `id` are the defaults for what is not set.
    pub(super) fn resolve(&self, workspace: &Workspace, name: &str, id: &str) -> Result<(String, String, Timestamp)> {
        let (name, id) = match &self.from {
            Some(path) => workspace.open_blob(path).and_then(|blob| current_author(&blob)).within(path.display())?,
            None => (name.to_owned(), id.to_owned()),
        };
        let date = self.date.map_or_else(|| workspace.host.console_time(), Ok)?;
        Ok((self.name.clone().unwrap_or(name), self.id.clone().unwrap_or(id), date))
    }

    /// Records an edit of an opened note as a console does, unless nothing has changed and no author or date is set.
    pub(super) fn record_edit(&self, workspace: &Workspace, draft: &mut impl AnyDraft) -> Result<()> {
        if *self == Self::default() && draft.is_unchanged() {
            return Ok(());
        }
        let author = draft.authors().current;
        let (name, id, date) = self.resolve(workspace, &author.name, &author.id)?;
        draft.save_as(&name, &id, date)
    }
}

pub(super) fn locked_by(author: &Author) -> Error {
    Error::request(format!("its author, {}, locked this note against changes by others", author.display_name()))
}

fn current_author(note: &Blob) -> Result<(String, String)> {
    let author = Note::parse(&note.bytes(limits::NOTE_BYTES)?)?.metadata().authors.current.clone();
    Ok((author.name, author.id))
}

/// Reads a date for a note, such as `2015-05-10` or `2015-05-10T20:02:36`.
pub fn parse_date(text: &str) -> Result<Timestamp> {
    dates::parse(text)
}
