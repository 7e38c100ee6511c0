//! Encodes paths for the page, as text with `/`. Names that are not UTF-8 are escaped, so that every name on disk stays
//! distinct.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use crate::text::path_from_bytes;

/// The escape character, which comes before the two hexadecimal digits of a byte that is not UTF-8.
const MARK: char = char::REPLACEMENT_CHARACTER;

pub(super) fn encode(path: &Path) -> String {
    let escaped = |bytes: &[u8]| {
        bytes.iter().fold(String::new(), |mut text, byte| {
            let _ = write!(text, "{MARK}{byte:02X}");
            text
        })
    };
    let chunk = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.valid().replace(MARK, &escaped(MARK.to_string().as_bytes())) + &escaped(chunk.invalid())
    };
    let names = path.iter().map(|name| {
        name.to_str()
            .filter(|name| !name.contains(MARK))
            .map_or_else(|| name.as_encoded_bytes().utf8_chunks().map(chunk).collect(), String::from)
    });
    names.collect::<Vec<String>>().join("/")
}

/// The reverse of [`encode`]. The path may lead anywhere, so the caller must check it.
pub(super) fn decode(text: &str) -> PathBuf {
    let mut parts = text.split(MARK);
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let byte = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.extend(byte.into_iter().chain(part.bytes().skip(if byte.is_some() { 2 } else { 0 })));
    }
    path_from_bytes(&bytes)
}

#[cfg(unix)]
#[test]
fn every_name_comes_back_from_its_encoding() {
    for name in [&b"a/b.ppm"[..], b"dir\xE9/\xFF\x83.ppm", "うご\u{FFFD}41".as_bytes(), b""] {
        assert_eq!(decode(&encode(&path_from_bytes(name))), path_from_bytes(name));
    }
    assert_eq!(encode(&path_from_bytes(b"a\xFE")), "a\u{FFFD}FE");
}
