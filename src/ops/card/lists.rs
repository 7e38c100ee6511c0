//! Bringing lists in line with the files, and setting stickers.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use parapara_core::wording::Operation;
use parapara_core::{Error, Result, Within, phrase};
use parapara_flipnote::card::{self, Entry, FolderKind, ListKind, Sticker};

use super::app_folder::{self, AppFolder, child, name_of};
use super::plan::Changes;
use super::{Plan, Record};
use crate::model::Workspace;
use crate::storage::Folder;
use crate::text::counted;
use crate::text::is_junk;

/// The length of a note's file name on a card, with its `.ppm`.
const NOTE_NAME_LENGTH: usize = 28;

impl Workspace {
    /// Plans to rebuild the lists of the card or unpacked save in or around `folder`. Entries keep their order, entries
    /// without a file are removed, and notes without an entry are added at the end.
    pub fn reindex(&self, folder: &Path) -> Result<Plan> {
        let apps = AppFolder::all(self, folder)?;
        if apps.is_empty() {
            let problem = "no Flipnote Studio folder is in or around it; on a card that is private/ds/app/4B4755xx";
            return Err(Error::request(problem)).within(folder.display());
        }
        Plan::new(self, apps.iter().map(|app| app.path.clone()).collect(), move |plan| rebuild(plan, &apps))
    }
}

fn rebuild(plan: &mut Changes, apps: &[AppFolder]) -> Result<()> {
    for app in apps {
        let mut paths = Vec::new();
        for folder in app_folder::folders_in(&app.workspace.files, &app.path, 2) {
            let folder = folder.within(app.path.display())?;
            let (relative, names) = (app.relative(&folder), note_names(app.files(), &folder, plan)?);
            paths.extend(names.iter().map(|name| format!("{relative}/{name}")));
            let old = plan.read_list(child(app.files(), &folder, ListKind::Folder.file_name()), ListKind::Folder)?;
            // Other folders are not known to have a list, so they get none.
            let needs_list = matches!(FolderKind::of(&relative), FolderKind::Numbered | FolderKind::User);
            if old.exists() || (needs_list && !relative.contains('/') && !app.is_save()) {
                let present = lower_case(&names);
                let kept = surviving(&old.entries, &present, bare_name);
                plan.write_list(old, extended(kept, &names, bare_name, || Ok(String::new()))?)?;
            }
        }
        let present = lower_case(&paths);
        for kind in ListKind::all().filter(|&kind| kind != ListKind::Folder) {
            let old = plan.read_list(app.list_path(kind), kind)?;
            let target = |entry: &Entry| app.target(entry);
            // An undamaged list may also name notes outside this app folder. Whether those exist cannot be seen from
            // here, so their entries stay.
            let alive = surviving(&old.entries, &present, target);
            let mut alive = alive.iter().peekable();
            let stays = |entry: &&Entry| alive.next_if_eq(entry).is_some() || (old.is_sound && target(entry).is_none());
            let mut entries: Vec<_> = old.entries.iter().filter(stays).cloned().collect();
            if kind == ListKind::Console && app.is_save() {
                entries = extended(entries, &paths, target, || app.entry_prefix())?;
            }
            plan.write_list(old, entries)?;
        }
    }
    Ok(())
}

impl Workspace {
    /// Plans to take the stickers `clear` off `notes`, and then to put the stickers `set` on them.
    pub fn set_stickers(&self, notes: &[Record], set: &[Sticker], clear: &[Sticker]) -> Result<Plan> {
        let mut apps: BTreeMap<PathBuf, Vec<String>> = BTreeMap::new();
        // A backup that is zipped, or an image, may lie on the card whose own notes are meant.
        let (loose, members): (Vec<_>, Vec<_>) = notes.iter().partition(|note| self.files.is_file(&note.path));
        for note in if loose.is_empty() { &members } else { &loose } {
            let folder = note.path.with_file_name(".");
            app_folder::require_folder(&*self.files, &folder)?;
            let outside = || Error::request("not on a card").advising(phrase!("{} puts it on one", Operation::CardAdd));
            let app = AppFolder::around(self, &folder).ok_or_else(outside).within(note.path.display())?;
            let path = app.relative(&note.path);
            apps.entry(app.path).or_default().push(path);
        }
        let (set, clear) = (set.to_vec(), clear.to_vec());
        let mut plan =
            Plan::new(self, apps.keys().cloned().collect(), move |plan| plan_stickers(plan, &apps, &set, &clear))?;
        if let Some(first) = members.first() {
            let problem = format!(
                "{} inside archives or images cannot be changed, such as {}",
                counted(members.len(), "note"),
                first.path.display()
            );
            plan.warnings.push(Error::request(problem));
        }
        Ok(plan)
    }
}

