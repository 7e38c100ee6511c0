//! The image of a game card.

mod checks;
mod code;
mod header;
mod write;

use std::ops::Range;

use parapara_core::{Error, Faults, Result, Severity, Source, limits};

use super::layout::{self, Extent};
use super::{Banner, NameTable, read_table};
pub use code::{Overlay, fit_arm9};
pub use header::RomPart;
use header::get;
pub use write::RomContent;

/// The CRC of the logo that a console insists on.
const LOGO_CRC: u64 = 0xCF56;
const FOOTER: (&[u8], u64) = (b"\x21\x06\xC0\xDE", 12);
const SIGNATURE: (&[u8], u64) = (b"ac\x01\x00", 0x88);

/// The header and tables of a ROM.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rom {
    /// All that comes before the first part, up to 16 KiB.
    pub header: Vec<u8>,
    /// The parts that it has, and where they lie.
    pub parts: Vec<(RomPart, Extent)>,
    /// Where each file lies, by its id. An empty one may lie past the end.
    pub files: Vec<Extent>,
    /// The names of its files. There are none if their table cannot be read.
    pub names: NameTable,
    /// The ARM9's overlays, and the ARM7's.
    pub overlays: [Vec<Overlay>; 2],
    /// Whether the ARM9 code says that all of it is a backwards stream.
    pub is_arm9_compressed: bool,
    /// What is wrong with it.
    pub faults: Faults,
}

impl Rom {
    /// Where the ARM9 code starts, if `head` is the header of a ROM by its CRCs.
    #[doc(hidden)]
    pub fn code_offset(head: &[u8]) -> Option<u64> {
        let offset = get::<4>(head.get(..header::SHORTEST)?, 0x20);
        // Any one of these could be chance, and a hack may have left a CRC stale.
        let is_usual = offset.is_power_of_two() && offset <= 2 * header::LONGEST;
        let has_logo = get::<2>(head, header::LOGO_CRC) == LOGO_CRC;
        let is_sealed = || get::<2>(head, header::CRC) == header::right_crc(head);
        let is_rom = (is_usual && has_logo) || ((is_usual || has_logo) && is_sealed());
        (is_rom && offset >= header::SHORTEST as u64).then_some(offset)
    }

    /// Reads the header and the tables, and no file.
    pub fn parse(data: &dyn Source) -> Result<Self> {
        data.check_range(&(0..header::SHORTEST as u64), "header")?;
        let mut header = data.read_range(0..data.size().min(header::LONGEST), "header")?;
        let (tables, parts) = (tables(&header, data.size()), parts(data, &header));
        let [name_table, allocation, arm9_overlays, arm7_overlays] = &tables;
        let files = files(data, allocation.clone()?, header::floor(&header))?;

        let mut faults = Faults::default();
        let read = |table: &Extent| read_table(data, layout::range_or_empty(table), "table");
        let (names, base) = (read(name_table)?, layout::range_or_empty(name_table).start as usize);
        let names = (!names.is_empty()).then(|| NameTable::parse(&names, base, files.len()));
        let names = names.and_then(|names| faults.require(names)).unwrap_or_default();
        let overlays = [read(arm9_overlays)?, read(arm7_overlays)?]
            .map(|table| table.as_chunks().0.iter().map(Overlay::parse).collect());

        let all = || {
            let tables = header::TABLES.iter().zip(&tables).map(|((.., name), extent)| (name.to_string(), extent));
            let parts = parts.iter().map(|(part, extent)| (part.name().into(), extent));
            tables.chain(parts).chain(layout::numbered(&files))
        };
        layout::check_extents(all(), &mut faults);
        let starts = all().filter_map(|(_, extent)| Some(extent.as_ref().ok().filter(|at| !at.is_empty())?.start));
        header.truncate(starts.min().unwrap_or(header::LONGEST) as usize);

        let is_arm9_compressed = match parts.first() {
            Some((RomPart::Arm9, Ok(at))) => {
                let start = data.read_range(at.start..at.end.min(at.start + code::RAW_START as u64), "arm9")?;
                code::compressed_size(&header, &start) == Some(at.end - at.start)
            }
            _ => false,
        };
        let mut rom = Self { header, parts, files, names, overlays, is_arm9_compressed, faults };
        rom.judge_header(data.size());
        rom.judge_overlays();
        Ok(rom)
    }

    fn judge_header(&mut self, size: u64) {
        let (stored, right) = (get::<2>(&self.header, header::CRC), header::right_crc(&self.header));
        if stored != right {
            let error = Error::malformed("it does not fit the header").at("header CRC", header::CRC);
            self.faults.add(Severity::Damage, error.expected(format!("{right:#06X}"), format!("{stored:#06X}")));
        }
        let (used, chip) = (self.used_size(), self.chip_size());
        if used > size {
            let error = Error::malformed("the image is shorter").at("used size", header::USED_SIZE);
            self.faults.warn(error.expected(format_args!("at most {size}"), used));
        } else if used > chip {
            let error = Error::malformed("too small for the used size").at("chip size", header::CHIP_SIZE);
            self.faults.warn(error.expected(format_args!("at least {used}"), chip));
        }
    }

