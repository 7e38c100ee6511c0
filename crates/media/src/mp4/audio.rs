//! The sound track.

use std::io::{Seek, Write};

use parapara_core::{Result, limits};

use super::{
    boxes::Atom,
    file::File,
    index::{Kind, Media, TIMESCALE, description},
    track::Track,
};
use crate::{
    aac::{DELAY, Encoder, FRAME_SAMPLES},
    sound::Signal,
};

/// One unbroken AAC stream, which any number of signals fill in turn. Lengths count the samples of one channel.
pub(super) struct Audio {
    encoder: Encoder,
    pub track: Track,
    channels: usize,
    length: u64,
    /// How far the track has been filled.
    position: u64,
    /// How far it has been encoded: to the last whole frame before `position`.
    encoded: u64,
    /// The samples from `encoded` on. A signal may have given more than reach to `position`.
    pending: Vec<f32>,
}

impl Audio {
    pub fn new(rate: u32, channels: u16, length: u64) -> Result<Self> {
        let encoder = Encoder::new(rate, channels)?;
        limits::OUTPUT_SECONDS.check(length.div_ceil(rate.into()))?;
        let (frame, end) = (FRAME_SAMPLES as u64, DELAY as u64 + length);
        let durations = (0..end).step_by(FRAME_SAMPLES).map(|start| frame.min(end - start) as u32);
        let track = Track::new(rate, DELAY as u64, durations);
        Ok(Self { encoder, track, channels: channels.into(), length, position: 0, encoded: 0, pending: Vec::new() })
    }

    /// The sample nearest to a time of the movie.
    pub fn sample_at(time: u64, rate: u32) -> u64 {
        (time * u64::from(rate) + u64::from(TIMESCALE / 2)) / u64::from(TIMESCALE)
    }

    /// Writes one chunk, up to the sample `end`. Where `signal` has run out, the track is silent.
    pub fn fill_to(&mut self, end: u64, signal: &mut dyn Signal, file: &mut File<impl Write + Seek>) -> Result<()> {
        self.position = end.min(self.length);
        let wanted = self.unencoded();
        while self.pending.len() < wanted && signal.append(&mut self.pending) {}
        self.pending.resize(self.pending.len().max(wanted), 0.0);
        self.encode(wanted / self.channels / FRAME_SAMPLES, file)
    }

    /// Drops what the last signal gave beyond its time, so that the next starts on its own sample.
    pub fn cut(&mut self) {
        self.pending.truncate(self.unencoded());
    }

    /// Writes the rest of the track, a second in each chunk.
    pub fn finish(&mut self, signal: &mut dyn Signal, file: &mut File<impl Write + Seek>) -> Result<()> {
        while self.position < self.length {
            self.fill_to(self.position + u64::from(self.track.timescale), signal, file)?;
        }
        self.cut();
        // One more frame than there are packets, because the encoder reads ahead.
        let frames = self.track.sample_count() + 1 - self.encoded as usize / FRAME_SAMPLES;
        self.pending.resize(frames * FRAME_SAMPLES * self.channels, 0.0);
        self.encode(frames, file)
    }

    fn unencoded(&self) -> usize {
        (self.position - self.encoded) as usize * self.channels
    }

    fn encode(&mut self, frames: usize, file: &mut File<impl Write + Seek>) -> Result<()> {
        let frame_length = FRAME_SAMPLES * self.channels;
        for frame in self.pending.chunks_exact(frame_length).take(frames) {
            if let Some(packet) = self.encoder.encode(frame) {
                file.put(&mut self.track, packet)?;
            }
        }
        self.track.end_chunk();
        self.pending.drain(..frames * frame_length);
        self.encoded += (frames * FRAME_SAMPLES) as u64;
        Ok(())
    }

    /// `id` is the number of the track.
    pub fn media(&self, id: u16) -> Media<'_> {
        const SAMPLE_BITS: u16 = 16;
        let entry = description(b"mp4a")
            .words(&[0, 0])
            .halves(&[self.channels as u16, SAMPLE_BITS, 0, 0, self.track.timescale as u16, 0])
            .with(Atom::full(b"esds", 0, 0).bytes(&self.stream_descriptor(id)));
        // Each packet needs the one before. Without this group, Apple's players ignore the edit list's delay.
        let group = Atom::full(b"sgpd", 1, 0).bytes(b"roll").words(&[2, 1]).bytes(&(-1i16).to_be_bytes());
        let members = Atom::full(b"sbgp", 0, 0).bytes(b"roll").words(&[1, self.track.sample_count() as u32, 1]);
        let tables = self.track.tables(entry, None).with_all([group, members]);
        Media { kind: Kind::Sound, track: &self.track, header: Atom::full(b"smhd", 0, 0).words(&[0]), tables }
    }

    /// MPEG-4's `ES_Descriptor`.
    fn stream_descriptor(&self, id: u16) -> Vec<u8> {
        const STREAM: u8 = 3;
        const DECODER: u8 = 4;
        const CODEC: u8 = 5;
        const SYNC_LAYER: u8 = 6;
        /// MPEG-4 audio, in an audio stream, with no stated buffer size.
        const AAC: [u8; 5] = [0x40, 0x15, 0, 0, 0];
        const AS_IN_MP4: u8 = 2;
        let descriptor = |tag: u8, parts: &[&[u8]]| {
            let body = parts.concat();
            [vec![tag, 0x80, 0x80, 0x80, body.len() as u8], body].concat()
        };
        let rates = self.track.bit_rates().map(u32::to_be_bytes);
        let decoder = descriptor(DECODER, &[&AAC, rates.as_flattened(), &descriptor(CODEC, &[&self.encoder.config()])]);
        descriptor(STREAM, &[&id.to_be_bytes(), &[0], &decoder, &descriptor(SYNC_LAYER, &[&[AS_IN_MP4]])])
    }
}
