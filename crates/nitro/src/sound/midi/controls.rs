//! MIDI's controllers, and how the driver's settings are scaled to them. The SoundFont's modulators go by the same.

use crate::sound::driver::FRAMES_A_SECOND;

pub const BANK: u8 = 0;
pub const MODULATION: u8 = 1;
pub const GLIDE_TIME: u8 = 5;
pub const DATA: u8 = 6;
pub const VOLUME: u8 = 7;
pub const PAN: u8 = 10;
pub const EXPRESSION: u8 = 11;
pub const FINE_BANK: u8 = 32;
pub const FINE_GLIDE_TIME: u8 = 37;
pub const FINE_DATA: u8 = 38;
pub const PEDAL: u8 = 64;
pub const GLIDE: u8 = 65;
pub const VIBRATO_RATE: u8 = 76;
pub const VIBRATO_DELAY: u8 = 78;
pub const GLIDE_KEY: u8 = 84;
pub const FINE_UNREGISTERED: u8 = 98;
pub const UNREGISTERED: u8 = 99;
pub const FINE_PARAMETER: u8 = 100;
pub const PARAMETER: u8 = 101;
pub const LOOP_POINT: u8 = 111;
pub const SOUND_OFF: u8 = 120;
pub const RESET: u8 = 121;
pub const NOTES_OFF: u8 = 123;

/// The LFO's speed at first, which is the middle of [`VIBRATO_RATE`].
pub const USUAL_SPEED: f64 = 16.0;
/// The steps of [`VIBRATO_RATE`] that double the speed.
pub const RATE_STEPS: f64 = 16.0;
/// The steps of [`VIBRATO_DELAY`] that double the delay, which is a millisecond in the middle.
pub const DELAY_STEPS: f64 = 4.0;

fn around_middle(ratio: f64, steps: f64) -> u8 {
    (64.0 + steps * ratio.log2()).round().clamp(0.0, 127.0) as u8
}

fn ratio_of(value: u8, steps: f64) -> f64 {
    ((f64::from(value) - 64.0) / steps).exp2()
}

pub fn rate_of_speed(speed: u8) -> u8 {
    around_middle(f64::from(speed) / USUAL_SPEED, RATE_STEPS)
}

pub fn speed_of_rate(rate: u8) -> u8 {
    (USUAL_SPEED * ratio_of(rate, RATE_STEPS)).round() as u8
}

pub fn delay_of_frames(frames: u16) -> u8 {
    around_middle(1000.0 * f64::from(frames) / FRAMES_A_SECOND, DELAY_STEPS).max(64)
}

pub fn frames_of_delay(delay: u8) -> u16 {
    (ratio_of(delay, DELAY_STEPS) * FRAMES_A_SECOND / 1000.0).round() as u16
}

/// How long the driver takes to glide over `semitones` with a portamento time that is not 0.
pub fn glide_milliseconds(time: u8, semitones: u8) -> u32 {
    let frames = (u32::from(time).pow(2) * 64 * u32::from(semitones)) >> 11;
    (1000.0 * f64::from(frames) / FRAMES_A_SECOND).round() as u32
}
