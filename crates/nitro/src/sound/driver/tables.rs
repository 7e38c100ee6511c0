//! The driver's tables, from their formulas. Levels are in tenths of a decibel.

use std::sync::LazyLock;

/// The level at and below which a channel is silent.
pub(in crate::sound) const SILENCE: i32 = -723;
const MUTED: i32 = -32768;

pub(in crate::sound) struct Tables {
    square: [i32; 128],
    linear: [i32; 128],
    pitch: [u32; 768],
    pub sine: [i32; 128],
    /// For each level from silence up: the hardware's volume, and the shift that divides it.
    volume: [(u8, u8); 724],
}

pub(in crate::sound) static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let decibels = |factor: f64| {
        std::array::from_fn(|value| {
            if value == 0 { MUTED } else { ((factor * (value as f64 / 127.0).log10()).round() as i32).max(SILENCE + 1) }
        })
    };
    let volume = |index: usize| {
        let level = index as i32 + SILENCE;
        let shift = [(-240, 4), (-120, 2), (-60, 1)]
            .into_iter()
            .find(|&(below, _)| level < below)
            .map_or(0, |(_, shift)| shift);
        let volume = (f64::from(128 << shift) * 10_f64.powf(f64::from(level) / 200.0)).round().min(127.0) as u8;
        (if [-1, -61, -121].contains(&level) { 126 } else { volume }, shift)
    };
    Tables {
        square: decibels(400.0),
        linear: decibels(200.0),
        pitch: std::array::from_fn(|step| (65536.0 * (step as f64 / 768.0).exp2()).round() as u32),
        sine: std::array::from_fn(|step| (127.0 * (std::f64::consts::TAU * step as f64 / 128.0).sin()).round() as i32),
        volume: std::array::from_fn(volume),
    }
});

impl Tables {
    /// The level of a velocity, a volume or a sustain.
    pub fn square(&self, value: u8) -> i32 {
        self.square[usize::from(value.min(127))]
    }

    /// The level of the volume in a sequence's record.
    pub fn linear(&self, value: u8) -> i32 {
        self.linear[usize::from(value.min(127))]
    }

    pub(super) fn volume(&self, level: i32) -> (u8, u8) {
        self.volume[(level.clamp(SILENCE, 0) - SILENCE) as usize]
    }

    /// The timer of a sound whose own is `base`, raised by `pitch` 64ths of a semitone.
    pub(super) fn timer(&self, base: u16, pitch: i32) -> u32 {
        let (octaves, step) = ((-pitch).div_euclid(768), (-pitch).rem_euclid(768));
        let scaled = u64::from(base) * u64::from(self.pitch[step as usize]);
        let timer = if octaves <= 16 { scaled >> (16 - octaves).min(63) } else { scaled << (octaves - 16).min(16) };
        timer.clamp(16, 0xFFFF) as u32
    }
}

/// What an attack multiplies the distance to full level by in each frame, in 256ths.
pub(in crate::sound) fn attack_factor(attack: u8) -> i32 {
    const FASTEST: [u8; 19] = [143, 137, 132, 127, 123, 116, 109, 100, 92, 84, 73, 63, 51, 38, 26, 14, 5, 1, 0];
    attack.checked_sub(109).map_or(255 - attack, |fast| FASTEST[usize::from(fast.min(18))]).into()
}

/// What a decay or a release takes from the envelope in each frame, in 128ths of a level.
pub(in crate::sound) fn fall_rate(value: u8) -> i32 {
    match i32::from(value) {
        slow @ ..50 => 2 * slow + 1,
        middle @ ..126 => 7680 / (126 - middle),
        126 => 15360,
        _ => 65535,
    }
}

#[test]
fn the_ends_of_the_tables_are_the_drivers() {
    assert_eq!([0, 1, 64, 127].map(|value| TABLES.square(value)), [-32768, -722, -119, 0]);
    assert_eq!([0, -1, -61, -723].map(|level| TABLES.volume(level)), [(127, 0), (126, 0), (126, 1), (0, 4)]);
    assert_eq!([0, 768, -768, 99_999, -99_999].map(|pitch| TABLES.timer(1000, pitch)), [1000, 500, 2000, 16, 65535]);
}
