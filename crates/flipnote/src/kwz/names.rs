//! The 3DS's IDs and filenames, and the DSi's that converted notes keep in them.

use std::fmt;

use crate::{ConsoleId, ppm};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Id(pub [u8; 10]);

impl Id {
    /// The DSi's ID that this was made from, if it has that pattern.
    pub fn dsi(self) -> Option<ConsoleId> {
        let [first, stored @ .., _] = self.0;
        let has_pattern = [0x00, 0x10, 0x12, 0x14].contains(&first)
            && stored[4] & 0xF == 0
            && [0, 1, 5, 9].contains(&(stored[7] >> 4));
        (has_pattern && stored != [0; 8]).then(|| ConsoleId(u64::from_le_bytes(stored)))
    }
}

impl fmt::Display for Id {
    /// As the console shows it: the first nine bytes.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dash = |index: usize| if [2, 4, 6].contains(&index) { "-" } else { "" };
        self.0[..9].iter().enumerate().try_for_each(|(index, byte)| write!(f, "{}{byte:02x}", dash(index)))
    }
}

pub(super) const ALPHABET: &[u8; 32] = b"cwmfjordvegbalksnthpyxquiz012345";

/// 28 digits of base 32, for an ID and two times; or in a converted note perhaps the DSi's 18 bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Filename(pub [u8; 28]);

impl Filename {
    /// Only letters and digits are let through, so the text is safe as a file name.
    pub fn text(&self) -> String {
        let plain = || {
            self.0
                .iter()
                .take_while(|&&byte| byte != 0)
                .map(|&byte| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '0' })
                .collect()
        };
        self.dsi().unwrap_or_else(plain)
    }

    /// The DSi's name, if that is what it holds.
    pub fn dsi(&self) -> Option<String> {
        let packed = self.0.first_chunk::<18>()?;
        let is_packed =
            packed[3..16].iter().all(u8::is_ascii_hexdigit) && !self.0.iter().all(|byte| ALPHABET.contains(byte));
        is_packed.then(|| ppm::filename_text(*packed))
    }
}
