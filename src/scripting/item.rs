//! A file or member as it is at one moment.

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};
use parapara_flipnote::Note;

use crate::model::{Found, Input, Member, NoteOptions};
use crate::storage::Blob;
use crate::text::slashed;

/// A file or member, which may be of no known format.
#[derive(Clone)]
pub struct Item {
    pub(super) stored: Blob,
    /// Why it is no input, if it is of no known format or too damaged to open.
    opened: Result<Input>,
}

impl Item {
    pub(super) fn of(input: Input) -> Self {
        Self { stored: input.stored().clone(), opened: Ok(input) }
    }

    pub(super) fn of_member(container: &Input, member: Member) -> Result<Self> {
        let stored = member.blob.clone().within(container.path().join(&member.path).display())?;
        let opened = match container.open_member(member) {
            Found::PassedOver(path, what) => {
                Err(Error::unsupported(format!("parapara does not read it ({what})")).within(path.display()))
            }
            found => found.into_input(),
        };
        Ok(Self { stored, opened })
    }

    pub fn input(&self) -> Result<&Input> {
        self.opened.as_ref().map_err(Clone::clone)
    }

    /// Its bytes as they are stored, or with any compression undone.
    pub fn read(&self, decompressed: bool) -> Result<Vec<u8>> {
        let content = self.input().ok().filter(|_| decompressed).map_or(&self.stored, |input| &input.blob);
        Ok(content.head(usize::MAX)?.into_owned())
    }

    /// The paths of its members, with `/` on every system, and any damage that hides more of them.
    pub fn members(&self) -> Result<(Vec<String>, Option<Error>)> {
        let container = self.input().ok().filter(|input| input.format().handler().has_members());
        let Some(container) = container else { return Ok(Default::default()) };
        let place = container.path().display();
        let paths = container.members().within(&place)?.iter().map(|member| slashed(&member.path)).collect();
        Ok((paths, container.listing_fault().map(|fault| fault.within(&place))))
    }

    /// The member at `path`, with the path as its containers spell it.
    pub fn member(&self, path: &Path) -> Result<(Self, PathBuf)> {
        descend(self.input()?, path)
    }

    /// A note's file as `convert` would play it. With `salvage`, that is what is left of a damaged one.
    pub fn note_file(&self, salvage: bool, warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
        let (input, mut file) = (self.input()?, Vec::new());
        let (place, options) = (input.path().display(), &NoteOptions { salvage, ..NoteOptions::default() });
        let warn = |warning: &Error| warn(&warning.clone().within(&place));
        let mut keep = |_: &Note<'_>, bytes: &[u8]| {
            file = bytes.into();
            Ok(())
        };
        input.format().handler().open_note(input, options, &warn, &mut keep).within(&place)?;
        Ok(file)
    }
}

/// The member of `container` at `path`, which may lead through further containers, and its path as they spell it.
pub(super) fn descend(container: &Input, path: &Path) -> Result<(Item, PathBuf)> {
    let (mut item, mut walked, mut rest) = (Item::of(container.with_new_budget()), PathBuf::new(), path.to_owned());
    while !rest.as_os_str().is_empty() {
        let (container, member);
        container = item.input()?;
        (member, rest) = container.find_member(&rest)?;
        walked.push(&member.path);
        item = Item::of_member(container, member)?;
    }
    Ok((item, walked))
}
