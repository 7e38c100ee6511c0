//! Mixing a soundtrack, and changing the sample rate of a recording.

mod clip;
mod filter;
mod mix;
mod resample;

pub use clip::Clip;
pub use mix::Mix;
#[doc(hidden)]
pub use resample::{Resampler, resample};

/// The 16-bit value that stands for 1.0.
pub(crate) const FULL_SCALE: f32 = 32768.0;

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
}

impl Piece {
    /// One with no title and no loop.
    pub fn new(rate: u32, channels: u16, length: u64) -> Self {
        Self { rate, channels, length, title: None, repeat: None }
    }
}
