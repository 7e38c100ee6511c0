//! Writes a macroblock's coefficient levels (H.264 section 7.3.5.3).

use super::cabac::Cabac;
use super::neighbour::{BLOCK_ORDER, Flags, Nibbles, by_quarter, each_above, each_left, sides_of_quarter};

/// Levels from this size on are all written with the same bins, and then an escape code.
pub(super) const ESCAPED_LEVEL: u32 = 15;

/// The levels of each luma block. Blocks are in coding order, levels in scan order.
pub(super) type BlockLevels = [[i16; 16]; 16];

/// The luma levels of a macroblock that is not Intra 16x16.
#[derive(Debug, Clone, Copy)]
pub(super) enum Luma<'a> {
    /// Each block of `changed` has a DC level alone, of one `size` that is at least [`ESCAPED_LEVEL`].
    Swaps {
        changed: Nibbles,
        negative: Nibbles,
        size: u32,
    },
    /// Each block of `changed` has a DC level alone. These are row by row.
    Flat {
        changed: Nibbles,
        levels: &'a [i16; 16],
    },
    Any(&'a BlockLevels),
}

impl Luma<'_> {
    pub const NONE: Self = Self::Swaps { changed: 0, negative: 0, size: ESCAPED_LEVEL };

    /// The blocks that have levels.
    #[inline]
    pub fn flags(&self) -> Nibbles {
        match *self {
            Self::Swaps { changed, .. } | Self::Flat { changed, .. } => changed,
            Self::Any(all) => all.iter().zip(BLOCK_ORDER).map(|(one, at)| u64::from(*one != [0; 16]) << (4 * at)).sum(),
        }
    }
}

/// A bit for each quarter that holds any of `flags`.
#[inline]
pub(super) fn luma_pattern(flags: Nibbles) -> u8 {
    // The product has the four corners side by side.
    (by_quarter(flags).wrapping_mul(1 << 60 | 1 << 53 | 1 << 30 | 1 << 23) >> 60) as u8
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
        self.ac.as_flattened().iter().fold(0, |any, level| any | level) != 0
    }
}

pub(super) type Chroma = [PlaneLevels<4>; 2];

/// The chroma part of `coded_block_pattern`.
#[inline]
pub(super) fn chroma_pattern(chroma: Option<&Chroma>) -> u8 {
    match chroma {
        Some(planes) if planes.iter().any(PlaneLevels::has_ac) => 2,
        Some(planes) => planes.iter().any(|plane| plane.dc != [0; 4]).into(),
        None => 0,
    }
}

/// Where the contexts of one kind of block start.
struct Kind {
    has_levels: usize,
    is_level: usize,
    is_last: usize,
    size: usize,
    /// How many contexts the later bins of a size have.
    later_sizes: usize,
}

const WHOLE_LUMA_DC: Kind = Kind { has_levels: 85, is_level: 105, is_last: 166, size: 227, later_sizes: 5 };
const WHOLE_LUMA_AC: Kind = Kind { has_levels: 89, is_level: 120, is_last: 181, size: 237, later_sizes: 5 };
const LUMA: Kind = Kind { has_levels: 93, is_level: 134, is_last: 195, size: 247, later_sizes: 5 };
const CHROMA_DC: Kind = Kind { has_levels: 97, is_level: 149, is_last: 210, size: 257, later_sizes: 4 };
const CHROMA_AC: Kind = Kind { has_levels: 101, is_level: 152, is_last: 213, size: 266, later_sizes: 5 };

/// A large DC level alone starts with a 1 in each of these contexts, and then 13 in the next.
const LONE_LEVEL_FIRSTS: [usize; 3] = [LUMA.is_level, LUMA.is_last, LUMA.size + 1];
const LONE_LEVEL_LATER: usize = LUMA.size + 5;

/// Writes one block, and tells whether it has levels. `sides` is 1 if the block to its left has, plus 2 if that above.
#[inline(always)]
fn write_block<const LENGTH: usize>(cabac: &mut Cabac, kind: &Kind, levels: &[i16; LENGTH], sides: usize) -> bool {
    let mut places = levels.iter().rev().fold(0, |places: u32, &level| places << 1 | u32::from(level != 0));
    cabac.bin(kind.has_levels + sides, places != 0);
    let Some(last) = places.checked_ilog2().map(|last| last as usize) else { return false };
    for (place, &level) in levels[..(last + 1).min(LENGTH - 1)].iter().enumerate() {
        if level == 0 {
            cabac.usual_bin(kind.is_level + place, false);
        } else {
            cabac.usual_bin(kind.is_level + place, true);
            cabac.usual_bin(kind.is_last + place, place == last);
        }
    }
    let (mut ones, mut larger) = (0, 0);
    while let Some(place) = places.checked_ilog2() {
        places ^= 1 << place;
        let level = levels[place as usize];
        let size = u32::from(level.unsigned_abs());
        cabac.usual_bin(kind.size + if larger > 0 { 0 } else { (ones + 1).min(4) }, size > 1);
        if size > 1 {
            let context = kind.size + 5 + larger.min(kind.later_sizes - 1);
            larger += 1;
            if size >= ESCAPED_LEVEL {
                cabac.repeat_one(context, ESCAPED_LEVEL as usize - 2);
                cabac.escape(size - ESCAPED_LEVEL, 0, level < 0);
                continue;
            }
            cabac.repeat_one(context, size as usize - 2);
            cabac.bin(context, false);
        }
        ones += 1;
        cabac.bypass((level < 0).into(), 1);
    }
    true
}

