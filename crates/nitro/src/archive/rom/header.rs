//! The fields of a ROM's header that say where things are.

use std::ops::Range;

use parapara_core::little_endian;

use crate::archive::crc16;

/// All that a DS reads.
pub(super) const SHORTEST: usize = 0x160;
/// With the DSi's fields that locate something.
const SHORTEST_FOR_DSI: usize = 0x240;
pub(super) const LONGEST: u64 = 0x4000;

pub(super) const UNIT_CODE: usize = 0x12;
pub(super) const CHIP_SIZE: usize = 0x14;
pub(super) const ARM9_ADDRESS: usize = 0x28;
pub(super) const USED_SIZE: usize = 0x80;
pub(super) const LOGO_CRC: usize = 0x15C;
pub(super) const CRC: usize = 0x15E;

/// The offset field of each table, whose size follows, with the size of one entry and its name.
pub(super) const TABLES: [(usize, u64, &str); 4] = [
    (0x40, 1, "name table"),
    (0x48, 8, "allocation table"),
    (0x50, 32, "ARM9 overlay table"),
    (0x58, 32, "ARM7 overlay table"),
];

/// What a ROM holds besides its header, its tables and its files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RomPart {
    /// The main processor's code.
    Arm9,
    /// The 12 bytes behind retail ARM9 code, which its size leaves out.
    Arm9Footer,
    /// The second processor's code.
    Arm7,
    /// The icon and titles.
    Banner,
    /// The signature for Download Play, at the used size.
    Signature,
    /// A DSi's further ARM9 code.
    Arm9i,
    /// A DSi's further ARM7 code.
    Arm7i,
    /// A DSi's hashes of sectors.
    SectorHashes,
    /// A DSi's hashes of those hashes.
    BlockHashes,
}

impl RomPart {
    /// Every part.
    pub const ALL: &[Self] = &[
        Self::Arm9,
        Self::Arm9Footer,
        Self::Arm7,
        Self::Banner,
        Self::Signature,
        Self::Arm9i,
        Self::Arm7i,
        Self::SectorHashes,
        Self::BlockHashes,
    ];

    /// Its name, such as `arm9`.
    pub fn name(self) -> &'static str {
        ["arm9", "arm9-footer", "arm7", "banner", "signature", "arm9i", "arm7i", "sector-hashes", "block-hashes"]
            [self as usize]
    }

    /// Whether only a ROM for the DSi has it.
    pub(crate) fn is_dsi(self) -> bool {
        matches!(self, Self::Arm9i | Self::Arm7i | Self::SectorHashes | Self::BlockHashes)
    }

    /// The header's fields for its offset and its size.
    pub(super) fn fields(self) -> (Option<usize>, Option<usize>) {
        match self {
            Self::Arm9 => (Some(0x20), Some(0x2C)),
            Self::Arm7 => (Some(0x30), Some(0x3C)),
            Self::Banner => (Some(0x68), None),
            Self::Arm9i => (Some(0x1C0), Some(0x1CC)),
            Self::Arm7i => (Some(0x1D0), Some(0x1DC)),
            Self::SectorHashes => (Some(0x1F0), Some(0x1F4)),
            Self::BlockHashes => (Some(0x1F8), Some(0x1FC)),
            Self::Arm9Footer | Self::Signature => (None, None),
        }
    }
}

/// A number of `N` bytes. One past the end of a short header is 0.
pub(super) fn get<const N: usize>(header: &[u8], field: usize) -> u64 {
    little_endian(header.get(field..field + N).unwrap_or_default())
}

pub(super) fn set<const N: usize>(header: &mut [u8], field: usize, value: u64) {
    if let Some(bytes) = header.get_mut(field..field + N) {
        bytes.copy_from_slice(&value.to_le_bytes()[..N]);
    }
}

/// Whether it has the DSi's fields. Old homebrew has code there.
pub(super) fn is_dsi(header: &[u8]) -> bool {
    get::<1>(header, UNIT_CODE) & 2 != 0 && get::<4>(header, 0x20).min(header.len() as u64) >= SHORTEST_FOR_DSI as u64
}

/// Nothing else may start before this.
pub(super) fn floor(header: &[u8]) -> u64 {
    (if is_dsi(header) { SHORTEST_FOR_DSI } else { SHORTEST }) as u64
}

/// The whole entries of each of [`TABLES`].
pub(super) fn tables(header: &[u8]) -> [Range<u64>; 4] {
    TABLES.map(|(field, entry, _)| {
        let start = get::<4>(header, field);
        start..start + get::<4>(header, field + 4) / entry * entry
    })
}

pub(super) fn chip_size(header: &[u8]) -> u64 {
    0x2_0000 << get::<1>(header, CHIP_SIZE).min(32)
}

pub(super) fn right_crc(header: &[u8]) -> u64 {
    crc16(&header[..CRC]).into()
}
