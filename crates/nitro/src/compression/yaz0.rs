//! Yaz0, which the DSi's system software uses: a header of 16 bytes, then items as in LZ10, but a flag of 1 is a literal.

use parapara_core::{Error, Reader, Result, limits};

use super::parse::{self, Flags, Rules};
use super::{Decoded, Effort, lz};

pub(super) const MAGIC: &[u8] = b"Yaz0";
const RULES: Rules = Rules { sizes: &[(17, 17), (273, 25)], ..lz::LZ10 };
/// The most bytes that one byte of a stream can stand for.
const MAX_RATIO: u64 = 91;

pub(super) fn write_header(size: usize, out: &mut Vec<u8>) {
    out.extend(MAGIC.iter().chain(&(size as u32).to_be_bytes()).chain(&[0; 8]));
}

/// The size of the content, checked against what a stream of `stream_size` bytes can hold.
pub(super) fn read_header(reader: &mut Reader<'_>, stream_size: u64) -> Result<usize> {
    reader.magic(MAGIC)?;
    let size = u32::from_be_bytes(reader.array("size")?);
    reader.bytes(8, "header")?;
    if u64::from(size) > stream_size.saturating_mul(MAX_RATIO) {
        let error = Error::malformed("the stream is cut short, or this size is wrong").at("size", MAGIC.len());
        return Err(error.expected(format_args!("at most {}", stream_size * MAX_RATIO), size));
    }
    limits::STREAM_BYTES.check(size.into())?;
    Ok(size as usize)
}

pub(super) fn encode(data: &[u8], effort: Effort, out: &mut Vec<u8>) {
    let mut flags = Flags::new();
    for (at, item) in parse::items(data, 0, &RULES, effort) {
        flags.push(out, |place| u8::from(item.length == 1) << (7 - place));
        let reference = |code: u32| ((code << 12 | (item.distance - 1)) as u16).to_be_bytes();
        match item.length {
            1 => out.push(data[at]),
            length @ ..=17 => out.extend(reference(length - 2)),
            length => out.extend(reference(0).into_iter().chain([(length - 18) as u8])),
        }
    }
}

pub(super) fn decode(stream: &[u8], mut read: usize, size: usize) -> Result<Decoded> {
    let (mut out, mut overshot) = (vec![0; size + lz::SLACK], false);
    let (mut written, mut flags, mut flags_left) = (0, 0, 0);
    while written < size {
        let mut next = || {
            read += 1;
            stream.get(read - 1).map(|&byte| usize::from(byte)).ok_or_else(|| lz::cut_short(read - 1, written, size))
        };
        if flags_left == 0 {
            (flags, flags_left) = (next()?, 8);
        }
        flags_left -= 1;
        if flags >> flags_left & 1 != 0 {
            out[written] = next()? as u8;
            written += 1;
            continue;
        }
        let word = next()? << 8 | next()?;
        let (distance, length) = ((word & 0xFFF) + 1, if word >> 12 == 0 { next()? + 18 } else { (word >> 12) + 2 });
        if distance > written {
            let error = Error::malformed("it refers to before the start of the output").at("match", read);
            return Err(error.expected(format_args!("a distance of at most {written}"), distance));
        }
        overshot = length > size - written;
        lz::copy_match(&mut out, written, distance, length.min(size - written));
        written += length;
    }
    out.truncate(size);
    Ok(Decoded { content: out, end: read, overshot })
}
