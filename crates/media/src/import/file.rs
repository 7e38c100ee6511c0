//! Picture files, as RGBA frames.

use std::time::Duration;

use parapara_core::{Error, Result};

use super::bitmap::{Bitmap, Frames};
use super::decode;
use super::kind::Kind;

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

fn open(data: &[u8]) -> Result<Frames<'_>> {
    decode::open(data, Kind::of(data).ok_or_else(|| Error::unsupported("not a PNG, JPEG, BMP, GIF or WebP picture"))?)
}

fn no_frames() -> Error {
    Error::malformed("the animation has no frames")
}
