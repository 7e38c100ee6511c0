//! A part of the source, its tones, and its sound.

use parapara::flipnote::ppm::Draft;
use parapara::flipnote::{Speed, Track};

use super::{clip, grey, shares};
use crate::create::{open, samples, shown, starts, wav};
use crate::images::tool;
use crate::support::*;

/// In frame `n`, the first `8 * (n + 1)` columns are black.
fn counter(frames: usize, hundredths: u16) -> Vec<u8> {
    clip(frames, hundredths, |x, _, frame| grey(if x < 8 * (frame + 1) { 0 } else { 255 }))
}

fn counts(note: &Draft) -> Vec<usize> {
    shown(note.frames())
        .iter()
        .map(|pixels| (pixels[..256].iter().filter(|&&colour| colour == 1).count() + 4) / 8 - 1)
        .collect()
}

fn loudest(note: &Draft) -> f64 {
    samples(note, Track::Bgm).iter().map(|&sample| f64::from(sample).abs()).fold(0.0, f64::max)
}

#[test]
fn start_and_duration_count_through_all_inputs() {
    let desk = Desk::new();
    desk.put("a.png", counter(8, 25)).put("still.png", counter(1, 0));
    let cases: [(&str, &[usize]); 6] = [
        ("a.png --start 0.49 --duration 0.75", &[2, 3, 4]),
        ("a.png --start 0.5 --duration 0.75", &[2, 3, 4]),
        ("a.png --start 0:01.5", &[6, 7]),
        ("a.png a.png --start 1.75 --duration 0.75", &[7, 0, 1]),
        ("still.png still.png a.png --start 0.25 --duration 0.75 --auto-fit", &[0, 0, 1]),
        ("a.png --duration 99", &[0, 1, 2, 3, 4, 5, 6, 7]),
    ];
    for (flags, expected) in cases {
        desk.run(&format!("create {flags} -fo n.ppm"));
        assert_eq!(counts(&open(&desk, "n.ppm")), expected, "{flags}");
    }
    desk.run("create still.png --duration 5").says("lasts only 0.08 s");
    desk.exits(1, "create a.png --start 2").says("ends before the --start of 2 s");
    desk.exits(1, "create a.png --duration 0").says("--duration");
    for flags in [
        "--start=-1",
        "--start soon",
        "--duration NaN",
        "--brightness 101",
        "--contrast 0.5",
        "--volume 50",
        "--loop-to-audio",
    ] {
        desk.exits(2, &format!("create a.png {flags}"));
    }
}

#[test]
#[ignore = "needs FFmpeg"]
fn a_part_of_a_video_keeps_its_sound_in_step() {
    let desk = Desk::new();
    desk.put("a.png", counter(16, 25)).put("late.wav", wav(3.0, 1.0));
    tool(&desk, "ffmpeg -v error -i a.png -i late.wav -r 4 -pix_fmt yuv420p a.mp4");
    tool(&desk, "ffmpeg -v error -i a.mp4 -c copy a.ts");
    // Here the picture at 2.5 s has been on the screen since the start.
    tool(&desk, "ffmpeg -v error -i a.mp4 -vf select=eq(n\\,0)+gte(n\\,11) -vsync vfr uneven.mp4");
    desk.run("create uneven.mp4 --start 2.5 --duration 1 --fps 4");
    assert_eq!(counts(&open(&desk, "uneven.ppm")), [0, 11, 12, 13]);
    for flags in
        ["a.mp4 --start 2.5", "a.ts --start 2.5 --fps 4", "a.mp4 --start 2.5 --auto-fit", "a.mp4 a.mp4 --start 6.5"]
    {
        desk.run(&format!("create {flags} --duration 1 -fo n.ppm"));
        let made = open(&desk, "n.ppm");
        let first_loud = samples(&made, Track::Bgm).iter().position(|sample| sample.abs() > 3000).unwrap();
        assert!(counts(&made) == [10, 11, 12, 13] && first_loud.abs_diff(4090) < 300, "{flags}: {first_loud}");
    }
}

