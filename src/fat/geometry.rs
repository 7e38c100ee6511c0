//! The boot sector, which says where the parts of a FAT volume lie.

use std::ops::Range;

use parapara_core::{Error, Result};

use super::number;
use super::runs::Runs;

pub(super) const SECTOR: usize = 512;
pub(super) const BOOT_MARK: [u8; 2] = [0x55, 0xAA];
pub(super) const FIRST_CLUSTER: u32 = 2;
/// A volume with fewer clusters is FAT12.
const MIN_FAT16_CLUSTERS: u64 = 4085;
/// Set in FAT32's flags if only one copy of the table is kept up to date.
const NO_MIRRORING: u64 = 0x80;

/// The layout of a volume. Offsets are in bytes from the start of the image.
#[derive(Debug, Clone)]
pub(crate) struct Geometry {
    /// The width of one table entry: 12, 16 or 32.
    pub bits: u64,
    pub extent: Range<u64>,
    pub cluster_size: u64,
    /// The number of clusters, not counting any that the table has no room for.
    pub clusters: u32,
    pub(super) table_is_short: bool,
    pub(super) table_size: u64,
    /// The offset of each copy of the table that is in use.
    pub(super) tables: Vec<u64>,
    /// The bytes of the root folder. Empty in FAT32, whose root is a chain that starts at `root_cluster`.
    pub(super) root: Range<u64>,
    pub(super) root_cluster: u32,
    data: u64,
}

/// Whether `head` is the boot sector of a FAT volume. One with impossible numbers counts if it is labelled as FAT.
pub(crate) fn is_boot_sector(head: &[u8]) -> bool {
    head.first_chunk().is_some_and(|boot: &[u8; SECTOR]| {
        let is_labelled = boot[0x36..].starts_with(b"FAT1") || boot[0x52..].starts_with(b"FAT32");
        Geometry::parse(boot, 0).is_ok() || (is_labelled && boot.ends_with(&BOOT_MARK))
    })
}

impl Geometry {
    /// Parses the boot sector of the volume at `start`. The jump instruction, label, media byte and boot mark are not
    /// checked, since a console's save may lack them.
    pub(super) fn parse(boot: &[u8; SECTOR], start: u64) -> Result<Self> {
        let get = |offset: usize, width: usize| number(&boot[offset..][..width]);
        let either = |short: u64, long: u64| if short != 0 { short } else { long };
        let require = |holds: bool, field: &str, offset: usize, expected: &str, found: u64| {
            let error = || Error::malformed("impossible geometry").at_u64(field, start + offset as u64);
            if holds { Ok(()) } else { Err(error().expected(expected, found)) }
        };
        let (sector, per_cluster, reserved, copies) = (get(0xB, 2), get(0xD, 1), get(0xE, 2), get(0x10, 1));
        let (root_entries, total) = (get(0x11, 2), either(get(0x13, 2), get(0x20, 4)));
        let (is_fat32, table_sectors) = (get(0x16, 2) == 0, either(get(0x16, 2), get(0x24, 4)));
        require([512, 1024, 2048, 4096].contains(&sector), "sector size", 0xB, "512, 1024, 2048 or 4096", sector)?;
        require(per_cluster.is_power_of_two(), "sectors in a cluster", 0xD, "a power of two", per_cluster)?;
        require(reserved > 0, "reserved sectors", 0xE, "at least 1", reserved)?;
        require((1..=4).contains(&copies), "number of tables", 0x10, "1 to 4", copies)?;
        require(table_sectors > 0, "table size", 0x16, "at least 1", table_sectors)?;
        require(is_fat32 == (root_entries == 0), "root entries", 0x11, "0 in FAT32 alone", root_entries)?;
        let root = reserved + copies * table_sectors;
        let data = root + (root_entries * 32).div_ceil(sector);
        require(total >= data + per_cluster, "sector count", 0x13, &format!("more than {data}"), total)?;

        let clusters = (total - data) / per_cluster;
        let (bits, max_clusters) = match clusters {
            _ if is_fat32 => (32, 0x0FFF_FFF5),
            ..MIN_FAT16_CLUSTERS => (12, 0xFF5),
            _ => (16, 0xFFF5),
        };
        let room = (table_sectors * sector * 8 / bits - u64::from(FIRST_CLUSTER)).min(max_clusters);
        let at = |sectors: u64| start + sectors * sector;
        let only_active = (is_fat32 && get(0x28, 1) & NO_MIRRORING != 0).then(|| (get(0x28, 1) & 0xF).min(copies - 1));
        let tables = only_active.map_or(0..copies, |active| active..active + 1);
        Ok(Self {
            bits,
            extent: start..at(total),
            cluster_size: per_cluster * sector,
            clusters: clusters.min(room) as u32,
            table_is_short: room < clusters,
            table_size: table_sectors * sector,
            tables: tables.map(|copy| at(reserved + copy * table_sectors)).collect(),
            root: at(root)..at(root) + root_entries * 32,
            root_cluster: get(0x2C, 4) as u32,
            data: at(data),
        })
    }

    pub(super) fn cluster_numbers(&self) -> Range<u32> {
        FIRST_CLUSTER..FIRST_CLUSTER + self.clusters
    }

    /// The bytes of a cluster, if there is one of that number.
    pub(super) fn cluster(&self, cluster: u32) -> Option<Range<u64>> {
        let start = self.data + u64::from(cluster.checked_sub(FIRST_CLUSTER)?) * self.cluster_size;
        self.cluster_numbers().contains(&cluster).then(|| start..start + self.cluster_size)
    }

    /// The cluster that starts exactly at `offset`.
    pub(super) fn cluster_at(&self, offset: u64) -> Option<u32> {
        let within = offset.checked_sub(self.data).filter(|within| within % self.cluster_size == 0)?;
        let index = within / self.cluster_size;
        (index < self.clusters.into()).then(|| index as u32 + FIRST_CLUSTER)
    }

    /// The clusters that make up `runs`.
    pub(super) fn clusters_in(&self, runs: &Runs) -> impl Iterator<Item = u32> {
        let starts = runs.ranges().flat_map(|run| run.step_by(self.cluster_size as usize));
        starts.filter_map(|start| self.cluster_at(start))
    }
}
