//! Writes the bits of headers, and escapes start codes in NAL units.

use std::sync::LazyLock;

use memchr::memmem::Finder;

/// Appends to some bytes, most significant bit first.
pub(super) struct BitWriter<'a> {
    bytes: &'a mut Vec<u8>,
    pending: u64,
    /// Below 8.
    pending_bits: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, pending: 0, pending_bits: 0 }
    }

    /// Writes `bits` in `length` bits, at most 32.
    pub fn put(&mut self, bits: u32, length: u32) {
        self.pending = self.pending << length | u64::from(bits);
        self.pending_bits += length;
        while self.pending_bits >= 8 {
            self.pending_bits -= 8;
            self.bytes.push((self.pending >> self.pending_bits) as u8);
        }
    }

    pub fn flag(&mut self, set: bool) {
        self.put(set.into(), 1);
    }

    /// An Exp-Golomb number.
    pub fn unsigned(&mut self, value: u32) {
        let digits = (value + 1).ilog2();
        self.put(0, digits);
        self.put(value + 1, digits + 1);
    }

    /// A signed Exp-Golomb number.
    pub fn signed(&mut self, value: i32) {
        self.unsigned(2 * value.unsigned_abs() - u32::from(value > 0));
    }

    /// Ends a slice header.
    pub fn pad_with_ones(mut self) {
        let length = self.pending_bits.wrapping_neg() % 8;
        self.put((1 << length) - 1, length);
    }

    /// Ends a parameter set.
    pub fn stop(mut self) {
        self.flag(true);
        self.put(0, self.pending_bits.wrapping_neg() % 8);
    }
}

/// Appends a whole unit to `out`, with a 3 wherever it would otherwise seem to hold a start code.
pub(super) fn escape(mut unit: &[u8], out: &mut Vec<u8>) {
    static TWO_ZEROS: LazyLock<Finder<'static>> = LazyLock::new(|| Finder::new(&[0, 0]));
    while let Some(zeros) = TWO_ZEROS.find(unit) {
        out.extend_from_slice(&unit[..zeros + 2]);
        unit = &unit[zeros + 2..];
        // The stop bit makes the last byte non-zero, so one follows.
        if unit[0] <= 3 {
            out.push(3);
        }
    }
    out.extend_from_slice(unit);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(write: impl FnOnce(&mut BitWriter<'_>)) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut bits = BitWriter::new(&mut bytes);
        write(&mut bits);
        bits.stop();
        bytes
    }

    #[test]
    fn exp_golomb_codes_match_the_standard() {
        let bytes = written(|bits| {
            bits.unsigned(0);
            bits.unsigned(3);
            bits.signed(1);
            bits.signed(-2);
        });
        assert_eq!(bytes, [0b1001_0001, 0b0001_0110]);
        assert_eq!(written(|bits| bits.unsigned(0x1_FFFF)), [0, 0, 0x40, 0, 0x10]);
    }

    #[test]
    fn start_codes_are_escaped() {
        let mut out = Vec::new();
        escape(&[0, 0, 0, 0, 1, 0, 0, 4, 0x80], &mut out);
        assert_eq!(out, [0, 0, 3, 0, 0, 3, 1, 0, 0, 4, 0x80]);
    }
}
