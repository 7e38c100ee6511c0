//! The archives of the Digimon games: a count, a table, and members without names.

use std::io::Write;
use std::ops::Range;

use parapara_core::{Error, Faults, Reader, Result, Severity, Source, limits};

use super::layout::{self, Extent, Layout};
use super::placing::{Original, Piece, PlacementRules, Plan, Slot, words};
use super::read_table;
use crate::compression::Codec;

const VERSION: &[u8] = b"2.01";

/// The layout of a PAK's table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PakVersion {
    /// That of Dawn and Dusk, which has no magic. Its flag has no agreed meaning.
    Plain,
    /// "2.01", of Lost Evolution. A member without the flag is a [`Codec::Lzss`] stream.
    V201,
}

impl PakVersion {
    /// The offset of the table entry `id`.
    fn entry(self, id: u64) -> u64 {
        if self == Self::V201 { 16 + 16 * id } else { 4 + 8 * id }
    }

    /// Whether a file that starts with `head` claims this layout. For [`PakVersion::Plain`] that is weak evidence.
    #[doc(hidden)]
    pub fn is_suggested_by(self, head: &[u8]) -> bool {
        let mut reader = Reader::new(head);
        match (self, reader.u32("count"), reader.array("version")) {
            (Self::V201, Ok(_), Ok(version)) => version == VERSION,
            (Self::Plain, Ok(count @ 1..), Ok(first)) => self.entry(count.into()) == u32::from_le_bytes(first).into(),
            _ => false,
        }
    }
}

/// The table of a PAK.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Pak {
    /// Its layout.
    pub version: PakVersion,
    /// Where each member lies.
    pub members: Vec<Extent>,
    /// The flags of each member: [`Pak::FLAG`] or 0 in every known file.
    pub flags: Vec<u32>,
    /// What is wrong with the table.
    pub faults: Faults,
    unpacked_sizes: Vec<u32>,
}

impl Pak {
    /// The one known flag.
    pub const FLAG: u32 = 1 << 31;

    /// Reads the table, and no member.
    pub fn parse(data: &dyn Source, version: PakVersion) -> Result<Self> {
        let count = u64::from(Reader::new(&data.read_range(0..4, "member count")?).u32("member count")?);
        let table = read_table(data, 0..version.entry(count), "member table")?;
        let mut reader = Reader::at(&table, version.entry(0) as usize);
        let (mut members, mut flags, mut unpacked_sizes) = (Vec::new(), Vec::new(), Vec::new());
        for id in 0..count {
            let (offset, start, word) = (reader.position(), u64::from(reader.u32("offset")?), reader.u32("size")?);
            let (size, flag) = match version {
                PakVersion::Plain => (word & !Self::FLAG, word & Self::FLAG),
                PakVersion::V201 => (reader.u32("stored size")?, reader.u32("flags")?),
            };
            let (range, field) = (start..start + u64::from(size), format!("member {id}"));
            members.push(layout::extent(data.size(), range, table.len() as u64, &field, offset));
            flags.push(flag);
            unpacked_sizes.push(word);
        }
        let mut faults = Faults::default();
        layout::check_extents(layout::numbered(&members), &mut faults);
        Ok(Self { version, members, flags, faults, unpacked_sizes })
    }

    /// The compression that the table states for the member `id`.
    pub fn codec(&self, id: usize) -> Option<Codec> {
        let has_data = self.members.get(id)?.as_ref().is_ok_and(|range| !range.is_empty());
        (has_data && is_compressed(self.version, *self.flags.get(id)?)).then_some(Codec::Lzss)
    }

    /// [`Pak::faults`], and each member that does not unpack to its stated size. This decodes them all.
    pub fn check(&self, data: &dyn Source) -> Result<Faults> {
        let mut faults = self.faults.clone();
        for (id, size) in self.sizes_found(data)?.into_iter().enumerate() {
            if let Some(size) = size.filter(|&size| size != self.unpacked_sizes[id].into()) {
                let error = Error::malformed("not the size of its content").expected(size, self.unpacked_sizes[id]);
                let offset = self.version.entry(id as u64) as usize + 4;
                faults.add(Severity::Damage, error.at(format!("unpacked size of member {id}"), offset));
            }
        }
        Ok(faults)
    }

