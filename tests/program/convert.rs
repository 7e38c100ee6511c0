//! One note to each format.

use std::time::{Duration, UNIX_EPOCH};

use crate::support::{Desk, note};

const FRAME_BYTES: usize = 256 * 192 * 3;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.put("n.ppm", note(12));
    desk
}

pub fn png(bytes: Vec<u8>) -> (u32, u32, Vec<u8>) {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut pixels).unwrap();
    (info.width, info.height, pixels)
}

#[test]
fn a_note_becomes_an_mp4_with_its_index_first_and_its_date() {
    let desk = desk();
    desk.run("convert n.ppm").says("wrote n.mp4");
    let video = desk.read("n.mp4");
    let position = |name: &[u8]| video.windows(4).position(|window| window == name).unwrap();
    assert!(position(b"moov") < position(b"avc1").max(position(b"mp4a")) && position(b"mp4a") < position(b"mdat"));
    let modified = desk.path("n.mp4").metadata().unwrap().modified().unwrap();
    assert_eq!(modified, UNIX_EPOCH + Duration::from_secs(1_262_347_200));
    assert_eq!(desk.run("convert n.ppm -o -").0.stdout, video);
}

#[test]
fn the_format_follows_the_flag_then_the_extension() {
    let desk = desk();
    for (flags, name, magic) in [
        ("", "a.GIF", &b"GIF89a"[..]),
        ("", "a.apng", b"\x89PNG"),
        ("", "a.wav", b"RIFF"),
        ("--to gif", "b.wav", b"GIF89a"),
        ("--to gif", "plain", b"GIF89a"),
        ("--frames 3", "one.png", b"\x89PNG"),
    ] {
        desk.run(&format!("convert n.ppm {flags} -o {name}"));
        assert!(desk.read(name).starts_with(magic), "{name}");
    }
    desk.exits(2, "convert n.ppm -o a.avi").says("avi");
}

#[test]
fn frames_and_loops_choose_what_is_played() {
    let desk = desk();
    let all = desk.run("convert n.ppm --to rgb -o -").0.stdout;
    assert_eq!(all.len(), 12 * FRAME_BYTES);
    let part = desk.run("convert n.ppm --to rgb --frames 3-4 --loops 2 -o -").0.stdout;
    assert!(part == all[3 * FRAME_BYTES..5 * FRAME_BYTES].repeat(2));
    assert_eq!(
        desk.run("convert n.ppm --to wav --frames 6- --loops 3 --no-tags -o -").0.stdout.len(),
        44 + 3 * 24_000 * 2
    );
    desk.exits(1, "convert n.ppm --frames 12").says("expected 0 to 11, found 12");
    desk.exits(1, "convert n.ppm --loops 4000000000").says("too many seconds");
    desk.exits(1, "convert n.ppm --scale 1000").says("too many pixels");
}

#[test]
fn frames_are_numbered_as_in_the_note_and_a_layer_is_transparent() {
    let desk = desk();
    desk.run("convert n.ppm --to png --frames 10- --layer 1 --scale 2 -o frames");
    assert_eq!(desk.files("frames"), ["010.png", "011.png"]);
    let (width, height, pixels) = png(desk.read("frames/010.png"));
    assert_eq!((width, height), (512, 384));
    let opacity = |x: usize, y: usize| pixels[(y * 512 + x) * 4 + 3];
    assert_eq!([opacity(20, 50), opacity(22, 50), opacity(100, 0)], [255, 0, 0]);
}

#[test]
fn parts_of_a_note_get_names_of_their_own() {
    let desk = desk();
    for flags in ["--thumbnail", "--track bgm", "--layer 2", "--frames 2-99", ""] {
        desk.run(&format!("convert n.ppm {flags} -o out/"));
    }
    assert_eq!(desk.files("out"), ["n.bgm.wav", "n.frames2-11.mp4", "n.layer2.mp4", "n.mp4", "n.png"]);
    assert_eq!(desk.read("out/n.bgm.wav")[24..28], 8180_u32.to_le_bytes());
    assert_eq!(png(desk.read("out/n.png")).0, 64);
    desk.exits(1, "convert n.ppm --track se2").says("no se2 track");
}

#[test]
fn a_note_can_come_through_standard_input() {
    let desk = desk();
    assert_eq!(
        desk.run_fed("convert - --to gif -o -", note(12)).0.stdout,
        desk.run("convert n.ppm --to gif -o -").0.stdout
    );
}

#[test]
fn flags_that_exclude_each_other_are_wrong_usage() {
    for flags in ["--scale 0", "--loops 0", "--frames 5-2", "--thumbnail --to gif", "--track bgm --frames 1", "--to x"]
    {
        let desk = desk();
        desk.exits(2, &format!("convert n.ppm {flags}"));
        assert_eq!(desk.files(""), ["n.ppm"]);
    }
}

#[test]
fn frames_that_a_shorter_run_leaves_behind_are_mentioned() {
    let desk = desk();
    desk.run("convert n.ppm --to png -o frames");
    assert!(!desk.run("convert n.ppm --to png -o frames --force").messages().contains("warning"));
    desk.run("convert n.ppm --to png --frames 0-3 -o frames --force").says("also holds files from before");
}

#[test]
fn without_ffmpeg_its_formats_say_so_and_leave_nothing() {
    let desk = Desk::new();
    let mut command = desk.put("a.ppm", note(3)).command("convert a.ppm -o a.webm");
    crate::support::Ran::expecting(1, command.env("PATH", "").env("TMPDIR", desk.path(""))).says("need FFmpeg");
    assert_eq!(desk.files(""), ["a.ppm"]);
}

#[test]
#[ignore = "needs FFmpeg"]
fn mkv_and_webm_hold_the_pixels_of_the_mp4_and_its_sound() {
    let desk = Desk::new();
    desk.put("a.ppm", note(5));
    let decoded = |format: &str| {
        desk.run(&format!("convert a.ppm --to {format}"));
        let ffmpeg =
            |what: &str| crate::images::tool(&desk, &format!("ffmpeg -v error -i a.{format} {what} -")).0.stdout;
        let sound = ffmpeg("-ar 8000 -f s8");
        assert!(sound.len().abs_diff(8000 * 5 / 12) < 8000 / 12 * 2, "{format}: {}", sound.len());
        assert!(sound.iter().any(|&sample| sample as i8 > 20), "{format}");
        ffmpeg("-vsync passthrough -f rawvideo")
    };
    let mp4 = decoded("mp4");
    assert_eq!(mp4.len(), 5 * 1024 * 768 * 3 / 2);
    assert!(decoded("mkv") == mp4 && decoded("webm") == mp4);
}
