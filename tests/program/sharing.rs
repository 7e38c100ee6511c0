//! `--share` and its parts.

use parapara::flipnote::ppm::Draft;
use parapara::flipnote::{Speed, Track};
use rayon::prelude::*;

use crate::convert::png;
use crate::probe::{self, ffprobe, index, loudness, seconds, size, timing};
use crate::support::{Desk, corpus, draft, note, tone};

/// `speed` counts from 1, as on the console.
pub fn at_speed(frames: usize, speed: usize) -> Draft {
    let mut draft = draft(frames);
    draft.set_speed(Speed::DSI[speed - 1]).and_then(|()| draft.set_bgm_speed(Speed::DSI[speed - 1])).unwrap();
    draft
}

pub fn with_music(mut draft: Draft, samples: &[i16]) -> Vec<u8> {
    draft.set_track(Track::Bgm, samples).unwrap();
    draft.to_bytes().unwrap()
}

#[test]
fn every_speed_is_repeated_whole_at_a_constant_rate() {
    let desk = Desk::new();
    let expected = [(96, 24), (96, 24), (72, 24), (72, 24), (72, 24), (72, 24), (120, 40), (90, 30)];
    for (speed, (frames, rate)) in (1..).zip(expected) {
        desk.put("n.ppm", at_speed(2, speed).to_bytes().unwrap()).run("convert n.ppm --share --force -o n.mp4");
        let movie = index(&desk, "n.mp4");
        assert_eq!(timing(&movie, 0), [(frames, 12_000 / rate)], "speed {speed}");
        let sound = &movie.trak[1].mdia.mdhd;
        assert_eq!((sound.timescale, sound.duration), (48_000, u64::from(1024 + 48_000 * frames / rate)));
    }
}

#[test]
fn each_part_works_alone_and_overrides_the_default() {
    let desk = Desk::new();
    desk.put("n.ppm", note(6));
    for (flags, length, picture) in [
        ("", 0.5, (1024, 768)),
        ("--min-seconds 1.2", 1.5, (1024, 768)),
        ("--min-seconds 1 --loops 5", 2.5, (1024, 768)),
        ("--share --min-seconds 0", 0.5, (1024, 768)),
        ("--canvas 16:9", 0.5, (1366, 768)),
        ("--canvas 9:16 --scale 1 --share", 3.0, (256, 456)),
        ("--loudness -20 --canvas 4:3", 0.5, (1024, 768)),
        ("--loudness=-20.5", 0.5, (1024, 768)),
    ] {
        assert!(!desk.run(&format!("convert n.ppm {flags} --force -o n.mp4")).messages().contains("warning"));
        let movie = index(&desk, "n.mp4");
        assert_eq!((seconds(&movie), size(&movie)), (length, picture), "{flags}");
    }
    assert_eq!(desk.run("convert n.ppm --min-seconds 0.6 --no-tags --to wav -o -").0.stdout.len(), 44 + 2 * 48_000);
}

#[test]
fn only_a_shared_video_gets_a_silent_track() {
    let desk = Desk::new();
    desk.put("n.ppm", with_music(draft(2), &[])).run("convert n.ppm --loudness -16 -o plain.mp4");
    assert!(!desk.run("convert n.ppm --share -o shared.mp4").messages().contains("warning"));
    assert_eq!(["plain.mp4", "shared.mp4"].map(|name| index(&desk, name).trak.len()), [1, 2]);
}

#[test]
fn bars_round_a_picture_are_black_and_leave_it_in_the_middle() {
    let desk = Desk::new();
    desk.put("n.ppm", note(3)).run("convert n.ppm --frames 2 --canvas 16:9 -o wide.png");
    desk.run("convert n.ppm --frames 2 -o plain.png");
    let ((width, height, wide), (.., plain)) = (png(desk.read("wide.png")), png(desk.read("plain.png")));
    assert_eq!((width, height), (342, 192));
    let bar = [0, 0, 0, 255].repeat(43);
    assert!(wide == plain.chunks(256 * 4).flat_map(|row| [&bar, row, &bar].concat()).collect::<Vec<_>>());
}

#[test]
fn a_batch_does_not_take_plain_results_for_these() {
    let desk = Desk::new();
    desk.put("card/n.ppm", note(2));
    for flags in ["", "--share", "--min-seconds 0.5", "--canvas 1:1 --loudness -14"] {
        desk.run(&format!("convert card {flags} --scale 1 -o out")).says("1 converted");
    }
    assert_eq!(desk.files("out"), ["n.1x1.lufs-14.mp4", "n.min0.5s.mp4", "n.mp4", "n.share.mp4"]);
    desk.run("convert card --share -o out").says("1 already done");
}

#[test]
fn impossible_values_are_refused_and_leave_nothing() {
    let desk = Desk::new();
    desk.put("n.ppm", note(2));
    let wrong = "--min-seconds=NaN --min-seconds=-1 --min-seconds=inf --min-seconds=1e300 --loudness=NaN \
                 --loudness=16 --loudness=-inf --loudness=0 --canvas=0:0 --canvas=16 --canvas=1:99999999999";
    wrong.split(' ').for_each(|flag| _ = desk.exits(2, &format!("convert n.ppm {flag}")));
    for to in ["mp4", "gif", "wav"] {
        desk.exits(1, &format!("convert n.ppm --min-seconds 1e18 --to {to}")).says("too many seconds");
    }
    for to in ["mp4", "gif"] {
        desk.exits(1, &format!("convert n.ppm --canvas 1:65535 --to {to}")).says("too many pixels");
    }
    desk.exits(1, "convert n.ppm --canvas 60:1").says("too large for H.264");
    assert_eq!(desk.files(""), ["n.ppm"]);
}

