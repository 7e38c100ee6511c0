//! A game's sound archive: SDAT.

use std::cell::Cell;
use std::ops::Range;

use parapara_core::{Error, Faults, Reader, Result, Severity, Source, Within, limits};
use serde::{Deserialize, Serialize};

use super::{Playing, header};

pub(super) const HEADER: usize = 0x40;
pub(super) const NO_WAVE_ARCHIVE: u16 = 0xFFFF;
pub(super) const LONGEST_NAME: usize = limits::SOUND_NAME_BYTES.most as usize;
/// In stored order.
const KINDS: [&str; 8] =
    ["sequence", "sequence archive", "bank", "wave archive", "player", "group", "stream player", "stream"];

/// One slot of a list. A used slot may have no name, and an unused one may have one.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Named<T> {
    /// Each byte is one character, as in Latin-1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// `None` if the slot is unused.
    #[serde(default = "Option::default", skip_serializing_if = "Option::is_none")]
    pub record: Option<T>,
}

/// A song.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SequenceRecord {
    /// The number of its SSEQ.
    pub file: u32,
    /// How it is played.
    pub playing: Playing,
}

/// A set of effects.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SequenceArchiveRecord {
    /// The number of its SSAR.
    pub file: u32,
    /// The names of its effects, if it has a list of them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub effect_names: Option<Vec<Option<String>>>,
}

/// A bank, and where its waves are.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BankRecord {
    /// The number of its SBNK.
    pub file: u32,
    /// The wave archive in each of its slots.
    pub wave_archives: [Option<u16>; 4],
}

/// A set of waves.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WaveArchiveRecord {
    /// The number of its SWAR.
    pub file: u32,
    /// 1 means that waves are loaded one by one.
    pub flags: u8,
}

/// What sequences share while they play.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Player {
    /// How many can play at once.
    pub sequences: u8,
    /// A bit for each channel that they may use; 0 for all.
    pub channels: u16,
    /// In bytes.
    pub heap: u32,
}

/// What a game loads together.
pub type Group = Vec<GroupItem>;

/// One part of a [`Group`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GroupItem {
    /// 0 a sequence, 1 a bank, 2 a wave archive, 3 a sequence archive.
    pub kind: u8,
    /// What of it is loaded: 1 its sequence, 2 its bank, 4 its waves, 8 its sequence archive.
    pub load: u8,
    /// Its number among its kind.
    pub index: u32,
}

/// The channels on which streams play.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StreamPlayer {
    /// At most 16.
    pub channels: Vec<u8>,
}

/// A stream.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StreamRecord {
    /// The number of its STRM.
    pub file: u32,
    /// 1 plays mono as stereo.
    pub flags: u8,
    /// 0 to 127.
    pub volume: u8,
    /// Which of several streams gives way.
    pub priority: u8,
    /// The number of its stream player.
    pub player: u8,
}

/// The tables of an archive. Its files stay where they are.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each list is named for what it holds")]
pub struct Sdat {
    /// Whether it has a block of names.
    pub has_names: bool,
    pub sequences: Vec<Named<SequenceRecord>>,
    pub sequence_archives: Vec<Named<SequenceArchiveRecord>>,
    pub banks: Vec<Named<BankRecord>>,
    pub wave_archives: Vec<Named<WaveArchiveRecord>>,
    pub players: Vec<Named<Player>>,
    pub groups: Vec<Named<Group>>,
    pub stream_players: Vec<Named<StreamPlayer>>,
    pub streams: Vec<Named<StreamRecord>>,
    /// Where each file lies, which may be outside a damaged archive.
    #[serde(skip)]
    pub files: Vec<Range<u64>>,
    /// The records and names that could not be read, and were left out.
    #[serde(skip)]
    pub faults: Faults,
}

impl Sdat {
    /// Whether a file that starts with `head` is an SDAT.
    pub fn recognises(head: &[u8]) -> bool {
        header::recognises(head, b"SDAT")
    }

