//! VCDIFF (RFC 3284), with what xdelta 3 adds: a checksum for each window, a header for the program, and LZMA.

use std::borrow::Cow;
use std::io::{Cursor, Read};
use std::ops::Range;

use lzma_rust2::XzReader;
use parapara_core::{Error, Reader, Result, Source, Within, limits};

use super::addresses::{Addresses, read_number};
use super::patched::Patched;
use super::{Ends, Fingerprint, wrong_base};
use crate::storage::Blob;

pub(super) const MAGIC: &[u8] = b"\xD6\xC3\xC4";

/// The flags of the file.
const HAS_COMPRESSOR: u8 = 1;
const HAS_CODE_TABLE: u8 = 2;
pub(super) const HAS_PROGRAM_HEADER: u8 = 4;
/// The flags of a window.
pub(super) const COPIES_BASE: u8 = 1;
const COPIES_RESULT: u8 = 2;
pub(super) const HAS_CHECKSUM: u8 = 4;
const LZMA: u8 = 2;

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Run,
    Add,
    /// With the mode of its address.
    Copy(u8),
}

/// The instructions of a code in the standard table, each with its size; 0 if the size follows.
pub(super) fn instructions_of(code: u8) -> [Option<(Instruction, u8)>; 2] {
    use Instruction::{Add, Copy, Run};
    let [first, second] = match code {
        0 => return [Some((Run, 0)), None],
        1..19 => return [Some((Add, code - 1)), None],
        19..163 => {
            let (mode, size) = ((code - 19) / 16, (code - 19) % 16);
            return [Some((Copy(mode), if size == 0 { 0 } else { size + 3 })), None];
        }
        163..235 => [(Add, (code - 163) % 12 / 3 + 1), (Copy((code - 163) / 12), (code - 163) % 3 + 4)],
        235..247 => [(Add, (code - 235) % 4 + 1), (Copy((code - 235) / 4 + 6), 4)],
        247.. => [(Copy(code - 247), 4), (Add, 1)],
    };
    [Some(first), Some(second)]
}

struct Window<'a> {
    flags: u8,
    /// What it copies from, in the base or in the result.
    segment: Range<u64>,
    size: u64,
    checksum: Option<u32>,
    /// The data, the instructions and the addresses, each with its size if it is compressed.
    sections: [(&'a [u8], Option<u64>); 3],
}

pub(super) struct Patch<'a> {
    pub ends: Option<Ends>,
    windows: Vec<Window<'a>>,
}

/// The header in which parapara states both files. It has no `/`, which would make xdelta3 take it for their names.
pub(super) fn program_header(Ends { base, result }: Ends) -> String {
    format!("parapara 1 {} {:08X} {} {:08X}", base.size, base.crc32, result.size, result.crc32)
}

fn ends_in(header: &[u8]) -> Option<Ends> {
    let mut words = str::from_utf8(header).ok()?.strip_prefix("parapara 1 ")?.split(' ');
    let mut next =
        || Some(Fingerprint { size: words.next()?.parse().ok()?, crc32: u32::from_str_radix(words.next()?, 16).ok()? });
    Some(Ends { base: next()?, result: next()? })
}

fn counted_bytes<'a>(reader: &mut Reader<'a>, length: u64, field: &str) -> Result<&'a [u8]> {
    reader.bytes(length.try_into().unwrap_or(usize::MAX), field)
}

impl<'a> Patch<'a> {
    pub fn parse(data: &'a [u8]) -> Result<Self> {
        let reader = &mut Reader::new(data);
        reader.magic(MAGIC)?;
        let [version, flags] = reader.array("header")?;
        if version != 0 || flags & HAS_CODE_TABLE != 0 {
            return Err(Error::unsupported("it is a kind of VCDIFF that xdelta 3 does not write"));
        }
        let compressor = (flags & HAS_COMPRESSOR != 0).then(|| reader.u8("compressor")).transpose()?;
        let length = if flags & HAS_PROGRAM_HEADER != 0 { read_number(reader, "header's size")? } else { 0 };
        let ends = ends_in(counted_bytes(reader, length, "header")?);
        let mut windows = Vec::new();
        while !reader.rest().is_empty() {
            windows.push(Window::parse(reader).within("the patch is damaged or cut short")?);
        }
        let size = windows.iter().fold(0, |size, window| window.size.saturating_add(size));
        if windows.is_empty() || ends.is_some_and(|ends| ends.result.size != size) {
            return Err(Error::malformed("the patch is cut short"));
        }
        limits::PATCHED_BYTES.check(size)?;
        let is_compressed = windows.iter().flat_map(|window| window.sections).any(|(_, size)| size.is_some());
        let name = match compressor {
            _ if !is_compressed => return Ok(Self { ends, windows }),
            Some(LZMA) => return Ok(Self { ends, windows }),
            Some(1) => "djw",
            Some(16) => "fgk",
            _ => "an unknown one",
        };
        let error =
            Error::unsupported(format!("its secondary compression is {name}, and parapara reads only lzma or none"));
        Err(error.advising("`xdelta3 recode -S none OLD NEW` makes a patch that it reads"))
    }

