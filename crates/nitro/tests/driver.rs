//! The driver, heard through tiny songs whose samples can be worked out by hand.

use std::time::Duration;

use parapara_nitro::sound::*;

const LEVEL: i16 = 16000;
/// At tempo 120 a tick is two frames of 170.5 samples.
const TICK: usize = 341;

/// Program 0 is a steady level, 1 a square wave, 2 noise, and 3 a ramp that plays once.
fn song(commands: &[u8]) -> Song {
    let instrument = |tone, wave| Instrument { tone, wave, slot: 0, root_key: 60, envelope: [127; 4], pan: 64 };
    let mut bank = Bank::default();
    bank.programs = [(Tone::Sample, 0), (Tone::Square, 3), (Tone::Noise, 0), (Tone::Sample, 1)]
        .map(|(tone, wave)| Some(Program::Single(instrument(tone, wave))))
        .into();
    let wave = |samples: Vec<i16>, looping| {
        let mut wave = Wave::default();
        (wave.encoding, wave.looping, wave.timer) = (Encoding::Pcm16, looping, 2048);
        wave.data = samples.into_iter().flat_map(i16::to_le_bytes).collect();
        Some(wave)
    };
    Song::new(commands, bank, vec![vec![wave(vec![LEVEL; 8], true), wave((0..1000).map(|n| 16 * n).collect(), false)]])
}

fn render_with(song: &Song, options: &RenderOptions) -> Vec<[i16; 2]> {
    let (mut render, mut samples) = (Render::new(song, options).unwrap(), Vec::new());
    while render.read(&mut samples) {}
    assert_eq!(samples.len() as u64, 2 * render.sample_count());
    samples.as_chunks().0.to_vec()
}

fn one_second() -> RenderOptions {
    let mut options = RenderOptions::default();
    options.length = Length::Exactly(Duration::from_secs(1));
    options
}

fn render(commands: &[u8]) -> Vec<[i16; 2]> {
    render_with(&song(commands), &one_second())
}

/// What a held note settles at after `settings`.
fn steady(settings: &[u8], velocity: u8) -> [i16; 2] {
    render(&[settings, &[60, velocity, 96, 0xFF]].concat())[9000]
}

fn rises(samples: &[[i16; 2]]) -> usize {
    samples.windows(2).filter(|pair| pair[0][0] < 0 && pair[1][0] > 0).count()
}

#[test]
fn pan_shares_the_level_between_the_sides() {
    let panned = [0, 32, 64, 127].map(|pan| steady(&[0xC0, pan], 127));
    assert_eq!(panned, [[LEVEL, 0], [12000, 4000], [8000, 8000], [0, LEVEL]]);
}

#[test]
fn velocity_and_volumes_follow_the_square_law_and_the_records_the_linear_one() {
    // 64 is -11.9 dB, which is 65/128 halved.
    let quarter = [2031; 2];
    assert_eq!(
        [steady(&[], 64), steady(&[0xC1, 64], 127), steady(&[0xD5, 64], 127), steady(&[0xC2, 64], 127)],
        [quarter; 4]
    );
    assert_eq!(steady(&[0xC1, 0], 127), [0; 2]);
    let half = song(&[]).with_commands(&[60, 127, 96, 0xFF], 0, Playing { volume: 64, ..Playing::default() }, None);
    assert_eq!(render_with(&half, &one_second())[9000], [4000; 2]);
}

#[test]
fn square_waves_are_in_tune_through_bend_and_transpose() {
    let hertz = |settings: &[u8]| rises(&render(&[&[0x81, 1], settings, &[60, 127, 127, 0xFF]].concat()));
    for (settings, expected) in [(&[][..], 262), (&[0xC3, 12], 523), (&[0xC5, 24, 0xC4, 0xC0], 131)] {
        assert!(hertz(settings).abs_diff(expected) <= 1, "{settings:?}: {}", hertz(settings));
    }
}

#[test]
fn portamento_and_the_lfo_move_the_pitch() {
    let glide = render(&[0x81, 1, 0xC9, 48, 72, 127, 96, 0xFF]);
    assert!(rises(&glide[..4091]).abs_diff(18) <= 1 && rises(&glide[28637..]).abs_diff(60) <= 2);
    // The LFO takes 32 frames for a turn, and is above the note in the first half.
    let wobble = render(&[0x81, 1, 0xCA, 127, 0xCD, 6, 84, 127, 96, 0xFF]);
    assert!(rises(&wobble[..2728]) * 10 > rises(&wobble[2728..5456]) * 14);
}

