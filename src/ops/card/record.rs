//! One note, and where it lies.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use parapara_core::Result;
use parapara_flipnote::card::{self, FolderKind, Sticker};
use parapara_flipnote::{Author, Metadata, Note, Region, Signature, kwz};
use serde::{Serialize, Serializer};

use super::app_folder::{AppFolder, name_of};
use super::stickers::StickerLists;
use crate::model::{Format, Input, Workspace};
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
    /// The note that this is a copy of: one with the same SHA-256.
    pub duplicate_of: Option<PathBuf>,
    /// The GIFs that a console made of it.
    pub gifs: Vec<PathBuf>,
    /// The SHA-256 of its file, in hexadecimal. Only [`Workspace::verified_catalogue`] always gives it.
    pub sha256: Option<String>,
    /// What its signature says. [`Workspace::verified_catalogue`] gives it unless the note is too damaged to open.
    pub signature: Option<Signature>,
    /// Notes with the same filename, author and time of saving, but other bytes: one for each content, intact ones
    /// first, and at most eight.
    pub differs_from: Vec<PathBuf>,
    /// Whether this copy can be trusted. It is set only if the note differs from another copy.
    pub condition: Option<Condition>,
}

/// The state of one copy of a note, from the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Condition {
    /// The console's signature proves that it is as it was saved.
    Intact,
    /// No damage was found, but no signature proves that there is none.
    Unverified,
    /// A check finds damage, or its signature fails where another copy's holds.
    Damaged,
}

impl Condition {
    /// `intact`, `unverified` or `damaged`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Intact => "intact",
            Self::Unverified => "unverified",
            Self::Damaged => "damaged",
        }
    }
}

/// The ID by which one person is known in every format: a converted DSi note's author has the DSi's.
pub(crate) fn person_id(author: &Author) -> String {
    author.id.parse().ok().and_then(kwz::Id::dsi).map_or_else(|| author.id.clone(), |id| id.to_string())
}

impl Record {
    /// What all copies of one saved note share, even if some are damaged: its filename, author's ID and time of saving.
    pub(crate) fn identity(&self) -> (&str, &str, u32) {
        let author = &self.metadata.authors.current;
        (&author.filename, &author.id, self.metadata.modified.0)
    }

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
            root_author: metadata.authors.root.display_name(),
            root_id: &metadata.authors.root.id,
            parent_author: metadata.authors.parent.display_name(),
            parent_id: &metadata.authors.parent.id,
            sha256: self.sha256.as_deref(),
            signature: self.signature.map(Signature::name),
            differs_from: self.differs_from.iter().map(|path| path.to_string_lossy()).collect(),
            condition: self.condition.map(Condition::name),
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
    root_author: String,
    root_id: &'a str,
    parent_author: String,
    parent_id: &'a str,
    sha256: Option<&'a str>,
    signature: Option<&'static str>,
    differs_from: Vec<Cow<'a, str>>,
    condition: Option<&'static str>,
}

/// Makes a [`Record`] for each note, working out where a folder lies only once for all its notes.
#[derive(Default)]
pub(crate) struct RecordMaker {
    /// The folder of the last note: its path as the walk gave it, its app folder, and its name for the record.
    last: Option<(PathBuf, Option<AppFolder>, String)>,
    pub(super) sticker_lists: StickerLists,
}

impl RecordMaker {
    /// Reads a note's headers into a record. What depends on other files or on the note's content is left empty.
    pub fn record(&mut self, input: &Input) -> Result<Record> {
        Ok(self.describe(input, Note::read_metadata(&input.blob)?))
    }

    /// Like `record`, for a note whose headers have already been read or salvaged.
    pub fn describe(&mut self, input: &Input, metadata: Metadata) -> Record {
        let (app, folder) = self.locate(&input.workspace, input.path());
        Record {
            path: input.path().into(),
            format: input.format(),
            size: input.size(),
            metadata,
            folder: folder.into(),
            folder_kind: app.filter(|_| !folder.is_empty()).map(|_| FolderKind::of(folder)),
            region: app.and_then(|app| card::app_region(&name_of(&app.path))),
            stickers: Vec::new(),
            duplicate_of: None,
            gifs: Vec::new(),
            sha256: None,
            signature: None,
            differs_from: Vec::new(),
            condition: None,
        }
    }

    pub(super) fn add_stickers(&mut self, workspace: &Workspace, note: &mut Record) {
        if let Some(app) = self.locate(workspace, &note.path).0.cloned() {
            note.stickers = self.sticker_lists.of(&app, &format!("{}/{}", note.folder, name_of(&note.path)));
        }
    }

    /// The app folder around the note at `path`, and the name of the note's own folder.
    fn locate(&mut self, workspace: &Workspace, path: &Path) -> (Option<&AppFolder>, &str) {
        let parent = path.parent().unwrap_or(Path::new(""));
        self.last.take_if(|(last, ..)| last != parent);
        let (_, app, folder) = self.last.get_or_insert_with(|| {
            let folder = workspace.files.absolute(&parent.join("."));
            let app = AppFolder::around(workspace, &folder);
            let name = app.as_ref().map_or_else(|| name_of(&folder), |app| app.relative(&folder));
            (parent.into(), app, name)
        });
        (app.as_ref(), folder)
    }
}
