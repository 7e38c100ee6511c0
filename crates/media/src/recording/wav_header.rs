//! What a WAV's header says of its length, put right where the decoder could not use it: in RF64, whose sizes are in
//! a chunk of their own, and in a file that is cut short.

use std::io::{Read, Seek, SeekFrom};

use parapara_core::{Error, Result, little_endian};

/// Programs that write to a pipe state a size of about 2 or 4 GiB, which means "to the end".
const UNKNOWN_SIZES: [std::ops::RangeInclusive<u64>; 2] = [0x7FFF_0000..=0x8000_0000, 0xFFFF_0000..=0xFFFF_FFFF];
const CHUNK_HEAD: u64 = 8;

#[derive(Default)]
pub(super) struct HeaderRepair {
    /// Bytes to read in place of those at an offset.
    pub patches: Vec<(u64, [u8; 4])>,
    pub is_cut_short: bool,
}

/// Whether a file that starts with `head` is a WAV, in its plain or its 64-bit form.
pub(super) fn is_wav(head: &[u8]) -> bool {
    [b"RIFF", b"RF64", b"BW64"].iter().any(|magic| head.starts_with(*magic)) && head.get(8..12) == Some(b"WAVE")
}

/// Looks through the chunks of a WAV of `length` bytes.
pub(super) fn mend(file: &mut (impl Read + Seek), length: u64) -> Result<HeaderRepair> {
    let (mut offset, mut long_size) = (12, None);
    while offset + CHUNK_HEAD <= length {
        let mut head = Vec::new();
        file.seek(SeekFrom::Start(offset))?;
        file.take(CHUNK_HEAD + 16).read_to_end(&mut head)?;
        let Some(size) = head.get(4..8).map(little_endian) else { break };
        if head.starts_with(b"ds64") {
            long_size = head.get(16..24).map(little_endian);
        } else if head.starts_with(b"data") {
            let stated = match long_size {
                Some(long) if size == u64::from(u32::MAX) => Some(long).filter(|&long| long != 0 && long != u64::MAX),
                _ => Some(size).filter(|size| !UNKNOWN_SIZES.iter().any(|unknown| unknown.contains(size))),
            };
            let (start, present) = (offset + CHUNK_HEAD, length - offset - CHUNK_HEAD);
            let size = stated.map_or(present, |stated| stated.min(present));
            let too_long = |_| Error::unsupported("a WAV of more than 4 GiB is not read").advising("save a part of it");
            let word = |value: u64| u32::try_from(value).map(u32::to_le_bytes).map_err(too_long);
            let patches = vec![(0, *b"RIFF"), (4, word(start + size - CHUNK_HEAD)?), (offset + 4, word(size)?)];
            return Ok(HeaderRepair { patches, is_cut_short: stated.is_some_and(|stated| stated > present) });
        }
        offset += CHUNK_HEAD + size.next_multiple_of(2);
    }
    Ok(HeaderRepair::default())
}
