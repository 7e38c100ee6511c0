//! Whether results that exist are still what their input gives.
//!
//! Results carry their note's date, so what counts is when a file last changed in any way, which the system keeps
//! too. A result that is older than its input in that sense is made again and compared.

use std::fs::{File, Metadata};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use parapara_core::{Result, Within};

use crate::output::{self, Sink, file_behind, touched};

/// FAT counts in steps of this.
const COARSE: Duration = Duration::from_secs(2);
/// A card's times are local, so they can be ahead by a time zone. One that is further ahead says nothing.
const ZONES: Duration = Duration::from_secs(26 * 3600);

pub(super) enum Standing {
    /// Some or all of the files are still to be written.
    Missing,
    Done,
    /// This file is not what the input gives now.
    Outdated(PathBuf),
}

/// Judges `files`, which are one result of `inputs`. `write` writes the file with a given index.
pub(super) fn judge<'a>(
    files: &[PathBuf],
    inputs: impl Iterator<Item = &'a Path>,
    is_dated: bool,
    mut write: impl FnMut(usize, &mut dyn Sink) -> Result<()>,
) -> Result<Standing> {
    let present = files.iter().enumerate().filter_map(|(index, path)| Some((index, path, path.metadata().ok()?)));
    let present: Vec<_> = present.filter(|(.., file)| file.is_file()).collect();
    if present.is_empty() {
        return Ok(Standing::Missing);
    }
    let (is_whole, changed) = (present.len() == files.len(), inputs.filter_map(last_change).max());
    let is_newer = |file: &Metadata| touched(file) > changed && (is_dated || file.modified().ok() > changed);
    if is_whole && present.iter().all(|(.., file)| is_newer(file)) {
        return Ok(Standing::Done);
    }
    for (index, path, _) in &present {
        if !output::holds(path, |out| write(*index, out))? {
            return Ok(Standing::Outdated(path.to_path_buf()));
        }
    }
    for (_, path, file) in &present {
        // If this fails, the next run only compares again.
        let _ =
            mark_as_checked(path, if is_dated { file.modified().within(path.display())? } else { SystemTime::now() });
    }
    Ok(if is_whole { Standing::Done } else { Standing::Missing })
}

/// Whether `result` was made after the last change to any of `inputs`.
pub(super) fn was_made_after<'a>(result: &Path, inputs: impl Iterator<Item = &'a Path>) -> bool {
    result.metadata().is_ok_and(|file| touched(&file) > inputs.filter_map(last_change).max())
}

/// The latest moment at which the file of `input` can have changed. What comes through a pipe is always new.
fn last_change(input: &Path) -> Option<SystemTime> {
    let (file, now) = (file_behind(input).and_then(|file| file.metadata().ok()), SystemTime::now());
    let Some(file) = file.filter(Metadata::is_file) else { return Some(now) };
    let latest =
        [touched(&file), file.modified().ok()].into_iter().flatten().filter(|&time| time < now + ZONES).max()?;
    let is_coarse = latest.duration_since(SystemTime::UNIX_EPOCH).is_ok_and(|time| time.subsec_nanos() == 0);
    Some(if is_coarse { latest + COARSE } else { latest })
}

/// Moves the time that [`touched`] gives to now.
fn mark_as_checked(path: &Path, modified: SystemTime) -> std::io::Result<()> {
    let times = std::fs::FileTimes::new().set_modified(modified);
    #[cfg(windows)]
    let times = std::os::windows::fs::FileTimesExt::set_created(times, SystemTime::now());
    File::options().read(true).write(cfg!(windows)).open(path)?.set_times(times)
}

/// Whether the file's time is `date`, allowing for FAT and for a change of time zone since it was written.
pub(super) fn is_dated(path: &Path, date: SystemTime) -> bool {
    const QUARTER_HOUR: u64 = 900;
    let Ok(found) = path.metadata().and_then(|file| file.modified()) else { return false };
    let apart = found.duration_since(date).unwrap_or_else(|early| early.duration());
    apart <= ZONES && (apart + COARSE).as_secs() % QUARTER_HOUR <= 2 * COARSE.as_secs()
}
