//! Sequences as MIDI and back, and banks as SoundFonts.

use midly::{MetaMessage, MidiMessage, Smf, TrackEventKind};
use parapara_core::Error;
use parapara_nitro::sound::{Bank, Instrument, Length, Program, RenderOptions, Sequence, Song, Tone, Wave};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Channel, start, key, velocity and length.
type Note = (u8, u32, u8, u8, u32);

fn export(song: &Song, passes: u32) -> (Vec<u8>, String) {
    let mut options = RenderOptions::default();
    options.length = Length::Loops(passes, Default::default());
    let converted = song.to_midi(Some("Title"), &options).unwrap();
    (converted.value, told(&converted.losses))
}

fn told(losses: &[Error]) -> String {
    losses.iter().map(|loss| format!("{loss}\n")).collect()
}

fn bare(commands: &[u8]) -> Song {
    Song::new(commands, Bank::default(), Vec::new())
}

fn events(file: &[u8]) -> Vec<(u32, TrackEventKind<'_>)> {
    let mut events = Vec::new();
    for track in Smf::parse(file).unwrap().tracks {
        events.extend(track.iter().scan(0, |tick, event| {
            *tick += event.delta.as_int();
            Some((*tick, event.kind))
        }));
    }
    events
}

fn notes(file: &[u8]) -> Vec<Note> {
    let mut notes: Vec<Note> = Vec::new();
    for (tick, kind) in events(file) {
        let TrackEventKind::Midi { channel, message } = kind else { continue };
        match message {
            MidiMessage::NoteOn { key, vel } => notes.push((channel.into(), tick, key.into(), vel.into(), 0)),
            MidiMessage::NoteOff { key, .. } => {
                let note = notes.iter_mut().rfind(|note| key == note.2).unwrap();
                note.4 = tick - note.1;
            }
            _ => {}
        }
    }
    notes
}

fn markers(file: &[u8]) -> Vec<(u32, &[u8])> {
    let marker = |(tick, kind)| match kind {
        TrackEventKind::Meta(MetaMessage::Marker(text)) => Some((tick, text)),
        _ => None,
    };
    events(file).into_iter().filter_map(marker).collect()
}

/// A file of format 0.
fn midi(division: u16, events: &[u8]) -> Vec<u8> {
    let size = (events.len() as u32 + 4).to_be_bytes();
    [b"MThd\0\0\0\x06\0\0\0\x01", &division.to_be_bytes()[..], b"MTrk", &size, events, b"\0\xFF\x2F\0"].concat()
}

/// What the imported file plays, as MIDI again, and the import's warnings.
fn imported(file: &[u8]) -> (Vec<u8>, String) {
    let converted = Sequence::from_midi(file).unwrap();
    let sequence = Sequence::parse(&converted.value.to_bytes().unwrap()).unwrap();
    (export(&bare(&sequence.commands), 1).0, told(&converted.losses))
}

fn sampled(looping: bool) -> (Bank, Vec<Vec<Option<Wave>>>) {
    let (mut bank, mut wave) = (Bank::default(), Wave::default());
    (wave.timer, wave.looping, wave.loop_words, wave.data) = (2094, looping, 1, vec![0; 2004]);
    let instrument =
        Instrument { tone: Tone::Sample, wave: 0, slot: 0, root_key: 60, envelope: [127, 100, 64, 120], pan: 64 };
    bank.programs.push(Some(Program::Single(instrument)));
    (bank, vec![vec![Some(wave)]])
}

#[test]
fn a_loop_is_marked_around_its_last_pass() {
    let song = bare(&[60, 100, 24, 62, 90, 48, 64, 80, 48, 0x94, 3, 0, 0]);
    let (once, losses) = export(&song, 1);
    assert_eq!(notes(&once), [(0, 0, 60, 100, 24), (0, 24, 62, 90, 48), (0, 72, 64, 80, 48)]);
    assert_eq!((markers(&once), &*losses), (vec![(24, &b"loopStart"[..]), (120, b"loopEnd")], ""));
    let thrice = export(&song, 3).0;
    assert_eq!((notes(&thrice).len(), markers(&thrice)[0].0, markers(&thrice)[1].0), (7, 216, 312));
    let back = imported(&once).0;
    assert_eq!((notes(&back), markers(&back)), (notes(&once), markers(&once)));
}

