//! The 32-byte slots of a folder, and the long names that are spread over them.

use std::ops::Range;

use super::number;

pub(super) const SLOT: usize = 32;
pub(super) const DELETED: u8 = 0xE5;
pub(super) const LONG_NAME: u8 = 0x0F;
pub(super) const DOT: &[u8; 11] = b".          ";
const LABEL: u8 = 0x08;
const FOLDER: u8 = 0x10;
/// The attribute bits that FAT defines. The others are zero in a valid entry.
const KNOWN_ATTRIBUTES: u8 = 0x3F;
/// Stands for a name's first byte if that is really [`DELETED`].
const ESCAPED_E5: u8 = 0x05;
const LOWER_CASE_STEM: u8 = 0x08;
const LOWER_CASE_EXTENSION: u8 = 0x10;
/// Set in the sequence number of the last part of a long name.
const LAST_PART: u8 = 0x40;

/// A file or folder as its parent lists it.
pub(super) struct Record {
    pub name: String,
    pub is_folder: bool,
    pub is_deleted: bool,
    pub cluster: u32,
    pub size: u64,
    /// The indices of the record's slots in the folder, including those of its long name.
    pub slots: Range<usize>,
}

#[derive(Default)]
pub(super) struct Listing {
    pub records: Vec<Record>,
    pub label: Option<String>,
    /// How many slots hold bytes that are not a valid entry.
    pub garbled: usize,
}

pub(super) fn list(bytes: &[u8], is_fat32: bool) -> Listing {
    let (mut listing, mut long) = (Listing::default(), Vec::new());
    for (index, slot) in bytes.as_chunks::<SLOT>().0.iter().enumerate() {
        if slot[0] == 0 {
            break;
        }
        if slot[11] & KNOWN_ATTRIBUTES == LONG_NAME {
            long.push(slot);
            continue;
        }
        let (long, is_deleted) = (std::mem::take(&mut long), slot[0] == DELETED);
        if slot[11] & !KNOWN_ATTRIBUTES != 0 || slot[1..11].iter().any(|&byte| byte < b' ') {
            listing.garbled += usize::from(!is_deleted);
        } else if slot[11] & LABEL != 0 {
            listing.label = listing.label.or((!is_deleted).then(|| text(&slot[..11], false)));
        } else if slot[0] != b'.' {
            let high = if is_fat32 { number(&slot[20..22]) } else { 0 };
            listing.records.push(Record {
                name: long_name(&long, slot).unwrap_or_else(|| short_name(slot)),
                is_folder: slot[11] & FOLDER != 0,
                is_deleted,
                cluster: (high << 16 | number(&slot[26..28])) as u32,
                size: number(&slot[28..]),
                slots: index - long.len()..index + 1,
            });
        }
    }
    listing
}

/// Decodes a short name or label. FAT does not store its code page, so only ASCII can be read.
fn text(bytes: &[u8], lower: bool) -> String {
    let character = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { char::REPLACEMENT_CHARACTER };
    let text: String = bytes.trim_ascii_end().iter().map(character).collect();
    if lower { text.to_ascii_lowercase() } else { text }
}

fn short_name(slot: &[u8; SLOT]) -> String {
    let mut stem = slot[..8].to_vec();
    stem[0] = match stem[0] {
        DELETED => b'_',
        ESCAPED_E5 => DELETED,
        first => first,
    };
    let (stem, extension) =
        (text(&stem, slot[12] & LOWER_CASE_STEM != 0), text(&slot[8..11], slot[12] & LOWER_CASE_EXTENSION != 0));
    if extension.is_empty() { stem } else { format!("{stem}.{extension}") }
}

/// The long name that the slots `parts` spell for the entry `short`.
///
/// Each part has a sequence number and a checksum of the short name. Deleting a file overwrites those numbers and the
/// first letter of the short name, so for a deleted file it is enough that the parts have equal checksums.
fn long_name(parts: &[&[u8; SLOT]], short: &[u8; SLOT]) -> Option<String> {
    let is_deleted = short[0] == DELETED;
    let checksum = short[..11].iter().fold(0u8, |sum, &byte| sum.rotate_right(1).wrapping_add(byte));
    let checksum = if is_deleted { parts.last()?[13] } else { checksum };
    let belongs = |(part, number): &(&&[u8; SLOT], u8)| {
        part[13] == checksum && if is_deleted { part[0] == DELETED } else { part[0] & !LAST_PART == *number }
    };
    let units = parts.iter().rev().zip(1..=20).take_while(belongs).flat_map(|(part, _)| {
        [1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30].map(|at| u16::from_le_bytes([part[at], part[at + 1]]))
    });
    let units: Vec<u16> = units.take_while(|&unit| unit != 0 && unit != 0xFFFF).collect();
    (!units.is_empty()).then(|| String::from_utf16_lossy(&units))
}