    pub fn apply(self, base: &Blob) -> Result<Blob> {
        // Each kind of section is one xz stream, which goes on from window to window and has no end.
        let mut streams = [0, 1, 2].map(|kind| {
            let parts = self.windows.iter().map(|window| window.sections[kind]).filter(|(_, size)| size.is_some());
            let stream: Vec<u8> = parts.flat_map(|(bytes, _)| bytes).copied().collect();
            XzReader::new_mem_limit(Cursor::new(stream), true, (limits::DECODER_BYTES.most >> 10) as u32)
        });
        let (mut result, mut unpacked) = (Patched::new(base), 0_u64);
        for (number, window) in self.windows.iter().enumerate() {
            let mut sections = window.sections.map(|(bytes, _)| Cow::Borrowed(bytes));
            for (kind, size) in (0..3).filter_map(|kind| Some((kind, window.sections[kind].1?))) {
                unpacked = unpacked.saturating_add(size);
                limits::PATCH_BYTES.check(unpacked)?;
                let mut bytes = Vec::new();
                let read = (&mut streams[kind]).take(size).read_to_end(&mut bytes);
                read.map_err(|error| Error::malformed(format!("the patch is damaged: {error}")))?;
                sections[kind] = bytes.into();
            }
            let start = result.size();
            window.apply(&sections, &mut result).within(format_args!("window {number}"))?;
            if let Some(stored) = window.checksum
                && adler32(&result, start..result.size())? != stored
            {
                return Err(wrong_base().also_advising("if it is that, the patch is damaged"));
            }
        }
        Ok(result.into_blob())
    }

    /// Whether applying it to the wrong file would go unnoticed.
    pub fn is_unchecked(&self) -> bool {
        self.ends.is_none() && self.windows.iter().any(|window| window.checksum.is_none())
    }
}

pub(super) fn adler32(file: &dyn Source, range: Range<u64>) -> Result<u32> {
    let (mut sum, mut block) = (simd_adler32::Adler32::new(), Vec::new());
    for start in range.clone().step_by(Blob::BLOCK as usize) {
        block.resize((range.end - start).min(Blob::BLOCK) as usize, 0);
        file.read_at(start, &mut block)?;
        sum.write(&block);
    }
    Ok(sum.finish())
}

impl<'a> Window<'a> {
    fn parse(reader: &mut Reader<'a>) -> Result<Self> {
        let (flags, mut segment) = (reader.u8("window")?, 0..0);
        if flags & (COPIES_BASE | COPIES_RESULT) != 0 {
            let (length, start) = (read_number(reader, "segment's size")?, read_number(reader, "segment's offset")?);
            segment = start..start + length;
        }
        read_number(reader, "window's size")?;
        let (size, compressed) = (read_number(reader, "result's size")?, reader.u8("window")?);
        let lengths = [
            read_number(reader, "data's size")?,
            read_number(reader, "instructions' size")?,
            read_number(reader, "addresses' size")?,
        ];
        let checksum =
            (flags & HAS_CHECKSUM != 0).then(|| reader.array("checksum").map(u32::from_be_bytes)).transpose()?;
        let mut sections = [(&[][..], None); 3];
        for (kind, length) in lengths.into_iter().enumerate() {
            let section = &mut Reader::new(counted_bytes(reader, length, "section")?);
            let size = (compressed >> kind & 1 != 0).then(|| read_number(section, "section's size")).transpose()?;
            sections[kind] = (section.rest(), size);
        }
        Ok(Self { flags, segment, size, checksum, sections })
    }

    fn apply(&self, sections: &[Cow<'_, [u8]>; 3], result: &mut Patched) -> Result<()> {
        let [mut data, mut codes, mut addresses] = sections.each_ref().map(|section| Reader::new(section));
        let (start, reach, mut cache) = (result.size(), self.segment.end - self.segment.start, Addresses::new());
        while !codes.rest().is_empty() {
            for (instruction, size) in instructions_of(codes.u8("instruction")?).into_iter().flatten() {
                let length = if size == 0 { read_number(&mut codes, "size")? } else { size.into() };
                match instruction {
                    Instruction::Run => result.add(data.bytes(1, "data")?, length)?,
                    Instruction::Add => result.add(counted_bytes(&mut data, length, "data")?, length)?,
                    // Addresses count through the segment, and then through this window.
                    Instruction::Copy(mode) => {
                        let address = cache.read(mode, reach + result.size() - start, &mut addresses)?;
                        let (inside, from) = (reach.saturating_sub(address).min(length), self.segment.start + address);
                        match inside {
                            0 => {}
                            _ if self.flags & COPIES_BASE != 0 => result.copy_base(from, inside)?,
                            _ => result.copy_earlier(from, inside)?,
                        }
                        if inside < length {
                            result.copy_earlier(start + address + inside - reach, length - inside)?;
                        }
                    }
                }
            }
        }
        match result.size() - start {
            size if size == self.size => Ok(()),
            size => Err(Error::malformed("the patch is damaged").expected(format_args!("{} bytes", self.size), size)),
        }
    }
}
