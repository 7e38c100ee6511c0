//! The manifest of an unpacked note. `docs/unpack.md` describes its keys.

use std::collections::BTreeMap;

use parapara_core::{Error, Result, Within};
use parapara_flipnote::{AnyDraft, AnyFrame, Author};
use serde::{Deserialize, Serialize};

use crate::text::dates;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Manifest {
    fps: f64,
    bgm_fps: f64,
    #[serde(rename = "loop")]
    looping: bool,
    locked: bool,
    layers_visible: Vec<bool>,
    thumbnail_frame: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    created: Option<String>,
    modified: String,
    authors: Authors,
    /// The file of each track, by the track's name.
    #[serde(default)]
    pub tracks: BTreeMap<String, String>,
    pub layout: Option<String>,
    pub frames: Vec<FrameEntry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Authors {
    root: AuthorEntry,
    parent: AuthorEntry,
    current: AuthorEntry,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct AuthorEntry {
    name: String,
    id: String,
    filename: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FrameEntry {
    /// The file of each layer; `None` for a blank layer.
    pub layers: Vec<Option<String>>,
    pub paper: String,
    /// The pen colours, layer by layer.
    pub pens: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub depths: Vec<u8>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub effects: Vec<String>,
}

impl Manifest {
    /// The settings of `draft`, with no files yet.
    pub fn of(draft: &impl AnyDraft) -> Self {
        let entry = |Author { name, id, filename, .. }: Author| AuthorEntry { name, id, filename };
        let authors = draft.authors();
        Self {
            fps: draft.speed().fps(),
            bgm_fps: draft.bgm_speed().fps(),
            looping: draft.looping(),
            locked: draft.locked(),
            layers_visible: draft.layers_visible(),
            created: draft.created().map(|time| dates::wall_time(time).to_string()),
            thumbnail_frame: draft.thumbnail_frame(),
            modified: dates::wall_time(draft.modified()).to_string(),
            authors: Authors {
                root: entry(authors.root),
                parent: entry(authors.parent),
                current: entry(authors.current),
            },
            tracks: BTreeMap::new(),
            layout: None,
            frames: Vec::new(),
        }
    }

    /// Gives these settings to a draft that has its frames and tracks.
    pub fn apply<D: AnyDraft>(&self, draft: &mut D) -> Result<()> {
        draft.set_speed(D::speed_of(self.fps).within("fps")?)?;
        draft.set_bgm_speed(D::speed_of(self.bgm_fps).within("bgm_fps")?)?;
        draft.set_looping(self.looping);
        draft.set_locked(self.locked);
        check_count(self.layers_visible.len(), D::Frame::LAYERS).within("layers_visible")?;
        draft.set_layers_visible(&self.layers_visible);
        if let Some(created) = &self.created {
            dates::parse(created).and_then(|time| draft.set_created(time)).within("created")?;
        }
        draft.set_thumbnail_frame(self.thumbnail_frame).within("thumbnail_frame")?;
        draft.set_modified(dates::parse(&self.modified).within("modified")?);
        let mut authors = draft.authors();
        let Authors { root, parent, current } = &self.authors;
        for (author, entry) in
            [(&mut authors.root, root), (&mut authors.parent, parent), (&mut authors.current, current)]
        {
            (author.name, author.id, author.filename) = (entry.name.clone(), entry.id.clone(), entry.filename.clone());
        }
        draft.set_authors(&authors).within("authors")
    }
}

pub(super) fn check_count(found: usize, expected: usize) -> Result<()> {
    (found == expected)
        .then_some(())
        .ok_or_else(|| Error::request("the list has the wrong length").expected(expected, found))
}
