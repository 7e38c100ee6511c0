//! What the page knows of each note before it is opened.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Mutex;

use parapara_core::Error;
use parapara_flipnote::Author;
use serde::Serialize;

use super::reply::Reply;
use super::tree::Tree;
use crate::ops::card::{Catalogue, Filter, Record, Relative, person_id};
use crate::storage::locked;

/// Lists the notes anew for each request. Only the first request may get a list that was prepared ahead, if no file has
/// changed since.
#[derive(Default)]
pub(super) struct NoteLister {
    /// The prepared list, with the fingerprint of the files that it was made from.
    prepared: Mutex<Option<(u64, Reply)>>,
}

impl NoteLister {
    /// Makes the list ahead of time. A request that arrives meanwhile waits on the lock, and then gets this list.
    pub fn prepare(&self, tree: &Tree) {
        let mut prepared = locked(&self.prepared);
        *prepared = Some((tree.fingerprint(&tree.roots()), list(tree, false)));
    }

    pub fn answer(&self, tree: &Tree, is_outline: bool) -> Reply {
        let prepared = locked(&self.prepared).take();
        let unchanged = prepared.filter(|(files, _)| *files == tree.fingerprint(&tree.roots()));
        unchanged.map_or_else(|| list(tree, is_outline), |(_, reply)| reply)
    }
}

fn list(tree: &Tree, is_outline: bool) -> Reply {
    let catalogue = if is_outline { tree.notes_in_outline() } else { tree.notes(&Filter::default()) };
    let families = Families::of(&catalogue);
    let failures = catalogue.failures.iter().map(|failure| NoteSummary::failure(tree, failure));
    let notes = catalogue.notes.iter().map(|note| NoteSummary::note(tree, note, &families)).chain(failures).collect();
    Reply::json(&Collection::new(tree, notes, &families))
}

#[derive(Serialize)]
pub(super) struct Collection<'a, Entry> {
    name: String,
    notes: Vec<Entry>,
    families: &'a [Vec<FamilyMember>],
    /// The path of the folder of dropped files, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    dropped: Option<String>,
    /// Whether an empty folder is viewed, and nothing has been dropped.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_empty: bool,
}

impl<'a, Entry> Collection<'a, Entry> {
    pub fn new(tree: &Tree, notes: Vec<Entry>, families: &'a Families) -> Self {
        let dropped = tree.roots().get(1).and_then(|folder| tree.relative(folder));
        let is_bare = |root| tree.workspace.files.list(root).is_ok_and(|entries| entries.is_empty());
        let is_empty = notes.is_empty() && dropped.is_none() && is_bare(&tree.root);
        Self { name: tree.name(), notes, families: &families.trees, dropped, is_empty }
    }
}

/// The families that have a spin-off.
pub(super) struct Families {
    trees: Vec<Vec<FamilyMember>>,
    /// The index of each note's family, by the note's key.
    numbers: HashMap<String, usize>,
}

#[derive(Serialize)]
struct FamilyMember {
    author: String,
    /// `None` for a note that is not in the collection.
    key: Option<String>,
    depth: usize,
    after_gap: bool,
}

impl Families {
    pub fn of(catalogue: &Catalogue) -> Self {
        let member = |&Relative { author, note, depth, after_gap }: &Relative<'_>| FamilyMember {
            author: author.display_name(),
            key: note.map(key_of),
            depth,
            after_gap,
        };
        let families = catalogue.families(&Filter::default());
        let trees: Vec<Vec<_>> = families.iter().map(|family| family.members.iter().map(member).collect()).collect();
        let members = trees.iter().enumerate().flat_map(|(number, tree)| tree.iter().map(move |one| (one, number)));
        let numbers = members.filter_map(|(member, number)| Some((member.key.clone()?, number))).collect();
        Self { trees, numbers }
    }
}

/// A short name that all copies of a saved note share, wherever their files lie. Links hold it, so it must not change.
fn key_of(note: &Record) -> String {
    let (filename, id, saved) = note.identity();
    format!("{:08x}{saved:x}", crc32fast::hash(format!("{filename} {id}").as_bytes()))
}

#[derive(Serialize)]
pub(super) struct Person {
    name: String,
    id: String,
}

#[derive(Serialize)]
#[serde(untagged)]
#[allow(clippy::large_enum_variant, reason = "nearly all are notes")]
pub(super) enum NoteSummary<'a> {
    Note {
        path: Option<String>,
        key: String,
        format: &'static str,
        author: String,
        id: &'a str,
        /// The author's ID on a DSi, if the note was converted from one.
        #[serde(skip_serializing_if = "Option::is_none")]
        dsi_id: Option<String>,
        /// Who started the note, unless that is its author.
        #[serde(skip_serializing_if = "Option::is_none")]
        root: Option<Person>,
        /// Who made the version that it is based on, unless that is its author.
        #[serde(skip_serializing_if = "Option::is_none")]
        parent: Option<Person>,
        #[serde(skip_serializing_if = "Option::is_none")]
        family: Option<usize>,
        modified: String,
        frame_count: usize,
        fps: f64,
        seconds: f64,
        width: usize,
        height: usize,
        r#loop: bool,
        has_sound: bool,
        folder: &'a str,
        stickers: Vec<&'static str>,
        duplicate: bool,
        thumbnail_frame: usize,
    },
    Failure {
        path: Option<String>,
        error: String,
    },
}

impl<'a> NoteSummary<'a> {
    pub fn note(tree: &Tree, note: &'a Record, families: &Families) -> Self {
        let (metadata, author, key) = (&note.metadata, &note.metadata.authors.current, key_of(note));
        let other = |other: &Author| {
            let is_other = other.id != author.id || other.name != author.name;
            is_other.then(|| Person { name: other.display_name(), id: person_id(other) })
        };
        let is_loose_drop = note.path.parent().is_some_and(|folder| tree.is_one_drop(folder));
        Self::Note {
            path: tree.relative(&note.path),
            format: note.format.name(),
            author: author.display_name(),
            id: &author.id,
            dsi_id: Some(person_id(author)).filter(|id| *id != author.id),
            root: other(&metadata.authors.root),
            parent: other(&metadata.authors.parent),
            family: families.numbers.get(&key).copied(),
            key,
            modified: note.modified(),
            frame_count: metadata.frame_count,
            fps: metadata.speed.fps(),
            seconds: metadata.seconds(),
            width: metadata.width,
            height: metadata.height,
            r#loop: metadata.looping,
            has_sound: !metadata.tracks.is_empty(),
            folder: if is_loose_drop { "" } else { &note.folder },
            stickers: note.stickers.iter().map(|sticker| sticker.name()).collect(),
            duplicate: note.duplicate_of.is_some(),
            thumbnail_frame: metadata.thumbnail_frame,
        }
    }

    pub fn failure(tree: &Tree, (path, error): &(PathBuf, Error)) -> Self {
        Self::Failure { path: tree.relative(path), error: tree.worded(error) }
    }
}
