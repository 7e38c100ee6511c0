//! One FAT file system, as the walk found it.

use std::path::PathBuf;

use parapara_core::{Error, Faults, Result, Source};

use super::geometry::Geometry;
use super::runs::Runs;
use super::table::{ClusterSet, Link, Table};
use crate::storage::Blob;

/// A file or a folder.
pub(crate) struct Entry {
    /// The path from the image's root, made safe to create and unique whatever the letter case.
    pub path: PathBuf,
    /// The path from the volume's root with the names as they are stored, joined by `/`.
    pub(super) stored_path: String,
    pub is_folder: bool,
    pub is_deleted: bool,
    pub size: u64,
    /// The image offset of the entry's first cluster, if that cluster exists.
    pub start: Option<u64>,
    /// Where the file's bytes are. This is an error for a broken chain, and for a deleted file, whose chain is gone.
    pub content: Result<Runs>,
}

impl Entry {
    /// The file's bytes in `image`.
    pub fn blob(&self, image: &Blob) -> Result<Blob> {
        image.gather(self.content.as_ref().map_err(Error::clone)?.ranges(), "file")
    }
}

pub(crate) struct Volume {
    pub geometry: Geometry,
    pub label: Option<String>,
    /// Every file and folder, with the deleted ones last.
    pub entries: Vec<Entry>,
    /// The folder under which the volume's files appear, such as `partition1`. Empty unless the image has several
    /// volumes.
    pub(super) root: PathBuf,
    /// The offset of the copy of the allocation table that was used.
    pub(super) table: u64,
    /// The clusters of live files and folders.
    pub(super) in_use: ClusterSet,
    /// The clusters in `in_use` that belong to a file whose chain is broken, and so may really hold something else.
    pub(super) in_broken_chains: ClusterSet,
}

impl Volume {
    /// The files that have not been deleted.
    pub fn files(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| !entry.is_folder && !entry.is_deleted)
    }

    pub fn free_bytes(&self) -> u64 {
        (u64::from(self.geometry.clusters) - self.in_use.len()) * self.geometry.cluster_size
    }

    /// The chain from the cluster at `offset`, for up to `max_bytes` bytes, if the table still has one there.
    pub fn chain_from(&self, image: &dyn Source, offset: u64, max_bytes: u64) -> Option<Runs> {
        let (first, mut table) = (self.geometry.cluster_at(offset)?, Table::new(image, &self.geometry, self.table));
        matches!(table.link(first), Ok(Link::Next(_)))
            .then(|| table.follow(first, max_bytes, &mut ClusterSet::default()).0)
    }

    /// The cluster at `offset` and the free ones after it: where a deleted file most likely was.
    pub fn free_clusters_from(&self, offset: u64, max_bytes: u64) -> Option<Runs> {
        let first = self.geometry.cluster_at(offset)?;
        let is_free = |&at: &u32| at == first || !self.in_use.contains(at) || self.in_broken_chains.contains(at);
        let free = (first..self.geometry.cluster_numbers().end).filter(is_free);
        let count = max_bytes.div_ceil(self.geometry.cluster_size) as usize;
        Some(free.take(count).filter_map(|cluster| self.geometry.cluster(cluster)).collect())
    }

    /// Reads the whole table for faults that walking the folders does not show: clusters that no file owns, and copies
    /// of the table that disagree.
    pub fn audit(&self, image: &dyn Source, faults: &mut Faults) {
        let open = |&start: &u64| Table::new(image, &self.geometry, start);
        let others = self.geometry.tables.iter().filter(|&&start| start != self.table);
        let (mut table, mut copies): (_, Vec<_>) = (open(&self.table), others.map(open).collect());
        let (mut orphans, mut disputed) = (0, 0);
        for cluster in self.geometry.cluster_numbers() {
            let Ok(link) = table.link(cluster) else { break };
            orphans += u32::from(matches!(link, Link::Next(_) | Link::End) && !self.in_use.contains(cluster));
            disputed += u32::from(copies.iter_mut().any(|copy| copy.link(cluster).is_ok_and(|other| other != link)));
        }
        if orphans > 0 {
            faults.warn(Error::malformed(format!("{orphans} clusters are in use, but belong to no file")));
        }
        if disputed > 0 {
            faults.warn(Error::malformed(format!("the copies of the allocation table differ in {disputed} entries")));
        }
    }
}
