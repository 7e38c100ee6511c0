//! Bounds-checked little-endian reads whose errors name the field and its offset.

use crate::{Error, Result};

/// A cursor over borrowed bytes.
#[derive(Debug, Clone)]
pub struct Reader<'a> {
    data: &'a [u8],
    position: usize,
}

impl<'a> Reader<'a> {
    /// A cursor at the start of `data`.
    pub fn new(data: &'a [u8]) -> Self {
        Self::at(data, 0)
    }

    /// A cursor at `position`, which may lie past the end: the next read then fails.
    pub fn at(data: &'a [u8], position: usize) -> Self {
        Self { data, position }
    }

    /// The offset of the next byte.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The bytes not read yet.
    pub fn rest(&self) -> &'a [u8] {
        self.data.get(self.position..).unwrap_or_default()
    }

    /// The next `length` bytes.
    #[inline]
    pub fn bytes(&mut self, length: usize, field: &str) -> Result<&'a [u8]> {
        match self.data.get(self.position..).and_then(|rest| rest.get(..length)) {
            Some(bytes) => {
                self.position += length;
                Ok(bytes)
            }
            None => Err(self.cut_short(length, field)),
        }
    }

    /// The next `N` bytes.
    #[inline]
    pub fn array<const N: usize>(&mut self, field: &str) -> Result<[u8; N]> {
        let bytes = *self.rest().first_chunk::<N>().ok_or_else(|| self.cut_short(N, field))?;
        self.position += N;
        Ok(bytes)
    }

    /// The next byte.
    #[inline]
    pub fn u8(&mut self, field: &str) -> Result<u8> {
        self.array(field).map(u8::from_le_bytes)
    }

    /// The next 16-bit number.
    #[inline]
    pub fn u16(&mut self, field: &str) -> Result<u16> {
        self.array(field).map(u16::from_le_bytes)
    }

    /// The next 32-bit number.
    #[inline]
    pub fn u32(&mut self, field: &str) -> Result<u32> {
        self.array(field).map(u32::from_le_bytes)
    }

    /// The next 64-bit number.
    #[inline]
    pub fn u64(&mut self, field: &str) -> Result<u64> {
        self.array(field).map(u64::from_le_bytes)
    }

    /// The next 32-bit number, as a size or an offset.
    #[inline]
    pub fn size(&mut self, field: &str) -> Result<usize> {
        self.u32(field).map(|size| size as usize)
    }

    /// Reads the bytes that identify a format or a block.
    pub fn magic(&mut self, magic: &[u8]) -> Result<()> {
        let offset = self.position;
        let found = self.bytes(magic.len(), "magic")?;
        if found == magic {
            return Ok(());
        }
        let quoted = |bytes: &[u8]| format!("\"{}\"", bytes.escape_ascii());
        Err(Error::malformed("not this format").at("magic", offset).expected(quoted(magic), quoted(found)))
    }

    #[cold]
    fn cut_short(&self, length: usize, field: &str) -> Error {
        let unit = if length == 1 { "byte" } else { "bytes" };
        Error::malformed("the data is cut short")
            .at(field, self.position)
            .expected(format_args!("{length} {unit}"), self.rest().len())
    }
}

/// `bytes` as 16-bit numbers. An odd last byte is left out.
#[inline]
pub fn words(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair))
}

/// A number of at most 8 bytes.
#[inline]
pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_read_leaves_the_position() {
        let mut reader = Reader::new(&[1, 2, 3]);
        assert_eq!(reader.u16("a").unwrap(), 0x0201);
        assert_eq!(reader.u16("b").unwrap_err().field(), Some(("b", 2)));
        assert_eq!(reader.u8("c").unwrap(), 3);
    }

    #[test]
    fn absurd_positions_and_lengths_are_errors() {
        assert!(Reader::at(&[0; 4], usize::MAX).bytes(0, "a").is_err());
        assert!(Reader::at(&[0; 4], 2).bytes(usize::MAX, "a").is_err());
    }
}
