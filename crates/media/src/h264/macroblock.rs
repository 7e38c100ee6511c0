//! Writes one macroblock (H.264 sections 7.3.5 and 9.3.3.1). What to write is decided elsewhere.

use super::Place;
use super::cabac::Cabac;
use super::motion::{QUARTER_PIXELS_IN_CELL, Vector};
use super::neighbour::{
    ALL, Direction, FIRST_COLUMN, FIRST_ROW, Flags, Neighbour, Nibbles, QUARTER_SHIFTS, each_above, each_left,
    sides_of_quarter,
};
use super::residual::{Border, Chroma, Luma, PlaneLevels, chroma_pattern, luma_pattern};

// Where the contexts of each syntax element start.
const KEY_TYPE: usize = 3;
const PREDICTED_TYPE: usize = 14;
const INTRA_TYPE: usize = 17;
const QUARTER_TYPE: usize = 21;
const DIFFERENCES: [usize; 2] = [40, 47];
const REFERENCE: usize = 54;
const QP_CHANGE: usize = 60;
const CHROMA_DIRECTION: usize = 64;
const IS_EXPECTED_MODE: usize = 68;
const OTHER_MODE: usize = 69;
const LUMA_PATTERN: usize = 73;
const CHROMA_PATTERN: usize = 77;

/// Vector differences from this length on are all written with the same bins, and then an escape code.
const ESCAPED_DIFFERENCE: u32 = 9;

/// The levels that correct a prediction.
#[derive(Debug, Clone, Copy)]
pub(super) struct Correction<'a> {
    pub qp: u8,
    pub luma: Luma<'a>,
    pub chroma: Option<&'a Chroma>,
}

impl Correction<'_> {
    pub const NONE: Self = Self { qp: 0, luma: Luma::NONE, chroma: None };
}

/// Where the parts of a macroblock are copied from.
#[derive(Debug, Clone, Copy)]
pub(super) enum Vectors {
    Whole(Vector),
    Quarters([Vector; 4]),
}

/// The quantiser that is in force.
#[derive(Debug, Clone, Copy)]
pub(super) struct Quantiser {
    qp: u8,
    /// Whether the macroblock before changed it.
    pub has_changed: bool,
}

impl Quantiser {
    pub fn new(qp: u8) -> Self {
        Self { qp, has_changed: false }
    }
}

/// Each public method writes a whole macroblock, and gives what its neighbours need to know of it.
pub(super) struct MacroblockWriter<'a> {
    pub cabac: &'a mut Cabac,
    pub quantiser: &'a mut Quantiser,
    /// 0 in a key picture.
    pub references: usize,
    pub place: Place,
    pub left: &'a Neighbour,
    pub above: &'a Neighbour,
}

