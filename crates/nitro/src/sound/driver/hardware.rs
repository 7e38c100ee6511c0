//! One channel of the sound hardware: it steps through samples at the pace of a timer.

use std::sync::{Arc, LazyLock};

use crate::sound::{Encoding, Wave};

/// The clock cycles of one output sample.
const CYCLES: u64 = 512;
/// The most output samples of one frame.
pub(super) const MAX_SAMPLES: usize = 171;
/// The silence before a sample, which holds the longest delay of its start and the taps of an interpolation.
const LEAD: usize = 12;
/// Short loops are written out to this length, so that a frame seldom has to stop at a loop's end.
const SHORTEST_LOOP: usize = 1024;
const FULL: i16 = 32767;

/// How a wave is read between its samples.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// Each sample is held, as on the console, which gives its bright edge.
    #[default]
    None,
    /// A smooth curve through the samples.
    Cubic,
}

/// Samples that are ready to play. Square waves and noise are loops like any other.
#[derive(Debug)]
pub(in crate::sound) struct Sound {
    /// With [`LEAD`] before them, and a few from their continuation behind.
    samples: Vec<i16>,
    first: usize,
    end: usize,
    /// 0 if it plays once.
    loop_length: usize,
    pub timer: u16,
    /// Whether its steps are its shape, and not to be smoothed.
    is_stepped: bool,
}

/// The timer at which a square wave of eight steps is middle C.
pub(in crate::sound) const TONE_TIMER: u16 = 8006;

pub(in crate::sound) fn square_steps(duty: u16) -> [i16; 8] {
    std::array::from_fn(|step| if duty & 7 != 7 && step + usize::from(duty & 7) >= 7 { FULL } else { -FULL })
}

pub(in crate::sound) fn noise_steps() -> impl Iterator<Item = i16> {
    let mut state = 0x7FFF_u16;
    (0..0x7FFF).map(move |_| {
        let fell_out = state & 1 == 1;
        state = state >> 1 ^ if fell_out { 0x6000 } else { 0 };
        if fell_out { -FULL } else { FULL }
    })
}

pub(super) static SQUARES: LazyLock<[Arc<Sound>; 8]> =
    LazyLock::new(|| std::array::from_fn(|duty| Sound::tone(&square_steps(duty as u16))));
pub(super) static NOISE: LazyLock<Arc<Sound>> = LazyLock::new(|| Sound::tone(&noise_steps().collect::<Vec<_>>()));

impl Sound {
    fn new(recording: &[i16], loop_start: Option<usize>, delay: usize, timer: u16) -> Self {
        let mut samples = [&[0; LEAD], recording].concat();
        let repeated = &recording[loop_start.unwrap_or(recording.len())..];
        let loop_length = if repeated.is_empty() { 0 } else { SHORTEST_LOOP.next_multiple_of(repeated.len()) };
        samples.extend(repeated.iter().cycle().take(loop_length - repeated.len() + 4));
        // The loop is turned round a little late, so that the taps before its start lie inside it too.
        let end = if loop_length == 0 { samples.len() } else { samples.len() - 3 };
        samples.resize(end + 3, 0);
        Self { samples, first: LEAD - delay, end, loop_length, timer, is_stepped: false }
    }

    fn tone(steps: &[i16]) -> Arc<Self> {
        Arc::new(Self { is_stepped: true, ..Self::new(steps, Some(0), 0, TONE_TIMER) })
    }

    pub fn of(wave: &Wave) -> Self {
        Self::new(&wave.samples(), wave.loop_start(), if wave.encoding == Encoding::Adpcm { 11 } else { 3 }, wave.timer)
    }

    pub fn ends(&self) -> bool {
        self.loop_length == 0
    }
}

#[derive(Debug, Clone)]
pub(super) struct Voice {
    pub sound: Arc<Sound>,
    /// In samples, with 32 bits of fraction, as is the step.
    position: u64,
    step: u64,
    gains: [f32; 2],
}

impl Voice {
    pub fn new(sound: Arc<Sound>) -> Self {
        Self { position: (sound.first as u64) << 32, sound, step: 1 << 32, gains: [0.0; 2] }
    }

    /// `volume` and `pan` go from 0 to 127.
    pub fn set(&mut self, timer: u32, (volume, shift): (u8, u8), pan: u8) {
        let share = |value: u8| f32::from(if value == 127 { 128 } else { value }) / 128.0;
        let gain = share(volume) / f32::from(1_u8 << shift);
        (self.step, self.gains) = ((CYCLES << 32) / u64::from(timer), [gain * (1.0 - share(pan)), gain * share(pan)]);
    }

    pub fn has_ended(&self) -> bool {
        self.sound.ends() && self.position >> 32 >= self.sound.end as u64
    }

    /// Moves on by `count` output samples, unheard.
    pub fn skip(&mut self, count: usize) {
        self.position += self.step * count as u64;
        let (end, length) = ((self.sound.end as u64) << 32, (self.sound.loop_length as u64) << 32);
        if self.position >= end && length > 0 {
            self.position = end - length + (self.position - end) % length;
        }
    }

    /// Adds the next samples to the left and the right.
    pub fn add_to(&mut self, [left, right]: [&mut [f32]; 2], interpolation: Interpolation) {
        if self.gains == [0.0; 2] {
            return self.skip(left.len());
        }
        let mut fetched = [0.0; MAX_SAMPLES];
        let mut rest = &mut fetched[..left.len()];
        while !rest.is_empty() && !self.has_ended() {
            let ahead = ((self.sound.end as u64) << 32) - self.position;
            let is_near_end = ahead < self.step * rest.len() as u64;
            let part;
            (part, rest) = rest.split_at_mut(if is_near_end { ahead.div_ceil(self.step) as usize } else { rest.len() });
            if interpolation == Interpolation::None || self.sound.is_stepped {
                self.fetch(part, |samples, index, _| samples[index].into());
            } else {
                self.fetch(part, cubic);
            }
            self.skip(part.len());
        }
        for (side, gain) in [left, right].into_iter().zip(self.gains) {
            side.iter_mut().zip(&fetched).for_each(|(sum, sample)| *sum += sample * gain);
        }
    }

    #[inline(always)]
    fn fetch(&self, out: &mut [f32], sample: impl Fn(&[i16], usize, u32) -> f32) {
        let (samples, mut position) = (&self.sound.samples[..], self.position);
        for value in out {
            *value = sample(samples, (position >> 32) as usize, position as u32);
            position += self.step;
        }
    }
}

/// The Catmull-Rom curve through four samples.
#[inline(always)]
fn cubic(samples: &[i16], index: usize, fraction: u32) -> f32 {
    let taps = &samples[index - 1..index + 3];
    let ([a, b, c, d], t) =
        ([taps[0], taps[1], taps[2], taps[3]].map(f32::from), (fraction >> 8) as f32 / 16_777_216.0);
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}
