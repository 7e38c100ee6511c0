//! `convert --to midi`, `--to sf2`, and `import` of MIDI.

use std::process::Command;

use parapara::nitro::sound::{Bank, Instrument, Program, Sequence, Tone};
use serde_json::Value;

use crate::support::{Desk, Ran, corpus};

pub fn desk() -> Desk {
    let (mut sequence, mut bank, desk) = (Sequence::default(), Bank::default(), Desk::new());
    sequence.commands = vec![0xE3, 9, 0, 60, 100, 24, 62, 90, 48, 0x94, 6, 0, 0];
    let square = Instrument { tone: Tone::Square, wave: 3, slot: 0, root_key: 60, envelope: [127; 4], pan: 64 };
    bank.programs.push(Some(Program::Single(square)));
    desk.put("song.sseq", sequence.to_bytes().unwrap()).put("bank.sbnk", bank.to_bytes().unwrap());
    desk
}

#[test]
fn a_lone_sequence_becomes_midi_and_comes_back() {
    let desk = desk();
    assert!(!desk.run("convert song.sseq --to midi").messages().contains("bank"));
    desk.run("convert song.sseq -o other.mid");
    assert!(desk.read("song.mid").starts_with(b"MThd") && desk.read("song.mid") == desk.read("other.mid"));
    desk.run("import song.mid -o back.sseq");
    desk.run("convert back.sseq --to mid");
    assert!(desk.read("back.mid").windows(9).any(|text| text == b"loopStart"));
    desk.exits(1, "import song.sseq -o bad.sseq").says("not a MIDI file");
    assert!(!desk.path("bad.sseq").exists());
}

#[test]
fn a_lone_bank_becomes_a_soundfont() {
    let desk = desk();
    desk.run("convert bank.sbnk");
    assert_eq!(&desk.read("bank.sf2")[8..12], b"sfbk");
}

#[test]
#[ignore = "needs the corpus, FluidSynth and NumPy"]
fn fluidsynth_sounds_like_the_render() {
    let (desk, folder, tool) = (Desk::new(), corpus().join("sound"), corpus().join("../tools/fingerprint.py"));
    let files: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let mut scores = Vec::new();
    for file in &files {
        for song in file["fingerprints"].as_array().into_iter().flatten() {
            let archive = folder.join(file["file"].as_str().unwrap());
            for output in ["a.wav --seconds 20", "a.mid --seconds 20", "a.sf2"] {
                let line = format!("convert --force --sequence {} -o {output}", song["sequence"]);
                Ran::expecting(0, desk.command(&line).arg(&archive));
            }
            let flags = "-niq -R 0 -C 0 -r 32728 -O float -F b.wav a.sf2 a.mid".split(' ');
            Ran::expecting(0, Command::new("fluidsynth").args(flags).current_dir(desk.path("")));
            let fingerprint =
                |words| Command::new("python3").arg(&tool).args::<[_; 3], _>(words).current_dir(desk.path("")).output();
            assert!(fingerprint(["make", "a.wav", "a.json"]).unwrap().status.success());
            let verdict = Ran(fingerprint(["compare", "a.json", "b.wav"]).unwrap()).text();
            print!("{} {}: {verdict}", file["file"], song["sequence"]);
            let figures: Vec<f64> = verdict.split([' ', '=']).filter_map(|word| word.parse().ok()).collect();
            scores.push((figures[0], figures[1]));
        }
    }
    let reaching = |marks: (f64, f64)| scores.iter().filter(|score| score.0 >= marks.0 && score.1 >= marks.1).count();
    assert!(reaching((0.95, 0.98)) >= 8 && reaching((0.8, 0.95)) == scores.len(), "{scores:?}");
}

#[test]
fn running_status_goes_on_after_a_meta_or_system_event() {
    let desk = Desk::new();
    for between in [&b"\xFF\x01\x01A"[..], b"\xF0\x02\x7E\xF7"] {
        let import = |status: &[u8]| {
            let track = [b"\0\x90<d`<\0\0", between, b"\0", status, b"@d`@\0\0\xFF/\0"].concat();
            let file = [&b"MThd\0\0\0\x06\0\0\0\x01\0`MTrk"[..], &(track.len() as u32).to_be_bytes(), &track].concat();
            assert!(!desk.put("a.mid", file).run("import a.mid -o a.sseq --force").messages().contains("cut short"));
            desk.read("a.sseq")
        };
        assert_eq!(import(b""), import(b"\x90"));
    }
}
