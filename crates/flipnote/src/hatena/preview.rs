//! `.tmb`: the header and thumbnail of a DSi note, without the note.

use parapara_core::{Picture, Result};

use crate::ppm::header::Header;
use crate::ppm::thumbnail;
use crate::{Authors, Timestamp};

/// What a preview says of its note.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preview {
    /// How many frames the note has.
    pub frame_count: usize,
    /// Whether its author forbade changes by others.
    pub locked: bool,
    /// The frame from which the thumbnail was made.
    pub thumbnail_frame: usize,
    /// Who made it.
    pub authors: Authors,
    /// When it was last saved.
    pub modified: Timestamp,
    /// 64x48 pixels.
    pub thumbnail: Picture,
}

impl Preview {
    /// The bytes of every preview.
    pub const SIZE: usize = 0x6A0;

    /// Reads a preview, or the start of a note.
    pub fn parse(data: &[u8]) -> Result<Self> {
        Header::parse(data).map(|header| Self {
            frame_count: header.frame_count,
            locked: header.lock != 0,
            thumbnail_frame: header.thumbnail_frame.into(),
            authors: header.authors(),
            modified: header.modified,
            thumbnail: thumbnail::decode(&header.thumbnail),
        })
    }
}
