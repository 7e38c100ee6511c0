//! Sequences, waves and streams to WAV and FLAC.

use std::io::Cursor;

use parapara::media::recording::read_mono;
use parapara::nitro::sound::*;

use crate::support::{Desk, tone};

fn wave() -> Wave {
    let mut wave = Wave::default();
    (wave.encoding, wave.looping, wave.rate, wave.timer, wave.loop_words) = (Encoding::Pcm16, true, 8000, 2094, 10);
    wave.data = tone(9000).into_iter().flat_map(i16::to_le_bytes).collect();
    wave
}

fn desk() -> Desk {
    let (mut sequence, mut bank, mut waves) = (Sequence::default(), Bank::default(), WaveArchive::default());
    sequence.commands = vec![0xFE, 5, 0, 0x93, 2, 15, 0, 0, 60, 90, 120, 0x94, 8, 0, 0, 70, 60, 60, 0xFF, 0];
    let instrument = Instrument { tone: Tone::Sample, wave: 1, slot: 0, root_key: 60, envelope: [127; 4], pan: 64 };
    bank.programs = vec![Some(Program::Single(instrument))];
    waves.waves = vec![wave(); 2];
    let desk = Desk::new();
    desk.put("s.sseq", sequence.to_bytes().unwrap()).put("b.sbnk", bank.to_bytes().unwrap());
    desk.put("b.swar", waves.to_bytes().unwrap());
    desk
}

fn mono(file: Vec<u8>, rate: u32) -> Vec<i16> {
    read_mono(Cursor::new(file), rate).unwrap()
}

#[test]
fn a_wave_keeps_its_samples_and_its_loop() {
    let desk = desk();
    desk.run("convert b.swar -o waves");
    assert_eq!(desk.files("waves"), ["000.wav", "001.wav"]);
    let file = desk.read("waves/001.wav");
    let sampler = &file[44 + 18000..];
    assert_eq!((&sampler[..4], &sampler[52..60]), (&b"smpl"[..], [20_u32, 8999].map(u32::to_le_bytes).as_flattened()));
    assert_eq!(mono(file, 8000), tone(9000));
    desk.run("convert b.swar --wave 1 -o one.flac");
    assert_eq!(mono(desk.read("one.flac"), 8000), tone(9000));
    assert!(String::from_utf8_lossy(&desk.read("one.flac")).contains("LOOPSTART=20"));
    desk.exits(1, "convert b.swar --wave 2").says("no wave 2");
}

#[test]
fn a_lone_sequence_takes_a_bank_and_repeats_exactly() {
    let desk = desk();
    desk.exits(1, "convert s.sseq").says("needs a bank").says("--bank");
    let [wav, flac] = ["wav", "flac"].map(|to| {
        mono(desk.run(&format!("convert s.sseq --bank b.sbnk --seconds 2 --to {to} -o -")).0.stdout, SAMPLE_RATE)
    });
    assert!(wav == flac && wav.len() == 2 * SAMPLE_RATE as usize && wav.iter().any(|&sample| sample > 1000));
    desk.run("convert s.sseq --bank b.sbnk --stems --fade 0 -o stems");
    assert_eq!(desk.files("stems"), ["track00.wav", "track02.wav"]);
    std::fs::remove_file(desk.path("b.swar")).unwrap();
    let ran = desk.run("convert s.sseq --bank b.sbnk");
    assert_eq!(ran.messages().matches("wave 1 of the bank's slot 0 is missing").count(), 1);
}

#[test]
fn midi_goes_back_into_a_sequence_inside_an_archive() {
    let desk = desk();
    desk.put("game/s.sseq", desk.read("s.sseq")).run("pack game -o game.narc");
    desk.run("convert s.sseq -o s.mid");
    desk.run("import s.mid -o new.sseq");
    desk.run("import s.mid --into game.narc/s.sseq -o new.narc");
    desk.run("unpack new.narc -o out");
    assert_eq!(desk.read("out/s.sseq"), desk.read("new.sseq"));
}
