//! Every kind of input against every format.

use parapara::convert::Target;
use rayon::prelude::*;

use crate::manual::props;
use crate::probe::{ffprobe, index, loudness, samples, seconds};
use crate::support::{Desk, note, tone};

const MOVING: &str = "mp4 mkv webm gif apng png rgb";
const RECORDED: &str = "wav flac m4a mp3";
const NEED_FFMPEG: [&str; 3] = ["mkv", "webm", "mp3"];

/// Each input with its flags, what it is called, and the formats that it becomes.
const INPUTS: [(&str, &str, [&str; 3]); 19] = [
    ("mine.ppm", "DSi Flipnote", [MOVING, RECORDED, "ppm kwz aseprite"]),
    ("mine.kwz", "3DS Flipnote", [MOVING, RECORDED, "ppm kwz aseprite"]),
    ("mine.ppm --track bgm", "--track", [RECORDED, "", ""]),
    ("mine.tmb", "Hatena preview", ["png", "", ""]),
    ("picture.npf", "Hatena picture", ["png", "", ""]),
    ("icon.bnr", "ROM banner", [MOVING, "", ""]),
    ("hero.nanr", "animation", [MOVING, "", ""]),
    ("figure.nmar", "multi-cell animation", [MOVING, "", ""]),
    ("figure.nmcr", "multi-cell", ["png", "", ""]),
    ("house.nsbmd", "model", ["png", "", ""]),
    ("font.nftr", "font", ["png bdf", "", ""]),
    ("menu.bmg", "message", ["json po csv", "", ""]),
    ("hero.ncer", "cell", ["png", "", ""]),
    ("hero.nclr", "palette", ["png pal gpl", "", ""]),
    ("title.nscr", "screen", ["png", "", ""]),
    ("game.sdat", "sound archive", [RECORDED, "midi sf2", ""]),
    ("song.sseq --bank music.sbnk", "sequence", [RECORDED, "midi sf2", ""]),
    ("music.swar", "wave archive", [RECORDED, "", ""]),
    ("flute.strm", "stream", [RECORDED, "", ""]),
];

/// The manual's files, and one of each kind that it lacks.
pub fn desk() -> Desk {
    let desk = props::desk();
    desk.put("mine.tmb", &note(3)[..0x6A0]).run("convert mine.ppm -o mine.kwz");
    desk.put("icon.bnr", crate::banner::banner().to_bytes().unwrap());
    desk.run("import drawings/0.png -o picture.npf");
    desk.run("import flute.wav -o flute.strm");
    desk
}

fn try_pairs(with_ffmpeg: bool) {
    let desk = desk();
    INPUTS.par_iter().enumerate().for_each(|(number, (input, title, formats))| {
        for to in Target::all().map(Target::name) {
            let line = format!("convert {input} --to {to} -o out{number}/{to}/");
            if !formats.iter().any(|formats| formats.split(' ').any(|format| format == to)) {
                desk.exits(if title.starts_with("--") { 2 } else { 1 }, &line).says(title);
            } else if NEED_FFMPEG.contains(&to) == with_ffmpeg {
                desk.run(&line);
                assert!(!desk.files(&format!("out{number}/{to}")).is_empty(), "{line}");
            }
        }
    });
}

#[test]
fn each_pair_works_or_names_the_kind_of_input() {
    try_pairs(false);
}

#[test]
#[ignore = "needs FFmpeg"]
fn each_pair_that_goes_through_ffmpeg_works() {
    try_pairs(true);
}

#[test]
fn the_flac_of_a_note_holds_the_samples_of_its_wav() {
    let desk = Desk::new();
    desk.put("n.ppm", note(6));
    let [wav, flac] = ["wav", "flac"].map(|to| {
        parapara::media::recording::read(&desk.run(&format!("convert n.ppm --to {to} -o -")).0.stdout).unwrap().pcm
    });
    assert!(wav == flac && (wav.rate, wav.samples.len()) == (48_000, 24_000));
}

#[test]
fn a_shared_animation_is_a_video() {
    let desk = props::desk();
    desk.run("convert hero.nanr --share -o out/");
    let movie = index(&desk, "out/hero.share.mp4");
    assert!((3.0..3.4).contains(&seconds(&movie)) && movie.trak.len() == 2);
}

#[test]
#[ignore = "needs FFmpeg"]
fn stereo_stays_stereo_in_step_and_can_be_levelled() {
    let desk = Desk::new();
    let left_only = tone(22_050).into_iter().flat_map(|sample| [sample, 0]).collect();
    let mut file = Vec::new();
    let pcm = parapara::core::Pcm { rate: 22_050, channels: 2, samples: left_only };
    parapara::media::wav::write_pcm(&mut file, &pcm).unwrap();
    desk.put("in.wav", file).run("import in.wav -o s.strm");
    desk.run("convert s.strm -o s.wav");
    let original = samples(&desk, "s.wav", "");
    for to in ["m4a", "mp3"] {
        let name = format!("s.{to}");
        desk.run(&format!("convert s.strm -o {name}"));
        assert_eq!(ffprobe(&desk, &name)["streams"][0]["channels"], 2);
        let heard = samples(&desk, &name, "-ar 22050");
        let errors = original.iter().zip(&heard).skip(400).take(43_000).map(|(a, b)| a.abs_diff(*b));
        assert!(heard.len() >= original.len() && errors.clone().max() < Some(1200), "{to}: {:?}", errors.max());
        desk.run(&format!("convert s.strm --loudness -23 --force -o {name}"));
        assert!((loudness(&desk, &format!("-i {name}")).0 + 23.0).abs() <= 0.5, "{to}");
    }
}
