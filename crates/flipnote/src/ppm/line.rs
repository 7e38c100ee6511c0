//! The four ways to store one line of a layer.

use parapara_core::{Reader, Result};

use super::WIDTH;
use super::layer::{BLANK_ROW, Row, row_from_bytes};

const BYTES: usize = WIDTH / 8;
/// A line with this many bytes that are neither 00 nor FF is stored whole.
const WHOLE_FROM: u32 = 28;

/// How a line is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct LineForm {
    /// 0 is empty and 3 is whole. 1 and 2 store some bytes, and fill the rest with 00 and FF.
    pub line_type: u8,
    /// Which bytes are stored, the first in the top bit.
    pub present: u32,
}

impl LineForm {
    const EMPTY: Self = Self { line_type: 0, present: 0 };
    const WHOLE: Self = Self { line_type: 3, present: u32::MAX };

    /// The form that a console picks.
    #[inline]
    pub fn of(line: &Row) -> Self {
        if *line == BLANK_ROW {
            return Self::EMPTY;
        }
        let (not_clear, not_full) = (bytes_other_than(0x00, line), bytes_other_than(0xFF, line));
        if (not_clear & not_full).count_ones() >= WHOLE_FROM {
            Self::WHOLE
        } else if not_full.count_ones() < not_clear.count_ones() {
            Self { line_type: 2, present: not_full }
        } else {
            Self { line_type: 1, present: not_clear }
        }
    }

    fn fill(self) -> u8 {
        if self.line_type == 2 { 0xFF } else { 0x00 }
    }

    fn has_flags(self) -> bool {
        matches!(self.line_type, 1 | 2)
    }

    /// Whether `line` can be stored in this form.
    pub fn holds(self, line: &Row) -> bool {
        let is_form = self.has_flags() || self == Self::EMPTY || self == Self::WHOLE;
        is_form && bytes_other_than(self.fill(), line) & !self.present == 0
    }

    #[inline]
    pub fn size(self) -> usize {
        self.present.count_ones() as usize + if self.has_flags() { 4 } else { 0 }
    }

    pub fn write(self, line: &Row, out: &mut Vec<u8>) {
        let bytes = line.map(u64::to_le_bytes);
        if !self.has_flags() {
            return out.extend(&bytes.as_flattened()[..self.size()]);
        }
        out.extend(self.present.to_be_bytes());
        let mut left = self.present.reverse_bits();
        while left != 0 {
            out.push(bytes.as_flattened()[left.trailing_zeros() as usize]);
            left &= left - 1;
        }
    }
}

/// One bit for each byte of `line` that is not `fill`, the first in the top bit.
#[inline]
fn bytes_other_than(fill: u8, line: &Row) -> u32 {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7F; 8]);
    line.iter().fold(0, |bits, word| {
        let word = word ^ u64::from_ne_bytes([fill; 8]);
        let nonzero = (((word & LOW_BITS) + LOW_BITS) | word) & !LOW_BITS;
        // The product gathers one bit of each byte into the top byte, in reverse order.
        bits << 8 | ((nonzero >> 7).wrapping_mul(0x8040_2010_0804_0201) >> 56) as u32
    })
}

#[inline]
pub(super) fn read(reader: &mut Reader<'_>, line_type: u8) -> Result<(LineForm, Row)> {
    let form = match line_type {
        0 => return Ok((LineForm::EMPTY, BLANK_ROW)),
        3 => return Ok((LineForm::WHOLE, row_from_bytes(&reader.array("line")?))),
        _ => LineForm { line_type, present: u32::from_be_bytes(reader.array("line flags")?) },
    };
    let mut left = form.present;
    let mut bytes = [form.fill(); BYTES];
    for &byte in reader.bytes(left.count_ones() as usize, "line")?.iter().rev() {
        bytes[BYTES - 1 - left.trailing_zeros() as usize % BYTES] = byte;
        left &= left - 1;
    }
    Ok((form, row_from_bytes(&bytes)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form(mixed: usize, full: usize) -> LineForm {
        let byte = |at| {
            if at < mixed {
                0x80
            } else if at < mixed + full {
                0xFF
            } else {
                0
            }
        };
        LineForm::of(&row_from_bytes(&std::array::from_fn(byte)))
    }

    #[test]
    fn picks_line_types_as_a_console_does() {
        assert_eq!(form(0, 0), LineForm::EMPTY);
        assert_eq!(form(28, 4), LineForm::WHOLE);
        assert_eq!(form(27, 2), LineForm { line_type: 1, present: 0xFFFF_FFF8 });
        assert_eq!(form(27, 3), LineForm { line_type: 2, present: 0xFFFF_FFE3 });
        assert_eq!(form(0, 16), LineForm { line_type: 1, present: 0xFFFF_0000 });
        assert_eq!(form(0, 32), LineForm { line_type: 2, present: 0 });
    }
}
