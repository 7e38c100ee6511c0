//! One layer as tiles, and the bit stream that changes them.

use parapara_core::{Error, Result};

use super::{HEIGHT, WIDTH};

pub(super) const COLUMNS: usize = WIDTH / 8;
pub(super) const TILES: usize = COLUMNS * HEIGHT / 8;
pub(super) const LINE_COUNT: usize = 6561;

/// The pixels of each of the layer's two pens: a byte for each row from the top, with the left pixel in its low bit.
pub(super) type Tile = [u64; 2];
/// Row by row.
pub(super) type Tiles = [Tile; TILES];

/// Each line by its number: a byte for each pen. The number's base-3 digits are its pixels, swapped in pairs.
pub(super) static LINES: [[u8; 2]; LINE_COUNT] = {
    let mut lines = [[0; 2]; LINE_COUNT];
    let mut step = 0;
    while step < 8 * LINE_COUNT {
        let (number, place) = (step / 8, step % 8);
        let digit = number / 3_usize.pow(7 - place as u32) % 3;
        if digit > 0 {
            lines[number][digit - 1] |= 1 << (place ^ 1);
        }
        step += 1;
    }
    lines
};

/// The lines that have a 5-bit code.
pub(super) const COMMON_LINES: [u16; 32] = [
    0, 3280, 6560, 729, 2187, 81, 243, 9, 27, 1, 3, 1458, 4374, 162, 486, 18, 54, 2, 6, 2916, 2268, 324, 252, 36, 28,
    4, 820, 2460, 1640, 4920, 4100, 5740,
];

/// For each pattern of two lines, a byte of 1 in each row that has the second.
pub(super) const SECOND_ROWS: [u64; 4] =
    [0x0100_0100_0100_0100, 0x0000_0100_0001_0000, 0x0100_0001_0000_0100, 0x0100_0101_0001_0100];
pub(super) const EVERY_ROW: u64 = 0x0101_0101_0101_0101;

/// The tiles in stored order: in blocks of 16x16.
pub(super) static STORED_ORDER: [u16; TILES] = {
    let (mut order, mut count, mut step) = ([0; TILES], 0, 0);
    while count < TILES {
        let (column, row) = (step / 256 % 3 * 16 + step % 16, step / 768 * 16 + step % 256 / 16);
        if column < COLUMNS && row < TILES / COLUMNS {
            order[count] = (row * COLUMNS + column) as u16;
            count += 1;
        }
        step += 1;
    }
    order
};

/// Reads from the low bit up. Past the end it gives zeros, which the caller notices once for each tile.
struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
    /// A line number that does not exist, if one was read.
    stray: Option<usize>,
}

impl Bits<'_> {
    #[inline(always)]
    fn take(&mut self, count: usize) -> usize {
        let start = self.position / 8;
        let word = match self.bytes.get(start..start + 4) {
            Some(&[a, b, c, d]) => [a, b, c, d],
            _ => last_word(self.bytes, start),
        };
        let value = u32::from_le_bytes(word) >> (self.position % 8);
        self.position += count;
        value as usize & ((1 << count) - 1)
    }

    #[inline(always)]
    fn line(&mut self, is_common: bool) -> [u8; 2] {
        let code = self.take(if is_common { 5 } else { 13 });
        let number = if is_common { COMMON_LINES[code % 32].into() } else { code };
        LINES.get(number).copied().unwrap_or_else(|| {
            self.stray = Some(number);
            [0; 2]
        })
    }
}

#[cold]
fn last_word(bytes: &[u8], start: usize) -> [u8; 4] {
    std::array::from_fn(|at| bytes.get(start + at).copied().unwrap_or(0))
}

#[inline(always)]
pub(super) fn two_lines(first: [u8; 2], second: [u8; 2], second_rows: u64) -> Tile {
    [0, 1].map(|pen| u64::from(first[pen]) * (EVERY_ROW ^ second_rows) + u64::from(second[pen]) * second_rows)
}

/// Decodes `bytes`, which lie at `offset` in the file, over the frame before. Marks each tile that changes, and
/// gives the size of the stream with its padding.
pub(super) fn decode(bytes: &[u8], offset: usize, tiles: &mut Tiles, changed: &mut [bool; TILES]) -> Result<usize> {
    let (mut bits, mut next) = (Bits { bytes, position: 0, stray: None }, 0);
    while next < TILES {
        let (place, start) = (usize::from(STORED_ORDER[next]), bits.position);
        let fault = |problem: &str| Error::malformed(problem).at("tile", offset + start / 8);
        let tile = match bits.take(3) {
            kind @ 0..4 => {
                let line = bits.line(kind & 1 == 0);
                two_lines(line, line.map(|pen| pen.rotate_right(1)), if kind < 2 { 0 } else { SECOND_ROWS[0] })
            }
            4 => {
                let common = bits.take(8);
                (0..8).fold([0; 2], |tile: Tile, row| {
                    let line = bits.line(common >> row & 1 == 1);
                    [0, 1].map(|pen| tile[pen] | u64::from(line[pen]) << (8 * row))
                })
            }
            5 => {
                next += bits.take(5);
                tiles[place]
            }
            7 => {
                let (pattern, are_common) = (bits.take(2), bits.take(1));
                two_lines(
                    bits.line(are_common == 1),
                    bits.line(are_common == 1),
                    SECOND_ROWS[(pattern + are_common) % 4],
                )
            }
            unknown => return Err(fault("unknown tile type").expected("0 to 5, or 7", unknown)),
        };
        if bits.position > 8 * bytes.len() {
            return Err(fault("the bit stream runs out").expected(format_args!("{TILES} tiles"), next.min(TILES - 1)));
        }
        if let Some(number) = bits.stray {
            return Err(fault("no such line").expected(format_args!("at most {}", LINE_COUNT - 1), number));
        }
        changed[place] |= std::mem::replace(&mut tiles[place], tile) != tile;
        next += 1;
    }
    Ok(2 * bits.position.div_ceil(16))
}
