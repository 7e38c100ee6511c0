//! The header and the blocks that graphics files share.

use parapara_core::{Error, Faults, Reader, Result};
use serde::{Deserialize, Serialize};

use crate::{Hex, Residue};

pub(crate) const HEADER: usize = 16;
pub(crate) const BLOCK_HEADER: usize = 8;
const USUAL_MARK: u16 = 0xFEFF;

/// What a file has besides its content, with the ways in which real files break the rules.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Framing {
    /// 0x0100 or 0x0101.
    pub version: u16,
    /// The magic and the byte-order mark, if they are not the usual ones.
    #[serde(skip_serializing_if = "Hex::is_empty")]
    start: Hex,
    /// Whether zeros fill the file to a multiple of 4.
    #[serde(skip_serializing_if = "is_default")]
    padded: bool,
    /// Whether the stated size leaves those out.
    #[serde(skip_serializing_if = "is_default")]
    padding_uncounted: bool,
    /// How far off the file's size, the first block's size and the block count are.
    #[serde(skip_serializing_if = "is_default")]
    errors: [i64; 3],
    /// Whole blocks of unknown kinds, which follow the known ones.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_blocks: Vec<Hex>,
    #[serde(skip_serializing_if = "Residue::is_empty")]
    pub(crate) residue: Residue,
}

impl Default for Framing {
    fn default() -> Self {
        let (start, other_blocks, residue) = Default::default();
        Self { version: 0x0100, start, padded: false, padding_uncounted: false, errors: [0; 3], other_blocks, residue }
    }
}

/// For leaving ordinary values out of a manifest.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// One block. Its readers give the file's offsets in errors, and stop at the block's end.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    /// The file up to the end of the block.
    data: &'a [u8],
    start: usize,
}

impl<'a> Block<'a> {
    /// A reader at an offset from the start of the body.
    pub fn at(&self, offset: usize) -> Reader<'a> {
        Reader::at(self.data, self.start.saturating_add(offset))
    }

    /// A reader at the sum of `offsets`. Those that a file states can add up to more than a `usize` holds.
    pub fn at_sum(&self, offsets: &[usize]) -> Reader<'a> {
        self.at(offsets.iter().copied().fold(0, usize::saturating_add))
    }

    pub fn size(&self) -> usize {
        self.data.len() - self.start
    }
}

/// Whether `head` starts with `magic`, and states the usual size for its header if it reaches that far.
pub(crate) fn has_header(head: &[u8], magic: &[u8; 4]) -> bool {
    head.starts_with(magic) && head.get(12..14).is_none_or(|size| size == [16, 0])
}

/// What tells one format's files.
pub(crate) struct Shape<const N: usize> {
    /// The usual magic first.
    pub magics: &'static [&'static [u8; 4]],
    /// The block that every file starts with, then the optional ones.
    pub blocks: [&'static [u8; 4]; N],
    /// Where in the first block the size of its data stands, with the data's offset behind it. Some files state wrong
    /// sizes everywhere else.
    pub data_size_at: Option<usize>,
}

impl<const N: usize> Shape<N> {
    pub fn recognises(&self, head: &[u8]) -> bool {
        self.magics.iter().any(|magic| has_header(head, magic))
    }

