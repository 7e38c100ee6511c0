//! A macroblock as 4x4 cells in one word. A cell is a 4x4 luma block, which shows one source pixel or part of one.

/// The palette index of each cell, a nibble each, row by row from the low end. Indices are below 8, and 0 and 1 are grey.
pub(super) type Tile = u64;

/// A set of cells: the low bit of each one's nibble.
pub(super) type Cells = u64;

pub(super) const ALL: Cells = 0x1111_1111_1111_1111;
const FIRST_ROW: Tile = 0xFFFF;
const FIRST_COLUMN: Tile = 0x000F_000F_000F_000F;
/// The nibbles of the first 2x2 quarter, and the shift to each of the four.
pub(super) const QUARTER: Tile = 0x00FF_00FF;
pub(super) const QUARTER_SHIFTS: [u32; 4] = [0, 8, 32, 40];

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
    let pairs = cells | cells >> 4;
    let corners = (pairs | pairs >> 16) & 0x0000_0101_0000_0101;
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

/// The cell above each cell.
#[inline]
pub(super) fn cells_above(tile: Tile, above: Tile) -> Tile {
    tile << 16 | above >> 48 & FIRST_ROW
}

/// The cell to the left of each cell.
#[inline]
pub(super) fn cells_left(tile: Tile, left: Tile) -> Tile {
    tile << 4 & !FIRST_COLUMN | left >> 12 & FIRST_COLUMN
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

/// Packs four rows of cells, a byte each, into a row of tiles.
pub(super) fn pack_row(cells: &[u8], tiles: &mut [Tile]) {
    let (rows, columns) = (cells.as_chunks::<4>().0, tiles.len());
    let [a, b, c, d] = [0, 1, 2, 3].map(|y| &rows[y * columns..][..columns]);
    let nibbles = |bytes: [u8; 4]| {
        let word = u32::from_le_bytes(bytes) & 0x0707_0707;
        let pairs = (word | word >> 4) & 0x00FF_00FF;
        (pairs | pairs >> 8) & 0xFFFF
    };
    for (x, tile) in tiles.iter_mut().enumerate() {
        *tile = Tile::from(nibbles(a[x]) | nibbles(b[x]) << 16) | Tile::from(nibbles(c[x]) | nibbles(d[x]) << 16) << 32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
