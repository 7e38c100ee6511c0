//! Data that may be too large to hold, such as a disk image or a ROM.

use std::ops::Range;

use crate::{Error, Result};

/// Bytes that can be read at any offset.
pub trait Source: Sync {
    /// How many bytes there are.
    fn size(&self) -> u64;

    /// Fills `buffer` from `offset`. It fails if that would pass the end.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()>;

    /// Fails, naming `field`, unless `range` lies inside.
    fn check_range(&self, range: &Range<u64>, field: &str) -> Result<()> {
        if range.start <= range.end && range.end <= self.size() {
            return Ok(());
        }
        let problem =
            if range.start > range.end { "it ends before it starts" } else { "it passes the end of the data" };
        let error = Error::malformed(problem).at_u64(field, range.start);
        Err(error.expected(format_args!("an end from {} to {}", range.start.min(self.size()), self.size()), range.end))
    }

    /// The bytes of `range`, which is checked before anything is allocated.
    fn read_range(&self, range: Range<u64>, field: &str) -> Result<Vec<u8>> {
        self.check_range(&range, field)?;
        let length = range.end - range.start;
        // No allocation can be larger. Where `usize` has 32 bits, a real file can.
        if length > isize::MAX as u64 {
            let error = Error::over_limit("too large to hold in memory").at_u64(field, range.start);
            return Err(error.expected(format_args!("at most {} bytes", isize::MAX), length));
        }
        let mut bytes = vec![0; length as usize];
        self.read_at(range.start, &mut bytes)?;
        Ok(bytes)
    }
}

impl<T: AsRef<[u8]> + Sync> Source for T {
    fn size(&self) -> u64 {
        self.as_ref().len() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.check_range(&(offset..offset.saturating_add(buffer.len() as u64)), "data")?;
        buffer.copy_from_slice(&self.as_ref()[offset as usize..][..buffer.len()]);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_range_that_no_memory_holds_is_an_error() {
        struct Endless;
        impl Source for Endless {
            fn size(&self) -> u64 {
                u64::MAX
            }

            fn read_at(&self, _: u64, _: &mut [u8]) -> Result<()> {
                Ok(())
            }
        }
        let error = Endless.read_range(1 << 32..u64::MAX, "data").unwrap_err();
        assert_eq!((error.kind(), error.field()), (ErrorKind::OverLimit, Some(("data", 1 << 32))));
    }
}
