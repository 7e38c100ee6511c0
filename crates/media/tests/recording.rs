//! Sound files as editors save them.

use std::io::Cursor;
use std::process::Command;

use hound::{SampleFormat, WavSpec, WavWriter};
use parapara_core::ErrorKind;
use parapara_media::recording::read_mono;

/// Half a second of 440 Hz after a quarter of silence.
fn tone(rate: u32) -> impl Iterator<Item = i16> {
    (0..rate * 3 / 4).map(move |index| {
        let time = (f64::from(index) / f64::from(rate) - 0.25).max(0.0);
        ((time * 440.0 * std::f64::consts::TAU).sin() * 12000.0) as i16
    })
}

fn wav(rate: u32, channels: u16, bits: u16, sample_format: SampleFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let spec = WavSpec { channels, sample_rate: rate, bits_per_sample: bits, sample_format };
    let mut writer = WavWriter::new(&mut file, spec).unwrap();
    for sample in tone(rate).flat_map(|sample| vec![sample; channels.into()]) {
        match sample_format {
            SampleFormat::Int => writer.write_sample(i32::from(sample) << (bits - 16)).unwrap(),
            SampleFormat::Float => writer.write_sample(f32::from(sample) / 32768.0).unwrap(),
        }
    }
    writer.finalize().unwrap();
    file.into_inner()
}

fn assert_is_the_tone(file: Vec<u8>, what: &str) {
    let samples = read_mono(Cursor::new(file), 8180).unwrap();
    assert!(samples.len().abs_diff(6135) < 30, "{what}: {} samples", samples.len());
    let worst = samples.iter().zip(tone(8180)).take(5900).skip(2200).map(|(a, b)| a.abs_diff(b)).max().unwrap();
    assert!(worst < 1200, "{what}: off by {worst}");
}

#[test]
fn a_wider_or_stereo_copy_gives_the_same_samples() {
    for (channels, bits, format) in
        [(1, 16, SampleFormat::Int), (2, 24, SampleFormat::Int), (2, 32, SampleFormat::Float)]
    {
        let samples = read_mono(Cursor::new(wav(8180, channels, bits, format)), 8180).unwrap();
        assert_eq!(samples, tone(8180).collect::<Vec<_>>());
    }
}

#[test]
fn another_rate_keeps_pitch_and_time() {
    assert_is_the_tone(wav(44100, 2, 16, SampleFormat::Int), "44.1 kHz");
}

#[test]
fn other_and_cut_files_are_told_apart() {
    let kind = |file: &[u8]| read_mono(Cursor::new(file.to_vec()), 8180).unwrap_err().kind();
    assert_eq!(kind(b"\0\0\0\x18ftypM4A "), ErrorKind::Unsupported);
    assert_eq!(kind(&wav(8180, 1, 16, SampleFormat::Int)[..30]), ErrorKind::Malformed);
}

#[test]
#[ignore = "needs FFmpeg"]
fn compressed_files_come_back_in_step() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.wav"), wav(44100, 2, 16, SampleFormat::Int)).unwrap();
    for name in ["out.flac", "out.mp3", "out.ogg"] {
        let mut ffmpeg = Command::new("ffmpeg");
        assert!(ffmpeg.args(["-v", "error", "-i", "in.wav", name]).current_dir(&folder).status().unwrap().success());
        assert_is_the_tone(std::fs::read(folder.path().join(name)).unwrap(), name);
    }
}