    /// The unpacked size of each member, where the table has one and it can be found out.
    fn sizes_found(&self, data: &dyn Source) -> Result<Vec<Option<u64>>> {
        let stored = self.members.iter().flatten().map(|range| range.end - range.start);
        limits::unpacked_bytes(data.size()).check(stored.sum())?;
        let size = |(extent, &flags): (&Extent, _)| {
            unpacked_size(data, extent.clone().ok().filter(|_| self.version == PakVersion::V201)?, flags)
        };
        Ok(self.members.iter().zip(&self.flags).map(size).collect())
    }

    /// What else it takes to write `data` again. This reads all of it.
    pub fn layout(&self, data: &dyn Source) -> Result<Layout> {
        let ranges: Vec<_> = self.members.iter().map(layout::range_or_empty).collect();
        let start = self.version.entry(ranges.len() as u64);
        let mut layout = usual_layout().survey(data, 0, start, &ranges)?;
        let derived = table(self.version, &ranges, &self.flags, &self.sizes_found(data)?)?;
        layout.note(&derived, &data.read_range(0..start, "member table")?);
        Ok(layout)
    }

    /// Writes a PAK of `members`, each with its flags.
    pub fn write(
        version: PakVersion,
        members: &[(Piece<'_>, u32)],
        original: Option<Original<'_>>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let usual = usual_layout();
        let original = original.unwrap_or(Original { layout: &usual, gaps: b"" });
        let rules = PlacementRules { origin: 0, start: version.entry(members.len() as u64), keeps_offsets: false };
        let plan = Plan::new(members.iter().map(|(piece, _)| Slot::of(piece)).collect(), original, rules)?;
        let flags: Vec<_> = members.iter().map(|&(_, flags)| flags).collect();
        let size = |(Piece { content, .. }, flags): &(Piece<'_>, u32)| {
            (version == PakVersion::V201).then(|| unpacked_size(*content, 0..content.size(), *flags))?
        };
        let sizes: Vec<_> = members.iter().map(size).collect();
        let mut table = table(version, &plan.ranges[..members.len()], &flags, &sizes)?;
        original.layout.restore_in_place(&mut table)?;
        out.write_all(&table)?;
        plan.write(out)
    }
}

fn usual_layout() -> Layout {
    Layout::new(4, 0)
}

fn is_compressed(version: PakVersion, flags: u32) -> bool {
    version == PakVersion::V201 && flags & Pak::FLAG == 0
}

fn unpacked_size(data: &dyn Source, range: Range<u64>, flags: u32) -> Option<u64> {
    if range.is_empty() || !is_compressed(PakVersion::V201, flags) {
        return Some(range.end - range.start);
    }
    limits::STREAM_BYTES.check(range.end - range.start).ok()?;
    Some(Codec::Lzss.decompress(&data.read_range(range, "member").ok()?).ok()?.len() as u64)
}

fn table(version: PakVersion, ranges: &[Range<u64>], flags: &[u32], unpacked: &[Option<u64>]) -> Result<Vec<u8>> {
    let mut table: Vec<u8> = words([ranges.len() as u64]).collect();
    if version == PakVersion::V201 {
        table.extend(VERSION.iter().chain(&[0; 8]));
    }
    for ((range, &flags), unpacked) in ranges.iter().zip(flags).zip(unpacked) {
        let size = range.end - range.start;
        match version {
            PakVersion::V201 => table.extend(words([range.start, unpacked.unwrap_or(0), size, flags.into()])),
            PakVersion::Plain if size < Pak::FLAG.into() => {
                table.extend(words([range.start, size | u64::from(flags & Pak::FLAG)]))
            }
            PakVersion::Plain => return Err(Error::over_limit("a member of a PAK must be smaller than 2 GiB")),
        }
    }
    Ok(table)
}
