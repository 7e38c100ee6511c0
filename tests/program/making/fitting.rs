//! `--auto-fit`, and the memory meter.

use std::path::Path;
use std::process::Command;

use parapara::core::Rgba;
use parapara::flipnote::Track;

use super::{clip, grey, shares};
use crate::create::{open, samples, shown, wav};
use crate::support::*;

/// Red and grey waves that move too fast for any frame to resemble the last.
fn waves(x: usize, y: usize, frame: usize) -> Rgba {
    let wave = |phase: usize| (phase % 320).abs_diff(160) as u8 + 40;
    let level = wave(9 * x + 4 * y + 83 * frame);
    [level.max(wave(5 * x + 11 * y + 59 * frame)), level, level, 255]
}

#[test]
fn what_is_refused_is_made_to_fit_and_keeps_its_length() {
    let desk = Desk::new();
    desk.put("a.png", clip(120, 5, waves)).put("song.wav", wav(0.0, 12.0));
    desk.exits(1, "create a.png").says("memory meter").says("--auto-fit");
    desk.run("create a.png --auto-fit").says("plays at 12 frames a second instead of 20").says("% of the memory meter");
    assert!(open(&desk, "a.ppm").frames().len() == 72 && shares(&open(&desk, "a.ppm"), 9)[2] > 0.05);

    let twice = "create a.png --auto-fit --audio song.wav --loop-to-audio -f";
    desk.run(twice).says("black and white");
    let made = open(&desk, "a.ppm");
    assert_eq!((made.frames().len(), samples(&made, Track::Bgm).len()), (144, 12 * 8180));
    assert!(made.over_limits().is_empty());
    assert_eq!(shares(&made, 9)[2], 0.0);
    // Colours that were named are not given up.
    desk.run(&format!("{twice} --colours black,white,red")).says("plays at 6 frames");
}

#[test]
fn what_fits_is_left_as_it_is() {
    let desk = Desk::new();
    desk.put("a.png", clip(8, 10, waves)).put("b.png", clip(1, 0, waves));
    for flags in ["a.png b.png", "a.png --fps 7 --to kwz", "b.png b.png --dither diffusion"] {
        desk.run(&format!("create {flags} --date 2015-05-10 -fo plain"));
        let ran = desk.run(&format!("create {flags} --date 2015-05-10 --auto-fit -fo fitted"));
        assert!(
            !ran.says("it lasts").messages().contains("to fit") && desk.read("plain") == desk.read("fitted"),
            "{flags}"
        );
    }
}

#[test]
fn only_when_nothing_fits_is_a_part_or_a_split_asked_for() {
    let desk = Desk::new();
    desk.put("long.png", clip(2, 3500, |x, _, frame| grey(x * frame))).put("song.wav", wav(60.0, 9.0));
    desk.exits(1, "create long.png --fps 30").says("too many frames").says("--auto-fit");
    for kind in ["ppm", "kwz"] {
        desk.run(&format!("create long.png --fps 30 --auto-fit -o a.{kind}")).says("plays at 12 frames a second");
    }
    let with_music = "create long.png --fps 20 --auto-fit --audio song.wav -o out/n.ppm";
    desk.exits(1, with_music).says("60 s of music").says("--duration").says("--split");
    assert!(!desk.path("out").exists());
    desk.run(&format!("{with_music} --duration 60"));
    desk.run(&format!("{with_music} --split")).says("is split at 12 frames a second");
    assert_eq!(["out/n-001.ppm", "out/n-002.ppm"].map(|name| open(&desk, name).frames().len()), [720, 120]);
}

#[test]
fn faint_changes_cost_nothing_and_clear_ones_leave_no_trail() {
    let desk = Desk::new();
    // A shimmer that moves a few dots to and fro, and a black square that crosses it and leaves.
    let scene = |x: usize, y: usize, frame: usize| {
        let is_square = frame < 12 && (80..112).contains(&y) && (x / 32 == frame % 8);
        grey(if is_square { 0 } else { 60 + x / 2 + (y / 16 + frame) % 2 * 4 })
    };
    desk.put("a.png", clip(16, 5, scene)).put("last.png", clip(1, 0, |x, y, _| scene(x, y, 15)));
    desk.run("create a.png --dither ordered");
    desk.run("create last.png --dither ordered");
    let (frames, alone) = (shown(open(&desk, "a.ppm").frames()), shown(open(&desk, "last.ppm").frames()));
    let differing = |a: &[u8], b: &[u8]| a.iter().zip(b).filter(|(a, b)| a != b).count();
    assert_eq!(differing(&frames[14], &frames[15]), 0);
    let band = 80 * 256..112 * 256;
    assert!(differing(&frames[15][band.clone()], &alone[0][band.clone()]) < band.len() / 30);
    assert!((0..32).all(|x| frames[8][90 * 256 + x] == 1));
}

#[test]
#[ignore = "needs Node.js and `npm install --prefix benches/peers`"]
fn flipnote_js_shows_a_fitted_note_as_we_do() {
    let (desk, script) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/notes.js"));
    desk.put("a.png", clip(120, 5, |x, y, frame| waves(x, y, if y < 128 { frame } else { frame / 8 })));
    for name in ["a.ppm", "a.kwz"] {
        desk.run(&format!("create a.png a.png --auto-fit -o {name}"));
        Ran::expecting(0, Command::new("node").arg(&script).args(["rgba", ".", name]).current_dir(desk.path("")));
        let (theirs, ours) = (desk.read("a.rgba"), desk.run(&format!("convert {name} --to rgb -o -")).0.stdout);
        assert!(theirs.chunks(4).map(|pixel| &pixel[..3]).eq(ours.chunks(3)), "{name}");
    }
}
