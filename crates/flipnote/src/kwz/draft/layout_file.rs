//! Saves all of a draft that pictures and sound files cannot carry.

use parapara_core::{Error, Reader, Result, Within, limits};

use super::layout::{Coding, Layout, StoredFrame, StoredSection};
use super::{Draft, Recording};
use crate::NoteKind;
use crate::kwz::container::Section;
use crate::kwz::encode::SkipOptions;
use crate::kwz::frame_info::FrameInfo;
use crate::kwz::header::{self, Header};
use crate::kwz::layer::TILES;
use crate::layout_file::{bytes, list, put_bytes, put_list, put_size, seal, unseal};

const MAGIC: &[u8] = b"KWZ layout";
const VERSION: u16 = 1;
/// In the order of their numbers in a layout.
const KINDS: [NoteKind; 3] = [NoteKind::Kwz, NoteKind::Comment, NoteKind::Icon];

// The byte that starts a layer's coding.
const SMALLEST: u8 = 0;
const REDRAWN: u8 = 1;
const SINGLE_SKIPS: u8 = 2;
const STREAM: u8 = 3;

impl Draft {
    /// Everything but the frames, as opaque bytes: the header, the tracks' codes, the coding of the stored frames, the
    /// sections' padding and CRCs, the thumbnail and the signature.
    pub(crate) fn export_layout(&self) -> Result<Vec<u8>> {
        let (layout, out) = (&self.layout, &mut Vec::new());
        out.push(KINDS.iter().position(|&kind| kind == self.kind).unwrap_or(0) as u8);
        out.extend(self.header.to_bytes()?);
        put_size(out, self.thumbnail_frame);
        out.extend(self.stored_bgm_speed.to_le_bytes());
        self.tracks.iter().for_each(|track| put_bytes(out, &track.codes(self.header.is_from_dsi())));
        put_list(out, &layout.frames, put_frame);
        put_list(out, &layout.sections, |out, stored| {
            out.extend([stored.section as u8, stored.fourth_byte]);
            put_list(out, stored.crc.as_slice(), |out, crc| out.extend(crc));
            put_bytes(out, &stored.tail);
        });
        put_list(out, layout.thumbnail.as_slice(), |out, (jpeg, shown)| {
            put_bytes(out, jpeg);
            out.extend(shown.to_le_bytes());
        });
        out.extend(layout.signed_digest);
        put_bytes(out, &layout.ending);
        Ok(seal(MAGIC, VERSION, out))
    }

    /// The draft that [`Draft::export_layout`] was called on, without its frames. Push the frames, then set the tracks
    /// and any fields: whatever equals the original is stored as it was, and if all does, the file is the same.
    pub(crate) fn from_layout(data: &[u8]) -> Result<Self> {
        let reader = &mut unseal(MAGIC, VERSION, data)?;
        let kind = one_of(&KINDS, reader, "kind of note")?;
        let header = Header::read(&reader.bytes(header::SIZE, "header")?, 0..header::SIZE).within("header")?;
        let mut draft = Self::with_header(kind, header)?;
        draft.thumbnail_frame = reader.size("thumbnail frame")?;
        draft.stored_bgm_speed = reader.u32("recording speed")?;
        for track in &mut draft.tracks {
            *track = Recording::read(&bytes(reader)?, draft.header.is_from_dsi());
        }
        draft.layout = Layout {
            frames: list(reader, frame)?,
            sections: list(reader, section)?,
            thumbnail: list(reader, |reader| Ok((bytes(reader)?, reader.u64("thumbnail")?)))?.pop(),
            signed_digest: reader.array("digest")?,
            ending: bytes(reader)?,
        };
        limits::EDITED_FRAMES.check(draft.layout.frames.len() as u64)?;
        if draft.layout.sections.len() > Section::ALL.len() {
            return Err(Error::malformed("the layout has too many sections"));
        }
        Ok(draft)
    }
}

fn one_of<T: Copy>(known: &[T], reader: &mut Reader<'_>, field: &str) -> Result<T> {
    let (offset, number) = (reader.position(), reader.u8(field)?);
    known.get(usize::from(number)).copied().ok_or_else(|| Error::malformed("unknown value").at(field, offset))
}

fn put_frame(out: &mut Vec<u8>, frame: &StoredFrame) {
    out.extend(frame.content.to_le_bytes());
    out.extend(frame.info.to_bytes());
    for coding in &frame.codings {
        match coding {
            Coding::Encoded(SkipOptions { redrawn, .. }) if redrawn.is_empty() => out.push(SMALLEST),
            Coding::Encoded(SkipOptions { redrawn, skips_singly }) => {
                out.push(if *skips_singly { SINGLE_SKIPS } else { REDRAWN });
                out.extend(redrawn);
            }
            Coding::Stream(stream) => {
                out.push(STREAM);
                out.extend((stream.len() as u16).to_le_bytes());
                out.extend(stream);
            }
        }
    }
}

fn frame(reader: &mut Reader<'_>) -> Result<StoredFrame> {
    Ok(StoredFrame {
        content: reader.u64("fingerprint")?,
        info: FrameInfo::read(reader)?,
        codings: [coding(reader)?, coding(reader)?, coding(reader)?],
    })
}

fn coding(reader: &mut Reader<'_>) -> Result<Coding> {
    Ok(match one_of(&[SMALLEST, REDRAWN, SINGLE_SKIPS, STREAM], reader, "coding")? {
        SMALLEST => Coding::Encoded(SkipOptions::default()),
        STREAM => {
            let size = reader.u16("layer size")?;
            Coding::Stream(reader.bytes(size.into(), "layer")?.to_vec())
        }
        kind => {
            let redrawn = reader.bytes(TILES / 8, "redrawn tiles")?.to_vec();
            Coding::Encoded(SkipOptions { redrawn, skips_singly: kind == SINGLE_SKIPS })
        }
    })
}

fn section(reader: &mut Reader<'_>) -> Result<StoredSection> {
    Ok(StoredSection {
        section: one_of(&Section::ALL, reader, "section")?,
        fourth_byte: reader.u8("section")?,
        crc: list(reader, |reader| reader.array("CRC"))?.pop(),
        tail: bytes(reader)?,
    })
}
