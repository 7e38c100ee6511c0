//! Whole files, through FFmpeg at its strictest.

use std::process::Command;

use crate::{
    clips::{Clip, DSI, Movie, THREE_DS},
    yuv,
};

/// Any warning is a failure.
fn run(program: &str, before: &str, movie: &Movie, after: &str) -> Vec<u8> {
    let (path, mut command) = (movie.save(), Command::new(program));
    command.args(["-v", "warning"]).args(before.split_whitespace()).arg("-i").arg(&path).args(after.split_whitespace());
    let output = command.output().expect("FFmpeg is installed");
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn ffmpeg(start: f64, movie: &Movie, output: &str) -> Vec<u8> {
    let seek = if start > 0.0 { format!("-noaccurate_seek -ss {start}") } else { String::new() };
    run("ffmpeg", &format!("-nostdin -xerror -err_detect explode {seek}"), movie, output)
}

fn decode(movie: &Movie, first: usize) -> Vec<u8> {
    let start = if first == 0 { 0.0 } else { movie.samples(0)[first].start + 0.001 };
    ffmpeg(start, movie, "-fps_mode passthrough -enc_time_base 1:12000 -f rawvideo -")
}

#[test]
#[ignore = "needs FFmpeg"]
fn multiples_of_four_are_exact() {
    yuv::check_exact_scales(decode);
}

#[test]
#[ignore = "needs FFmpeg"]
fn other_scales_sizes_and_palettes_stay_sharp() {
    yuv::check_other_scales(decode);
}

#[test]
#[ignore = "needs FFmpeg"]
fn bars_and_noise_stay_exact() {
    yuv::check_bars_and_noise(decode);
}

#[test]
#[ignore = "needs FFmpeg"]
fn seeking_lands_on_every_key_frame() {
    yuv::check_seeking(decode);
}

#[test]
#[ignore = "needs FFmpeg"]
fn sound_is_in_step_to_the_millisecond() {
    let clip = Clip::drawn((32, 24), &DSI, &[240; 6]);
    let sound = ffmpeg(0.0, &clip.encode(4, Some(&clip.beeps(&[0, 240, 1203]))), "-f s16le -");
    let loud: Vec<_> = sound.as_chunks().0.iter().map(|&bytes| i16::from_le_bytes(bytes).abs() > 6000).collect();
    let starts: Vec<_> =
        (0..loud.len()).filter(|&at| loud[at] && !loud[at.saturating_sub(99)..at].contains(&true)).collect();
    assert_eq!(starts.iter().map(|at| at / 24).collect::<Vec<_>>(), [0, 2000, 10025]);
    // FFmpeg may decode the last packet whole.
    assert!((288_000..288_000 + 1024).contains(&loud.len()), "{} samples", loud.len());
}

#[test]
#[ignore = "needs FFmpeg"]
fn the_tags_and_lengths_are_read() {
    let clip = Clip::flat(&DSI, &[2], 4);
    let report = run("ffprobe", "-show_streams", &clip.encode(4, Some(&clip.beeps(&[0]))), "");
    let report = String::from_utf8(report).unwrap();
    for line in ["profile=Main", "pix_fmt=yuv420p", "color_range=tv", "color_space=bt709", "profile=LC", "channels=1"] {
        assert!(report.lines().any(|found| found == line), "{line} in {report}");
    }
    assert_eq!(report.matches("\nstart_time=0.000000").count(), 2, "{report}");
    assert_eq!(report.matches("\nduration=0.033").count(), 2, "{report}");
}

#[test]
#[ignore = "needs FFmpeg"]
fn the_level_is_no_lower_than_ffmpeg_works_out() {
    let level = |movie: &Movie| run("ffprobe", "-show_entries stream=level -of csv=p=0", movie, "");
    for (size, scale, ticks) in [((256, 192), 4, 4), ((320, 240), 4, 4), ((320, 240), 8, 4), ((256, 192), 5, 1)] {
        let movie = Clip::drawn(size, &THREE_DS, &[ticks; 10]).encode(scale, None);
        // The filter takes the frame rate from the stream's own timing, so that is added first.
        let filters = format!("h264_mp4toannexb,h264_metadata=tick_rate={},h264_metadata=level=auto", 240 / ticks);
        let relabelled = ffmpeg(0.0, &movie, &format!("-c copy -bsf:v {filters} -f h264 -"));
        let sequence = relabelled.windows(8).find(|bytes| bytes.starts_with(&[0, 0, 1, 0x67, 77])).unwrap();
        let (stated, needed) = (String::from_utf8(level(&movie)).unwrap(), sequence[6]);
        assert!(stated.trim().parse::<u8>().unwrap() >= needed, "{size:?} at {scale}x: {stated} < {needed}");
    }
}