#[test]
fn a_note_ends_on_time_and_a_tie_does_not_start_again() {
    let short = render(&[60, 127, 24, 0x80, 48, 0xFF]);
    // The fastest release falls by 51.2 dB in its first frame, and is silent in the next.
    assert_eq!([-1, 1, 172].map(|after| short[(24 * TICK).wrapping_add_signed(after)][0]), [8000, 23, 0]);
    let tied = render(&[0x81, 3, 0xC8, 1, 60, 127, 4, 60, 127, 4, 0xFF]);
    assert!(tied[..7 * TICK].is_sorted() && tied[7 * TICK][0] > 4000);
}

#[test]
fn a_third_noise_takes_a_channel_only_with_enough_priority() {
    let third_is_heard = |priority: u8| {
        let samples = render(&[0xC7, 0, 0x81, 2, 60, 0, 96, 60, 0, 96, 0xC6, priority, 60, 127, 96, 0x80, 96, 0xFF]);
        samples[9000] != [0; 2]
    };
    assert_eq!([63, 64].map(third_is_heard), [false, true]);
}

#[test]
fn the_first_jump_back_need_not_be_the_loop() {
    // Counts variable 0 from -1 to 2 with a jump back, then loops over 7 ticks for ever.
    let commands = [0x80, 10, 0xB1, 0, 1, 0, 0xBC, 0, 2, 0, 0xA2, 0x94, 0, 0, 0, 0x80, 7, 0x94, 15, 0, 0];
    assert_eq!(song(&commands).timing().repeat.unwrap().ticks, 30..37);
    let counted = song(&[0xD4, 3, 0x95, 8, 0, 0, 0xFC, 0xFF, 0x80, 5, 0xFD]).timing();
    assert_eq!((counted.repeat, counted.ticks), (None, 16));
}

#[test]
fn loops_fade_and_stems_add_up() {
    let commands = [0xFE, 3, 0, 0x93, 1, 15, 0, 0, 60, 90, 120, 0x94, 8, 0, 0, 0x81, 1, 70, 60, 80, 0x94, 17, 0, 0];
    let (song, mut options) = (song(&commands), RenderOptions::default());
    options.length = Length::Loops(2, Duration::from_secs(1));
    assert_eq!(Render::new(&song, &options).unwrap().repeat(), Some(240 * TICK as u64..480 * TICK as u64));
    let [all, first, second] = [3, 1, 2].map(|tracks| {
        options.tracks = tracks;
        render_with(&song, &options)
    });
    assert_eq!((all.len(), all.last()), (480 * TICK + SAMPLE_RATE as usize, Some(&[0; 2])));
    assert!(all.iter().zip(first.iter().zip(&second)).all(|(all, (a, b))| all[0].abs_diff(a[0] + b[0]) <= 1));
    assert!(first != all && second != all);
}

#[test]
fn interpolation_fills_in_the_steps_that_the_console_holds() {
    let (song, mut options) = (song(&[0x81, 3, 0xC0, 0, 60, 127, 96, 0xFF]), one_second());
    let steps =
        |options: &RenderOptions| render_with(&song, options)[400..405].iter().map(|pair| pair[0]).collect::<Vec<_>>();
    assert_eq!(steps(&options), [1552, 1552, 1552, 1552, 1568]);
    options.interpolation = Interpolation::Cubic;
    assert_eq!(steps(&options), [1552, 1556, 1560, 1564, 1568]);
}

#[test]
fn a_broken_song_ends_with_one_message() {
    let cases: [(&[u8], &str); 4] = [
        (&[0x93, 1, 0, 0, 0, 0xFF], "without being allocated"),
        (&[0x94, 0, 0, 0], "never waits"),
        (&[0x80, 1], "past the end"),
        (&[0x81, 9, 60, 99, 1, 61, 99, 1, 0xFF], "no program 9"),
    ];
    for (commands, words) in cases {
        let problems = song(commands).timing().problems;
        assert!(problems.len() == 1 && problems[0].to_string().contains(words), "{problems:?}");
    }
}

#[test]
fn any_bytes_can_be_played() {
    let mut state = 7_u64;
    for _ in 0..300 {
        let mut byte = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            if state >> 40 & 3 == 0 { (state >> 48) as u8 % 4 } else { (state >> 56) as u8 }
        };
        let commands: Vec<u8> = [0xC7, 0].into_iter().chain((0..200).map(|_| byte())).collect();
        assert_eq!(render(&commands).len(), SAMPLE_RATE as usize);
    }
}
