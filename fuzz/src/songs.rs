//! Running the sound driver.

use std::time::Duration;

use parapara::nitro::sound::{
    Bank, Instrument, Interpolation, Length, Program, Render, RenderOptions, Song, Tone, Wave,
};

/// The options for a fifth of a second.
pub fn briefly(interpolation: Interpolation) -> RenderOptions {
    let mut options = RenderOptions::default();
    (options.length, options.interpolation) = (Length::Exactly(Duration::from_millis(200)), interpolation);
    options
}

/// Renders the start of a song, and asserts that it is as long as promised.
pub fn play(song: &Song, interpolation: Interpolation) {
    let (mut render, mut samples) = (Render::new(song, &briefly(interpolation)).unwrap(), Vec::new());
    while render.read(&mut samples) {}
    assert_eq!(samples.len() as u64, 2 * render.sample_count());
}

/// Programs 0 to 2: the first wave, a square wave and noise.
pub fn plain_bank() -> Bank {
    let instrument =
        |tone| Instrument { tone, wave: 0, slot: 0, root_key: 60, envelope: [127, 100, 100, 120], pan: 64 };
    let mut bank = Bank::default();
    bank.programs =
        [Tone::Sample, Tone::Square, Tone::Noise].map(|tone| Some(Program::Single(instrument(tone)))).into();
    bank
}

/// One slot with one short looping wave.
pub fn plain_waves() -> Vec<Vec<Option<Wave>>> {
    let pcm = parapara::core::Pcm { rate: 8000, channels: 1, samples: (0..32).map(|step| step * 900).collect() };
    vec![vec![Some(Wave::encode(&pcm, parapara::nitro::sound::Encoding::Pcm16, Some(0)).unwrap())]]
}