#[test]
fn settings_become_controllers_and_come_back() {
    let commands = [
        0xFE, 1, 2, 0x93, 9, 12, 0, 0, 0xE1, 150, 0, 0xFF, 0x81, 0x82, 5, 0xC5, 12, 0xC4, 0xC0, 0xC0, 10, 60, 99, 9,
        0xFF,
    ];
    let file = export(&bare(&commands), 1).0;
    let (back, losses) = imported(&file);
    assert_eq!(losses, "");
    for file in [file, back] {
        let has = |bytes: &[u8]| file.windows(bytes.len()).any(|window| window == bytes);
        assert!(has(&[0xFF, 0x51, 3, 0x06, 0x1A, 0x80]), "tempo");
        assert!(has(&[0, 2, 0, 0xC9, 5]), "bank 2, program 5");
        assert!(has(&[101, 0, 0, 100, 0, 0, 6, 12, 0, 0xE9, 0, 32, 0, 0xB9, 10, 10]), "range, bend and pan");
        assert!(has(&[0x40, 0x10, 0x15, 0]), "no percussion");
    }
}

#[test]
fn a_note_with_no_length_lasts_as_its_sample_does() {
    let (bank, waves) = sampled(false);
    let file = export(&Song::new(&[0xC7, 0, 60, 100, 0, 0x80, 120, 0xFF], bank, waves), 1).0;
    // Half a second.
    assert!(matches!(notes(&file)[..], [(0, 0, 60, 100, 48..=50)]), "{:?}", notes(&file));
}

#[test]
fn a_note_that_its_track_ends_at_once_is_not_written() {
    let file = export(&bare(&[0xC7, 0, 60, 100, 9, 0x80, 12, 62, 100, 9, 0xFF]), 1).0;
    assert_eq!(notes(&file), [(0, 0, 60, 100, 9)]);
}

#[test]
fn what_midi_lacks_is_told() {
    let (file, losses) = export(&bare(&[0xC8, 1, 0xE3, 9, 0, 0xD0, 5, 60, 9, 10, 60, 9, 10, 62, 9, 10, 0xFF]), 1);
    assert_eq!(notes(&file), [(0, 0, 60, 9, 20), (0, 20, 62, 9, 10)]);
    assert!(["no ties", "an envelope", "(track 0)"].iter().all(|words| losses.contains(words)), "{losses}");
}

#[test]
fn running_status_the_pedal_and_overlaps_are_read_at_any_resolution() {
    let events =
        [0, 0x92, 60, 70, 20, 64, 71, 20, 60, 0, 0, 0xB2, 64, 127, 20, 0x82, 64, 0, 40, 0xB2, 64, 0, 0, 91, 40];
    let (file, losses) = imported(&midi(480, &events));
    assert_eq!(notes(&file), [(2, 0, 60, 70, 4), (2, 2, 64, 71, 8)]);
    assert_eq!(losses, "reverb, chorus and other effects are left out (channel 3)\n");
}

#[test]
fn every_kind_of_loop_marker_is_read() {
    let marks: [(&[u8], &[u8]); 3] =
        [(b"\0\xFF\x06\x01[", b"\0\xFF\x06\x01]"), (b"\0\xFF\x06\x0ALoop Start", b""), (b"\0\xB0\x6F\0", b"")];
    for (start, end) in marks {
        let events = [&[0, 0x90, 60, 9, 10, 60, 0], start, &[0, 0x90, 62, 9, 30, 62, 0], end].concat();
        let repeat = bare(&Sequence::from_midi(&midi(48, &events)).unwrap().value.commands).timing().repeat;
        assert_eq!(repeat.unwrap().ticks, 10..40);
    }
}

#[test]
fn bad_midi_is_named() {
    let refusal = |file: &[u8]| Sequence::from_midi(file).unwrap_err().to_string();
    assert!(refusal(b"RIFF").contains("not a MIDI file"));
    assert!(refusal(&midi(0, &[])).contains("no ticks"));
    assert!(refusal(&midi(0x8001, &[])).contains("not a frame rate"));
    assert!(refusal(&midi(48, &[])).contains("no notes"));
    assert!(refusal(&midi(1, &[0xFF, 0xFF, 0xFF, 0x7F, 0x90, 1, 1])).contains("too many ticks"));
    let whole = midi(48, &[0, 0x90, 60, 9, 10, 60, 0]);
    assert!(imported(&whole[..whole.len() - 5]).1.contains("cut short"));
}

