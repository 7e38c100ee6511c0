//! A whole recording with its loop, and fitting that to a sampler.

use std::ops::Range;

use parapara_core::{Error, Pcm, Rate, Result, limits};

use super::{FULL_SCALE, resample};

/// How far a loop may be stretched: half a cent.
const MAX_STRETCH: f64 = 0.0003;
/// A loop is repeated until it fills whole units, which needs no resampling, only if it then stays within this length.
const MAX_REPEATED: usize = 1 << 15;
/// How far the resampler looks to each side, in samples of the lower rate, with room to spare.
const REACH: f64 = 32.0;

/// Sound that is held whole.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clip {
    /// The samples.
    pub pcm: Pcm,
    /// Those of each channel that a player repeats.
    pub repeat: Option<Range<usize>>,
}

impl Clip {
    fn channels(&self) -> usize {
        self.pcm.channels.max(1).into()
    }

    /// The samples of each channel.
    pub fn length(&self) -> usize {
        self.pcm.samples.len() / self.channels()
    }

    /// The same sound at `rate`, ending with its loop, whose ends lie on multiples of `unit`.
    ///
    /// Nothing is cut from the loop or added to it, which would click. It starts a little later, and is repeated until
    /// it fills whole units; a long or resampled one is stretched by at most half a cent.
    #[doc(hidden)]
    pub fn fitted(&self, rate: u32, unit: usize) -> Result<Self> {
        let (unit, from, channels) = (unit.max(1), self.pcm.rate.max(1), self.channels());
        let ratio = f64::from(rate) / f64::from(from);
        limits::IMPORTED_BYTES.check((2.0 * self.pcm.samples.len() as f64 * ratio) as u64)?;
        let Some(repeat) = &self.repeat else {
            let samples = self.stretched(0..self.length(), from as usize, rate as usize);
            return Ok(Self { pcm: Pcm { rate, samples, ..self.pcm }, repeat: None });
        };
        if repeat.is_empty() || repeat.end > self.length() || rate == 0 {
            let error = Error::request("the loop does not lie in the sound");
            return Err(
                error.expected(format!("a part of 0-{}", self.length()), format!("{}-{}", repeat.start, repeat.end))
            );
        }
        let (old, new) = loop_lengths(repeat.len(), ratio, unit);
        let stretch = new as f64 / old as f64;
        // The filter must have left what came before the loop behind, or the loop's ends would not meet.
        let margin = if old == new { 0.0 } else { REACH * stretch.max(1.0) };
        let start = ((repeat.start as f64 * stretch + margin).ceil() as usize).next_multiple_of(unit);
        let needed = (((start + new) as f64 + margin) / stretch).ceil() as usize;
        let mut samples = self.stretched((0..repeat.start).chain(repeat.clone().cycle()).take(needed), old, new);
        samples.truncate((start + new) * channels);
        Ok(Self { pcm: Pcm { rate, samples, ..self.pcm }, repeat: Some(start..start + new) })
    }

    /// The frames at `places`, with `new` for every `old`.
    fn stretched(&self, places: impl Iterator<Item = usize> + Clone, old: usize, new: usize) -> Vec<i16> {
        let (channels, samples) = (self.channels(), &self.pcm.samples);
        if old == new {
            return places.flat_map(|place| &samples[place * channels..][..channels]).copied().collect();
        }
        let channel = |channel: usize| {
            let input: Vec<_> =
                places.clone().map(|at| f32::from(samples[at * channels + channel]) / FULL_SCALE).collect();
            resample(&input, Rate::hertz(old as u32), new as u32)
        };
        let all: Vec<_> = (0..channels).map(channel).collect();
        (0..all[0].len()).flat_map(|at| all.iter().map(move |own| super::to_16_bits(own[at]))).collect()
    }
}

/// The length of a whole number of turns of a loop, before and after it is fitted.
fn loop_lengths(length: usize, ratio: f64, unit: usize) -> (usize, usize) {
    let turns = || (1..).map(|turns| turns * length);
    let whole = turns().take(unit).find(|old| old.is_multiple_of(unit));
    if let Some(old) = whole.filter(|&old| ratio == 1.0 && old <= MAX_REPEATED.max(length)) {
        return (old, old);
    }
    let fit = |old: usize| {
        let exact = old as f64 * ratio;
        let new = (exact / unit as f64).round() as usize * unit;
        ((new as f64 - exact).abs() <= MAX_STRETCH * exact).then_some((old, new))
    };
    turns().find_map(fit).unwrap_or((length, length))
}
