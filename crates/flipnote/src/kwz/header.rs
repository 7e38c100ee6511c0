//! The KFH section: times, authors and settings.

use std::ops::Range;

use parapara_core::{Error, Reader, Result, Source};

use super::names::{Filename, Id};
use super::{HEIGHT, WIDTH};
use crate::author::StoredName;
use crate::{Author, Authors, Metadata, NoteKind, Speed, Timestamp};

pub(super) const SIZE: usize = 0xCC;
pub(super) const LOCKED: u16 = 1;
pub(super) const LOOP: u16 = 2;

pub(super) fn speed_to_stored(speed: Speed) -> Result<u8> {
    let stored = Speed::THREE_DS.iter().position(|&known| known == speed);
    stored.map(|stored| stored as u8).ok_or_else(|| Error::request("a 3DS has no such speed"))
}

/// Lists of three are the root's, the parent's and the current author's.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Header {
    pub created: Timestamp,
    pub modified: Timestamp,
    /// Perhaps the application's version.
    pub unknown: u32,
    pub ids: [Id; 3],
    pub names: [StoredName; 3],
    pub filenames: [Filename; 3],
    pub frame_count: u16,
    pub thumbnail_frame: u16,
    pub flags: u16,
    pub speed: Speed,
    /// A bit for each layer.
    pub hidden: u8,
}

impl Header {
    /// An icon has no header, and one frame.
    pub fn of_icon() -> Self {
        let (created, modified, ids, names, filenames) = Default::default();
        Self {
            created,
            modified,
            unknown: 0,
            ids,
            names,
            filenames,
            frame_count: 1,
            thumbnail_frame: 0,
            flags: 0,
            speed: Speed::THREE_DS[2],
            hidden: 0,
        }
    }

    pub fn read(source: &dyn Source, body: Range<usize>) -> Result<Self> {
        let start = source.read_range(0..body.end.min(body.start + SIZE) as u64, "KFH section")?;
        let reader = &mut Reader::at(&start, body.start + 4);
        fn three<const N: usize>(reader: &mut Reader<'_>, field: &str) -> Result<[[u8; N]; 3]> {
            Ok([reader.array(field)?, reader.array(field)?, reader.array(field)?])
        }
        let speed = |reader: &mut Reader<'_>| {
            let (offset, stored) = (reader.position(), reader.u8("speed")?);
            let unknown = || Error::malformed("no such speed").at("speed", offset).expected("0 to 10", stored);
            Speed::THREE_DS.get(usize::from(stored)).copied().ok_or_else(unknown)
        };
        let header = Self {
            created: Timestamp(reader.u32("time of creation")?),
            modified: Timestamp(reader.u32("time")?),
            unknown: reader.u32("version")?,
            ids: three(reader, "author's ID")?.map(Id),
            names: three(reader, "author's name")?.map(StoredName),
            filenames: three(reader, "filename")?.map(Filename),
            frame_count: reader.u16("frame count")?,
            thumbnail_frame: reader.u16("thumbnail frame")?,
            flags: reader.u16("flags")?,
            speed: speed(reader)?,
            hidden: reader.u8("hidden layers")?,
        };
        if header.frame_count == 0 {
            return Err(Error::malformed("the note has no frames").at("frame count", body.start + 0xC4));
        }
        Ok(header)
    }

    /// The body, with room for its CRC.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut body = [0, self.created.0, self.modified.0, self.unknown].map(u32::to_le_bytes).concat();
        body.extend(self.ids.iter().flat_map(|id| id.0));
        body.extend(self.names.iter().flat_map(|name| name.0));
        body.extend(self.filenames.iter().flat_map(|name| name.0));
        body.extend([self.frame_count, self.thumbnail_frame, self.flags].map(u16::to_le_bytes).as_flattened());
        body.extend([speed_to_stored(self.speed)?, self.hidden]);
        Ok(body)
    }

    /// Whether Nintendo converted it from a DSi note. The current author's ID is the only sign.
    pub fn is_from_dsi(&self) -> bool {
        self.ids[2].dsi().is_some()
    }

    fn authors(&self, author: impl Fn(Id, &Filename) -> (String, String)) -> Authors {
        let [root, parent, current] = [0, 1, 2].map(|who| {
            let (id, filename) = author(self.ids[who], &self.filenames[who]);
            Author {
                name: self.names[who].text(),
                id,
                region: self.ids[who].dsi().and_then(|id| id.region()),
                filename,
            }
        });
        Authors { root, parent, current }
    }

    /// Without what the sound section says.
    pub fn metadata(&self, kind: NoteKind) -> Metadata {
        let on_dsi = |id: Id, filename: &Filename| {
            (id.dsi().map_or_else(|| id.to_string(), |id| id.to_string()), filename.dsi().unwrap_or_default())
        };
        Metadata {
            kind,
            width: WIDTH,
            height: HEIGHT,
            frame_count: self.frame_count.into(),
            speed: self.speed,
            bgm_speed: self.speed,
            looping: self.flags & LOOP != 0,
            locked: self.flags & LOCKED != 0,
            layers_visible: (0..3).map(|layer| self.hidden >> layer & 1 == 0).collect(),
            thumbnail_frame: self.thumbnail_frame.into(),
            authors: self.authors(|id, filename| (id.to_string(), filename.text())),
            dsi_authors: self.is_from_dsi().then(|| self.authors(on_dsi)),
            created: (kind != NoteKind::Icon).then_some(self.created),
            modified: self.modified,
            tracks: Vec::new(),
        }
    }
}
