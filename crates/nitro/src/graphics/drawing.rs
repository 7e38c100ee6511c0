//! Maps stored pixels to their places in a picture. Painting reads through that map, and importing writes through it.

use parapara_core::{Picture, Result, Rgba, limits};

use super::pixels::TILE;
use super::{Cell, Colour, ColourMode, Depth, Entry, Mapping, Object, Screen, Tiles};

/// A rectangle of stored pixels, placed in a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// The tile of a sheet, the entry of a screen or the object of a cell that this is.
    pub part: usize,
    /// Its place in the picture.
    pub left: usize,
    /// Its place in the picture.
    pub top: usize,
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// Whether it is mirrored from left to right, and from top to bottom.
    pub flips: [bool; 2],
    /// What is added to a pixel to give its colour's number.
    pub first_colour: u16,
    /// The address of its first pixel.
    first: usize,
    /// From one row of pixels to the next, from one tile to the next, and from one row of tiles to the next.
    steps: [usize; 3],
}

impl Piece {
    /// Where in [`Tiles::pixels`] the pixel lies that is shown at `x`, `y` of this piece. It may be past the end.
    #[inline]
    pub fn address(&self, x: usize, y: usize) -> usize {
        let x = if self.flips[0] { self.width - 1 - x } else { x };
        let y = if self.flips[1] { self.height - 1 - y } else { y };
        self.first + y / 8 * self.steps[2] + x / 8 * self.steps[1] + y % 8 * self.steps[0] + x % 8
    }

    /// An entry of a screen, at the top left and with the first palette.
    pub(super) fn of_entry(entry: Entry, tiles: &Tiles) -> Self {
        Self { flips: entry.flips, ..Self::tile(tiles, entry.tile.into(), columns_of(tiles)) }
    }

    /// An object of `cell`, at the top left and with the first palette.
    pub(super) fn of_object(object: &Object, cell: &Cell, mapping: Mapping, tiles: &Tiles) -> Self {
        // No tiles lie this far in, and the offset in bits still fits 32 bits.
        const FAR: u32 = 1 << 28;
        let (transfer, [width, height]) =
            (cell.transfer.map_or(0, |[offset, _]| offset.min(FAR) as usize), object.size.map(usize::from));
        let first = tiles.depth.pixels_in(transfer + usize::from(object.tile) * mapping.unit());
        let start = match mapping {
            Mapping::Sheet => Self::tile(tiles, first / TILE, columns_of(tiles)),
            // The object is a little sheet of its own.
            _ => Self { first, ..Self::tile(tiles, 0, (width / 8).max(1)) },
        };
        Self { width, height, flips: object.flips, ..start }
    }

    /// Whether it passes the right edge of its sheet. Its `part` must still be its first tile.
    pub(super) fn wraps(&self) -> bool {
        let columns = self.steps[2] / TILE;
        self.part % columns + self.width / 8 > columns
    }

    /// One tile at the top left. In a bitmap, that is a square of it.
    fn tile(tiles: &Tiles, tile: usize, columns: usize) -> Self {
        let (first, steps) = if tiles.linear {
            (tile / columns * columns * TILE + tile % columns * 8, [8 * columns, 8, columns * TILE])
        } else {
            (tile * TILE, [8, TILE, columns * TILE])
        };
        Self { part: tile, left: 0, top: 0, width: 8, height: 8, flips: [false; 2], first_colour: 0, first, steps }
    }
}

/// The plan of a picture.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drawing {
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// Where its top left corner is, from a cell's origin.
    pub corner: [i32; 2],
    /// The first is on top. All lie inside.
    #[doc(hidden)]
    pub pieces: Vec<Piece>,
}

/// A picture as colour numbers, which reach 4,095 with extended palettes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Painting {
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// The depth of its tiles. The first colour of each palette of that size is transparent.
    pub depth: Depth,
    /// Row by row; 0 where nothing is drawn.
    pub colours: Vec<u16>,
    /// Whether it asked for pixels that the tiles lack.
    pub lacks_tiles: bool,
}

/// The width of video memory, for data that has none of its own.
fn columns_of(tiles: &Tiles) -> usize {
    tiles.columns().unwrap_or(tiles.depth.pixels_in(1024) / TILE)
}