fn plan_stickers(
    plan: &mut Changes,
    apps: &BTreeMap<PathBuf, Vec<String>>,
    set: &[Sticker],
    clear: &[Sticker],
) -> Result<()> {
    for (app, paths) in apps {
        let app = AppFolder::new(&plan.workspace, app);
        let (chosen, target) = (lower_case(paths), |entry: &Entry| app.target(entry));
        for sticker in Sticker::ALL.into_iter().filter(|sticker| set.contains(sticker) || clear.contains(sticker)) {
            let kind = ListKind::Sticker(sticker);
            let old = plan.read_list(app.list_path(kind), kind)?;
            let mut entries = old.entries.clone();
            entries.retain(|entry| old.is_sound || target(entry).is_some());
            if set.contains(&sticker) {
                entries = extended(entries, paths, target, || app.entry_prefix())?;
            } else {
                entries.retain(|entry| !target(entry).is_some_and(|path| chosen.contains(&path)));
            }
            plan.write_list(old, entries)?;
        }
    }
    Ok(())
}

/// Plans to list the notes `added` to `folder`. A list that is absent or damaged gets those already there too.
pub(super) fn list_added(plan: &mut Changes, app: &AppFolder, folder: &Path, added: &[String]) -> Result<()> {
    if app.is_save() {
        let old = plan.read_list(app.list_path(ListKind::Console), ListKind::Console)?;
        if !old.is_sound {
            return Err(
                Error::malformed("nand.pls is damaged").advising(phrase!("run {} first", Operation::CardReindex))
            );
        }
        let paths: Vec<_> = added.iter().map(|name| app.relative(&folder.join(name))).collect();
        let entries = extended(old.entries.clone(), &paths, |entry| app.target(entry), || app.entry_prefix())?;
        return plan.write_list(old, entries);
    }
    let old = plan.read_list(child(app.files(), folder, ListKind::Folder.file_name()), ListKind::Folder)?;
    let (mut entries, mut names) = (old.entries.clone(), Vec::new());
    if !old.is_sound && app.files().is_folder(folder) {
        names = note_names(app.files(), folder, plan)?;
        entries = surviving(&entries, &lower_case(&names), bare_name);
        // Notes that an interrupted run has already copied are listed below with the rest of `added`, to keep their
        // order.
        names.retain(|name| !added.contains(name));
    }
    names.extend_from_slice(added);
    plan.write_list(old, extended(entries, &names, bare_name, || Ok(String::new()))?)
}

/// The files of a folder that are named as a console names notes, in order. Other notes get a warning.
fn note_names(files: &dyn Folder, folder: &Path, plan: &mut Changes) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in files.list(folder).within(folder.display())? {
        let path = folder.join(entry.name);
        let name = name_of(&path);
        if !name.to_ascii_lowercase().ends_with(".ppm") || is_junk(name.as_ref()) || !files.is_file(&path) {
            continue;
        }
        if name.len() == NOTE_NAME_LENGTH && card::note_key(&name).is_some() {
            names.push(name);
        } else {
            let error = Error::request("not named as a console names notes, so it is not listed");
            plan.warnings.push(
                error
                    .advising(phrase!(
                        "{} makes a copy with the right name, after which this one can go",
                        Operation::CardAdd
                    ))
                    .within(path.display()),
            );
        }
    }
    names.sort();
    Ok(names)
}

fn lower_case(names: &[String]) -> HashSet<String> {
    names.iter().map(|name| name.to_lowercase()).collect()
}

fn bare_name(entry: &Entry) -> Option<String> {
    Some(entry.text().to_lowercase())
}

/// The entries whose file is in `present`, without repeats.
fn surviving(entries: &[Entry], present: &HashSet<String>, target: impl Fn(&Entry) -> Option<String>) -> Vec<Entry> {
    let mut unlisted = present.clone();
    entries.iter().filter(|entry| target(entry).is_some_and(|path| unlisted.remove(&path))).cloned().collect()
}

/// `entries`, and one more for each of `paths` that has none.
fn extended(
    mut entries: Vec<Entry>,
    paths: &[String],
    target: impl Fn(&Entry) -> Option<String>,
    prefix: impl FnOnce() -> Result<String>,
) -> Result<Vec<Entry>> {
    let mut listed: HashSet<_> = entries.iter().filter_map(target).collect();
    let new: Vec<_> = paths.iter().filter(|path| listed.insert(path.to_lowercase())).collect();
    if !new.is_empty() {
        let prefix = prefix()?;
        for path in new {
            entries.push(Entry::new(format!("{prefix}{path}")).within(path)?);
        }
    }
    Ok(entries)
}
