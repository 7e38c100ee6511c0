//! The video track: its size, and which of its samples are key frames.

use std::io::{Seek, Write};

use parapara_core::{AnimationInfo, Error, Frame, Result, TICKS_PER_SECOND, limits};

use super::{
    boxes::Atom,
    file::File,
    index::{Kind, Media, ONE, TIMESCALE, description},
    options::Options,
    outline::Outline,
    pace::Pace,
    track::Track,
};
use crate::{
    h264::{self, Encoder, LENGTH_BYTES, Load},
    raster::Raster,
};

const MIN_KEY_INTERVAL: u32 = 4 * TIMESCALE;
const MAX_KEY_INTERVAL: u32 = 10 * TIMESCALE;
/// Between the two intervals, a key frame is due once the samples since the last weigh this many times as much as it.
const KEY_WEIGHT: usize = 16;

pub(super) struct Video {
    encoder: Encoder,
    scale: usize,
    pub pace: Pace,
    pub track: Track,
    /// Where the samples that are written end.
    pub time: u64,
    written: u32,
    /// Sample numbers, counted from 1.
    keys: Vec<u32>,
    /// `None` at the start of an animation.
    group: Option<Group>,
    sample: Vec<u8>,
}

/// A key frame and the samples since.
struct Group {
    key_bytes: usize,
    other_bytes: usize,
    time: u32,
}

impl Group {
    fn has_room_for(&self, duration: u32) -> bool {
        self.time + duration <= MAX_KEY_INTERVAL
            && (self.time < MIN_KEY_INTERVAL || self.other_bytes / KEY_WEIGHT < self.key_bytes)
    }
}

impl Video {
    /// A track for `clips`, as wide as the widest and as high as the highest.
    pub fn new(clips: &[Outline], options: &Options) -> Result<Self> {
        let (mut size, mut ticks, mut max_frames) = ((0, 0), 0, 0);
        if clips.is_empty() || clips.iter().any(|clip| clip.runs.is_empty()) {
            return Err(Error::request("the animation has no frames"));
        }
        for clip @ Outline { info, .. } in clips {
            Raster::new(info.width, info.height, &info.palette, options.scale)?;
            if let Some(index) = clip.durations().position(|ticks| ticks == 0) {
                return Err(Error::request(format!("frame {index} lasts no time")));
            }
            let (width, height) = h264::scaled_size(info, options.scale);
            size = (width.max(size.0), height.max(size.1));
            ticks += clip.runs.iter().map(|&(frames, ticks)| frames as u64 * u64::from(ticks)).sum::<u64>();
            max_frames = clip.runs.iter().map(|(frames, _)| frames).sum::<usize>().max(max_frames);
        }
        limits::OUTPUT_SECONDS.check(ticks.div_ceil(TICKS_PER_SECOND.into()))?;
        let size = options.canvas.map_or(size, |canvas| canvas.around(size));
        limits::OUTPUT_PIXELS.check((size.0 as u64).saturating_mul(size.1 as u64))?;
        let (encoder, scale) = (Encoder::new(size, max_frames)?, options.scale);
        let pace = if options.constant_rate { Pace::constant_for(clips) } else { Pace::Variable };
        let track = Track::new(TIMESCALE, 0, clips.iter().flat_map(|clip| pace.samples(clip)).flatten());
        let (keys, sample) = Default::default();
        Ok(Self { encoder, scale, pace, track, time: 0, written: 0, keys, group: None, sample })
    }

    /// Begins the next animation, on a key frame.
    pub fn start(&mut self, info: &AnimationInfo) {
        self.encoder.start(info, self.scale);
        self.group = None;
    }

    pub fn write(&mut self, frame: &Frame<'_>, duration: u32, file: &mut File<impl Write + Seek>) -> Result<()> {
        self.group.take_if(|group| !group.has_room_for(duration));
        self.sample.clear();
        self.encoder.encode(frame, self.group.is_none(), &mut self.sample);
        let bytes = self.sample.len();

        (self.written, self.time) = (self.written + 1, self.time + u64::from(duration));
        if let Some(group) = &mut self.group {
            (group.other_bytes, group.time) = (group.other_bytes + bytes, group.time + duration);
        } else {
            self.keys.push(self.written);
            self.group = Some(Group { key_bytes: bytes, other_bytes: 0, time: duration });
        }
        file.put(&mut self.track, &self.sample)
    }

    /// The most bytes that the list of key frames can take.
    pub fn max_key_bytes(&self, clips: usize) -> usize {
        4 * ((self.track.played.end / u64::from(MIN_KEY_INTERVAL)) as usize + clips)
    }

    pub fn media(&self) -> Result<Media<'_>> {
        const DOTS_PER_INCH: u32 = 72 * ONE;
        const COLOUR_BITS: u16 = 24;
        const NO_COLOUR_TABLE: u16 = 0xFFFF;
        const BT_709: u16 = 1;
        let (width, height) = (self.encoder.size().0 as u16, self.encoder.size().1 as u16);
        let entry = description(b"avc1")
            .words(&[0; 4])
            .halves(&[width, height])
            .words(&[DOTS_PER_INCH, DOTS_PER_INCH, 0])
            .halves(&[1]) // Frames in a sample.
            .bytes(&[0; 32]) // The encoder's name.
            .halves(&[COLOUR_BITS, NO_COLOUR_TABLE])
            .with(self.decoder_config()?)
            // The primaries, transfer and matrix, in limited range, as in the stream itself.
            .with(Atom::new(b"colr").bytes(b"nclx").halves(&[BT_709; 3]).bytes(&[0]))
            .with(Atom::new(b"pasp").words(&[1, 1]));
        let keys = Atom::full(b"stss", 0, 0).table(self.keys.iter().map(|&number| [number]));
        let (header, tables) = (Atom::full(b"vmhd", 0, 1).words(&[0, 0]), self.track.tables(entry, Some(keys)));
        Ok(Media { kind: Kind::Video(width, height), track: &self.track, header, tables })
    }

    fn decoder_config(&self) -> Result<Atom<'_>> {
        let load = |(bytes, units)| Load { bytes: bytes as usize, seconds: f64::from(units) / f64::from(TIMESCALE) };
        let [sequence, picture] = self.encoder.parameter_sets(self.track.samples().map(load))?;
        // The high bits of the length's size and of the count of sets are reserved, and set.
        Ok(Atom::new(b"avcC")
            .bytes(&[1])
            .bytes(&sequence[1..4]) // The profile, its constraints and the level.
            .bytes(&[0xFC | (LENGTH_BYTES as u8 - 1), 0xE0 | 1])
            .halves(&[sequence.len() as u16])
            .bytes(&sequence)
            .bytes(&[1])
            .halves(&[picture.len() as u16])
            .bytes(&picture))
    }
}
