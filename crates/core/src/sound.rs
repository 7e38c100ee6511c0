//! Decoded sound, and the description of a mix.

use std::ops::Range;

/// Plain 16-bit sound.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pcm {
    /// Samples a second in each channel.
    pub rate: u32,
    /// How many channels are interleaved in `samples`.
    pub channels: u16,
    /// The samples.
    pub samples: Vec<i16>,
}

/// An exact sample rate: music recorded at one speed and played at another has no whole number of samples a second.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rate {
    /// How many samples are played in `seconds`. Not 0.
    pub samples: u32,
    /// How long `samples` take. Not 0.
    pub seconds: u32,
}

impl Rate {
    /// A whole number of samples a second.
    pub const fn hertz(samples: u32) -> Self {
        Self { samples, seconds: 1 }
    }

    /// Samples a second.
    pub fn as_f64(self) -> f64 {
        f64::from(self.samples) / f64::from(self.seconds)
    }
}

/// One mono recording and the times at which it plays.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Voice {
    /// The recording.
    pub samples: Vec<i16>,
    /// The rate at which it is played.
    pub rate: Rate,
    /// The ticks at which it starts, ascending. A start cuts off the one before.
    pub starts: Vec<u64>,
}

/// The sound of an animation, not yet mixed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Soundtrack {
    /// What is summed.
    pub voices: Vec<Voice>,
    /// The ticks that are heard. A voice that starts earlier is joined part way.
    pub window: Range<u64>,
}
