//! What the saved layouts of both consoles share: a magic, a version, lists of bytes, and a checksum at the end.

use parapara_core::{Error, Reader, Result};
use sha1::{Digest, Sha1};

/// A quick hash that tells whether something changed. Saved layouts hold its values, so it must stay as it is.
pub(crate) fn fingerprint(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(1, |hash, word| {
        let mixed = (hash ^ word).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        mixed ^ mixed >> 29
    })
}

pub(crate) fn thumbnail_fingerprint(thumbnail: &[u8]) -> u64 {
    fingerprint(thumbnail.iter().copied().map(u64::from))
}

pub(crate) fn seal(magic: &[u8], version: u16, content: &[u8]) -> Vec<u8> {
    let mut out = [magic, &version.to_le_bytes(), content].concat();
    out.extend(Sha1::digest(&out));
    out
}

/// A reader at the start of the content.
pub(crate) fn unseal<'a>(magic: &[u8], version: u16, data: &'a [u8]) -> Result<Reader<'a>> {
    let mut reader = Reader::new(data);
    reader.magic(magic)?;
    let found = reader.u16("version")?;
    if found != version {
        return Err(Error::unsupported("unknown layout version").expected(version, found));
    }
    if data.split_last_chunk::<20>().is_none_or(|(content, digest)| Sha1::digest(content)[..] != *digest) {
        return Err(Error::malformed("the layout is damaged: its checksum does not match"));
    }
    Ok(reader)
}

pub(crate) fn put_size(out: &mut Vec<u8>, size: usize) {
    out.extend((size as u32).to_le_bytes());
}

pub(crate) fn put_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    put_size(out, bytes.len());
    out.extend(bytes);
}

pub(crate) fn put_list<T>(out: &mut Vec<u8>, items: &[T], put: impl Fn(&mut Vec<u8>, &T)) {
    put_size(out, items.len());
    items.iter().for_each(|item| put(out, item));
}

pub(crate) fn bytes(reader: &mut Reader<'_>) -> Result<Vec<u8>> {
    let length = reader.size("length")?;
    reader.bytes(length, "stored bytes").map(<[u8]>::to_vec)
}

/// Every item takes some bytes, so a false count ends in an error before it costs memory.
pub(crate) fn list<T>(reader: &mut Reader<'_>, item: impl Fn(&mut Reader<'_>) -> Result<T>) -> Result<Vec<T>> {
    (0..reader.size("count")?).map(|_| item(reader)).collect()
}
