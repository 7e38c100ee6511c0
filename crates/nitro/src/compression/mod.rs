//! The compression of DS games, both ways. `docs/compression.md` describes the streams and the encoders.

mod blz;
#[doc(hidden)]
#[allow(missing_docs, reason = "only parapara's own crates use it")]
pub mod detection;
mod header;
mod huffman;
mod huffman_tree;
mod lz;
mod lzss;
mod matches;
mod parse;
#[doc(hidden)]
pub mod renewal;
mod rle;
mod splice;
mod yaz0;

use std::fmt;
use std::str::FromStr;

use parapara_core::{Error, Reader, Result, Source, limits};

pub use blz::compress_after as blz_with_raw_start;

/// A kind of compressed stream.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Codec {
    /// The BIOS's LZ, type 0x10.
    Lz10,
    /// LZ with long matches, type 0x11.
    Lz11,
    /// [`Codec::Lz10`] behind the letters `LZ77`.
    Lz77,
    /// Runs of one byte, type 0x30.
    Rle,
    /// Huffman codes for nibbles, type 0x24.
    Huff4,
    /// Huffman codes for bytes, type 0x28.
    Huff8,
    /// LZ that is unpacked in place from the end, for code and overlays.
    Blz,
    /// The ring-buffer LZSS inside Digimon's "2.01" archives.
    Lzss,
    /// The LZ of the DSi's system software, behind the letters `Yaz0`.
    Yaz0,
}

/// How an encoder chooses among the streams that hold the same data. None of them uses a distance of 1 in an LZ stream
/// that could be unpacked into video memory.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// The shortest stream that the console can unpack.
    #[default]
    Shortest,
    /// A little longer, and found sooner.
    Fast,
    /// As Super Mario 64 DS and most overlays were packed: the longest match at each step, and the nearest of equals.
    Nearest,
    /// As the Pokémon games were packed: the longest match at each step, and the farthest of equals.
    Farthest,
}

const PREFIX: &[u8] = b"LZ77";

/// What a decoder gives.
struct Decoded {
    content: Vec<u8>,
    /// The offset after the last byte that was needed.
    end: usize,
    /// Whether the last item went past the stated size, which no real stream does.
    overshot: bool,
}

impl Codec {
    /// Every codec.
    pub const ALL: &[Self] =
        &[Self::Lz10, Self::Lz11, Self::Lz77, Self::Rle, Self::Huff4, Self::Huff8, Self::Blz, Self::Lzss, Self::Yaz0];

    /// Its name on the command line and in manifests.
    pub fn name(self) -> &'static str {
        ["lz10", "lz11", "lz77", "rle", "huff4", "huff8", "blz", "lzss", "yaz0"][self as usize]
    }

    /// Compresses `data`. Backwards LZ fails if the data does not shrink, because it has no way to say so.
    pub fn compress(self, data: &[u8], effort: Effort) -> Result<Vec<u8>> {
        limits::STREAM_BYTES.check(data.len() as u64)?;
        let mut out = Vec::with_capacity(data.len() / 2 + 16);
        if self == Self::Lz77 {
            out.extend(PREFIX);
        }
        header::write(self, data.len(), &mut out)?;
        match self {
            Self::Lz10 | Self::Lz77 => lz::encode(data, &lz::LZ10, effort, &mut out),
            Self::Lz11 => lz::encode(data, &lz::LZ11, effort, &mut out),
            Self::Rle => rle::encode(data, effort, &mut out),
            Self::Huff4 => huffman::encode(data, 4, &mut out)?,
            Self::Huff8 => huffman::encode(data, 8, &mut out)?,
            Self::Blz => return blz::compress_after(data, 0, effort),
            Self::Lzss => lzss::encode(data, effort, &mut out),
            Self::Yaz0 => yaz0::encode(data, effort, &mut out),
        }
        Ok(out)
    }

    /// Decompresses a stream of this codec. Whatever follows it is ignored.
    pub fn decompress(self, stream: &[u8]) -> Result<Vec<u8>> {
        self.decode(stream).map(|decoded| decoded.content)
    }

    fn decode(self, stream: &[u8]) -> Result<Decoded> {
        let mut reader = Reader::new(stream);
        let size = header::read(self, &mut reader, stream.len() as u64)?;
        let start = reader.position();
        match self {
            Self::Lz10 | Self::Lz77 => lz::decode::<false>(stream, start, size, 1),
            Self::Lz11 => lz::decode::<true>(stream, start, size, 1),
            Self::Rle => rle::decode(reader, size),
            Self::Huff4 => huffman::decode::<4>(stream, start, size),
            Self::Huff8 => huffman::decode::<8>(stream, start, size),
            Self::Blz => blz::decode(stream),
            Self::Lzss => lzss::decode(stream),
            Self::Yaz0 => yaz0::decode(stream, start, size),
        }
    }

    /// The codec that the first or last bytes of `data` claim. That is weak evidence.
    #[doc(hidden)]
    pub fn suggested_by(data: &dyn Source) -> Option<Self> {
        let size = data.size();
        let head = data.read_range(0..size.min(16), "header").ok()?;
        let by_header = header::codec_of(&head).filter(|&codec| {
            // No encoder doubles its input, beyond a Huffman tree.
            header::read(codec, &mut Reader::new(&head), size)
                .is_ok_and(|held| held > 0 && size <= 2 * held as u64 + 540)
        });
        by_header.or_else(|| blz::has_footer(data).then_some(Self::Blz))
    }
}

/// The codec of `data` and what it holds, if it is one stream and perhaps padding. [`Codec::Lzss`] is never detected.
pub fn detect(data: &[u8]) -> Option<(Codec, Vec<u8>)> {
    detection::find(data).filter(|found| found.tag.is_empty()).map(|found| (found.codec, found.content))
}

/// The codec that a stream which starts with `head` claims, and the first four bytes that it holds.
#[doc(hidden)]
pub fn peek(head: &[u8]) -> Option<(Codec, Vec<u8>)> {
    let codec = header::codec_of(head)?;
    let mut reader = Reader::new(head);
    header::read(codec, &mut reader, u64::MAX).ok().filter(|&size| size >= 4)?;
    let mut short = Vec::from(if codec == Codec::Lz77 { PREFIX } else { &[] });
    header::write(codec, 4, &mut short).ok()?;
    short.extend(reader.rest());
    Some((codec, codec.decompress(&short).ok()?))
}

impl fmt::Display for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Codec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|codec| codec.name().eq_ignore_ascii_case(text.trim()));
        found.ok_or_else(|| {
            Error::request("no such codec").expected("lz10, lz11, lz77, rle, huff4, huff8, blz, lzss or yaz0", text)
        })
    }
}
