//! Picture files, as RGBA frames.

use std::time::Duration;

use parapara_core::{Error, Result, Rgba};

use super::decode;

/// A picture in full colour.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bitmap {
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// Row by row, with the colour not multiplied by the opacity.
    pub pixels: Vec<Rgba>,
}

pub(super) type Frames<'a> = Box<dyn Iterator<Item = Result<(Bitmap, Option<Duration>)>> + 'a>;

/// Whether a file that starts with `head` is a PNG, JPEG, BMP, GIF or WebP picture. 18 bytes are enough.
pub fn is_picture(head: &[u8]) -> bool {
    Kind::of(head).is_some()
}

/// A picture, or the first frame of an animation, turned as its EXIF data asks.
pub fn picture(data: &[u8]) -> Result<Bitmap> {
    Ok(open(data)?.next().ok_or_else(no_frames)??.0)
}

/// Each frame as it is seen, and how long it lasts. A still, or an animation of one frame, has no duration.
///
/// Frames are decoded one at a time, and nothing follows an error.
pub fn frames(data: &[u8]) -> Result<impl Iterator<Item = Result<(Bitmap, Option<Duration>)>> + '_> {
    let mut rest = open(data)?.peekable();
    let (first, duration) = rest.next().ok_or_else(no_frames)??;
    let duration = rest.peek().and(duration);
    Ok(std::iter::once(Ok((first, duration))).chain(rest))
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Png,
    Jpeg,
    Bmp,
    Gif,
    WebP,
}

impl Kind {
    fn of(head: &[u8]) -> Option<Self> {
        let has = |at: usize, magic: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(magic));
        // Text can start with "BM" too, so the size of the header must be a known one.
        let is_bmp_header = matches!(head.get(14..18), Some([12 | 16 | 40 | 52 | 56 | 64 | 108 | 124, 0, 0, 0]));
        let kinds = [
            (Self::Png, has(0, b"\x89PNG\r\n\x1A\n")),
            (Self::Jpeg, has(0, b"\xFF\xD8\xFF")),
            (Self::Bmp, has(0, b"BM") && is_bmp_header),
            (Self::Gif, has(0, b"GIF87a") || has(0, b"GIF89a")),
            (Self::WebP, has(0, b"RIFF") && has(8, b"WEBP")),
        ];
        kinds.into_iter().find_map(|(kind, fits)| fits.then_some(kind))
    }
}

fn open(data: &[u8]) -> Result<Frames<'_>> {
    decode::open(data, Kind::of(data).ok_or_else(|| Error::unsupported("not a PNG, JPEG, BMP, GIF or WebP picture"))?)
}

fn no_frames() -> Error {
    Error::malformed("the animation has no frames")
}
