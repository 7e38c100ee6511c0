//! Archives and ROMs. A parser reads only tables, so that a large file is never held; a writer streams its members.

mod banner;
mod layout;
mod names;
mod narc;
mod pak;
mod placing;
mod rom;

use std::ops::Range;

use parapara_core::{Result, Source, limits};

pub use banner::{Banner, Icon, IconAnimation, Step};
pub use layout::{Extent, Layout};
pub use names::{Folder, Item, NameTable};
pub use narc::Narc;
pub use pak::{Pak, PakVersion};
pub use placing::{Original, Piece};
pub use rom::{Overlay, Rom, RomContent, RomPart, fit_arm9};

/// The CRC of ROM headers and banners.
fn crc16(bytes: &[u8]) -> u16 {
    static MODBUS: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);
    MODBUS.checksum(bytes)
}

fn read_table(data: &dyn Source, range: Range<u64>, field: &str) -> Result<Vec<u8>> {
    if range.start == range.end {
        return Ok(Vec::new());
    }
    data.check_range(&range, field)?;
    limits::TABLE_BYTES.check(range.end - range.start)?;
    data.read_range(range, field)
}
