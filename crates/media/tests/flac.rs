//! FLAC files, read back by Symphonia and by the reference decoder.

use std::io::Cursor;
use std::process::Command;

use md5::{Digest, Md5};
use parapara_media::flac;
use parapara_media::sound::Piece;
use symphonia::core::codecs::audio::AudioDecoderOptions;
use symphonia::core::formats::probe::Hint;
use symphonia::core::io::MediaSourceStream;

/// Each kind of signal leads to another kind of subframe, or to the limits of one.
fn signals(length: usize, channels: usize) -> Vec<Vec<i16>> {
    let noise = |at: usize| ((at as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_pow(3) >> 48) as i16;
    let tone = |at: usize, pitch: f64| ((at as f64 * pitch).sin() * 32767.0) as i16;
    let shapes: [&dyn Fn(usize, usize) -> i16; 10] = [
        &|_, channel| [0, i16::MIN][channel % 2],
        &|at, channel| noise(at * channels + channel),
        &|at, _| tone(at, 0.01),
        &|at, channel| tone(at, 0.05) / 2 + noise(at + 99 * channel) / 500,
        &|at, channel| if channel % 2 == 0 { tone(at, 0.3) } else { !tone(at, 0.3) },
        &|at, channel| if (at / 40 + channel) % 2 == 0 { i16::MAX } else { i16::MIN },
        &|at, channel| tone(at / 4, 0.2 + channel as f64) & !0xFF,
        &|at, channel| if at % 1000 == 500 + channel { i16::MIN } else { 0 },
        &|at, channel| if at % 4096 < 3000 { tone(at, 3.0 - channel as f64) } else { noise(at) },
        &|at, channel| tone(at, 0.02) / 2 + [1, -1][channel % 2] * (tone(at, 0.11) / 9 + noise(at) / 2000),
    ];
    shapes.map(|shape| (0..length * channels).map(|at| shape(at / channels, at % channels)).collect()).into()
}

fn cases() -> impl Iterator<Item = (Piece, Vec<i16>)> {
    let layouts =
        [(1, 1, 8180), (2, 2, 1), (13, 2, 32728), (17, 1, 96000), (4096, 2, 44100), (8193, 2, 65537), (5000, 6, 48000)];
    layouts.into_iter().flat_map(|(length, channels, rate)| {
        signals(length, channels)
            .into_iter()
            .map(move |samples| (Piece::new(rate, channels as u16, length as u64), samples))
    })
}

fn encode(piece: &Piece, samples: &[i16]) -> Vec<u8> {
    let (mut file, mut parts) = (Cursor::new(Vec::new()), samples.chunks(777 * usize::from(piece.channels)));
    flac::write_seekable(&mut file, piece, |out| parts.next().inspect(|part| out.extend(*part)).is_some()).unwrap();
    file.into_inner()
}

fn decode(file: Vec<u8>) -> Vec<i16> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(file)), Default::default());
    let mut reader =
        symphonia::default::get_probe().probe(&Hint::new(), stream, Default::default(), Default::default()).unwrap();
    let parameters = reader.tracks()[0].codec_params.clone().unwrap();
    let options = AudioDecoderOptions::default();
    let mut decoder =
        symphonia::default::get_codecs().make_audio_decoder(parameters.audio().unwrap(), &options).unwrap();
    let (mut all, mut block) = (Vec::new(), Vec::<i16>::new());
    while let Some(packet) = reader.next_packet().unwrap() {
        decoder.decode(&packet).unwrap().copy_to_vec_interleaved(&mut block);
        all.extend(&block);
    }
    all
}

#[test]
fn every_kind_of_signal_comes_back_with_its_md5() {
    for (number, (piece, samples)) in cases().enumerate() {
        let file = encode(&piece, &samples);
        let bytes: Vec<_> = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
        assert_eq!(file[26..42], Md5::digest(&bytes)[..], "case {number}");
        assert!(file.len() < bytes.len() * 101 / 100 + 150, "case {number}");
        assert!(decode(file) == samples, "case {number}");
    }
}

#[test]
fn a_tone_shrinks_and_a_stream_differs_only_in_its_header() {
    let (piece, mut samples) = (Piece::new(32728, 2, 40_000), signals(40_000, 2).swap_remove(3));
    let (file, mut stream) = (encode(&piece, &samples), Vec::new());
    assert!(file.len() < samples.len() * 11 / 10, "{}", file.len());
    flac::write(&mut stream, &piece, |out| {
        out.append(&mut samples);
        false
    })
    .unwrap();
    assert!(stream[26..42] == [0; 16] && stream[42..] == file[42..]);
}

#[test]
fn what_the_format_cannot_hold_is_refused() {
    for piece in [Piece::new(0, 1, 1), Piece::new(1 << 20, 1, 1), Piece::new(8000, 0, 1), Piece::new(8000, 9, 1)] {
        assert!(flac::write(Vec::new(), &piece, |_| false).is_err(), "{piece:?}");
    }
}

#[test]
#[ignore = "needs flac"]
fn the_reference_decoder_verifies_every_file() {
    // Frame numbers take one, two and three bytes.
    let long = (Piece::new(8000, 1, 2100 * 4096), (0..2100 * 4096).map(|at| (at / 999) as i16).collect());
    let folder = tempfile::tempdir().unwrap();
    for (number, (piece, samples)) in cases().chain([long]).enumerate() {
        let path = folder.path().join("a.flac");
        std::fs::write(&path, encode(&piece, &samples)).unwrap();
        let ran = Command::new("flac").args(["--test", "--silent", "--warnings-as-errors"]).arg(path).output().unwrap();
        assert!(ran.status.success(), "case {number}: {}", String::from_utf8_lossy(&ran.stderr));
    }
}
