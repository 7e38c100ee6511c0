//! Bringing sound to a loudness, as EBU R 128 measures it, with its true peaks under a ceiling.

use ebur128::{EbuR128, Mode};
use parapara_core::{Error, Result};

use super::{Piece, Signal, limiter::Limiter};

/// In decibels. Sound that needs more is hiss or hum, and nobody wants that loud.
const MAX_GAIN: f64 = 24.0;
/// How many decibels the limiter may take off the highest peak. More is heard as distortion.
const MAX_LIMITING: f64 = 18.0;
/// Limiting lowers the loudness, so the gain is found by trying, until it is this close or the tries are used up.
const CLOSE_ENOUGH: f64 = 0.1;
const MAX_TRIES: usize = 6;
/// The miss, in loudness units, that R 128 tolerates.
const TOLERANCE: f64 = 0.5;
/// The length of one of R 128's gating blocks.
const BLOCK_SECONDS: f64 = 0.4;
/// The meter's weighting filter has a corner at 1.7 kHz, and is unstable if the rate cannot hold that.
const MIN_RATE: u32 = 4000;

/// A signal at a chosen loudness. It has the same length, and no delay.
pub struct Levelled<'a> {
    source: &'a mut dyn Signal,
    rate: u32,
    channels: usize,
    /// In decibels, as is the threshold.
    gain: f64,
    /// Where the limiter holds the samples, if it is needed.
    threshold: Option<f64>,
    limiter: Option<Limiter>,
    block: Vec<f32>,
}

struct Measurement {
    /// In LUFS; `None` if all is below R 128's gate of -70.
    loudness: Option<f64>,
    /// The true peak, in dBFS.
    peak: f64,
}

impl<'a> Levelled<'a> {
    /// Reads `source` a few times to find the gain for `target` LUFS, with true peaks of at most `ceiling` dBFS.
    ///
    /// `warn` is told if the target is out of reach. Silence stays silent, with no warning.
    pub fn new(
        source: &'a mut dyn Signal,
        piece: &Piece,
        target: f64,
        ceiling: f64,
        warn: &dyn Fn(&Error),
    ) -> Result<Self> {
        if piece.rate < MIN_RATE {
            let error = Error::unsupported("loudness cannot be measured at this sample rate");
            return Err(error.expected(format_args!("at least {MIN_RATE}"), piece.rate));
        }
        let (rate, channels) = (piece.rate, piece.channels.into());
        let mut levelled =
            Self { source, rate, channels, gain: 0.0, threshold: None, limiter: None, block: Vec::new() };
        let Measurement { loudness, peak } = levelled.measure()?;
        let Some(loudness) = loudness else {
            if peak.is_finite() {
                warn(&Error::request("the sound is too faint or brief to measure, so it is not made louder"));
            }
            levelled.gain = (ceiling - peak).min(0.0);
            return levelled.rewind().map(|()| levelled);
        };
        let max_gain = MAX_GAIN.min(ceiling - peak + MAX_LIMITING);
        levelled.gain = (target - loudness).min(max_gain);
        let reached = if peak + levelled.gain > ceiling {
            levelled.limit(target, ceiling, max_gain)?
        } else {
            loudness + levelled.gain
        };
        if (target - reached).abs() > TOLERANCE {
            let cause = if levelled.gain >= MAX_GAIN { "it is nearly silent" } else { "its peaks would be crushed" };
            warn(&Error::request(format!("the sound reaches {reached:.1} LUFS and not {target}, because {cause}")));
        }
        levelled.rewind().map(|()| levelled)
    }

    /// Sets the limiter, raises the gain by what that takes away, and gives the loudness that is reached.
    fn limit(&mut self, target: f64, ceiling: f64, max_gain: f64) -> Result<f64> {
        let mut threshold = ceiling;
        let mut before: Option<(f64, f64)> = None;
        let mut tries = 0;
        loop {
            self.threshold = Some(threshold);
            let Measurement { loudness, peak } = self.measure()?;
            // The limiter sees samples, and true peaks lie between them. Turning down both its input and its
            // threshold lowers all of its output by exactly that much.
            let (loudness, is_last) = (loudness.unwrap_or(target), tries + 1 == MAX_TRIES);
            let excess = (peak - ceiling).max(if is_last { loudness - target } else { 0.0 }).max(0.0);
            let (reached, is_at_most) = (loudness - excess, self.gain >= max_gain);
            (threshold, tries) = (threshold - excess, tries + 1);
            self.threshold = Some(threshold);
            self.gain -= excess;
            if (target - reached).abs() <= CLOSE_ENOUGH || (is_at_most && reached < target) || is_last {
                return Ok(reached);
            }
            // The harder the limiter works, the less loudness a decibel of gain brings.
            let slope = before.map_or(1.0, |(gain, loudness)| (reached - loudness) / (self.gain - gain));
            before = Some((self.gain, reached));
            let slope = if slope.is_finite() { slope.clamp(0.1, 1.0) } else { 1.0 };
            self.gain = (self.gain + (target - reached) / slope).min(max_gain);
        }
    }

    fn measure(&mut self) -> Result<Measurement> {
        let refused = |error: ebur128::Error| Error::unsupported(format!("loudness cannot be measured: {error}"));
        let mut meter = EbuR128::new(self.channels as u32, self.rate, Mode::I | Mode::TRUE_PEAK).map_err(refused)?;
        self.rewind()?;
        let (mut samples, mut length) = (Vec::new(), 0);
        while self.append(&mut samples) {
            meter.add_frames_f32(&samples).map_err(refused)?;
            length += samples.len() / self.channels;
            samples.clear();
        }
        // Sound that is shorter than a block is padded to one, and rated as if it went on for all of it.
        let block = (f64::from(self.rate) * BLOCK_SECONDS) as usize + 4;
        let silence = |frames: usize| vec![0.0; frames * self.channels];
        meter.add_frames_f32(&silence(block.saturating_sub(length))).map_err(refused)?;
        let dilution = 10.0 * (block as f64 / length.clamp(1, block) as f64).log10();
        let loudness = meter.loudness_global().map_err(refused)? + dilution;
        // This lets the last samples through the filter that finds true peaks.
        meter.add_frames_f32(&silence(64)).map_err(refused)?;
        let peak = (0..self.channels as u32).filter_map(|channel| meter.true_peak(channel).ok()).fold(0.0, f64::max);
        Ok(Measurement { loudness: loudness.is_finite().then_some(loudness), peak: 20.0 * peak.log10() })
    }
}

fn factor(decibels: f64) -> f32 {
    10f64.powf(decibels / 20.0) as f32
}

impl Signal for Levelled<'_> {
    fn append(&mut self, out: &mut Vec<f32>) -> bool {
        self.block.clear();
        if !self.source.append(&mut self.block) {
            return self.limiter.take().map(|limiter| limiter.finish(out)).is_some();
        }
        let gain = factor(self.gain);
        self.block.iter_mut().for_each(|sample| *sample *= gain);
        match &mut self.limiter {
            Some(limiter) => limiter.push(&self.block, out),
            None => out.extend_from_slice(&self.block),
        }
        true
    }

    fn rewind(&mut self) -> Result<()> {
        self.limiter = self.threshold.map(|threshold| Limiter::new(factor(threshold), self.rate, self.channels));
        self.source.rewind()
    }
}
