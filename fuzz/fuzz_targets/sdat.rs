//! A sound archive, and the start of its first songs.

#![no_main]

use parapara::Input;
use parapara::nitro::sound::{Interpolation, Sdat, Song};
use parapara_fuzz::files::Scratch;
use parapara_fuzz::songs;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(archive) = Sdat::parse(&data) else { return };
    for song in (0..2).filter_map(|number| Song::of_sequence(&archive, &data, number).ok()) {
        songs::play(&song, Interpolation::None);
    }
    let scratch = Scratch::default();
    if let Ok(input) = Input::open(scratch.put("sound.sdat", data)) {
        scratch.round_trip(&input, false);
    }
});
