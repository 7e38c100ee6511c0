//! What a file holds beyond its meaning, and how frames are written with it.

use std::collections::HashMap;

use parapara_core::{Result, limits};

use crate::kwz::Frame;
use crate::kwz::container::{CRC, Section};
use crate::kwz::encode::{SkipOptions, encode};
use crate::kwz::frame_info::FrameInfo;
use crate::kwz::layer::{self, TILES, Tiles};
use crate::kwz::names::Id;
use crate::layout_file::fingerprint;

#[derive(Debug, Clone, Default)]
pub(super) struct Layout {
    pub frames: Vec<StoredFrame>,
    pub sections: Vec<StoredSection>,
    /// The JPEG, and the fingerprint of the pixels of the frame that it stands for.
    pub thumbnail: Option<(Vec<u8>, u64)>,
    /// The SHA-256 of everything before the signature.
    pub signed_digest: [u8; 32],
    /// The signature and all that follows it.
    pub ending: Vec<u8>,
}

#[derive(Debug, Clone)]
pub(super) struct StoredFrame {
    /// The fingerprint of its layers, by which it is found when it has moved.
    pub content: u64,
    /// Only what neither the [`Frame`] nor its streams say.
    pub info: FrameInfo,
    pub codings: [Coding; 3],
}

/// How a layer's stream comes from its pixels. Whether it is whole is a flag of its frame.
#[derive(Debug, Clone)]
pub(super) enum Coding {
    Encoded(SkipOptions),
    /// The encoder gives other bytes.
    Stream(Vec<u8>),
}

#[derive(Debug, Clone)]
pub(super) struct StoredSection {
    pub section: Section,
    pub fourth_byte: u8,
    /// Right or wrong.
    pub crc: Option<[u8; CRC]>,
    /// What follows the content: padding, as a rule.
    pub tail: Vec<u8>,
}

fn content_of(frame: &Frame) -> u64 {
    fingerprint(frame.layers.iter().map(|layer| fingerprint(layer.0.as_flattened().iter().copied())))
}

/// The layer that a stream may keep tiles of.
fn base<'a>(info: &FrameInfo, number: usize, before: Option<&'a Frame>) -> Option<&'a Tiles> {
    before.filter(|_| info.flags & FrameInfo::whole_flag(number) == 0).map(|before| &*before.layers[number].0)
}

impl Coding {
    fn of(stream: &[u8], tiles: &Tiles, before: Option<&Tiles>) -> Self {
        let gives_it = |skip_options: &SkipOptions| encode(tiles, before, skip_options).0 == stream;
        let as_drawn = || {
            // No pixel has both pens, so every tile that is drawn over these changes.
            let mut drawn = [false; TILES];
            layer::decode(stream, 0, &mut [[u64::MAX; 2]; TILES], &mut drawn).ok()?;
            for ((drawn, tile), old) in drawn.iter_mut().zip(tiles).zip(before?) {
                *drawn &= tile == old;
            }
            let marks = |eight: &[bool]| eight.iter().rev().fold(0, |marks, &drawn| marks << 1 | u8::from(drawn));
            let skip_options =
                |skips_singly| SkipOptions { redrawn: drawn.chunks(8).map(marks).collect(), skips_singly };
            [false, true].map(skip_options).into_iter().find(gives_it)
        };
        let skip_options = Some(SkipOptions::default()).filter(gives_it).or_else(as_drawn);
        skip_options.map_or_else(|| Self::Stream(stream.to_vec()), Self::Encoded)
    }
}

impl StoredFrame {
    pub fn new(frame: &Frame, before: Option<&Frame>, info: &FrameInfo, streams: [&[u8]; 3]) -> Self {
        let coding = |number: usize| Coding::of(streams[number], &frame.layers[number].0, base(info, number, before));
        Self { content: content_of(frame), info: info.without_derived_fields(), codings: std::array::from_fn(coding) }
    }

    /// A layer in this frame's coding, unless that is a stream of other pixels.
    fn write(&self, number: usize, frame: &Frame, before: Option<&Frame>) -> Option<Vec<u8>> {
        let tiles = &*frame.layers[number].0;
        match &self.codings[number] {
            Coding::Encoded(skip_options) => Some(encode(tiles, base(&self.info, number, before), skip_options).0),
            Coding::Stream(stream) => {
                let mut decoded = before.map_or([[0; 2]; TILES], |before| *before.layers[number].0);
                layer::decode(stream, 0, &mut decoded, &mut [false; TILES]).ok()?;
                (decoded == *tiles).then(|| stream.clone())
            }
        }
    }
}

impl Layout {
    /// The content of the sections of layers and of frames. Each frame is coded as the stored one that it comes from, so
    /// a layer keeps its bytes unless it, or the layer that it rests on, has changed. New frames are by `author`.
    pub fn encode(&self, frames: &[Frame], author: Id) -> Result<(Vec<u8>, Vec<u8>)> {
        let (mut streams, mut infos) = (vec![0; CRC], Vec::new());
        for (index, (frame, origin)) in frames.iter().zip(self.origins(frames)).enumerate() {
            let before = index.checked_sub(1).map(|before| &frames[before]);
            let stored = origin.map(|origin| &self.frames[origin]);
            let mut info = frame.describe(stored.map_or(FrameInfo { author, ..FrameInfo::default() }, |old| old.info));
            // A frame that has become the first has nothing to rest on.
            let stored = stored.filter(|_| index > 0 || origin == Some(0));
            for (number, layer) in frame.layers.iter().enumerate() {
                let stream = stored.and_then(|stored| stored.write(number, frame, before)).unwrap_or_else(|| {
                    let (stream, is_whole) =
                        encode(&layer.0, before.map(|before| &*before.layers[number].0), &SkipOptions::default());
                    let flag = FrameInfo::whole_flag(number);
                    info.flags = info.flags & !flag | if is_whole { flag } else { 0 };
                    stream
                });
                info.sizes[number] = stream.len() as u16;
                streams.extend(stream);
            }
            limits::NOTE_BYTES.check(streams.len() as u64)?;
            infos.extend(info.to_bytes());
        }
        Ok((streams, infos))
    }

    /// For each frame, the stored one that it is, or is an edit of.
    fn origins(&self, frames: &[Frame]) -> Vec<Option<usize>> {
        let contents: Vec<u64> = frames.iter().map(content_of).collect();
        let is_in_place = |index: usize| self.frames.get(index).map(|old| &old.content) == contents.get(index);
        let displaced = (0..self.frames.len()).filter(|&index| !is_in_place(index));
        let displaced: HashMap<u64, usize> = displaced.map(|index| (self.frames[index].content, index)).collect();
        let origin = |index: usize| {
            let edited = (frames.len() == self.frames.len()).then_some(index);
            if is_in_place(index) { Some(index) } else { displaced.get(&contents[index]).copied().or(edited) }
        };
        (0..frames.len()).map(origin).collect()
    }
}
