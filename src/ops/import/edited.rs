//! Finds the edited files in a folder that `convert` wrote, and what each came from.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, Within, phrase};
use rayon::prelude::*;

use crate::model::{Target, Workspace};
use crate::ops::convert::{IMPORTED, ORIGINS, Record, RecordedFile, Source, replayed_records};
use crate::storage::files_under;
use crate::text::{counted, is_junk, joined};

/// The most files that one warning names.
const MAX_NAMED: usize = 5;

/// What a file was when it was written.
#[derive(Clone)]
pub(super) struct Written {
    pub file: RecordedFile,
    pub from: Option<Arc<Source>>,
    /// The folder that the paths of `from` start at.
    pub folder: Arc<Path>,
    /// Whether it is only what the game would give now.
    pub is_replayed: bool,
}

pub(super) struct Folder {
    pub edited: Vec<(PathBuf, Written)>,
    /// One file of each result that is known, edited or not.
    pub all: Vec<Written>,
}

fn add(records: Vec<Record>, folder: &Path, is_replayed: bool, known: &mut BTreeMap<PathBuf, Written>) {
    let folder: Arc<Path> = folder.into();
    for Record { files, from, .. } in records {
        let from = from.map(Arc::new);
        let written = |file: RecordedFile| {
            (
                joined(&folder, file.path.as_ref()),
                Written { file, from: from.clone(), folder: folder.clone(), is_replayed },
            )
        };
        known.extend(files.into_iter().map(written));
    }
}

fn can_be_imported(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    IMPORTED.iter().any(|target| extension == target.extension())
}

fn is_complete(written: &Written) -> bool {
    written.from.as_ref().is_some_and(|from| from.is_complete)
}

fn is_json(path: &Path) -> bool {
    path.extension().is_some_and(|own| own == Target::Json.extension())
}

fn warn_of(files: &[&Path], problem: &str, warn: &dyn Fn(&Error)) {
    let names: Vec<_> = files.iter().take(MAX_NAMED).map(|path| path.display().to_string()).collect();
    let more = if files.len() > MAX_NAMED { ", and others" } else { "" };
    (!files.is_empty()).then(|| {
        warn(&Error::request(format!(
            "left out, as {problem}: {} ({}{more})",
            counted(files.len(), "file"),
            names.join(", ")
        )))
    });
}

/// `folder` must be absolute. `shown` gives the path by which the user knows a file in it.
pub(super) fn find(
    workspace: &Workspace,
    folder: &Path,
    game: &Path,
    shown: &(dyn Fn(&Path) -> PathBuf + Sync),
    warn: &dyn Fn(&Error),
) -> Result<Folder> {
    let mut files = files_under(&workspace.files, folder, |_| true);
    let inside: Vec<&Path> = files
        .iter()
        .filter_map(|file| file.parent())
        .flat_map(|parent| parent.ancestors().take_while(|above| above.starts_with(folder)))
        .collect();
    let mut folders: Vec<&Path> =
        inside.into_iter().collect::<HashSet<_>>().into_iter().chain(folder.ancestors().skip(1)).collect();
    folders.sort();
    let mut known = BTreeMap::new();
    for (own, record) in
        folders.into_iter().map(|own| (own, own.join(ORIGINS))).filter(|(_, record)| workspace.files.is_file(record))
    {
        add(Record::read_all(workspace, &record)?, own, false, &mut known);
    }
    files.retain(|file| !file.strip_prefix(folder).unwrap_or(file).iter().any(is_junk));
    let unknown: HashSet<_> =
        files.iter().filter(|file| !known.contains_key(*file) && can_be_imported(file)).cloned().collect();
    if !unknown.is_empty() {
        add(replayed_records(workspace, game, folder, &unknown)?, folder, true, &mut known);
    }
    if !files.iter().any(|file| known.contains_key(file)) {
        let error = Error::request(format!("nothing in it is known as a result of {}", game.display()));
        let advice =
            phrase!("{} takes the very path that was converted, which may be a part of the game", Setting::Into);
        return Err(error.advising(advice)).within(shown(folder).display());
    }

    let is_changed = |(path, written): &(&PathBuf, &Written)| {
        let has_same_bytes = |content: crate::storage::Blob| {
            content.size() == written.file.size && written.file.crc32.is_none_or(|crc| content.crc32() == Ok(crc))
        };
        !workspace.files.open(path).is_ok_and(has_same_bytes)
    };
    let recorded: Vec<_> = files.iter().filter_map(|file| known.get_key_value(file)).collect();
    let changed: Vec<_> = recorded
        .into_par_iter()
        .filter(is_changed)
        .filter(|(path, written)| !is_json(path) || is_complete(written))
        .collect();
    if let Some((path, _)) = changed.iter().find(|(_, written)| written.from.is_none()) {
        let error = Error::request("it was edited, but a file of this kind cannot be imported");
        return Err(error.advising(phrase!(
            "delete it, and edit the cells, samples or MIDI that it is made of, or else what {} gives",
            Operation::Unpack
        )))
        .within(shown(path).display());
    }
    // With no record, a picture that parapara itself wrote was drawn with other companions, or from another version.
    let (foreign, edited): (Vec<_>, Vec<_>) = changed.into_iter().partition(|(path, written)| {
        written.is_replayed && !is_complete(written) && is_as_we_write_it(workspace, path)
    });
    let foreign: Vec<_> = foreign.iter().map(|(path, _)| shown(path)).collect();
    warn_of(
        &foreign.iter().map(PathBuf::as_path).collect::<Vec<_>>(),
        "no editor has saved them, though the game now gives other pictures",
        warn,
    );
    let is_stray = |file: &&PathBuf| !known.contains_key(*file) && !is_json(file);
    let strays: Vec<_> = files.iter().filter(is_stray).map(|path| shown(path)).collect();
    warn_of(
        &strays.iter().map(PathBuf::as_path).collect::<Vec<_>>(),
        "they are not known as results that can be imported",
        warn,
    );

    let edited = edited.into_iter().map(|(path, written)| (shown(path), written.clone())).collect();
    let mut seen = HashSet::new();
    Ok(Folder {
        edited,
        all: known
            .into_values()
            .filter(|written| written.from.as_ref().is_some_and(|from| seen.insert(Arc::as_ptr(from))))
            .collect(),
    })
}

/// Whether `path` is a PNG with the very bytes that parapara would give its pixels.
fn is_as_we_write_it(workspace: &Workspace, path: &Path) -> bool {
    let Ok(bytes) = workspace.read(path) else { return false };
    let mut again = Vec::new();
    parapara_media::import::indexed(&bytes)
        .is_some_and(|picture| parapara_media::png::write(&mut again, &picture, 1).is_ok())
        && again == bytes
}