#[test]
fn brightness_and_contrast_move_the_tones() {
    let desk = Desk::new();
    desk.put("a.png", clip(1, 0, |_, _, _| grey(96)));
    let white = |flags: &str| {
        desk.run(&format!("create a.png -f {flags}"));
        shares(&open(&desk, "a.ppm"), 0)[0]
    };
    let darkest_first = ["--brightness -50", "--contrast 40", "", "--contrast -60", "--brightness 50"].map(white);
    assert!(darkest_first.is_sorted_by(|a, b| a + 0.04 < *b), "{darkest_first:?}");
}

#[test]
fn the_picture_repeats_to_the_musics_length() {
    let desk = Desk::new();
    desk.put("a.png", counter(3, 25)).put("song.wav", wav(0.0, 2.0)).put("long.wav", wav(60.0, 2.0));
    let ran = desk.run("create a.png --audio song.wav --loop-to-audio --effect se1=song.wav --trigger se1=1,7");
    let made = open(&desk, "a.ppm");
    assert_eq!((counts(&made), starts(&made, 0)), (vec![0, 1, 2, 0, 1, 2, 0, 1], vec![1, 7]));
    assert!(!ran.messages().contains("music is cut"));
    desk.run("create a.png --audio long.wav --loop-to-audio -f").says("music is cut to the picture's 60.00 s");
    desk.run("create a.png --audio long.wav --loop-to-audio --split");
    assert_eq!(["a-001.ppm", "a-002.ppm"].map(|name| open(&desk, name).frames().len()), [240, 8]);
}

#[test]
fn volume_scales_the_music_and_warns_of_clipping() {
    let desk = Desk::new();
    desk.put("a.png", counter(4, 25)).put("song.wav", wav(0.0, 1.0));
    desk.run("create a.png --audio song.wav");
    let plain = loudest(&open(&desk, "a.ppm"));
    for (line, factor) in [("create a.png --audio song.wav --volume -6dB", 0.5), ("edit a.ppm --volume 200%", 2.0)] {
        assert!(!desk.run(&format!("{line} -fo n.ppm")).messages().contains("clips"));
        assert!((loudest(&open(&desk, "n.ppm")) / plain / factor - 1.0).abs() < 0.15, "{line}");
    }
    desk.run("create a.png --audio song.wav --volume 8 -f").says("clips");
    desk.run("create a.png --volume 2 -f").says("--volume does nothing");
}

#[test]
fn another_note_gives_its_music_as_it_is_heard() {
    let (desk, mut other) = (Desk::new(), draft(12));
    other.set_track(Track::Se2, &tone(900)).unwrap();
    desk.put("a.png", counter(8, 25)).put("other.ppm", other.to_bytes().unwrap());
    desk.run("create a.png --audio other.ppm --effect se2=other.ppm").says("only its music is taken");
    let made = open(&desk, "a.ppm");
    let far =
        |track| samples(&made, track).iter().zip(samples(&other, track)).filter(|&(a, b)| a.abs_diff(b) > 2000).count();
    assert_eq!([Track::Bgm, Track::Se2].map(|track| (samples(&made, track).len(), far(track))), [(8180, 0), (900, 0)]);

    other.set_speed(Speed::DSI[4]).unwrap();
    desk.put("slow.ppm", other.to_bytes().unwrap()).run("create a.png --audio slow.ppm -f");
    assert!(samples(&open(&desk, "a.ppm"), Track::Bgm).len().abs_diff(2 * 8180) < 4);
    desk.exits(1, "create a.png --effect se1=other.ppm -f").says("other.ppm: the note has no se1 track");
}

#[test]
fn an_effect_that_is_slightly_long_is_cut() {
    let desk = Desk::new();
    desk.put("a.png", counter(1, 0)).put("bang.wav", wav(0.0, 2.3)).put("song.wav", wav(0.0, 5.0));
    for kind in ["ppm", "kwz"] {
        desk.run(&format!("create a.png --effect se1=bang.wav -o a.{kind}"))
            .says("bang.wav: se1 is cut from 2.300 s to the 2.00");
        desk.run(&format!("check a.{kind}"));
    }
    desk.exits(1, "create a.png --effect se1=song.wav -f").says("too long");
}
