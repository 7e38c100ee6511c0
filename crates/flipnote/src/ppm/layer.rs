//! One layer of one frame, at one bit a pixel.

use super::{HEIGHT, WIDTH};

/// Pixel `x` is bit `x % 64` of word `x / 64`, which is the order of the file's bytes read as little-endian.
pub(super) type Row = [u64; WIDTH / 64];

pub(super) const BLANK_ROW: Row = [0; WIDTH / 64];

/// Which pixels of a layer have ink.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Layer {
    pub rows: [Row; HEIGHT],
}

impl Layer {
    pub const BLANK: Self = Self { rows: [BLANK_ROW; HEIGHT] };

    /// The layer moved right and down. What comes in from outside is blank.
    pub fn shifted(&self, (right, down): (i32, i32)) -> Self {
        let source = |y: usize| self.rows.get(y.checked_add_signed(-down as isize)?);
        Self { rows: std::array::from_fn(|y| source(y).map_or(BLANK_ROW, |row| shift_row(row, right))) }
    }
}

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
