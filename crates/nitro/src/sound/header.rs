//! The header that sound files share.

use parapara_core::{Error, Reader, Result};

use crate::framing::Put;

/// Where the content of a file with one block starts.
pub(super) const BODY: usize = 0x18;

/// Whether `head` starts a sound file with this magic. Some streams have the byte-order mark swapped.
pub(super) fn recognises(head: &[u8], magic: &[u8; 4]) -> bool {
    head.starts_with(magic) && matches!(head.get(4..6), None | Some([0xFF, 0xFE] | [0xFE, 0xFF]))
}

/// A reader at the content. A stated size that is too small is let pass, since editors leave those behind.
pub(super) fn open<'a>(data: &'a [u8], magic: &[u8; 4]) -> Result<Reader<'a>> {
    let mut reader = Reader::new(data);
    reader.magic(magic)?;
    let size = Reader::at(data, 8).size("file size")?;
    if size > data.len().next_multiple_of(4) {
        return Err(Error::malformed("the file is cut short").at("file size", 8).expected(size, data.len()));
    }
    reader.bytes(BODY - 4, "header")?;
    Ok(reader)
}

/// The start of any sound file.
pub(super) fn start(magic: &[u8; 4], size: usize, header_size: u16, blocks: u16) -> Vec<u8> {
    let mut out = [magic, b"\xFF\xFE\x00\x01"].map(|part| part.to_vec()).concat();
    out.put_size(size);
    out.put16(header_size);
    out.put16(blocks);
    out
}

/// A file of one `DATA` block.
pub(super) fn wrap(magic: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let mut out = start(magic, BODY + body.len(), 16, 1);
    out.extend(b"DATA");
    out.put_size(8 + body.len());
    out.extend(body);
    out
}
