//! The mix and the resampler, measured on tones and steady levels.

use std::{f64::consts::TAU, ops::Range};

use parapara_core::{Rate, Soundtrack, Voice};
use parapara_media::{
    mp4::sample_rate_for,
    sound::{Mix, resample},
};

const NOTE_RATE: u32 = 8180;
/// The eight speeds, in frames for two seconds.
const SPEEDS: [u32; 8] = [1, 2, 4, 8, 12, 24, 40, 60];

/// Half of full scale, `cycles` for each sample.
fn wave(cycles: f64, index: usize) -> f32 {
    0.5 * (TAU * cycles * index as f64).sin() as f32
}

fn tone(cycles: f64, length: usize) -> Vec<i16> {
    (0..length).map(|index| (wave(cycles, index) * 32768.0).round() as i16).collect()
}

fn voice(samples: Vec<i16>, rate: u32, starts: &[u64]) -> Voice {
    Voice { samples, rate: Rate::hertz(rate), starts: starts.to_vec() }
}

fn mixed(voices: &[Voice], window: Range<u64>, rate: u32, repeats: u32) -> Vec<f32> {
    let track = Soundtrack { voices: voices.to_vec(), window };
    let mut mix = Mix::new(&track, rate, repeats);
    let mut out = vec![9.0; mix.sample_count() as usize];
    for piece in out.chunks_mut(777) {
        assert_eq!(mix.read(piece), piece.len());
    }
    assert_eq!(mix.read(&mut [0.0]), 0);
    out
}

fn worst_error(out: &[f32], range: Range<usize>, expected: impl Fn(usize) -> f32) -> f32 {
    assert!(!range.is_empty());
    range.map(|index| (out[index] - expected(index)).abs()).fold(0.0, f32::max)
}

fn peak(out: &[f32]) -> f32 {
    worst_error(out, 0..out.len(), |_| 0.0)
}

#[test]
#[cfg_attr(not(feature = "mp4"), ignore = "it mixes at the rate that the MP4 writer chooses")]
fn every_pair_of_speeds_has_the_right_pitch_and_length() {
    for (play, record) in SPEEDS.into_iter().flat_map(|play| SPEEDS.map(|record| (play, record))) {
        let rate = Rate { samples: NOTE_RATE * play, seconds: record };
        for recorded_hertz in [100.0, 2400.0] {
            let samples = tone(recorded_hertz / f64::from(NOTE_RATE), rate.as_f64() as usize);
            let seconds = samples.len() as f64 / rate.as_f64();
            let track = Soundtrack { voices: vec![Voice { samples, rate, starts: vec![0] }], window: 0..150 };
            let mix_rate = sample_rate_for(&track);
            let (out, second) = (mixed(&track.voices, track.window, mix_rate, 1), mix_rate as usize);
            assert_eq!(out.len(), second * 5 / 4);
            let hertz = recorded_hertz * f64::from(play) / f64::from(record);
            let (cycles, end) = (hertz / f64::from(mix_rate), (seconds * f64::from(mix_rate) - 1e-6).ceil() as usize);
            let error =
                worst_error(&out, second / 4..second * 3 / 4, |i| if cycles < 0.5 { wave(cycles, i) } else { 0.0 });
            assert!(error < 1e-3, "{play}/{record}, {hertz} Hz: off by {error}");
            assert!(peak(&out[end - 3..end]) > 0.0 && peak(&out[end..]) == 0.0, "{play}/{record}");
        }
    }
}

#[test]
fn images_of_a_high_tone_are_suppressed() {
    let out = mixed(&[voice(tone(3300.0 / 8180.0, 8180), NOTE_RATE, &[0])], 0..120, 48000, 1);
    assert!(worst_error(&out, 500..47000, |index| wave(3300.0 / 48000.0, index)) < 1e-3);
}

#[test]
fn effects_sound_at_their_ticks() {
    let out = mixed(&[voice(vec![8000; 818], NOTE_RATE, &[10, 61])], 0..120, 16000, 1);
    let sounding: Vec<_> = (0..out.len()).filter(|&index| out[index] != 0.0).collect();
    assert_eq!(sounding, (1333..2933).chain(8133..9733).collect::<Vec<_>>());
}

