//! Fonts: NFTR.

use std::collections::BTreeMap;

use parapara_core::{Error, Reader, Result, limits};
use serde::{Deserialize, Serialize};

use super::{CodeMap, Encoding, code_maps};
use crate::Residue;
use crate::framing::{BLOCK_HEADER, HEADER, Put, count16, has_header, is_default, one_of};

const MAGIC: &[u8; 4] = b"RTFN";
/// The version whose widths have no advance.
const OLDEST: u16 = 0x0001;
const NEWEST: u16 = 0x0102;
const ENCODINGS: [Encoding; 4] = [Encoding::Utf8, Encoding::Utf16, Encoding::ShiftJis, Encoding::Windows1252];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Widths {
    /// From the pen to the cell's first column.
    pub left: i8,
    /// How many columns of the cell are drawn.
    pub width: u8,
    /// How far the pen moves.
    pub advance: u8,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Glyph {
    /// The level of each pixel of its cell, row by row; 0 is transparent.
    pub levels: Vec<u8>,
    /// `None` if it has the font's default ones.
    pub widths: Option<Widths>,
}

/// How a font is stored, as far as its glyphs do not say.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Layout {
    pub version: u16,
    /// The greatest width of a character, as the file states it.
    pub widest: u8,
    /// Flags for vertical writing and for turned cells. They are kept, and not applied.
    #[serde(skip_serializing_if = "is_default")]
    pub direction: u8,
    /// The height, width and ascent that version 1.2 adds.
    #[serde(skip_serializing_if = "Option::is_none")]
    metrics: Option<[u8; 4]>,
    /// The unused bytes of each cell, and those after the last widths.
    #[serde(skip_serializing_if = "is_default")]
    slack: [u16; 2],
    pub maps: Vec<CodeMap>,
    #[serde(skip_serializing_if = "Residue::is_empty")]
    residue: Residue,
}

impl Default for Layout {
    fn default() -> Self {
        let (maps, residue) = Default::default();
        Self { version: NEWEST, widest: 0, direction: 0, metrics: None, slack: [0; 2], maps, residue }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Font {
    pub encoding: Encoding,
    pub cell_width: u8,
    pub cell_height: u8,
    /// The bits of a level.
    pub depth: u8,
    /// Counted from the top.
    pub baseline: u8,
    pub line_height: u8,
    /// The glyph for a character that it lacks.
    pub fallback: u16,
    pub default_widths: Widths,
    pub glyphs: Vec<Glyph>,
    /// The glyph of each code.
    pub codes: BTreeMap<u16, u16>,
    pub layout: Layout,
}

/// A reader of the block whose body is at `offset`, which stops at the block's end.
fn block<'a>(data: &'a [u8], offset: usize, magic: &[u8; 4]) -> Result<Reader<'a>> {
    let start = offset.saturating_sub(BLOCK_HEADER);
    let reader = &mut Reader::at(data, start);
    reader.magic(magic)?;
    let size = reader.size("block size")?.max(BLOCK_HEADER);
    Reader::at(data, start).bytes(size, "block")?;
    Ok(Reader::at(&data[..start + size], start + BLOCK_HEADER))
}

impl Font {
    pub fn recognises(head: &[u8]) -> bool {
        has_header(head, MAGIC)
    }

    pub fn cell_pixels(&self) -> usize {
        usize::from(self.cell_width) * usize::from(self.cell_height)
    }

    /// The level of solid ink.
    pub fn solid(&self) -> u8 {
        u8::MAX >> (8 - self.depth)
    }

    /// Whether an advance is stored. Otherwise it is the sum of the other two widths.
    pub fn has_advances(&self) -> bool {
        self.layout.version != OLDEST
    }

    /// Refuses cells that no font can have.
    pub fn check_cells(&self) -> Result<()> {
        if !(1..=8).contains(&self.depth) {
            return Err(Error::malformed("not a possible depth").expected("1 to 8 bits", self.depth));
        }
        if self.cell_pixels() == 0 {
            return Err(Error::malformed("its cells have no size"));
        }
        Ok(())
    }

