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

pub(super) fn write(sections: &[&[u8]]) -> Vec<u8> {
    let sizes = [sections.len()].into_iter().chain(sections.iter().map(|section| section.len()));
    let mut out: Vec<u8> = MAGIC.iter().copied().chain(sizes.flat_map(|size| (size as u32).to_le_bytes())).collect();
    for section in sections {
        out.extend(*section);
        out.resize(out.len().next_multiple_of(4), 0);
    }
    out
}
