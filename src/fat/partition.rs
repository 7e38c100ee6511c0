//! MBR and GPT partition tables.

use parapara_core::{Source, limits};

use super::geometry::{BOOT_MARK, Geometry, SECTOR, is_boot_sector};
use super::number;

const FAT_TYPES: [u8; 6] = [0x01, 0x04, 0x06, 0x0B, 0x0C, 0x0E];
const EXTENDED_TYPES: [u8; 3] = [0x05, 0x0F, 0x85];

/// Whether an image that starts with `head` has a partition table that names a FAT volume.
pub(crate) fn has_fat_partition(head: &[u8], image: &dyn Source) -> bool {
    head.get(SECTOR - 2..SECTOR) == Some(&BOOT_MARK) && volume_starts(image).0 != "none"
}

/// Whether an image that starts with `head` is an exFAT volume, or has a partition table that names one.
pub(crate) fn has_exfat(head: &[u8], image: &dyn Source) -> bool {
    let is_exfat = |start: u64| read::<11>(image, start).is_some_and(|boot| boot.ends_with(b"EXFAT   "));
    head.get(SECTOR - 2..SECTOR) == Some(&BOOT_MARK) && (is_exfat(0) || !partitions(image, &[], &is_exfat).1.is_empty())
}

/// The kind of partition table, and where each FAT volume starts. With no table, the whole image is taken for one
/// volume.
pub(super) fn volume_starts(image: &dyn Source) -> (&'static str, Vec<u64>) {
    if read(image, 0).is_some_and(|boot| Geometry::parse(&boot, 0).is_ok()) {
        return ("none", vec![0]);
    }
    let (scheme, mut starts) = partitions(image, &FAT_TYPES, &|start| holds_fat(image, start));
    starts.sort_unstable();
    starts.dedup();
    if starts.is_empty() { ("none", vec![0]) } else { (scheme, starts) }
}

/// The kind of partition table, and the start of each partition whose MBR type is in `types` or whose start `is_wanted`
/// accepts.
fn partitions(image: &dyn Source, types: &[u8], is_wanted: &dyn Fn(u64) -> bool) -> (&'static str, Vec<u64>) {
    let gpt = [512, 4096].into_iter().find_map(|sector| gpt_starts(image, sector, is_wanted));
    gpt.map_or_else(|| ("mbr", mbr_starts(image, types, is_wanted)), |starts| ("gpt", starts))
}

pub(super) fn read<const N: usize>(image: &dyn Source, offset: u64) -> Option<[u8; N]> {
    let mut bytes = [0; N];
    image.read_at(offset, &mut bytes).ok().map(|()| bytes)
}

fn holds_fat(image: &dyn Source, start: u64) -> bool {
    read::<SECTOR>(image, start).is_some_and(|boot| is_boot_sector(&boot))
}

fn gpt_starts(image: &dyn Source, sector: u64, is_wanted: &dyn Fn(u64) -> bool) -> Option<Vec<u64>> {
    let header = read::<92>(image, sector).filter(|header| header.starts_with(b"EFI PART"))?;
    let table = number(&header[72..80]).checked_mul(sector)?;
    let start_of = |index: u64| {
        let entry = read::<40>(image, table.checked_add(index * number(&header[84..88]))?)?;
        number(&entry[32..]).checked_mul(sector).filter(|&start| entry[..16] != [0; 16] && is_wanted(start))
    };
    Some((0..number(&header[80..84]).min(limits::PARTITIONS.most)).filter_map(start_of).collect())
}

fn mbr_starts(image: &dyn Source, types: &[u8], is_wanted: &dyn Fn(u64) -> bool) -> Vec<u64> {
    let (mut starts, mut next, mut extended) = (Vec::new(), Some(0), None);
    for _ in 0..limits::PARTITIONS.most {
        let Some(table) = next.take() else { break };
        let Some(sector) = read::<SECTOR>(image, table).filter(|sector| sector.ends_with(&BOOT_MARK)) else { break };
        for entry in sector[446..510].chunks(16).filter(|entry| entry[0] & 0x7F == 0 && entry[4] != 0) {
            let offset = number(&entry[8..12]) * SECTOR as u64;
            if EXTENDED_TYPES.contains(&entry[4]) {
                next = Some(extended.unwrap_or(0) + offset);
                extended = extended.or(next);
            } else if offset > 0 && (types.contains(&entry[4]) || is_wanted(table + offset)) {
                starts.push(table + offset);
            }
        }
    }
    starts
}
