//! An SBNK, SWAR, SWAV or STRM: written back, decoded, played, and made a SoundFont.

#![no_main]

use parapara::nitro::sound::{Bank, Interpolation, Song, Stream, Wave, WaveArchive};
use parapara_fuzz::{assert_same, songs};

/// Programs 0 and 1, each with the lowest key, middle C and the highest.
const NOTES: &[u8] = b"\x00\x7F\x01\x3C\x7F\x04\x7F\x7F\x01\x81\x01\x00\x7F\x01\x3C\x7F\x04\x7F\x7F\x01\xFF";

fn play(bank: Bank, waves: Vec<Vec<Option<Wave>>>) {
    let song = Song::new(NOTES, bank, waves);
    songs::play(&song, Interpolation::None);
    songs::play(&song, Interpolation::Cubic);
    let _ = song.to_soundfont("fuzz");
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(bank) = Bank::parse(data) {
        assert_same(bank.to_bytes(), data);
        play(bank, songs::plain_waves());
    }
    if let Ok(wave) = Wave::parse(data) {
        assert_same(wave.to_bytes(), data);
        assert_eq!(wave.samples().len(), wave.sample_count());
        assert!(wave.loop_start().is_none_or(|start| start < wave.sample_count()));
        play(songs::plain_bank(), vec![vec![Some(wave)]]);
    }
    if let Ok(archive) = WaveArchive::parse(data) {
        assert_same(archive.to_bytes(), data);
    }
    if let Ok(waves) = WaveArchive::each(data) {
        play(songs::plain_bank(), vec![waves.into_iter().map(Result::ok).collect()]);
    }
    if let Ok(stream) = Stream::parse(data) {
        assert_same(stream.to_bytes(), data);
        let pcm = stream.pcm();
        assert!(pcm.samples.len().is_multiple_of(pcm.channels.into()));
    }
});
