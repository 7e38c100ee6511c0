//! The choices for a game's music and samples.

use std::path::PathBuf;
use std::time::Duration;

use parapara_nitro::sound::{Interpolation, Length, RenderOptions};

const DEFAULT_LOOPS: u32 = 2;
const DEFAULT_FADE: Duration = Duration::from_secs(8);

/// What is made of sound archives, sequences and waves.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct SoundOptions {
    /// One song or effect, by its number or name.
    pub sequence: Option<String>,
    /// One wave of a wave archive.
    pub wave: Option<usize>,
    /// Whether the effects of an archive's sequence archives are rendered too.
    pub effects: bool,
    /// Exactly this much of each song, with no fade.
    pub length: Option<Duration>,
    /// The fade after a song's last loop; by default 8 seconds.
    pub fade: Option<Duration>,
    /// Whether each track becomes a file of its own.
    pub stems: bool,
    /// The tracks that are heard, from 0 to 15; none means all.
    pub tracks: Vec<u8>,
    /// How waves are read between their samples.
    pub interpolation: Interpolation,
    /// The bank of a sequence that is in no archive.
    pub bank: Option<PathBuf>,
    /// The wave archives of a bank that is in no archive, in the order of its slots.
    pub waves: Vec<PathBuf>,
    /// What is added to a song's level before it can clip, in decibels.
    pub gain: Option<f64>,
}

impl SoundOptions {
    pub(crate) fn render(&self, loops: Option<u32>) -> RenderOptions {
        let mut options = RenderOptions::default();
        let looped = Length::Loops(loops.unwrap_or(DEFAULT_LOOPS), self.fade.unwrap_or(DEFAULT_FADE));
        options.length = self.length.map_or(looped, Length::Exactly);
        options.interpolation = self.interpolation;
        options.gain = (self.gain.unwrap_or(0.0) * 100.0).round() as i16;
        options.tracks = self.tracks.iter().map(|track| 1 << (track & 15)).reduce(|a, b| a | b).unwrap_or(u16::MAX);
        options
    }
}
