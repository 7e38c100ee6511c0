//! Raw frames: three bytes a pixel, row by row, with no header and no timing.

use std::io::Write;

use parapara_core::{Animation, AnimationInfo, Frame, Result, Within};

use crate::raster::Raster;

/// Pixels that are compared, and if they are flat filled, at once.
const BLOCK: usize = 16;

/// Writes every frame once as RGB24, `scale` times as wide and high. A transparent entry shows its own colour.
pub fn write(mut out: impl Write, animation: &mut dyn Animation, scale: usize) -> Result<()> {
    encode(&mut out, animation, scale)
}

fn encode(out: &mut dyn Write, animation: &mut dyn Animation, scale: usize) -> Result<()> {
    let mut screen = Screen::new(animation.info(), scale)?;
    for index in 0..animation.info().durations.len() {
        let frame = screen.raster.frame(animation, index)?;
        out.write_all(screen.show(&frame).within(format_args!("frame {index}"))?)?;
    }
    Ok(out.flush()?)
}

/// The last frame, both as indices and as scaled RGB.
#[doc(hidden)]
pub struct Screen {
    raster: Raster,
    /// For each index, a block of that colour.
    fills: Box<[[[u8; 3]; BLOCK]; 256]>,
    indices: Vec<u8>,
    rgb: Vec<u8>,
}

impl Screen {
    pub fn new(info: &AnimationInfo, scale: usize) -> Result<Self> {
        let (raster, mut fills) = (Raster::of_animation(info, scale)?, Box::new([[[0; 3]; BLOCK]; 256]));
        for (fill, &[red, green, blue, _]) in fills.iter_mut().zip(&info.palette) {
            *fill = [[red, green, blue]; BLOCK];
        }
        let pixels = raster.width * raster.height;
        let rgb = fills[0][0].repeat(pixels * raster.scale * raster.scale);
        Ok(Self { raster, fills, indices: vec![0; pixels], rgb })
    }

    /// Gives `frame` as RGB. It must be given every frame that the animation returns, since it redraws only what changed.
    pub fn show(&mut self, frame: &Frame<'_>) -> Result<&[u8]> {
        for y in frame.changed_rows.clone() {
            self.update_row(y, &frame.pixels[self.raster.span(&(y..y + 1))])?;
        }
        Ok(&self.rgb)
    }

    fn update_row(&mut self, y: usize, new: &[u8]) -> Result<()> {
        let Raster { width, scale, .. } = self.raster;
        let old = &mut self.indices[y * width..][..width];
        if old == new {
            return Ok(());
        }
        self.raster.check_indices(new)?;
        let stride = width * scale;
        let rows = &mut self.rgb.as_chunks_mut::<3>().0[y * scale * stride..][..scale * stride];
        let painted = if scale == 1 { paint_blocks(&self.fills, old, new, rows) } else { 0 };
        for (&index, pixels) in new[painted..].iter().zip(rows[painted..].chunks_exact_mut(scale)) {
            pixels.fill(self.fills[usize::from(index)][0]);
        }
        (1..scale).for_each(|copy| rows.copy_within(..stride, copy * stride));
        old.copy_from_slice(new);
        Ok(())
    }
}

/// Brings the whole blocks of an unscaled row up to date, and says how many pixels they hold.
fn paint_blocks(fills: &[[[u8; 3]; BLOCK]; 256], old: &[u8], new: &[u8], row: &mut [[u8; 3]]) -> usize {
    let blocks = old.as_chunks::<BLOCK>().0.iter().zip(new.as_chunks::<BLOCK>().0);
    for ((_, new), rgb) in blocks.zip(row.as_chunks_mut::<BLOCK>().0).filter(|((old, new), _)| old != new) {
        if *new == [new[0]; BLOCK] {
            *rgb = fills[usize::from(new[0])];
            continue;
        }
        // Four bytes are one store, and the next pixel overwrites the spare one.
        let bytes = rgb.as_flattened_mut();
        for (x, &index) in new[..BLOCK - 1].iter().enumerate() {
            bytes[3 * x..][..4].copy_from_slice(&fills[usize::from(index)].as_flattened()[..4]);
        }
        rgb[BLOCK - 1] = fills[usize::from(new[BLOCK - 1])][0];
    }
    new.len() / BLOCK * BLOCK
}
