//! Building a ROM. Whatever still fits stays where it was, so that a patch against the original is small.

use std::collections::BTreeSet;
use std::io::Write;
use std::ops::Range;

use parapara_core::{Error, Result, Source, limits};

use super::checks;
use super::header::{self, get, set};
use super::{Overlay, Rom, RomPart};
use crate::archive::layout::{Layout, range_or_empty};
use crate::archive::placing::{Move, Original, Piece, PlacementRules, Plan, Slot, words};
use crate::archive::{NameTable, crc16, read_table};

/// The header counts the start of the DSi's area in these, at [`DSI_AREA`].
const AREA_UNIT: u64 = 0x8_0000;
const DSI_AREA: [usize; 2] = [0x90, 0x92];
const DSI_BANNER_SIZE: usize = 0x208;
const DSI_USED_SIZE: usize = 0x210;
/// Offsets that point into a DSi part: of the hashed area, and of the two encrypted ones.
const DSI_POINTERS: [usize; 3] = [0x1E8, 0x220, 0x228];
/// Some tools repeat the used size here.
const USED_SIZE_AGAIN: usize = 0x1000;

/// A file that grows pushes on at most so many others, and otherwise goes to the end if the chip has room. Each file that moves
/// changes an entry of the allocation table, which a patch has to carry.
const MAX_SHIFTED: usize = 32;

/// What a ROM is built from.
#[derive(Clone, Copy)]
pub struct RomContent<'a> {
    /// Its offsets, sizes and CRC are worked out. With an [`Original`], they must be those that were read.
    pub header: &'a [u8],
    /// The parts that it is to have.
    pub parts: &'a [(RomPart, Piece<'a>)],
    /// In the order of their ids.
    pub files: &'a [Piece<'a>],
    /// The names of the files.
    pub names: &'a NameTable,
    /// The ARM9's overlays, and the ARM7's.
    pub overlays: &'a [Vec<Overlay>; 2],
}

impl Rom {
    /// What else it takes to write `data` again. This reads all that lies between and after its files.
    pub fn layout(&self, data: &dyn Source) -> Result<Layout> {
        let tables = super::tables(&self.header, data.size()).map(|table| range_or_empty(&table));
        let parts: Vec<_> = self.parts.iter().map(|(part, extent)| (*part, range_or_empty(extent))).collect();
        let files: Vec<_> = self.files.iter().map(range_or_empty).collect();
        let all: Vec<_> = tables.iter().chain(parts.iter().map(|(_, at)| at)).chain(&files).cloned().collect();
        let mut layout = usual_layout().survey(data, 0, self.header.len() as u64, &all)?;

        let stored = |table: &Range<u64>| read_table(data, table.clone(), "table");
        layout.note(&self.names.to_bytes()?, &stored(&tables[0])?);
        layout.note(&allocation_table(&files), &stored(&tables[1])?);
        let mut derived = self.header.clone();
        locate(&mut derived, &tables, &parts);
        seal(&mut derived);
        layout.note(&derived[..header::SHORTEST], &self.header[..header::SHORTEST]);
        let area = checks::secure_area(&self.header, data.size());
        layout.secure_crc =
            area.map(|area| data.read_range(area, "secure area")).transpose()?.map(|bytes| crc16(&bytes));
        Ok(layout)
    }

    /// Writes a ROM. The CRC of the secure area is made anew if it was that of the plain bytes, and no hash or signature is.
    pub fn write(content: RomContent<'_>, original: Option<Original<'_>>, out: &mut dyn Write) -> Result<()> {
        Self::write_checked(content, original, false, out).map(drop)
    }

