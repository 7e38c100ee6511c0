//! Mixing a soundtrack, and changing the sample rate of a recording.

mod filter;
mod mix;
mod resample;

pub use mix::Mix;
pub use resample::{Resampler, resample};

/// The 16-bit value that stands for 1.0.
pub(crate) const FULL_SCALE: f32 = 32768.0;
