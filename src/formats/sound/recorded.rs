//! Waves and streams as clips of plain sound, and the way back.

use parapara_core::{Error, Pcm, Result};
use parapara_media::sound::Clip;
use parapara_nitro::sound::{Encoding, Stream, Wave};

use super::describe::RecordingFields;

/// The lowest sample rate with which a WAV can still be read back. Only a damaged file states less.
const MIN_RATE: u16 = 100;
/// A stream counts as in tune if it plays within one part in this many of its rate, which is about 9 cents.
const TUNING_TOLERANCE: u32 = 200;

/// What waves and streams have in common.
pub(super) trait Recorded: Sized + Clone {
    fn parse(data: &[u8]) -> Result<Self>;
    fn to_bytes(&self) -> Result<Vec<u8>>;
    fn fields(&self) -> RecordingFields;
    fn pcm(&self) -> Pcm;

    fn encoding(&self) -> Encoding {
        self.fields().encoding
    }

    fn clip(&self) -> Clip {
        let mut pcm = self.pcm();
        pcm.rate = pcm.rate.max(MIN_RATE.into());
        let end = pcm.samples.len() / usize::from(pcm.channels);
        Clip { pcm, repeat: self.fields().loop_start.map(|start| start..end).filter(|repeat| !repeat.is_empty()) }
    }

    /// Encodes `clip`. Without a `rate`, the clip's own is kept, or divided until it fits the format's 16 bits.
    fn from_clip(clip: &Clip, encoding: Encoding, rate: Option<u32>, warn: &dyn Fn(Error)) -> Result<Self>;

    /// Copies the hardware timer value of `old` if the sample rates are equal, so that the pitch stays exactly the
    /// same.
    fn tuned_like(self, old: &Self) -> Self;
}

/// The mean of a clip's channels.
fn mono(Clip { pcm, repeat }: &Clip) -> Clip {
    let mean = |frame: &[i16]| (frame.iter().map(|&s| i32::from(s)).sum::<i32>() / frame.len() as i32) as i16;
    let samples = pcm.samples.chunks(pcm.channels.max(1).into()).map(mean).collect();
    Clip { pcm: Pcm { rate: pcm.rate, channels: 1, samples }, repeat: repeat.clone() }
}

fn fitted(clip: &Clip, rate: Option<u32>, unit: usize) -> Result<(Pcm, Option<usize>)> {
    let own = clip.pcm.rate / clip.pcm.rate.div_ceil(u16::MAX.into()).max(1);
    clip.fitted(rate.unwrap_or(own), unit).map(|Clip { pcm, repeat }| (pcm, repeat.map(|repeat| repeat.start)))
}

impl Recorded for Wave {
    fn parse(data: &[u8]) -> Result<Self> {
        Self::parse(data)
    }

    fn to_bytes(&self) -> Result<Vec<u8>> {
        Self::to_bytes(self)
    }

    fn fields(&self) -> RecordingFields {
        let (samples, loop_start) = (self.sample_count(), self.loop_start());
        RecordingFields { encoding: self.encoding, rate: self.rate, channels: None, samples, loop_start }
    }

    fn pcm(&self) -> Pcm {
        Pcm { rate: self.rate.into(), channels: 1, samples: self.samples() }
    }

    fn from_clip(clip: &Clip, encoding: Encoding, rate: Option<u32>, _: &dyn Fn(Error)) -> Result<Self> {
        let (pcm, loop_start) = fitted(&mono(clip), rate, encoding.samples_per_word())?;
        Self::encode(&pcm, encoding, loop_start)
    }

    fn tuned_like(mut self, old: &Self) -> Self {
        self.timer = if self.rate == old.rate { old.timer } else { self.timer };
        self
    }
}

impl Recorded for Stream {
    fn parse(data: &[u8]) -> Result<Self> {
        Self::parse(data)
    }

    fn to_bytes(&self) -> Result<Vec<u8>> {
        Self::to_bytes(self)
    }

    fn fields(&self) -> RecordingFields {
        let (samples, loop_start) = (self.sample_count as usize, self.looping.then_some(self.loop_start as usize));
        RecordingFields {
            encoding: self.encoding,
            rate: self.rate,
            channels: Some(self.channels.into()),
            samples,
            loop_start,
        }
    }

    fn pcm(&self) -> Pcm {
        Self::pcm(self)
    }

    fn from_clip(clip: &Clip, encoding: Encoding, rate: Option<u32>, warn: &dyn Fn(Error)) -> Result<Self> {
        let (pcm, loop_start) = fitted(clip, rate, 1)?;
        let stream = Self::encode(&pcm, encoding, loop_start)?;
        let played = stream.played_rate();
        if played.abs_diff(pcm.rate) > pcm.rate / TUNING_TOLERANCE {
            let problem = format!("the console plays a stream of {} Hz at {played} Hz, which is sharp", pcm.rate);
            warn(Error::request(problem).advising(format!("a rate of {played} is in tune")));
        }
        Ok(stream)
    }

    fn tuned_like(mut self, old: &Self) -> Self {
        self.timer = if self.rate == old.rate { old.timer } else { self.timer };
        self
    }
}

/// An empty wave, to take the place of one that could not be read.
pub(super) fn empty_wave() -> Wave {
    let mut wave = Wave::default();
    (wave.encoding, wave.rate, wave.timer) = (Encoding::Pcm8, 256, u16::MAX);
    wave
}
