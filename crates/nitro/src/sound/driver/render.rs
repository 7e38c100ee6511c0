//! A song as samples.

use std::ops::Range;
use std::time::Duration;

use parapara_core::{Error, Result, limits};

use super::hardware::{Interpolation, Sums};
use super::{Driver, RATE, Song, Timing};

/// A loop that is over sooner is played more often, so that it can be heard as one.
const SHORTEST_LOOPS_SECONDS: u64 = 2;

const FULL_SCALE: f32 = 32768.0;

/// How much of a song is rendered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Length {
    /// To its end; or if it has a loop, that many passes and then a fade.
    Loops(u32, Duration),
    /// Exactly this long, with no fade.
    Exactly(Duration),
}

/// The choices of a render.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// By default two passes and a fade of 8 seconds.
    pub length: Length,
    /// By default none.
    pub interpolation: Interpolation,
    /// A bit for each track that is heard. The others still take their channels, so that stems add up to the song.
    pub tracks: u16,
    /// What is added to the level before it can clip, in hundredths of a decibel.
    pub gain: i16,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self {
            length: Length::Loops(2, Duration::from_secs(8)),
            interpolation: Interpolation::None,
            tracks: u16::MAX,
            gain: 0,
        }
    }
}

/// A song being rendered, as 16-bit stereo at [`RATE`]. The same song always gives the same samples.
pub struct Render<'a> {
    driver: Driver<'a>,
    options: RenderOptions,
    /// The samples of the fade, which end the render.
    fade: Range<u64>,
    last_pass: Option<Range<u64>>,
    problems: Vec<Error>,
    position: u64,
    /// The gain as a factor.
    level: f32,
    /// How many samples have clipped, and the largest.
    clipped: (u64, f32),
}

fn samples_in(time: Duration) -> u64 {
    (time.as_secs_f64() * f64::from(RATE)).round() as u64
}

impl<'a> Render<'a> {
    /// Starts a render.
    pub fn new(song: &'a Song, options: &RenderOptions) -> Result<Self> {
        let (mut last_pass, mut problems) = (None, song.problems.clone());
        let fade = match options.length {
            Length::Exactly(time) => samples_in(time)..samples_in(time),
            Length::Loops(passes, fade) => {
                let Timing { samples, repeat, problems: found, .. } = song.timing();
                problems = found;
                last_pass = repeat.map(|repeat| {
                    let length = repeat.samples.end - repeat.samples.start;
                    let passes = u64::from(passes).max((SHORTEST_LOOPS_SECONDS * u64::from(RATE)).div_ceil(length));
                    let end = repeat.samples.start + passes * length;
                    end - length..end
                });
                last_pass.as_ref().map_or(samples..samples, |pass| pass.end..pass.end.saturating_add(samples_in(fade)))
            }
        };
        limits::OUTPUT_SECONDS.check(fade.end / u64::from(RATE))?;
        let (level, clipped) = (10_f32.powf(f32::from(options.gain) / 2000.0), (0, 0.0));
        Ok(Self {
            driver: Driver::new(song),
            options: *options,
            fade,
            last_pass,
            problems,
            position: 0,
            level,
            clipped,
        })
    }

    /// Its length, in samples of each channel.
    pub fn sample_count(&self) -> u64 {
        self.fade.end
    }

    /// The last whole pass of the loop. Notes from the pass before ring into it, so a player can repeat it seamlessly.
    pub fn repeat(&self) -> Option<Range<u64>> {
        self.last_pass.clone()
    }

    /// What has been found missing or wrong so far, each kind once.
    pub fn problems(&self) -> Vec<Error> {
        if self.problems.is_empty() {
            self.driver.problems.iter().map(Error::malformed).collect()
        } else {
            self.problems.clone()
        }
    }

    /// If any samples have clipped so far: how many, counting each channel, and by how many decibels the largest did.
    pub fn clipping(&self) -> Option<(u64, f64)> {
        let (count, largest) = self.clipped;
        (count > 0).then(|| (count, 20.0 * f64::from(largest / FULL_SCALE).log10()))
    }

    /// Appends the next samples, left and right in turn, and tells whether there were any.
    pub fn read(&mut self, out: &mut Vec<i16>) -> bool {
        const FRAMES_AT_ONCE: usize = 48;
        let start = self.position;
        for _ in 0..FRAMES_AT_ONCE {
            if self.position < self.fade.end {
                self.mix_frame(out);
            }
        }
        self.position > start
    }

    fn mix_frame(&mut self, out: &mut Vec<i16>) {
        self.driver.step(|_| {});
        let count = (Driver::sample_at(self.driver.frames).min(self.fade.end) - self.position) as usize;
        let mut sums: Sums = [[0.0; _]; 2];
        for channel in self.driver.channels.iter_mut().flatten() {
            if self.options.tracks >> channel.track & 1 == 1 {
                channel.voice.add_to(&mut sums, count, self.options.interpolation);
            } else {
                channel.voice.skip(count);
            }
        }
        let [left, right] = sums.each_mut().map(|side| &mut side[..count]);
        for side in [&mut *left, &mut *right] {
            if self.options.gain != 0 {
                side.iter_mut().for_each(|sample| *sample *= self.level);
            }
            let count: u32 = side.iter().map(|sample| u32::from(sample.abs() > FULL_SCALE)).sum();
            if count > 0 {
                self.clipped = (
                    self.clipped.0 + u64::from(count),
                    side.iter().fold(self.clipped.1, |largest, sample| largest.max(sample.abs())),
                );
            }
        }
        let left_to_play = (self.fade.end - self.position) as f32 / (self.fade.end - self.fade.start).max(1) as f32;
        let gain = if self.position < self.fade.start { 1.0 } else { left_to_play * left_to_play };
        let first = out.len();
        out.resize(first + 2 * count, 0);
        for (pair, (&left, &right)) in out[first..].as_chunks_mut().0.iter_mut().zip(left.iter().zip(&*right)) {
            *pair = [to_16_bits(left, gain), to_16_bits(right, gain)];
        }
        self.position += count as u64;
    }
}

/// Adding a large number leaves the rounded value in a float's low bits, which vectorises where a cast does not.
#[inline(always)]
fn to_16_bits(sample: f32, gain: f32) -> i16 {
    (sample.clamp(-32768.0, 32767.0) * gain + 12_582_912.0).to_bits() as i16
}