    fn read_widths(&self, reader: &mut Reader<'_>) -> Result<Widths> {
        let (left, width) = (reader.u8("left")? as i8, reader.u8("glyph width")?);
        let advance = if self.has_advances() { reader.u8("advance")? } else { width.saturating_add_signed(left) };
        Ok(Widths { left, width, advance })
    }

    fn put_widths(&self, out: &mut Vec<u8>, Widths { left, width, advance }: Widths) {
        out.extend([left as u8, width].into_iter().chain(self.has_advances().then_some(advance)));
    }

    /// Reads the fields alone. [`Font::to_bytes`] then gives an equivalent file, and not always the same one.
    pub fn read(data: &[u8]) -> Result<Self> {
        Reader::new(data).magic(MAGIC)?;
        let layout = Layout { version: Reader::at(data, 6).u16("version")?, ..Layout::default() };
        let (mut font, info) = (Self { layout, ..Self::default() }, &mut block(data, HEADER + BLOCK_HEADER, b"FNIF")?);
        [_, font.line_height] = info.array("line height")?;
        font.fallback = info.u16("fallback glyph")?;
        font.default_widths = font.read_widths(info)?;
        let (at, code) = (info.position(), info.u8("encoding")?);
        font.encoding = one_of(&ENCODINGS, code.into(), "encoding", at, "0 to 3")?;
        info.bytes(usize::from(!font.has_advances()), "padding")?;
        let (cells, mut widths, mut map) =
            (info.size("cells' offset")?, info.size("widths' offset")?, info.size("maps' offset")?);
        font.layout.metrics = info.array("metrics").ok();
        font.read_cells(&mut block(data, cells, b"PLGC")?)?;

        let mut blocks = 0;
        while widths != 0 {
            blocks += 1;
            limits::FONT_BLOCKS.check(blocks)?;
            let reader = &mut block(data, widths, b"HDWC")?;
            let range = reader.u16("first glyph")?..=reader.u16("last glyph")?;
            widths = reader.size("next widths")?;
            for number in range {
                let own = font.read_widths(reader)?;
                font.glyphs.get_mut(usize::from(number)).map(|glyph| glyph.widths.get_or_insert(own));
            }
            font.layout.slack[1] = (reader.rest().len() / 4 * 4).try_into().unwrap_or(0);
        }
        // An edited font may end this chain with an offset past its end, once it has all the blocks that it counts.
        let (mut is_decided, count) = (vec![false; 1 << 16], u64::from(Reader::at(data, 14).u16("block count")?));
        while map != 0 && (map < data.len() || blocks + 2 < count) {
            blocks += 1;
            limits::FONT_BLOCKS.check(blocks)?;
            map = CodeMap::read(
                &mut block(data, map, b"PAMC")?,
                &mut font.layout.maps,
                &mut is_decided,
                &mut font.codes,
            )?;
        }
        font.codes.retain(|_, glyph| usize::from(*glyph) < font.glyphs.len());
        Ok(font)
    }

