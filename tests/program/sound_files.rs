//! Unpacking, packing and importing the DS's sound files.

use std::f64::consts::TAU;
use std::process::Command;

use parapara::nitro::sound::{Encoding, Sdat, Sequence, Stream, Wave, WaveArchive};
use parapara_core::Pcm;
use serde_json::json;

use crate::support::{Desk, Ran, corpus, tone};

fn wav(rate: u32, channels: u16, samples: Vec<i16>) -> Vec<u8> {
    let mut file = Vec::new();
    parapara_media::wav::write_pcm(&mut file, &Pcm { rate, channels, samples }).unwrap();
    file
}

/// As an editor saves it: 32 bits wide, and without its loop.
fn widened(wave: &Wave) -> Vec<u8> {
    let mut file = wav(wave.rate.into(), 1, wave.samples().into_iter().flat_map(|sample| [0, sample]).collect());
    file[28..32].copy_from_slice(&(4 * u32::from(wave.rate)).to_le_bytes());
    (file[32], file[34]) = (4, 32);
    file
}

/// The timers are not those that their rates give.
pub fn waves() -> WaveArchive {
    let mut archive = WaveArchive::default();
    for (encoding, rate) in [(Encoding::Adpcm, 8000), (Encoding::Pcm8, 11025), (Encoding::Pcm16, 22050)] {
        let mut wave = Wave::encode(&Pcm { rate, channels: 1, samples: tone(400) }, encoding, Some(80)).unwrap();
        wave.timer -= 1;
        archive.waves.push(wave);
    }
    archive
}

/// Has `game.sdat`, packed from `game/`.
pub fn game() -> Desk {
    let playing = json!({"bank": 0, "volume": 100, "channel_priority": 64, "player_priority": 64, "player": 0});
    let manifest = json!({
        "version": 1, "format": "sdat", "files": [{"file": "a"}, {"file": "b"}],
        "tables": {
            "has_names": true, "sequence_archives": [], "banks": [], "players": [], "groups": [],
            "stream_players": [], "streams": [],
            "sequences": [{}, {"name": "SONG", "record": {"file": 0, "playing": playing}}],
            "wave_archives": [{"name": "X", "record": {"file": 1, "flags": 0}}],
        },
    });
    let desk = Desk::new();
    desk.put("game/a", Sequence::from_text("a: note C4 100 48\njump a\nalign").unwrap().to_bytes().unwrap());
    desk.put("game/b", waves().to_bytes().unwrap()).put("game/parapara.json", manifest.to_string());
    desk.run("pack game -o game.sdat");
    desk
}

fn member(archive: &[u8], number: usize) -> &[u8] {
    let place = &Sdat::parse(&archive).unwrap().files[number];
    &archive[place.start as usize..place.end as usize]
}

