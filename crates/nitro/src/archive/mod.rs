//! Archives and ROMs. A parser reads only tables, so that a large file is never held; a writer streams its members.

mod banner;
mod crc;
mod layout;
mod names;
mod narc;
mod placing;

use std::ops::Range;

use parapara_core::{Result, Source, limits};

pub use banner::{Banner, Icon, IconAnimation, Step};
pub(crate) use crc::crc16;
pub use layout::{Extent, Layout, Oddity};
pub use names::{Folder, Item, NameTable};
pub use narc::Narc;
pub use placing::{Original, Piece};

fn read_table(data: &dyn Source, range: Range<u64>, field: &str) -> Result<Vec<u8>> {
    data.check_range(&range, field)?;
    limits::TABLE_BYTES.check(range.end - range.start)?;
    data.read_range(range, field)
}
