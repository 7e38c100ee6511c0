//! A hash for values that reach the output.

use std::hash::{DefaultHasher, Hasher};

/// The standard hasher, with lengths as 64 bits, so that a slice has the same hash where `usize` is narrower.
#[derive(Debug, Default)]
pub struct WideHasher(DefaultHasher);

impl Hasher for WideHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    #[inline]
    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn finish(&self) -> u64 {
        self.0.finish()
    }
}

#[cfg(test)]
mod tests {
    use std::hash::Hash;

    use super::*;

    #[test]
    fn a_length_counts_as_64_bits() {
        let (mut wide, mut plain) = (WideHasher::default(), DefaultHasher::new());
        b"ab".hash(&mut wide);
        plain.write_u64(2);
        plain.write(b"ab");
        assert_eq!(wide.finish(), plain.finish());
    }
}
