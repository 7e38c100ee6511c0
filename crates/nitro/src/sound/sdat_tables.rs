//! All of an SDAT that lies before its files.

use std::ops::Range;

use parapara_core::{Error, Result, Within};

use super::sdat::{HEADER, LONGEST_NAME, NO_WAVE_ARCHIVE};
use super::{Named, Sdat, header};
use crate::framing::Put;

const FILE_HEADER: usize = 12;
const STREAM_CHANNELS: usize = 16;

/// A SYMB or INFO block that is being written. Its offsets are filled in as their targets are added.
struct Block(Vec<u8>);

impl Block {
    fn new(magic: &[u8; 4]) -> Self {
        Self([&magic[..], &[0; HEADER - 4]].concat())
    }

    /// Makes the word at `place` point at the end.
    fn point(&mut self, place: usize) {
        let end = self.0.len() as u32;
        self.0[place..place + 4].copy_from_slice(&end.to_le_bytes());
    }

    /// Adds a list for `place` to point at, and gives the place of each of its items.
    fn list(&mut self, place: usize, count: usize, width: usize) -> Vec<usize> {
        self.point(place);
        self.0.put_size(count);
        let first = self.0.len();
        self.0.resize(first + width * count, 0);
        (first..self.0.len()).step_by(width).collect()
    }

    fn records<T>(
        &mut self,
        (kind, key): (usize, &str),
        slots: &[Named<T>],
        write: impl Fn(&T, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        for (index, (place, slot)) in self.list(8 + 4 * kind, slots.len(), 4).into_iter().zip(slots).enumerate() {
            if let Some(record) = &slot.record {
                self.point(place);
                write(record, &mut self.0).within(format_args!("{key}[{index}]"))?;
            }
        }
        Ok(())
    }

    fn name(&mut self, place: usize, name: &str) -> Result<()> {
        let bytes: Option<Vec<u8>> = name.chars().map(|glyph| u8::try_from(glyph).ok().filter(|&b| b != 0)).collect();
        let bytes = bytes.filter(|bytes| bytes.len() <= LONGEST_NAME).ok_or_else(|| {
            Error::request(format!("the name {name:?} is not Latin-1 text of at most {LONGEST_NAME} characters"))
        })?;
        self.point(place);
        self.0.extend(bytes.into_iter().chain([0]));
        Ok(())
    }

    /// The block, and its size without padding.
    fn finish(mut self) -> (Vec<u8>, usize) {
        let size = self.0.len();
        self.0.pad(0);
        self.point(4);
        (self.0, size)
    }
}

/// The blocks that do not depend on where the files lie.
pub(super) struct Tables {
    names: (Vec<u8>, usize),
    records: Vec<u8>,
    file_count: usize,
}

impl Tables {
    pub fn new(archive: &Sdat, file_count: usize) -> Result<Self> {
        let names = if archive.has_names { names(archive)?.finish() } else { Default::default() };
        Ok(Self { names, records: records(archive)?.finish().0, file_count })
    }

    fn table_size(&self) -> usize {
        12 + 16 * self.file_count
    }

    pub fn size(&self) -> usize {
        HEADER + self.names.0.len() + self.records.len() + self.table_size() + FILE_HEADER
    }

