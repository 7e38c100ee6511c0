//! Writes a macroblock's coefficient levels, and keeps the counts that choose its neighbours' code tables.

use super::bits::{BitWriter, Code};
use super::cavlc::write_block;

/// The position of each luma block in coding order.
pub(super) const BLOCK_ORDER: [usize; 16] = [0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15];

/// Luma blocks that are each flat, and so have a DC level alone.
#[derive(Debug, Clone, Copy)]
pub(super) enum FlatLuma {
    /// A nibble for each block, row by row: 0 for no level, 1 for +1, 3 for -1.
    Units(u64),
    /// A level for each block, row by row.
    Levels([i16; 16]),
}

/// The levels of each luma block. Blocks are in coding order, levels in scan order.
pub(super) type BlockLevels = [[i16; 16]; 16];

/// The luma part of `coded_block_pattern`.
pub(super) fn block_pattern(luma: &BlockLevels) -> u32 {
    (0..).zip(luma.as_chunks::<4>().0).map(|(quarter, blocks)| u32::from(*blocks != [[0; 16]; 4]) << quarter).sum()
}

/// The levels of `BLOCKS` blocks whose DC coefficients are coded together. Blocks are row by row, levels in scan order.
#[derive(Debug, Clone)]
pub(super) struct PlaneLevels<const BLOCKS: usize> {
    pub dc: [i16; BLOCKS],
    pub ac: [[i16; 15]; BLOCKS],
}

impl<const BLOCKS: usize> PlaneLevels<BLOCKS> {
    pub const ZERO: Self = Self { dc: [0; BLOCKS], ac: [[0; 15]; BLOCKS] };

    pub fn has_ac(&self) -> bool {
        self.ac != Self::ZERO.ac
    }
}

pub(super) type Chroma = [PlaneLevels<4>; 2];

/// The chroma part of `coded_block_pattern`.
pub(super) fn chroma_pattern(chroma: Option<&Chroma>) -> u32 {
    match chroma {
        Some(planes) if planes.iter().any(PlaneLevels::has_ac) => 2,
        Some(planes) => planes.iter().any(|plane| plane.dc != [0; 4]).into(),
        None => 0,
    }
}

/// How many levels each block along one side of a macroblock has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Counts {
    luma: [u8; 4],
    chroma: [[u8; 2]; 2],
}

/// In place of a count, where the picture ends.
const OUTSIDE: u8 = 0x80;

impl Counts {
    pub const EMPTY: Self = Self::all(0);
    pub const OUTSIDE: Self = Self::all(OUTSIDE);
    pub const RAW: Self = Self::all(16);

    const fn all(count: u8) -> Self {
        Self { luma: [count; 4], chroma: [[count; 2]; 2] }
    }

    fn is_sparse(&self) -> bool {
        u32::from_ne_bytes(self.luma) & 0x7E7E_7E7E == 0
    }
}

fn mean(above: u8, left: u8) -> u8 {
    match (above, left) {
        (OUTSIDE, other) | (other, OUTSIDE) => other % OUTSIDE,
        _ => (above + left).div_ceil(2),
    }
}

/// The codes of an 8x8 quarter's four blocks where the neighbours are sparse, by [`quarter_of_units`].
static UNIT_QUARTERS: [Code; 256] = {
    let mut table = [(0, 0); 256];
    let mut entry = 0;
    while entry < 256 * 4 {
        let (bits, length) = table[entry / 4];
        let unit = (entry / 4) as u32 >> [0, 4, 2, 6][entry % 4] & 3;
        // No level is 1. A lone one is 01, its sign, and 1 for no zeros before it.
        table[entry / 4] =
            if unit == 0 { (bits << 1 | 1, length + 1) } else { (bits << 4 | 0b0101 | unit & 2, length + 4) };
        entry += 1;
    }
    table
};

fn quarter_of_units(units: u64, quarter: usize) -> u8 {
    let corner = units >> [0, 8, 32, 40][quarter];
    (corner & 0x33 | corner >> 14 & 0xCC) as u8
}

