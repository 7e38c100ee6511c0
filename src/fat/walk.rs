//! Walks the folders of a volume. No cluster is visited twice, so a damaged table cannot make the walk loop.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use parapara_core::{Error, Faults, Result, Severity, Source, Within, limits};

use super::folder::{self, DOT, Listing, Record, SLOT};
use super::geometry::{Geometry, SECTOR};
use super::partition::read;
use super::runs::Runs;
use super::table::{ClusterSet, Table};
use super::volume::{Entry, Volume};
use crate::text::{MANIFEST_NAME, UniquePaths};

/// FAT allows a folder 65,536 slots.
const FOLDER_BYTES: u64 = (SLOT as u64) << 16;
/// Where FAT32 keeps a copy of its boot sector.
const SPARE_BOOT: u64 = 6 * SECTOR as u64;

pub(super) fn read_volume(image: &dyn Source, start: u64, root: PathBuf, faults: &mut Faults) -> Result<Volume> {
    let geometry = read_geometry(image, start, faults)?;
    let table = choose_table(image, &geometry, faults);
    let mut walk = Walk {
        image,
        geometry: &geometry,
        table: Table::new(image, &geometry, table),
        faults,
        in_use: ClusterSet::default(),
        in_broken_chains: ClusterSet::default(),
        revisited: ClusterSet::default(),
        paths: UniquePaths::default(),
        entries: Vec::new(),
        live: VecDeque::new(),
        deleted: VecDeque::new(),
    };
    walk.paths.claim(Path::new(""), MANIFEST_NAME);
    let label = walk.read_root(&root);
    let walked = walk.read_all(&root);
    let Walk { entries, in_use, in_broken_chains, .. } = walk;
    faults.require(walked);
    Ok(Volume { geometry, label, entries, root, table, in_use, in_broken_chains })
}

fn read_geometry(image: &dyn Source, start: u64, faults: &mut Faults) -> Result<Geometry> {
    let mut boot = [0; SECTOR];
    image.read_at(start, &mut boot).within("boot sector")?;
    let geometry = Geometry::parse(&boot, start).or_else(|error| {
        let spare = read(image, start + SPARE_BOOT).and_then(|boot| Geometry::parse(&boot, start).ok());
        let spare = spare.filter(|spare| spare.bits == 32).ok_or_else(|| error.clone())?;
        faults.add(Severity::Damage, error.advising("the spare boot sector is used"));
        Ok::<_, Error>(spare)
    })?;
    if geometry.extent.end > image.size() {
        let error = Error::malformed("the image is cut short");
        faults.add(Severity::Damage, error.expected(format_args!("{} bytes", geometry.extent.end), image.size()));
    }
    if geometry.table_is_short {
        faults.warn(Error::malformed(format!("the allocation table has room for only {} clusters", geometry.clusters)));
    }
    Ok(geometry)
}

fn choose_table(image: &dyn Source, geometry: &Geometry, faults: &mut Faults) -> u64 {
    let first = geometry.tables[0];
    let filled = geometry.tables.iter().copied().find(|&start| !Table::new(image, geometry, start).is_empty());
    let error = Error::malformed("the table is empty").at_u64("allocation table", first);
    match filled {
        Some(start) if start == first => {}
        Some(_) => faults.add(Severity::Damage, error.advising("its copy is used")),
        None => faults.add(Severity::Damage, error),
    }
    filled.unwrap_or(first)
}

/// A record that is still to be visited, with the index of its parent in `Walk::entries` (`None` for the root).
type Pending = (Option<usize>, Record);

struct Walk<'a> {
    image: &'a dyn Source,
    geometry: &'a Geometry,
    table: Table<'a>,
    faults: &'a mut Faults,
    in_use: ClusterSet,
    in_broken_chains: ClusterSet,
    /// The clusters that have been read as deleted folders.
    revisited: ClusterSet,
    paths: UniquePaths,
    entries: Vec<Entry>,
    live: VecDeque<Pending>,
    /// Deleted records, which are visited after all live ones, when it is known which clusters are free.
    deleted: VecDeque<Pending>,
}

