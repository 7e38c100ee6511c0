//! Many notes as one video.

use parapara::flipnote::Timestamp;
use parapara::flipnote::ppm::{Draft, Pen};

use crate::images::Image;
use crate::probe::{self, ffprobe, find, index, loudness, seconds, size, timing};
use crate::sharing::{at_speed, with_music};
use crate::support::{Desk, ID, SAVED, note, tone};

const DAY: u32 = 24 * 3600;

fn by(name: &str, day: u32, mut draft: Draft) -> Draft {
    draft.save_as(name, ID, Timestamp(SAVED.0 + day * DAY)).unwrap();
    draft
}

/// In order of date: Cy's silent 2 s, Bo's 0.5 s on a 3DS, and Al's 1 s.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.put("card/a.ppm", by("Al", 2, at_speed(30, 8)).to_bytes().unwrap());
    desk.put("b.ppm", by("Bo", 1, at_speed(6, 6)).to_bytes().unwrap()).run("convert b.ppm -o card/b.kwz");
    desk.put("card/c.ppm", with_music(by("Cy", 0, at_speed(2, 2)), &[]));
    desk
}

/// The authors of the chapters, in order.
fn authors(desk: &Desk, name: &str) -> Vec<&'static str> {
    let file = desk.read(name);
    let place = |author| Some((find(&file, &format!("Flipnote by {author},"))?, author));
    let mut found: Vec<_> = ["Al", "Bo", "Cy"].into_iter().filter_map(place).collect();
    found.sort();
    found.into_iter().map(|(_, author)| author).collect()
}

/// The lengths in the chapters' track, which is the last.
fn chapters(desk: &Desk, name: &str) -> Vec<(u32, u32)> {
    let movie = index(desk, name);
    timing(&movie, movie.trak.len() - 1)
}

#[test]
fn notes_are_joined_by_date_at_the_size_of_the_largest() {
    let desk = desk();
    desk.run("convert card --join --scale 1 -o all.mp4").says("3 notes joined").says("wrote all.mp4");
    let movie = index(&desk, "all.mp4");
    assert_eq!((size(&movie), seconds(&movie), authors(&desk, "all.mp4")), ((320, 240), 3.5, vec!["Cy", "Bo", "Al"]));
    assert_eq!(chapters(&desk, "all.mp4"), [(1, 24_000), (1, 6000), (1, 12_000)]);
    assert_eq!(movie.trak[0].mdia.minf.stbl.stss.as_ref().unwrap().entries, [1, 13, 19]);
    assert_eq!(movie.trak[1].mdia.mdhd.duration, 1024 + 168_000);
    assert!(find(&desk.read("all.mp4"), "3 Flipnotes, 2010-01-01 to 2010-01-03").is_some());
    assert!(desk.run("convert card --join --scale 1 -o -").0.stdout == desk.read("all.mp4"));
}

#[test]
fn the_order_and_the_choice_follow_the_flags() {
    let desk = desk();
    for (flags, expected) in [
        ("--sort author", &["Al", "Bo", "Cy"][..]),
        ("--sort length --reverse", &["Cy", "Al", "Bo"]),
        ("--reverse --since 2010-01-02", &["Al", "Bo"]),
        ("--no-tags", &[]),
    ] {
        let ran = desk.run(&format!("convert card --join {flags} --scale 1 --force -o all.mp4"));
        assert!(!ran.messages().contains("warning"), "{}", ran.messages());
        assert_eq!(authors(&desk, "all.mp4"), expected, "{flags}");
    }
    assert!(find(&desk.read("all.mp4"), "Flipnote 3").is_some());
    desk.exits(1, "convert card --join --author nobody -o none.mp4").says("no note to join");
}

#[test]
fn repeats_apply_to_each_note_and_the_rate_and_canvas_to_all() {
    let desk = desk();
    desk.run("convert card --join --share --canvas 1:1 --scale 1 -o out/");
    let movie = index(&desk, "out/joined.share.1x1.mp4");
    assert_eq!((size(&movie), timing(&movie, 0)), ((320, 320), vec![(600, 200)]));
    assert_eq!(chapters(&desk, "out/joined.share.1x1.mp4"), [(1, 48_000), (2, 36_000)]);
    desk.run("convert card/c.ppm --join --loops 2 --scale 1");
    assert_eq!((index(&desk, "joined.mp4").trak.len(), chapters(&desk, "joined.mp4")), (2, vec![(1, 48_000)]));
}

