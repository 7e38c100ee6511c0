//! Predicts motion vectors from their neighbours, as a decoder does (H.264 section 8.4.1).

use std::hint::select_unpredictable;

/// Where a block is copied from: an offset in cells of 4x4 pixels, and a place in the reference list.
#[derive(Debug, Clone, Copy, Eq)]
#[repr(C, align(4))]
pub(super) struct Motion {
    pub x: i16,
    pub y: i8,
    pub reference: i8,
}

/// A motion as the stream states it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Vector {
    pub reference: u8,
    /// From its prediction, in cells.
    pub difference: [i16; 2],
}

pub(super) const QUARTER_PIXELS_IN_CELL: u32 = 16;

impl PartialEq for Motion {
    /// One comparison instead of three.
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.word() == other.word()
    }
}

impl Motion {
    pub const STILL: Self = Self::still(0);
    pub const INTRA: Self = Self::still(-1);
    const OUTSIDE: Self = Self::still(-2);

    pub const fn still(reference: i8) -> Self {
        Self { x: 0, y: 0, reference }
    }

    /// An offset into the first reference, unless it is longer than the stream's level allows.
    #[inline]
    pub fn by(x: i32, y: i32) -> Option<Self> {
        (x.unsigned_abs() < 512 && y.unsigned_abs() < 128).then_some(Self { x: x as i16, y: y as i8, reference: 0 })
    }

    #[inline(always)]
    fn word(self) -> u32 {
        u32::from(self.x as u16) | u32::from(self.y as u8) << 16 | u32::from(self.reference as u8) << 24
    }

    /// Whether it has no offset, in whichever reference.
    #[inline(always)]
    pub fn is_still(self) -> bool {
        self.word() << 8 == 0
    }

    #[inline]
    pub fn vector(self, neighbours: Neighbours) -> Vector {
        self.against(neighbours.predict(self.reference))
    }

    #[inline]
    pub fn against(self, predicted: Self) -> Vector {
        let difference = [self.x - predicted.x, i16::from(self.y) - i16::from(predicted.y)];
        Vector { reference: self.reference as u8, difference }
    }
}

/// The blocks to the left, above, and above to the right.
#[derive(Debug, Clone, Copy)]
pub(super) struct Neighbours(pub [Motion; 3]);

impl Neighbours {
    #[inline]
    pub fn predict(self, reference: i8) -> Motion {
        fn median<T: Ord + Copy>(a: T, b: T, c: T) -> T {
            a.min(b).max(a.max(b).min(c))
        }
        let [a, b, c] = self.0;
        let [in_a, in_b, in_c] = self.0.map(|neighbour| neighbour.reference == reference);
        let is_only_a = (b == Motion::OUTSIDE) & (c == Motion::OUTSIDE);
        let one = select_unpredictable(in_a | is_only_a, a, select_unpredictable(in_b, b, c));
        let middle = Motion { x: median(a.x, b.x, c.x), y: median(a.y, b.y, c.y), reference };
        let takes_one = is_only_a | (u8::from(in_a) + u8::from(in_b) + u8::from(in_c) == 1);
        Motion { reference, ..select_unpredictable(takes_one, one, middle) }
    }

    /// Whether none has an offset, so that no prediction has one either.
    #[inline]
    pub fn are_still(self) -> bool {
        self.0.iter().fold(true, |all, motion| all & motion.is_still())
    }

    /// Whether a skipped macroblock is still, whatever is predicted.
    #[inline]
    pub fn keep_skip_still(self) -> bool {
        let stops = |neighbour: Motion| (neighbour == Motion::STILL) | (neighbour == Motion::OUTSIDE);
        stops(self.0[0]) | stops(self.0[1])
    }

    /// The motion of a skipped macroblock.
    #[inline]
    pub fn of_skip(self) -> Motion {
        if self.keep_skip_still() { Motion::STILL } else { self.predict(0) }
    }
}

/// The motion of each 8x8 quarter in the current row of macroblocks, and of those just above it.
#[derive(Debug)]
pub(super) struct MotionField {
    /// The row above, and the two current ones, each with a block outside the picture at both ends.
    rows: [Vec<Motion>; 3],
}

impl MotionField {
    pub fn new(columns: usize) -> Self {
        Self { rows: [(); 3].map(|()| vec![Motion::OUTSIDE; 2 * columns + 2]) }
    }

    /// The rows before `first_row` are skipped.
    pub fn start_picture(&mut self, first_row: usize) {
        let end = self.rows[2].len() - 1;
        self.rows[2][1..end].fill(if first_row == 0 { Motion::OUTSIDE } else { Motion::STILL });
    }

    /// Every macroblock of the new row starts as still, so a plain skip has nothing to record.
    pub fn start_row(&mut self) {
        self.rows.swap(0, 2);
        for row in &mut self.rows[1..] {
            let end = row.len() - 1;
            row[1..end].fill(Motion::STILL);
        }
    }

    #[inline]
    pub fn round_whole(&self, x: usize) -> Neighbours {
        let above = &self.rows[0][2 * x..][..4];
        Neighbours([self.rows[1][2 * x], above[1], if above[3] == Motion::OUTSIDE { above[0] } else { above[3] }])
    }

    /// The quarters before this one must have been set.
    #[inline(always)]
    pub fn round_quarter(&self, x: usize, quarter: usize) -> Neighbours {
        let (before, row) = (2 * x + quarter % 2, quarter / 2);
        let above = &self.rows[row][before..][..3];
        let ahead = if quarter == 3 || above[2] == Motion::OUTSIDE { above[0] } else { above[2] };
        Neighbours([self.rows[row + 1][before], above[1], ahead])
    }

    /// Whether the macroblock after this one has a still neighbour to its left.
    pub fn is_still(&self, x: usize) -> bool {
        self.rows[1][2 * x + 2] == Motion::STILL
    }

    #[inline]
    pub fn set_whole(&mut self, x: usize, motion: Motion) {
        self.rows[1][2 * x + 1..][..2].fill(motion);
        self.rows[2][2 * x + 1..][..2].fill(motion);
    }

    #[inline]
    pub fn set_quarter(&mut self, x: usize, quarter: usize, motion: Motion) {
        self.rows[1 + quarter / 2][2 * x + 1 + quarter % 2] = motion;
    }
}