    fn judge_overlays(&mut self) {
        for (overlays, table) in self.overlays.iter().zip(&header::tables(&self.header)[2..]) {
            for (overlay, offset) in overlays.iter().zip((table.start as usize..).step_by(32)) {
                let field = |name: &str| format!("{name} of overlay {}", overlay.id);
                let error = match self.files.get(overlay.file as usize) {
                    None => Error::malformed("there is no such file")
                        .at(field("file id"), offset + 24)
                        .expected(format_args!("less than {}", self.files.len()), overlay.file),
                    Some(Ok(at))
                        if overlay.is_compressed() && u64::from(overlay.compressed_size) > at.end - at.start =>
                    {
                        Error::malformed("its file is shorter")
                            .at(field("compressed size"), offset + 28)
                            .expected(at.end - at.start, overlay.compressed_size)
                    }
                    Some(_) => continue,
                };
                self.faults.add(Severity::Damage, error);
            }
        }
    }

    /// The title in the header. Homebrew may have code there, so what is not printable ASCII is escaped.
    pub fn title(&self) -> String {
        self.text(0..12)
    }

    /// The four characters that identify the game.
    pub fn game_code(&self) -> String {
        self.text(12..16)
    }

    /// The two characters that identify its publisher.
    pub fn maker_code(&self) -> String {
        self.text(16..18)
    }

    fn text(&self, field: Range<usize>) -> String {
        let bytes = self.header.get(field).unwrap_or_default();
        bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)].escape_ascii().to_string()
    }

    /// 0 for the DS, 2 for the DS and the DSi, and 3 for the DSi alone.
    pub fn unit_code(&self) -> u8 {
        get::<1>(&self.header, header::UNIT_CODE) as u8
    }

    /// The size of the chip that it is meant for.
    pub fn chip_size(&self) -> u64 {
        header::chip_size(&self.header)
    }

    /// How much of it a DS uses.
    pub fn used_size(&self) -> u64 {
        get::<4>(&self.header, header::USED_SIZE)
    }
}

/// Where the tables lie in an image of `size` bytes.
fn tables(header: &[u8], size: u64) -> [Extent; 4] {
    let ranges = header::tables(header);
    std::array::from_fn(|index| {
        let (field, _, name) = header::TABLES[index];
        extent(size, ranges[index].clone(), header::floor(header), name, field)
    })
}

/// Trimming a ROM can leave an empty file past its end.
fn extent(size: u64, range: Range<u64>, floor: u64, field: &str, offset: usize) -> Extent {
    if range.start == range.end { Ok(range) } else { layout::extent(size, range, floor, field, offset) }
}

fn files(data: &dyn Source, at: Range<u64>, floor: u64) -> Result<Vec<Extent>> {
    limits::ROM_FILES.check((at.end - at.start) / 8)?;
    let table = read_table(data, at.clone(), "allocation table")?;
    let file = |(id, entry): (usize, &[u8; 8])| {
        let range = get::<4>(entry, 0)..get::<4>(entry, 4);
        extent(data.size(), range, floor, &format!("member {id}"), at.start as usize + 8 * id)
    };
    Ok(table.as_chunks().0.iter().enumerate().map(file).collect())
}

fn parts(data: &dyn Source, header: &[u8]) -> Vec<(RomPart, Extent)> {
    let peek = |start: u64| data.read_range(start..start + 4, "part").unwrap_or_default();
    let marked = |start: u64, (mark, size): (&[u8], u64)| {
        (peek(start) == mark && start + size <= data.size()).then_some((start, size))
    };
    let locate = |part: RomPart| {
        let (start, size) = match (part, part.fields()) {
            (_, (Some(offset), Some(size))) => (get::<4>(header, offset), get::<4>(header, size)),
            (_, (Some(offset), None)) => {
                let start = Some(get::<4>(header, offset)).filter(|&start| start != 0)?;
                (start, Banner::size_of(&peek(start)).unwrap_or(Banner::SMALLEST) as u64)
            }
            (RomPart::Arm9Footer, _) => marked(get::<4>(header, 0x20) + get::<4>(header, 0x2C), FOOTER)?,
            _ => marked(get::<4>(header, header::USED_SIZE), SIGNATURE)?,
        };
        let field = part.fields().0.unwrap_or(start as usize);
        (size > 0).then(|| (part, extent(data.size(), start..start + size, header::floor(header), part.name(), field)))
    };
    RomPart::ALL.iter().copied().filter(|part| !part.is_dsi() || header::is_dsi(header)).filter_map(locate).collect()
}
