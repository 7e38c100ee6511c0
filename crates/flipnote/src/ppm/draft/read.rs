//! Takes a file apart into a draft.

use parapara_core::{Error, Faults, Reader, Result, Within, limits};
use sha1::{Digest, Sha1};

use super::Draft;
use super::layout::{Layout, StoredFrame, content_of};
use crate::layout_file::thumbnail_fingerprint;
use crate::ppm::encode::Coding;
use crate::ppm::frames::TABLE_START;
use crate::ppm::sound::EFFECT_BITS;
use crate::ppm::{Frame, Layer, Ppm};

impl Draft {
    /// Opens a note for editing. All its frames must decode.
    pub fn from_bytes(data: &[u8]) -> Result<Self> {
        let mut faults = Faults::default();
        let (Some(note), None) = (Ppm::parse(data, &mut faults), faults.first_fatal()) else {
            return Err(faults.first_fatal().cloned().unwrap_or_else(|| Error::malformed("not a Flipnote")));
        };
        let count = note.header.frame_count;
        limits::EDITED_FRAMES.check(count as u64)?;
        let (frames, stored) = read_frames(&note)?;
        let tracks = note.sound.tracks.map(<[u8]>::to_vec);
        let layout = Layout {
            gaps: gaps(note.frames.frame_area(), &stored),
            frames: stored,
            spare_table: data[TABLE_START + 4 * count..note.frames.frames_start].to_vec(),
            animation_padding: note.frames.unknown,
            flag_padding: data[note.header.animation_end() + count..note.sound.header_start].to_vec(),
            sound_padding: Reader::at(data, note.sound.header_start + 18).array("sound header")?,
            track_total: tracks.iter().map(Vec::len).sum(),
            thumbnail_of: None,
            signed_digest: Sha1::digest(&data[..note.sound.end]).into(),
            ending: data[note.sound.end..].to_vec(),
        };
        let mut draft = Self {
            thumbnail_frame: note.header.thumbnail_frame.into(),
            header: note.header,
            flags: note.frames.flags,
            speed: note.sound.speed,
            stored_bgm_speed: note.sound.stored_bgm_speed,
            frames,
            tracks,
            layout,
        };
        let derived = draft.derive_thumbnail();
        if derived == draft.header.thumbnail {
            draft.header.thumbnail.fill(0);
        } else {
            draft.layout.thumbnail_of = Some(thumbnail_fingerprint(&derived));
        }
        Ok(draft)
    }
}

fn read_frames(note: &Ppm<'_>) -> Result<(Vec<Frame>, Vec<StoredFrame>)> {
    let mut layers = [Layer::BLANK; 2];
    let mut read = |index: usize| {
        let mut reader = note.frames.frame(index)?;
        let start = reader.position();
        let coding = Coding::read(&mut reader, &mut layers)?;
        let flags = note.sound.effect_flags[index];
        let frame = Frame::from_stored(coding.first_byte, layers.clone(), flags);
        let (offset, size) = (note.frames.offset(index), reader.position() - start);
        let unknown_effect_bits = flags & !EFFECT_BITS;
        Ok::<_, Error>((frame, StoredFrame { content: content_of(&layers), coding, offset, size, unknown_effect_bits }))
    };
    (0..note.header.frame_count).map(|index| read(index).within(format_args!("frame {index}"))).collect()
}

fn gaps(area: &[u8], frames: &[StoredFrame]) -> Vec<(usize, Vec<u8>)> {
    let mut spans: Vec<_> = frames.iter().map(|frame| (frame.offset, frame.size)).chain([(area.len(), 0)]).collect();
    spans.sort_unstable();
    let (mut gaps, mut covered) = (Vec::new(), 0);
    for (offset, size) in spans {
        if offset > covered {
            gaps.push((covered, area[covered..offset].to_vec()));
        }
        covered = covered.max(offset + size);
    }
    gaps
}
