//! PNG pictures.

mod text;

use std::io::Write;

use ::png::{BitDepth, ColorType, DeflateCompression, Encoder, EncodingError, chunk};
use parapara_core::{Error, Picture, Result, Rgba};
use zlib_rs::{DeflateConfig, ReturnCode, compress_bound, compress_slice};

use crate::raster::{Raster, Rect};
pub use text::tagged;

/// Writes `picture`, `scale` times as wide and high. Its indices and its whole palette are kept, at the smallest bit
/// depth that holds the palette.
pub fn write(mut out: impl Write, picture: &Picture, scale: usize) -> Result<()> {
    encode(&mut out, picture, scale)
}

fn encode(out: &mut dyn Write, picture: &Picture, scale: usize) -> Result<()> {
    let raster = Raster::new(picture.width, picture.height, &picture.palette, scale)?;
    raster.check_length(&picture.pixels)?;
    raster.check_indices(&picture.pixels)?;
    let mut writer = encoder(out, raster, &picture.palette).write_header().map_err(convert_error)?;
    let rows = pack(raster, &picture.pixels, raster.whole(), bit_depth(&picture.palette));
    let data = deflate(&filter(&rows, raster))?;
    writer.write_chunk(chunk::IDAT, &data).and_then(|()| writer.finish()).map_err(convert_error)
}

/// Each row behind its filter's number. Differences between indices mean nothing, so only a repeated row has any.
fn filter(rows: &[u8], raster: Raster) -> Vec<u8> {
    const NONE: u8 = 0;
    const UP: u8 = 2;
    let count = raster.height * raster.scale;
    let length = rows.len() / count;
    let mut filtered = Vec::with_capacity(rows.len() + count);
    for (number, row) in rows.chunks(length).enumerate() {
        if number % raster.scale == 0 {
            filtered.push(NONE);
            filtered.extend_from_slice(row);
        } else {
            filtered.push(UP);
            filtered.resize(filtered.len() + length, 0);
        }
    }
    filtered
}

/// Less memory means shorter blocks, whose codes follow a picture's regions. The `png` crate cannot ask for that.
fn deflate(data: &[u8]) -> Result<Vec<u8>> {
    // The usual bound is for long blocks. This leaves room for the header of each short one.
    let mut stream = vec![0; compress_bound(data.len()) + data.len() / 64];
    let config = DeflateConfig { level: 5, mem_level: 6, ..DeflateConfig::default() };
    let length = match compress_slice(&mut stream, data, config) {
        (written, ReturnCode::Ok) => written.len(),
        (_, code) => return Err(Error::unsupported(format!("cannot be written as PNG: {code:?}"))),
    };
    stream.truncate(length);
    Ok(stream)
}

/// Writes rows of `width` pixels, `scale` times as wide and high, for a picture of more than 256 colours.
pub fn write_rgba(mut out: impl Write, width: usize, pixels: &[Rgba], scale: usize) -> Result<()> {
    encode_rgba(&mut out, width, pixels, scale)
}

fn encode_rgba(out: &mut dyn Write, width: usize, pixels: &[Rgba], scale: usize) -> Result<()> {
    let raster = Raster::new(width, pixels.len().div_ceil(width.max(1)), &[Rgba::default()], scale)?;
    raster.check_length(pixels)?;
    let mut encoder = Encoder::new(out, (raster.width * scale) as u32, (raster.height * scale) as u32);
    encoder.set_color(ColorType::Rgba);
    encoder.set_deflate_compression(DeflateCompression::Level(5));
    let mut rows = Vec::new();
    for row in pixels.chunks(width) {
        let start = rows.len();
        rows.extend(row.iter().flat_map(|&pixel| std::iter::repeat_n(pixel, scale)).flatten());
        raster.repeat_row(start, &mut rows);
    }
    let mut writer = encoder.write_header().map_err(convert_error)?;
    writer.write_image_data(&rows).and_then(|()| writer.finish()).map_err(convert_error)
}

pub(crate) fn bit_depth(palette: &[Rgba]) -> BitDepth {
    match palette.len() {
        ..=2 => BitDepth::One,
        3..=4 => BitDepth::Two,
        5..=16 => BitDepth::Four,
        _ => BitDepth::Eight,
    }
}

pub(crate) fn encoder<W: Write>(out: W, raster: Raster, palette: &[Rgba]) -> Encoder<'static, W> {
    // The limit on pixels keeps each side far below PNG's own 2^31.
    let size = raster.scaled(raster.whole());
    let mut encoder = Encoder::new(out, size.width() as u32, size.height() as u32);
    encoder.set_color(ColorType::Indexed);
    encoder.set_depth(bit_depth(palette));
    encoder.set_palette(palette.iter().flat_map(|colour| &colour[..3]).copied().collect::<Vec<_>>());
    if let Some(last) = palette.iter().rposition(|colour| colour[3] != 255) {
        encoder.set_trns(palette[..=last].iter().map(|colour| colour[3]).collect::<Vec<_>>());
    }
    encoder
}

/// The scaled rows of `rect`, each padded to whole bytes.
pub(crate) fn pack(raster: Raster, pixels: &[u8], rect: Rect, depth: BitDepth) -> Vec<u8> {
    let (mut packed, mut row) = (Vec::new(), Vec::new());
    for span in raster.spans(rect) {
        row.clear();
        raster.widen(&pixels[span], &mut row);
        let start = packed.len();
        match depth {
            BitDepth::One => pack_row::<8>(&mut row, &mut packed),
            BitDepth::Two => pack_row::<4>(&mut row, &mut packed),
            BitDepth::Four => pack_row::<2>(&mut row, &mut packed),
            _ => packed.extend_from_slice(&row),
        }
        raster.repeat_row(start, &mut packed);
    }
    packed
}

fn pack_row<const PER_BYTE: usize>(row: &mut Vec<u8>, packed: &mut Vec<u8>) {
    row.resize(row.len().next_multiple_of(PER_BYTE), 0);
    let groups = row.as_chunks::<PER_BYTE>().0.iter();
    packed.extend(groups.map(|group| group.iter().fold(0, |byte, index| byte << (8 / PER_BYTE) | index)));
}

pub(crate) fn convert_error(error: EncodingError) -> Error {
    match error {
        EncodingError::IoError(error) => error.into(),
        other => Error::request(format!("cannot be written as PNG: {other}")),
    }
}
