//! Changes to a card, all worked out before the first is made.

use std::fs::{self, File};
use std::io::ErrorKind::NotFound;
use std::path::{Path, PathBuf};

use parapara_core::limits::LIST_BYTES;
use parapara_core::{Error, Result, Within};
use parapara_flipnote::card::{Entry, List, ListKind};

use crate::input::Blob;
use crate::output::{Existing, write_file};

/// One file that a [`Plan`] writes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub enum Step {
    /// A note is copied to the card.
    Note { from: PathBuf, to: PathBuf },
    /// A list is written, after the one that it replaces has been copied to `backup`.
    List { path: PathBuf, added: usize, removed: usize, backup: Option<PathBuf> },
}

/// What a command would change. Dropping it is a dry run.
#[derive(Debug, Default)]
pub struct Plan {
    steps: Vec<(Step, Vec<u8>)>,
    pub(super) warnings: Vec<Error>,
}

/// A list as it was found.
pub(super) struct OldList {
    path: PathBuf,
    kind: ListKind,
    bytes: Option<Vec<u8>>,
    pub entries: Vec<Entry>,
    /// Whether it is there, with the right checksum.
    pub is_sound: bool,
}

impl OldList {
    pub fn exists(&self) -> bool {
        self.bytes.is_some()
    }
}

impl Plan {
    /// The steps, in their order. There are none if all is as it should be.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().map(|(step, _)| step)
    }

    /// Whatever is wrong but does not stop the work.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// Takes each step, and tells `done` of it. Each file appears whole or not at all, and a note is on the card before
    /// a list names it.
    pub fn apply(self, mut done: impl FnMut(&Step)) -> Result<()> {
        for (step, bytes) in &self.steps {
            match step {
                Step::Note { to: path, .. } | Step::List { path, backup: None, .. } => {
                    write_through(path, Existing::Refuse, bytes)?;
                }
                Step::List { path, backup: Some(backup), .. } => {
                    let old = fs::read(path).within(path.display())?;
                    if !holds(backup, &old) {
                        write_through(backup, Existing::Refuse, &old)?;
                    }
                    write_through(path, Existing::Replace, bytes)?;
                }
            }
            done(step);
        }
        Ok(())
    }

    /// Notes must be planned before the lists that name them.
    pub(super) fn copy_note(&mut self, from: PathBuf, to: PathBuf, bytes: Vec<u8>) {
        self.steps.push((Step::Note { from, to }, bytes));
    }

    /// Reads what can be read of a list, and warns if it is damaged.
    pub(super) fn read_list(&mut self, path: PathBuf, kind: ListKind) -> Result<OldList> {
        let bytes = match path.symlink_metadata() {
            Err(error) if error.kind() == NotFound => None,
            Ok(found) if !found.is_file() => return Err(Error::request("not a plain file")).within(path.display()),
            _ => Some(
                Blob::open(&path).and_then(|blob| Ok(blob.bytes(LIST_BYTES)?.into_owned())).within(path.display())?,
            ),
        };
        let list = bytes.as_deref().and_then(|bytes| List::parse(bytes).ok());
        let is_sound = list.as_ref().is_some_and(|list| list.wrong_checksum.is_none());
        if bytes.is_some() && !is_sound {
            self.warnings.push(Error::malformed("the list is damaged").within(path.display()));
        }
        Ok(OldList { path, kind, bytes, entries: list.map(|list| list.entries).unwrap_or_default(), is_sound })
    }

    /// Plans to write a list with `entries`, unless it is sound and has them, or is absent and would be empty.
    pub(super) fn write_list(&mut self, old: OldList, entries: Vec<Entry>) -> Result<()> {
        if entries == old.entries && (old.is_sound || !old.exists()) {
            return Ok(());
        }
        let missing_from = |all: &[Entry], other: &[Entry]| all.iter().filter(|entry| !other.contains(entry)).count();
        let added = missing_from(&entries, &old.entries);
        let removed = (old.entries.len() + added).saturating_sub(entries.len());
        let mut list = List::new(old.kind);
        list.entries = entries;
        let bytes = list.to_bytes().within(old.path.display())?;
        let backup = old.bytes.as_deref().map(|bytes| backup_name(&old.path, bytes));
        self.steps.push((Step::List { path: old.path, added, removed, backup }, bytes));
        Ok(())
    }
}

/// No backup replaces another, so the console's own list is never lost. That of an interrupted run serves again.
fn backup_name(path: &Path, content: &[u8]) -> PathBuf {
    let mut names = (1..).map(|number| {
        let mut name = path.as_os_str().to_owned();
        name.push(if number == 1 { ".bak".into() } else { format!(".{number}.bak") });
        PathBuf::from(name)
    });
    names.find(|name| name.symlink_metadata().is_err() || holds(name, content)).unwrap_or_default()
}

fn holds(path: &Path, content: &[u8]) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == content.len() as u64)
        && fs::read(path).is_ok_and(|found| found == content)
}

/// Returns once the file is on the card, so that pulling the card out cannot turn the order of steps round.
fn write_through(path: &Path, existing: Existing, bytes: &[u8]) -> Result<()> {
    write_file(path, existing, None, |out| Ok(out.write_all(bytes)?))?;
    File::options().write(true).open(path).and_then(|file| file.sync_all()).within(path.display())?;
    // Not every system can open or flush a folder.
    let _ = path.parent().map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(())
}