#[test]
#[ignore = "needs FFmpeg"]
fn ffmpeg_finds_a_shared_video_long_fast_and_loud_enough() {
    let desk = Desk::new();
    let quiet: Vec<_> = tone(8180).iter().map(|sample| sample / 6).collect();
    let mut peaky = quiet.clone();
    peaky[4000..4040].copy_from_slice(&tone(40).iter().map(|sample| sample * 3).collect::<Vec<_>>());
    let loud: Vec<_> = tone(8180).iter().map(|sample| sample.saturating_mul(9)).collect();
    for music in [quiet, peaky, loud] {
        desk.put("n.ppm", with_music(at_speed(4, 4), &music)).run("convert n.ppm --share --force -o n.mp4");
        let streams = &ffprobe(&desk, "n.mp4")["streams"];
        assert_eq!([&streams[0]["r_frame_rate"], &streams[0]["avg_frame_rate"]], ["24/1"; 2]);
        assert_eq!([&streams[0]["duration"], &streams[1]["duration"]], ["3.000000"; 2]);
        assert_eq!(streams[1]["sample_rate"], "48000");
        let (level, peak) = loudness(&desk, "-i n.mp4");
        assert!((level + 16.0).abs() <= 0.5 && peak < -1.0, "{level} LUFS, {peak} dBFS");
        for to in ["webm", "m4a", "mp3", "flac", "wav"] {
            desk.run(&format!("convert n.ppm --loudness -17 --scale 1 --force -o n.{to}"));
            let (level, peak) = loudness(&desk, &format!("-i n.{to}"));
            assert!((level + 17.0).abs() <= 0.6 && peak < -1.0, "{to}: {level} LUFS, {peak} dBFS");
        }
    }
}

#[test]
#[ignore = "needs FFmpeg"]
fn a_shared_video_shows_each_frame_for_its_time_between_bars() {
    let desk = Desk::new();
    desk.put("n.ppm", at_speed(3, 5).to_bytes().unwrap()).run("convert n.ppm --share --canvas 16:9 -o n.mp4");
    let rows = probe::decode(&desk, "n.mp4", "-vf crop=1366:2:0:400,extractplanes=y -f rawvideo");
    assert_eq!(rows.len(), 72 * 2 * 1366);
    for (sample, row) in rows.chunks(2 * 1366).enumerate() {
        let paper = |x: &usize| row[*x] > 200;
        let (first, last) = ((0..1366).find(paper).unwrap(), (0..1366).rfind(paper).unwrap());
        let ink = (last + 1 - 1024..last).find(|x| !paper(x)).unwrap();
        assert!(first >= 168 && last.abs_diff(1194) <= 3 && row[0] <= 18 && row[1365] <= 18);
        assert_eq!(ink + 1023 - last, sample / 4 % 3 * 4, "sample {sample}");
    }
}

#[test]
#[ignore = "needs FFmpeg and the corpus"]
fn no_real_note_peaks_above_the_limit_after_aac() {
    let desk = Desk::new();
    let notes = ["ppm", "kwz"].map(|folder| corpus().join("flipnote").join(folder));
    let ran = crate::support::Ran::expecting(0, desk.command("convert --share --to m4a -o out").args(notes));
    let warnings = ran.messages();
    let heard = |name: &&String| desk.read(format!("out/{name}")).len() > 2000;
    let files = desk.files("out");
    let measured: Vec<_> =
        files.par_iter().filter(heard).map(|name| (name, loudness(&desk, &format!("-i out/{name}")))).collect();
    assert!(measured.len() > 100);
    for (name, (level, peak)) in measured {
        let is_excused = level <= -70.0 || warnings.contains(name.trim_end_matches("share.m4a"));
        assert!(peak < -1.0 && (is_excused || (level + 16.0).abs() <= 0.8), "{name}: {level} LUFS, {peak} dBFS");
    }
}

#[test]
fn a_note_without_sound_says_so() {
    let desk = Desk::new();
    let silent = || with_music(draft(2), &[]);
    desk.put("card/a.ppm", silent()).put("card/b.ppm", silent());
    desk.run("convert card/a.ppm -o a.flac").says("the note has no sound, so the result is silence");
    assert_eq!(desk.run("convert card --to wav -o out").messages().matches("has no sound").count(), 1);
    desk.run("convert card/a.ppm --loudness -14LUFS -o a.mp4").says("--loudness had no effect");
    desk.run("convert card --join --loudness -14 -o all.mp4").says("--loudness had no effect");
    desk.exits(2, "convert card --loudness -14dB").says("such as -16");
}

#[test]
#[ignore = "needs FFmpeg and the corpus"]
fn no_real_track_peaks_above_the_limit_at_its_own_rate() {
    let desk = Desk::new();
    let mut command = desk.command("convert --track bgm --loudness -12 -o out");
    crate::support::Ran::expecting(
        0,
        command.args(["ppm", "kwz"].map(|folder| corpus().join("flipnote").join(folder))),
    );
    let peaks: Vec<_> = desk.files("out").par_iter().map(|name| loudness(&desk, &format!("-i out/{name}")).1).collect();
    assert!(peaks.len() > 70 && peaks.iter().all(|&peak| peak < -1.0), "{peaks:?}");
}
