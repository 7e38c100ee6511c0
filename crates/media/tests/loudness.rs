//! Levelling, judged by the loudness that R 128 defines for a sine.

use std::cell::RefCell;

use parapara_core::{Rate, Soundtrack, Voice};
use parapara_media::sound::{Levelled, Mix, Piece, Signal};

const RATE: u32 = 48_000;
const CEILING: f64 = -2.0;

/// 1 kHz. At full scale in one channel, that is -3.01 LUFS.
fn sine(amplitude: f64, length: usize) -> Vec<i16> {
    (0..length).map(|at| (amplitude * 32767.0 * (at as f64 * std::f64::consts::TAU / 48.0).sin()) as i16).collect()
}

/// The levelled samples, and the warnings.
fn level(samples: Vec<i16>, target: f64) -> (Vec<f32>, String) {
    let (length, warnings) = (samples.len(), RefCell::new(String::new()));
    let voices = vec![Voice { samples, rate: Rate::hertz(RATE), starts: vec![0] }];
    let track = Soundtrack { voices, window: 0..length as u64 / 400 };
    let (mut mix, piece) = (Mix::new(&track, RATE, 1), Piece::new(RATE, 1, length as u64));
    let warn = |warning: &_| warnings.borrow_mut().push_str(&format!("{warning}"));
    let (mut levelled, mut out) = (Levelled::new(&mut mix, &piece, target, CEILING, &warn).unwrap(), Vec::new());
    while levelled.append(&mut out) {}
    assert_eq!(out.len(), length);
    (out, warnings.into_inner())
}

fn peak(samples: &[f32]) -> f64 {
    20.0 * f64::from(samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))).log10()
}

#[test]
fn a_sine_of_any_length_is_turned_up_or_down_to_the_target() {
    for (amplitude, length) in [(0.9, 96_000), (0.02, 96_000), (0.05, 19_200), (0.05, 1600)] {
        let (out, warnings) = level(sine(amplitude, length), -16.0);
        let loudness = peak(&out[200..length - 200]) - 3.01;
        assert!((loudness + 16.0).abs() < 0.15 && warnings.is_empty(), "{amplitude} for {length}: {loudness}");
    }
}

#[test]
fn a_click_is_limited_and_does_not_hold_the_rest_down() {
    let mut samples = sine(0.05, 240_000);
    samples[100_000..100_048].copy_from_slice(&sine(0.9, 48));
    let (out, warnings) = level(samples, -16.0);
    assert!(peak(&out) <= CEILING + 0.01 && warnings.is_empty(), "{} {warnings}", peak(&out));
    assert!((peak(&out[..90_000]) - 3.01 + 16.0).abs() < 0.3);
}

#[test]
fn a_target_out_of_reach_is_reported() {
    let (out, warnings) = level(sine(0.002, 48_000), -16.0);
    assert!(warnings.contains("nearly silent") && (peak(&out) + 30.0).abs() < 0.3, "{warnings} {}", peak(&out));
    let mut clicks = sine(0.01, 96_000);
    clicks[50_000] = i16::MAX;
    let (out, warnings) = level(clicks, -10.0);
    assert!(warnings.contains("crushed") && peak(&out) <= CEILING + 0.01, "{warnings}");
}

#[test]
fn silence_and_what_is_under_the_gate_stay_as_they_are() {
    assert_eq!(level(vec![0; 48_000], -16.0), (vec![0.0; 48_000], String::new()));
    let (out, warnings) = level(sine(0.0002, 48_000), -16.0);
    assert!(warnings.contains("too faint") && peak(&out) < -70.0, "{warnings}");
}