#[test]
fn a_start_cuts_off_the_one_before() {
    let out = mixed(&[voice((1..=6).map(|step| step * 1024).collect(), 120, &[0, 2, 2])], 0..9, 120, 1);
    assert_eq!(out, [1.0, 2.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 0.0].map(|step| step / 32.0));
}

#[test]
fn quiet_voices_are_summed_at_unity_gain() {
    let out = mixed(&[voice(vec![8192; 2], 120, &[0]), voice(vec![16384; 2], 120, &[1])], 0..3, 120, 1);
    assert_eq!(out, [0.25, 0.75, 0.5]);
}

#[test]
fn a_late_peak_turns_the_whole_of_a_long_mix_down() {
    let voices = [voice(vec![16384; 1_800_000], 12000, &[0]), voice(vec![24576; 10], 12000, &[17900])];
    let out = mixed(&voices, 0..18000, 12000, 1);
    assert!(worst_error(&out, 0..out.len(), |i| if (1_790_000..1_790_010).contains(&i) { 1.0 } else { 0.4 }) < 1e-6);
    assert_eq!(mixed(&voices, 0..10, 12000, 1)[0], 0.5, "a peak outside the window does not count");
}

#[test]
fn overshoot_is_scaled_and_not_clipped() {
    let square = |level: i16| (0..800).map(|index| if index / 20 % 2 == 0 { level } else { -level }).collect();
    let [loud, quiet] = [32000, 8000].map(|level| mixed(&[voice(square(level), NOTE_RATE, &[0])], 0..12, 32000, 1));
    let quiet_peak = peak(&quiet);
    assert!(worst_error(&loud, 0..loud.len(), |index| quiet[index] / quiet_peak) < 1e-5);
}

#[test]
fn a_window_joins_voices_part_way() {
    let voices = [voice(tone(0.05, 8180), NOTE_RATE, &[0]), voice(tone(0.11, 2000), 4090, &[20, 70])];
    assert_eq!(mixed(&voices, 30..90, 16000, 1), mixed(&voices, 0..120, 16000, 1)[4000..12000]);
}

#[test]
fn repeats_do_not_drift() {
    let out = mixed(&[voice(vec![16384], 16000, &[0])], 0..4, 16000, 1000);
    assert_eq!(out.len(), 533_333);
    let clicks: Vec<_> = (0..out.len()).filter(|&index| out[index] != 0.0).collect();
    assert_eq!(clicks, (0..1000).map(|repeat| (repeat * 4 * 16000 + 60) / 120).collect::<Vec<_>>());
}

#[test]
fn reading_past_the_end_gives_zeros() {
    let track = Soundtrack { voices: vec![voice(vec![16384; 9], 120, &[0])], window: 0..2 };
    let mut out = [9.0; 4];
    assert_eq!(Mix::new(&track, 120, 1).read(&mut out), 2);
    assert_eq!(out, [0.5, 0.5, 0.0, 0.0]);
    assert_eq!(Mix::new(&track, 120, 0).read(&mut out), 0);
}

#[test]
fn extreme_rates_keep_a_steady_level() {
    let fast = mixed(&[voice(vec![8192; 500_000], 16364 * 150, &[0])], 0..24, 16000, 1);
    assert!(worst_error(&fast, 100..3000, |_| 0.25) < 1e-4);
    for rate in [Rate::hertz(u32::MAX), Rate { samples: 1, seconds: u32::MAX }] {
        let out = mixed(&[Voice { samples: vec![8192; 99], rate, starts: vec![0, u64::MAX] }], 0..12, 16000, 1);
        assert!(out.len() == 1600 && peak(&out) < 0.3);
    }
}

#[test]
fn music_is_brought_down_without_aliases_or_delay() {
    for from in [44100, 48000] {
        let both = |index| wave(1000.0 / f64::from(from), index) + wave(4200.0 / f64::from(from), index);
        let out = resample(&(0..from as usize).map(both).collect::<Vec<_>>(), Rate::hertz(from), NOTE_RATE);
        assert_eq!(out.len(), 8180);
        assert!(worst_error(&out, 50..8130, |index| wave(1000.0 / 8180.0, index)) < 1e-3);
    }
}
