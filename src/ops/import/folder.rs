//! Every edit in a folder of results, put back into its game.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};

use super::edited::{self, Written};
use super::{Changes, updater_of};
use crate::model::{Companions, Import, ImportOptions, Input, Pairings, Workspace};
use crate::ops::convert::Source;
use crate::text::{counted, joined};

/// Opens the files of a game that results came from.
struct Game<'a> {
    workspace: &'a Workspace,
    /// As the user named it.
    path: &'a Path,
    /// If it is no folder, the file that paths of members start in.
    file: Option<Input>,
    /// Whether the results came from several files, so that a file's name has to match.
    has_rivals: bool,
    /// The file that was opened last, which makes opening its neighbours quick.
    last: Option<Input>,
}

impl Game<'_> {
    /// The path that `from` has in this game, which may have been moved or renamed since.
    fn path_of(&self, from: &Source, folder: &Path) -> Option<PathBuf> {
        let (files, old) = (&self.workspace.files, joined(folder, from.file.as_ref()));
        let file = match &self.file {
            Some(file) if self.has_rivals && file.path().file_name() != old.file_name() => return None,
            Some(file) => file.path().into(),
            None => {
                let ends = old.strip_prefix(files.absolute(self.path)).into_iter().map(Path::to_owned);
                let ends = ends.chain((1..old.iter().count()).map(|skipped| old.iter().skip(skipped).collect()));
                ends.map(|end| self.path.join(end)).find(|path| files.is_file(path))?
            }
        };
        // A record may be a stranger's, and must not lead out of the game.
        let is_inside = |name: &std::ffi::OsStr| name != ".." && !Path::new(name).has_root();
        Path::new(&from.member).iter().all(is_inside).then(|| file.iter().chain(Path::new(&from.member)).collect())
    }

    fn open(&mut self, written: &Written) -> Result<Input> {
        let missing = || Error::request(format!("it was not converted from {}", self.path.display()));
        let path = written.from.as_ref().and_then(|from| self.path_of(from, &written.folder)).ok_or_else(missing)?;
        let input = self
            .last
            .as_ref()
            .map_or_else(|| self.workspace.open(&path), |last| last.open_nearby(self.workspace, &path))
            .map_err(|error| error.advising("check that this is the game that the folder was converted from"))?;
        Ok(self.last.insert(input).clone())
    }
}

/// Has each edited picture drawn as it was when it was written, and so too each that shares a file with one.
fn restore_pairings(pairings: &Pairings, game: &mut Game<'_>, edited: &[(PathBuf, Written)], all: &[Written]) {
    let files_of = |written: &Written| -> Vec<(String, PathBuf)> {
        let Some(Source { file, member, drawn_with: Some(entry), .. }) = written.from.as_deref() else {
            return Vec::new();
        };
        let own = Path::new(file).join(member);
        let companions = entry.files().map(|name| joined(own.parent().unwrap_or(&own), name.as_ref()));
        companions.chain([own.clone()]).map(|path| (written.folder.to_string_lossy().into_owned(), path)).collect()
    };
    let touched: HashSet<_> = edited.iter().flat_map(|(_, written)| files_of(written)).collect();
    let sharing = all.iter().filter(|written| files_of(written).iter().any(|file| touched.contains(file)));
    for written in sharing.chain(edited.iter().map(|(_, written)| written)) {
        let entry =
            written.from.as_ref().and_then(|from| from.drawn_with.as_ref()).filter(|entry| entry.check().is_ok());
        if let Some((entry, input)) = entry.zip(game.open(written).ok()) {
            let folder = input.path().parent().unwrap_or(Path::new(""));
            pairings.set(&input.site(), Some(&entry.paired(|name| joined(folder, name.as_ref()))));
        }
    }
}

