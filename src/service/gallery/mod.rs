//! A collection's notes as a site that needs no server.

mod frames;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Within, phrase};
use rayon::prelude::*;
use serde::Serialize;

use super::assets::ASSETS;
use super::collection::{Collection, Families, NoteSummary};
use super::info::{self, Info};
use super::render;
use super::tree::Tree;
use crate::model::{Conversion, Output, Target, Workspace, Writer};
use crate::ops::card::{Filter, Record};
use crate::storage::{Existing, Policy, writing};
use crate::text::json;

/// A file that marks a folder as a gallery, whose page may be replaced. It is not a hidden file, so that copying the
/// folder keeps it.
const MARKER: &str = "parapara-gallery.txt";
const MEDIA: &str = "media";
const MEDIA_KINDS: [Target; 3] = [Target::Mp4, Target::Gif, Target::Png];
/// The version of what `notes.js` holds.
const VERSION: u32 = 1;
/// Media are named by this many digits of their note's hash, so that a renamed note is not converted again.
const HASH_DIGITS: usize = 20;

/// What [`Workspace::gallery`] did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Gallery {
    /// The notes that the site plays.
    pub notes: usize,
    /// How many of those had to be converted.
    pub converted: usize,
    /// The path and the error of each note that could not be read or converted. The site shows these as damaged,
    /// unless a filter was given and their headers do not say whether it takes them.
    pub failures: Vec<(PathBuf, Error)>,
    /// How many of the failures the site leaves out for that reason.
    pub withheld: usize,
    /// How many files were removed because their note has gone.
    pub removed: usize,
}

/// One note in `notes.js`. A damaged note has no `media` or `info`.
#[derive(Serialize)]
struct GalleryNote<'a> {
    #[serde(flatten)]
    summary: NoteSummary<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    media: Option<Media>,
    #[serde(skip_serializing_if = "Option::is_none")]
    info: Option<Info>,
}

/// The paths of a note's media, relative to the site's folder.
#[derive(Serialize)]
struct Media {
    mp4: String,
    gif: String,
    png: String,
    frames: String,
}

#[derive(Serialize)]
struct SiteData<'a> {
    version: u32,
    #[serde(flatten)]
    collection: Collection<'a, &'a GalleryNote<'a>>,
}

impl Workspace {
    /// Writes or updates the site for the notes in `path` that `filter` takes, in the folder `output` (by default
    /// `gallery`). `progress` is called each time that a note is done, with the total number of notes.
    pub fn gallery(
        &self,
        path: &Path,
        filter: &Filter,
        output: &Output,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Gallery> {
        let folder = output.path.as_deref().unwrap_or(Path::new("gallery"));
        if output.is_standard_output() || self.files.is_file(folder) {
            return Err(Error::request("a gallery needs a folder as its output"));
        }
        let tree = Tree::new(self, path, None).within(path.display())?;
        let catalogue = tree.notes(filter);
        let (notes, families) = (&catalogue.notes, Families::of(&catalogue));
        // A filter may be there to keep other people's notes private, and an unreadable note could be anyone's.
        let (mut failures, withheld) = match filter.is_empty() {
            true => (catalogue.failures.clone(), Vec::new()),
            false => (Vec::new(), catalogue.failures.clone()),
        };
        if notes.is_empty() && failures.is_empty() {
            return Err(nothing_to_show(self, path, folder));
        }
        let unreadable = catalogue.failures.iter().map(|(path, _)| path);
        let writer = &Writer::new(self, output, notes.iter().map(|note| &note.path).chain(unreadable));
        claim(writer, folder)?;
        let converted = AtomicUsize::new(0);
        let entry = |note| {
            let entry = entry_of(&tree, note, &families, folder, &converted);
            progress(notes.len());
            match entry {
                Err(error) if matches!(error.kind(), ErrorKind::Io(_)) => Err(error),
                entry => Ok(entry.map_err(|error| (note.path.clone(), error))),
            }
        };
        let results: Vec<_> = notes.par_iter().map(entry).collect::<Result<_>>()?;
        let mut entries = Vec::new();
        for result in results {
            result.map_or_else(|failure| failures.push(failure), |entry| entries.push(entry));
        }
        entries.extend(failures.iter().map(|failure| GalleryNote {
            summary: NoteSummary::failure(&tree, failure),
            media: None,
            info: None,
        }));
        write_page(writer, folder, Collection::new(&tree, entries.iter().collect(), &families))?;
        let (notes, removed) = (entries.len() - failures.len(), prune(writer, folder, &entries)?);
        failures.extend_from_slice(&withheld);
        Ok(Gallery { notes, converted: converted.into_inner(), failures, withheld: withheld.len(), removed })
    }
}

fn nothing_to_show(workspace: &Workspace, path: &Path, folder: &Path) -> Error {
    let unopened = workspace.files.is_file(path).then(|| workspace.open(path).err()).flatten();
    let error = unopened.unwrap_or_else(|| Error::request("no note was found or chosen").within(path.display()));
    if !workspace.files.exists(&folder.join(MARKER)) {
        return error;
    }
    error.also_advising(format!("{} is unchanged, and still shows the notes of an earlier run", folder.display()))
}

fn write_page<'a>(writer: &Writer<'_>, folder: &Path, collection: Collection<'a, &'a GalleryNote<'a>>) -> Result<()> {
    // The JSON is wrapped in a string and parsed by the page, so nothing in a name can be run as code.
    let data = json::compact(&json::compact(&SiteData { version: VERSION, collection }));
    let data = format!("window.GALLERY = JSON.parse({data});\n");
    let mut page = writer.file_set();
    for (name, text) in ASSETS.iter().copied().chain([("notes.js", data.as_str())]) {
        let text = if name == "index.html" { as_gallery(text) } else { text.into() };
        page.add(&folder.join(name), Existing::Replace, writing(text.as_bytes()))?;
    }
    page.commit()
}