impl Drawing {
    /// All of `tiles`, `columns` tiles wide: by default their own width, or else one that leaves no gap.
    pub fn sheet(tiles: &Tiles, columns: Option<usize>) -> Result<Self> {
        let count = tiles.count();
        let even = || (8..=32).rev().find(|&columns| count.is_multiple_of(columns)).unwrap_or(count.min(32));
        let columns = columns.or(tiles.columns()).unwrap_or_else(even).max(1);
        let rows = count.div_ceil(columns).max(1);
        limits::OUTPUT_PIXELS.check((columns as u64).saturating_mul((rows * TILE) as u64))?;
        let piece = |tile: usize| Piece {
            left: tile % columns * 8,
            top: tile / columns * 8,
            ..Piece::tile(tiles, tile, columns)
        };
        let pieces = (0..if tiles.linear { columns * rows } else { count }).map(piece).collect();
        Ok(Self { width: 8 * columns, height: 8 * rows, corner: [0; 2], pieces })
    }

    /// A screen of `tiles`.
    pub fn screen(screen: &Screen, tiles: &Tiles) -> Result<Self> {
        let [width, height] = [screen.width, screen.height].map(|side| usize::from(side).max(1));
        limits::OUTPUT_PIXELS.check((width * height) as u64)?;
        let palette_size = match (tiles.depth, screen.colour_mode) {
            (Depth::Four, _) => 16,
            (Depth::Eight, ColourMode::Extended) => 256,
            (Depth::Eight, _) => 0,
        };
        let piece = |place: usize| {
            let (column, row) = (place % (width / 8), place / (width / 8));
            let part = screen.index_of(column, row);
            let entry = *screen.entries.get(part)?;
            let first_colour = palette_size * u16::from(entry.palette & 15);
            Some(Piece { part, left: 8 * column, top: 8 * row, first_colour, ..Piece::of_entry(entry, tiles) })
        };
        Ok(Self { width, height, corner: [0; 2], pieces: (0..(width / 8) * (height / 8)).filter_map(piece).collect() })
    }

    /// A cell of `tiles`, cropped to its objects; `None` if it has none. Objects with a matrix are drawn as they are
    /// stored. At 8 bits a pixel, palette numbers count only if the palette is `extended`.
    pub fn cell(cell: &Cell, mapping: Mapping, tiles: &Tiles, extended: bool) -> Option<Self> {
        let [left, top, width, height] = cell.area()?;
        let palette_size = if tiles.depth == Depth::Four || extended { tiles.depth.colours() as u16 } else { 0 };
        let shown =
            cell.objects.iter().enumerate().filter(|(_, object)| object.matrix.is_some() || !object.double_or_hidden);
        let pieces = shown.map(|(part, object)| {
            let (piece, area) = (Piece::of_object(object, cell, mapping, tiles), object.area());
            Piece {
                part,
                left: (area[0] - left) as usize + (area[2] as usize - piece.width) / 2,
                top: (area[1] - top) as usize + (area[3] as usize - piece.height) / 2,
                first_colour: palette_size * u16::from(object.palette & 15),
                ..piece
            }
        });
        Some(Self { width: width as usize, height: height as usize, corner: [left, top], pieces: pieces.collect() })
    }

    /// The same on a canvas of this size, whose top left is at `corner`; `None` if that does not hold all of it.
    #[doc(hidden)]
    pub fn on_canvas(mut self, corner: [i32; 2], [width, height]: [usize; 2]) -> Option<Self> {
        let [left, top] = [0, 1].map(|axis| usize::try_from(self.corner[axis].checked_sub(corner[axis])?).ok());
        let (left, top) =
            left.zip(top).filter(|(left, top)| left + self.width <= width && top + self.height <= height)?;
        self.pieces.iter_mut().for_each(|piece| (piece.left, piece.top) = (piece.left + left, piece.top + top));
        Some(Self { width, height, corner, ..self })
    }

