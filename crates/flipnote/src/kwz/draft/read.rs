//! Takes a file apart into a draft.

use std::sync::Arc;

use parapara_core::{Error, Faults, Result, Within, limits};
use sha2::{Digest, Sha256};

use super::layout::{Layout, StoredFrame, StoredSection};
use super::{Draft, Recording};
use crate::document::Document;
use crate::kwz::container::{CRC, SECTION_HEADER, Section};
use crate::kwz::decode::FrameDecoder;
use crate::kwz::{Frame, Kwz, Layer, frame_info, header, sound};
use crate::layout_file::thumbnail_fingerprint;

impl Draft {
    /// Opens a note, comment or icon for editing. All its frames must decode.
    pub fn from_bytes(data: &[u8]) -> Result<Self> {
        let mut faults = Faults::default();
        let Some(note) = Kwz::parse(data, &mut faults) else {
            return Err(faults.first_fatal().cloned().unwrap_or_else(|| Error::malformed("not a Flipnote")));
        };
        let outline = &note.outline;
        limits::EDITED_FRAMES.check(note.frames.infos.len() as u64)?;
        let mut draft = Self::with_header(outline.kind, outline.header.clone())?;
        let stored;
        (draft.frames, stored) = read_frames(&note)?;
        draft.thumbnail_frame = outline.header.thumbnail_frame.into();
        if let Some(sound) = &outline.sound {
            draft.stored_bgm_speed = sound.stored_bgm_speed;
            draft.tracks = sound.tracks.clone().map(|at| Recording::read(&data[at], outline.header.is_from_dsi()));
        }
        let (signed, ending) = data.split_at(outline.container.end);
        draft.layout = Layout {
            sections: read_sections(&note),
            frames: stored,
            thumbnail: note
                .thumbnail_jpeg()
                .map(|jpeg| (jpeg.to_vec(), thumbnail_fingerprint(&draft.thumbnail_pixels()))),
            signed_digest: Sha256::digest(signed).into(),
            ending: ending.to_vec(),
        };
        Ok(draft)
    }
}

fn read_frames(note: &Kwz<'_>) -> Result<(Vec<Frame>, Vec<StoredFrame>)> {
    let (mut decoder, mut layers) = (FrameDecoder::new(&note.frames), <[Layer; 3]>::default());
    let (mut frames, mut stored) = (Vec::new(), Vec::new());
    for (index, info) in note.frames.infos.iter().enumerate() {
        let mut streams = [&[][..]; 3];
        for layer in 0..3 {
            decoder.decode_layer(index, layer).within(format_args!("frame {index}"))?;
            streams[layer] = note.frames.layer(index, layer)?.0;
            if *layers[layer].0 != decoder.layers[layer] {
                layers[layer] = Layer(Arc::new(decoder.layers[layer]));
            }
        }
        let frame = Frame::from_stored(info, layers.clone());
        stored.push(StoredFrame::new(&frame, frames.last(), info, streams));
        frames.push(frame);
    }
    Ok((frames, stored))
}

fn read_sections(note: &Kwz<'_>) -> Vec<StoredSection> {
    let frames = &note.frames.infos;
    let tracks = note.outline.sound.iter().flat_map(|sound| &sound.tracks);
    let sections = note.outline.container.sections.iter().map(|(section, range)| {
        let body = &note.data[range.clone()];
        let content = match section {
            Section::Header => header::SIZE,
            Section::Icon => 0,
            Section::Thumbnail => body.len(),
            Section::Layers => CRC + frames.iter().flat_map(|frame| frame.sizes).map(usize::from).sum::<usize>(),
            Section::FrameInfos => frame_info::SIZE * frames.len(),
            Section::Sound => sound::HEADER_SIZE + tracks.clone().map(ExactSizeIterator::len).sum::<usize>(),
        };
        StoredSection {
            section: *section,
            fourth_byte: note.data[range.start - SECTION_HEADER + 3],
            crc: section.crc_offset().and_then(|at| body.get(at..)?.first_chunk().copied()),
            tail: body.get(content..).unwrap_or_default().to_vec(),
        }
    });
    sections.collect()
}
