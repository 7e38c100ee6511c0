//! Picture files.

use std::io::Cursor;
use std::time::Duration;

use image::{DynamicImage, ImageFormat, RgbImage};
use parapara_core::ErrorKind;
use parapara_media::import::{frames, is_picture, picture};

use crate::support::*;

const FORMATS: [ImageFormat; 5] =
    [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Gif, ImageFormat::WebP, ImageFormat::Jpeg];

/// 16x8, black on the left and white on the right.
fn halves() -> DynamicImage {
    RgbImage::from_fn(16, 8, |x, _| [if x < 8 { 0 } else { 255 }; 3].into()).into()
}

fn saved(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn played(file: &[u8]) -> Vec<(Vec<u8>, Option<u128>)> {
    let frames = frames(file).unwrap().map(Result::unwrap);
    let milliseconds = |duration: Duration| duration.as_millis();
    frames.map(|(frame, time)| (frame.pixels.iter().map(|pixel| pixel[0]).collect(), time.map(milliseconds))).collect()
}

#[test]
fn stills_of_every_format_and_depth() {
    let deep = [halves().into_luma16().into(), halves().into_rgba16().into(), halves().into_luma_alpha8().into()];
    let files = FORMATS.map(|format| saved(&halves(), format));
    for file in files.into_iter().chain(deep.map(|image| saved(&image, ImageFormat::Png))) {
        assert!(is_picture(&file[..18]));
        assert_eq!(picture(&file).unwrap(), bitmap(16, 8, |x, _| grey(x / 8 * 255)));
        assert!(matches!(played(&file)[..], [(_, None)]));
    }
    assert!(!is_picture(b"BMX bikes, a list of them") && !is_picture(b"RIFF\0\0\0\0WAVEfmt ") && !is_picture(b""));
}

#[test]
fn a_photo_is_turned_upright() {
    let mut file = saved(&halves(), ImageFormat::Jpeg);
    file.splice(2..2, *b"\xFF\xE1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0");
    assert_eq!(picture(&file).unwrap(), bitmap(8, 16, |_, y| grey(y / 8 * 255)));
}

#[test]
fn gif_frames_are_composited_and_timed_as_in_browsers() {
    let mut encoder = gif::Encoder::new(Vec::new(), 2, 1, &[10, 0, 0, 20, 0, 0]).unwrap();
    for (left, delay) in [(0, 1), (1, 2)] {
        let buffer = vec![left as u8; 2 - usize::from(left)].into();
        encoder
            .write_frame(&gif::Frame { left, delay, width: 2 - left, height: 1, buffer, ..Default::default() })
            .unwrap();
    }
    let file = encoder.into_inner().unwrap();
    for file in [&file[..], &file[..file.len() - 1]] {
        assert_eq!(played(file), [(vec![10, 10], Some(100)), (vec![10, 20], Some(20))]);
    }
    let cut: Vec<_> = frames(&file[..file.len() - 5]).unwrap().take(9).collect();
    assert!(matches!(&cut[..], [Ok(_), Err(error)] if error.to_string().starts_with("frame 1: ")));
}

#[test]
fn apng_frames_keep_their_delays() {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 1, 1);
    encoder.set_animated(2, 0).unwrap();
    let mut writer = encoder.write_header().unwrap();
    for level in [1, 50] {
        writer.set_frame_delay(level.into(), 100).unwrap();
        writer.write_image_data(&[level]).unwrap();
    }
    writer.finish().unwrap();
    assert_eq!(played(&file), [(vec![1], Some(10)), (vec![50], Some(500))]);
}

#[test]
fn a_webp_frame_is_cleared_when_it_asks() {
    let chunk = |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let frame = |left: u8, level: u8| {
        let still = saved(&RgbImage::from_pixel(2, 1, [level; 3].into()).into(), ImageFormat::WebP);
        chunk(b"ANMF", &[&[left / 2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 70, 0, 0, 3], &still[12..]].concat())
    };
    let header = [chunk(b"VP8X", &[0x12, 0, 0, 0, 3, 0, 0, 0, 0, 0]), chunk(b"ANIM", &[0; 6])].concat();
    let file = chunk(b"RIFF", &[b"WEBP".to_vec(), header, frame(0, 9), frame(2, 7)].concat());
    assert_eq!(played(&file), [(vec![9, 9, 0, 0], Some(70)), (vec![0, 0, 7, 7], Some(70))]);
}

#[test]
fn a_huge_size_is_refused_from_the_header() {
    let mut file = saved(&halves(), ImageFormat::Gif);
    file[6..10].fill(255);
    let error = picture(&file).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OverLimit);
    assert!(error.to_string().starts_with("65535x65535: too many pixels"));
}

#[test]
fn a_file_that_is_cut_short_is_an_error() {
    let noise = RgbImage::from_fn(32, 32, |x, y| [random(x as usize, y as usize, 0, 256) as u8; 3].into()).into();
    for format in FORMATS {
        let file = saved(&noise, format);
        for length in (0..file.len() - 40).step_by(37) {
            assert!(picture(&file[..length]).is_err(), "{format:?} cut to {length} of {}", file.len());
        }
    }
}
