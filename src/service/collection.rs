//! What the page knows of each note before it is opened.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use parapara_core::Error;
use serde::Serialize;

use super::reply::{Reply, worded};
use super::tree::Tree;
use crate::ops::card::{Filter, Record};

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
        let mut prepared = self.prepared.lock().unwrap_or_else(PoisonError::into_inner);
        *prepared = Some((tree.fingerprint(), list(tree)));
    }

    pub fn answer(&self, tree: &Tree) -> Reply {
        let prepared = self.prepared.lock().unwrap_or_else(PoisonError::into_inner).take();
        prepared.filter(|(files, _)| *files == tree.fingerprint()).map_or_else(|| list(tree), |(_, reply)| reply)
    }
}

fn list(tree: &Tree) -> Reply {
    let (notes, failures) = tree.notes(&Filter::default());
    let failures = failures.iter().map(|failure| NoteSummary::failure(tree, failure));
    let notes = notes.iter().map(|note| NoteSummary::note(tree, note)).chain(failures).collect();
    Reply::json(&Collection { name: tree.name(), notes })
}

#[derive(Serialize)]
pub(super) struct Collection<Entry> {
    pub name: String,
    pub notes: Vec<Entry>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum NoteSummary<'a> {
    Note {
        path: Option<String>,
        format: &'static str,
        author: String,
        id: &'a str,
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
    pub fn note(tree: &Tree, note: &'a Record) -> Self {
        let metadata = &note.metadata;
        Self::Note {
            path: tree.relative(&note.path),
            format: note.format.name(),
            author: metadata.authors.current.display_name(),
            id: &metadata.authors.current.id,
            modified: note.modified(),
            frame_count: metadata.frame_count,
            fps: metadata.speed.fps(),
            seconds: metadata.seconds(),
            width: metadata.width,
            height: metadata.height,
            r#loop: metadata.looping,
            has_sound: !metadata.tracks.is_empty(),
            folder: &note.folder,
            stickers: note.stickers.iter().map(|sticker| sticker.name()).collect(),
            duplicate: note.duplicate_of.is_some(),
            thumbnail_frame: metadata.thumbnail_frame,
        }
    }

    pub fn failure(tree: &Tree, (path, error): &(PathBuf, Error)) -> Self {
        Self::Failure { path: tree.relative(path), error: worded(error) }
    }
}
