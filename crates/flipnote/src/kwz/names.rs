//! The 3DS's IDs and filenames, and the DSi's that converted notes keep in them.

use std::{fmt, str::FromStr};

use parapara_core::{Error, Result};

use crate::{ConsoleId, Region, Timestamp, ppm};

/// A 3DS's Flipnote Studio ID, written as 18 hexadecimal digits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Id(pub(super) [u8; 10]);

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

impl From<ConsoleId> for Id {
    /// As in the notes that Nintendo converted. A note whose current author has such an ID counts as one of them.
    fn from(id: ConsoleId) -> Self {
        let mut bytes = [0; 10];
        bytes[0] = match id.region() {
            Some(Region::Japan) => 0x10,
            Some(Region::Americas) => 0x12,
            Some(Region::Europe) => 0x14,
            None => 0,
        };
        bytes[1..9].copy_from_slice(&id.0.to_le_bytes());
        Self(bytes)
    }
}

impl FromStr for Id {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.trim().replace(['-', ' '], "");
        match u128::from_str_radix(&digits, 16) {
            Ok(id) if digits.len() == 18 && !digits.starts_with('+') => {
                Ok(Self(std::array::from_fn(|at| (id << 56).to_be_bytes()[at])))
            }
            _ => Err(Error::request("not a 3DS's ID").expected("18 hexadecimal digits", format!("{text:?}"))),
        }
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
    pub fn new(id: Id, created: Timestamp, modified: Timestamp) -> Self {
        let bytes = [&id.0[..9], &created.0.to_le_bytes(), &modified.0.to_le_bytes(), &[0]].concat();
        Self(std::array::from_fn(|digit| {
            let pair = u16::from_be_bytes([bytes[5 * digit / 8], bytes[5 * digit / 8 + 1]]);
            ALPHABET[usize::from(pair >> (11 - 5 * digit % 8) & 31)]
        }))
    }

    /// Reads a 3DS's name or a DSi's.
    pub fn parse(text: &str) -> Result<Self> {
        if let Ok(packed) = ppm::Filename::parse(text).map(ppm::Filename::to_bytes) {
            return Ok(Self(std::array::from_fn(|at| packed.get(at).copied().unwrap_or(0))));
        }
        let digits = text.as_bytes().try_into().ok().filter(|_| text.bytes().all(|digit| ALPHABET.contains(&digit)));
        let expected = "28 of the letters a to z and the digits 0 to 5";
        digits.map(Self).ok_or_else(|| Error::request("not a note's filename").expected(expected, format!("{text:?}")))
    }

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
