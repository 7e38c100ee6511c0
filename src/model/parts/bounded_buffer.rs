//! Packing into memory, for what is then compressed or put inside another file.

use std::io::{self, Cursor, Seek, SeekFrom, Write};

use parapara_core::{Result, limits};

use crate::storage::{Blob, Sink};

/// Runs `pack` into memory and gives the bytes. Their size is limited, because a manifest of a few lines can ask for
/// gigabytes of padding.
pub(crate) fn packed_in_memory(pack: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<Blob> {
    let mut buffer = BoundedBuffer { bytes: Cursor::default(), within_limit: Ok(()) };
    let packed = pack(&mut buffer);
    buffer.within_limit.and(packed).map(|()| buffer.bytes.into_inner().into())
}

struct BoundedBuffer {
    bytes: Cursor<Vec<u8>>,
    within_limit: Result<()>,
}

impl Write for BoundedBuffer {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.within_limit = limits::NESTED_BYTES.check(self.bytes.position().saturating_add(more.len() as u64));
        self.within_limit.clone().map_err(io::Error::other)?;
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for BoundedBuffer {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}
