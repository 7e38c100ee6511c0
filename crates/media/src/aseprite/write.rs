//! Writes an indexed file, a frame at a time.

use std::io::{Seek, SeekFrom, Write};

use aseprite::{AsepriteError, AsepriteFile, CelOptions, Color, ColorMode, LayerOptions, LayerRef, Pixels, UserData};
use parapara_core::{Error, Reader, Result};

use super::{Cel, Frame, Outline};

const HEADER_SIZE: usize = 128;
const FRAME_COUNT_AT: u64 = 6;

/// The crate holds a whole file's pixels, which is 300 MB for a long 3DS note. So it gets each later frame as the second
/// of two, and only that frame's bytes are kept.
pub fn write(mut out: impl Write + Seek, outline: &Outline, frames: impl Iterator<Item = Frame>) -> Result<()> {
    let (start, mut size, mut count) = (out.stream_position()?, 0, 0u16);
    for frame in frames {
        let file = file_ending_in(frame, count > 0, outline).map_err(|error| Error::request(error.to_string()))?;
        let first_frame_end = HEADER_SIZE + Reader::at(&file, HEADER_SIZE).size("frame size")?;
        let bytes = &file[if count > 0 { first_frame_end } else { 0 }..];
        out.write_all(bytes)?;
        size += bytes.len() as u32;
        count = count.checked_add(1).ok_or_else(|| Error::over_limit("too many frames for Aseprite"))?;
    }
    for (at, field) in [(0, &size.to_le_bytes()[..]), (FRAME_COUNT_AT, &count.to_le_bytes()), (size.into(), &[])] {
        out.seek(SeekFrom::Start(start + at))?;
        out.write_all(field)?;
    }
    Ok(())
}

fn file_ending_in(frame: Frame, is_second: bool, outline: &Outline) -> Result<Vec<u8>, AsepriteError> {
    let mut file = AsepriteFile::new(outline.width as u16, outline.height as u16, ColorMode::Indexed);
    let colours: Vec<_> = outline.palette.iter().map(|&[r, g, b, a]| Color { r, g, b, a, name: None }).collect();
    file.set_palette(&colours)?;
    if is_second {
        file.add_frame(frame.milliseconds);
    }
    let number = file.add_frame(frame.milliseconds);
    for (layer, cel) in outline.layers.iter().zip(frame.cels) {
        let options = LayerOptions { visible: layer.is_visible, editable: !layer.is_locked, ..LayerOptions::default() };
        let added = file.add_layer_with(&layer.name, options);
        file.set_layer_user_data(added, user_data(layer.text.clone()));
        add_cel(&mut file, (added, number), cel, outline.width)?;
    }
    let mut bytes = Vec::new();
    file.write_to(&mut bytes).map(|()| bytes)
}

fn user_data(text: String) -> UserData {
    UserData { text: Some(text), ..UserData::default() }
}

/// As in Aseprite's own files, a cel is only as large as what is drawn on it, and an empty one is left out.
fn add_cel(
    file: &mut AsepriteFile,
    (layer, frame): (LayerRef, usize),
    cel: Cel,
    width: usize,
) -> Result<(), AsepriteError> {
    let is_drawn = |pixel: &u8| *pixel != 0;
    let rows = cel.pixels.chunks_exact(width).enumerate();
    let spans =
        rows.filter_map(|(y, row)| Some([row.iter().position(is_drawn)?, y, row.iter().rposition(is_drawn)?, y]));
    let bounds = spans.reduce(|all, row| [all[0].min(row[0]), all[1], all[2].max(row[2]), row[3]]);
    let Some([left, top, right, bottom]) = bounds else { return Ok(()) };
    let data = (top..=bottom).map(|y| &cel.pixels[y * width..][left..=right]).collect::<Vec<_>>().concat();
    let pixels = Pixels::new(data, (right - left + 1) as u16, (bottom - top + 1) as u16, ColorMode::Indexed)?;
    let options = CelOptions { pixels, x: left as i16, y: top as i16, z_index: cel.raised_by, ..CelOptions::default() };
    file.set_cel_with(layer, frame, options)?;
    if !cel.text.is_empty() {
        file.set_cel_user_data(layer, frame, user_data(cel.text));
    }
    Ok(())
}
