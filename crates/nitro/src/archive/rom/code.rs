//! What a ROM records about its code, and has to learn when that changes.

use parapara_core::{Result, limits};
use serde::{Deserialize, Serialize};

use super::header::{self, get, set};
use crate::compression::{self, Codec, Effort};

/// The routine that unpacks ARM9 code lies in this much of its start, with its parameters.
pub(super) const RAW_START: usize = 0x4000;
/// It follows the word that holds the end address of the compressed code by 8 bytes.
const PARAMETERS_MARK: &[u8] = b"\x21\x06\xC0\xDE\xDE\xC0\x06\x21";

/// An entry of an overlay table.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Overlay {
    /// The number by which the game loads it.
    pub id: u32,
    /// Where it is loaded.
    pub address: u32,
    /// Its size in memory.
    pub size: u32,
    /// How many zeros follow it in memory.
    pub bss_size: u32,
    /// The start and end address of its list of initialisers.
    pub initialisers: [u32; 2],
    /// The id of its file.
    pub file: u32,
    /// The size of its file if that is compressed, in 24 bits.
    pub compressed_size: u32,
    /// Bit 0 says that it is compressed, and bit 1 that it is signed.
    pub flags: u8,
}

impl Overlay {
    pub(super) fn parse(entry: &[u8; 32]) -> Self {
        let [id, address, size, bss_size, start, end, file, last] =
            std::array::from_fn(|index| get::<4>(entry, 4 * index) as u32);
        let (compressed_size, flags) = (last & 0xFF_FFFF, entry[31]);
        Self { id, address, size, bss_size, initialisers: [start, end], file, compressed_size, flags }
    }

    pub(super) fn table(overlays: &[Self]) -> Vec<u8> {
        let words =
            |&Self { id, address, size, bss_size, initialisers: [start, end], file, compressed_size, flags }| {
                [id, address, size, bss_size, start, end, file, compressed_size & 0xFF_FFFF | u32::from(flags) << 24]
            };
        overlays.iter().flat_map(words).flat_map(u32::to_le_bytes).collect()
    }

    /// Whether its file is a backwards stream.
    pub fn is_compressed(&self) -> bool {
        self.flags & 1 != 0
    }

    /// Sets the sizes and the flag for a new file, which may be a backwards stream or plain code.
    pub fn fit(&mut self, file: &[u8]) -> Result<()> {
        let unpacked = backwards_content(file).map(|content| content.len() as u32);
        unpacked.map_or(Ok(()), |_| limits::COMPRESSED_OVERLAY_BYTES.check(file.len() as u64))?;
        self.size = unpacked.unwrap_or(file.len() as u32);
        self.compressed_size = unpacked.map_or(0, |_| file.len() as u32);
        self.flags = self.flags & !1 | u8::from(unpacked.is_some());
        Ok(())
    }
}

fn backwards_content(stream: &[u8]) -> Option<Vec<u8>> {
    compression::detect(stream).and_then(|(codec, content)| (codec == Codec::Blz).then_some(content))
}

fn end_pointer(code: &[u8]) -> Option<usize> {
    memchr::memmem::find(&code[..code.len().min(RAW_START)], PARAMETERS_MARK)?.checked_sub(8)
}

/// How much of the ARM9 code that starts with `code` is a backwards stream, by its own account.
pub(super) fn compressed_size(header: &[u8], code: &[u8]) -> Option<u64> {
    let end = get::<4>(code, end_pointer(code)?);
    end.checked_sub(get::<4>(header, header::ARM9_ADDRESS)).filter(|_| end != 0)
}

/// New ARM9 code, plain or compressed, as the ROM with `header` has to store it: a stream leaves the routine that
/// unpacks it raw, and the code's parameters say where the stream ends, or that there is none.
pub fn fit_arm9(header: &[u8], file: &[u8]) -> Vec<u8> {
    let (mut code, is_compressed) = match backwards_content(file) {
        Some(content) if file.len() - (get::<3>(file, file.len() - 8) as usize) < RAW_START => {
            let stream = compression::blz_with_raw_start(&content, RAW_START, Effort::default());
            stream.map_or((content, false), |stream| (stream, true))
        }
        content => (file.to_vec(), content.is_some()),
    };
    // Hacks append plain code to the stream.
    let stated = compressed_size(header, &code).and_then(|size| code.get(..size as usize));
    if let Some(field) = end_pointer(&code).filter(|_| stated.and_then(backwards_content).is_none()) {
        let end = get::<4>(header, header::ARM9_ADDRESS) + code.len() as u64;
        set::<4>(&mut code, field, if is_compressed { end } else { 0 });
    }
    code
}
