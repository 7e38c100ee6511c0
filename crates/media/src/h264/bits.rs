//! Writes bits, most significant first, and wraps them as NAL units.

/// A variable-length code: its bits and how many there are.
pub(super) type Code = (u32, u32);

#[derive(Debug, Default)]
pub(super) struct BitWriter {
    bytes: Vec<u8>,
    pending: u64,
    /// Below 32.
    pending_bits: u32,
}

/// A place to which a [`BitWriter`] can go back.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark(usize, u64, u32);

impl BitWriter {
    /// At most 32 bits.
    #[inline]
    pub fn put(&mut self, (bits, length): Code) {
        self.pending = self.pending << length | u64::from(bits);
        self.pending_bits += length;
        if self.pending_bits >= 32 {
            self.pending_bits -= 32;
            self.bytes.extend_from_slice(&((self.pending >> self.pending_bits) as u32).to_be_bytes());
        }
    }

    #[inline]
    pub fn flag(&mut self, set: bool) {
        self.put((set.into(), 1));
    }

    /// An Exp-Golomb number.
    #[inline]
    pub fn unsigned(&mut self, value: u32) {
        let length = unsigned_length(value);
        if length > 32 {
            self.put((0, length - 32));
        }
        self.put((value + 1, length.min(32)));
    }

    /// A signed Exp-Golomb number.
    #[inline]
    pub fn signed(&mut self, value: i32) {
        self.unsigned(2 * value.unsigned_abs() - u32::from(value > 0));
    }

    pub fn align(&mut self) {
        self.put((0, self.pending_bits.wrapping_neg() % 8));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.bytes.len(), self.pending, self.pending_bits)
    }

    pub fn bits_since(&self, Mark(length, _, pending_bits): Mark) -> usize {
        (self.bytes.len() - length) * 8 + self.pending_bits as usize - pending_bits as usize
    }

    pub fn rewind(&mut self, Mark(length, pending, pending_bits): Mark) {
        self.bytes.truncate(length);
        (self.pending, self.pending_bits) = (pending, pending_bits);
    }

    /// Ends the unit, appends it to `out` with start codes escaped, and leaves the writer empty.
    pub fn finish_unit(&mut self, out: &mut Vec<u8>) {
        self.flag(true);
        self.align();
        let tail = (self.pending as u32).to_be_bytes();
        self.bytes.extend_from_slice(&tail[4 - self.pending_bits as usize / 8..]);
        self.pending_bits = 0;
        let mut rest = self.bytes.as_slice();
        while let Some(zeros) = memchr::memmem::find(rest, &[0, 0]) {
            out.extend_from_slice(&rest[..zeros + 2]);
            rest = &rest[zeros + 2..];
            // The stop bit makes the last byte non-zero, so one follows.
            if rest[0] <= 3 {
                out.push(3);
            }
        }
        out.extend_from_slice(rest);
        self.bytes.clear();
    }
}

#[inline]
pub(super) fn unsigned_length(value: u32) -> u32 {
    2 * (value + 1).ilog2() + 1
}

#[inline]
pub(super) fn signed_length(value: i32) -> u32 {
    unsigned_length(2 * value.unsigned_abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unit(write: impl FnOnce(&mut BitWriter)) -> Vec<u8> {
        let (mut bits, mut out) = (BitWriter::default(), Vec::new());
        write(&mut bits);
        bits.finish_unit(&mut out);
        out
    }

    #[test]
    fn exp_golomb_codes_match_the_standard() {
        let written = unit(|bits| {
            bits.unsigned(0);
            bits.unsigned(3);
            bits.signed(1);
            bits.signed(-2);
        });
        assert_eq!(written, [0b1001_0001, 0b0001_0110]);
        assert_eq!(unit(|bits| bits.unsigned(0x1_FFFF)), [0, 0, 0x40, 0, 0x10]);
    }

    #[test]
    fn start_codes_are_escaped() {
        let written = unit(|bits| [0, 0, 0, 0, 1, 0, 0, 4].into_iter().for_each(|byte| bits.put((byte, 8))));
        assert_eq!(written, [0, 0, 3, 0, 0, 3, 1, 0, 0, 4, 0x80]);
    }
}
