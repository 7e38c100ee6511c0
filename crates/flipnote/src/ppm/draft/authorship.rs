//! A draft's authors, names and time.

use parapara_core::{Result, Within};

use super::Draft;
use crate::author::StoredName;
use crate::layout_file::fingerprint;
use crate::ppm::filename::{Filename, parse_fragment};
use crate::{Author, Authors, ConsoleId, Timestamp};

/// The name on disk has three digits for the edit count.
const MAX_EDITS: u16 = 999;

impl Draft {
    /// Who made it.
    pub fn authors(&self) -> Authors {
        self.header.authors()
    }

    /// Sets the names, IDs and filenames outright, from a changed copy of [`Draft::authors`]. Regions follow from the
    /// IDs. To record an edit, use [`Draft::save_as`].
    pub fn set_authors(&mut self, authors: &Authors) -> Result<()> {
        let (old, mut new) = (self.authors(), self.header.clone());
        let root = (&mut new.root_name, &mut new.root_id, &mut new.root_fragment);
        update(root, &old.root, &authors.root, parse_fragment).within("root author")?;
        let parent = (&mut new.parent_name, &mut new.parent_id, &mut new.parent_filename);
        update(parent, &old.parent, &authors.parent, Filename::parse).within("parent author")?;
        let current = (&mut new.current_name, &mut new.current_id, &mut new.current_filename);
        update(current, &old.current, &authors.current, Filename::parse).within("current author")?;
        self.header = new;
        Ok(())
    }

    /// When it was last saved.
    pub fn modified(&self) -> Timestamp {
        self.header.modified
    }

    /// Sets [`Draft::modified`] alone.
    pub fn set_modified(&mut self, time: Timestamp) {
        self.header.modified = time;
    }

    /// Records an edit as a console does. The last author's own edit counts up in the filename. Anyone else becomes the
    /// current author under a new filename, and the last author becomes the parent. The root never changes.
    pub fn save_as(&mut self, name: &str, id: ConsoleId, time: Timestamp) -> Result<()> {
        let header = &mut self.header;
        let name = if name == header.current_name.text() { header.current_name } else { StoredName::new(name)? };
        let before = header.current_filename;
        if id == header.current_id {
            header.current_filename.edits = before.edits.saturating_add(1).min(MAX_EDITS);
        } else {
            (header.parent_name, header.parent_id) = (header.current_name, header.current_id);
            header.parent_filename = before;
            header.current_filename = Filename::new(id, time, salted(before, 0));
        }
        (header.current_name, header.current_id, header.modified) = (name, id, time);
        Ok(())
    }

    /// Gives the note a filename of its own, which follows from the old one and `salt`. Drafts that one author starts
    /// in the same second share a name until they are renamed with different salts.
    pub fn rename(&mut self, salt: u64) {
        let header = &mut self.header;
        let old = header.current_filename;
        let new = Filename::new(header.current_id, header.modified, salted(old, salt));
        // A note with no ancestors is its own parent and root.
        if header.parent_filename == old && header.root_fragment == old.fragment() {
            (header.parent_filename, header.root_fragment) = (new, new.fragment());
        }
        header.current_filename = new;
    }

    /// The file's name, with `.ppm`, on the card of `console`; with none, of the console that named the note.
    pub fn name_on_disk(&self, console: Option<ConsoleId>) -> String {
        self.header.current_filename.on_disk(console) + ".ppm"
    }
}

fn salted(name: Filename, salt: u64) -> u64 {
    fingerprint(name.to_bytes().into_iter().map(u64::from).chain([salt]))
}

/// Only what differs is stored anew, since text does not show every byte of a field.
fn update<F>(
    (name, id, filename): (&mut StoredName, &mut ConsoleId, &mut F),
    old: &Author,
    new: &Author,
    parse_filename: fn(&str) -> Result<F>,
) -> Result<()> {
    if new.name != old.name {
        *name = StoredName::new(&new.name)?;
    }
    if new.filename != old.filename {
        *filename = parse_filename(&new.filename)?;
    }
    *id = new.id.parse()?;
    Ok(())
}