/// Which blocks have levels in the macroblocks to the left and above.
#[derive(Debug, Clone, Copy)]
pub(super) struct Border {
    pub left: Flags,
    pub above: Flags,
}

impl Border {
    /// For each luma block, what [`write_block`] takes as its `sides`.
    #[inline]
    fn luma_sides(&self, flags: Nibbles) -> Nibbles {
        each_left(flags, self.left.luma) | each_above(flags, self.above.luma) << 1
    }

    fn dc_sides(&self, plane: usize) -> usize {
        usize::from((self.left.dc >> plane & 1) + 2 * (self.above.dc >> plane & 1))
    }

    /// `flags` and `pattern` are those of `luma`.
    #[inline]
    pub fn write_luma(&self, cabac: &mut Cabac, luma: &Luma<'_>, flags: Nibbles, pattern: u8) {
        let sides = self.luma_sides(flags);
        match *luma {
            Luma::Swaps { negative, size, .. } if cabac.is_surest_of_ones(LONE_LEVEL_FIRSTS, LONE_LEVEL_LATER) => {
                let (code, length) = Cabac::escape_code(size - ESCAPED_LEVEL, 0);
                each_coded_block(pattern, |at| {
                    let has_level = flags >> (4 * at) & 1 == 1;
                    cabac.bin(LUMA.has_levels + (sides >> (4 * at) & 3) as usize, has_level);
                    cabac.sure_ones_if::<16>(has_level, code | (negative >> (4 * at) & 1) as u32, length);
                });
            }
            Luma::Swaps { negative, size, .. } => write_lone_levels(cabac, flags, sides, pattern, |at| {
                if negative >> (4 * at) & 1 == 1 { -(size as i16) } else { size as i16 }
            }),
            Luma::Flat { levels, .. } => write_lone_levels(cabac, flags, sides, pattern, |at| levels[at]),
            // The coding order is its own inverse.
            Luma::Any(all) => each_coded_block(pattern, |at| {
                write_block(cabac, &LUMA, &all[BLOCK_ORDER[at]], (sides >> (4 * at) & 3) as usize);
            }),
        }
    }

    /// Writes the luma of an Intra 16x16 macroblock, and notes in `flags` which blocks have levels.
    #[inline(always)]
    pub fn write_whole_luma(&self, cabac: &mut Cabac, luma: Option<&PlaneLevels<16>>, flags: &mut Flags) {
        let Some(luma) = luma else { return cabac.usual_bin(WHOLE_LUMA_DC.has_levels + self.dc_sides(0), false) };
        self.write_whole_levels(cabac, luma, flags);
    }

    fn write_whole_levels(&self, cabac: &mut Cabac, luma: &PlaneLevels<16>, flags: &mut Flags) {
        flags.dc |= u8::from(write_block(cabac, &WHOLE_LUMA_DC, &luma.dc, self.dc_sides(0)));
        for at in BLOCK_ORDER.into_iter().take(if luma.has_ac() { 16 } else { 0 }) {
            let sides = (self.luma_sides(flags.luma) >> (4 * at) & 3) as usize;
            flags.luma |= u64::from(write_block(cabac, &WHOLE_LUMA_AC, &luma.ac[at], sides)) << (4 * at);
        }
    }

    /// Notes in `flags` which blocks have levels. `pattern` is that of `chroma`, and not 0.
    pub fn write_chroma(&self, cabac: &mut Cabac, chroma: &Chroma, pattern: u8, flags: &mut Flags) {
        for (plane, levels) in (1..).zip(chroma) {
            flags.dc |= u8::from(write_block(cabac, &CHROMA_DC, &levels.dc, self.dc_sides(plane))) << plane;
        }
        for (plane, levels) in chroma.iter().enumerate().filter(|_| pattern == 2) {
            for (block, levels) in levels.ac.iter().enumerate() {
                let own = &mut flags.chroma[plane];
                let sides = sides_of_quarter(block, *own, self.left.chroma[plane], self.above.chroma[plane]);
                *own |= u8::from(write_block(cabac, &CHROMA_AC, levels, sides)) << block;
            }
        }
    }
}

/// Visits the position of each block in the quarters of `pattern`, in coding order.
#[inline(always)]
fn each_coded_block(mut pattern: u8, mut visit: impl FnMut(usize)) {
    while pattern != 0 {
        let corner = BLOCK_ORDER[pattern.trailing_zeros() as usize % 4 * 4];
        pattern &= pattern - 1;
        for offset in [0, 1, 4, 5] {
            visit((corner + offset) % 16);
        }
    }
}

fn write_lone_levels(cabac: &mut Cabac, flags: Nibbles, sides: Nibbles, pattern: u8, level_at: impl Fn(usize) -> i16) {
    each_coded_block(pattern, |at| {
        let sides = (sides >> (4 * at) & 3) as usize;
        if flags >> (4 * at) & 1 == 0 {
            return cabac.bin(LUMA.has_levels + sides, false);
        }
        let level = level_at(at);
        if let Some(excess) = u32::from(level.unsigned_abs()).checked_sub(ESCAPED_LEVEL) {
            cabac.bin(LUMA.has_levels + sides, true);
            cabac.ones::<3, 16>(LONE_LEVEL_FIRSTS, LONE_LEVEL_LATER);
            cabac.escape(excess, 0, level < 0);
        } else {
            write_block::<16>(cabac, &LUMA, &std::array::from_fn(|place| if place == 0 { level } else { 0 }), sides);
        }
    });
}
