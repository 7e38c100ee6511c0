//! What a sequence is made from: its text, or a MIDI file.

#![no_main]

use parapara::nitro::sound::{Sequence, SequenceArchive};
use parapara_fuzz::assert_same;

fn assert_kept(sequence: &Sequence) {
    assert_same(Sequence::from_text(&sequence.to_text()).map(|again| again.commands), &sequence.commands);
    assert!(Sequence::parse(&sequence.to_bytes().unwrap()).unwrap().commands.starts_with(&sequence.commands));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(converted) = Sequence::from_midi(data) {
        assert_kept(&converted.value);
    }
    let text = String::from_utf8_lossy(data);
    if let Ok(sequence) = Sequence::from_text(&text) {
        assert_kept(&sequence);
    }
    if let Ok(archive) = SequenceArchive::from_text(&text) {
        assert_eq!(SequenceArchive::parse(&archive.to_bytes().unwrap()).unwrap().effects, archive.effects);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    parapara_fuzz::text::mutate(data, size, max_size, seed)
});