impl MacroblockWriter<'_> {
    #[inline(always)]
    pub fn predicted(mut self, vectors: &Vectors, correction: &Correction<'_>) -> Neighbour {
        let mut own = self.blank();
        self.cabac.bin(PREDICTED_TYPE, false);
        self.cabac.usual_bin(PREDICTED_TYPE + 1, false);
        self.cabac.bin(PREDICTED_TYPE + 2, matches!(vectors, Vectors::Quarters(_)));
        match vectors {
            Vectors::Whole(vector) => self.vectors(&mut own, [0b1111], &[*vector]),
            Vectors::Quarters(vectors) => {
                // No quarter is split further.
                self.cabac.ones::<0, 4>([], QUARTER_TYPE);
                self.vectors(&mut own, [1, 2, 4, 8], vectors);
            }
        }
        self.correct(&mut own, correction, Flags::NONE);
        own
    }

    /// An Intra 4x4 macroblock. `modes` has each block's [`Direction`].
    pub fn intra_blocks(mut self, modes: Nibbles, chroma: Direction, correction: &Correction<'_>) -> Neighbour {
        let mut own = Neighbour { modes, ..self.blank() };
        self.intra_type(false);
        let mut expected = lower(each_left(modes, self.left.modes), each_above(modes, self.above.modes));
        for (is_at_edge, edge) in [(self.place.x == 0, FIRST_COLUMN), (self.place.y == 0, FIRST_ROW)] {
            expected = if is_at_edge { expected & !edge | Neighbour::OUTSIDE.modes & edge } else { expected };
        }
        // The two other modes are numbered 0 and 1. The second is the mean, or else the left if the mean is expected.
        let (surprises, is_second) = (modes ^ expected, modes >> 1 | modes & expected >> 1);
        for quarter in QUARTER_SHIFTS {
            let (surprises, is_second) = (surprises >> quarter, is_second >> quarter);
            for block in [0, 4, 16, 20] {
                if surprises >> block & 3 == 0 {
                    self.cabac.bin(IS_EXPECTED_MODE, true);
                } else {
                    self.cabac.bin(IS_EXPECTED_MODE, false);
                    self.cabac.bin(OTHER_MODE, is_second >> block & 1 == 1);
                    self.cabac.bin(OTHER_MODE, false);
                    self.cabac.bin(OTHER_MODE, false);
                }
            }
        }
        self.chroma_direction(&mut own, chroma);
        self.correct(&mut own, correction, Flags::EVERY);
        own
    }

    /// An Intra 16x16 macroblock. `directions` are luma's and chroma's. With no levels, the quantiser stays as it is.
    #[inline(always)]
    pub fn intra_whole(
        mut self,
        directions: [Direction; 2],
        levels: Option<(u8, &PlaneLevels<16>, Option<&Chroma>)>,
    ) -> Neighbour {
        let (qp, luma, chroma) = levels.map_or((self.quantiser.qp, None, None), |(qp, l, c)| (qp, Some(l), c));
        let has_ac = luma.is_some_and(PlaneLevels::has_ac);
        let mut own = Neighbour {
            is_intra_whole: true,
            luma_pattern: if has_ac { 15 } else { 0 },
            chroma_pattern: chroma_pattern(chroma),
            ..self.blank()
        };
        self.intra_type(true);
        self.cabac.not_end_of_slice();
        let contexts = if self.references > 0 { [18, 19, 19, 20, 20] } else { [6, 7, 8, 9, 10] };
        self.cabac.usual_bin(contexts[0], has_ac);
        self.cabac.usual_bin(contexts[1], own.chroma_pattern > 0);
        if own.chroma_pattern > 0 {
            self.cabac.bin(contexts[2], own.chroma_pattern == 2);
        }
        self.cabac.usual_bin(contexts[3], directions[0] == Direction::Mean);
        self.cabac.bin(contexts[4], directions[0] == Direction::Left);
        self.chroma_direction(&mut own, directions[1]);
        self.change_qp(qp);
        let border = self.border(Flags::EVERY);
        border.write_whole_luma(self.cabac, luma, &mut own.flags);
        if let Some(chroma) = chroma.filter(|_| own.chroma_pattern > 0) {
            border.write_chroma(self.cabac, chroma, own.chroma_pattern, &mut own.flags);
        }
        own
    }

    #[inline(always)]
    fn blank(&self) -> Neighbour {
        Neighbour { index: self.place.index as u32, is_coded: true, ..Neighbour::SKIPPED }
    }

    /// `parts` has a mask of the quarters that each vector moves.
    #[inline(always)]
    fn vectors<const N: usize>(&mut self, own: &mut Neighbour, parts: [u8; N], vectors: &[Vector; N]) {
        for (part, vector) in parts.into_iter().zip(vectors).take(if self.references > 1 { N } else { 0 }) {
            let (quarter, is_later) = (part.trailing_zeros() as usize, vector.reference > 0);
            let [left, above] = [self.left.later_references, self.above.later_references];
            self.cabac.bin(REFERENCE + sides_of_quarter(quarter, own.later_references, left, above), is_later);
            if is_later {
                own.later_references |= part;
                self.later_reference(vector.reference);
            }
        }
        for (part, vector) in parts.into_iter().zip(vectors) {
            let quarter = part.trailing_zeros() as usize;
            let left = if quarter % 2 == 1 { &*own } else { self.left }.differences[quarter ^ 1];
            let above = if quarter >= 2 { &*own } else { self.above }.differences[quarter ^ 2];
            for axis in 0..2 {
                let beside = left[axis] + above[axis];
                let context = DIFFERENCES[axis] + usize::from(beside > 0) + usize::from(beside > 2);
                self.cabac.bin(context, vector.difference[axis] != 0);
                if vector.difference[axis] != 0 {
                    self.long_difference(DIFFERENCES[axis], vector.difference[axis]);
                }
            }
            let lengths = vector.difference.map(|cells| cells.unsigned_abs().min(3) as u8);
            (0..4).filter(|quarter| part >> quarter & 1 == 1).for_each(|quarter| own.differences[quarter] = lengths);
        }
    }

    fn later_reference(&mut self, reference: u8) {
        self.cabac.bin(REFERENCE + 4, reference > 1);
        if reference > 1 {
            self.cabac.repeat_one(REFERENCE + 5, usize::from(reference) - 2);
            self.cabac.bin(REFERENCE + 5, false);
        }
    }

    /// All but the first bin. Even one cell is longer than [`ESCAPED_DIFFERENCE`].
    #[inline(always)]
    fn long_difference(&mut self, contexts: usize, cells: i16) {
        self.cabac.ones::<3, 8>([contexts + 3, contexts + 4, contexts + 5], contexts + 6);
        self.cabac.escape(u32::from(cells.unsigned_abs()) * QUARTER_PIXELS_IN_CELL - ESCAPED_DIFFERENCE, 3, cells < 0);
    }

    #[inline(always)]
    fn intra_type(&mut self, is_whole: bool) {
        if self.references > 0 {
            self.cabac.bin(PREDICTED_TYPE, true);
            self.cabac.bin(INTRA_TYPE, is_whole);
        } else {
            let sides = usize::from(self.left.is_intra_whole) + usize::from(self.above.is_intra_whole);
            self.cabac.usual_bin(KEY_TYPE + sides, is_whole);
        }
    }

    #[inline(always)]
    fn chroma_direction(&mut self, own: &mut Neighbour, direction: Direction) {
        own.has_chroma_direction = direction != Direction::Mean;
        let sides = usize::from(self.left.has_chroma_direction) + usize::from(self.above.has_chroma_direction);
        self.cabac.usual_bin(CHROMA_DIRECTION + sides, own.has_chroma_direction);
        if own.has_chroma_direction {
            self.cabac.bin(CHROMA_DIRECTION + 3, direction == Direction::Above);
            if direction == Direction::Above {
                self.cabac.bin(CHROMA_DIRECTION + 3, false);
            }
        }
    }

    /// `outside` stands for what lies outside the picture.
    #[inline(always)]
    fn border(&self, outside: Flags) -> Border {
        Border {
            left: if self.place.x > 0 { self.left.flags } else { outside },
            above: if self.place.y > 0 { self.above.flags } else { outside },
        }
    }

    /// Writes which blocks have levels, and then those.
    #[inline(always)]
    fn correct(&mut self, own: &mut Neighbour, correction: &Correction<'_>, outside: Flags) {
        own.flags.luma = correction.luma.flags();
        (own.luma_pattern, own.chroma_pattern) = (luma_pattern(own.flags.luma), chroma_pattern(correction.chroma));
        if own.luma_pattern | self.left.luma_pattern & 0b1010 | self.above.luma_pattern & 0b1100 == 0 {
            (0..4).for_each(|_| self.cabac.usual_bin(LUMA_PATTERN + 3, false));
        } else {
            for quarter in 0..4 {
                let sides =
                    sides_of_quarter(quarter, own.luma_pattern, self.left.luma_pattern, self.above.luma_pattern);
                self.cabac.bin(LUMA_PATTERN + 3 - sides, own.luma_pattern >> quarter & 1 == 1);
            }
        }
        let sides_above = |pattern: u8| {
            usize::from(self.left.chroma_pattern > pattern) + 2 * usize::from(self.above.chroma_pattern > pattern)
        };
        self.cabac.usual_bin(CHROMA_PATTERN + sides_above(0), own.chroma_pattern > 0);
        if own.chroma_pattern > 0 {
            self.cabac.bin(CHROMA_PATTERN + 4 + sides_above(1), own.chroma_pattern == 2);
        } else if own.luma_pattern == 0 {
            self.quantiser.has_changed = false;
            return;
        }
        self.change_qp(correction.qp);
        let border = self.border(outside);
        border.write_luma(self.cabac, &correction.luma, own.flags.luma, own.luma_pattern);
        if let Some(chroma) = correction.chroma.filter(|_| own.chroma_pattern > 0) {
            border.write_chroma(self.cabac, chroma, own.chroma_pattern, &mut own.flags);
        }
    }

    /// `qp` is at most 25 from the one in force.
    #[inline(always)]
    fn change_qp(&mut self, qp: u8) {
        let before = std::mem::replace(self.quantiser, Quantiser { qp, has_changed: qp != self.quantiser.qp });
        self.cabac.usual_bin(QP_CHANGE + usize::from(before.has_changed), qp != before.qp);
        if qp != before.qp {
            let ones = 2 * usize::from(qp.abs_diff(before.qp)) - usize::from(qp > before.qp);
            self.cabac.usual_bin(QP_CHANGE + 2, ones > 1);
            if ones > 1 {
                self.cabac.repeat_one(QP_CHANGE + 3, ones - 2);
                self.cabac.bin(QP_CHANGE + 3, false);
            }
        }
    }
}

/// The lower of each two modes, which is the one that a decoder expects.
#[inline]
fn lower(a: Nibbles, b: Nibbles) -> Nibbles {
    let (both_mean, neither_above) = (a & b & ALL << 1, (a | a >> 1) & (b | b >> 1) & ALL);
    both_mean | neither_above ^ both_mean >> 1
}
