//! Changes the files of an image through `fatfs`, and reads the result back before anything is written.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fatfs::{FileSystem, FsOptions};
use parapara_core::{Error, ErrorKind, Result, Severity, Source, Within, limits};
use parapara_flipnote::Timestamp;

use super::folder::{DELETED, DOT, LONG_NAME, SLOT};
use super::geometry::{BOOT_MARK, SECTOR};
use super::overlay::{Overlay, Window};
use super::remove::remove;
use super::{Disk, Volume};
use crate::storage::{Blob, Sink};
use crate::text::dates;

/// One change to an image. With `content`, a file is edited or added. Without, a file or an emptied folder is removed.
pub(crate) struct Change {
    /// As in [`Entry::path`](super::Entry::path).
    pub path: PathBuf,
    pub content: Option<Blob>,
}

/// Writes `image` to `out` with `changes` made. `disk` is the image's file systems, `noun` is what messages call the
/// image, and new files are dated `now`.
pub(crate) fn write_changed(
    image: &Blob,
    disk: &Disk,
    noun: &str,
    changes: Vec<Change>,
    now: Timestamp,
    out: &mut dyn Sink,
) -> Result<()> {
    if changes.is_empty() {
        return image.copy_to(out);
    }
    require_sound(disk).within("the original is damaged, so it cannot be changed safely")?;
    limits::CHANGED_BYTES.check(changes.iter().flat_map(|change| &change.content).map(Blob::size).sum())?;
    let owner = |change: &Change| disk.volumes.iter().position(|volume| change.path.starts_with(&volume.root));
    if let Some(stray) = changes.iter().find(|change| owner(change).is_none()) {
        return Err(Error::request("it is in no partition's folder")).within(stray.path.display());
    }
    NOW.set(now);
    let mut overlay = Overlay::new(image.clone());
    let mut expected = Vec::new();
    for (index, volume) in disk.volumes.iter().enumerate() {
        let known = volume.entries.iter().filter(|entry| !entry.is_deleted);
        let known = known.map(|entry| (entry.path.as_path(), entry.stored_path.as_str())).collect();
        let own = changes.iter().filter(|change| owner(change) == Some(index));
        let own: Vec<_> = own.map(|change| (stored_path(volume, &known, &change.path), change)).collect();
        if !own.is_empty() {
            apply(&mut overlay, volume, noun, &own)?;
        }
        expected.push(own);
    }
    mend_new_folders(&mut overlay, disk)?;
    let overlay = Arc::new(overlay);
    verify(&Blob::over(overlay.clone()), &expected).within("the changed image does not read back")?;
    overlay.copy_to(out)
}

/// `fatfs` trusts the table, so it could hang or overwrite files on a volume that is not sound.
fn require_sound(disk: &Disk) -> Result<()> {
    let damage = disk.faults.iter().find(|fault| fault.severity != Severity::Warning);
    damage.map_or(Ok(()), |fault| Err(fault.error.clone()))
}

/// The path that the volume stores for `path`. The longest start of `path` that is in `known` gets its stored names
/// back, which may differ from the safe names that `unpack` gave. The rest is new, and is taken as it is.
fn stored_path(volume: &Volume, known: &HashMap<&Path, &str>, path: &Path) -> String {
    let nearest = path.ancestors().find_map(|ancestor| known.get_key_value(ancestor));
    let rest = path.strip_prefix(nearest.map_or(volume.root.as_path(), |(ancestor, _)| ancestor)).unwrap_or(path);
    let start = nearest.map(|(_, &stored)| stored.into());
    start.into_iter().chain(rest.iter().map(|part| part.to_string_lossy())).collect::<Vec<_>>().join("/")
}

fn apply(overlay: &mut Overlay, volume: &Volume, noun: &str, changes: &[(String, &Change)]) -> Result<()> {
    let extent = volume.geometry.extent.clone();
    if volume.geometry.table_is_short {
        return Err(Error::unsupported("a volume whose allocation table is too small cannot be changed safely"));
    }
    // Files are removed first, to make room for the new ones.
    let removed = changes.iter().filter(|(_, change)| change.content.is_none());
    remove(overlay, volume, &removed.map(|(_, change)| change.path.as_path()).collect())?;
    // `fatfs` rejects boot sectors that a console's saves may have: with no boot mark, or with both sector counts set.
    // So the sector is corrected while `fatfs` works, and restored afterwards.
    let boot = overlay.read_range(extent.start..extent.start + SECTOR as u64, "boot sector")?;
    overlay.write_at(extent.start + SECTOR as u64 - 2, &BOOT_MARK)?;
    if boot[0x13..0x15] != [0, 0] {
        overlay.write_at(extent.start + 0x20, &[0; 4])?;
    }
    let system = FileSystem::new(Window::new(overlay, extent.clone()), FsOptions::new().time_provider(&LocalClock))?;
    for (stored, change) in changes {
        let Some(content) = &change.content else { continue };
        let root = system.root_dir();
        let attempt = || {
            for (end, _) in stored.match_indices('/') {
                root.create_dir(&stored[..end])?;
            }
            let mut file = root.create_file(stored)?;
            file.truncate()?;
            content.copy_to(&mut file)
        };
        let explained = attempt().map_err(|error| explain_if_full(error, volume, noun));
        explained.within(format_args!("cannot put {} in the image", change.path.display()))?;
    }
    system.unmount()?;
    overlay.write_at(extent.start, &boot)
}

