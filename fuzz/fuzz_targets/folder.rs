//! A bundle as a folder of any files: detection, `info`, `check`, `convert` with its pairing, `unpack` and `pack`.

#![no_main]

use std::time::Duration;

use parapara::convert::{self, Options, Target};
use parapara::{Found, Inputs, Output};
use parapara_fuzz::files::{self, Scratch};

const TARGETS: &[Target] =
    &[Target::Png, Target::Gif, Target::Wav, Target::Mp4, Target::Midi, Target::Sf2, Target::Ppm, Target::Kwz];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let scratch = Scratch::default();
    let folder = scratch.put_bundle("in", data);
    files::inspect(&folder);
    let inputs = Inputs::new([&folder]);
    for found in inputs.walk() {
        if let Found::Input(input) = found
            && input.path().is_file()
        {
            scratch.round_trip(&input, true);
        }
    }
    let mut options = Options::default();
    options.to = TARGETS.get(data.len() % (TARGETS.len() + 2)).copied();
    options.sound.length = Some(Duration::from_millis(100));
    options.companions.pairings = Some(folder.join("pairings.json")).filter(|file| file.is_file());
    let summary = convert::run(&inputs, &Output::at(scratch.path("out")), &options, |_| {});
    assert!(summary.is_ok() || options.companions.pairings.is_some());
});
