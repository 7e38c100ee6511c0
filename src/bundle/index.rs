//! The list of a bundle's members, in which one is found without looking at the others.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use parapara_core::{Error, Result};
use unicode_normalization::UnicodeNormalization;

use super::names::Names;
use crate::storage::Blob;

/// One thing that a bundle holds.
pub(crate) enum Item {
    File(PathBuf, Result<Blob>),
    /// A link or a special file, and a noun for it.
    Other(PathBuf, &'static str),
    /// Damage that hides all further members.
    Fault(Error),
}

/// What an archive says of one member. `T` locates a file's content.
pub(super) enum Content<T> {
    File(T),
    Other(&'static str),
    Refused(Error),
}

pub(super) struct Entry<T> {
    path: Box<str>,
    size: u64,
    content: Content<T>,
}

impl<T> Entry<T> {
    pub fn new(names: &mut Names, name: &str, size: u64, content: Content<T>) -> Self {
        let (path, verdict) = names.claim(name);
        Self { path, size, content: verdict.map_or_else(Content::Refused, |()| content) }
    }

    pub fn item(&self, open: impl Fn(&T, u64) -> Result<Blob>) -> Item {
        let path = self.path.split('/').collect();
        match &self.content {
            Content::File(place) => Item::File(path, open(place, self.size)),
            Content::Other(what) => Item::Other(path, what),
            Content::Refused(error) => Item::File(path, Err(error.clone())),
        }
    }
}

/// The entries of any layout, by their number in stored order.
trait Entries: Send + Sync {
    fn path_and_size(&self, number: u32) -> (&str, u64);
    fn item(&self, number: u32) -> Item;
}

impl<T: Send + Sync, F: Fn(&T, u64) -> Result<Blob> + Send + Sync> Entries for (Vec<Entry<T>>, F) {
    fn path_and_size(&self, number: u32) -> (&str, u64) {
        let entry = &self.0[number as usize];
        (&entry.path, entry.size)
    }

    fn item(&self, number: u32) -> Item {
        self.0[number as usize].item(&self.1)
    }
}

pub(crate) struct Index {
    entries: Box<dyn Entries>,
    /// The entries' numbers in order of [`key`].
    sorted: Vec<u32>,
    /// The extensions that occur, which settle most questions about a name without a search.
    extensions: HashSet<OsString>,
    /// Whether members share a compressed stream, so that they are best read in stored order.
    pub is_solid: bool,
    /// Damage that hides further members.
    pub fault: Option<Error>,
    /// The encoding that names which are not UTF-8 were taken to have.
    pub guessed_encoding: Option<&'static str>,
}

/// Orders paths as a walk of folders does, in any letter case: a folder's files come before its subfolders, and all that
/// is in a folder lies together.
fn key(path: &str) -> String {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    folder_key(folder) + "\0" + &name_key(name)
}

fn path_key(path: &Path) -> String {
    key(&path.to_string_lossy().replace('\\', "/"))
}

fn folder_key(folder: &str) -> String {
    folder.split(['/', '\\']).filter(|part| !part.is_empty()).map(|part| name_key(part) + "\x01").collect()
}

/// A Mac stores an accent apart from its letter, and a keyboard types them as one.
fn name_key(name: &str) -> String {
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.to_lowercase().nfc().collect() }
}

impl Index {
    /// `open` gives the content of the file at a place, whose size it is told.
    pub(super) fn new<T: Send + Sync + 'static>(
        mut entries: Vec<Entry<T>>,
        names: Names,
        fault: Option<Error>,
        open: impl Fn(&T, u64) -> Result<Blob> + Send + Sync + 'static,
    ) -> Self {
        let guessed_encoding = names.guessed;
        drop(names);
        entries.shrink_to_fit();
        let mut sorted: Vec<_> = (0..entries.len() as u32).collect();
        sorted.sort_by_cached_key(|&number| key(&entries[number as usize].path).into_boxed_str());
        let extensions = entries.iter().filter_map(|entry| Some(Path::new(&*entry.path).extension()?.into())).collect();
        Self { entries: Box::new((entries, open)), sorted, extensions, is_solid: false, fault, guessed_encoding }
    }

    pub fn len(&self) -> usize {
        self.sorted.len()
    }

    /// Each member's path and size, in order of path.
    pub fn listing(&self) -> impl Iterator<Item = (&str, u64)> {
        self.sorted.iter().map(|&number| self.entries.path_and_size(number))
    }

    /// The numbers of the members at any depth in `folder`, in the order that is cheapest to read.
    pub fn under(&self, folder: &Path) -> Vec<u32> {
        let mut numbers = self.starting_with(&folder_key(&folder.to_string_lossy())).to_vec();
        if self.is_solid {
            numbers.sort_unstable();
        }
        numbers
    }

    /// The numbers of the members directly in `folder`.
    pub fn directly_in(&self, folder: &Path) -> &[u32] {
        self.starting_with(&(folder_key(&folder.to_string_lossy()) + "\0"))
    }

    /// The number of the member at `path`, in any letter case.
    pub fn find(&self, path: &Path) -> Option<u32> {
        let wanted = path_key(path);
        Some(self.sorted[self.sorted.binary_search_by(|&number| self.key_of(number).cmp(&wanted)).ok()?])
    }

    /// The numbers of the members whose path is `stem` and an extension.
    pub fn with_stem(&self, stem: &Path) -> &[u32] {
        self.starting_with(&(path_key(stem) + "."))
    }

    /// Whether a member has `path` in this letter case.
    pub fn has_exactly(&self, path: &Path) -> bool {
        path.extension().is_none_or(|extension| self.extensions.contains(extension))
            && self.find(path).is_some_and(|number| self.path(number) == path)
    }

    pub fn path(&self, number: u32) -> &Path {
        self.entries.path_and_size(number).0.as_ref()
    }

    /// The member with this number. Nothing is read until its content is.
    pub fn item(&self, number: u32) -> Item {
        self.entries.item(number)
    }

    fn key_of(&self, number: u32) -> String {
        key(self.entries.path_and_size(number).0)
    }

    fn starting_with(&self, start: &str) -> &[u32] {
        let rest = &self.sorted[self.sorted.partition_point(|&number| *self.key_of(number) < *start)..];
        &rest[..rest.partition_point(|&number| self.key_of(number).starts_with(start))]
    }
}