#[test]
fn an_edited_song_moves_its_labels_and_leaves_the_other_files() {
    let desk = game();
    desk.run("unpack game.sdat -o all");
    desk.run("unpack all/sequences/SONG.sseq -o song");
    let text = format!("\u{FEFF}Tempo 90 ; é\r\n{}", desk.text("song/sequence.txt"));
    desk.put("song/sequence.txt", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    desk.run("pack song -o song.sseq");
    desk.put("all/sequences/SONG.sseq", desk.read("song.sseq")).run("pack all -o new.sdat");
    let new = desk.read("new.sdat");
    assert_eq!(member(&new, 0)[0x1C..], *b"\xE1\x5A\0\x3C\x64\x30\x94\x03\0\0\0\0");
    assert_eq!(member(&new, 1), desk.read("game/b"));
    desk.put("song/sequence.txt", "end\nsing").exits(1, "pack song -o bad.sseq").says("sequence.txt: line 2");
}

#[test]
fn a_resaved_wav_gives_the_stored_wave_and_an_edited_one_keeps_its_encoding_and_tuning() {
    let (desk, old) = (game(), waves());
    desk.run("unpack game.sdat/waves/X.swar -o x");
    desk.put("x/000.wav", widened(&old.waves[0])).run("pack x -o same.swar");
    assert_eq!(desk.read("same.swar"), desk.read("game/b"));
    desk.put("x/001.wav", wav(11025, 1, vec![-512; 400])).run("pack x -o new.swar");
    let mut expected = old;
    expected.waves[1].data = vec![0xFE; 400];
    assert_eq!(WaveArchive::parse(&desk.read("new.swar")).unwrap(), expected);
}

#[test]
fn one_replaced_wave_detunes_no_other() {
    let desk = game();
    desk.put("a.wav", wav(16000, 2, tone(2002)));
    desk.run("import a.wav --into game.sdat/waves/X.swar --wave 1 -o new.sdat").says("no loop");
    let (file, old) = (desk.read("new.sdat"), waves().waves);
    let new = WaveArchive::parse(member(&file, 1)).unwrap().waves;
    assert_eq!((&new[0], &new[2], member(&file, 0)), (&old[0], &old[2], &desk.read("game/a")[..]));
    assert_eq!((new[1].encoding, new[1].rate, new[1].timer), (Encoding::Pcm8, 16000, 1047));
    desk.exits(1, "import a.wav --into game.sdat/waves/X.swar --wave 4 -o bad.sdat").says("it has 3 waves");
}

#[test]
fn a_loop_is_aligned_with_no_click_and_no_change_of_pitch() {
    let sine = |time: f64| (time * TAU / 101.0).sin() * 12000.0;
    let desk = Desk::new();
    desk.put("a.wav", wav(22050, 1, (0..900).map(|n| sine(n.into()).round() as i16).collect()));
    for (encoding, rate) in [("pcm8", 22050), ("pcm16", 22050), ("adpcm", 22050), ("pcm16", 16000), ("adpcm", 32000)] {
        let name = format!("{encoding}{rate}.swav");
        desk.run(&format!("import a.wav -o {name} --loop-points 303-404 --encoding {encoding} --rate {rate}"));
        let wave = Wave::parse(&desk.read(&name)).unwrap();
        let (samples, start) = (wave.samples(), wave.loop_start().unwrap());
        let played: Vec<f64> = samples.iter().chain(&samples[start..]).map(|&sample| sample.into()).collect();
        // A sine's next sample follows from its last two, across the seam too.
        let step = 22050.0 / f64::from(rate);
        let miss = |three: &[f64]| (three[0] + three[2] - 2.0 * (step * TAU / 101.0).cos() * three[1]).abs();
        let worst = played[start..].windows(3).map(miss).fold(0.0, f64::max);
        assert!(worst < if encoding == "pcm16" { 10.0 } else { 520.0 }, "{name}: {worst}");
        let turns = (samples.len() - start) as f64 * step / 101.0;
        assert!((turns / turns.round() - 1.0).abs() < 0.00031, "{name}: {turns}");
        assert_eq!(u32::from(wave.timer), 16_756_991 / rate);
    }
    desk.exits(1, "import a.wav -o bad.swav --loop-points 5-901").says("the loop does not lie in the sound");
}

#[test]
fn a_stream_keeps_its_channels_and_its_loop_through_a_wav() {
    let (desk, samples) = (Desk::new(), tone(3001).into_iter().flat_map(|left| [left, left / 3]).collect::<Vec<_>>());
    desk.put("a.wav", wav(32728, 2, samples.clone()));
    for (encoding, most) in [("pcm16", 0), ("pcm8", 128), ("adpcm", 700)] {
        desk.run(&format!("import a.wav -o {encoding}.strm --encoding {encoding} --loop-points 77"));
        let heard = Stream::parse(&desk.read(format!("{encoding}.strm"))).unwrap().pcm().samples;
        assert_eq!(heard.len(), samples.len());
        assert!(heard.iter().zip(&samples).all(|(a, b)| a.abs_diff(*b) <= most), "{encoding}");
        desk.run(&format!("unpack {encoding}.strm -o {encoding}"));
        desk.run(&format!("pack {encoding} -o {encoding}2.strm"));
        assert!(desk.read(format!("{encoding}2.strm")) == desk.read(format!("{encoding}.strm")));
    }
    desk.run("import pcm16/sound.wav -o again.strm --encoding pcm16");
    assert!(desk.read("again.strm") == desk.read("pcm16.strm"));
    desk.run("import a.wav -o sharp.strm --rate 44100").says("at 47605 Hz");
}

#[test]
#[ignore = "needs the corpus and ndspy"]
fn ndspy_reads_the_archives_that_we_write() {
    let desk = game();
    desk.put("real.sdat", std::fs::read(corpus().join("sound/platinum.sdat")).unwrap()).run("unpack real.sdat -o real");
    let name = desk.files("real/waves").remove(0);
    desk.put("a.wav", wav(12345, 1, tone(999)));
    desk.run(&format!("import a.wav --into real.sdat/waves/{name} --wave 0 -o new.sdat"));
    let script = "import sys, ndspy.soundArchive as s\n\
                  a = dict(s.SDAT.fromFile(sys.argv[1]).waveArchives)\n\
                  print(a[sys.argv[2]].waves[0].sampleRate)";
    for (archive, waves, rate) in [("game.sdat", "X", "8000"), ("new.sdat", name.trim_end_matches(".swar"), "12345")] {
        Ran::expecting(0, Command::new("python3").args(["-c", script]).arg(desk.path(archive)).arg(waves)).says(rate);
    }
}
