//! The encoder, heard through another decoder.

use std::f32::consts::TAU;

use parapara_core::{Rate, Voice};
use symphonia_codec_aac::AacDecoder;
use symphonia_core::{
    codecs::audio::{AudioCodecParameters, AudioDecoder, well_known::CODEC_ID_AAC},
    packet::Packet,
};

use super::*;

fn encode(samples: &[f32], rate: u32, channels: u16) -> Vec<Vec<u8>> {
    let (mut encoder, frame) = (Encoder::new(rate, channels).unwrap(), FRAME_SAMPLES * usize::from(channels));
    let mut padded = samples.to_vec();
    padded.resize(samples.len().next_multiple_of(frame) + 2 * frame, 0.0);
    let packets: Vec<_> = padded.chunks(frame).filter_map(|frame| encoder.encode(frame).map(Vec::from)).collect();
    assert!(packets.iter().all(|packet| packet.len() * 8 <= 6144 * usize::from(channels)));
    packets
}

fn round_trip(samples: &[f32], rate: u32) -> Vec<f32> {
    round_trip_channels(samples, rate, 1)
}

fn round_trip_channels(samples: &[f32], rate: u32, channels: u16) -> Vec<f32> {
    let mut parameters = AudioCodecParameters::new();
    parameters.for_codec(CODEC_ID_AAC).with_extra_data(Encoder::new(rate, channels).unwrap().config().into());
    let mut decoder = AacDecoder::try_new(&parameters, &Default::default()).unwrap();
    let (mut out, mut frame) = (Vec::new(), Vec::<f32>::new());
    for packet in encode(samples, rate, channels) {
        let decoded = decoder.decode(&Packet::new(0, Default::default(), Default::default(), packet)).unwrap();
        assert_eq!(decoded.spec().rate(), rate);
        decoded.copy_to_vec_interleaved(&mut frame);
        out.extend(&frame);
    }
    out[1024 * usize::from(channels)..][..samples.len()].to_vec()
}

fn signal_to_noise(samples: &[f32], rate: u32) -> f32 {
    let noise: f32 = samples.iter().zip(round_trip(samples, rate)).map(|(a, b)| (a - b).powi(2)).sum();
    10.0 * (samples.iter().map(|sample| sample * sample).sum::<f32>() / noise).log10()
}

fn noise(mut seed: u32) -> impl Iterator<Item = f32> {
    std::iter::repeat_with(move || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        seed as i32 as f32 / i32::MAX as f32
    })
}

#[test]
fn a_sweep_comes_back_in_step_at_every_rate() {
    let sweep: Vec<_> = (0..20000).map(|index| 0.7 * (TAU * 1.2e-5 * (index as f32).powi(2)).sin()).collect();
    for layout in &LAYOUTS {
        let decibels = signal_to_noise(&sweep, layout.rate);
        assert!(decibels > 22.0, "{decibels} dB at {} Hz", layout.rate);
    }
}

#[test]
fn bursts_of_any_loudness_and_colour_come_back() {
    for (seed, layout) in (0..24).zip(LAYOUTS.iter().cycle()) {
        let (mut dice, mut white, mut samples) = (noise(seed).map(f32::abs), noise(!seed), Vec::new());
        for _ in 0..16 {
            let [length, loudness, colour] = [(); 3].map(|()| dice.next().unwrap());
            let mut smooth = 0.0;
            samples.extend(white.by_ref().take((length * 2500.0) as usize).map(|sample| {
                smooth += (sample - smooth) * colour;
                smooth * loudness.powi(4)
            }));
        }
        let decibels = signal_to_noise(&samples, layout.rate);
        assert!(decibels > 13.0, "{decibels} dB with seed {seed}");
    }
}

#[test]
fn no_noise_comes_long_before_an_attack() {
    for attack in (256..1400).chain(3000..4100).step_by(37) {
        let samples: Vec<_> = std::iter::repeat_n(0.0, attack).chain(noise(1).take(2000).map(|x| x * 0.8)).collect();
        let out = round_trip(&samples, 16000);
        assert!(out[..attack - 2 * SHORT_LINES].iter().all(|sample| sample.abs() < 1e-4), "attack at {attack}");
    }
}

#[test]
fn an_attack_on_the_first_sample_comes_back() {
    let click: Vec<_> = noise(3).take(200).map(|sample| sample * 0.8).chain([0.0; 3000]).collect();
    assert!(signal_to_noise(&click, 24000) > 15.0);
    assert!(round_trip(&click, 24000)[200 + 2 * SHORT_LINES..].iter().all(|sample| sample.abs() < 1e-4));
}

#[test]
fn each_channel_of_a_pair_comes_back_as_it_would_alone() {
    let left: Vec<_> = (0..6000).map(|index| 0.5 * (index as f32 * 0.1).sin()).collect();
    let right: Vec<_> = std::iter::repeat_n(0.0, 3000).chain(noise(2).map(|sample| sample * 0.1)).take(6000).collect();
    let interleave = |left: &[f32], right: &[f32]| left.iter().zip(right).flat_map(|(l, r)| [*l, *r]).collect();
    let (both, alone): (Vec<_>, Vec<_>) =
        (interleave(&left, &right), interleave(&round_trip(&left, 32000), &round_trip(&right, 32000)));
    assert!(round_trip_channels(&both, 32000, 2) == alone);
}

#[test]
fn silence_takes_four_bytes_a_frame() {
    assert!(encode(&[0.0; 5000], 16000, 1).iter().all(|packet| packet.len() == 4));
}

#[test]
fn full_scale_and_broken_samples_fit_in_a_packet() {
    let loud: Vec<_> = noise(7).take(8000).map(f32::signum).collect();
    assert!(signal_to_noise(&loud, 16000) > 15.0);
    let broken = [f32::NAN, f32::INFINITY, -1e30, 0.0].repeat(1000);
    assert!(round_trip(&broken, 48000).iter().all(|sample| sample.is_finite()));
}

#[test]
fn the_rate_follows_the_voices_that_are_heard() {
    let voice = |rate, starts| Voice { samples: vec![1], rate: Rate::hertz(rate), starts };
    for (rate, expected) in [(136, 24000), (16364, 24000), (20450, 24000), (27266, 32000), (490_800, 48000)] {
        let track = Soundtrack { voices: vec![voice(rate, vec![0]), voice(99000, Vec::new())], window: 0..1 };
        assert_eq!(rate_for(&track), expected);
    }
    assert!(Encoder::new(8180, 1).is_err() && Encoder::new(48000, 3).is_err());
}
