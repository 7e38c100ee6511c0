//! Card images and saves: their partitions, and the FAT file systems in them.
//!
//! Reading is our own, because rescue needs deleted entries and must distrust the table. Files are written through
//! `fatfs`.

mod folder;
mod geometry;
mod overlay;
mod partition;
mod remove;
mod runs;
mod table;
mod volume;
mod walk;
mod write;

use parapara_core::wording::Operation;
use parapara_core::{Error, Faults, Result, Source, little_endian as number, phrase};

pub(crate) use geometry::is_boot_sector;
pub(crate) use partition::{has_exfat, has_fat_partition};
pub(crate) use runs::Runs;
pub(crate) use volume::{Entry, Volume};
pub(crate) use write::{Change, write_changed};

/// The file systems of one image.
pub(crate) struct Disk {
    /// `none`, `mbr` or `gpt`.
    pub scheme: &'static str,
    pub volumes: Vec<Volume>,
    pub faults: Faults,
}

impl Disk {
    /// Reads as much of `image` as possible, and records what cannot be read in `faults`.
    pub fn read(image: &dyn Source) -> Self {
        let (scheme, starts) = partition::volume_starts(image);
        let (mut volumes, mut faults) = (Vec::new(), Faults::default());
        for (index, &start) in starts.iter().enumerate() {
            let root = if starts.len() > 1 { format!("partition{}", index + 1) } else { String::new() };
            let volume = walk::read_volume(image, start, root.into(), &mut faults);
            volumes.extend(faults.require(volume));
        }
        Self { scheme, volumes, faults }
    }

    /// Like [`Disk::read`], but fails if there is no file system at all.
    pub fn open(image: &dyn Source) -> Result<Self> {
        let disk = Self::read(image);
        match disk.faults.first_fatal() {
            Some(error) if disk.volumes.is_empty() => Err(advise_rescue(error.clone())),
            _ => Ok(disk),
        }
    }

    /// The files that have not been deleted.
    pub fn files(&self) -> impl Iterator<Item = &Entry> {
        self.volumes.iter().flat_map(Volume::files)
    }
}

pub(crate) fn advise_rescue(error: Error) -> Error {
    error.advising(phrase!("{} finds notes without the file system", Operation::Recover))
}