/// Rewords the error for a full volume. `fatfs` uses the system's words for a full disk, which the user would take to
/// mean the computer's own.
fn explain_if_full(error: Error, volume: &Volume, noun: &str) -> Error {
    let problem = match error.kind() {
        // Only the root folder cannot grow.
        ErrorKind::Io(io::ErrorKind::WriteZero) => "its root folder has room for no more names".into(),
        _ if error.to_string().contains("No space left") => format!("it had {} bytes free", volume.free_bytes()),
        _ => return error,
    };
    Error::over_limit(format!("the {noun} is full: {problem}")).advising("leave out or delete some of its files")
}

/// Corrects two faults in the folders that `fatfs` 0.3 creates, both of which `fsck.fat` rejects: `.` and `..` get long
/// names, and the `..` of a top-level folder names the root's cluster instead of 0.
fn mend_new_folders(overlay: &mut Overlay, before: &Disk) -> Result<()> {
    for (volume, old) in Disk::open(overlay)?.volumes.iter().zip(&before.volumes) {
        let old: HashSet<_> = old.entries.iter().filter(|entry| !entry.is_deleted).map(|entry| &entry.path).collect();
        for folder in volume.entries.iter().filter(|entry| entry.is_folder && !entry.is_deleted) {
            let Some(start) = folder.start.filter(|_| !old.contains(&folder.path)) else { continue };
            let mut slots = overlay.read_range(start..start + 4 * SLOT as u64, "folder")?;
            if slots[11] == LONG_NAME && slots[SLOT..].starts_with(DOT) {
                slots.copy_within(SLOT..2 * SLOT, 0);
                slots.copy_within(3 * SLOT.., SLOT);
                slots[2 * SLOT..].fill(0);
                (slots[2 * SLOT], slots[3 * SLOT]) = (DELETED, DELETED);
            }
            if !folder.stored_path.contains('/') {
                slots[SLOT + 20..][..2].fill(0);
                slots[SLOT + 26..][..2].fill(0);
            }
            overlay.write_at(start, &slots)?;
        }
    }
    Ok(())
}

fn verify(image: &Blob, expected: &[Vec<(String, &Change)>]) -> Result<()> {
    let disk = Disk::open(image)?;
    require_sound(&disk)?;
    for (volume, changes) in disk.volumes.iter().zip(expected) {
        let files: HashMap<_, _> = volume.files().map(|file| (file.stored_path.to_lowercase(), file)).collect();
        for (stored, change) in changes {
            let agrees = match (files.get(&stored.to_lowercase()), &change.content) {
                (Some(file), Some(content)) => file.blob(image)?.has_same_bytes(content)?,
                (file, content) => file.is_none() && content.is_none(),
            };
            if !agrees {
                return Err(Error::unsupported("FAT takes its name for another's")).within(change.path.display());
            }
        }
    }
    Ok(())
}

thread_local! {
    /// The date for new files. `fatfs` takes only a `'static` clock, so [`LocalClock`] reads the time from here.
    #[allow(clippy::missing_const_for_thread_local, reason = "it is one; the lint errs for MinGW")]
    static NOW: Cell<Timestamp> = const { Cell::new(Timestamp(0)) };
}

#[derive(Debug)]
struct LocalClock;

impl fatfs::TimeProvider for LocalClock {
    fn get_current_date(&self) -> fatfs::Date {
        self.get_current_date_time().date
    }

    fn get_current_date_time(&self) -> fatfs::DateTime {
        let now = dates::wall_time(NOW.get());
        let [month, day, hour, min, sec] =
            [now.month(), now.day(), now.hour(), now.minute(), now.second()].map(|part| part as u16);
        let date = fatfs::Date { year: now.year().min(2107) as u16, month, day };
        fatfs::DateTime { date, time: fatfs::Time { hour, min, sec, millis: 0 } }
    }
}
