//! A palette as a swatch, or as a file for pixel editors.

use parapara_core::{Picture, Result, Rgba};
use parapara_media::png;
use parapara_nitro::graphics::{Colour, Palette};

use crate::model::{Delivery, Input, Target};
use crate::text::printable;

const COLUMNS: usize = 16;
/// The side of one colour's square, in pixels.
const SQUARE: usize = 8;

pub(super) fn deliver(palette: &Palette, input: &Input, target: Target, delivery: &Delivery<'_>) -> Result<()> {
    // Empty slots keep their places, so that each colour has the same index as in the pictures.
    let mut colours: Vec<Rgba> = palette.placed().iter().map(|colour| colour.map_or([0; 4], Colour::to_rgba)).collect();
    if colours.is_empty() {
        return delivery.nothing("empty palette", "the palette has no colours");
    }
    delivery.file(target.name(), |out| match target {
        Target::Pal => {
            write!(out, "JASC-PAL\r\n0100\r\n{}\r\n", colours.len())?;
            Ok(colours.iter().try_for_each(|[red, green, blue, _]| write!(out, "{red} {green} {blue}\r\n"))?)
        }
        Target::Gpl => {
            let name = printable(input.file_name().unwrap_or_default());
            writeln!(out, "GIMP Palette\nName: {name}\nColumns: {COLUMNS}\n#")?;
            let mut numbered = colours.iter().enumerate();
            Ok(numbered
                .try_for_each(|(at, [red, green, blue, _])| writeln!(out, "{red:3} {green:3} {blue:3}\t{at}"))?)
        }
        _ => {
            colours.resize(colours.len().next_multiple_of(COLUMNS), [0; 4]);
            let scale = SQUARE.saturating_mul(delivery.options().picture_scale());
            if colours.len() > 256 {
                return png::write_rgba(out, COLUMNS, &colours, scale);
            }
            let (height, pixels) = (colours.len() / COLUMNS, (0..=u8::MAX).take(colours.len()).collect());
            png::write(out, &Picture { width: COLUMNS, height, pixels, palette: colours }, scale)
        }
    })
}
