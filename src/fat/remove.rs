//! Deletes many files of a volume at once. `fatfs` would search their folder twice for each.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use parapara_core::{Result, Source};

use super::folder::{self, DELETED, SLOT};
use super::geometry::Geometry;
use super::overlay::Overlay;
use super::runs::Runs;
use super::table::{ClusterSet, Table};
use super::{Volume, number};

/// Deletes the files and the emptied folders that have these paths. The volume must be free of damage.
pub(super) fn remove(overlay: &mut Overlay, volume: &Volume, paths: &HashSet<&Path>) -> Result<()> {
    let (geometry, live) = (&volume.geometry, || volume.entries.iter().filter(|entry| !entry.is_deleted));
    // A faulty writer can give two entries the same name, so an entry is identified by its name and its first cluster.
    // Even those can repeat, so the entries to delete are counted.
    let mut by_folder = HashMap::<_, HashMap<_, usize>>::new();
    for entry in live().filter(|entry| paths.contains(&*entry.path)) {
        let name = entry.stored_path.rsplit('/').next().unwrap_or_default().to_owned();
        *by_folder.entry(entry.path.parent()).or_default().entry((name, entry.start)).or_default() += 1;
    }
    let folders = live().filter(|entry| entry.is_folder);
    let starts: HashMap<_, _> = folders.filter_map(|entry| Some((&*entry.path, entry.start?))).collect();
    let (mut table, mut slots, mut freed) = (Table::new(overlay, geometry, volume.table), Vec::new(), Vec::new());
    let mut chain = |first: u32| table.follow(first, u64::MAX, &mut ClusterSet::default()).0;
    for (folder, mut wanted) in by_folder {
        let runs = match folder.and_then(|folder| geometry.cluster_at(*starts.get(folder)?)) {
            Some(first) => chain(first),
            None if geometry.bits == 32 => chain(geometry.root_cluster),
            None => Runs::from_iter([geometry.root.clone()]),
        };
        let parts = runs.ranges().map(|run| overlay.read_range(run, "folder")).collect::<Result<Vec<_>>>()?;
        let offsets: Vec<_> = runs.ranges().flat_map(|run| run.step_by(SLOT)).collect();
        let records = folder::list(&parts.concat(), geometry.bits == 32).records;
        for record in records.into_iter().filter(|record| !record.is_deleted) {
            let key = (record.name, geometry.cluster(record.cluster).map(|range| range.start));
            let Some(left) = wanted.get_mut(&key).filter(|left| **left > 0) else { continue };
            *left -= 1;
            slots.extend_from_slice(&offsets[record.slots]);
            freed.extend(geometry.clusters_in(&chain(record.cluster)));
        }
    }
    slots.into_iter().try_for_each(|slot| overlay.write_at(slot, &[DELETED]))?;
    freed.iter().try_for_each(|&cluster| free(overlay, geometry, cluster))?;
    count_as_free(overlay, geometry, freed.len() as u64)
}

fn free(overlay: &mut Overlay, geometry: &Geometry, cluster: u32) -> Result<()> {
    let (bit, width) = (u64::from(cluster) * geometry.bits, geometry.bits.div_ceil(8));
    // A mask of the bits that belong to this entry: FAT12's entries share bytes, and the top four bits of FAT32's are
    // reserved.
    let own: u64 = ((1 << geometry.bits.min(28)) - 1) << (bit % 8);
    for start in geometry.tables.iter().map(|table| table + bit / 8) {
        let kept = number(&overlay.read_range(start..start + width, "allocation table")?) & !own;
        overlay.write_at(start, &kept.to_le_bytes()[..width as usize])?;
    }
    Ok(())
}

/// Adds `more` to the count of free clusters in FAT32's FSInfo sector, unless the count is marked as unknown there.
fn count_as_free(overlay: &mut Overlay, geometry: &Geometry, more: u64) -> Result<()> {
    const FREE_COUNT: u64 = 488;
    let read = |at: u64, width: u64| overlay.read_range(at..at + width, "boot sector").ok();
    let boot = |offset: u64| read(geometry.extent.start + offset, 2).map_or(0, |bytes| number(&bytes));
    let sector = geometry.extent.start + boot(0x30) * boot(0xB);
    let is_kept = geometry.bits == 32 && read(sector, 4).is_some_and(|magic| magic == b"RRaA");
    match read(sector + FREE_COUNT, 4).map(|count| number(&count) + more) {
        Some(count) if is_kept && count <= geometry.clusters.into() => {
            overlay.write_at(sector + FREE_COUNT, &(count as u32).to_le_bytes())
        }
        _ => Ok(()),
    }
}