    /// The framing, the first block, and each known block that is there.
    pub fn read<'a>(&self, data: &'a [u8]) -> Result<(Framing, Block<'a>, [Option<Block<'a>>; N])> {
        let mut reader = Reader::new(data);
        reader
            .magic(self.magics.iter().find(|magic| data.starts_with(**magic)).unwrap_or(&self.magics[0]).as_slice())?;
        let (mark, version, stated_size) = (reader.u16("mark")?, reader.u16("version")?, reader.size("file size")?);
        let stated_count = reader.u32("block count")? >> 16;
        reader.magic(self.blocks[0])?;
        let stated_first = reader.size("block size")?;
        let mut end = self.end_of_first(data, stated_first)?;
        let first = Block { data: &data[..end], start: HEADER + BLOCK_HEADER };
        let (mut known, mut other_blocks) = ([None; N], Vec::new());
        known[0] = Some(first);
        let starts_a_block =
            |at: usize| data.get(at..at + 4).is_some_and(|magic| magic.iter().all(u8::is_ascii_uppercase));
        while starts_a_block(end) {
            let (start, size) = (end, Reader::at(data, end + 4).size("block size")?.max(BLOCK_HEADER));
            let whole = Reader::at(data, start).bytes(size, "block")?;
            end += size;
            match self.blocks.iter().position(|magic| whole.starts_with(*magic)).filter(|&kind| known[kind].is_none()) {
                Some(kind) => known[kind] = Some(Block { data: &data[..end], start: start + BLOCK_HEADER }),
                None => other_blocks.push(Hex(whole.into())),
            }
        }
        let count = known.iter().flatten().count() + other_blocks.len();
        if stated_size > data.len().next_multiple_of(4) && count < stated_count as usize && self.data_size_at.is_none()
        {
            return Err(Error::malformed("the file is cut short").at("file size", 8).expected(stated_size, data.len()));
        }
        let padded = !end.is_multiple_of(4) && data.len() >= end.next_multiple_of(4);
        let padding_uncounted = padded && stated_size == end;
        let size = if padded && !padding_uncounted { end.next_multiple_of(4) } else { end };
        let errors = [(stated_size, size), (stated_first, first.data.len() - HEADER), (stated_count as usize, count)];
        let is_usual = data.starts_with(self.magics[0]) && mark == USUAL_MARK;
        let framing = Framing {
            version,
            start: Hex(if is_usual { Vec::new() } else { data[..6].into() }),
            padded,
            padding_uncounted,
            errors: errors.map(|(stated, found)| stated as i64 - found as i64),
            other_blocks,
            residue: Residue::default(),
        };
        Ok((framing, first, known))
    }

    fn end_of_first(&self, data: &[u8], stated: usize) -> Result<usize> {
        let stated = stated.max(BLOCK_HEADER);
        let (body, stated_end) = (HEADER + BLOCK_HEADER, HEADER.saturating_add(stated));
        let by_data = self.data_size_at.and_then(|at| {
            let mut reader = Reader::at(data, body + at);
            body.checked_add(reader.size("").ok()?)?.checked_add(reader.size("").ok()?).filter(|&end| end <= data.len())
        });
        // With a slot list behind it, a palette's own size field may hold something else.
        let is_followed =
            data.get(stated_end..).is_some_and(|next| self.blocks.iter().any(|magic| next.starts_with(*magic)));
        match by_data {
            Some(end) if !is_followed && (stated_end > data.len() || end > stated_end) => Ok(end),
            _ => Reader::at(data, HEADER).bytes(stated, "block").map(|_| stated_end),
        }
    }

    /// The file with these bodies, each in the place of its kind.
    pub fn write(&self, framing: &Framing, bodies: [Option<Vec<u8>>; N]) -> Result<Vec<u8>> {
        let [size_error, first_error, count_error] = framing.errors;
        let off_by = |value: usize, error: i64| (value as i64).wrapping_add(error) as u32;
        let mut out = match framing.start.0.len() {
            6 => framing.start.0.clone(),
            _ => [&self.magics[0][..], &USUAL_MARK.to_le_bytes()].concat(),
        };
        out.put16(framing.version);
        out.put32(0);
        out.put16(HEADER as u16);
        out.put16(off_by(bodies.iter().flatten().count() + framing.other_blocks.len(), count_error) as u16);
        for (kind, body) in bodies.iter().enumerate().filter_map(|(kind, body)| Some((kind, body.as_ref()?))) {
            out.extend(self.blocks[kind]);
            out.put32(off_by(BLOCK_HEADER + body.len(), if kind == 0 { first_error } else { 0 }));
            out.extend(body);
        }
        framing.other_blocks.iter().for_each(|block| out.extend(&block.0));
        let unpadded = out.len();
        if framing.padded {
            out.pad(0);
        }
        let size = off_by(if framing.padding_uncounted { unpadded } else { out.len() }, size_error);
        out[8..12].copy_from_slice(&size.to_le_bytes());
        framing.residue.apply(out)
    }
}

impl Framing {
    /// A warning for each rule that the file breaks, as real files do.
    pub fn faults(&self) -> Faults {
        let mut faults = Faults::default();
        if !self.start.is_empty() {
            faults.warn(Error::malformed("not the usual one").at("magic or mark", 0));
        }
        for ((field, offset), error) in
            [("file size", 8), ("block size", 20), ("block count", 14)].into_iter().zip(self.errors)
        {
            if error != 0 {
                faults.warn(Error::malformed(format!("off by {error:+}; the content is whole")).at(field, offset));
            }
        }
        faults
    }
}

/// Appends little-endian numbers.
pub(crate) trait Put {
    fn put16(&mut self, value: u16);
    fn put32(&mut self, value: u32);
    /// A size or an offset.
    fn put_size(&mut self, value: usize);
    /// Fills up to a multiple of 4 bytes.
    fn pad(&mut self, fill: u8);
}

impl Put for Vec<u8> {
    fn put16(&mut self, value: u16) {
        self.extend(value.to_le_bytes());
    }

    fn put32(&mut self, value: u32) {
        self.extend(value.to_le_bytes());
    }

    fn put_size(&mut self, value: usize) {
        self.put32(value as u32);
    }

    fn pad(&mut self, fill: u8) {
        self.resize(self.len().next_multiple_of(4), fill);
    }
}

/// The one of `known` that the `code` in a `field` at `offset` stands for. `expected` words the codes that real files have.
pub(crate) fn one_of<T: Copy>(known: &[T], code: usize, field: &str, offset: usize, expected: &str) -> Result<T> {
    let unknown = || Error::unsupported("unknown value").at(field, offset).expected(expected, code);
    known.get(code).copied().ok_or_else(unknown)
}

/// A count for a 16-bit field.
pub(crate) fn count16(count: usize, what: &str) -> Result<u16> {
    count.try_into().map_err(|_| Error::over_limit(format!("too many {what}")).expected("at most 65535", count))
}

/// Fails unless a value that may have been edited fits its field.
pub(crate) fn within_range(field: &str, value: i32, least: i32, most: i32) -> Result<()> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::request(format!("{field} is out of range")).expected(format_args!("{least} to {most}"), value))
}