    /// The picture, from the `tiles` that it was planned for.
    pub fn paint(&self, tiles: &Tiles) -> Painting {
        let (mut colours, mut lacks_tiles) = (vec![0_u16; self.width * self.height], false);
        let within_palette = tiles.depth.colours() as u16 - 1;
        for piece in self.pieces.iter().rev() {
            let brush = Brush { first_colour: piece.first_colour, within_palette };
            for y in 0..piece.height {
                let row = &mut colours[(piece.top + y) * self.width + piece.left..][..piece.width];
                // A piece is whole tiles wide, and a row of a tile lies in one piece in memory.
                for (column, span) in row.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                    let start = piece.address(8 * column + if piece.flips[0] { 7 } else { 0 }, y);
                    let stored = tiles.pixels.get(start..).unwrap_or_default();
                    match stored.first_chunk() {
                        Some(&pixels) if piece.flips[0] => brush.span(span, &u64::from_le_bytes(pixels).to_be_bytes()),
                        Some(pixels) => brush.span(span, pixels),
                        None => {
                            lacks_tiles = true;
                            for (x, &pixel) in stored.iter().enumerate() {
                                let x = if piece.flips[0] { 7 - x } else { x };
                                span[x] = brush.over(span[x], pixel);
                            }
                        }
                    }
                }
            }
        }
        Painting { width: self.width, height: self.height, depth: tiles.depth, colours, lacks_tiles }
    }
}

#[derive(Clone, Copy)]
struct Brush {
    first_colour: u16,
    /// The bits of a colour's number that are its place in its palette.
    within_palette: u16,
}

impl Brush {
    fn over(self, colour: u16, pixel: u8) -> u16 {
        let shows_through = (pixel == 0) & (colour & self.within_palette != 0);
        if shows_through { colour } else { self.first_colour + u16::from(pixel) }
    }

    /// By itself, this becomes a few vector instructions. Inlined, it takes the pixels apart one by one.
    #[inline(never)]
    fn span(self, span: &mut [u16; 8], pixels: &[u8; 8]) {
        *span = std::array::from_fn(|x| self.over(span[x], pixels[x]));
    }
}

impl Painting {
    /// How colour `number` looks with a [placed](super::Palette::placed) palette. One that the palette lacks is a grey.
    pub(crate) fn shade(&self, number: u16, palette: &[Option<Colour>], opaque: bool) -> Rgba {
        let index = usize::from(number) % self.depth.colours();
        let grey = (index * 255 / (self.depth.colours() - 1)) as u8;
        let [red, green, blue, _] =
            palette.get(usize::from(number)).copied().flatten().map_or([grey; 4], Colour::to_rgba);
        [red, green, blue, if index == 0 && !opaque { 0 } else { 0xFF }]
    }

    /// Whether all of it has one colour, or is transparent.
    #[doc(hidden)]
    pub fn is_blank(&self, palette: &[Option<Colour>]) -> bool {
        let look = |number: u16| Some(self.shade(number, palette, false)).filter(|colour| colour[3] != 0);
        let Some(&first) = self.colours.first() else { return true };
        self.colours.iter().all(|&number| number == first || look(number) == look(first))
    }

    /// Whether it shows a colour that the palette lacks.
    pub fn lacks_colours(&self, palette: &[Option<Colour>]) -> bool {
        let is_lacking = |number: usize| !matches!(palette.get(number), Some(Some(_)));
        // No number is above this, and it is found faster than the highest.
        let highest = self.colours.iter().fold(0, |bits, number| bits | number);
        let lacking: Vec<_> =
            (0..=highest.into()).map(|number| is_lacking(number) && number % self.depth.colours() != 0).collect();
        lacking.contains(&true) && self.colours.iter().any(|&number| lacking[usize::from(number)])
    }

    /// The picture with its indices; `None` if it uses several palettes of 256 colours.
    pub fn picture(&self, palette: &[Option<Colour>], opaque: bool) -> Option<Picture> {
        // The bits that all visible colours have, and that any has. With no branch, this is vectorised.
        let hidden = if opaque { 0 } else { u16::MAX };
        let (all, any) = self.colours.iter().fold((u16::MAX, 0), |(all, any), &number| {
            let unseen = u16::from(number & 0xFF == 0).wrapping_neg() & hidden;
            (all & (number | unseen), any | number & !unseen)
        });
        let (first, pixels): (_, Vec<_>) = (any & !0xFF, self.colours.iter().map(|&number| number as u8).collect());
        let highest = pixels.iter().copied().fold(0, u8::max);
        let count = (usize::from(highest) + 1).next_multiple_of(self.depth.colours()) as u16;
        (all & first == first).then(|| Picture {
            width: self.width,
            height: self.height,
            pixels,
            palette: (first..first + count).map(|number| self.shade(number, palette, opaque)).collect(),
        })
    }

    /// Every pixel's colour.
    pub fn rgba(&self, palette: &[Option<Colour>], opaque: bool) -> Vec<Rgba> {
        self.colours.iter().map(|&number| self.shade(number, palette, opaque)).collect()
    }
}
