//! Every note of a folder, save or image, from as little of each file as will do.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use parapara_core::{Error, Result, names};
use parapara_flipnote::card;
use rayon::prelude::*;

use super::app_folder::name_of;
use super::content::{Content, Detail};
use super::{Filter, Record, RecordMaker, copies};
use crate::model::{Found, Inputs, Kind, Workspace, pointing_to_repair};
use crate::storage::{FileId, FileKind};
use crate::text::{fold, is_junk};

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
    /// Those other files, each with what it is.
    pub passed_over: Vec<(PathBuf, &'static str)>,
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
    let author = |item: &T| fold(&record(item).metadata.authors.current.display_name());
    let seconds = |item: &T| record(item).metadata.seconds();
    for key in keys.iter().rev() {
        match key {
            SortKey::Author => items.sort_by_cached_key(author),
            SortKey::Id => items.sort_by_cached_key(|item| record(item).metadata.authors.current.id.clone()),
            SortKey::Date => items.sort_by_key(|item| record(item).metadata.modified),
            SortKey::Length => items.sort_by(|a, b| seconds(a).total_cmp(&seconds(b))),
            SortKey::Folder => items.sort_by_cached_key(|item| fold(&record(item).folder)),
            SortKey::Path => items.sort_by(|a, b| record(a).path.cmp(&record(b).path)),
        }
    }
}

impl Workspace {
    /// Lists the notes in `inputs` that `filter` takes. A bad file does not stop the rest.
    ///
    /// Of a plain file only the headers are read, unless they are those of another note too.
    pub fn catalogue(&self, inputs: &Inputs, filter: &Filter) -> Catalogue {
        self.make_catalogue(inputs, filter, false)
    }

    /// Like [`Workspace::catalogue`], but reads every note whole, on all cores, for its hash and its signature.
    pub fn verified_catalogue(&self, inputs: &Inputs, filter: &Filter) -> Catalogue {
        self.make_catalogue(inputs, filter, true)
    }

    /// Every note by its headers alone, with no copy marked as one.
    #[cfg(feature = "service")]
    pub(crate) fn outline_catalogue(&self, inputs: &Inputs) -> Catalogue {
        let mut found = Catalogue::default();
        let unreadable = found.gather(self, inputs);
        found.sorted_out(unreadable, &Filter::default())
    }

    fn make_catalogue(&self, inputs: &Inputs, filter: &Filter, is_verified: bool) -> Catalogue {
        let mut found = Catalogue::default();
        let mut unreadable = found.gather(self, inputs);
        let mut groups = copies::groups(&found.notes);
        groups.retain(|group| group.iter().any(|&index| filter.accepts(&found.notes[index])));

        let to_hash = groups.iter().filter(|group| is_verified || group.len() > 1).flatten().copied();
        let to_hash = to_hash.filter(|index| found.notes[*index].sha256.is_none() && !unreadable.contains_key(index));
        let detail = if is_verified { Detail::Signature } else { Detail::Hash };
        let contents = read_files(self, &found.notes, to_hash, detail);
        unreadable.extend(found.add_contents(contents));

        let to_check = groups.iter().filter(|group| copies::differ(&found.notes, group)).flatten().copied();
        let to_check =
            to_check.filter(|index| found.notes[*index].condition.is_none() && !unreadable.contains_key(index));
        let contents = read_files(self, &found.notes, to_check, Detail::Condition);
        unreadable.extend(found.add_contents(contents));

        copies::mark(&*self.files, &mut found.notes, &groups);
        found.sorted_out(unreadable, filter)
    }
}

/// The errors of notes whose headers could be read but whose content could not, by the index of the note.
type Unreadable = HashMap<usize, Error>;

impl Catalogue {
    /// Fills an empty catalogue with all that the walk finds. A member or a piped note may be slow or impossible to
    /// open again, so its content is examined at once.
    fn gather(&mut self, workspace: &Workspace, inputs: &Inputs) -> Unreadable {
        let (mut recorder, mut gifs) = (RecordMaker::default(), Vec::new());
        let to_examine = workspace.walk(inputs).take_while(|_| !workspace.cancel().is_set()).filter_map(|item| {
            match item {
                Found::Input(input) if input.format().kind() == Kind::Note => match recorder.record(&input) {
                    Ok(record) => {
                        self.notes.push(record);
                        let is_plain_file = input.parent().is_none()
                            && input.stored().file_status().is_some_and(|status| status.kind == FileKind::File);
                        return (!is_plain_file).then(|| (self.notes.len() - 1, input));
                    }
                    Err(error) => self.failures.push((input.path().into(), pointing_to_repair(error))),
                },
                Found::Input(input) => {
                    recorder.sticker_lists.keep(&input);
                    self.passed_over.push((input.path().into(), input.format().title()));
                }
                Found::PassedOver(path, _) if is_exported_gif(&path) => gifs.push(path),
                Found::PassedOver(path, what) => self.passed_over.push((path, what)),
                Found::Failed(path, error) => self.failures.push((path, error)),
            }
            None
        });
        let contents = to_examine.par_bridge().map(|(index, input)| (index, Content::of(&input, Detail::Condition)));
        let contents = contents.collect();

        recorder.sticker_lists.walked = inputs.paths.iter().map(|path| workspace.files.absolute(path)).collect();
        self.notes.iter_mut().for_each(|note| recorder.add_stickers(workspace, note));
        self.lone_gifs = attach_gifs(&mut self.notes, gifs);
        self.other_files = self.passed_over.len();
        self.add_contents(contents)
    }

    /// Keeps only the notes that could be read and that `filter` takes.
    fn sorted_out(mut self, mut unreadable: Unreadable, filter: &Filter) -> Self {
        for (index, note) in std::mem::take(&mut self.notes).into_iter().enumerate() {
            match unreadable.remove(&index) {
                Some(error) => self.failures.push((note.path, error)),
                None if filter.accepts(&note) => self.notes.push(note),
                None => self.left_out += 1,
            }
        }
        self
    }

    fn add_contents(&mut self, contents: Vec<(usize, Result<Content>)>) -> Unreadable {
        let mut unreadable = Unreadable::new();
        for (index, content) in contents {
            match content {
                Ok(content) => content.add_to(&mut self.notes[index]),
                Err(error) => drop(unreadable.insert(index, error)),
            }
        }
        unreadable
    }
}

/// The content of the notes at `indices`, which are plain files. A file with several names is read once.
fn read_files(
    workspace: &Workspace,
    notes: &[Record],
    indices: impl Iterator<Item = usize>,
    detail: Detail,
) -> Vec<(usize, Result<Content>)> {
    let mut names: HashMap<FileId, Vec<usize>> = HashMap::new();
    for index in indices {
        let path = &notes[index].path;
        names.entry(workspace.files.id(path).unwrap_or_else(|| FileId::Path(path.clone()))).or_default().push(index);
    }
    let read = |(_, indices): (FileId, Vec<usize>)| {
        let note = &notes[indices[0]];
        let input = workspace.cancel().check().and_then(|()| workspace.open_as(&note.path, note.format));
        let content = input.and_then(|input| Content::of(&input, detail));
        indices.into_iter().map(move |index| (index, content.clone()))
    };
    names.into_par_iter().flat_map_iter(read).collect()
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
