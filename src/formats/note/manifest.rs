//! The manifest of an unpacked note. `docs/unpack.md` describes its keys.

use std::collections::BTreeMap;

use parapara_core::{Error, Result, Within};
use parapara_flipnote::ppm::{Draft, Paper, Pen};
use parapara_flipnote::{Author, Speed};
use serde::{Deserialize, Serialize};

use crate::clock;
use crate::text::alternatives;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Manifest {
    fps: f64,
    bgm_fps: f64,
    #[serde(rename = "loop")]
    looping: bool,
    locked: bool,
    layers_visible: [bool; 2],
    thumbnail_frame: usize,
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
    /// `None` is a blank layer.
    pub layers: [Option<String>; 2],
    pub paper: String,
    pub pens: [String; 2],
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub effects: Vec<String>,
}

impl Manifest {
    /// The settings of `draft`, with no files yet.
    pub fn of(draft: &Draft) -> Self {
        let entry = |Author { name, id, filename, .. }: Author| AuthorEntry { name, id, filename };
        let authors = draft.authors();
        Self {
            fps: draft.speed().fps(),
            bgm_fps: draft.bgm_speed().fps(),
            looping: draft.looping(),
            locked: draft.locked(),
            layers_visible: draft.layers_visible(),
            thumbnail_frame: draft.thumbnail_frame(),
            modified: clock::wall_time(draft.modified()).to_string(),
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
    pub fn apply(&self, draft: &mut Draft) -> Result<()> {
        draft.set_speed(speed(self.fps).within("fps")?)?;
        draft.set_bgm_speed(speed(self.bgm_fps).within("bgm_fps")?)?;
        draft.set_looping(self.looping);
        draft.set_locked(self.locked);
        draft.set_layers_visible(self.layers_visible);
        draft.set_thumbnail_frame(self.thumbnail_frame).within("thumbnail_frame")?;
        draft.set_modified(clock::parse(&self.modified).within("modified")?);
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

fn speed(fps: f64) -> Result<Speed> {
    let found = Speed::DSI.into_iter().find(|speed| speed.fps() == fps);
    found.ok_or_else(|| Error::request("no such speed").expected("0.5, 1, 2, 4, 6, 12, 20 or 30", fps))
}

pub(super) const PAPERS: [(Paper, &str); 2] = [(Paper::White, "white"), (Paper::Black, "black")];
/// The console has one pen for both black and white, which is written `inverse`.
pub(super) const PENS: [(Pen, &str); 5] = [
    (Pen::Inverse, "inverse"),
    (Pen::Red, "red"),
    (Pen::Blue, "blue"),
    (Pen::Inverse, "black"),
    (Pen::Inverse, "white"),
];

pub(super) fn name_of<T: PartialEq>(names: &[(T, &str)], value: T) -> String {
    names.iter().find(|(known, _)| *known == value).map_or("", |(_, name)| name).to_owned()
}

pub(super) fn named<T: Copy>(names: &[(T, &str)], text: &str) -> Result<T> {
    let found = names.iter().find(|(_, name)| name.eq_ignore_ascii_case(text.trim())).map(|(value, _)| *value);
    found.ok_or_else(|| {
        Error::request("unknown value").expected(alternatives(names.iter().map(|(_, name)| *name)), format!("{text:?}"))
    })
}