impl FlatLuma {
    /// The luma part of `coded_block_pattern`.
    #[inline]
    pub fn pattern(&self) -> u32 {
        let coded = |quarter: usize| match self {
            Self::Units(units) => quarter_of_units(*units, quarter) != 0,
            Self::Levels(levels) => BLOCK_ORDER[4 * quarter..][..4].iter().any(|&block| levels[block] != 0),
        };
        (0..4).map(|quarter| u32::from(coded(quarter)) << quarter).sum()
    }

    fn level(&self, block: usize) -> i16 {
        match self {
            Self::Units(units) => [0, 1, 0, -1][(units >> (4 * block)) as usize & 3],
            Self::Levels(levels) => levels[block],
        }
    }
}

/// The counts round a macroblock. Writing its levels turns them into those of its own bottom and right sides.
#[derive(Debug, Clone, Copy)]
pub(super) struct Border {
    pub above: Counts,
    pub left: Counts,
}

impl Border {
    #[inline]
    pub fn write_flat_luma(&mut self, bits: &mut BitWriter, luma: &FlatLuma, pattern: u32) {
        match *luma {
            FlatLuma::Units(units) if self.above.is_sparse() && self.left.is_sparse() => {
                for quarter in 0..4 {
                    let (code, length) = UNIT_QUARTERS[usize::from(quarter_of_units(units, quarter))];
                    let coded = pattern >> quarter & 1;
                    bits.put((code * coded, length * coded));
                }
                self.above.luma = [48, 52, 56, 60].map(|bit| (units >> bit) as u8 & 1);
                self.left.luma = [12, 28, 44, 60].map(|bit| (units >> bit) as u8 & 1);
            }
            _ => self.write_luma_blocks(|number, block, neighbours| {
                let mut levels = [0; 16];
                levels[0] = luma.level(block);
                if pattern >> (number / 4) & 1 == 0 { 0 } else { write_block(bits, &levels, neighbours) }
            }),
        }
    }

    pub fn write_luma(&mut self, bits: &mut BitWriter, luma: &BlockLevels, pattern: u32) {
        self.write_luma_blocks(|number, _, neighbours| {
            if pattern >> (number / 4) & 1 == 0 { 0 } else { write_block(bits, &luma[number], neighbours) }
        });
    }

    pub fn write_whole_luma(&mut self, bits: &mut BitWriter, luma: Option<&PlaneLevels<16>>) {
        write_block(bits, luma.map_or(&[0; 16], |luma| &luma.dc), mean(self.above.luma[0], self.left.luma[0]));
        match luma.filter(|luma| luma.has_ac()) {
            Some(luma) => self.write_luma_blocks(|_, block, neighbours| write_block(bits, &luma.ac[block], neighbours)),
            None => (self.above.luma, self.left.luma) = ([0; 4], [0; 4]),
        }
    }

    fn write_luma_blocks(&mut self, mut write: impl FnMut(usize, usize, u8) -> u8) {
        for (number, block) in BLOCK_ORDER.into_iter().enumerate() {
            let (above, left) = (&mut self.above.luma[block % 4], &mut self.left.luma[block / 4]);
            *above = write(number, block, mean(*above, *left));
            *left = *above;
        }
    }

    #[inline]
    pub fn write_chroma(&mut self, bits: &mut BitWriter, chroma: Option<&Chroma>, pattern: u32) {
        if pattern < 2 {
            (self.above.chroma, self.left.chroma) = ([[0; 2]; 2], [[0; 2]; 2]);
        }
        let Some(planes) = chroma.filter(|_| pattern > 0) else { return };
        for plane in planes {
            write_block(bits, &plane.dc, 0);
        }
        for (number, plane) in planes.iter().enumerate().filter(|_| pattern == 2) {
            for (block, levels) in plane.ac.iter().enumerate() {
                let (above, left) =
                    (&mut self.above.chroma[number][block % 2], &mut self.left.chroma[number][block / 2]);
                *above = write_block(bits, levels, mean(*above, *left));
                *left = *above;
            }
        }
    }
}
