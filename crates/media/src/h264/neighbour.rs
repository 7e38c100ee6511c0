//! What a macroblock leaves for those below it and to its right, whose contexts and predictions depend on it.

/// Where an intra block takes its prediction from. The values are those of luma modes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Above,
    Left,
    Mean,
}

/// A nibble for each of a macroblock's 4x4 luma blocks, row by row from the low end.
pub(super) type Nibbles = u64;

/// A 1 in every nibble.
pub(super) const ALL: Nibbles = 0x1111_1111_1111_1111;
pub(super) const FIRST_ROW: Nibbles = 0xFFFF;
pub(super) const FIRST_COLUMN: Nibbles = 0x000F_000F_000F_000F;
/// The nibbles of the first 8x8 quarter, and the shift to each of the four.
pub(super) const QUARTER: Nibbles = 0x00FF_00FF;
pub(super) const QUARTER_SHIFTS: [u32; 4] = [0, 8, 32, 40];
/// The position of each luma block in coding order.
pub(super) const BLOCK_ORDER: [usize; 16] = [0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15];

/// The nibble above each nibble of `own`.
#[inline]
pub(super) fn each_above(own: Nibbles, above: Nibbles) -> Nibbles {
    own << 16 | above >> 48
}

/// The nibble to the left of each nibble of `own`.
#[inline]
pub(super) fn each_left(own: Nibbles, left: Nibbles) -> Nibbles {
    own << 4 & !FIRST_COLUMN | left >> 12 & FIRST_COLUMN
}

/// Which blocks have levels.
#[derive(Debug, Clone, Copy)]
pub(super) struct Flags {
    pub luma: Nibbles,
    /// For each plane, a bit for each block's AC levels.
    pub chroma: [u8; 2],
    /// A bit for the DC levels of Intra 16x16 luma, and one for those of each chroma plane.
    pub dc: u8,
}

impl Flags {
    pub const NONE: Self = Self { luma: 0, chroma: [0; 2], dc: 0 };
    /// What an intra macroblock takes to be outside the picture.
    pub const EVERY: Self = Self { luma: ALL, chroma: [15; 2], dc: 7 };
}

/// Masks and arrays by quarter are row by row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Neighbour {
    /// Which macroblock it is. Skipped ones record nothing, and so leave an earlier one in their place.
    pub index: u32,
    /// It is inside the picture, and not skipped.
    pub is_coded: bool,
    pub is_intra_whole: bool,
    /// It is intra, and its chroma is not predicted by the mean.
    pub has_chroma_direction: bool,
    /// A bit for each quarter with luma levels.
    pub luma_pattern: u8,
    /// 0 for no chroma levels, 1 for DC alone, 2 for more.
    pub chroma_pattern: u8,
    /// A bit for each quarter that is not copied from the first reference.
    pub later_references: u8,
    /// The length of each quarter's vector difference, across and down, in cells and at most 3.
    pub differences: [[u8; 2]; 4],
    pub flags: Flags,
    /// Each block's [`Direction`].
    pub modes: Nibbles,
}

impl Neighbour {
    pub const SKIPPED: Self = Self {
        index: u32::MAX,
        is_coded: false,
        is_intra_whole: false,
        has_chroma_direction: false,
        luma_pattern: 0,
        chroma_pattern: 0,
        later_references: 0,
        differences: [[0; 2]; 4],
        flags: Flags::NONE,
        modes: Direction::Mean as u64 * ALL,
    };
    pub const OUTSIDE: Self = Self { luma_pattern: 15, ..Self::SKIPPED };
}

/// One flag for each quarter, in the place of its first block: whether the quarter holds any of `flags`.
#[inline]
pub(super) fn by_quarter(flags: Nibbles) -> Nibbles {
    let pairs = flags | flags >> 4;
    (pairs | pairs >> 16) & 0x0000_0101_0000_0101
}

/// The bits to the left of and above `quarter`, as 1 and 2, from masks by quarter.
#[inline(always)]
pub(super) fn sides_of_quarter(quarter: usize, own: u8, left: u8, above: u8) -> usize {
    let left = if quarter % 2 == 1 { own } else { left } >> (quarter ^ 1) & 1;
    let above = if quarter >= 2 { own } else { above } >> (quarter ^ 2) & 1;
    usize::from(left + 2 * above)
}
