//! Predicts motion vectors from their neighbours, as a decoder does (H.264 section 8.4.1).

use super::bits::signed_length;

/// Where a block is copied from: an offset in cells of 4x4 pixels, and a place in the reference list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(align(8))]
pub(super) struct Motion {
    pub x: i16,
    pub y: i16,
    pub reference: i32,
}

/// A motion as the stream states it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Vector {
    pub reference: u32,
    /// From its prediction, in quarter pixels.
    pub difference: [i32; 2],
}

/// Quarter pixels in a cell.
const UNIT: i32 = 16;

impl Motion {
    pub const STILL: Self = Self::still(0);
    pub const INTRA: Self = Self::still(-1);
    const OUTSIDE: Self = Self::still(-2);

    pub const fn still(reference: i32) -> Self {
        Self { x: 0, y: 0, reference }
    }

    /// An offset into the first reference, unless it is longer than the stream's level allows.
    #[inline]
    pub fn by(x: i32, y: i32) -> Option<Self> {
        (x.unsigned_abs() < 512 && y.unsigned_abs() < 128).then_some(Self { x: x as i16, y: y as i16, reference: 0 })
    }

    #[inline]
    pub fn vector(self, neighbours: Neighbours) -> Vector {
        Vector { reference: self.reference as u32, difference: self.difference(neighbours.predict(self.reference)) }
    }

    #[inline]
    pub fn difference(self, predicted: Self) -> [i32; 2] {
        [i32::from(self.x - predicted.x) * UNIT, i32::from(self.y - predicted.y) * UNIT]
    }

    #[inline]
    pub fn bits(self, predicted: Self) -> u32 {
        self.difference(predicted).into_iter().map(signed_length).sum()
    }
}

/// The blocks to the left, above, and above to the right.
#[derive(Debug, Clone, Copy)]
pub(super) struct Neighbours(pub [Motion; 3]);

impl Neighbours {
    #[inline]
    pub fn predict(self, reference: i32) -> Motion {
        let [a, b, c] = self.0;
        let median = |a: i16, b: i16, c: i16| a.min(b).max(a.max(b).min(c));
        let chosen = match self.0.map(|neighbour| neighbour.reference == reference) {
            _ if b == Motion::OUTSIDE && c == Motion::OUTSIDE => a,
            [true, false, false] => a,
            [false, true, false] => b,
            [false, false, true] => c,
            _ => Motion { x: median(a.x, b.x, c.x), y: median(a.y, b.y, c.y), reference },
        };
        Motion { reference, ..chosen }
    }

    /// The motion of a skipped macroblock.
    #[inline]
    pub fn of_skip(self) -> Motion {
        let stops = |neighbour: Motion| neighbour == Motion::STILL || neighbour == Motion::OUTSIDE;
        if stops(self.0[0]) || stops(self.0[1]) { Motion::STILL } else { self.predict(0) }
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

    /// Every macroblock of the new row starts as still, so a plain skip has nothing to record.
    pub fn start_row(&mut self, y: usize) {
        self.rows.swap(0, 2);
        if y == 0 {
            self.rows[0].fill(Motion::OUTSIDE);
        }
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
    #[inline]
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