    /// Reads the tables.
    pub fn parse(source: &dyn Source) -> Result<Self> {
        let head = source.read_range(0..HEADER as u64, "header")?;
        Reader::new(&head).magic(b"SDAT")?;
        let block = |index: usize, magic: &[u8; 4]| {
            let reader = &mut Reader::at(&head, 0x10 + 8 * index);
            let (start, size) = (u64::from(reader.u32("offset")?), u64::from(reader.u32("size")?));
            let block = source.read_range(start..start + size, &format!("{} block", magic.escape_ascii()))?;
            if index > 0 || !block.is_empty() {
                Reader::new(&block).magic(magic).within(format_args!("the block at {start:#X}"))?;
            }
            Ok::<_, Error>(block)
        };
        let (names, records, table) = (block(0, b"SYMB")?, block(1, b"INFO")?, block(2, b"FAT ")?);
        let room = Cell::new((names.len() + records.len()).saturating_mul(limits::SOUND_SHARING.most as usize));
        let mut lists = Lists { names: &names, records: &records, room, faults: Faults::default() };
        let file_and_flags =
            |reader: &mut Reader<'_>| reader.u32("file").map(|word| (word & 0xFF_FFFF, (word >> 24) as u8));
        let mut archive = Self {
            has_names: !names.is_empty(),
            sequences: lists
                .read(0, |reader| Ok(SequenceRecord { file: reader.u32("file")?, playing: Playing::read(reader)? }))?,
            sequence_archives: lists
                .read(1, |reader| Ok(SequenceArchiveRecord { file: reader.u32("file")?, effect_names: None }))?,
            banks: lists.read(2, |reader| {
                let (file, slots) = (reader.u32("file")?, reader.u64("wave archives")?);
                let wave_archives =
                    [0, 16, 32, 48].map(|shift| Some((slots >> shift) as u16).filter(|&slot| slot != NO_WAVE_ARCHIVE));
                Ok(BankRecord { file, wave_archives })
            })?,
            wave_archives: lists
                .read(3, |reader| file_and_flags(reader).map(|(file, flags)| WaveArchiveRecord { file, flags }))?,
            players: lists.read(4, |reader| {
                Ok(Player {
                    sequences: reader.u16("sequences")? as u8,
                    channels: reader.u16("channels")?,
                    heap: reader.u32("heap")?,
                })
            })?,
            groups: lists.read(5, |reader| {
                let count = reader.size("item count")?;
                let items = reader.bytes(count.saturating_mul(8), "items")?.as_chunks().0.iter();
                Ok(items
                    .map(|&[kind, load, _, _, a, b, c, d]| GroupItem {
                        kind,
                        load,
                        index: u32::from_le_bytes([a, b, c, d]),
                    })
                    .collect())
            })?,
            stream_players: lists.read(6, |reader| {
                let [count, channels @ ..] = reader.array::<17>("channels")?;
                Ok(StreamPlayer { channels: channels.into_iter().take(count.into()).collect() })
            })?,
            streams: lists.read(7, |reader| {
                let ((file, flags), [volume, priority, player]) = (file_and_flags(reader)?, reader.array("record")?);
                Ok(StreamRecord { file, flags, volume, priority, player })
            })?,
            files: read_files(&table).within("FAT block")?,
            faults: Faults::default(),
        };
        for (index, slot) in archive.sequence_archives.iter_mut().enumerate() {
            if let Some(record) = &mut slot.record {
                record.effect_names = lists.effect_names(index).within("SYMB block")?;
            }
        }
        archive.faults = lists.faults;
        Ok(archive)
    }

    /// Where a file lies.
    pub fn file(&self, number: u32) -> Result<Range<u64>> {
        let missing = || {
            Error::malformed("the archive has no such file")
                .expected(format_args!("less than {}", self.files.len()), number)
        };
        self.files.get(number as usize).cloned().ok_or_else(missing)
    }
}

