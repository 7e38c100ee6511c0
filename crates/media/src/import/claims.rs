//! Weighs the size that a picture file claims against its bytes, before memory or time is spent on it.

use parapara_core::{Error, Result, Within, limits};

use super::kind::Kind;

/// Each frame of an animation is a whole canvas to us, however little of it the file changes.
pub(super) fn check(data: &[u8], kind: Kind, (width, height): (u32, u32)) -> Result<()> {
    let (pixels, size) = (u64::from(width) * u64::from(height), data.len() as u64);
    let place = format!("{width}x{height}");
    limits::INPUT_PIXELS.check(pixels).and_then(|()| limits::picture_pixels(size).check(pixels)).within(&place)?;
    let count = |tag: &[u8]| memchr::memmem::find_iter(data, tag).count() as u64;
    let frames = match kind {
        Kind::Gif => gif_frames(data),
        Kind::Png => count(b"fcTL"),
        Kind::WebP => count(b"ANMF"),
        Kind::Jpeg | Kind::Bmp => 1,
    };
    limits::animation_pixels(size)
        .check(pixels.saturating_mul(frames))
        .within(format_args!("{frames} frames of {place}"))
}

/// Fails where allocating `bytes` would end the process.
pub(super) fn require_memory(bytes: u64) -> Result<()> {
    let mut room = Vec::<u8>::new();
    let reserved = room.try_reserve_exact(bytes.try_into().unwrap_or(usize::MAX));
    // Or the compiler would drop an allocation that is never used.
    std::hint::black_box(&room);
    let problem = || format!("there is not enough memory for the picture, which needs {} MiB", bytes >> 20);
    reserved.map_err(|_| Error::over_limit(problem()).advising("make it smaller first"))
}

fn gif_frames(data: &[u8]) -> u64 {
    const EXTENSION: u8 = 0x21;
    const IMAGE: u8 = 0x2C;
    let palette = |flags: usize| data.get(flags).filter(|&&flags| flags >= 0x80).map_or(0, |flags| 6 << (flags & 7));
    let (mut at, mut frames) = (13 + palette(10), 0);
    loop {
        at += match data.get(at) {
            Some(&EXTENSION) => 2,
            Some(&IMAGE) => {
                frames += 1;
                11 + palette(at + 9)
            }
            _ => return frames,
        };
        while let Some(&length @ 1..) = data.get(at) {
            at += 1 + usize::from(length);
        }
        at += 1;
    }
}
