//! An AAC-LC encoder for one or two channels, built for speed.
//!
//! It aims at a constant quality and not at a bit rate, so a frame is quantised once, with no search.

mod bits;
mod huffman;
mod packet;
mod quantise;
mod switching;
mod tables;
#[cfg(test)]
mod tests;
mod transform;

use parapara_core::{Error, Result, Soundtrack};

use self::{
    bits::Bits,
    quantise::Quantiser,
    switching::{Sequence, Switcher},
    tables::{LAYOUTS, Layout},
    transform::Transform,
};
use crate::sound::FULL_SCALE;

/// The samples in one packet.
pub const FRAME_SAMPLES: usize = 1024;
/// The decoded samples that come before the first real one: the frame that the first window overlaps.
pub const DELAY: usize = FRAME_SAMPLES;
/// A player that ignores the edit list plays the sound [`DELAY`] late. At this rate, that is 43 ms.
const MIN_CHOSEN_RATE: u32 = 24_000;

/// The lines of one short window.
const SHORT_LINES: usize = 128;
const SHORT_WINDOWS: usize = FRAME_SAMPLES / SHORT_LINES;
/// The standard's limit of 6144 bits for a channel.
const MAX_CHANNEL_BYTES: usize = 768;

/// The lowest sample rate that holds the bandwidth of the voices, or else the highest.
pub fn rate_for(track: &Soundtrack) -> u32 {
    let heard = track.voices.iter().filter(|voice| !voice.samples.is_empty() && !voice.starts.is_empty());
    rate_holding(heard.map(|voice| voice.rate.as_f64()).fold(0.0, f64::max))
}

/// The lowest sample rate that holds the bandwidth of a recording at `source_rate`, or else the highest.
pub fn rate_holding(source_rate: f64) -> u32 {
    // The resampler removes the very top of the band anyway, so 32728 Hz fits in 32000 Hz.
    const USED_SHARE: f64 = 0.97;
    let needed = (source_rate * USED_SHARE).max(MIN_CHOSEN_RATE.into());
    let [.., highest] = &LAYOUTS;
    LAYOUTS.iter().find(|layout| f64::from(layout.rate) >= needed).unwrap_or(highest).rate
}

/// Turns frames of samples into raw AAC packets.
pub struct Encoder {
    layout: &'static Layout,
    channels: Vec<Channel>,
    has_read_ahead: bool,
    transform: Transform,
    bits: Bits,
}

/// Each channel is coded by itself, with its own windows.
struct Channel {
    /// The two frames under the window and the one after them, scaled as 16-bit samples.
    history: [f32; 3 * FRAME_SAMPLES],
    switcher: Switcher,
    sequence: Sequence,
    quantiser: Quantiser,
}

impl Channel {
    fn advance<'a>(&mut self, samples: impl Iterator<Item = &'a f32>) {
        self.history.copy_within(FRAME_SAMPLES.., 0);
        for (kept, sample) in self.history[2 * FRAME_SAMPLES..].iter_mut().zip(samples) {
            *kept = if sample.is_nan() { 0.0 } else { sample.clamp(-1.0, 1.0) * FULL_SCALE };
        }
        self.sequence = self.switcher.next(&self.history[FRAME_SAMPLES..]);
    }
}

impl Encoder {
    /// An encoder for 16, 24, 32 or 48 kHz.
    pub fn new(rate: u32, channels: u16) -> Result<Self> {
        let layout = LAYOUTS.iter().find(|layout| layout.rate == rate).ok_or_else(|| {
            Error::unsupported("no AAC at this sample rate").expected("16000, 24000, 32000 or 48000", rate)
        })?;
        if !(1..=2).contains(&channels) {
            let error = Error::unsupported("no AAC with this many channels").expected("1 or 2", channels);
            return Err(error.advising("WAV keeps them all"));
        }
        let channel = |_| Channel {
            history: [0.0; 3 * FRAME_SAMPLES],
            switcher: Switcher::default(),
            sequence: Sequence::Long,
            quantiser: Quantiser::new(layout),
        };
        let channels = (0..channels).map(channel).collect();
        Ok(Self { layout, channels, has_read_ahead: false, transform: Transform::new(), bits: Bits::new() })
    }

    /// The `AudioSpecificConfig`. It ends by denying SBR, which decoders otherwise prepare for at 24 kHz and below.
    pub fn config(&self) -> [u8; 5] {
        const LOW_COMPLEXITY: u16 = 2;
        let fields = LOW_COMPLEXITY << 11 | u16::from(self.layout.frequency_index) << 7;
        let [high, low] = (fields | (self.channels.len() as u16) << 3).to_be_bytes();
        [high, low, 0x56, 0xE5, 0]
    }

    /// Takes a frame of interleaved samples in `-1.0..=1.0`, and gives the packet of the frame before it.
    ///
    /// The first frame gives none: the encoder reads a frame ahead, to see an attack before its window comes.
    pub fn encode(&mut self, samples: &[f32]) -> Option<&[u8]> {
        match &mut self.channels[..] {
            [mono] => mono.advance(samples.iter()),
            pair => (0..).zip(pair).for_each(|(first, channel)| channel.advance(samples[first..].iter().step_by(2))),
        }
        if !std::mem::replace(&mut self.has_read_ahead, true) {
            return None;
        }
        for Channel { history, sequence, quantiser, .. } in &mut self.channels {
            let spectrum = self.transform.spectrum(&history[..2 * FRAME_SAMPLES], *sequence);
            quantiser.analyse(spectrum, *sequence == Sequence::Short);
        }
        // Only loud sound that fills a wide band needs more than one turn.
        for coarseness in 0.. {
            let frames = self.channels.iter_mut().map(|own| (own.sequence, own.quantiser.quantise(coarseness)));
            packet::write(frames, &mut self.bits);
            if self.bits.bytes().len() <= MAX_CHANNEL_BYTES * self.channels.len() {
                break;
            }
        }
        Some(self.bits.bytes())
    }
}
