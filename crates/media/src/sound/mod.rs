//! Mixing a soundtrack, and changing the sample rate or the loudness of a recording.

mod clip;
mod dot;
mod filter;
mod limiter;
mod loudness;
mod mix;
mod resample;
mod signal;

pub use clip::Clip;
#[doc(hidden)]
pub use loudness::Levelled;
pub use mix::Mix;
pub(crate) use resample::Resampler;
#[doc(hidden)]
pub use resample::resample;
#[doc(hidden)]
pub use signal::Signal;

use crate::Tags;

/// The 16-bit value that stands for 1.0.
pub(crate) const FULL_SCALE: f32 = 32768.0;

#[inline]
pub(crate) fn to_16_bits(sample: f32) -> i16 {
    (sample * FULL_SCALE).round() as i16
}

/// What is known of 16-bit sound before its samples are written.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// Samples a second in each channel.
    pub rate: u32,
    /// How many channels are interleaved.
    pub channels: u16,
    /// The samples of each channel.
    pub length: u64,
    /// What players show.
    pub title: Option<String>,
    /// The samples that a player may repeat.
    pub repeat: Option<std::ops::Range<u64>>,
    /// What else the file says about itself. [`Piece::title`] takes the place of the title in here.
    pub tags: Tags,
}

impl Piece {
    /// One with no tags and no loop.
    pub fn new(rate: u32, channels: u16, length: u64) -> Self {
        Self { rate, channels, length, title: None, repeat: None, tags: Tags::default() }
    }

    pub(crate) fn all_tags(&self) -> Tags {
        Tags { title: self.title.clone().or_else(|| self.tags.title.clone()), ..self.tags.clone() }
    }
}
