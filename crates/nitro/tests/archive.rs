//! Every archive, both ways: what is written is read, and whatever is read is written again unchanged.

use std::ops::Range;

use parapara_core::Result;
use parapara_nitro::archive::{
    Extent, Layout, NameTable, Narc, Original, Overlay, Pak, PakVersion, Piece, Rom, RomContent, RomPart,
};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Narc,
    Pak(PakVersion),
    Rom,
}

const KINDS: &[Kind] = &[Kind::Narc, Kind::Pak(PakVersion::Plain), Kind::Pak(PakVersion::V201), Kind::Rom];

/// A member's bytes, and where it lay.
type Held = (Vec<u8>, Option<Range<u64>>);

#[derive(Debug, Clone, Default)]
struct Opened {
    members: Vec<Held>,
    names: NameTable,
    flags: Vec<u32>,
    header: Vec<u8>,
    parts: Vec<(RomPart, Held)>,
    overlays: [Vec<Overlay>; 2],
    kept: Option<(Layout, Vec<u8>)>,
    is_damaged: bool,
}

fn open(kind: Kind, file: &[u8]) -> Result<Opened> {
    let bytes = |at: &Range<u64>| file.get(at.start as usize..at.end as usize).unwrap_or_default().to_vec();
    let held = |extent: &Extent| extent.clone().map_or((vec![], Some(0..0)), |at| (bytes(&at), Some(at)));
    let mut opened = Opened::default();
    let (layout, members, faults) = match kind {
        Kind::Narc => {
            let narc = Narc::parse(&file)?;
            opened.names = narc.names.clone();
            (narc.layout(&file)?, narc.members, narc.faults)
        }
        Kind::Pak(version) => {
            let pak = Pak::parse(&file, version)?;
            opened.flags = pak.flags.clone();
            (pak.layout(&file)?, pak.members.clone(), pak.check(&file)?)
        }
        Kind::Rom => {
            let rom = Rom::parse(&file)?;
            opened.parts = rom.parts.iter().map(|(part, extent)| (*part, held(extent))).collect();
            (opened.names, opened.header, opened.overlays) =
                (rom.names.clone(), rom.header.clone(), rom.overlays.clone());
            (rom.layout(&file)?, rom.files, rom.faults)
        }
    };
    let gaps = layout.gaps().iter().flat_map(bytes).collect();
    let members = members.iter().map(held).collect();
    Ok(Opened { members, kept: Some((layout, gaps)), is_damaged: faults.is_damaged(), ..opened })
}

fn piece((content, was): &Held) -> Piece<'_> {
    Piece { content, was: was.clone() }
}

fn write(kind: Kind, opened: &Opened) -> Vec<u8> {
    let Opened { names, header, overlays, .. } = opened;
    let original = opened.kept.as_ref().map(|(layout, gaps)| Original { layout, gaps });
    let (files, mut out): (Vec<_>, _) = (opened.members.iter().map(piece).collect(), Vec::new());
    let parts: Vec<_> = opened.parts.iter().map(|(part, held)| (*part, piece(held))).collect();
    let flags = opened.flags.iter().copied().chain(std::iter::repeat(Pak::FLAG));
    match kind {
        Kind::Narc => Narc::write(names, &files, original, &mut out),
        Kind::Pak(version) => {
            Pak::write(version, &files.into_iter().zip(flags).collect::<Vec<_>>(), original, &mut out)
        }
        Kind::Rom => {
            Rom::write(RomContent { header, parts: &parts, files: &files, names, overlays }, original, &mut out)
        }
    }
    .unwrap();
    out
}

/// The full name and the content of each member, by its id.
fn listing(opened: &Opened) -> Vec<(Vec<u8>, Vec<u8>)> {
    let mut all: Vec<_> = opened.members.iter().map(|(content, _)| (vec![], content.clone())).collect();
    let mut waiting = vec![(0, vec![])];
    while let Some((index, path)) = waiting.pop() {
        let folder = &opened.names.folders()[index];
        folder.files().for_each(|(id, name)| all[id].0 = [&path, name].concat());
        waiting.extend(folder.folders().map(|(child, name)| (child, [&path, name, b"/"].concat())));
    }
    all
}

fn bytes(lengths: Range<usize>) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop_oneof![Just(0), Just(0xFF), any::<u8>()], lengths)
}

/// Files and folders that are added in any order, so that ids shift and lists are mixed.
fn archive() -> impl Strategy<Value = (Kind, Opened)> {
    let items = prop::collection::vec((any::<Index>(), bytes(1..6), prop::option::weighted(0.8, bytes(0..40))), 1..9);
    (prop::sample::select(KINDS), any::<bool>(), items).prop_map(|(kind, is_named, items)| {
        let mut new = Opened { header: vec![0; 0x200], ..Opened::default() };
        if kind == Kind::Rom {
            new.parts = vec![(RomPart::Arm9, (vec![9; 30], None)), (RomPart::Arm7, (vec![7; 9], None))];
        }
        for (parent, name, content) in items {
            let (parent, count) = (parent.index(new.names.folders().len()), new.members.len());
            match (content, is_named && !matches!(kind, Kind::Pak(_))) {
                (Some(data), true) => {
                    new.members.insert(new.names.add_file(parent, &name, count).unwrap(), (data, None))
                }
                (None, true) => drop(new.names.add_folder(parent, &name, count).unwrap()),
                (content, false) => new.members.push((content.unwrap_or_default(), None)),
            }
        }
        (kind, new)
    })
}

