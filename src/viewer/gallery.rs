//! A collection's notes as a site that needs no server.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use parapara_core::phrase;
use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Within};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::assets::ASSETS;
use super::listed::{Collection, Listed};
use super::render;
use super::tree::Tree;
use crate::card::{Filter, Record};
use crate::convert::{Options, Target};
use crate::input::open_blob;
use crate::output::{Existing, FileSet, Policy, Sources, write_file};
use crate::{Input, Output};

/// It marks a folder as one whose page may be replaced. Its name starts with no dot, so that copying keeps it.
const MARKER: &str = "parapara-gallery.txt";
const MEDIA: &str = "media";
const MEDIA_KINDS: [Target; 3] = [Target::Mp4, Target::Gif, Target::Png];
/// Media are named by this many digits of their note's hash, so that a renamed note is not converted again.
const HASH_DIGITS: usize = 20;

/// What [`gallery`] did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Gallery {
    /// The notes that the site plays.
    pub notes: usize,
    /// How many of those had to be converted.
    pub converted: usize,
    /// The path and the error of each note that the site shows as damaged.
    pub failures: Vec<(PathBuf, Error)>,
    /// How many files were removed because their note has gone.
    pub removed: usize,
}

/// Writes or updates the site for the notes in `path` that `filter` takes, in the folder `output` (by default
/// `gallery`). `progress` hears how many notes there are, each time that one is done.
pub fn gallery(path: &Path, filter: &Filter, output: &Output, progress: impl Fn(usize) + Sync) -> Result<Gallery> {
    let folder = output.path.as_deref().unwrap_or(Path::new("gallery"));
    if output.is_standard_output() || folder.is_file() {
        return Err(Error::request("a gallery needs a folder as its output"));
    }
    let tree = Tree::new(path).within(path.display())?;
    let (notes, mut failures) = tree.notes(filter);
    if notes.is_empty() && failures.is_empty() {
        if path.is_file() {
            Input::open(path)?;
        }
        return Err(Error::request("no note was found or chosen")).within(path.display());
    }
    let sources = &output.sources(notes.iter().map(|note| &note.path).chain(failures.iter().map(|(path, _)| path)));
    claim(folder, output.replace, sources)?;
    let converted = AtomicUsize::new(0);
    let entry = |note: &Record| {
        let entry = entry_of(&tree, note, folder, &converted);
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
    entries.extend(failures.iter().map(|failure| json!(Listed::failure(&tree, failure))));
    // Parsed from a string, the data cannot be taken for code, whatever a name holds.
    let data = Value::from(json!(Collection { name: tree.name(), notes: entries.iter().collect() }).to_string());
    let data = format!("window.GALLERY = JSON.parse({data});\n");
    let mut page = FileSet::new(sources);
    for (name, text) in ASSETS.iter().copied().chain([("notes.js", data.as_str())]) {
        page.add(&folder.join(name), Existing::Replace, |out| Ok(out.write_all(text.as_bytes())?))?;
    }
    page.commit()?;
    Ok(Gallery {
        notes: entries.len() - failures.len(),
        converted: converted.into_inner(),
        failures,
        removed: prune(folder, &entries, sources)?,
    })
}

fn claim(folder: &Path, replace: bool, sources: &Sources) -> Result<()> {
    let marker = folder.join(MARKER);
    let own_names = ASSETS.iter().map(|(name, _)| *name).chain(["notes.js", MEDIA]);
    own_names.clone().try_for_each(|name| sources.refuse(&folder.join(name)))?;
    if let Some(taken) =
        own_names.map(|name| folder.join(name)).find(|path| !replace && !marker.exists() && path.exists())
    {
        let error = Error::request(format!("{} exists, and is not a gallery's", taken.display()));
        return Err(error.advising(phrase!("choose another folder, or add {} to replace it", Setting::Force)));
    }
    let note = b"parapara gallery wrote this site, and replaces its page and media when it is run again.\n";
    write_file(&marker, Policy { existing: Existing::Skip, sources }, None, |out| Ok(out.write_all(note)?)).map(drop)
}

fn entry_of(tree: &Tree, note: &Record, folder: &Path, converted: &AtomicUsize) -> Result<Value> {
    let (mut entry, hash, mut is_new) = (json!(Listed::note(tree, note)), open_blob(&note.path)?.sha256()?, false);
    for target in MEDIA_KINDS {
        let name = format!("{MEDIA}/{}.{target}", &hash[..HASH_DIGITS]);
        let file = folder.join(&name);
        if !file.exists() {
            let mut options = Options { to: Some(target), ..Options::default() };
            if target == Target::Png {
                // The frame is sharper than its thumbnail, but a note may name one that it lacks.
                let frame = Some(note.metadata.thumbnail_frame).filter(|&frame| frame < note.metadata.frame_count);
                (options.frames, options.thumbnail) = (frame.map(|frame| frame..=frame), frame.is_none());
            }
            // A copy of the note may have got there first.
            render::to_file(&note.path, &file, &options)
                .or_else(|error| if file.exists() { Ok(()) } else { Err(error) })?;
            is_new = true;
        }
        entry["media"][target.name()] = name.into();
    }
    converted.fetch_add(is_new.into(), Ordering::Relaxed);
    entry["info"] = tree.info(&note.path)?;
    Ok(entry)
}

/// Removes only what is named as our media are.
fn prune(folder: &Path, entries: &[Value], sources: &Sources) -> Result<usize> {
    let media = entries.iter().filter_map(|entry| entry["media"].as_object()).flat_map(|media| media.values());
    let wanted: HashSet<_> = media.filter_map(Value::as_str).map(|name| folder.join(name)).collect();
    let is_ours = |path: &Path| {
        let (stem, extension) =
            (path.file_stem().unwrap_or_default().as_encoded_bytes(), path.extension().unwrap_or_default());
        stem.len() == HASH_DIGITS
            && stem.iter().all(u8::is_ascii_hexdigit)
            && MEDIA_KINDS.iter().any(|kind| extension == kind.name())
    };
    let present = folder.join(MEDIA).read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let stale: Vec<_> =
        present.filter(|path| is_ours(path) && !wanted.contains(path) && sources.find(path).is_none()).collect();
    stale.iter().try_for_each(|path| fs::remove_file(path).within(path.display()))?;
    Ok(stale.len())
}
