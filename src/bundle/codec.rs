//! The decompressors that bundles use, and what their failures mean.

use std::io::{self, BufRead, BufReader, Read};

use lzma_rust2::{Lzma2Reader, LzmaReader, XzReader};
use parapara_core::{Error, Result, limits};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::storage::Blob;

pub(super) type Reader = Box<dyn Read + Send>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Codec {
    Stored,
    Deflate,
    Deflate64,
    Gzip,
    Bzip2,
    Zstd,
    Xz,
    /// `size` is that of the content, since the stream need not mark its end.
    Lzma {
        properties: u8,
        dictionary: u32,
        size: u64,
    },
    Lzma2 {
        dictionary: u32,
    },
}

impl Codec {
    /// The codec of a compressed file that starts with `head`.
    pub fn of_file(head: &[u8]) -> Option<Self> {
        match head {
            [0x1F, 0x8B, 8, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            // The second is a skippable frame, with which `pzstd` starts.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50, 0x2A, 0x4D, 0x18, ..] => Some(Self::Zstd),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            _ => None,
        }
    }

    /// LZMA with the five bytes of settings that both zip and 7z store.
    pub fn lzma(settings: &[u8], size: u64) -> Option<Self> {
        let (&properties, dictionary) = settings.split_first()?;
        let dictionary = u64::from(u32::from_le_bytes(*dictionary.first_chunk()?)).min(size) as u32;
        Some(Self::Lzma { properties, dictionary, size })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Stored => "stored",
            Self::Deflate => "deflate",
            Self::Deflate64 => "deflate64",
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Lzma { .. } => "lzma",
            Self::Lzma2 { .. } => "lzma2",
        }
    }

    /// Decompresses `stored` as it is read. `wanted` is about how much will be, so that little more is read ahead.
    pub fn decoding(self, stored: Blob, wanted: u64) -> Result<Reader> {
        let source = BufReader::with_capacity(wanted.clamp(1 << 10, 1 << 17) as usize, stored.into_reader());
        if let Self::Lzma { dictionary, .. } | Self::Lzma2 { dictionary } = self {
            limits::DECODER_BYTES.check(dictionary.into())?;
        }
        Ok(match self {
            Self::Stored => Box::new(source),
            Self::Deflate => Box::new(flate2::bufread::DeflateDecoder::new(source)),
            Self::Deflate64 => Box::new(deflate64::Deflate64Decoder::with_buffer(source)),
            Self::Gzip => Box::new(Gzip(Some(flate2::bufread::GzDecoder::new(source)))),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(source)),
            Self::Zstd => Box::new(Zstd::new(source)),
            Self::Xz => Box::new(XzReader::new_mem_limit(source, true, (limits::DECODER_BYTES.most >> 10) as u32)),
            Self::Lzma { properties, dictionary, size } => {
                Box::new(LzmaReader::new_with_props(source, size, properties, dictionary, None).map_err(explained)?)
            }
            Self::Lzma2 { dictionary } => Box::new(Lzma2Reader::new(source, dictionary, None)),
        })
    }
}

pub(super) fn cut_short() -> Error {
    Error::malformed("the archive is cut short").advising("download or copy it again")
}

pub(super) fn encrypted() -> Error {
    Error::unsupported("it is encrypted with a password").advising("extract it first, with a program such as 7-Zip")
}

/// What a decompressor's failure means. One of our own, such as a failed read, is passed on as it is.
pub(super) fn explained(failure: io::Error) -> Error {
    match failure.get_ref().and_then(|cause| cause.downcast_ref::<Error>()) {
        Some(own) => own.clone(),
        None if failure.kind() == io::ErrorKind::UnexpectedEof => cut_short(),
        None if failure.kind() == io::ErrorKind::OutOfMemory => {
            Error::over_limit("it takes too much memory to decompress").advising("extract it first")
        }
        None => Error::malformed(format!("the archive's compressed data is damaged: {failure}"))
            .advising("download or copy it again"),
    }
}

/// The first `length` bytes of a member of `size` bytes. If that is all of it, it must have the checksum `crc`.
pub(super) fn content(mut reader: impl Read, length: u64, size: u64, crc: Option<u32>) -> Result<Blob> {
    let mut sum = crc32fast::Hasher::new();
    let blob = Blob::collect(length, |block| {
        reader.read_exact(block).map_err(explained)?;
        sum.update(block);
        Ok(())
    })?;
    match (crc.filter(|_| length == size), sum.finalize()) {
        (Some(stated), found) if stated != found => Err(Error::malformed("it is damaged in the archive")
            .advising("use another copy, or extract it with a program that keeps damaged files, such as 7-Zip")
            .expected(format_args!("the checksum {stated:08X}"), format_args!("{found:08X}"))),
        _ => Ok(blob),
    }
}

/// Gzip streams one after another. Unlike the crate's own reader for those, it allows padding after the last.
struct Gzip<R>(Option<flate2::bufread::GzDecoder<R>>);

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.0 {
            let length = decoder.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let has_more = decoder.get_mut().fill_buf()?.first() == Some(&0x1F);
            self.0 =
                self.0.take().filter(|_| has_more).map(|ended| flate2::bufread::GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// Zstandard frames one after another, with their checksums verified.
struct Zstd<R> {
    source: R,
    frame: FrameDecoder,
    /// The failure to report once all that was decoded before it has been read.
    failure: Option<io::Error>,
}

impl<R: BufRead> Zstd<R> {
    fn new(source: R) -> Self {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(limits::DECODER_BYTES.most);
        Self { source, frame, failure: None }
    }

    fn explain(&mut self, failure: FrameDecoderError) -> io::Error {
        match self.source.fill_buf() {
            Ok([]) => io::ErrorKind::UnexpectedEof.into(),
            Ok(_) => io::Error::other(failure),
            Err(unreadable) => unreadable,
        }
    }

    fn decode_block(&mut self) -> io::Result<()> {
        /// An empty last block, and room for a checksum.
        const END: &[u8] = &[1, 0, 0, 0, 0, 0, 0];
        if let Err(failure) = self.frame.decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1)) {
            // The decoder holds back megabytes until its frame ends, which would lose the members before a cut.
            self.failure = Some(self.explain(failure));
            self.frame.decode_blocks(END, BlockDecodingStrategy::All).map_err(io::Error::other)?;
        }
        Ok(())
    }

    fn start_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.source) {
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                io::copy(&mut (&mut self.source).take(length.into()), &mut io::sink()).map(drop)
            }
            started => started.map_err(|failure| self.explain(failure)),
        }
    }
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if let Some(failure) = self.failure.take() {
                return Err(failure);
            } else if !self.frame.is_finished() {
                self.decode_block()?;
            } else if self
                .frame
                .get_checksum_from_data()
                .is_some_and(|sum| Some(sum) != self.frame.get_calculated_checksum())
            {
                return Err(io::Error::other("its checksum is wrong"));
            } else if self.source.fill_buf()?.is_empty() {
                return Ok(0);
            } else {
                self.start_frame()?;
            }
        }
        self.frame.read(buffer)
    }
}
