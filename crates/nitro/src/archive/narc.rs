//! NARC, the archive of Nintendo's own tools.

use std::io::Write;
use std::ops::Range;

use parapara_core::{Error, Faults, Reader, Result, Severity, Source, limits};

use super::layout::{self, Extent, Layout};
use super::placing::{Original, Piece, PlacementRules, Plan, Slot, words};
use super::{NameTable, read_table};

const HEADER: u64 = 16;
/// A block's magic and size.
const BLOCK_HEAD: u64 = 8;
/// The name table of an archive without names. Its one folder entry points at a zero inside itself, an empty list.
const NAMELESS: [u8; 8] = [4, 0, 0, 0, 0, 0, 1, 0];

/// The tables of a NARC.
///
/// ```
/// use parapara_nitro::archive::{NameTable, Narc, Piece};
///
/// let mut file = Vec::new();
/// Narc::write(&NameTable::default(), &[Piece::new(b"one"), Piece::new(b"two")], None, &mut file)?;
/// let second = Narc::parse(&file)?.members[1].clone()?;
/// assert_eq!(&file[second.start as usize..second.end as usize], b"two");
/// # Ok::<(), parapara_core::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Narc {
    /// Where each member lies, by its id.
    pub members: Vec<Extent>,
    /// Its names. There are none if their table cannot be read.
    pub names: NameTable,
    /// What is wrong with it.
    pub faults: Faults,
    /// Where the members' offsets count from.
    body: u64,
}

impl Narc {
    /// Reads the tables, and no member.
    pub fn parse(data: &dyn Source) -> Result<Self> {
        let header = data.read_range(0..data.size().min(HEADER), "header")?;
        Reader::new(&header).magic(b"NARC")?;
        let stated_size = Reader::at(&header, 8).u32("file size")?;
        let allocation = block(data, HEADER, "BTAF")?;
        let table = read_table(data, allocation.clone(), "BTAF block")?;
        let name_block = block(data, allocation.end, "BTNF")?;
        let name_table = read_table(data, name_block.clone(), "BTNF block")?;
        let body = block(data, name_block.end, "GMIF")?;

        let count = table.first_chunk().map_or(0, |&count| usize::from(u16::from_le_bytes(count)));
        if 4 + 8 * count > table.len() {
            let error = Error::malformed("its block has no room for that many");
            let most = format!("at most {}", table.len().saturating_sub(4) / 8);
            return Err(error.at("member count", allocation.start as usize).expected(most, count));
        }
        let mut members = Vec::with_capacity(count);
        let mut entries = Reader::at(&table, 4);
        for id in 0..count {
            let offset = allocation.start as usize + entries.position();
            let [start, end] = [entries.u32("start")?, entries.u32("end")?].map(|at| body.start + u64::from(at));
            members.push(layout::extent(data.size(), start..end, 0, &format!("member {id}"), offset));
        }

        let mut faults = Faults::default();
        for (field, offset, end) in [("file size", 8, stated_size.into()), ("GMIF size", body.start - 4, body.end)] {
            if end != data.size() {
                // Writers differ on whether the last padding counts, and some pad the whole file.
                let severity = if end > data.size() + 3 { Severity::Damage } else { Severity::Warning };
                let error = Error::malformed("it does not end with the file").at(field, offset as usize);
                faults.add(severity, error.expected(format_args!("an end at {}", data.size()), end));
            }
        }
        let names = (!name_table.is_empty()).then(|| NameTable::parse(&name_table, name_block.start as usize, count));
        let names = names.and_then(|names| faults.require(names)).unwrap_or_default();
        layout::check_extents(layout::numbered(&members), &mut faults);
        Ok(Self { members, names, faults, body: body.start })
    }

    /// What else it takes to write `data` again. This reads all that lies between members.
    pub fn layout(&self, data: &dyn Source) -> Result<Layout> {
        let ranges: Vec<_> = self.members.iter().map(layout::range_or_empty).collect();
        let mut layout = usual_layout().survey(data, self.body, self.body, &ranges)?;
        layout.note(&head(&self.names, &ranges, self.body..data.size())?, &data.read_range(0..self.body, "tables")?);
        Ok(layout)
    }

    /// Writes a NARC of `members`, in the order of their ids.
    pub fn write(
        names: &NameTable,
        members: &[Piece<'_>],
        original: Option<Original<'_>>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let usual = usual_layout();
        let original = original.unwrap_or(Original { layout: &usual, gaps: b"" });
        let body = original.layout.start;
        let rules = PlacementRules { origin: body, start: body, keeps_offsets: false };
        let plan = Plan::new(members.iter().map(Slot::of).collect(), original, rules)?;
        out.write_all(&original.layout.restore(head(names, &plan.ranges[..members.len()], body..plan.size)?)?)?;
        plan.write(out)
    }
}

fn usual_layout() -> Layout {
    Layout::new(4, 0xFF)
}

/// The body of the block at `offset`, by its own account.
fn block(data: &dyn Source, offset: u64, magic: &str) -> Result<Range<u64>> {
    let head = data.read_range(offset..offset + BLOCK_HEAD, &format!("{magic} block"))?;
    let mut reader = Reader::new(&head);
    reader.magic(magic.as_bytes()).map_err(|error| error.at("block magic", offset as usize))?;
    Ok(offset + BLOCK_HEAD..offset + u64::from(reader.u32("block size")?))
}

/// All that comes before the members, which lie at `ranges` within `body`.
fn head(names: &NameTable, ranges: &[Range<u64>], body: Range<u64>) -> Result<Vec<u8>> {
    limits::NARC_MEMBERS.check(ranges.len() as u64)?;
    let offsets = ranges.iter().flat_map(|range| [range.start, range.end]).map(|at| at.saturating_sub(body.start));
    let allocation: Vec<u8> = words([ranges.len() as u64].into_iter().chain(offsets)).collect();
    let mut name_table = if names.is_empty() { NAMELESS.into() } else { names.to_bytes()? };
    name_table.resize(name_table.len().next_multiple_of(4), 0xFF);

    let sizes = [allocation.len() as u64, name_table.len() as u64, body.end - body.start].map(|size| size + BLOCK_HEAD);
    let size = HEADER + sizes.iter().sum::<u64>();
    let size = u32::try_from(size).map_err(|_| Error::over_limit("a NARC must be smaller than 4 GiB"))?;
    let mut head = [&b"NARC\xFE\xFF\x00\x01"[..], &size.to_le_bytes(), &[HEADER as u8, 0, 3, 0]].concat();
    for ((magic, table), size) in [(b"BTAF", allocation), (b"BTNF", name_table), (b"GMIF", vec![])].iter().zip(sizes) {
        head.extend(magic.iter().copied().chain(words([size])).chain(table.iter().copied()));
    }
    Ok(head)
}