/// The page's HTML, marked as a gallery's. Its script and styles get their hashes in their addresses, so that a browser
/// does not use those of an older release from its cache.
fn as_gallery(html: &str) -> String {
    let marked = html.replacen("<html ", "<html data-backend=\"gallery\" ", 1);
    ASSETS.iter().fold(marked, |html, (name, text)| {
        html.replace(&format!("\"{name}\""), &format!("\"{name}?{:08x}\"", crc32fast::hash(text.as_bytes())))
    })
}

fn claim(writer: &Writer<'_>, folder: &Path) -> Result<()> {
    let (Writer { workspace, sources, .. }, replace) = (writer, writer.output.replace);
    let marker = folder.join(MARKER);
    let own_names = ASSETS.iter().map(|(name, _)| *name).chain(["notes.js", MEDIA]);
    own_names.clone().try_for_each(|name| sources.refuse(&folder.join(name)))?;
    if let Some(taken) = own_names
        .map(|name| folder.join(name))
        .find(|path| !replace && !workspace.files.exists(&marker) && workspace.files.exists(path))
    {
        let error = Error::request(format!("{} exists, and is not a gallery's", taken.display()));
        return Err(error.advising(phrase!("choose another folder, or add {} to replace it", Setting::Force)));
    }
    let note = b"parapara gallery wrote this site, and replaces its page and media when it is run again.\n";
    workspace.destination.file(&marker, Policy { existing: Existing::Skip, sources }, None, writing(note)).map(drop)
}

fn entry_of<'a>(
    tree: &Tree,
    note: &'a Record,
    families: &Families,
    folder: &Path,
    converted: &AtomicUsize,
) -> Result<GalleryNote<'a>> {
    let (workspace, mut is_new) = (&tree.workspace, false);
    let input = workspace.open(&note.path)?;
    let (hash, date) = (input.stored().sha256()?, workspace.host.moment(note.metadata.modified));
    // Existing media are skipped. A copy of the same note on another thread may also write them first.
    let policy = Policy { existing: Existing::Skip, sources: &workspace.sources() };
    let [mp4, gif, png] = MEDIA_KINDS.map(|target| format!("{MEDIA}/{}.{target}", &hash[..HASH_DIGITS]));
    for (name, target) in [&mp4, &gif, &png].into_iter().zip(MEDIA_KINDS) {
        let (file, mut conversion) = (folder.join(name), Conversion { to: Some(target), ..Conversion::default() });
        if target == Target::Png {
            // The full frame is sharper than the stored thumbnail, which is used only if the note names a frame that it
            // lacks.
            let frame = Some(note.metadata.thumbnail_frame).filter(|&frame| frame < note.metadata.frame_count);
            (conversion.note.frames, conversion.note.thumbnail) = (frame.map(|frame| frame..=frame), frame.is_none());
        }
        is_new |= !workspace.files.exists(&file);
        workspace.destination.file(
            &file,
            policy,
            date,
            Box::new(|out| render::write(&input, &conversion, out).map(drop)),
        )?;
    }
    let frames = format!("{MEDIA}/{}.{}", &hash[..HASH_DIGITS], frames::EXTENSION);
    workspace.destination.file(&folder.join(&frames), policy, date, Box::new(|out| frames::write(&input, out)))?;
    converted.fetch_add(is_new.into(), Ordering::Relaxed);
    let mut info = info::describe(tree, &note.path, false)?;
    // The site has no media of what is left.
    info.salvage = None;
    Ok(GalleryNote {
        summary: NoteSummary::note(tree, note, families),
        media: Some(Media { mp4, gif, png, frames }),
        info: Some(info),
    })
}

/// Removes the media that no note needs any more, and gives their number. Files that are not named like a gallery's
/// media are left alone.
fn prune(Writer { workspace, sources, .. }: &Writer<'_>, folder: &Path, entries: &[GalleryNote<'_>]) -> Result<usize> {
    let names = entries
        .iter()
        .flat_map(|entry| &entry.media)
        .flat_map(|Media { mp4, gif, png, frames }| [mp4, gif, png, frames]);
    let (wanted, media): (HashSet<_>, _) = (names.map(|name| folder.join(name)).collect(), folder.join(MEDIA));
    let is_ours = |path: &Path| {
        let (stem, extension) =
            (path.file_stem().unwrap_or_default().as_encoded_bytes(), path.extension().unwrap_or_default());
        stem.len() == HASH_DIGITS
            && stem.iter().all(u8::is_ascii_hexdigit)
            && (extension == frames::EXTENSION || MEDIA_KINDS.iter().any(|kind| extension == kind.name()))
    };
    let present = workspace.files.names_in(&media).map(|name| media.join(name));
    let stale: Vec<_> =
        present.filter(|path| is_ours(path) && !wanted.contains(path) && sources.find(path).is_none()).collect();
    stale.iter().try_for_each(|path| workspace.destination.remove(path).within(path.display()))?;
    Ok(stale.len())
}