#[test]
fn a_damaged_note_is_left_out_unless_it_is_salvaged() {
    let desk = desk();
    desk.put("card/cut.ppm", &note(3)[..note(3).len() - 999]);
    desk.exits(1, "convert card --join --scale 1 -o all.mp4").says("cut.ppm").says("3 notes joined, 1 failed");
    assert_eq!(seconds(&index(&desk, "all.mp4")), 3.5);
    let ran = desk.run("convert card --join --salvage --scale 1 -o saved.mp4");
    assert_eq!(seconds(&index(&desk, "saved.mp4")), 3.75, "{}", ran.says("4 notes joined").messages());
}

#[test]
fn notes_come_from_images_and_pipes_too() {
    let desk = Desk::new();
    desk.put("card.img", Image::new(12).with("A.PPM", note(6)).with("B.PPM", note(12)).0);
    desk.run_fed("convert card.img - --join --scale 1 -o all.mp4", note(3)).says("3 notes joined");
    assert_eq!(seconds(&index(&desk, "all.mp4")), 1.75);
    desk.exits(1, "convert card.img --join --force -o card.img").says("would replace the input");
}

#[test]
fn the_video_replaces_nothing_unasked_and_never_an_input() {
    let desk = desk();
    desk.put("card/cut", &note(3)[..2000]).put("all.mp4", "old");
    desk.exits(1, "convert card --join -o all.mp4").says("add --force");
    for input in ["card/a.ppm", "card/cut"] {
        let before = desk.read(input);
        desk.exits(1, &format!("convert card --join --author bo --to mp4 --force -o {input}"))
            .says("replace the input");
        assert!(desk.read(input) == before);
    }
    for flags in ["-o all.gif", "--thumbnail", "--track bgm", "--only sound", "--to mp4 -o all.avi"] {
        desk.exits(2, &format!("convert card --join {flags}"));
    }
    assert_eq!(desk.text("all.mp4"), "old");
}

#[test]
fn without_the_flag_a_video_name_becomes_a_folder_and_points_to_it() {
    let desk = desk();
    desk.run("convert card --scale 1 -o all.mp4").says("it becomes a folder").says("--join");
    assert_eq!(desk.files("all.mp4"), ["a.mp4", "b.mp4", "c.mp4"]);
}

#[test]
#[ignore = "needs FFmpeg"]
fn each_note_keeps_its_colours_and_lies_in_the_middle() {
    let desk = desk();
    let mut blue = by("Di", 3, at_speed(1, 6));
    blue.frames_mut()[0].pens = [Pen::Blue; 2];
    desk.put("card/d.ppm", blue.to_bytes().unwrap()).run("convert card --join -o all.mp4");
    let frames = probe::decode(
        &desk,
        "all.mp4",
        "-fps_mode passthrough -s 320x240 -sws_flags neighbor+full_chroma_int -pix_fmt rgb24 -f rawvideo",
    );
    let frames: Vec<_> = frames.as_chunks::<3>().0.chunks(320 * 240).collect();
    assert_eq!(frames.len(), 12 + 6 + 30 + 1);
    for (frame, (x, y), colour) in [
        (0, (31, 100), [0; 3]),
        (0, (100, 23), [0; 3]),
        (0, (100, 24), [255, 42, 42]),
        (0, (32, 100), [14; 3]),
        (0, (287, 215), [255; 3]),
        (0, (288, 215), [0; 3]),
        (12, (5, 5), [255; 3]),
        (12, (100, 24), [255, 16, 16]),
        (47, (5, 5), [0; 3]),
        (47, (100, 100), [255; 3]),
        (48, (100, 24), [10, 57, 255]),
    ] {
        let found = frames[frame][y * 320 + x];
        assert!((0..3).all(|at| found[at].abs_diff(colour[at]) <= 8), "frame {frame} at {x},{y}: {found:?}");
    }
}

