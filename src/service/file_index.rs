//! Every file at any depth under a path, through archives too, for searching by name and for choosing companions.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::{Result, limits};
use serde::Serialize;

use super::entries::{EntryKind, FileEntry};
use super::semaphore::Semaphore;
use super::tree::Tree;
use crate::model::{Found, Inputs, Offer};
use crate::storage::{Cancel, Recent};
use crate::text::{fold, is_junk, natural_key};

/// The most files that a search gives. It still counts the rest.
const MAX_MATCHES: usize = 1000;

pub(super) struct IndexedFile {
    pub path: PathBuf,
    pub entry: FileEntry,
    pub offer: Option<Offer>,
    /// The page's path for it, folded, and with its format as the extension if it has none.
    searched: String,
}

pub(super) struct FileIndex {
    pub files: Vec<IndexedFile>,
    /// False if there were too many files to take in.
    pub is_complete: bool,
}

/// The last few indexes, by the fingerprint of their files.
pub(super) struct FileIndexes {
    recent: Recent<u64, Arc<FileIndex>, 2>,
    /// Each key press asks for the index, and all but the first should wait for it.
    turn: Semaphore,
}

impl Default for FileIndexes {
    fn default() -> Self {
        Self { recent: Recent::default(), turn: Semaphore::new(1) }
    }
}

impl FileIndexes {
    pub fn of(&self, tree: &Tree, roots: &[PathBuf], cancel: Cancel<'_>) -> Result<Arc<FileIndex>> {
        let _turn = self.turn.acquire(cancel)?;
        self.recent.get(tree.fingerprint(roots), || FileIndex::new(tree, roots, cancel).map(Arc::new))
    }
}

#[derive(Serialize)]
pub(super) struct Matches<'a> {
    entries: Vec<&'a FileEntry>,
    total: usize,
    is_complete: bool,
}

/// How many files of each kind there are.
#[derive(Serialize)]
pub(super) struct Contents {
    notes: usize,
    pictures: usize,
    sounds: usize,
    texts: usize,
    is_complete: bool,
}

impl FileIndex {
    fn new(tree: &Tree, roots: &[PathBuf], cancel: Cancel<'_>) -> Result<Self> {
        let (mut index, mut known) = (Self { files: Vec::new(), is_complete: true }, HashSet::new());
        for root in roots {
            known.insert(root.clone());
            for found in tree.workspace.walk(&Inputs { recursive: true, ..Inputs::new([root]) }) {
                cancel.check()?;
                if index.files.len() as u64 >= limits::SEARCHED_FILES.most {
                    index.is_complete = false;
                    break;
                }
                let is_hidden = found.path().strip_prefix(root).map_or(true, |inner| inner.iter().any(is_junk));
                if is_hidden || !tree.holds(found.path()) {
                    continue;
                }
                // A walk does not go into a sound archive, whose songs and banks are wanted here too.
                let unwalked = match &found {
                    Found::Input(input) if !input.format().is_walked_into() => Some(input),
                    _ => None,
                };
                let members = unwalked.and_then(|input| Some((input, input.members().ok()?)));
                index.add(tree, &found, &mut known);
                for (input, members) in members.into_iter() {
                    members.into_iter().for_each(|member| index.add(tree, &input.open_member(member), &mut known));
                }
            }
        }
        Ok(index)
    }

    /// Adds a file, after those of its folders that are not `known` yet.
    fn add(&mut self, tree: &Tree, found: &Found, known: &mut HashSet<PathBuf>) {
        let (path, mut push) = (found.path(), |path: &Path, entry: FileEntry, offer| {
            let format = entry.format.filter(|_| path.extension().is_none()).map(|format| format!(".{format}"));
            let searched = fold(entry.path.as_deref().unwrap_or_default()) + &format.unwrap_or_default();
            self.files.push(IndexedFile { path: path.into(), entry, offer, searched });
        });
        if !known.contains(path) {
            let folders: Vec<_> = path.ancestors().skip(1).take_while(|folder| known.insert(folder.into())).collect();
            let shown = folders.into_iter().rev().filter(|folder| !tree.is_one_drop(folder));
            shown.for_each(|folder| push(folder, FileEntry::new(tree, folder, None, None), None));
        }
        let input = if let Found::Input(input) = found { Some(input) } else { None };
        let entry = FileEntry::new(tree, path, input.map(|input| input.size()), Some(found));
        if entry.has_members {
            known.insert(path.into());
        }
        push(path, entry, input.and_then(|input| input.format().handler().offer(input)));
    }

    /// The files whose paths have every word of `query`, and whose names have at least one. In a word, `*` stands for
    /// anything. Those with more of the words in their names come first.
    pub fn search(&self, query: &str) -> Matches<'_> {
        let query = fold(query).replace('\\', "/");
        let words: Vec<_> = query.split_whitespace().collect();
        let words_in_name = |file: &IndexedFile| {
            let name = file.searched.rsplit('/').next().unwrap_or_default();
            let last_part = |word: &str| word.trim_end_matches('/').rsplit('/').next().unwrap_or_default().to_owned();
            words.iter().filter(|word| has_pattern(name, &last_part(word))).count()
        };
        let in_path = self.files.iter().filter(|file| words.iter().all(|word| has_pattern(&file.searched, word)));
        let mut found: Vec<_> =
            in_path.map(|file| (words_in_name(file), file)).filter(|(count, _)| *count > 0).collect();
        found.sort_by_cached_key(|(count, file)| (std::cmp::Reverse(*count), natural_key(file.searched.as_ref())));
        let entries = found.iter().take(MAX_MATCHES).map(|(_, file)| &file.entry).collect();
        Matches { entries, total: found.len(), is_complete: self.is_complete }
    }

    pub fn contents(&self) -> Contents {
        let count = |kind| self.files.iter().filter(|file| file.entry.kind == kind).count();
        let [notes, pictures, sounds, texts] =
            [EntryKind::Note, EntryKind::Picture, EntryKind::Sound, EntryKind::Text].map(count);
        Contents { notes, pictures, sounds, texts, is_complete: self.is_complete }
    }
}

/// Whether `text` has the pieces between the stars of `pattern`, in their order.
fn has_pattern(text: &str, pattern: &str) -> bool {
    pattern.split('*').try_fold(text, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
}
