//! Encodes one frame, in the smallest way or in the way that a file had it.

use parapara_core::{Reader, Result};

use super::decode::{KEY, SHIFTED, decode_frame_with};
use super::frame::colours;
use super::layer::{Row, xor};
use super::line::LineForm;
use super::{Frame, HEIGHT, Layer, motion};

const COLOUR_BITS: u8 = 0x1F;
const SHIFTED_BY_CONSOLE: u8 = 0x40;
const LINE_TYPES_SIZE: usize = 2 * HEIGHT / 4;

/// The choices made in storing a frame. With its layers and those of the frame before, they give its bytes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Coding {
    pub first_byte: u8,
    pub shift: [i8; 2],
    /// The lines that are not stored as a console would, ascending, numbered through both layers.
    pub odd_lines: Vec<(u16, LineForm)>,
}

impl Coding {
    /// Decodes the frame at `reader` over the layers of the frame before, and tells how it was stored.
    pub fn read(reader: &mut Reader<'_>, layers: &mut [Layer; 2]) -> Result<Self> {
        let mut odd_lines = Vec::new();
        let (first_byte, (right, down)) = decode_frame_with(reader, layers, |number, form, line| {
            if form != LineForm::of(line) {
                odd_lines.push((number as u16, form));
            }
        })?;
        Ok(Self { first_byte, shift: [right as i8, down as i8], odd_lines })
    }

    /// Whichever of a key, a difference and a shifted frame is the smallest. With no frame before, it is a key frame.
    pub fn smallest(frame: &Frame, before: Option<&[Layer; 2]>) -> Self {
        let layers = &frame.layers;
        let plain = |kind, shift| Self { first_byte: kind | frame.colour_bits(), shift, odd_lines: Vec::new() };
        let mut best = plain(KEY, [0, 0]);
        let Some(before) = before else { return best };
        let mut least = best.size_below(usize::MAX, layers, before).unwrap_or(usize::MAX);
        let moved = (layers != before).then(|| motion::likely_shifts(before, layers)).into_iter().flatten();
        for coding in [plain(0, [0, 0])].into_iter().chain(moved.map(|shift| plain(SHIFTED_BY_CONSOLE, shift))) {
            if let Some(size) = coding.size_below(least, layers, before) {
                (best, least) = (coding, size);
            }
        }
        best
    }

    /// The bytes that [`Coding::smallest`] leads to.
    pub fn smallest_size(frame: &Frame, before: Option<&[Layer; 2]>) -> usize {
        let lines =
            Self::smallest(frame, before).size_below(usize::MAX, &frame.layers, before.unwrap_or(&frame.layers));
        1 + LINE_TYPES_SIZE + lines.unwrap_or(0)
    }

    /// Whether `layers` as a difference from `before` take fewer bytes than `rival` as a key frame.
    pub fn is_difference_smaller(layers: &[Layer; 2], before: &[Layer; 2], rival: &[Layer; 2]) -> bool {
        let size = Self::default().size_below(usize::MAX, layers, before).unwrap_or(0);
        Self { first_byte: KEY, ..Self::default() }.size_below(size + 1, rival, before).is_none()
    }

    pub fn is_key(&self) -> bool {
        self.first_byte & KEY != 0
    }

    fn is_shifted(&self) -> bool {
        !self.is_key() && self.first_byte & SHIFTED != 0
    }

    /// What is stored for each line of both layers.
    fn lines<'a>(&self, layers: &'a [Layer; 2], before: &'a [Layer; 2]) -> impl Iterator<Item = Row> + 'a {
        let is_key = self.is_key();
        let shift = if self.is_shifted() { (self.shift[0].into(), self.shift[1].into()) } else { (0, 0) };
        (0..2 * HEIGHT).map(move |number| {
            let (layer, y) = (number / HEIGHT, number % HEIGHT);
            let row = &layers[layer].rows[y];
            if is_key { *row } else { xor(row, &before[layer].shifted_row(y, shift)) }
        })
    }

    /// The bytes that the shift and the lines take, if fewer than `limit`.
    fn size_below(&self, limit: usize, layers: &[Layer; 2], before: &[Layer; 2]) -> Option<usize> {
        let shift_size = if self.is_shifted() { 2 } else { 0 };
        self.lines(layers, before)
            .try_fold(shift_size, |size, line| Some(size + LineForm::of(&line).size()).filter(|&size| size < limit))
    }

    /// The frame's bytes. They decode to `frame` whatever the choices are.
    pub fn write(&self, frame: &Frame, before: &[Layer; 2]) -> Vec<u8> {
        let mut out = vec![self.first_byte];
        if colours(self.first_byte) != frame.colours() {
            out[0] = self.first_byte & !COLOUR_BITS | frame.colour_bits();
        }
        if self.is_shifted() {
            out.extend(self.shift.map(|by| by as u8));
        }
        let types_start = out.len();
        out.resize(types_start + LINE_TYPES_SIZE, 0);
        let mut odd_lines = self.odd_lines.iter().peekable();
        for (number, line) in self.lines(&frame.layers, before).enumerate() {
            let odd = odd_lines.next_if(|(odd, _)| usize::from(*odd) == number).map(|&(_, form)| form);
            let form = odd.filter(|form| form.holds(&line)).unwrap_or_else(|| LineForm::of(&line));
            out[types_start + number / 4] |= form.line_type << (number % 4 * 2);
            form.write(&line, &mut out);
        }
        out
    }
}