    /// Reads a font so that it can be written back byte for byte.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let mut font = Self::read(data)?;
        font.layout.residue = Residue::between(&font.to_bytes()?, data);
        Ok(font)
    }

    fn read_cells(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        [self.cell_width, self.cell_height] = reader.array("cell size")?;
        let (at, size) = (reader.position(), usize::from(reader.u16("bytes to a cell")?));
        [self.baseline, self.layout.widest, self.depth, self.layout.direction] = reader.array("depth")?;
        self.check_cells().map_err(|error| error.at("cells", at - 2))?;
        let (pixels, depth, solid) = (self.cell_pixels(), usize::from(self.depth), self.solid());
        let needed = (pixels * depth).div_ceil(8);
        let too_few =
            || Error::malformed("too few").at("bytes to a cell", at).expected(format_args!("at least {needed}"), size);
        self.layout.slack[0] = size.checked_sub(needed).ok_or_else(too_few)? as u16;
        count16(reader.rest().len() / size, "glyphs")?;
        limits::FONT_PIXELS.check((reader.rest().len() / size) as u64 * pixels as u64)?;
        let glyph = |cell: &[u8]| {
            let level = |pixel: usize| {
                let (byte, bit) = (pixel * depth / 8, pixel * depth % 8);
                let two = u16::from_be_bytes([cell[byte], cell.get(byte + 1).copied().unwrap_or(0)]);
                (two >> (16 - depth - bit)) as u8 & solid
            };
            Glyph { levels: (0..pixels).map(level).collect(), widths: None }
        };
        self.glyphs = reader.rest().chunks_exact(size).map(glyph).collect();
        Ok(())
    }

    fn cells_body(&self) -> Result<Vec<u8>> {
        let depth = usize::from(self.depth);
        let size = (self.cell_pixels() * depth).div_ceil(8) + usize::from(self.layout.slack[0]);
        limits::GRAPHICS_BYTES.check(size as u64 * u64::from(count16(self.glyphs.len(), "glyphs")?))?;
        let mut body = vec![self.cell_width, self.cell_height];
        body.put16(count16(size, "bytes to a cell")?);
        body.extend([self.baseline, self.layout.widest, self.depth, self.layout.direction]);
        for glyph in &self.glyphs {
            let (end, mut bits, mut count) = (body.len() + size, 0_u16, 0);
            for &level in &glyph.levels {
                (bits, count) = (bits << depth | u16::from(level & self.solid()), count + depth);
                if count >= 8 {
                    count -= 8;
                    body.push((bits >> count) as u8);
                }
            }
            body.extend((count > 0).then(|| (bits << (8 - count)) as u8));
            body.resize(end, 0);
        }
        Ok(body)
    }

    /// One body for each run of glyphs that have widths. Their offsets of the next are 0.
    fn width_bodies(&self) -> Vec<Vec<u8>> {
        let (mut bodies, mut first) = (Vec::new(), 0);
        for run in self.glyphs.split(|glyph| glyph.widths.is_none()) {
            if !run.is_empty() {
                let mut body = Vec::new();
                [first, first + run.len() - 1, 0, 0].into_iter().for_each(|word| body.put16(word as u16));
                run.iter().filter_map(|glyph| glyph.widths).for_each(|widths| self.put_widths(&mut body, widths));
                bodies.push(body);
            }
            first += run.len() + 1;
        }
        bodies.last_mut().into_iter().for_each(|last| last.resize(last.len() + usize::from(self.layout.slack[1]), 0));
        bodies
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.check_cells()?;
        let mut info = vec![0, self.line_height];
        info.put16(self.fallback);
        self.put_widths(&mut info, self.default_widths);
        info.push(self.encoding as u8);
        info.resize(20, 0);
        let usual = [self.cell_height, self.cell_width, self.baseline, 0];
        info.extend(self.layout.metrics.or((self.layout.version >= NEWEST).then_some(usual)).into_iter().flatten());

        let (widths, maps) = (self.width_bodies(), code_maps::write(&self.layout.maps, &self.codes)?);
        limits::FONT_BLOCKS.check((widths.len() + maps.len()) as u64)?;
        let mut out = [&MAGIC[..], &[0xFF, 0xFE]].concat();
        out.put16(self.layout.version);
        out.put32(0);
        out.put16(HEADER as u16);
        out.put16((2 + widths.len() + maps.len()) as u16);
        // Each chain starts at a field of the first block, and goes on at a field of each of its bodies.
        let first = HEADER + BLOCK_HEADER;
        let chains = [
            (b"FNIF", vec![info], None, 0),
            (b"PLGC", vec![self.cells_body()?], Some(first + 8), 0),
            (b"HDWC", widths, Some(first + 12), 4),
            (b"PAMC", maps, Some(first + 16), 8),
        ];
        for (magic, bodies, mut link, next_at) in chains {
            for body in bodies {
                out.extend(magic);
                out.put_size(BLOCK_HEADER + body.len().next_multiple_of(4));
                let start = out.len();
                if let Some(link) = link.replace(start + next_at) {
                    out[link..link + 4].copy_from_slice(&(start as u32).to_le_bytes());
                }
                out.extend(body);
                out.pad(0);
            }
        }
        let size = out.len() as u32;
        out[8..12].copy_from_slice(&size.to_le_bytes());
        self.layout.residue.apply(out)
    }
}
