//! Decodes pictures with the `image` crate, as browsers show them.

use std::borrow::Cow;
use std::io::Cursor;
use std::time::Duration;

use image::codecs::{bmp::BmpDecoder, gif::GifDecoder, jpeg::JpegDecoder, png::PngDecoder, webp::WebPDecoder};
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, Limits, RgbaImage};
use parapara_core::{Error, Result, Within, limits};

use super::bitmap::{Bitmap, Frames};
use super::claims;
use super::kind::Kind;

const GIF_TRAILER: u8 = 0x3B;

pub(super) fn open(data: &[u8], kind: Kind) -> Result<Frames<'_>> {
    let (source, file) = (Cursor::new(data), (data, kind));
    match kind {
        Kind::Png => {
            let decoder = checked(PngDecoder::with_limits(source, memory_limits(data)), file)?;
            if !decoder.is_apng().map_err(explain)? {
                return still(decoder);
            }
            animation(decoder.dimensions(), decoder.apng().map_err(explain)?, |delay| delay)
        }
        Kind::Gif => {
            // Browsers play a GIF whose writer forgot the trailer.
            let mut data = Cow::from(data);
            if data.last() == Some(&0) {
                data.to_mut().push(GIF_TRAILER);
            }
            let as_in_browsers =
                |delay| if delay < Duration::from_millis(20) { Duration::from_millis(100) } else { delay };
            let decoder = checked(GifDecoder::new(Cursor::new(data)), file)?;
            animation(decoder.dimensions(), decoder, as_in_browsers)
        }
        Kind::WebP => {
            let mut decoder = checked(WebPDecoder::new(source), file)?;
            if !decoder.has_animation() {
                return still(decoder);
            }
            // With no background, a frame that asks to be cleared would stay.
            decoder.set_background_color(image::Rgba([0; 4])).map_err(explain)?;
            animation(decoder.dimensions(), decoder, |delay| delay)
        }
        Kind::Jpeg => {
            let decoder = checked(JpegDecoder::new(source), file)?;
            if jpeg_is_cut_short(data) {
                return Err(cut_short());
            }
            still(decoder)
        }
        Kind::Bmp => still(checked(BmpDecoder::new(source), file)?),
    }
}

/// Room for the canvases of the largest animation. It also bounds what a frame or a chunk may claim.
fn memory_limits(data: &[u8]) -> Limits {
    let mut most = Limits::no_limits();
    most.max_alloc = Some(limits::INPUT_PIXELS.most.min(limits::picture_pixels(data.len() as u64).most) * 12);
    most
}

/// Refuses a size that is empty or too large, when only the header has been read.
fn checked<D: ImageDecoder>(decoder: Result<D, ImageError>, (data, kind): (&[u8], Kind)) -> Result<D> {
    let mut decoder = decoder.map_err(explain)?;
    let (width, height) = decoder.dimensions();
    if width == 0 || height == 0 {
        return Err(Error::malformed(format!("the picture is empty ({width}x{height})")));
    }
    claims::check(data, kind, (width, height))?;
    decoder.set_limits(memory_limits(data)).map_err(explain)?;
    Ok(decoder)
}

fn still(mut decoder: impl ImageDecoder) -> Result<Frames<'static>> {
    // As it is decoded, and as RGBA.
    claims::require_memory(decoder.total_bytes() + canvas_bytes(decoder.dimensions()))?;
    // Damaged EXIF data is no reason to refuse the picture.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
    image.apply_orientation(orientation);
    Ok(Box::new(std::iter::once(Ok((bitmap(image.into_rgba8()), None)))))
}

fn canvas_bytes((width, height): (u32, u32)) -> u64 {
    u64::from(width) * u64::from(height) * 4
}

fn animation<'a>(
    size: (u32, u32),
    decoder: impl AnimationDecoder<'a>,
    duration: fn(Duration) -> Duration,
) -> Result<Frames<'a>> {
    // The decoder's canvases, the frame that is in use, and those that are looked ahead to.
    claims::require_memory(6 * canvas_bytes(size))?;
    let (mut frames, mut failed) = (decoder.into_frames().enumerate(), false);
    Ok(Box::new(std::iter::from_fn(move || {
        let (index, frame) = if failed { None } else { frames.next() }?;
        failed = frame.is_err();
        Some(frame.map_err(explain).within(format_args!("frame {index}")).map(|frame| {
            let duration = duration(frame.delay().into());
            (bitmap(frame.into_buffer()), Some(duration))
        }))
    })))
}

fn bitmap(image: RgbaImage) -> Bitmap {
    let (width, height) = (image.width() as usize, image.height() as usize);
    let pixels = bytemuck::try_cast_vec(image.into_raw()).unwrap_or_else(|(_, bytes)| bytes.as_chunks().0.to_vec());
    Bitmap { width, height, pixels }
}

/// The decoder would fill the missing part with grey, and say nothing.
fn jpeg_is_cut_short(data: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
    // Segments are stepped over, because a thumbnail inside one has an end of its own.
    let mut rest = &data[2..];
    while let &[0xFF, marker @ 0xC0..=0xFE, high, low, ..] = rest
        && marker != START_OF_SCAN
    {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    memchr::memmem::find(rest, &END_OF_IMAGE).is_none()
}

fn cut_short() -> Error {
    Error::malformed("the picture is cut short")
}

fn explain(error: ImageError) -> Error {
    match error {
        ImageError::Limits(_) => Error::over_limit("the picture is too large to decode"),
        ImageError::Unsupported(error) => Error::unsupported(format!("the picture cannot be read: {error}")),
        // The data is in memory, so reading can only fail at its end.
        ImageError::IoError(_) => cut_short(),
        error => Error::malformed(format!("the picture is damaged: {}", error.to_string().trim_end())),
    }
}
