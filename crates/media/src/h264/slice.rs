//! Writes the macroblocks of a picture (H.264 section 7.3.5). What to write is decided elsewhere.

use super::bits::{BitWriter, Code, Mark};
use super::codes::{INTER_PATTERNS, INTRA_PATTERNS};
use super::headers::{Numbering, PictureKind};
use super::motion::Vector;
use super::residual::{BlockLevels, Border, Chroma, Counts, FlatLuma, PlaneLevels, block_pattern, chroma_pattern};
use super::{Grid, Place};

/// Where an intra block takes its prediction from. The values are those of luma modes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Direction {
    Above,
    Left,
    Mean,
}

/// The levels that correct a prediction made of flat blocks.
#[derive(Debug, Clone, Copy)]
pub(super) struct Correction<'a> {
    pub qp: u8,
    pub luma: FlatLuma,
    pub chroma: Option<&'a Chroma>,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Vectors {
    Whole(Vector),
    Quarters([Vector; 4]),
}

/// The Intra 4x4 modes of a macroblock.
#[derive(Debug, Clone, Copy)]
pub(super) struct BlockModes {
    /// The codes of each half, in coding order.
    pub codes: [Code; 2],
    pub bottom: [Direction; 4],
    pub right: [Direction; 4],
}

/// What a coded macroblock leaves for the one below it or to its right.
#[derive(Debug, Clone, Copy)]
struct Side {
    /// The macroblock that may use it. Skipped ones write nothing, and so leave stale sides behind.
    meant_for: usize,
    counts: Counts,
    modes: [Direction; 4],
}

const SKIPPED: Side = Side { meant_for: usize::MAX, counts: Counts::EMPTY, modes: [Direction::Mean; 4] };
/// No level lets a macroblock be longer.
const MOST_MACROBLOCK_BITS: usize = 3200;

#[derive(Debug)]
pub(super) struct SliceWriter {
    bits: BitWriter,
    numbering: Numbering,
    grid: Grid,
    first_qp: u8,
    qp: u8,
    /// 0 in a key picture.
    references: usize,
    /// The macroblock after the last one written.
    next: usize,
    above: Vec<Side>,
    left: Side,
}

impl SliceWriter {
    pub fn new(grid: Grid, qp: u8) -> Self {
        let (bits, numbering) = Default::default();
        Self {
            bits,
            numbering,
            grid,
            first_qp: qp,
            qp,
            references: 0,
            next: 0,
            above: vec![SKIPPED; grid.columns],
            left: SKIPPED,
        }
    }

    /// Starts a picture. Macroblocks must follow in order; those left out are skipped.
    pub fn start(&mut self, kind: PictureKind) {
        self.numbering.write_slice_header(&mut self.bits, kind);
        self.references = match kind {
            PictureKind::Key => 0,
            PictureKind::Predicted { references, .. } => references,
        };
        (self.qp, self.next, self.left) = (self.first_qp, 0, SKIPPED);
        self.above.fill(SKIPPED);
    }

    pub fn finish(&mut self, out: &mut Vec<u8>) {
        if self.next < self.grid.count() {
            self.bits.unsigned((self.grid.count() - self.next) as u32);
        }
        self.bits.finish_unit(out);
    }

    #[inline]
    fn sides(&self, place: Place) -> [Option<Side>; 2] {
        let current = |side: &Side| if side.meant_for == place.index { *side } else { SKIPPED };
        [(place.y > 0).then(|| current(&self.above[place.x])), (place.x > 0).then(|| current(&self.left))]
    }

    /// The Intra 4x4 modes above and to the left, where there is a macroblock.
    pub fn neighbour_modes(&self, place: Place) -> [Option<[Direction; 4]>; 2] {
        self.sides(place).map(|side| side.map(|side| side.modes))
    }

    /// This and the three that follow return false, having written nothing, if the macroblock would be too long.
    #[inline]
    pub fn predicted(&mut self, place: Place, vectors: Vectors, correction: Correction<'_>) -> bool {
        let (mark, mut border) = self.open(place);
        self.write_vectors(vectors);
        let qp = self.correct(&mut border, &INTER_PATTERNS, correction);
        self.close(place, mark, border, qp, None)
    }

    /// A predicted macroblock with any levels, at the quantiser in force.
    pub fn predicted_blocks(
        &mut self,
        place: Place,
        vectors: Vectors,
        levels: Option<(&BlockLevels, &Chroma)>,
    ) -> bool {
        let (mark, mut border) = self.open(place);
        self.write_vectors(vectors);
        let (luma, chroma) = (levels.map_or(&[[0; 16]; 16], |levels| levels.0), levels.map(|levels| levels.1));
        let patterns = (levels.map_or(0, |_| block_pattern(luma)), chroma_pattern(chroma));
        if self.write_patterns(&mut border, &INTER_PATTERNS, patterns, self.qp) {
            border.write_luma(&mut self.bits, luma, patterns.0);
            border.write_chroma(&mut self.bits, chroma, patterns.1);
        }
        self.close(place, mark, border, self.qp, None)
    }

