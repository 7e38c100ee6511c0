//! One layer of one frame, at one bit a pixel.

use std::fmt;

use super::{HEIGHT, WIDTH};
use crate::layout_file::fingerprint;

/// Pixel `x` is bit `x % 64` of word `x / 64`, which is the order of the file's bytes read as little-endian.
pub(super) type Row = [u64; WIDTH / 64];

pub(super) const BLANK_ROW: Row = [0; WIDTH / 64];

/// Which pixels of a layer have ink.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Layer {
    pub(super) rows: [Row; HEIGHT],
}

impl Default for Layer {
    fn default() -> Self {
        Self::BLANK
    }
}

impl fmt::Debug for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self.rows.as_flattened();
        let ink: u32 = words.iter().map(|word| word.count_ones()).sum();
        write!(f, "Layer({ink} pixels, {:016x})", fingerprint(words.iter().copied()))
    }
}

impl Layer {
    /// A layer with no ink.
    pub const BLANK: Self = Self { rows: [BLANK_ROW; HEIGHT] };

    /// A layer with ink wherever `inked(x, y)` says so. It is asked row by row, from the top left.
    pub fn from_fn(mut inked: impl FnMut(usize, usize) -> bool) -> Self {
        let mut word = |left: usize, y| (0..64).fold(0, |word, bit| word | u64::from(inked(left + bit, y)) << bit);
        Self { rows: std::array::from_fn(|y| std::array::from_fn(|index| word(64 * index, y))) }
    }

    /// As [`Layer::from_fn`] but much quicker, for a byte for each pixel. `bit` gives 0 or 1.
    pub(crate) fn from_pixels(pixels: &[u8], bit: impl Fn(u8) -> u8) -> Self {
        let mut layer = Self::BLANK;
        for (word, pixels) in layer.rows.as_flattened_mut().iter_mut().zip(pixels.as_chunks::<64>().0) {
            let bits: [u8; 64] = std::array::from_fn(|at| bit(pixels[at]));
            // The product gathers one bit of each byte into the top byte.
            let gathered =
                |run: usize| u64::from_le_bytes(bits.as_chunks().0[run]).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            *word = u64::from_le_bytes(std::array::from_fn(|run| gathered(run) as u8));
        }
        layer
    }

    /// As [`Layer::from_pixels`] with a table. It is not generic, so it is compiled here, for speed, whoever calls it.
    pub(crate) fn from_table(pixels: &[u8], bits: &[u8; 256]) -> Self {
        Self::from_pixels(pixels, |pixel| bits[usize::from(pixel)])
    }

    /// Whether a pixel has ink. Outside the picture there is none.
    #[inline(always)]
    pub fn get(&self, x: usize, y: usize) -> bool {
        x < WIDTH && y < HEIGHT && self.rows[y][x / 64] >> (x % 64) & 1 == 1
    }

    /// Inks or erases a pixel. Outside the picture nothing happens.
    pub fn set(&mut self, x: usize, y: usize, ink: bool) {
        if x < WIDTH && y < HEIGHT {
            let word = &mut self.rows[y][x / 64];
            *word = *word & !(1 << (x % 64)) | u64::from(ink) << (x % 64);
        }
    }

    /// The layer moved right and down. What comes in from outside is blank.
    #[must_use]
    pub(super) fn shifted(&self, (right, down): (i32, i32)) -> Self {
        let shift = (right.clamp(-256, 256), down.clamp(-256, 256));
        Self { rows: std::array::from_fn(|y| self.shifted_row(y, shift)) }
    }

    #[inline]
    pub(super) fn shifted_row(&self, y: usize, (right, down): (i32, i32)) -> Row {
        let source = self.rows.get(y.wrapping_add_signed(-down as isize));
        source.map_or(BLANK_ROW, |row| if right == 0 { *row } else { shift_row(row, right) })
    }
}

#[inline]
pub(super) fn shift_row(row: &Row, right: i32) -> Row {
    let (words, bits) = ((-right).div_euclid(64), (-right).rem_euclid(64));
    let word = |index: i32| row.get(index as usize).copied().map_or(0, u128::from);
    std::array::from_fn(|index| {
        let low = index as i32 + words;
        ((word(low + 1) << 64 | word(low)) >> bits) as u64
    })
}

pub(super) fn row_from_bytes(bytes: &[u8; WIDTH / 8]) -> Row {
    std::array::from_fn(|word| u64::from_le_bytes(bytes.as_chunks().0[word]))
}

pub(super) fn xor(a: &Row, b: &Row) -> Row {
    std::array::from_fn(|word| a[word] ^ b[word])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_shifts_by_any_amount_without_wrapping() {
        let row: Row = [0x8000_0000_0000_0003, 0x1234_5678_9ABC_DEF0, 1, 0xC000_0000_0000_0001];
        let pixel = |row: &Row, x: i32| (0..256).contains(&x) && row[x as usize / 64] >> (x % 64) & 1 == 1;
        for right in -128..=127 {
            let moved = shift_row(&row, right);
            assert!((0..256).all(|x| pixel(&moved, x) == pixel(&row, x - right)), "{right}");
        }
    }
}