/// Applies the edits in `folder`, and gives the remarks on them.
pub(super) fn apply(import: &Import<'_>, folder: &Path, into: &Path, changes: &mut Changes) -> Result<Vec<String>> {
    let (workspace, options) = (import.workspace, import.options);
    let is_for_one = options.cell.or(options.recording.wave).is_some()
        || options.recording.repeat.is_some()
        || options.texture.is_some()
        || options.texture_palette.is_some()
        || options.text.is_some();
    if is_for_one || !options.companions.is_unchosen() {
        let error = Error::request("a folder's files cannot all have one cell, wave, companion or the like");
        return Err(
            error.advising(phrase!("import that file alone, or correct it in a file for {}", Setting::Pairings))
        );
    }
    let absolute = workspace.files.absolute(folder);
    let shown = |path: &Path| folder.iter().chain(path.strip_prefix(&absolute).unwrap_or(path)).collect();
    let edited::Folder { mut edited, all } = edited::find(workspace, &absolute, into, &shown, import.warn)?;
    import.sources.add(edited.iter().map(|(path, _)| path));

    let named = workspace
        .files
        .file_behind(into)
        .filter(|file| workspace.files.is_file(file))
        .map(|file| workspace.open(file)?.sole_file());
    let has_rivals = all
        .iter()
        .filter_map(|written| Some(joined(&written.folder, written.from.as_ref()?.file.as_ref())))
        .collect::<HashSet<_>>()
        .len()
        > 1;
    let mut game = Game { workspace, path: into, file: named.transpose()?, has_rivals, last: None };
    changes.game = game.file.clone();
    workspace.pairings.iter().for_each(|pairings| restore_pairings(pairings, &mut game, &edited, &all));

    // A sheet shows in other pictures. It goes first, so that each of those that was edited too ends as it was painted.
    // So does a font, which messages are checked against.
    edited.sort_by_key(|(_, written)| !written.from.as_ref().is_some_and(|from| from.is_shared));
    let mut groups = BTreeMap::<_, (Written, Vec<PathBuf>, Vec<Option<usize>>)>::new();
    for (path, written) in edited {
        let Some(from) = written.from.clone() else { continue };
        // The cells of a bank go in together, so that they can go on sharing what is edited alike in them.
        let alone = written.file.number.is_none().then(|| path.clone());
        let group =
            groups.entry((!from.is_shared, Arc::clone(&written.folder), from.file.clone(), from.member.clone(), alone));
        let (_, paths, numbers) = group.or_insert((written.clone(), Vec::new(), Vec::new()));
        paths.push(path);
        numbers.push(written.file.number);
    }
    let (mut remarks, mut failures, mut count) = (Vec::new(), Vec::new(), 0);
    let mut replaced = HashMap::new();
    for (written, paths, numbers) in groups.into_values() {
        let target = game.open(&written).within(paths[0].display())?;
        if written.from.as_ref().is_some_and(|from| from.is_complete)
            && let Some(other) = replaced.insert(workspace.key_of(&target), paths[0].clone())
        {
            let error = Error::request(format!("{} was edited too, and one would undo the other", other.display()));
            failures.push(
                error.advising("put all edits into one of them, and delete the other").within(paths[0].display()),
            );
            continue;
        }
        let options = &ImportOptions { companions: Companions::default(), ..options.clone() };
        let request = Import { inputs: &paths, numbers: &numbers, is_from_folder: true, options, ..*import };
        let changed = match updater_of(workspace, &target)?(&request, &workspace.edited(&target)) {
            Ok(changed) => changed,
            Err(error) => {
                failures.push(with_advice_on_pairings(error, &written));
                continue;
            }
        };
        let said: Vec<_> = changed.remarks.iter().filter(|remark| !remark.starts_with("using ")).cloned().collect();
        if changes.add(workspace, changed) {
            let name = if let [path] = &paths[..] { path } else { paths[0].parent().unwrap_or(folder) };
            remarks.push(format!("{} -> {}: {}", name.display(), target.path().display(), said.join("; ")));
            count += paths.len();
        }
    }
    refuse(failures, import.warn)?;
    if count == 0 {
        (import.warn)(&Error::request("nothing in it was edited").within(folder.display()));
    }
    remarks.push(format!("{} changed {} of the game", counted(count, "edited file"), counted(changes.count(), "file")));
    Ok(remarks)
}

/// With no record, a picture is compared with the companions that parapara chooses, which may not be those it was saved with.
fn with_advice_on_pairings(error: Error, written: &Written) -> Error {
    let is_guessed = written.is_replayed && written.from.as_ref().is_some_and(|from| from.drawn_with.is_some());
    let advice =
        phrase!("if you corrected its palette or tiles before saving it, give that {} file", Setting::Pairings);
    if is_guessed { error.also_advising(advice) } else { error }
}

/// Names every edit that failed, so that all can be mended before the next build.
fn refuse(mut failures: Vec<Error>, warn: &dyn Fn(&Error)) -> Result<()> {
    if failures.len() < 2 {
        return failures.pop().map_or(Ok(()), Err);
    }
    failures.iter().for_each(warn);
    Err(Error::new(failures[0].kind(), format!("those {} edits cannot go in, so nothing is written", failures.len())))
}