fn read_files(table: &[u8]) -> Result<Vec<Range<u64>>> {
    let reader = &mut Reader::at(table, 8);
    let count = reader.size("file count")?;
    let entries = reader
        .bytes(count.saturating_mul(16), "files")?
        .as_chunks::<16>()
        .0
        .iter()
        .map(|&entry| u128::from_le_bytes(entry) as u64);
    Ok(entries.map(|entry| entry & 0xFFFF_FFFF..(entry & 0xFFFF_FFFF) + (entry >> 32)).collect())
}

struct Lists<'a> {
    names: &'a [u8],
    records: &'a [u8],
    /// The bytes that may still be read: slots could share their data, so that a small file stood for a huge one.
    room: Cell<usize>,
    faults: Faults,
}

/// The words of the list at `start`, which has `width` for each item.
fn list_at(block: &[u8], start: usize, width: usize) -> Result<Vec<usize>> {
    if start == 0 {
        return Ok(Vec::new());
    }
    let reader = &mut Reader::at(block, start);
    let count = reader.size("list's length")?;
    Ok(reader
        .bytes(count.saturating_mul(4 * width), "list")?
        .as_chunks()
        .0
        .iter()
        .map(|&word| u32::from_le_bytes(word) as usize)
        .collect())
}

fn list_of(block: &[u8], kind: usize, width: usize) -> Result<Vec<usize>> {
    if block.is_empty() {
        Ok(Vec::new())
    } else {
        list_at(block, Reader::at(block, 8 + 4 * kind).size("list's offset")?, width)
    }
}

impl Lists<'_> {
    fn spend(&self, bytes: usize) -> Result<()> {
        let left = self.room.get().checked_sub(bytes);
        left.map(|left| self.room.set(left))
            .ok_or_else(|| Error::over_limit("the lists claim far more than the archive holds"))
    }

    fn name(&self, offset: usize) -> Result<Option<String>> {
        let bytes = self
            .names
            .get(offset..)
            .filter(|_| offset != 0)
            .map(|rest| rest.iter().take(LONGEST_NAME).take_while(|&&byte| byte != 0));
        let name: Option<String> = bytes.map(|bytes| bytes.map(|&byte| char::from(byte)).collect());
        self.spend(4 + name.as_ref().map_or(0, String::len)).map(|()| name)
    }

    fn read<T>(&mut self, kind: usize, record: impl Fn(&mut Reader<'_>) -> Result<T>) -> Result<Vec<Named<T>>> {
        let width = if kind == 1 { 2 } else { 1 };
        let names = list_of(self.names, kind, width).within("SYMB block")?;
        let mut slots = Vec::new();
        for (index, offset) in list_of(self.records, kind, 1).within("INFO block")?.into_iter().enumerate() {
            let reader = &mut Reader::at(self.records, offset);
            let read = (offset != 0)
                .then(|| record(reader))
                .transpose()
                .within(format_args!("INFO block: {} {index}", KINDS[kind]));
            self.spend(reader.position() - offset)?;
            let record = read.unwrap_or_else(|error| {
                self.faults.add(Severity::Fatal, error);
                None
            });
            slots.push(Named { name: self.name(names.get(width * index).copied().unwrap_or(0))?, record });
        }
        Ok(slots)
    }

    fn effect_names(&self, index: usize) -> Result<Option<Vec<Option<String>>>> {
        let Ok(archives) = Reader::at(self.names, 12).size("") else { return Ok(None) };
        let is_listed = archives != 0 && index < Reader::at(self.names, archives).size("list's length")?;
        let start =
            if is_listed { Reader::at(self.names, archives + 8 + 8 * index).size("list's offset")? } else { 0 };
        (start != 0)
            .then(|| list_at(self.names, start, 1)?.into_iter().map(|offset| self.name(offset)).collect())
            .transpose()
    }
}
