//! Goes through a [`Folder`] depth first, holding one listing for each level.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::Error;

use super::folder::{Folder, FolderEntry};
use super::status::FileKind;

/// What a [`Descent`] found at one path.
pub(crate) enum Visit {
    /// A file, folder or other entry. The kind is `Link` only if links are not followed, or if the link is broken.
    Found(FileKind),
    /// A link to a folder that the descent is already inside.
    Loop,
    /// A folder that cannot be listed. The descent has already given the same path as `Found`.
    Unreadable(Error),
}

type Order = fn(&FolderEntry, &FolderEntry) -> Ordering;

/// An iterator over everything below a folder. Each folder is followed by its content, unless [`Descent::skip_folder`]
/// is called.
pub(crate) struct Descent {
    files: Arc<dyn Folder>,
    follows_links: bool,
    order: Order,
    /// The folders that the descent is inside, outermost first, each with the entries that are still to come.
    levels: Vec<(PathBuf, std::vec::IntoIter<FolderEntry>)>,
    /// The folder that was given last, and is still to be listed.
    unlisted: Option<PathBuf>,
}

impl Descent {
    /// A descent from `root` in order of name, which does not follow links.
    pub fn new(files: &Arc<dyn Folder>, root: &Path) -> Self {
        let order = |one: &FolderEntry, other: &FolderEntry| one.name.cmp(&other.name);
        Self { files: files.clone(), follows_links: false, order, levels: Vec::new(), unlisted: Some(root.into()) }
    }

    pub fn following_links(self) -> Self {
        Self { follows_links: true, ..self }
    }

    pub fn files_first(self) -> Self {
        let order = |one: &FolderEntry, other: &FolderEntry| {
            let is_folder = |entry: &FolderEntry| entry.kind == FileKind::Folder;
            is_folder(one).cmp(&is_folder(other)).then_with(|| one.name.cmp(&other.name))
        };
        Self { order, ..self }
    }

    /// If the last entry was a folder, skips its content.
    pub fn skip_folder(&mut self) {
        self.unlisted = None;
    }

    /// How far below the root the last entry lies, from 1.
    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    fn visit(&self, path: &Path, kind: FileKind) -> Visit {
        if kind != FileKind::Link || !self.follows_links {
            return Visit::Found(kind);
        }
        match self.files.kind(path) {
            Some(FileKind::Folder) if self.levels.iter().any(|(folder, _)| self.files.is_same(folder, path)) => {
                Visit::Loop
            }
            kind => Visit::Found(kind.unwrap_or(FileKind::Link)),
        }
    }
}

impl Iterator for Descent {
    type Item = (PathBuf, Visit);

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(folder) = self.unlisted.take() {
            match self.files.list(&folder) {
                Ok(mut entries) => {
                    entries.sort_unstable_by(self.order);
                    self.levels.push((folder, entries.into_iter()));
                }
                Err(error) => return Some((folder, Visit::Unreadable(error))),
            }
        }
        loop {
            let (folder, entries) = self.levels.last_mut()?;
            let Some(entry) = entries.next() else {
                self.levels.pop();
                continue;
            };
            let path = folder.join(entry.name);
            let visit = self.visit(&path, entry.kind);
            self.unlisted = matches!(visit, Visit::Found(FileKind::Folder)).then(|| path.clone());
            return Some((path, visit));
        }
    }
}

/// Every entry at any depth below `root` that is not a folder, in order of name. A path that `is_wanted` refuses is
/// left out, with everything inside it.
pub(crate) fn files_under(files: &Arc<dyn Folder>, root: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let (mut descent, mut found) = (Descent::new(files, root), Vec::new());
    while let Some((path, visit)) = descent.next() {
        match visit {
            _ if !is_wanted(&path) => descent.skip_folder(),
            Visit::Found(kind) if kind != FileKind::Folder => found.push(path),
            _ => {}
        }
    }
    found
}
