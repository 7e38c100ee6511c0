//! Draws the layers of a frame.

use std::borrow::Cow;
use std::io::Read;

use aseprite_loader::binary::chunks::cel::{CelChunk, CelContent};
use aseprite_loader::binary::chunks::tileset::TilesetChunk;
use flate2::read::ZlibDecoder;
use parapara_core::{Error, Result, Rgba, Within, limits};

use super::Sprite;
use super::blend::{blend, is_known};
use crate::import::Bitmap;

/// Exactly `size` bytes, however many the stream would give.
fn inflated(data: &[u8], size: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let is_whole = ZlibDecoder::new(data).take(size as u64).read_to_end(&mut bytes).is_ok_and(|read| read == size);
    is_whole.then_some(bytes).ok_or_else(|| Error::malformed("its pixels are damaged"))
}

impl Sprite<'_> {
    fn tileset(&self, layer: usize) -> Option<&TilesetChunk<'_>> {
        self.tilesets.get(&self.styles[layer].tileset?)
    }

    /// Weighs the pixels that the file claims against its size, before memory or time is spent on them.
    pub(super) fn check_claims(&self) -> Result<()> {
        let area = |width: u16, height: u16| u64::from(width) * u64::from(height);
        let mut total = 0u64;
        let mut claim = |pixels: u64| {
            total = total.saturating_add(pixels);
            limits::INPUT_PIXELS.check(pixels)?;
            limits::picture_pixels(self.file_size).check(pixels)?;
            limits::animation_pixels(self.file_size).check(total)
        };
        for (number, frame) in self.frames.iter().enumerate() {
            claim(area(self.header.width, self.header.height))?;
            for (&layer, (cel, _)) in frame.cels.keys().filter_map(|layer| Some((layer, self.cel(number, *layer)?))) {
                match (&cel.content, self.tileset(layer)) {
                    (CelContent::Image(image), _) => claim(area(image.width, image.height))?,
                    (&CelContent::CompressedTilemap { width, height, .. }, Some(tiles)) => {
                        let count = area(width, height) + u64::from(tiles.number_of_tiles);
                        claim(count.saturating_mul(area(tiles.width, tiles.height).max(1)))?;
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// The names of the visible layers whose blend mode [`Sprite::draw`] takes for the normal one.
    pub fn unblended(&self) -> impl Iterator<Item = &str> {
        let layers = self.layers.iter().zip(&self.styles);
        layers.filter(|(layer, style)| layer.is_visible && !is_known(style.blend)).map(|(layer, _)| &layer.name[..])
    }

    /// A frame with only the layers that `is_wanted` takes, hidden or not.
    pub fn draw(&self, frame: usize, is_wanted: impl Fn(usize) -> bool) -> Result<Bitmap> {
        let (width, height) = (self.width, self.height);
        let mut canvas = Bitmap { width, height, pixels: vec![[0; 4]; width * height] };
        for layer in self.stacked(frame).into_iter().filter(|&layer| is_wanted(layer)) {
            let cel = self.cel(frame, layer).ok_or_else(|| Error::malformed("it links to a cel that the file lacks"));
            let drawn =
                cel.and_then(|(cel, _)| self.picture(frame, layer, cel).map(|own| self.lay(&own, cel, &mut canvas)));
            drawn.within(format_args!("frame {frame}, layer {}", self.layers[layer].name))?;
        }
        Ok(canvas)
    }

    fn lay(&self, picture: &Bitmap, cel: &CelChunk<'_>, canvas: &mut Bitmap) {
        let style = &self.styles[usize::from(cel.layer_index)];
        let opacity = (u16::from(cel.opacity) * u16::from(style.opacity) / 255) as u8;
        // How many pixels lie before the canvas's edge, and how many after it are left out.
        let [(cut_left, left), (cut_top, top)] =
            [cel.x, cel.y].map(|at| (at.min(0).unsigned_abs().into(), at.max(0) as usize));
        let rows = picture.pixels.chunks_exact(picture.width.max(1)).skip(cut_top);
        for (below, above) in canvas.pixels.chunks_exact_mut(canvas.width).skip(top).zip(rows) {
            for (below, &above) in below.iter_mut().skip(left).zip(above.iter().skip(cut_left)) {
                *below = blend(*below, above, opacity, style.blend);
            }
        }
    }

    fn picture(&self, frame: usize, layer: usize, cel: &CelChunk<'_>) -> Result<Bitmap> {
        let (palette, pixel_size) = (&self.frames[frame].palette, usize::from(self.header.color_depth.bpp() / 8));
        let clear = Some(self.header.transparent_index).filter(|_| !self.styles[layer].is_background);
        let colours = |bytes: &[u8]| -> Vec<Rgba> {
            let colour = |pixel: &[u8]| match *pixel {
                [index] if Some(index) != clear => palette[usize::from(index)],
                [level, opacity] => [level, level, level, opacity],
                [red, green, blue, opacity] => [red, green, blue, opacity],
                _ => [0; 4],
            };
            bytes.chunks_exact(pixel_size.max(1)).map(colour).collect()
        };
        match cel.content {
            CelContent::Image(ref image) => {
                let (width, height) = (usize::from(image.width), usize::from(image.height));
                let size = width * height * pixel_size;
                let bytes: Cow<'_, [u8]> = match image.compressed {
                    true => inflated(image.data, size)?.into(),
                    false => image.data.get(..size).ok_or_else(|| Error::malformed("its pixels are cut short"))?.into(),
                };
                Ok(Bitmap { width, height, pixels: colours(&bytes) })
            }
            CelContent::CompressedTilemap { .. } => {
                let tiles = self.tileset(layer).and_then(|tileset| Some((tileset, tileset.tiles.as_ref()?.data)));
                let (tileset, data) = tiles.ok_or_else(|| Error::unsupported("its tiles are not in this file"))?;
                let size = [tileset.width, tileset.height].map(usize::from);
                let tiles = inflated(data, size[0] * size[1] * tileset.number_of_tiles as usize * pixel_size)?;
                tiled(&cel.content, &colours(&tiles), size)
            }
            _ => Err(Error::unsupported("its cel is of an unknown kind")),
        }
    }
}

/// A tilemap as a picture. `tiles` lie one below another.
fn tiled(map: &CelContent<'_>, tiles: &[Rgba], [tile_width, tile_height]: [usize; 2]) -> Result<Bitmap> {
    // The crate has the names of the first two flips the wrong way round.
    let &CelContent::CompressedTilemap {
        width: columns,
        height: rows,
        bits_per_tile: 32,
        bitmask_tile_id: number,
        bitmask_y_flip: mirrored,
        bitmask_x_flip: upside_down,
        bitmask_diagonal_flip: transposed,
        data,
    } = map
    else {
        return Err(Error::unsupported("its tiles do not have 32 bits"));
    };
    let (columns, rows) = (usize::from(columns), usize::from(rows));
    let (map, width, height) = (inflated(data, 4 * columns * rows)?, columns * tile_width, rows * tile_height);
    let pixel = |at: usize| {
        let (x, y) = (at % width, at / width);
        let entry = u32::from_le_bytes(map.as_chunks().0[y / tile_height * columns + x / tile_width]);
        let flipped =
            |at: usize, side: usize, flag: u32| if entry & flag != 0 { side - 1 - at % side } else { at % side };
        let (x, y) = (flipped(x, tile_width, mirrored), flipped(y, tile_height, upside_down));
        let (x, y) = if entry & transposed != 0 { (y, x) } else { (x, y) };
        let tile = tiles.chunks_exact(tile_width * tile_height).nth((entry & number) as usize);
        tile.filter(|_| x < tile_width).and_then(|tile| tile.get(y * tile_width + x)).copied().unwrap_or_default()
    };
    Ok(Bitmap { width, height, pixels: (0..width * height).map(pixel).collect() })
}
