//! One note, and where it lies.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use parapara_core::Result;
use parapara_flipnote::card::{self, FolderKind, ListKind, Sticker};
use parapara_flipnote::{Metadata, Note, Region};
use serde::{Serialize, Serializer};

use super::app_folder::{AppFolder, name_of};
use crate::model::{Format, Input};
use crate::text::dates;

/// A note in a [`Catalogue`](super::Catalogue).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Record {
    /// Its path, which [`Input::open`] takes even if it leads into an image.
    pub path: PathBuf,
    /// Its format.
    pub format: Format,
    /// The size of its file.
    pub size: u64,
    /// What its headers say.
    pub metadata: Metadata,
    /// Its folder as seen from Flipnote Studio's own, such as `001` or `20100131/001`. Elsewhere, its folder's name.
    pub folder: String,
    /// What that folder is for, if it is on a card or in a save.
    pub folder_kind: Option<FolderKind>,
    /// The region of the consoles that look in that folder.
    pub region: Option<Region>,
    /// Its stickers.
    pub stickers: Vec<Sticker>,
    /// The note that this is a copy of: one with the same size, header and signature.
    pub duplicate_of: Option<PathBuf>,
    /// The GIFs that a console made of it.
    pub gifs: Vec<PathBuf>,
}

impl Record {
    /// When it was last saved, by the console's clock, as `2015-05-10T20:02:36`.
    pub fn modified(&self) -> String {
        dates::wall_time(self.metadata.modified).to_string()
    }
}

/// The JSON that `card list` prints. `docs/json.md` lists the keys.
impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (metadata, author) = (&self.metadata, &self.metadata.authors.current);
        let fields = Fields {
            path: self.path.to_string_lossy(),
            format: self.format.name(),
            author: author.display_name(),
            id: &author.id,
            modified: self.modified(),
            frame_count: metadata.frame_count,
            fps: metadata.speed.fps(),
            seconds: metadata.seconds(),
            locked: metadata.locked,
            filename: &author.filename,
            bytes: self.size,
            region: self.region.map(Region::name),
            folder: &self.folder,
            folder_kind: self.folder_kind.map(FolderKind::name),
            stickers: self.stickers.iter().map(|sticker| sticker.name()).collect(),
            duplicate_of: self.duplicate_of.as_deref().map(Path::to_string_lossy),
            gifs: self.gifs.iter().map(|path| path.to_string_lossy()).collect(),
        };
        fields.serialize(serializer)
    }
}

#[derive(Serialize)]
struct Fields<'a> {
    path: Cow<'a, str>,
    format: &'static str,
    author: String,
    id: &'a str,
    modified: String,
    frame_count: usize,
    fps: f64,
    seconds: f64,
    locked: bool,
    filename: &'a str,
    bytes: u64,
    region: Option<&'static str>,
    folder: &'a str,
    folder_kind: Option<&'static str>,
    stickers: Vec<&'static str>,
    duplicate_of: Option<Cow<'a, str>>,
    gifs: Vec<Cow<'a, str>>,
}

/// Makes a [`Record`] for each note, reading the sticker lists of each app folder only once.
#[derive(Default)]
pub(crate) struct RecordMaker {
    /// The folder of the last note: its path as the walk gave it, its app folder, and its name for the record.
    last: Option<(PathBuf, Option<AppFolder>, String)>,
    stickers: HashMap<PathBuf, [HashSet<String>; 4]>,
}

impl RecordMaker {
    /// Reads a note's headers into a record. `duplicate_of` and `gifs` depend on other files, and are left empty.
    pub fn record(&mut self, input: &Input) -> Result<Record> {
        Ok(self.describe(input, Note::read_metadata(&input.blob)?))
    }

    /// Like `record`, for a note whose headers have already been read or salvaged.
    pub fn describe(&mut self, input: &Input, metadata: Metadata) -> Record {
        let parent = input.path().parent().unwrap_or(Path::new(""));
        self.last.take_if(|(last, ..)| last != parent);
        let (_, app, folder) = self.last.get_or_insert_with(|| {
            let folder = input.workspace.files.absolute(&parent.join("."));
            let app = AppFolder::around(&input.workspace, &folder);
            let name = app.as_ref().map_or_else(|| name_of(&folder), |app| app.relative(&folder));
            (parent.into(), app, name)
        });
        let stickers = app.as_ref().map_or_else(Vec::new, |app| {
            let lists = self.stickers.entry(app.path.clone()).or_insert_with(|| Sticker::ALL.map(|s| marked(app, s)));
            let path = format!("{folder}/{}", name_of(input.path())).to_lowercase();
            Sticker::ALL.into_iter().filter(|&sticker| lists[sticker as usize].contains(&path)).collect()
        });
        Record {
            path: input.path().into(),
            format: input.format(),
            size: input.size(),
            metadata,
            folder: folder.clone(),
            folder_kind: app.as_ref().filter(|_| !folder.is_empty()).map(|_| FolderKind::of(folder)),
            region: app.as_ref().and_then(|app| card::app_region(&name_of(&app.path))),
            stickers,
            duplicate_of: None,
            gifs: Vec::new(),
        }
    }
}

fn marked(app: &AppFolder, sticker: Sticker) -> HashSet<String> {
    let list = app.list(ListKind::Sticker(sticker));
    list.iter().flat_map(|list| &list.entries).filter_map(|entry| app.target(entry)).collect()
}
