//! The instruments of a bank, and the programs that spread them over the keys.

use serde::{Deserialize, Serialize};

/// What makes an instrument's sound.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tone {
    /// Nothing; only among the keys of a drum set or a split.
    Empty,
    /// A wave.
    Sample,
    /// A square wave.
    Square,
    /// Noise.
    Noise,
    /// A wave by its address in memory, which no file can play.
    Address,
    /// A placeholder.
    Silent,
}

/// One sound with its envelope.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Instrument {
    /// What sounds.
    #[serde(deserialize_with = "crate::any_case::deserialize")]
    pub tone: Tone,
    /// The wave's number, or a square wave's duty from 0 to 6.
    pub wave: u16,
    /// Which of the bank's four wave archives has it.
    pub slot: u16,
    /// The key at which the wave plays at its own rate.
    pub root_key: u8,
    /// Attack, decay, sustain and release, 0 to 127. A release of 255 means that notes' lengths are ignored.
    pub envelope: [u8; 4],
    /// 64 is the middle.
    pub pan: u8,
}

/// The keys up to one bound, in a split.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Region {
    /// The highest key.
    pub up_to: u8,
    /// What they play.
    pub instrument: Instrument,
}

/// What one program number plays.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Program {
    /// One instrument for all keys.
    Single(Instrument),
    /// One for each key.
    Drums {
        /// The key of the first.
        lowest_key: u8,
        /// At least one.
        keys: Vec<Instrument>,
    },
    /// Up to eight ranges of keys, ascending.
    Split(Vec<Region>),
}
