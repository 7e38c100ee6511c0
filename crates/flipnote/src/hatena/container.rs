//! The UGAR container: a count, sizes, and sections on multiples of 4.

use parapara_core::{Error, Reader, Result};

use super::MAGIC;

pub(super) fn read(data: &[u8]) -> Result<Vec<&[u8]>> {
    let sections = || {
        let reader = &mut Reader::new(data);
        reader.magic(MAGIC)?;
        let count = reader.size("section count")?;
        if !(1..=2).contains(&count) {
            return Err(Error::malformed("impossible value").at("section count", 4).expected("1 or 2", count));
        }
        let sizes: Vec<_> = (0..count).map(|_| reader.size("section size")).collect::<Result<_>>()?;
        let section = |size: usize| {
            let section = reader.bytes(size, "section")?;
            *reader = Reader::at(data, reader.position().next_multiple_of(4));
            Ok(if size == 0 { &[] } else { section })
        };
        sizes.into_iter().map(section).collect()
    };
    // A text editor puts this in place of every byte that is not UTF-8.
    let is_ruined = || data.windows(3).take(16).any(|bytes| bytes == b"\xEF\xBF\xBD");
    let ruin =
        || Error::malformed("the file was ruined by conversion to text").advising("fetch it again, as a binary file");
    sections().map_err(|error| if is_ruined() { ruin() } else { error })
}

/// What follows each of the `sections` of `data`; nothing if it is all as [`write`] would have it.
pub(super) fn odd_padding(data: &[u8], sections: &[&[u8]]) -> Vec<Vec<u8>> {
    if write(sections, &[]) == data {
        return Vec::new();
    }
    let mut rest = &data[8 + 4 * sections.len()..];
    let after = |(number, section): (usize, &&[u8])| {
        rest = &rest[section.len()..];
        let room = if number + 1 == sections.len() { usize::MAX } else { section.len().wrapping_neg() % 4 };
        rest.split_off(..room.min(rest.len())).unwrap_or_default().to_vec()
    };
    sections.iter().enumerate().map(after).collect()
}

/// A section with no `padding` of its own gets zeros.
pub(super) fn write(sections: &[&[u8]], padding: &[Vec<u8>]) -> Vec<u8> {
    let sizes = [sections.len()].into_iter().chain(sections.iter().map(|section| section.len()));
    let mut out: Vec<u8> = MAGIC.iter().copied().chain(sizes.flat_map(|size| (size as u32).to_le_bytes())).collect();
    let mut start = out.len();
    for (number, section) in sections.iter().enumerate() {
        // After an edit, the padding before it may have the wrong length.
        out.resize(start, 0);
        out.extend(*section);
        start = (start + section.len()).next_multiple_of(4);
        match padding.get(number) {
            Some(padding) => out.extend(padding),
            None => out.resize(start, 0),
        }
    }
    out
}