    /// As [`Rom::write`], and gives a warning if the secure area's CRC is left stale. `is_code_edited` counts only if the
    /// layout does not say what that area held.
    #[doc(hidden)]
    pub fn write_checked(
        content: RomContent<'_>,
        original: Option<Original<'_>>,
        is_code_edited: bool,
        out: &mut dyn Write,
    ) -> Result<Option<Error>> {
        let RomContent { header: old_header, parts, files, names, overlays } = content;
        limits::ROM_FILES.check(files.len() as u64)?;
        if old_header.len() < header::SHORTEST {
            let error = Error::request("the header is too short");
            return Err(error.expected(format_args!("at least {} bytes", header::SHORTEST), old_header.len()));
        }
        let usual = usual_layout();
        let old_tables = super::tables(old_header, original.map_or(0, |original| original.layout.size))
            .map(|table| original.map(|_| range_or_empty(&table)));
        let original = original.unwrap_or(Original { layout: &usual, gaps: b"" });
        let layout = original.layout;

        let name_table = layout.restore(names.to_bytes()?)?;
        let [arm9_overlays, arm7_overlays] = overlays.each_ref().map(|overlays| Overlay::table(overlays));
        let known = [Some(&name_table), None, Some(&arm9_overlays), Some(&arm7_overlays)];
        let table_slots = known.into_iter().zip(old_tables).map(|(table, was)| match table {
            Some(content) => Slot::of(&Piece { content, was }),
            None => Slot::table(8 * files.len() as u64, was),
        });
        // New parts are placed in the order of the slots, and code comes first.
        let mut slots: Vec<_> = parts.iter().map(|(part, piece)| part_slot(*part, piece, old_header)).collect();
        slots.extend(table_slots.chain(files.iter().map(Slot::of)));
        let given = slots.len();
        // A table that a new ROM does not need has the offset 0.
        slots[parts.len()..][..known.len()].iter_mut().filter(|slot| slot.size == 0).for_each(|slot| {
            slot.was.get_or_insert(0..0);
        });
        let rules = PlacementRules { origin: 0, start: old_header.len() as u64, keeps_offsets: true };
        // In a damaged ROM the allocation table may lie inside another part, where it can stay unless a file moves.
        let old_places: Vec<_> = files.iter().map(|file| file.was.clone().unwrap_or_default()).collect();
        let mut old_allocation = allocation_table(&old_places);
        layout.restore_in_place(&mut old_allocation)?;
        let mut unmoved = slots.clone();
        unmoved[parts.len() + 1].content = Some(&old_allocation);
        let mut plan = Plan::new(unmoved, original, rules)?;
        if plan.ranges[given - files.len()..given] != old_places {
            plan = Plan::new(slots.clone(), original, rules)?;
            let first_file = given - files.len();
            let shifted = old_places.iter().zip(&plan.ranges[first_file..]).filter(|(was, at)| was.start != at.start);
            if shifted.count() > MAX_SHIFTED {
                let room = header::chip_size(old_header).max(plan.size);
                let other = Plan::new(with_grown_files_last(slots, first_file), original, rules);
                plan = other.ok().filter(|other| other.size <= room).unwrap_or(plan);
            }
        }

        let (tables, file_ranges) = plan.ranges[parts.len()..given].split_at(known.len());
        let mut allocation = allocation_table(file_ranges);
        layout.restore_in_place(&mut allocation)?;
        let mut header = old_header.to_vec();
        let placed: Vec<_> = parts.iter().zip(&plan.ranges).map(|((part, _), at)| (*part, at.clone())).collect();
        locate(&mut header, tables, &placed);
        if plan.slots.iter().zip(&plan.ranges).take(given).any(|(slot, at)| slot.was.as_ref() != Some(at)) {
            follow_moves(&mut header, &placed, &plan, given);
            plan.size = fit_chip(&mut header, layout.size, plan.size);
        }
        plan.slots[parts.len() + 1].content = Some(&allocation);
        let area = checks::secure_area(&header, plan.size).map(|area| plan.read(area)).transpose()?;
        let warning = area
            .and_then(|area| checks::renew_secure_crc(&mut header, layout.secure_crc, crc16(&area), is_code_edited));
        seal(&mut header);
        layout.restore_in_place(&mut header[..header::SHORTEST])?;

        out.write_all(&header)?;
        plan.write(out).map(|()| warning)
    }
}

/// `slots`, in which each file that would push on the next part is new, and so goes behind the others.
fn with_grown_files_last(mut slots: Vec<Slot<'_>>, first_file: usize) -> Vec<Slot<'_>> {
    let olds =
        slots.iter().filter(|slot| !slot.trails).filter_map(|slot| slot.was.as_ref().filter(|was| !was.is_empty()));
    let starts: BTreeSet<u64> = olds.map(|was| was.start).collect();
    for slot in &mut slots[first_file..] {
        let has_grown = |was: &mut Range<u64>| {
            slot.size > was.end - was.start && starts.range(was.start + 1..was.start + slot.size).next().is_some()
        };
        slot.was.take_if(has_grown);
    }
    slots
}

fn usual_layout() -> Layout {
    Layout::new(0x200, 0xFF)
}

fn part_slot<'a>(part: RomPart, piece: &Piece<'a>, header: &[u8]) -> Slot<'a> {
    let mut slot = Slot::of(piece);
    slot.trails = part.is_dsi() || part == RomPart::Signature;
    slot.moves = match part {
        RomPart::Arm9Footer => Move::Attached,
        RomPart::Arm9i if get::<2>(header, DSI_AREA[1]) != 0 => Move::By(AREA_UNIT),
        _ if part.is_dsi() => Move::By(0x400),
        _ => Move::Aligned,
    };
    slot
}

fn allocation_table(files: &[Range<u64>]) -> Vec<u8> {
    words(files.iter().flat_map(|file| [file.start, file.end])).collect()
}

