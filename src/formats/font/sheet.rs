//! A font's glyphs as one picture: black on white, in a grid, with empty cells at the end for new ones.

use std::io::Write;

use parapara_core::{Error, Picture, Result, Rgba, limits};
use parapara_media::import::Bitmap;
use parapara_media::png;
use parapara_nitro::text::Font;

use crate::text::counted;

const GRID: Rgba = [0x99, 0xCC, 0xFF, 0xFF];

/// How many cells lie side by side on the sheet of a font of so many glyphs.
pub(super) fn columns_for(glyphs: usize) -> usize {
    match glyphs {
        ..=512 => 16,
        513..=2048 => 32,
        _ => 64,
    }
}

/// From one cell to the next, across and down.
fn pitch(font: &Font) -> [usize; 2] {
    [font.cell_width, font.cell_height].map(|side| usize::from(side) + 1)
}

/// Where on a sheet each row of the cell `number` starts.
fn row_starts(font: &Font, columns: usize, number: usize) -> impl Iterator<Item = usize> + use<> {
    let [across, down] = pitch(font);
    (1..down).map(move |row| (number / columns * down + row) * (columns * across + 1) + number % columns * across + 1)
}

/// How much of a pixel the ink of this `level` covers, from 0 to 255.
pub(super) fn cover_of(font: &Font, level: u8) -> u8 {
    (u32::from(level) * 255 / u32::from(font.solid())) as u8
}

fn grey_of(font: &Font, level: u8) -> u8 {
    255 - cover_of(font, level)
}

pub(super) fn write(out: &mut dyn Write, font: &Font, scale: usize) -> Result<()> {
    let (columns, [across, down]) = (columns_for(font.glyphs.len()), pitch(font));
    let rows = font.glyphs.len().div_ceil(columns) + 1;
    let (width, height) = (columns * across + 1, rows * down + 1);
    limits::OUTPUT_PIXELS.check(width as u64 * height as u64)?;
    let greys = (0..=font.solid()).map(|level| grey_of(font, level)).map(|grey| [grey, grey, grey, 0xFF]);
    let palette: Vec<Rgba> = greys.chain([GRID]).take(256).collect();
    let (mut pixels, blank) = (vec![(palette.len() - 1) as u8; width * height], vec![0; font.cell_pixels()]);
    for number in 0..rows * columns {
        let levels = font.glyphs.get(number).map_or(&blank, |glyph| &glyph.levels);
        for (start, row) in row_starts(font, columns, number).zip(levels.chunks(across - 1)) {
            pixels[start..start + row.len()].copy_from_slice(row);
        }
    }
    png::write(out, &Picture { width, height, pixels, palette }, scale)
}

/// The levels of every cell of a sheet, which may have gained rows. `font` gives the cells' size and depth.
pub(super) fn read(picture: &Bitmap, font: &Font, columns: usize, warn: &dyn Fn(&Error)) -> Result<Vec<Vec<u8>>> {
    let [across, down] = pitch(font);
    if picture.width != columns * across + 1 {
        let expected =
            format!("{} pixels, for {columns} cells of {} with lines between", columns * across + 1, across - 1);
        return Err(Error::request("the sheet is not as wide as it was exported").expected(expected, picture.width));
    }
    let (count, mut inexact) = (picture.height / down * columns, 0);
    limits::FONT_PIXELS.check(count as u64 * font.cell_pixels() as u64 / 2)?;
    let levels: [u8; 256] = std::array::from_fn(|dark| ((dark * usize::from(font.solid()) + 127) / 255) as u8);
    let mut level = |&[red, green, blue, opacity]: &Rgba| {
        // What is transparent shows the white paper.
        let light = (77 * usize::from(red) + 150 * usize::from(green) + 29 * usize::from(blue)) >> 8;
        let dark = (255 - light) * usize::from(opacity) / 255;
        inexact += usize::from((255 - dark).abs_diff(grey_of(font, levels[dark]).into()) > 2);
        levels[dark]
    };
    let cell = |number: usize| {
        let pixels = row_starts(font, columns, number).flat_map(|start| &picture.pixels[start..start + across - 1]);
        pixels.map(&mut level).collect()
    };
    let cells = (0..count).map(cell).collect();
    if inexact > 0 {
        let (pixels, greys) = (counted(inexact, "pixel"), usize::from(font.solid()) + 1);
        warn(&Error::request(format!(
            "the font has {greys} greys from white to black, and the nearest is taken for {pixels}"
        )));
    }
    Ok(cells)
}
