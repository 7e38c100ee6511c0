//! Text on its way in from editors, and out to terminals.

use std::fmt::Display;
use std::io::{Cursor, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
pub(crate) use parapara_core::names::alternatives;
use parapara_core::{Error, Result};

/// `text` with every character that could steer a terminal, or reorder what it shows, written as an escape.
pub fn printable(text: impl Display) -> String {
    let mut safe = String::new();
    for glyph in text.to_string().chars() {
        if steers(glyph) {
            safe.extend(glyph.escape_default());
        } else {
            safe.push(glyph);
        }
    }
    safe
}

pub(crate) fn steers(glyph: char) -> bool {
    glyph.is_control() || matches!(glyph, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `count` and its noun, in the plural where English wants it.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A relative path with forward slashes on every system.
pub(crate) fn slashed(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// Drops a byte-order mark and turns UTF-16, marked or not, into UTF-8. Other bytes pass unchanged.
pub(crate) fn decoding<R: Read>(mut reader: R) -> Result<impl Read + use<R>> {
    let mut start = Vec::new();
    reader.by_ref().take(1024).read_to_end(&mut start)?;
    // A text may start with any script, but some ASCII soon follows. One letter before a zero may just end a path.
    let has_ascii = |unit: fn([u8; 2]) -> u16| {
        let (units, is_ascii) = (start.as_chunks().0, |&bytes: &[u8; 2]| (1..0x80).contains(&unit(bytes)));
        units.get(..2).into_iter().chain(units.windows(4)).any(|run| run.iter().all(is_ascii))
    };
    let mark: &[u8] = match start[..] {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => b"",
        _ if has_ascii(u16::from_le_bytes) => b"\xFF\xFE",
        _ if has_ascii(u16::from_be_bytes) => b"\xFE\xFF",
        _ => b"",
    };
    let marked = Cursor::new([mark, &start].concat()).chain(reader);
    Ok(DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(marked))
}

/// Whether `head` is the start of a text that begins with `words`, in any encoding and letter case.
pub(crate) fn starts_with(head: &[u8], words: &str) -> bool {
    let mut start = vec![0; words.len()];
    decoding(head).is_ok_and(|mut text| text.read_exact(&mut start).is_ok())
        && start.eq_ignore_ascii_case(words.as_bytes())
}

/// A whole text file, however an editor saved it: UTF-8 or UTF-16, with or without a byte-order mark.
pub(crate) fn decode(file: &[u8]) -> Result<String> {
    let mut bytes = Vec::new();
    decoding(file)?.read_to_end(&mut bytes)?;
    String::from_utf8(bytes).map_err(|error| {
        let line = error.as_bytes()[..error.utf8_error().valid_up_to()].split(|&byte| byte == b'\n').count();
        Error::malformed(format!("line {line} is not Unicode text; save the file as UTF-8"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_steers_a_terminal_is_escaped() {
        assert_eq!(printable("うご\u{1b}[2J\n\u{202E}é\\"), "うご\\u{1b}[2J\\n\\u{202e}é\\");
    }
}
