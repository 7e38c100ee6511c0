//! Reads text files in the encodings that editors save: UTF-8 or UTF-16, with or without a byte-order mark.

use std::io::{Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use parapara_core::{Error, Result};

/// Drops a byte-order mark and turns UTF-16, marked or not, into UTF-8. Other bytes pass unchanged.
pub(crate) fn decoding<R: Read>(mut reader: R) -> Result<impl Read + use<R>> {
    let mut start = Vec::new();
    reader.by_ref().take(1024).read_to_end(&mut start)?;
    // UTF-16 with no mark shows as ASCII characters that alternate with zero bytes. Look for two such characters at the
    // start, or four in a row later, since a text may begin in any script. One is too few: in a list of paths separated
    // by zeros, every path ends with a letter and a zero.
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
    // Every file of a game is asked, so most are ruled out by the first letter, which comes after a mark at the latest.
    let has_initial =
        words.bytes().next().is_none_or(|initial| head.iter().take(4).any(|byte| byte.eq_ignore_ascii_case(&initial)));
    let mut start = vec![0; words.len()];
    has_initial
        && decoding(head).is_ok_and(|mut text| text.read_exact(&mut start).is_ok())
        && start.eq_ignore_ascii_case(words.as_bytes())
}

/// As [`decode`], for telling what kind of file it is. What is not Unicode becomes U+FFFD.
pub(crate) fn decode_lossily(file: &[u8]) -> String {
    let mut bytes = Vec::new();
    // Reading from memory cannot fail.
    _ = decoding(file).map(|mut text| text.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into()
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