impl Walk<'_> {
    /// Queues the records of the root folder, and gives the volume's label.
    fn read_root(&mut self, root: &Path) -> Option<String> {
        let chain = match self.geometry.bits {
            32 => self.table.follow(self.geometry.root_cluster, u64::MAX, &mut self.in_use),
            _ => (Runs::from_iter([self.geometry.root.clone()]), Ok(())),
        };
        let (label, outcome) = self.read_folder(None, chain);
        self.faults.require(outcome.within(root.join("the root folder").display()));
        label
    }

    fn read_all(&mut self, root: &Path) -> Result<()> {
        while let Some((parent, record)) = self.live.pop_front().or_else(|| self.deleted.pop_front()) {
            limits::DISK_ENTRIES.check((self.entries.len() + self.live.len() + self.deleted.len()) as u64)?;
            let parent = parent.map(|index| &self.entries[index]);
            let path = self.paths.claim(parent.map_or(root, |parent| &parent.path), &record.name);
            let stored_path = parent.map_or(String::new(), |parent| format!("{}/", parent.stored_path)) + &record.name;
            let content = self.visit(&record, &path);
            let start = self.geometry.cluster(record.cluster).map(|range| range.start);
            let Record { is_folder, is_deleted, size, .. } = record;
            self.entries.push(Entry { path, stored_path, is_folder, is_deleted, size, start, content });
        }
        Ok(())
    }

    fn visit(&mut self, record: &Record, path: &Path) -> Result<Runs> {
        if !record.is_folder {
            if record.is_deleted {
                return Err(Error::malformed("it was deleted"));
            }
            let content = self.file_chain(record, path);
            self.faults.require(content.as_ref().map_err(Error::clone).within(path.display()));
            return content;
        }
        let (place, depth) = (Some(self.entries.len()), limits::FOLDER_DEPTH.check(path.iter().count() as u64));
        if record.is_deleted {
            let records = if depth.is_ok() { self.deleted_records(record.cluster) } else { Vec::new() };
            self.queue(place, records, true);
            return Ok(Runs::default());
        }
        let outcome = depth.and_then(|()| {
            let chain = self.table.follow(record.cluster, u64::MAX, &mut self.in_use);
            self.read_folder(place, chain).1
        });
        self.faults.require(outcome.clone().within(path.display()));
        outcome.map(|()| Runs::default())
    }

    fn queue(&mut self, parent: Option<usize>, records: Vec<Record>, in_deleted: bool) {
        for mut record in records {
            record.is_deleted |= in_deleted;
            if record.is_deleted { &mut self.deleted } else { &mut self.live }.push_back((parent, record));
        }
    }

    fn file_chain(&mut self, record: &Record, path: &Path) -> Result<Runs> {
        if record.size == 0 && record.cluster == 0 {
            return Ok(Runs::default());
        }
        let (runs, ending) = self.table.follow(record.cluster, u64::MAX, &mut self.in_use);
        let misfit = |problem| Error::malformed(problem).expected(format_args!("{} bytes", record.size), runs.size());
        if runs.size() < record.size {
            self.geometry.clusters_in(&runs).for_each(|cluster| _ = self.in_broken_chains.insert(cluster));
            return Err(ending.err().unwrap_or_else(|| misfit("its chain ends early")));
        }
        if let Err(error) = ending {
            self.faults.add(Severity::Damage, error.within(path.display()));
        } else if runs.size() - record.size >= self.geometry.cluster_size {
            self.faults.warn(misfit("its chain is longer than it needs").within(path.display()));
        }
        let content = runs.first(record.size, self.image.size());
        if content.size() < record.size {
            Err(Error::malformed("it lies past the end of the image"))
        } else {
            Ok(content)
        }
    }

    /// Queues the readable records of a live folder. Gives the volume label if the folder holds one, and an error if
    /// part of the folder could not be read.
    fn read_folder(&mut self, place: Option<usize>, chain: (Runs, Result<()>)) -> (Option<String>, Result<()>) {
        let ((runs, ending), mut bytes) = (chain, Vec::new());
        let read = runs
            .first(FOLDER_BYTES, u64::MAX)
            .ranges()
            .try_for_each(|run| self.image.read_range(run, "folder").map(|part| bytes.extend(part)));
        let Listing { records, label, garbled } = folder::list(&bytes, self.geometry.bits == 32);
        self.queue(place, records, false);
        let legible =
            if garbled == 0 { Ok(()) } else { Err(Error::malformed(format!("{garbled} entries are garbled"))) };
        (label, ending.and(read).and(legible))
    }

    /// The records of the deleted folder that started at `cluster`. Deleting frees a folder's chain, so only its first
    /// cluster is known. That cluster is trusted only if no live file uses it and it still starts with a `.` entry.
    fn deleted_records(&mut self, cluster: u32) -> Vec<Record> {
        let is_unvisited = |_: &_| !self.in_use.contains(cluster) && self.revisited.insert(cluster);
        let range = self.geometry.cluster(cluster).filter(is_unvisited);
        let bytes = range.and_then(|range| self.image.read_range(range, "folder").ok()).unwrap_or_default();
        let is_folder = bytes.chunks(SLOT).take(2).any(|slot| slot.starts_with(DOT));
        if is_folder { folder::list(&bytes, self.geometry.bits == 32).records } else { Vec::new() }
    }
}
