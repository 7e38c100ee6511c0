//! A draft's authors, names and times.

use std::hash::{Hash, Hasher};

use parapara_core::{Result, WideHasher, Within};

use super::Draft;
use crate::author::StoredName;
use crate::kwz::names::{Filename, Id};
use crate::{Authors, Timestamp};

const PARENT: usize = 1;
const CURRENT: usize = 2;

impl Draft {
    /// Who made it.
    pub fn authors(&self) -> Authors {
        self.header.metadata(self.kind).authors
    }

    /// Sets the names, IDs and filenames outright, from a changed copy of [`Draft::authors`]. A filename may be a DSi's.
    /// To record an edit, use [`Draft::save_as`].
    pub fn set_authors(&mut self, authors: &Authors) -> Result<()> {
        let (old, mut header) = (self.authors(), self.header.clone());
        let pairs = [(&old.root, &authors.root), (&old.parent, &authors.parent), (&old.current, &authors.current)];
        // Only what differs is stored anew, since text does not show every byte of a field.
        for (who, (old, new)) in pairs.into_iter().enumerate() {
            let place = ["root author", "parent author", "current author"][who];
            if new.name != old.name {
                header.names[who] = StoredName::new(&new.name).within(place)?;
            }
            if new.id != old.id {
                header.ids[who] = new.id.parse::<Id>().within(place)?;
            }
            if new.filename != old.filename {
                header.filenames[who] = Filename::parse(&new.filename).within(place)?;
            }
        }
        self.header = header;
        Ok(())
    }

    /// When it was started.
    pub fn created(&self) -> Timestamp {
        self.header.created
    }

    /// Sets [`Draft::created`] alone.
    pub fn set_created(&mut self, time: Timestamp) {
        self.header.created = time;
    }

    /// When it was last saved.
    pub fn modified(&self) -> Timestamp {
        self.header.modified
    }

    /// Sets [`Draft::modified`] alone.
    pub fn set_modified(&mut self, time: Timestamp) {
        self.header.modified = time;
    }

    /// Records an edit, under a filename that holds its time. Anyone but the last author becomes the current author, and
    /// the last author becomes the parent. The root never changes.
    pub fn save_as(&mut self, name: &str, id: Id, time: Timestamp) -> Result<()> {
        let header = &mut self.header;
        let name = if name == header.names[CURRENT].text() { header.names[CURRENT] } else { StoredName::new(name)? };
        if id.to_string() != header.ids[CURRENT].to_string() {
            header.names[PARENT] = header.names[CURRENT];
            header.filenames[PARENT] = header.filenames[CURRENT];
            header.ids[PARENT] = std::mem::replace(&mut header.ids[CURRENT], id);
        }
        (header.names[CURRENT], header.modified) = (name, time);
        header.filenames[CURRENT] = Filename::new(id, header.created, time);
        Ok(())
    }

    /// Gives the note a filename of its own, which follows from the old one and `salt`. A name is an ID and two times,
    /// so the first of those times becomes one in the 194 days before the note was started.
    pub fn rename(&mut self, salt: u64) {
        let (header, mut hasher) = (&mut self.header, WideHasher::default());
        let old = header.filenames[CURRENT];
        (old.0, salt).hash(&mut hasher);
        let earlier = Timestamp(header.created.0.wrapping_sub(hasher.finish() as u32 >> 8));
        let new = Filename::new(header.ids[CURRENT], earlier, header.modified);
        // A note with no ancestors is its own parent and root.
        let first = if header.filenames == [old; 3] { 0 } else { CURRENT };
        header.filenames[first..].fill(new);
    }

    /// The file's name on a card, with `.kwz`.
    pub fn name_on_disk(&self) -> String {
        self.header.filenames[CURRENT].text() + ".kwz"
    }
}
