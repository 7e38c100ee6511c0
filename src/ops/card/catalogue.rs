//! Every note of a folder, save or image, from its headers alone.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use parapara_core::{Error, Result, Source, names};
use parapara_flipnote::card::{self, FolderKind};

use super::app_folder::name_of;
use super::{Filter, Record, RecordMaker};
use crate::model::{Found, Input, Inputs, Kind, Workspace, pointing_to_repair};
use crate::text::is_junk;

/// What [`Workspace::catalogue`] found.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Catalogue {
    /// The notes that the filter takes, in the order of the walk.
    pub notes: Vec<Record>,
    /// How many notes the filter left out.
    pub left_out: usize,
    /// Files in a `gif` folder whose note was not found.
    pub lone_gifs: Vec<PathBuf>,
    /// How many files are neither notes nor such GIFs.
    pub other_files: usize,
    /// What could not be read.
    pub failures: Vec<(PathBuf, Error)>,
}

/// What notes are sorted by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named for its column")]
pub enum SortKey {
    Author,
    Id,
    Date,
    Length,
    Folder,
    Path,
}

impl FromStr for SortKey {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let keys = [
            ("author", Self::Author),
            ("id", Self::Id),
            ("date", Self::Date),
            ("length", Self::Length),
            ("folder", Self::Folder),
            ("path", Self::Path),
        ];
        names::choose(text, "no such order", keys)
    }
}

impl Catalogue {
    /// Sorts the notes by the first key, and by each later one where the earlier ones are equal.
    pub fn sort(&mut self, keys: &[SortKey]) {
        sort_records(&mut self.notes, keys, |note| note);
    }
}

/// As [`Catalogue::sort`], for anything that holds a record.
pub(crate) fn sort_records<T>(items: &mut [T], keys: &[SortKey], record: impl Fn(&T) -> &Record) {
    let author = |item: &T| record(item).metadata.authors.current.display_name().to_lowercase();
    let seconds = |item: &T| record(item).metadata.seconds();
    for key in keys.iter().rev() {
        match key {
            SortKey::Author => items.sort_by_cached_key(author),
            SortKey::Id => items.sort_by_cached_key(|item| record(item).metadata.authors.current.id.clone()),
            SortKey::Date => items.sort_by_key(|item| record(item).metadata.modified),
            SortKey::Length => items.sort_by(|a, b| seconds(a).total_cmp(&seconds(b))),
            SortKey::Folder => items.sort_by_cached_key(|item| record(item).folder.to_lowercase()),
            SortKey::Path => items.sort_by(|a, b| record(a).path.cmp(&record(b).path)),
        }
    }
}

impl Workspace {
    /// Lists the notes in `inputs` that `filter` takes. A bad file does not stop the rest.
    pub fn catalogue(&self, inputs: &Inputs, filter: &Filter) -> Catalogue {
        let (mut found, mut recorder) = (Catalogue::default(), RecordMaker::default());
        let (mut fingerprints, mut gifs) = (Vec::new(), Vec::new());
        for item in self.walk(inputs) {
            match item {
                Found::Input(input) if input.format().kind() == Kind::Note => {
                    match recorder.record(&input).and_then(|record| Ok((record, fingerprint(&input)?))) {
                        Ok((record, fingerprint)) => {
                            found.notes.push(record);
                            fingerprints.push(fingerprint);
                        }
                        Err(error) => found.failures.push((input.path().into(), pointing_to_repair(error))),
                    }
                }
                Found::PassedOver(path, _) if is_exported_gif(&path) => gifs.push(path),
                Found::Failed(path, error) => found.failures.push((path, error)),
                Found::Input(_) | Found::PassedOver(..) => found.other_files += 1,
            }
        }
        mark_duplicates(&mut found.notes, &fingerprints);
        found.lone_gifs = attach_gifs(&mut found.notes, gifs);
        let all = found.notes.len();
        found.notes.retain(|note| filter.accepts(note));
        found.left_out = all - found.notes.len();
        found
    }
}

/// A hash by which copies of a note are found. It covers only the size, the start and the end: the signature at the end
/// depends on everything in between.
fn fingerprint(input: &Input) -> Result<u64> {
    let (blob, size, mut hasher) = (&input.blob, input.size(), DefaultHasher::new());
    (size, blob.head(2048)?, blob.read_range(size.saturating_sub(256)..size, "signature")?).hash(&mut hasher);
    Ok(hasher.finish())
}

/// Sets `duplicate_of` on each copy. Among equal notes, the first that is not in a backup folder counts as the
/// original.
fn mark_duplicates(notes: &mut [Record], fingerprints: &[u64]) {
    let mut originals: HashMap<_, PathBuf> = HashMap::new();
    for backups in [false, true] {
        for (note, fingerprint) in notes.iter_mut().zip(fingerprints) {
            if (note.folder_kind == Some(FolderKind::Backup)) == backups {
                note.duplicate_of = originals.get(fingerprint).cloned();
                originals.entry(fingerprint).or_insert_with(|| note.path.clone());
            }
        }
    }
}

fn is_exported_gif(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gif"))
        && !is_junk(path.file_name().unwrap_or_default())
        && path.ancestors().skip(1).take(2).any(|folder| name_of(folder).eq_ignore_ascii_case("gif"))
}

/// Adds each GIF to the notes that it was exported from, and gives back the GIFs that belong to no note.
fn attach_gifs(notes: &mut [Record], mut gifs: Vec<PathBuf>) -> Vec<PathBuf> {
    if gifs.is_empty() {
        return gifs;
    }
    let mut owners: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, note) in notes.iter().enumerate() {
        if let Some(key) = card::note_key(&note.metadata.authors.current.filename) {
            owners.entry(key).or_default().push(index);
        }
    }
    gifs.retain(|gif| {
        let found = gif.ancestors().take(2).find_map(|part| owners.get(&card::note_key(&name_of(part))?));
        found.into_iter().flatten().for_each(|&index| notes[index].gifs.push(gif.clone()));
        found.is_none()
    });
    gifs
}