    /// The start of an archive of `size` bytes.
    pub fn to_bytes(&self, files: &[Range<u64>], size: usize) -> Vec<u8> {
        let (names, names_size) = &self.names;
        let (records_start, files_start) = (HEADER + names.len(), self.size() - FILE_HEADER);
        let mut out = header::start(b"SDAT", size, HEADER as u16, if names.is_empty() { 3 } else { 4 });
        let blocks = [
            [if names.is_empty() { 0 } else { HEADER }, *names_size],
            [records_start, self.records.len()],
            [records_start + self.records.len(), self.table_size()],
            [files_start, size - files_start],
        ];
        blocks.as_flattened().iter().for_each(|&word| out.put_size(word));
        out.resize(HEADER, 0);
        out.extend([names, &self.records, &b"FAT "[..]].concat());
        [self.table_size(), files.len()].into_iter().for_each(|word| out.put_size(word));
        for file in files {
            [file.start, file.end - file.start, 0, 0].into_iter().for_each(|word| out.put32(word as u32));
        }
        out.extend(b"FILE");
        [size - files_start, files.len()].into_iter().for_each(|word| out.put_size(word));
        out
    }
}

fn names(archive: &Sdat) -> Result<Block> {
    fn of<T>(slots: &[Named<T>]) -> Vec<&Option<String>> {
        slots.iter().map(|slot| &slot.name).collect()
    }
    let lists = [
        of(&archive.sequences),
        of(&archive.sequence_archives),
        of(&archive.banks),
        of(&archive.wave_archives),
        of(&archive.players),
        of(&archive.groups),
        of(&archive.stream_players),
        of(&archive.streams),
    ];
    let (mut block, mut pending) = (Block::new(b"SYMB"), Vec::new());
    for (kind, names) in lists.into_iter().enumerate() {
        let is_nested = kind == 1;
        let places = block.list(8 + 4 * kind, names.len(), if is_nested { 8 } else { 4 });
        for (index, (place, name)) in places.into_iter().zip(names).enumerate() {
            pending.push((place, name));
            let slot = archive.sequence_archives.get(index).filter(|_| is_nested);
            if let Some(effects) = slot.and_then(|slot| slot.record.as_ref()?.effect_names.as_ref()) {
                pending.extend(block.list(place + 4, effects.len(), 4).into_iter().zip(effects));
            }
        }
    }
    for (place, name) in pending {
        name.iter().try_for_each(|name| block.name(place, name))?;
    }
    Ok(block)
}

fn records(archive: &Sdat) -> Result<Block> {
    let file_and_flags = |file: u32, flags: u8, out: &mut Vec<u8>| match file {
        ..0x100_0000 => {
            out.put32(file | u32::from(flags) << 24);
            Ok(())
        }
        _ => Err(Error::request("the file's number has more than 24 bits")),
    };
    let mut block = Block::new(b"INFO");
    block.records((0, "sequences"), &archive.sequences, |record, out| {
        out.put32(record.file);
        record.playing.write(out);
        Ok(())
    })?;
    block.records((1, "sequence_archives"), &archive.sequence_archives, |record, out| {
        out.put32(record.file);
        Ok(())
    })?;
    block.records((2, "banks"), &archive.banks, |record, out| {
        out.put32(record.file);
        record.wave_archives.iter().for_each(|slot| out.put16(slot.unwrap_or(NO_WAVE_ARCHIVE)));
        Ok(())
    })?;
    block.records((3, "wave_archives"), &archive.wave_archives, |record, out| {
        file_and_flags(record.file, record.flags, out)
    })?;
    block.records((4, "players"), &archive.players, |player, out| {
        out.put16(player.sequences.into());
        out.put16(player.channels);
        out.put32(player.heap);
        Ok(())
    })?;
    block.records((5, "groups"), &archive.groups, |items, out| {
        out.put_size(items.len());
        for item in items {
            out.extend([item.kind, item.load, 0, 0]);
            out.put32(item.index);
        }
        Ok(())
    })?;
    block.records((6, "stream_players"), &archive.stream_players, |player, out| {
        if player.channels.len() > STREAM_CHANNELS {
            return Err(Error::request("too many channels").expected("at most 16", player.channels.len()));
        }
        out.push(player.channels.len() as u8);
        out.extend((0..STREAM_CHANNELS).map(|index| player.channels.get(index).unwrap_or(&0xFF)));
        out.extend([0; 7]);
        Ok(())
    })?;
    block.records((7, "streams"), &archive.streams, |record, out| {
        file_and_flags(record.file, record.flags, out)?;
        out.extend([record.volume, record.priority, record.player, 0, 0, 0, 0, 0]);
        Ok(())
    })?;
    Ok(block)
}
