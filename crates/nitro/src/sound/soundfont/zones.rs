//! The driver's envelopes, pan and LFO in a SoundFont's terms.

use std::ops::RangeInclusive;

use super::samples::Sample;
use crate::sound::Instrument;
use crate::sound::driver::FRAMES_A_SECOND;
use crate::sound::driver::tables::{SILENCE, TABLES, attack_factor, fall_rate};
use crate::sound::midi::controls as cc;

const VIBRATO_TO_PITCH: u16 = 6;
const PAN: u16 = 17;
const VIBRATO_DELAY: u16 = 23;
const VIBRATO_FREQUENCY: u16 = 24;
const ATTACK: u16 = 34;
const HOLD: u16 = 35;
const DECAY: u16 = 36;
const SUSTAIN: u16 = 37;
const RELEASE: u16 = 38;
const KEYS: u16 = 43;
const ATTENUATION: u16 = 48;
const COARSE_TUNE: u16 = 51;
const SAMPLE: u16 = 53;
const LOOPS: u16 = 54;
const ROOT_KEY: u16 = 58;

/// Flags of a modulator's source.
const CONTROLLER: u16 = 0x80;
const FALLING: u16 = 0x100;
const BIPOLAR: u16 = 0x200;

/// The frequency of 0 absolute cents.
const LOWEST_HERTZ: f64 = 8.176;

pub(super) struct Zone {
    pub generators: Vec<(u16, i16)>,
    /// Source, destination, amount, and a second source that scales it.
    pub modulators: Vec<[u16; 4]>,
}

fn cents(ratio: f64) -> i16 {
    (1200.0 * ratio.log2()).round().clamp(-12000.0, 8000.0) as i16
}

fn timecents(frames: f64) -> i16 {
    cents(frames / FRAMES_A_SECOND)
}

/// What all of an instrument's zones have: the vibrato, which follows the controllers of an exported song.
pub(super) fn shared() -> Zone {
    let source = |controller: u8| CONTROLLER | u16::from(controller);
    let doubling = |controller, to, steps: f64| [source(controller) | BIPOLAR, to, (1200.0 * 64.0 / steps) as u16, 0];
    let hertz = cc::USUAL_SPEED * FRAMES_A_SECOND / 512.0;
    Zone {
        generators: vec![(VIBRATO_FREQUENCY, cents(hertz / LOWEST_HERTZ))],
        modulators: vec![
            [source(cc::MODULATION), VIBRATO_TO_PITCH, 100, 0],
            doubling(cc::VIBRATO_RATE, VIBRATO_FREQUENCY, cc::RATE_STEPS),
            doubling(cc::VIBRATO_DELAY, VIBRATO_DELAY, cc::DELAY_STEPS),
        ],
    }
}

/// The frames of a straight rise that is closest to the driver's curve, and those from there until its decay starts.
fn attack_and_hold(attack: u8) -> (f64, f64) {
    let distances = std::iter::successors(Some(-SILENCE * 128), |far| Some((far * attack_factor(attack)) >> 8));
    let gains = distances.skip(1).take_while(|&far| far > 0).map(|far| 10_f64.powf(f64::from(-far) / 128.0 / 200.0));
    let (frames, lacking) = gains.fold((0.0, 0.0), |(frames, lacking), gain| (frames + 1.0, lacking + 1.0 - gain));
    let rise = f64::min(2.0 * lacking, frames);
    (rise, frames - rise)
}

pub(super) fn of(keys: RangeInclusive<u8>, instrument: &Instrument, (number, sample): (usize, &Sample)) -> Zone {
    let [attack, decay, sustain, release] = instrument.envelope;
    let (rise, hold) = attack_and_hold(attack);
    // A SoundFont states the time of a fall by 100 dB.
    let fall = |value: u8| timecents(1000.0 * 128.0 / f64::from(fall_rate(value)));
    let side = (f64::from(instrument.pan.min(127)) - 64.0) / 64.0;
    let root_key = instrument.root_key.min(127);
    let generators = [
        (KEYS, i16::from_le_bytes([*keys.start(), *keys.end()])),
        (PAN, (500.0 * side).round() as i16),
        (ATTACK, timecents(rise)),
        (HOLD, timecents(hold).min(5000)),
        (DECAY, fall(decay)),
        (SUSTAIN, (-TABLES.square(sustain)).min(1440) as i16),
        (RELEASE, fall(if release == 0xFF { 0 } else { release })),
        (COARSE_TUNE, i16::from(root_key) - i16::from(instrument.root_key)),
        (ROOT_KEY, root_key.into()),
        (LOOPS, sample.repeat.is_some().into()),
        (SAMPLE, number as i16),
    ];
    let is_default = |&(kind, amount): &(u16, i16)| match kind {
        ATTACK | HOLD => amount == -12000,
        PAN | SUSTAIN | COARSE_TUNE | LOOPS => amount == 0,
        _ => false,
    };
    // The console pans in a straight line, which is 3 dB quieter in the middle than a SoundFont's constant power.
    // The controller times its opposite is a quarter there, and nothing at the sides.
    let pan = CONTROLLER | u16::from(cc::PAN);
    Zone {
        generators: generators.into_iter().filter(|generator| !is_default(generator)).collect(),
        modulators: vec![[pan, ATTENUATION, (120.0 * (1.0 - side * side)).round() as u16, pan | FALLING]],
    }
}
