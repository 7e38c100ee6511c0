//! An SSEQ or SSAR: as bytes, as text, in the driver, and as MIDI.

#![no_main]

use parapara::nitro::sound::{Interpolation, Sequence, SequenceArchive, Song};
use parapara_fuzz::{assert_same, songs};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(archive) = SequenceArchive::parse(data) {
        assert_same(archive.to_bytes(), data);
        let again = SequenceArchive::from_text(&archive.to_text()).unwrap();
        assert_eq!((&again.effects, &again.commands), (&archive.effects, &archive.commands));
        let instruments = Song::new(&[], songs::plain_bank(), songs::plain_waves());
        for song in archive.effects.iter().take(2).filter_map(|effect| instruments.with_effect(&archive, effect, None))
        {
            songs::play(&song, Interpolation::None);
        }
    }
    if let Ok(sequence) = Sequence::parse(data) {
        assert_same(sequence.to_bytes(), data);
        assert_same(Sequence::from_text(&sequence.to_text()).map(|again| again.commands), &sequence.commands);
        let song = Song::new(&sequence.commands, songs::plain_bank(), songs::plain_waves());
        songs::play(&song, Interpolation::None);
        // This runs the song to its end, which may be 20 minutes away.
        if data.len().is_multiple_of(16) {
            let _ = song.to_midi(None, &songs::briefly(Interpolation::None));
            let (quick, whole) = (song.length(), song.timing());
            assert_eq!((quick.samples, quick.ticks, quick.repeat), (whole.samples, whole.ticks, whole.repeat));
        }
    }
});
