//! Finds the length and the name of a note in raw data, such as a disk image, where nothing marks its end.

use parapara_core::{Source, limits};

use super::SIGNATURE_SIZE;
use super::container::{Container, SECTION_HEADER, Section};
use super::header::{self, Header};

/// The length of the note, comment or icon at the start of `data`, as far as its sections follow one another. It may pass the
/// end of `data`. `None` if none starts there.
pub fn stated_length(data: &dyn Source) -> Option<u64> {
    let container = Container::read(data).ok()?;
    if let Some(icon) = container.find(Section::Icon) {
        container.find(Section::Layers).filter(|_| icon.is_empty())?;
    } else {
        Header::read(data, container.find(Section::Header).filter(|body| body.len() == header::SIZE)?).ok()?;
    }
    Some(((container.end + SIGNATURE_SIZE) as u64).min(limits::RESCUED_BYTES.most))
}

/// The filename in the header at the start of `data`, however little of the note follows it.
pub fn stated_filename(data: &[u8]) -> Option<String> {
    let data = Some(data).filter(|data| data.starts_with(super::MAGIC))?;
    let header = Header::read(&data, SECTION_HEADER..SECTION_HEADER + header::SIZE).ok()?;
    Some(header.filenames[2].text()).filter(|name| !name.is_empty())
}
