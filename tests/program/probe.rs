//! What other people's programs find in a result: an MP4 parser, and FFmpeg.

use mp4_atom::{Any, Decode, Moov};
use serde_json::Value;

use crate::images::tool;
use crate::support::Desk;

pub fn index(desk: &Desk, name: &str) -> Moov {
    let file = desk.read(name);
    let mut rest = &file[..];
    let movie = |atom| if let Any::Moov(moov) = atom { Some(moov) } else { None };
    std::iter::repeat_with(|| Any::decode(&mut rest).unwrap()).find_map(movie).unwrap()
}

pub fn size(movie: &Moov) -> (u16, u16) {
    (movie.trak[0].tkhd.width.integer(), movie.trak[0].tkhd.height.integer())
}

pub fn seconds(movie: &Moov) -> f64 {
    movie.mvhd.duration as f64 / f64::from(movie.mvhd.timescale)
}

/// How many samples in a row last how long.
pub fn timing(movie: &Moov, track: usize) -> Vec<(u32, u32)> {
    movie.trak[track].mdia.minf.stbl.stts.entries.iter().map(|run| (run.sample_count, run.sample_delta)).collect()
}

/// Where `text` first is in a file.
pub fn find(file: &[u8], text: &str) -> Option<usize> {
    file.windows(text.len()).position(|window| window == text.as_bytes())
}

/// The format, streams and chapters.
pub fn ffprobe(desk: &Desk, name: &str) -> Value {
    let ran = tool(desk, &format!("ffprobe -v warning -show_format -show_streams -show_chapters -of json {name}"));
    // It has no decoder for a track of chapters, and says so of its own files too.
    assert!(ran.messages().lines().all(|line| line.starts_with("Unsupported codec")), "{}", ran.messages());
    ran.json()
}

/// The integrated loudness in LUFS, and the true peak in dBFS.
pub fn loudness(desk: &Desk, input: &str) -> (f64, f64) {
    let report = tool(desk, &format!("ffmpeg -nostats {input} -vn -af ebur128=peak=true -f null -")).messages();
    let mut words = report.rsplit("Summary:").next().unwrap().split_whitespace();
    let mut after = |label| words.by_ref().skip_while(|word| *word != label).nth(1).unwrap().parse().unwrap();
    (after("I:"), after("Peak:"))
}

/// What FFmpeg writes for `output`, having met no error.
pub fn decode(desk: &Desk, name: &str, output: &str) -> Vec<u8> {
    tool(desk, &format!("ffmpeg -v error -xerror -i {name} {output} -")).0.stdout
}

pub fn samples(desk: &Desk, name: &str, options: &str) -> Vec<i16> {
    let bytes = decode(desk, name, &format!("-vn {options} -f s16le"));
    bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair)).collect()
}
