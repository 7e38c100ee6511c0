//! A mono AAC-LC encoder that is built for speed.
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
/// The decoded samples that come before the first real one: a frame of overlap, and a frame of looking for attacks.
pub const DELAY: usize = 2 * FRAME_SAMPLES;

/// The lines of one short window.
const SHORT_LINES: usize = 128;
const SHORT_WINDOWS: usize = FRAME_SAMPLES / SHORT_LINES;
/// The standard's limit of 6144 bits for a channel.
pub const MOST_PACKET_BYTES: usize = 768;

/// The lowest sample rate that holds the bandwidth of the voices, or else the highest.
pub fn rate_for(track: &Soundtrack) -> u32 {
    // The resampler removes the very top of a voice's band anyway, so 16364 Hz fits in 16000 Hz.
    const USED_SHARE: f64 = 0.97;
    let heard = track.voices.iter().filter(|voice| !voice.samples.is_empty() && !voice.starts.is_empty());
    let needed = heard.map(|voice| voice.rate.as_f64() * USED_SHARE).fold(0.0, f64::max);
    let [.., highest] = &LAYOUTS;
    LAYOUTS.iter().find(|layout| f64::from(layout.rate) >= needed).unwrap_or(highest).rate
}

/// Turns frames of samples into raw AAC packets.
pub struct Encoder {
    layout: &'static Layout,
    /// The two frames under the window and the one after them, scaled as 16-bit samples.
    history: [f32; 3 * FRAME_SAMPLES],
    switcher: Switcher,
    transform: Transform,
    quantiser: Quantiser,
    bits: Bits,
}

impl Encoder {
    /// An encoder for one of the rates that [`rate_for`] gives.
    pub fn new(rate: u32) -> Result<Self> {
        let layout = LAYOUTS.iter().find(|layout| layout.rate == rate).ok_or_else(|| {
            Error::unsupported("no AAC at this sample rate").expected("16000, 24000, 32000 or 48000", rate)
        })?;
        Ok(Self {
            layout,
            history: [0.0; 3 * FRAME_SAMPLES],
            switcher: Switcher::default(),
            transform: Transform::new(),
            quantiser: Quantiser::new(layout),
            bits: Bits::new(),
        })
    }

    /// The sample rate as an `AudioSpecificConfig` states it.
    pub fn frequency_index(&self) -> u8 {
        self.layout.frequency_index
    }

    /// Takes samples in `-1.0..=1.0` and appends one packet, which lags them by [`DELAY`].
    pub fn encode(&mut self, samples: &[f32; FRAME_SAMPLES], packet: &mut Vec<u8>) {
        self.history.copy_within(FRAME_SAMPLES.., 0);
        for (kept, sample) in self.history[2 * FRAME_SAMPLES..].iter_mut().zip(samples) {
            *kept = if sample.is_nan() { 0.0 } else { sample.clamp(-1.0, 1.0) * FULL_SCALE };
        }
        let sequence = self.switcher.next(&self.history[FRAME_SAMPLES..]);
        let spectrum = self.transform.spectrum(&self.history[..2 * FRAME_SAMPLES], sequence);
        self.quantiser.analyse(spectrum, sequence == Sequence::Short);
        // Only loud sound that fills a wide band needs more than one turn.
        for coarseness in 0.. {
            packet::write(sequence, self.quantiser.quantise(coarseness), &mut self.bits);
            if self.bits.bytes().len() <= MOST_PACKET_BYTES {
                break;
            }
        }
        packet.extend_from_slice(self.bits.bytes());
    }
}
