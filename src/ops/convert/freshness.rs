//! Decides whether existing results are still up to date.
//!
//! Results get their note's date as their modification time, so that time does not show when they were written. What
//! counts instead is [`FileStatus::changed`]. A result that changed before its input did, or that has the wrong date,
//! is made again and compared.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use parapara_core::Result;

use crate::model::{Workspace, WriteNth};
use crate::storage::{FileKind, FileStatus, WriteFile};

/// FAT stores times in steps of two seconds.
const FAT_STEP: Duration = Duration::from_secs(2);
/// The widest gap between two time zones. A card's times are local, so they can be this far off.
const MAX_ZONE_GAP: Duration = Duration::from_secs(26 * 3600);

pub(super) enum Freshness {
    /// Some or all of the files are still to be written.
    Missing,
    UpToDate,
    /// This file is not what the input gives now.
    Outdated(PathBuf),
    /// The input now gives fewer files than before, so this file and those after it are left over.
    Surplus(PathBuf),
}

/// Checks whether `files`, which together are one result of `inputs`, are up to date. `write` writes the file with a
/// given index, and is called only if the files' times leave doubt.
pub(super) fn check<'a>(
    workspace: &Workspace,
    files: &[PathBuf],
    inputs: impl Iterator<Item = &'a Path>,
    date: Option<SystemTime>,
    write: &mut WriteNth<'_>,
) -> Result<Freshness> {
    let present =
        files.iter().enumerate().filter_map(|(index, path)| Some((index, path, workspace.files.status(path).ok()?)));
    let present: Vec<_> = present.filter(|(.., file)| file.kind == FileKind::File).collect();
    if present.is_empty() {
        return Ok(Freshness::Missing);
    }
    let (is_whole, changed) =
        (present.len() == files.len(), inputs.filter_map(|input| last_change(workspace, input)).max());
    let is_trusted = |file: &FileStatus| {
        let has_right_time = |time| date.map_or(Some(time) > changed, |date| is_near(time, date));
        file.changed > changed && file.modified.is_some_and(has_right_time)
    };
    if is_whole && present.iter().all(|(.., file)| is_trusted(file)) {
        return Ok(Freshness::UpToDate);
    }
    for (index, path, _) in &present {
        if !holds(workspace, path, Box::new(|out| write(*index, out)))? {
            return Ok(Freshness::Outdated(path.to_path_buf()));
        }
    }
    present.iter().for_each(|(_, path, _)| workspace.destination.mark_as_checked(path, date));
    Ok(if is_whole { Freshness::UpToDate } else { Freshness::Missing })
}

/// Whether the file `path` holds just what `write` writes.
pub(super) fn holds(workspace: &Workspace, path: &Path, write: WriteFile<'_>) -> Result<bool> {
    workspace.destination.spool(write)?.has_same_bytes(&workspace.files.open(path)?)
}

/// Whether `result` was made after the last change to any of `inputs`.
pub(super) fn was_made_after<'a>(workspace: &Workspace, result: &Path, inputs: impl Iterator<Item = &'a Path>) -> bool {
    workspace
        .files
        .status(result)
        .is_ok_and(|file| file.changed > inputs.filter_map(|input| last_change(workspace, input)).max())
}

/// The latest moment at which `input` can have changed, going by its file or folder, and by the link if it is one.
/// Input from a pipe always counts as new.
fn last_change(workspace: &Workspace, input: &Path) -> Option<SystemTime> {
    let (files, now) = (&workspace.files, workspace.host.now());
    let path = files.file_behind(input).unwrap_or(input);
    let is_plain = |file: &FileStatus| matches!(file.kind, FileKind::File | FileKind::Folder);
    let Some(file) = files.status(path).ok().filter(is_plain) else { return Some(now) };
    let times = [file.changed, file.modified, files.own_status(path).ok().and_then(|link| link.changed)];
    let latest = times.into_iter().flatten().filter(|&time| time < now + MAX_ZONE_GAP).max()?;
    let is_coarse = latest.duration_since(SystemTime::UNIX_EPOCH).is_ok_and(|time| time.subsec_nanos() == 0);
    Some(if is_coarse { latest + FAT_STEP } else { latest })
}

/// Whether a file's time is `date`, allowing for FAT and for a change of time zone since it was written.
fn is_near(time: SystemTime, date: SystemTime) -> bool {
    const QUARTER_HOUR: u64 = 900;
    let apart = time.duration_since(date).unwrap_or_else(|early| early.duration());
    apart <= MAX_ZONE_GAP && (apart + FAT_STEP).as_secs() % QUARTER_HOUR <= 2 * FAT_STEP.as_secs()
}