    pub fn intra_blocks(
        &mut self,
        place: Place,
        modes: &BlockModes,
        chroma: Direction,
        correction: Correction<'_>,
    ) -> bool {
        let (mark, mut border) = self.open(place);
        self.intra_type(0);
        modes.codes.into_iter().for_each(|half| self.bits.put(half));
        self.bits.unsigned(2 - chroma as u32);
        let qp = self.correct(&mut border, &INTRA_PATTERNS, correction);
        self.close(place, mark, border, qp, Some(modes))
    }

    /// An Intra 16x16 macroblock, at the quantiser in force. `directions` are luma's and chroma's.
    pub fn intra_whole(
        &mut self,
        place: Place,
        directions: [Direction; 2],
        levels: Option<(&PlaneLevels<16>, &Chroma)>,
    ) -> bool {
        let (mark, mut border) = self.open(place);
        let (luma, chroma) = levels.unzip();
        let pattern = chroma_pattern(chroma);
        self.intra_type(1 + directions[0] as u32 + 4 * pattern + 12 * u32::from(luma.is_some_and(PlaneLevels::has_ac)));
        self.bits.unsigned(2 - directions[1] as u32);
        self.bits.signed(0);
        border.write_whole_luma(&mut self.bits, luma);
        border.write_chroma(&mut self.bits, chroma, pattern);
        self.close(place, mark, border, self.qp, None)
    }

    /// A macroblock as its 256 luma and twice 64 chroma samples, which always fits.
    pub fn raw(&mut self, place: Place, samples: impl Iterator<Item = u8>) {
        let (mark, _) = self.open(place);
        self.intra_type(25);
        self.bits.align();
        samples.for_each(|sample| self.bits.put((sample.into(), 8)));
        self.close(place, mark, Border { above: Counts::RAW, left: Counts::RAW }, self.qp, None);
    }

    #[inline]
    fn open(&mut self, place: Place) -> (Mark, Border) {
        let mark = self.bits.mark();
        if self.references > 0 {
            self.bits.unsigned((place.index - self.next) as u32);
        }
        let [above, left] = self.sides(place).map(|side| side.map_or(Counts::OUTSIDE, |side| side.counts));
        (mark, Border { above, left })
    }

    #[inline]
    fn write_vectors(&mut self, vectors: Vectors) {
        let (vectors, names_references) = match &vectors {
            Vectors::Whole(vector) => {
                self.bits.unsigned(0);
                (std::slice::from_ref(vector), self.references > 1)
            }
            Vectors::Quarters(vectors) => {
                let all_first = vectors.iter().all(|vector| vector.reference == 0);
                self.bits.unsigned(if all_first && self.references > 1 { 4 } else { 3 });
                self.bits.put((0b1111, 4)); // no quarter is split further
                (&vectors[..], !all_first)
            }
        };
        for vector in vectors.iter().filter(|_| names_references) {
            match self.references {
                2 => self.bits.flag(vector.reference == 0),
                _ => self.bits.unsigned(vector.reference),
            }
        }
        vectors.iter().flat_map(|vector| vector.difference).for_each(|part| self.bits.signed(part));
    }

    /// Writes which luma and chroma blocks have levels, and tells whether any has.
    #[inline]
    fn write_patterns(&mut self, border: &mut Border, numbers: &[u8; 48], (luma, chroma): (u32, u32), qp: u8) -> bool {
        self.bits.unsigned(numbers[(chroma << 4 | luma) as usize].into());
        if luma | chroma == 0 {
            *border = Border { above: Counts::EMPTY, left: Counts::EMPTY };
            return false;
        }
        // The change wraps round, so the coarsest and the finest quantiser are close.
        self.bits.signed((i32::from(qp) - i32::from(self.qp) + 78) % 52 - 26);
        true
    }

    fn intra_type(&mut self, number: u32) {
        self.bits.unsigned(number + if self.references > 0 { 5 } else { 0 });
    }

    /// Gives the quantiser that is then in force.
    #[inline]
    fn correct(&mut self, border: &mut Border, numbers: &[u8; 48], correction: Correction<'_>) -> u8 {
        let (luma, chroma) = (correction.luma.pattern(), chroma_pattern(correction.chroma));
        if !self.write_patterns(border, numbers, (luma, chroma), correction.qp) {
            return self.qp;
        }
        border.write_flat_luma(&mut self.bits, &correction.luma, luma);
        border.write_chroma(&mut self.bits, correction.chroma, chroma);
        correction.qp
    }

    #[inline]
    fn close(&mut self, place: Place, mark: Mark, border: Border, qp: u8, modes: Option<&BlockModes>) -> bool {
        if self.bits.bits_since(mark) > MOST_MACROBLOCK_BITS {
            self.bits.rewind(mark);
            return false;
        }
        let (bottom, right) = modes.map_or((SKIPPED.modes, SKIPPED.modes), |modes| (modes.bottom, modes.right));
        self.above[place.x] = Side { meant_for: place.index + self.grid.columns, counts: border.above, modes: bottom };
        self.left = Side { meant_for: place.index + 1, counts: border.left, modes: right };
        (self.qp, self.next) = (qp, place.index + 1);
        true
    }
}
