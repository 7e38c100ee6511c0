//! The checks that a console makes of a ROM, besides the header's CRC: that of the secure area, and a DSi's hashes.

use std::ops::Range;

use parapara_core::{Error, Result, Source};

use super::Rom;
use super::header::{self, get, set};
use crate::archive::crc16;

const SECURE_AREA: Range<u64> = 0x4000..0x8000;
const SECURE_CRC: usize = 0x6C;
/// What a dumper leaves at the start of a secure area that it has decrypted. The CRC is that of the encrypted bytes.
const DECRYPTED_MARKS: [&[u8]; 2] = [b"\xFF\xDE\xFF\xE7\xFF\xDE\xFF\xE7", b"encryObj"];

/// The offset and the size of the hashed part of a DS's area, and the size of that of the DSi's.
pub(super) const HASHED_START: usize = 0x1E0;
pub(super) const HASHED_SIZE: usize = 0x1E4;
const HASHED_DSI_SIZE: usize = 0x1EC;
const SECTOR_HASHES_SIZE: usize = 0x1F4;
pub(super) const SECTOR_SIZE: usize = 0x200;
const HASH: u64 = 20;

/// The part of an image of `size` bytes that the secure area's CRC covers; `None` if its code starts elsewhere.
pub(super) fn secure_area(header: &[u8], size: u64) -> Option<Range<u64>> {
    let start = get::<4>(header, 0x20);
    Some(start..size.min(SECURE_AREA.end)).filter(|area| SECURE_AREA.contains(&start) && !area.is_empty())
}

/// Puts the CRC `now` of the secure area into `header`, if the one there is that of the area as it `was`. Gives a warning
/// if the area has changed and that cannot be done.
pub(super) fn renew_secure_crc(header: &mut [u8], was: Option<u16>, now: u16, may_have_changed: bool) -> Option<Error> {
    let stored = get::<2>(header, SECURE_CRC) as u16;
    if was == Some(stored) {
        set::<2>(header, SECURE_CRC, now.into());
        return None;
    }
    let is_stale = was.map_or(may_have_changed, |was| was != now) && ![0, now].contains(&stored);
    is_stale.then(|| {
        Error::request("the secure area has changed, and its CRC is left as it was")
            .advising("it is not that of the plain bytes, and one of the encrypted bytes would take Nintendo's key")
    })
}

impl Rom {
    /// Whether it has a DSi's tables of hashes.
    #[doc(hidden)]
    pub fn has_hashes(header: &[u8]) -> bool {
        header::is_dsi(header) && get::<4>(header, SECTOR_HASHES_SIZE) > 0
    }

    /// Adds a warning for each check that fails, or that cannot be made without Nintendo's keys.
    #[doc(hidden)]
    pub fn judge_checks(&mut self, data: &dyn Source) -> Result<()> {
        let stored = get::<2>(&self.header, SECURE_CRC) as u16;
        if let Some(area) = secure_area(&self.header, data.size()).filter(|_| stored != 0) {
            let bytes = data.read_range(area, "secure area")?;
            let (right, is_decrypted) = (crc16(&bytes), DECRYPTED_MARKS.iter().any(|mark| bytes.starts_with(mark)));
            let error = match is_decrypted {
                true => {
                    Error::unsupported("it cannot be checked: the area was decrypted, so an edit there leaves it stale")
                }
                false => Error::malformed("it does not fit the area")
                    .expected(format!("{right:#06X}"), format!("{stored:#06X}")),
            };
            (stored != right).then(|| self.faults.warn(error.at("secure area CRC", SECURE_CRC)));
        }
        if Self::has_hashes(&self.header) {
            let [ds, dsi, sector, table] = [HASHED_SIZE, HASHED_DSI_SIZE, SECTOR_SIZE, SECTOR_HASHES_SIZE]
                .map(|field| get::<4>(&self.header, field));
            let (sectors, hashes) = ((ds + dsi) / sector.max(1), table / HASH);
            let error = match hashes < sectors {
                true => Error::malformed("the ROM was edited, and its hashes and signature no longer match")
                    .expected(format_args!("hashes of {sectors} sectors"), hashes),
                false => Error::unsupported(
                    "they and the signature cannot be checked without Nintendo's keys; any edit leaves them stale",
                ),
            };
            self.faults.warn(error.at("DSi hashes", SECTOR_HASHES_SIZE));
        }
        Ok(())
    }
}
