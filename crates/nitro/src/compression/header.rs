//! The type byte and size with which most streams start.

use parapara_core::{Error, Reader, Result, limits};

use super::{Codec, PREFIX, yaz0};

/// Each type byte, and the most bytes that one byte of such a stream can stand for.
const TYPES: [(Codec, u8, u64); 6] = [
    (Codec::Lz10, 0x10, 9),
    (Codec::Lz77, 0x10, 9),
    (Codec::Lz11, 0x11, 16_452),
    (Codec::Rle, 0x30, 65),
    (Codec::Huff4, 0x24, 4),
    (Codec::Huff8, 0x28, 8),
];
const LARGEST_SIZE: usize = 0xFF_FFFF;

fn type_of(codec: Codec) -> Option<(u8, u64)> {
    TYPES.iter().find(|(known, ..)| *known == codec).map(|&(_, type_byte, ratio)| (type_byte, ratio))
}

pub(super) fn codec_of(head: &[u8]) -> Option<Codec> {
    if head.starts_with(PREFIX) {
        return Some(Codec::Lz77);
    }
    if head.starts_with(yaz0::MAGIC) {
        return Some(Codec::Yaz0);
    }
    TYPES.iter().find(|(_, type_byte, _)| head.first() == Some(type_byte)).map(|(codec, ..)| *codec)
}

/// Writes nothing for a codec that has no header.
pub(super) fn write(codec: Codec, size: usize, out: &mut Vec<u8>) -> Result<()> {
    if codec == Codec::Yaz0 {
        yaz0::write_header(size, out);
    }
    let Some((type_byte, _)) = type_of(codec) else { return Ok(()) };
    if size <= LARGEST_SIZE {
        out.extend(((size as u32) << 8 | u32::from(type_byte)).to_le_bytes());
    } else if codec == Codec::Lz11 {
        out.extend([type_byte.into(), size as u32].map(u32::to_le_bytes).as_flattened());
    } else {
        let error = Error::over_limit(format!("too large for {codec}, whose header has 24 bits for the size"));
        return Err(error.expected(format_args!("at most {LARGEST_SIZE} bytes"), size).advising("lz11 holds more"));
    }
    Ok(())
}

/// The size of the content, checked against what a stream of `stream_size` bytes can hold; 0 for a codec with no header.
pub(super) fn read(codec: Codec, reader: &mut Reader<'_>, stream_size: u64) -> Result<usize> {
    if codec == Codec::Yaz0 {
        return yaz0::read_header(reader, stream_size);
    }
    let Some((type_byte, ratio)) = type_of(codec) else { return Ok(0) };
    if codec == Codec::Lz77 {
        reader.magic(PREFIX)?;
    }
    let (offset, word) = (reader.position(), reader.size("header")?);
    if word as u8 != type_byte {
        let error = Error::malformed(format!("not a stream of {codec}")).at("type", offset);
        return Err(error.expected(format_args!("{type_byte:#04X}"), format_args!("{:#04X}", word as u8)));
    }
    let is_huffman = matches!(codec, Codec::Huff4 | Codec::Huff8);
    // An empty Huffman stream has a tree where others would have a longer size.
    let is_extended = word >> 8 == 0 && reader.rest().len() >= 4 && !(is_huffman && stream_size <= 8);
    let size = if is_extended { reader.size("size")? } else { word >> 8 };
    if size as u64 > stream_size.saturating_mul(ratio) {
        let error = Error::malformed("the stream is cut short, or this size is wrong").at("size", offset + 1);
        return Err(error.expected(format_args!("at most {}", stream_size * ratio), size));
    }
    limits::STREAM_BYTES.check(size as u64)?;
    Ok(size)
}