/// Sets each offset and size. Those of what could not be read are left as they are.
fn locate(header: &mut [u8], tables: &[Range<u64>], parts: &[(RomPart, Range<u64>)]) {
    let is_dsi = header::is_dsi(header);
    let tables = header::TABLES.iter().zip(tables).map(|(&(field, ..), at)| ((Some(field), Some(field + 4)), Some(at)));
    let possible = RomPart::ALL.iter().filter(|part| is_dsi || !part.is_dsi());
    for (fields, at) in tables.chain(possible.map(|part| (part.fields(), placed(parts, *part)))) {
        match (fields, at) {
            ((Some(offset), size), Some(at)) if at.end > 0 => {
                set::<4>(header, offset, at.start);
                size.into_iter().for_each(|size| set::<4>(header, size, at.end - at.start));
            }
            ((_, Some(field)) | (Some(field), None), None) => set::<4>(header, field, 0),
            _ => {}
        }
    }
}

fn placed(parts: &[(RomPart, Range<u64>)], wanted: RomPart) -> Option<&Range<u64>> {
    parts.iter().find_map(|(part, at)| (*part == wanted).then_some(at))
}

/// Sets the used sizes, and all that points into a part. The first `given` slots are not gaps.
fn follow_moves(header: &mut [u8], parts: &[(RomPart, Range<u64>)], plan: &Plan<'_>, given: usize) {
    let filled = || plan.slots.iter().zip(&plan.ranges).take(given).filter(|(slot, _)| slot.size > 0);
    let end = filled().filter(|(slot, _)| !slot.trails).map(|(_, at)| at.end).max().unwrap_or(0);
    let old_used = get::<4>(header, header::USED_SIZE);
    let moves = || parts.iter().zip(&plan.slots).filter_map(|((part, at), slot)| Some((*part, slot.was.as_ref()?, at)));
    let hashes = moves().filter(|(part, ..)| matches!(part, RomPart::SectorHashes | RomPart::BlockHashes));
    let covered = hashes.filter(|(_, was, _)| was.end <= old_used).max_by_key(|(_, was, _)| was.end);
    let end_of_hashes = covered.map(|(_, was, at)| at.end + old_used - was.end);
    let used = match placed(parts, RomPart::Signature) {
        Some(signature) => signature.start,
        // A DSi's tables of hashes lie at the end of what a DS uses.
        None if end_of_hashes.is_some() => end_of_hashes.unwrap_or(0).max(end),
        // The old size may have counted the last file's padding.
        None if (end..=end.next_multiple_of(0x200)).contains(&old_used) => old_used,
        None => end.next_multiple_of(4).min(plan.size),
    };
    set::<4>(header, header::USED_SIZE, used);
    if old_used != 0 && get::<4>(header, USED_SIZE_AGAIN) == old_used {
        set::<4>(header, USED_SIZE_AGAIN, used);
    }
    if !header::is_dsi(header) {
        return;
    }
    let old_header = header.to_vec();
    for ((part, at), slot) in parts.iter().zip(&plan.slots) {
        let Some(was) = slot.was.as_ref().filter(|was| *was != at) else { continue };
        for field in DSI_POINTERS.into_iter().filter(|&field| was.contains(&get::<4>(&old_header, field))) {
            set::<4>(header, field, at.start + get::<4>(&old_header, field) - was.start);
        }
        if *part == RomPart::Banner {
            set::<4>(header, DSI_BANNER_SIZE, slot.size);
        } else if slot.moves == Move::By(AREA_UNIT) {
            let units = at.start.saturating_sub(was.start) / AREA_UNIT;
            DSI_AREA.into_iter().for_each(|field| set::<2>(header, field, get::<2>(&old_header, field) + units));
        }
    }
    if let Some((_, was, at)) = moves().find(|(part, ..)| *part == RomPart::SectorHashes) {
        let [start, size, sector] =
            [checks::HASHED_START, checks::HASHED_SIZE, checks::SECTOR_SIZE].map(|field| get::<4>(&old_header, field));
        let of_the_files = end.saturating_sub(start).next_multiple_of(sector.max(1));
        set::<4>(header, checks::HASHED_SIZE, of_the_files.max((size + at.start).saturating_sub(was.start)));
    }
    let whole = filled().map(|(_, at)| at.end).max().unwrap_or(0);
    set::<4>(header, DSI_USED_SIZE, whole.max(get::<4>(&old_header, DSI_USED_SIZE)));
}

/// Chooses a chip that holds `size`, and gives the image's size: one that filled its chip still does.
fn fit_chip(header: &mut [u8], old_size: u64, size: u64) -> u64 {
    let was_whole = old_size == header::chip_size(header);
    while header::chip_size(header) < size {
        header[header::CHIP_SIZE] += 1;
    }
    if was_whole { header::chip_size(header) } else { size }
}

fn seal(header: &mut [u8]) {
    set::<2>(header, header::CRC, header::right_crc(header));
}
