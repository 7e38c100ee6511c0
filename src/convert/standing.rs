//! Whether results that exist are still what their input gives.
//!
//! Results carry their note's date, so what counts is when a file last changed in any way, which the system keeps
//! too. A result that is older than its input in that sense, or has the wrong date, is made again and compared.

use std::fs::{File, Metadata};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use parapara_core::Result;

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
    /// The input has become shorter, and no longer gives this file or those after it.
    Surplus(PathBuf),
}

/// Judges `files`, which are one result of `inputs`. `write` writes the file with a given index.
pub(super) fn judge<'a>(
    files: &[PathBuf],
    inputs: impl Iterator<Item = &'a Path>,
    date: Option<SystemTime>,
    mut write: impl FnMut(usize, &mut dyn Sink) -> Result<()>,
) -> Result<Standing> {
    let present = files.iter().enumerate().filter_map(|(index, path)| Some((index, path, path.metadata().ok()?)));
    let present: Vec<_> = present.filter(|(.., file)| file.is_file()).collect();
    if present.is_empty() {
        return Ok(Standing::Missing);
    }
    let (is_whole, changed) = (present.len() == files.len(), inputs.filter_map(last_change).max());
    let is_trusted = |file: &Metadata| {
        let has_right_time = |time| date.map_or(Some(time) > changed, |date| is_near(time, date));
        touched(file) > changed && file.modified().is_ok_and(has_right_time)
    };
    if is_whole && present.iter().all(|(.., file)| is_trusted(file)) {
        return Ok(Standing::Done);
    }
    for (index, path, _) in &present {
        if !output::holds(path, |out| write(*index, out))? {
            return Ok(Standing::Outdated(path.to_path_buf()));
        }
    }
    // If this fails, the next run only compares again.
    present.iter().for_each(|(_, path, _)| drop(mark_as_checked(path, date.unwrap_or_else(SystemTime::now))));
    Ok(if is_whole { Standing::Done } else { Standing::Missing })
}

/// Whether `result` was made after the last change to any of `inputs`.
pub(super) fn was_made_after<'a>(result: &Path, inputs: impl Iterator<Item = &'a Path>) -> bool {
    result.metadata().is_ok_and(|file| touched(&file) > inputs.filter_map(last_change).max())
}

/// The latest moment at which the file or folder of `input`, or a link that it is, can have changed. What comes through
/// a pipe is always new.
fn last_change(input: &Path) -> Option<SystemTime> {
    let (path, now) = (file_behind(input).unwrap_or(input), SystemTime::now());
    let Some(file) = path.metadata().ok().filter(|file| file.is_file() || file.is_dir()) else { return Some(now) };
    let times = [touched(&file), file.modified().ok(), path.symlink_metadata().ok().as_ref().and_then(touched)];
    let latest = times.into_iter().flatten().filter(|&time| time < now + ZONES).max()?;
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

/// Whether a file's time is `date`, allowing for FAT and for a change of time zone since it was written.
fn is_near(time: SystemTime, date: SystemTime) -> bool {
    const QUARTER_HOUR: u64 = 900;
    let apart = time.duration_since(date).unwrap_or_else(|early| early.duration());
    apart <= ZONES && (apart + COARSE).as_secs() % QUARTER_HOUR <= 2 * COARSE.as_secs()
}
