//! One channel of the sound hardware: it steps through samples at the pace of a timer.

use std::sync::{Arc, LazyLock, OnceLock};

use crate::sound::{Encoding, Wave};

/// The clock cycles of one output sample.
const CYCLES: u64 = 512;
/// The most output samples of one frame.
pub(super) const MAX_SAMPLES: usize = 171;
/// A frame's sums for the left and the right. They are filled four samples at a time, so the last few may be surplus.
pub(super) type Sums = [[f32; MAX_SAMPLES.next_multiple_of(4)]; 2];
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
    /// With [`LEAD`] before them, and a few from their continuation behind. Finding a song's length needs none of them.
    samples: OnceLock<Vec<f32>>,
    /// What they are decoded from, unless it is a tone.
    wave: Option<Arc<Wave>>,
    /// How many samples repeat, before a short loop is written out.
    repeated: usize,
    first: usize,
    end: usize,
    /// 0 if it plays once.
    loop_length: usize,
    pub timer: u16,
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
    fn new(length: usize, loop_start: Option<usize>, delay: usize, timer: u16) -> Self {
        let repeated = length - loop_start.unwrap_or(length);
        let loop_length = if repeated == 0 { 0 } else { SHORTEST_LOOP.next_multiple_of(repeated) };
        // The loop is turned round a little late, so that the taps before its start lie inside it too.
        let end = LEAD + length + if repeated == 0 { 0 } else { loop_length - repeated + 1 };
        Self { samples: OnceLock::new(), wave: None, repeated, first: LEAD - delay, end, loop_length, timer }
    }

    fn tone(steps: &[i16]) -> Arc<Self> {
        let sound = Self::new(steps.len(), Some(0), 0, TONE_TIMER);
        sound.samples.get_or_init(|| sound.laid_out(steps));
        Arc::new(sound)
    }

    pub fn of(wave: &Arc<Wave>) -> Self {
        let delay = if wave.encoding == Encoding::Adpcm { 11 } else { 3 };
        Self { wave: Some(wave.clone()), ..Self::new(wave.sample_count(), wave.loop_start(), delay, wave.timer) }
    }

    fn laid_out(&self, recording: &[i16]) -> Vec<f32> {
        let mut samples = Vec::with_capacity(self.end + 3);
        samples.resize(LEAD, 0.0);
        samples.extend(recording.iter().map(|&sample| f32::from(sample)));
        let again = recording[recording.len() - self.repeated..].iter().cycle().map(|&sample| f32::from(sample));
        samples.extend(again.take(self.end + 3 - samples.len()));
        samples.resize(self.end + 3, 0.0);
        samples
    }

    fn samples(&self) -> &[f32] {
        self.samples.get_or_init(|| self.laid_out(&self.wave.as_ref().map(|wave| wave.samples()).unwrap_or_default()))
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
    /// The timer that the step was worked out for.
    timer: u32,
    gains: [f32; 2],
}

impl Voice {
    pub fn new(sound: Arc<Sound>) -> Self {
        Self { position: (sound.first as u64) << 32, sound, step: 1 << 32, timer: CYCLES as u32, gains: [0.0; 2] }
    }

    /// `volume` and `pan` go from 0 to 127.
    pub fn set(&mut self, timer: u32, (volume, shift): (u8, u8), pan: u8) {
        let share = |value: u8| f32::from(if value == 127 { 128 } else { value }) / 128.0;
        let gain = share(volume) * [1.0, 0.5, 0.25, 0.125, 0.0625][usize::from(shift)];
        self.gains = [gain * (1.0 - share(pan)), gain * share(pan)];
        // Dividing is slow, and most notes keep their pitch.
        if timer != self.timer {
            (self.timer, self.step) = (timer, (CYCLES << 32) / u64::from(timer));
        }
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

    /// Adds the next `count` samples to the sums.
    pub fn add_to(&mut self, sums: &mut Sums, count: usize, interpolation: Interpolation) {
        if self.gains == [0.0; 2] {
            return self.skip(count);
        }
        // The steps of a tone are its shape, and are not to be smoothed.
        let is_held = interpolation == Interpolation::None || self.sound.wave.is_none();
        if is_held && (self.position + self.step * sums[0].len() as u64) >> 32 < self.sound.end as u64 {
            self.add_held(sums);
            return self.skip(count);
        }
        let mut fetched = [0.0; MAX_SAMPLES];
        let mut rest = &mut fetched[..count];
        while !rest.is_empty() && !self.has_ended() {
            let ahead = ((self.sound.end as u64) << 32) - self.position;
            let is_near_end = ahead < self.step * rest.len() as u64;
            let part;
            (part, rest) = rest.split_at_mut(if is_near_end { ahead.div_ceil(self.step) as usize } else { rest.len() });
            if is_held {
                self.fetch(part, |samples, index, _| samples[index]);
            } else {
                self.fetch(part, cubic);
            }
            self.skip(part.len());
        }
        for (side, gain) in sums.iter_mut().zip(self.gains) {
            side.iter_mut().zip(&fetched).for_each(|(sum, sample)| *sum += sample * gain);
        }
    }

    /// The usual case in one pass: nothing is smoothed, and the sound's end is not near.
    fn add_held(&self, [left, right]: &mut Sums) {
        let (samples, mut position, [left_gain, right_gain]) = (self.sound.samples(), self.position, self.gains);
        for (left, right) in left.as_chunks_mut::<4>().0.iter_mut().zip(right.as_chunks_mut::<4>().0) {
            let four: [f32; 4] =
                std::array::from_fn(|lane| samples[((position + lane as u64 * self.step) >> 32) as usize]);
            *left = std::array::from_fn(|lane| left[lane] + four[lane] * left_gain);
            *right = std::array::from_fn(|lane| right[lane] + four[lane] * right_gain);
            position += 4 * self.step;
        }
    }

    #[inline(always)]
    fn fetch(&self, out: &mut [f32], sample: impl Fn(&[f32], usize, u32) -> f32) {
        let (samples, mut position) = (self.sound.samples(), self.position);
        for value in out {
            *value = sample(samples, (position >> 32) as usize, position as u32);
            position += self.step;
        }
    }
}

/// The Catmull-Rom curve through four samples.
#[inline(always)]
fn cubic(samples: &[f32], index: usize, fraction: u32) -> f32 {
    let taps = &samples[index - 1..index + 3];
    let ([a, b, c, d], t) = ([taps[0], taps[1], taps[2], taps[3]], (fraction >> 8) as f32 / 16_777_216.0);
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}
