//! A PNG's own palette indices, which tell apart entries of the same colour.

use std::io::Cursor;

use parapara_core::{Picture, limits};
use png::{ColorType, Decoder};

/// The indices and palette of a palette PNG; `None` for any other file, which [`picture`](super::picture) may read.
pub fn indexed(data: &[u8]) -> Option<Picture> {
    let mut reader = Decoder::new(Cursor::new(data)).read_info().ok()?;
    let info = reader.info();
    let (width, height, bits) = (info.width as usize, info.height as usize, info.bit_depth as usize);
    limits::INPUT_PIXELS.check(width as u64 * height as u64).ok()?;
    let opacity = |index: usize| {
        info.trns.as_ref().and_then(|all| all.get(index)).map_or(0xFF, |&a| if a < 0x80 { 0 } else { 0xFF })
    };
    let colours = info.palette.as_ref().filter(|_| info.color_type == ColorType::Indexed)?.as_chunks().0.iter();
    let palette: Vec<_> =
        colours.enumerate().map(|(index, &[red, green, blue])| [red, green, blue, opacity(index)]).collect();
    let mut rows = vec![0; reader.output_buffer_size()?];
    let line = reader.next_frame(&mut rows).ok()?.line_size;
    let index = |row: &[u8], x: usize| row[x * bits / 8] << (x * bits % 8) >> (8 - bits);
    let pixels: Vec<u8> = rows.chunks(line.max(1)).flat_map(|row| (0..width).map(move |x| index(row, x))).collect();
    let is_whole = pixels.len() == width * height && pixels.iter().all(|&index| usize::from(index) < palette.len());
    is_whole.then_some(Picture { width, height, pixels, palette })
}