#[test]
#[ignore = "needs FFmpeg"]
fn every_video_format_has_all_frames_and_chapters_and_each_note_is_levelled() {
    let desk = desk();
    let faint: Vec<_> = tone(8180).iter().map(|sample| sample / 8).collect();
    desk.put("card/d.ppm", with_music(by("Di", 3, at_speed(4, 4)), &faint));
    for to in ["mp4", "mkv", "webm"] {
        desk.run(&format!("convert card --join --loudness -18 --scale 1 -o all.{to}"));
        let found = ffprobe(&desk, &format!("all.{to}"));
        let chapters = found["chapters"].as_array().unwrap();
        let starts: Vec<_> = chapters.iter().map(|chapter| &chapter["start_time"]).collect();
        assert_eq!(starts, ["0.000000", "2.000000", "2.500000", "3.500000"], "{to}");
        assert_eq!(chapters[1]["tags"]["title"], "Flipnote by Bo, 2010-01-02");
        let frames =
            probe::decode(&desk, &format!("all.{to}"), "-fps_mode passthrough -s 2x2 -pix_fmt gray -f rawvideo");
        assert_eq!(frames.len() / 4, 12 + 6 + 30 + 8, "{to}");
        for start in [2.55, 3.55] {
            let (level, _) = loudness(&desk, &format!("-ss {start} -t 0.9 -i all.{to}"));
            assert!((level + 18.0).abs() <= 0.5, "{to} from {start} s: {level} LUFS");
        }
    }
}

/// Each starts with a beep, except every third, which is silent. Gives the tick at which each starts.
fn many(desk: &Desk, folder: &str, count: usize) -> Vec<usize> {
    let mut time = 0;
    let put = |number: usize| {
        let draft = by("Al", number as u32, at_speed(3 + number % 5, 5 + number % 4));
        let ticks = (3 + number % 5) * draft.speed().ticks() as usize;
        desk.put(format!("{folder}/{}.ppm", count - number), with_music(draft, &tone([400, 0, 400][number % 3])));
        time += ticks;
        time - ticks
    };
    (0..count).map(put).collect()
}

#[test]
#[ignore = "needs FFmpeg"]
fn the_sound_and_chapters_of_600_notes_stay_in_step() {
    let desk = Desk::new();
    let starts = many(&desk, "card", 600);
    desk.run("convert card --join -o all.mp4").says("600 notes joined");
    assert!(find(&desk.read("all.mp4")[..1 << 18], "chpl").is_none());
    let chapters = ffprobe(&desk, "all.mp4")["chapters"].as_array().unwrap().clone();
    let keys = "ffprobe -v error -select_streams v -show_entries packet=pts,flags -of csv=p=0 all.mp4";
    let (keys, sound) = (crate::images::tool(&desk, keys).text(), probe::samples(&desk, "all.mp4", ""));
    let keys: Vec<_> = keys.lines().filter_map(|line| line.split_once(",K")?.0.parse::<usize>().ok()).collect();
    assert_eq!(chapters.len(), 600);
    for (number, (&tick, chapter)) in starts.iter().zip(chapters).enumerate() {
        assert_eq!((chapter["start"].as_u64(), keys[number]), (Some(tick as u64 * 100), tick * 100));
        let from = (tick * 400).saturating_sub(480);
        let beep = sound[from..][..3000].iter().position(|sample| sample.abs() > 3000).map(|at| from + at);
        let is_on_time = |beep: usize| beep.abs_diff(tick * 400) < 48;
        assert!(if number % 3 == 1 { beep.is_none() } else { beep.is_some_and(is_on_time) }, "{number}: {beep:?}");
    }
}

#[test]
#[cfg(unix)]
fn many_notes_need_few_open_files_and_little_memory() {
    let desk = Desk::new();
    many(&desk, "card", 300);
    let mut command = desk.command_after("ulimit -n 32; ulimit -d 30720", "convert card --join -o all.mp4");
    crate::support::Ran::expecting(0, command.env("RAYON_NUM_THREADS", "2")).says("300 notes joined");
}
