//! A picture as one NAL unit: its header, its skipped macroblocks, and its end (H.264 section 7.3.4).

use super::bits::{self, BitWriter};
use super::cabac::{Cabac, Contexts};
use super::headers::{Numbering, PictureKind, Quantisation};
use super::macroblock::{MacroblockWriter, Quantiser};
use super::neighbour::{Neighbour, Nibbles};
use super::{Grid, Place};

/// The first of three contexts, by how many of the neighbours are coded.
const IS_SKIPPED: usize = 11;
/// No level lets a macroblock be longer.
const MAX_MACROBLOCK_BITS: usize = 3200;

#[derive(Debug)]
pub(super) struct SliceWriter {
    grid: Grid,
    quantisation: Quantisation,
    numbering: Numbering,
    first_qp: u8,
    /// What a key picture and a predicted one start with, at `first_qp`.
    first_contexts: [Contexts; 2],
    /// The unit, before start codes are escaped.
    unit: Vec<u8>,
    cabac: Cabac,
    quantiser: Quantiser,
    /// 0 in a key picture.
    references: usize,
    /// The macroblock after the last one written.
    next: usize,
    /// The last macroblock written in each column.
    columns: Vec<Neighbour>,
    /// The macroblocks that lie below a written one, ascending, and how many of them have been passed.
    below_written: Vec<usize>,
    passed: usize,
}

impl SliceWriter {
    /// Each slice starts at `first_qp`.
    pub fn new(grid: Grid, quantisation: Quantisation, numbering: Numbering, first_qp: u8) -> Self {
        let first_contexts = [true, false].map(|is_intra| Contexts::new(is_intra, first_qp));
        Self {
            grid,
            quantisation,
            numbering,
            first_qp,
            unit: Vec::new(),
            cabac: Cabac::new(&first_contexts[0]),
            first_contexts,
            quantiser: Quantiser::new(first_qp),
            references: 0,
            next: 0,
            columns: vec![Neighbour::SKIPPED; grid.columns],
            below_written: Vec::new(),
            passed: 0,
        }
    }

    pub fn numbering(&self) -> Numbering {
        self.numbering
    }

    /// Starts a picture. Macroblocks must follow in order; those left out are skipped.
    pub fn start(&mut self, kind: PictureKind) {
        self.unit.clear();
        let mut header = BitWriter::new(&mut self.unit);
        self.numbering.write_slice_header(&mut header, kind, self.quantisation.change_to(self.first_qp));
        header.pad_with_ones();
        self.references = match kind {
            PictureKind::Key => 0,
            PictureKind::Predicted { references, .. } => references,
        };
        self.cabac.restart(&self.first_contexts[usize::from(self.references > 0)]);
        (self.quantiser, self.next, self.passed) = (Quantiser::new(self.first_qp), 0, 0);
        self.columns.fill(Neighbour::SKIPPED);
        self.below_written.clear();
    }

    /// Appends the picture to `out`.
    pub fn finish(&mut self, out: &mut Vec<u8>) {
        let last = self.grid.place(self.grid.columns - 1, self.grid.rows - 1);
        if self.next <= last.index {
            self.skip_to(last.index);
            let [left, above] = neighbours(&self.columns, last);
            self.cabac.bin(skip_context(left.is_coded, above.is_coded), true);
        }
        let bins = self.cabac.finish(&mut self.unit);
        let start = out.len();
        bits::escape(&self.unit, out);
        // The standard bounds a picture's bins by its bytes, and has a picture with more filled up (section 7.4.2.10).
        let needed_bytes = (3 * bins.saturating_sub(96 * self.grid.count())).div_ceil(32);
        while out.len() - start < needed_bytes {
            out.extend([0, 0, 3]);
        }
    }

    /// The Intra 4x4 modes of the macroblocks to the left and above.
    #[inline]
    pub fn neighbour_modes(&self, place: Place) -> [Nibbles; 2] {
        neighbours(&self.columns, place).map(|neighbour| neighbour.modes)
    }

    /// Has `write` write the macroblock at `place`.
    #[inline(always)]
    pub fn write(&mut self, place: Place, write: impl FnOnce(MacroblockWriter<'_>) -> Neighbour) {
        self.open(place);
        let written = write(self.macroblock(place));
        self.close(place, written);
    }

    /// Has `write` write the macroblock at `place` again, with a higher number each time, while it is too long and
    /// there are `attempts` left.
    pub fn write_fitting(
        &mut self,
        place: Place,
        attempts: usize,
        mut write: impl FnMut(MacroblockWriter<'_>, usize) -> Neighbour,
    ) {
        self.open(place);
        for attempt in 0..attempts {
            let (mark, start, quantiser) = (self.cabac.mark(), self.cabac.bits(), self.quantiser);
            let written = write(self.macroblock(place), attempt);
            if self.cabac.bits() - start <= MAX_MACROBLOCK_BITS || attempt + 1 == attempts {
                return self.close(place, written);
            }
            self.cabac.rewind(mark);
            self.quantiser = quantiser;
        }
    }

    #[inline(always)]
    fn open(&mut self, place: Place) {
        if self.references > 0 {
            if self.next < place.index {
                self.skip_to(place.index);
            }
            let [left, above] = neighbours(&self.columns, place);
            self.cabac.bin(skip_context(left.is_coded, above.is_coded), false);
            self.passed += usize::from(above.is_coded);
        }
    }

    #[inline(always)]
    fn macroblock(&mut self, place: Place) -> MacroblockWriter<'_> {
        let [left, above] = neighbours(&self.columns, place);
        let (cabac, quantiser) = (&mut self.cabac, &mut self.quantiser);
        MacroblockWriter { cabac, quantiser, references: self.references, place, left, above }
    }

    #[inline(always)]
    fn close(&mut self, place: Place, written: Neighbour) {
        self.columns[place.x] = written;
        self.below_written.push(place.index + self.grid.columns);
        self.next = place.index + 1;
        if self.next < self.grid.count() {
            self.cabac.not_end_of_slice();
        }
    }

    /// Skips the macroblocks before `end`. Only those beside a written one have a context of their own.
    fn skip_to(&mut self, end: usize) {
        let mut after_written = !self.next.is_multiple_of(self.grid.columns);
        while self.next < end {
            let below_written = self.below_written.get(self.passed).map_or(end, |&index| index.min(end));
            let is_below_written = below_written == self.next;
            if after_written || is_below_written {
                self.cabac.bin(skip_context(after_written, is_below_written), true);
                self.cabac.not_end_of_slice();
                (self.next, self.passed) = (self.next + 1, self.passed + usize::from(is_below_written));
                after_written = false;
            } else {
                self.cabac.skips(IS_SKIPPED, below_written - self.next);
                self.next = below_written;
            }
            self.quantiser.has_changed = false;
        }
    }
}

/// The macroblocks to the left and above.
#[inline(always)]
fn neighbours(columns: &[Neighbour], place: Place) -> [&Neighbour; 2] {
    let at = |x: usize, index: usize| {
        std::hint::select_unpredictable(columns[x].index == index as u32, &columns[x], &Neighbour::SKIPPED)
    };
    [
        if place.x > 0 { at(place.x - 1, place.index - 1) } else { &Neighbour::OUTSIDE },
        if place.y > 0 { at(place.x, place.index - columns.len()) } else { &Neighbour::OUTSIDE },
    ]
}

#[inline]
fn skip_context(left_is_coded: bool, above_is_coded: bool) -> usize {
    IS_SKIPPED + usize::from(left_is_coded) + usize::from(above_is_coded)
}