#[test]
fn a_soundfont_has_the_envelope_the_tuning_and_the_loop() {
    let (bank, waves) = sampled(true);
    let font = Song::new(&[], bank.clone(), waves).to_soundfont("Name").unwrap().value;
    let chunk = |name: &[u8]| {
        let start = font.windows(4).position(|window| window == name).unwrap() + 8;
        &font[start..][..u32::from_le_bytes(font[start - 4..start].try_into().unwrap()) as usize]
    };
    assert_eq!(chunk(b"RIFF").len() + 8, font.len());
    let generator =
        |kind| chunk(b"igen").chunks(4).find(|it| it[0] == kind).map(|it| i16::from_le_bytes([it[2], it[3]]));
    // Falls of 100 dB in 2.26 s and 0.521 s, and a sustain of -11.9 dB.
    assert_eq!([36, 38, 37, 54, 58].map(generator), [1412, -1129, 119, 1, 60].map(Some));
    let header: Vec<_> = chunk(b"shdr")[20..40].as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    assert_eq!(header, [0, 4016, 8, 4008, 8002]);
    let refusal = Song::new(&[], bank, Vec::new()).to_soundfont("").unwrap_err().to_string();
    assert!(refusal.contains("wave 0 of the bank's slot 0 is missing"), "{refusal}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn export_then_import_keeps_the_notes(played in prop::collection::vec((0..128_u8, 1..128_u8, 1..128_u8, 1..40_u8), 1..40)) {
        let steps = played.iter().flat_map(|&(key, velocity, length, rest)| [key, velocity, length, 0x80, rest]);
        let commands: Vec<_> = [0xC7, 0].into_iter().chain(steps).chain([0x80, 127, 0xFF]).collect();
        let file = export(&bare(&commands), 1).0;
        prop_assert_eq!(notes(&file).len(), played.len());
        prop_assert_eq!(notes(&imported(&file).0), notes(&file));
    }

    #[test]
    fn any_events_give_a_sequence_that_plays_or_an_error(events in prop::collection::vec(any::<u8>(), 0..40)) {
        let file = midi(9600, &[&[0, 0x90, 60, 9], &events[..]].concat());
        if let Ok(converted) = Sequence::from_midi(&file) {
            prop_assert!(!export(&bare(&converted.value.commands), 1).1.contains("is stopped"));
        }
    }
}

/// The bend in semitones from each tick on at which it is set.
fn pitches(file: &[u8]) -> std::collections::BTreeMap<u32, f64> {
    let mut range = 2.0;
    let pitch = |(tick, kind)| match kind {
        TrackEventKind::Midi { message: MidiMessage::PitchBend { bend }, .. } => Some((tick, bend.as_f64() * range)),
        TrackEventKind::Midi { message: MidiMessage::Controller { controller, value }, .. } => {
            assert!(![5, 65, 84].contains(&controller.as_int()), "a player would glide twice");
            range = if controller == 6 { value.as_int().into() } else { range };
            None
        }
        _ => None,
    };
    events(file).into_iter().filter_map(pitch).collect()
}

#[test]
fn sweeps_and_glides_become_bends_on_top_of_the_track_s_own() {
    let text = "sweep -768\nnote C4 99 48\nsweep 0\nbend 64\nbend_range 4\nnote C4 99 10\n\
                portamento 1\nportamento_time 16\nnote E4 99 48\nend";
    let (file, losses) = export(&bare(&Sequence::from_text(text).unwrap().commands), 1);
    let pitches = pitches(&file);
    // The glide is 4 semitones, which takes 16 * 16 * 256 / 2048 frames, and so 16 ticks.
    for (tick, expected) in [(0, -12.0), (12, -9.0), (47, -0.25), (48, 2.0), (58, -2.0), (66, 0.0), (74, 2.0)] {
        assert!((pitches[&tick] - expected).abs() < 0.01, "{tick}: {}", pitches[&tick]);
    }
    assert_eq!((pitches.keys().last(), &*losses), (Some(&74), ""));
}
