//! The first 0x6A0 bytes of a note: sizes, authors, names, time and thumbnail.

use parapara_core::{Error, Faults, Reader, Result};

use super::filename::{Filename, fragment_text};
use super::{MAGIC, thumbnail};
use crate::author::StoredName;
use crate::{Author, Authors, ConsoleId, Timestamp};

pub(super) const SIZE: usize = 0x6A0;
pub(super) const VERSION: u16 = 0x24;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Header {
    pub animation_size: usize,
    pub sound_size: usize,
    pub frame_count: usize,
    pub lock: u16,
    pub thumbnail_frame: u16,
    pub root_name: StoredName,
    pub parent_name: StoredName,
    pub current_name: StoredName,
    pub parent_id: ConsoleId,
    pub current_id: ConsoleId,
    pub parent_filename: Filename,
    pub current_filename: Filename,
    pub root_id: ConsoleId,
    pub root_fragment: [u8; 8],
    pub modified: Timestamp,
    pub padding: u16,
    pub thumbnail: [u8; thumbnail::SIZE],
}

impl Header {
    /// The header of a note that one author has just started.
    pub fn new(name: StoredName, id: ConsoleId, time: Timestamp) -> Self {
        let filename = Filename::new(id, time, 0);
        Self {
            animation_size: 0,
            sound_size: 0,
            frame_count: 1,
            lock: 0,
            thumbnail_frame: 0,
            root_name: name,
            parent_name: name,
            current_name: name,
            parent_id: id,
            current_id: id,
            parent_filename: filename,
            current_filename: filename,
            root_id: id,
            root_fragment: filename.fragment(),
            modified: time,
            padding: 0,
            thumbnail: [0; thumbnail::SIZE],
        }
    }

    pub fn parse(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        reader.magic(MAGIC)?;
        let animation_size = reader.size("animation size")?;
        let sound_size = reader.size("sound size")?;
        let frame_count = usize::from(reader.u16("frame count")?) + 1;
        let version = reader.u16("version")?;
        if version != VERSION {
            return Err(Error::unsupported("unknown format version")
                .at("version", 0xE)
                .expected(format_args!("{VERSION:#X}"), format_args!("{version:#X}")));
        }
        Ok(Self {
            animation_size,
            sound_size,
            frame_count,
            lock: reader.u16("lock")?,
            thumbnail_frame: reader.u16("thumbnail frame")?,
            root_name: StoredName(reader.array("root author's name")?),
            parent_name: StoredName(reader.array("parent author's name")?),
            current_name: StoredName(reader.array("current author's name")?),
            parent_id: ConsoleId(reader.u64("parent author's ID")?),
            current_id: ConsoleId(reader.u64("current author's ID")?),
            parent_filename: Filename::from_bytes(reader.array("parent filename")?),
            current_filename: Filename::from_bytes(reader.array("current filename")?),
            root_id: ConsoleId(reader.u64("root author's ID")?),
            root_fragment: reader.array("root filename")?,
            modified: Timestamp(reader.u32("time")?),
            padding: reader.u16("padding")?,
            thumbnail: reader.array("thumbnail")?,
        })
    }

    /// The sizes and the frame count must fit their fields.
    pub fn to_bytes(&self) -> Vec<u8> {
        [
            &MAGIC[..],
            &(self.animation_size as u32).to_le_bytes(),
            &(self.sound_size as u32).to_le_bytes(),
            &((self.frame_count - 1) as u16).to_le_bytes(),
            &VERSION.to_le_bytes(),
            &self.lock.to_le_bytes(),
            &self.thumbnail_frame.to_le_bytes(),
            &self.root_name.0,
            &self.parent_name.0,
            &self.current_name.0,
            &self.parent_id.0.to_le_bytes(),
            &self.current_id.0.to_le_bytes(),
            &self.parent_filename.to_bytes(),
            &self.current_filename.to_bytes(),
            &self.root_id.0.to_le_bytes(),
            &self.root_fragment,
            &self.modified.0.to_le_bytes(),
            &self.padding.to_le_bytes(),
            &self.thumbnail,
        ]
        .concat()
    }

    /// Warns of values that no console writes but that do no harm.
    pub fn note_oddities(&self, faults: &mut Faults) {
        if self.lock > 1 {
            faults.warn(Error::malformed("taken as locked").at("lock", 0x10).expected("0 or 1", self.lock));
        }
        if usize::from(self.thumbnail_frame) >= self.frame_count {
            faults.warn(
                Error::malformed("the note has no such frame")
                    .at("thumbnail frame", 0x12)
                    .expected(format_args!("0 to {}", self.frame_count - 1), self.thumbnail_frame),
            );
        }
        if self.padding != 0 {
            faults.warn(Error::malformed("not empty").at("padding", 0x9E).expected(0, self.padding));
        }
    }

    pub fn authors(&self) -> Authors {
        let author = |name: &StoredName, id: ConsoleId, filename: String| Author {
            name: name.text(),
            id: id.to_string(),
            region: id.region(),
            filename,
        };
        Authors {
            root: author(&self.root_name, self.root_id, fragment_text(&self.root_fragment)),
            parent: author(&self.parent_name, self.parent_id, self.parent_filename.to_string()),
            current: author(&self.current_name, self.current_id, self.current_filename.to_string()),
        }
    }

    /// Where the effect flags start.
    pub fn animation_end(&self) -> usize {
        SIZE.saturating_add(self.animation_size)
    }

    /// The same for messages and further sums, which is exact even if it does not fit a `usize`.
    pub fn stated_animation_end(&self) -> u64 {
        SIZE as u64 + self.animation_size as u64
    }
}