/// Changes bytes, mostly of tables, copies words from one place to another, and cuts or lengthens the file.
fn disturb(file: &mut Vec<u8>, changes: &[(u8, Index, Index, u8)]) {
    for &(how, place, other, byte) in changes {
        let live: Vec<_> = (0..file.len().saturating_sub(8)).filter(|&at| !matches!(file[at], 0 | 0xFF)).collect();
        let Some((&at, &from)) = (!live.is_empty()).then(|| (place.get(&live), other.get(&live))) else { return };
        match how {
            0 => file.extend(std::iter::repeat_n(byte, other.index(40))),
            1 => file.truncate(file.len().saturating_sub(other.index(20))),
            2 => *place.get_mut(file) = byte,
            3 | 4 => file.copy_within(from & !3..(from & !3) + 8, at & !3),
            5 => file[at] = byte,
            _ => file[at] = file[at].wrapping_add(byte % 9).wrapping_sub(4),
        }
    }
}

fn changes() -> impl Strategy<Value = Vec<(u8, Index, Index, u8)>> {
    prop::collection::vec((0..8_u8, any::<Index>(), any::<Index>(), any::<u8>()), 0..5)
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_new_archive_reads_back_whole((kind, new) in archive()) {
        let read = open(kind, &write(kind, &new)).unwrap();
        prop_assert!(!read.is_damaged);
        prop_assert_eq!(listing(&read), listing(&new));
        prop_assert!(read.kept.is_some_and(|(_, gaps)| gaps.is_empty()));
    }

    #[test]
    fn whatever_opens_is_written_again_unchanged((kind, new) in archive(), changes in changes()) {
        let mut file = write(kind, &new);
        disturb(&mut file, &changes);
        let Ok(read) = open(kind, &file) else { return Ok(()) };
        // Bytes cannot be both a member and a table that follows from the members.
        let is_rom_in_knots = kind == Kind::Rom && Rom::parse(&file).unwrap().faults.iter().any(|fault| {
            fault.error.to_string().contains("overlaps") && fault.error.to_string().contains("allocation table")
        });
        let again = write(kind, &read);
        let first_difference = (0..again.len().max(file.len())).find(|&at| again.get(at) != file.get(at));
        prop_assert!(is_rom_in_knots || first_difference.is_none(), "it differs at {first_difference:x?}");
    }

    #[test]
    fn an_edit_changes_only_its_member(
        (kind, new) in archive(), changes in changes(), how in 0..3, which: Index, content in bytes(0..700)
    ) {
        let mut file = write(kind, &new);
        disturb(&mut file, &changes);
        let Some(mut read) = open(kind, &file).ok().filter(|read| !read.is_damaged && !read.members.is_empty()) else {
            return Ok(());
        };
        let (mut expected, count) = (listing(&read), read.members.len());
        let id = which.index(count);
        if how == 0 {
            (expected[id].1, read.members[id].0) = (content.clone(), content);
            read.flags.iter_mut().skip(id).take(1).for_each(|flags| *flags = Pak::FLAG);
        } else if let Kind::Pak(_) = kind {
            expected.push((vec![], content.clone()));
            read.members.push((content, None));
        } else if how == 1 && read.overlays.iter().all(Vec::is_empty) {
            expected.remove(id);
            read.members.remove(id);
            read.names.remove_file(id);
        } else {
            let id = read.names.add_file(0, b"new", count).unwrap();
            expected.insert(id, (b"new".into(), content.clone()));
            read.members.insert(id, (content, None));
        }
        let again = open(kind, &write(kind, &read)).unwrap();
        prop_assert!(!again.is_damaged);
        prop_assert_eq!(listing(&again), expected);
        let parts = |opened: &Opened| opened.parts.iter().map(|(part, held)| (*part, held.0.clone())).collect::<Vec<_>>();
        prop_assert_eq!(parts(&again), parts(&read));
    }
}

#[test]
fn a_dsi_area_moves_whole_when_the_files_reach_it() {
    let word = |file: &[u8], at: usize| u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize;
    let mut new = Opened { header: vec![0; 0x4000], members: vec![(vec![1; 9], None)], ..Opened::default() };
    (new.header[0x12], new.header[0x21]) = (2, 0x40);
    new.parts = vec![(RomPart::Arm9, (vec![9; 30], None))];
    let mut file = write(Kind::Rom, &new);
    file.resize(0x8_3000, 0xFF);
    file.extend([5; 0x40]);
    for (at, value) in [(0x90, 0x1_0001_u32), (0x1C0, 0x8_3000), (0x1CC, 0x40), (0x210, 0x8_3040), (0x220, 0x8_3010)] {
        file[at..at + 4].copy_from_slice(&value.to_le_bytes());
    }
    let mut read = open(Kind::Rom, &file).unwrap();
    assert!(write(Kind::Rom, &read) == file);

    read.members[0].0 = vec![1; 0x9_0000];
    let grown = write(Kind::Rom, &read);
    assert_eq!([0x90, 0x1C0, 0x210, 0x220].map(|at| word(&grown, at)), [0x2_0002, 0x10_3000, 0x10_3040, 0x10_3010]);
    assert_eq!((&grown[0x10_3000..], grown[0x14]), (&[5; 0x40][..], 4));
    let rom = Rom::parse(&grown).unwrap();
    assert_eq!((rom.used_size(), rom.faults.iter().count()), (rom.files[0].clone().unwrap().end, 0));
}
