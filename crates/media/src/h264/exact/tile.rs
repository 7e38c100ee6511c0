//! A macroblock as 4x4 cells in one word. A cell is a 4x4 luma block, which shows one source pixel or part of one.

use wide::{bytemuck::cast, u16x8, u32x4};

use crate::h264::neighbour::{ALL, FIRST_COLUMN, FIRST_ROW, by_quarter};

/// The palette index of each cell, a nibble each, row by row from the low end. Indices are below 8, and 0 and 1 are grey.
pub(super) type Tile = u64;

/// A set of cells: the low bit of each one's nibble.
pub(super) type Cells = u64;

#[inline]
pub(super) fn cell(tile: Tile, position: usize) -> usize {
    (tile >> (4 * position)) as usize & 7
}

#[inline]
pub(super) fn differing(a: Tile, b: Tile) -> Cells {
    ((a ^ b) + 7 * ALL) >> 3 & ALL
}

#[inline]
pub(super) fn coloured(tile: Tile) -> Cells {
    (tile >> 1 | tile >> 2) & ALL
}

/// The cells that differ other than by turning from one grey to the other.
#[inline]
pub(super) fn recoloured(a: Tile, b: Tile) -> Cells {
    differing(a, b) & coloured(a | b)
}

#[inline]
pub(super) fn count(cells: Cells) -> u32 {
    (((cells + (cells >> 4)) & 0x0F0F_0F0F_0F0F_0F0F).wrapping_mul(0x0101_0101_0101_0101) >> 56) as u32
}

/// How many quarters hold any of `cells`.
#[inline]
pub(super) fn quarters(cells: Cells) -> u32 {
    let corners = by_quarter(cells);
    let halves = corners + (corners >> 32);
    (halves + (halves >> 8)) as u32 & 7
}

/// The bottom row of `above`, in every row.
#[inline]
pub(super) fn continued_down(above: Tile) -> Tile {
    (above >> 48) * 0x0001_0001_0001_0001
}

/// The last column of `left`, in every column.
#[inline]
pub(super) fn continued_right(left: Tile) -> Tile {
    (left >> 12 & FIRST_COLUMN) * 0x1111
}

/// The tile that starts `x` cells into `left`, where `x` is 0 to 3.
#[inline]
pub(super) fn straddle_across(left: Tile, right: Tile, x: u32) -> Tile {
    let from_left = (FIRST_ROW >> (4 * x)) * 0x0001_0001_0001_0001;
    left >> (4 * x) & from_left | right << (16 - 4 * x) & !from_left
}

/// The tile that starts `y` cells into `upper`, where `y` is 0 to 3.
#[inline]
pub(super) fn straddle_down(upper: Tile, lower: Tile, y: u32) -> Tile {
    ((u128::from(lower) << 64 | u128::from(upper)) >> (16 * y)) as Tile
}

/// Packs four rows of cells, a byte each, into a row of tiles. It reads up to 12 cells past them.
pub(super) fn pack_row(cells: &[u8], tiles: &mut [Tile]) {
    let (width, groups) = (4 * tiles.len(), tiles.len().div_ceil(4));
    let [a, b, c, d] = [0, 1, 2, 3].map(|y| &cells[y * width..].as_chunks::<16>().0[..groups]);
    let packed = |group: usize| -> [Tile; 4] {
        // Each two cells of a row become the low byte of their 16 bits, and those of the row below the high byte.
        let pairs = |upper: [u8; 16], lower: [u8; 16]| {
            let [upper, lower] =
                [upper, lower].map(cast::<_, u16x8>).map(|cells| (cells | cells >> 4) & u16x8::splat(0x77));
            let mixed: u32x4 = cast(upper | lower << 8);
            // The middle two bytes change places, so that each row's four cells lie together.
            let swapped = (mixed ^ mixed >> 8) & u32x4::splat(0xFF00);
            cast::<_, [u32; 4]>(mixed ^ swapped ^ swapped << 8)
        };
        let (top, bottom) = (pairs(a[group], b[group]), pairs(c[group], d[group]));
        std::array::from_fn(|at| Tile::from(top[at]) | Tile::from(bottom[at]) << 32)
    };
    let (whole, rest) = tiles.as_chunks_mut::<4>();
    whole.iter_mut().enumerate().for_each(|(group, tiles)| *tiles = packed(group));
    if !rest.is_empty() {
        rest.copy_from_slice(&packed(groups - 1)[..rest.len()]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::h264::neighbour::{QUARTER, QUARTER_SHIFTS};

    #[test]
    fn counts_cells_and_quarters_of_every_set() {
        for set in 0..=u16::MAX {
            let cells: Cells = (0..16).map(|position| u64::from(set >> position & 1) << (4 * position)).sum();
            assert_eq!(count(cells), set.count_ones());
            assert_eq!(
                quarters(cells) as usize,
                QUARTER_SHIFTS.iter().filter(|&&shift| cells >> shift & QUARTER != 0).count()
            );
        }
    }

    #[test]
    fn straddling_takes_cells_from_both_tiles() {
        assert_eq!(straddle_across(0x3210_3210_3210_3210, 0x7654_7654_7654_7654, 1), 0x4321_4321_4321_4321);
        assert_eq!(straddle_down(0x3333_2222_1111_0000, 0x7777_6666_5555_4444, 3), 0x6666_5555_4444_3333);
    }
}
