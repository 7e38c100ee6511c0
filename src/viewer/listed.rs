//! What the page knows of each note before it is opened.

use std::path::PathBuf;

use parapara_core::Error;
use serde::Serialize;

use super::tree::Tree;
use crate::card::Record;

#[derive(Serialize)]
pub(super) struct Collection<Entry> {
    pub name: String,
    pub notes: Vec<Entry>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Listed<'a> {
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

impl<'a> Listed<'a> {
    pub fn note(tree: &Tree, note: &'a Record) -> Self {
        let about = &note.metadata;
        Self::Note {
            path: tree.relative(&note.path),
            format: note.format.name(),
            author: about.authors.current.display_name(),
            id: &about.authors.current.id,
            modified: note.modified(),
            frame_count: about.frame_count,
            fps: about.speed.fps(),
            seconds: about.seconds(),
            width: about.width,
            height: about.height,
            r#loop: about.looping,
            has_sound: !about.tracks.is_empty(),
            folder: &note.folder,
            stickers: note.stickers.iter().map(|sticker| sticker.name()).collect(),
            duplicate: note.duplicate_of.is_some(),
            thumbnail_frame: about.thumbnail_frame,
        }
    }

    pub fn failure(tree: &Tree, (path, error): &(PathBuf, Error)) -> Self {
        Self::Failure { path: tree.relative(path), error: error.to_string() }
    }
}
