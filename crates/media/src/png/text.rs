//! Tags as PNG's text chunks.

use std::io::{self, Write};

use crate::Tags;

/// The signature and the `IHDR` chunk, which must come first.
const HEADER_BYTES: usize = 33;

/// Adds `tags` to the PNG or APNG that is then written to the result.
pub fn tagged<W: Write>(out: W, tags: &Tags) -> impl Write + use<W> {
    let texts = tags.named(["Title", "Author", "Creation Time", "Comment"]);
    Tagged { out, header_left: HEADER_BYTES, chunks: texts.flat_map(|(keyword, text)| chunk(keyword, text)).collect() }
}

/// More programs read `tEXt`, but only `iTXt` holds Unicode.
fn chunk(keyword: &str, text: &str) -> Vec<u8> {
    // The further zeros of `iTXt` stand for no compression, no language and no translated keyword.
    let body =
        if text.is_ascii() { format!("tEXt{keyword}\0{text}") } else { format!("iTXt{keyword}\0\0\0\0\0{text}") };
    let (length, checksum) = (body.len() as u32 - 4, zlib_rs::crc32::crc32(0, body.as_bytes()));
    [&length.to_be_bytes(), body.as_bytes(), &checksum.to_be_bytes()].concat()
}

struct Tagged<W> {
    out: W,
    header_left: usize,
    /// Empty once they are written.
    chunks: Vec<u8>,
}

impl<W: Write> Write for Tagged<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.header_left == 0 {
            self.out.write_all(&std::mem::take(&mut self.chunks))?;
            return self.out.write(bytes);
        }
        let written = self.out.write(&bytes[..bytes.len().min(self.header_left)])?;
        self.header_left -= written;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
