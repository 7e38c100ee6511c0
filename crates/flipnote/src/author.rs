//! Who made a note.

use std::{fmt, str::FromStr};

use parapara_core::{Error, Result, words};

/// The line of descent of a note. All three are the same person until someone else changes it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Authors {
    /// Who started it.
    pub root: Author,
    /// Who made the version that this one is based on.
    pub parent: Author,
    /// Who saved it last.
    pub current: Author,
}

/// One author of a note.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Author {
    /// The name as stored, with the console's own symbols in Unicode's private-use area.
    pub name: String,
    /// The ID as the console shows it.
    pub id: String,
    /// Where the console was sold, if the ID says.
    pub region: Option<Region>,
    /// The name of this author's version. A DSi note keeps only the start of the root's.
    pub filename: String,
}

impl Author {
    /// The name with look-alikes for the console's own symbols, which ordinary fonts lack.
    pub fn display_name(&self) -> String {
        self.name.chars().map(|glyph| look_alike(glyph).unwrap_or(glyph)).collect()
    }
}

/// The look-alikes of the Sudofont project, for U+E000 to U+E01C. A space stands for none.
const LOOK_ALIKES: &str = "ⒶⒷⓍⓎⓁⓇ➕⏰😃😠😔😑☀☁☔⛄❗❓✉📱 ♠♦♥♣➡⬅⬆⬇";

fn look_alike(glyph: char) -> Option<char> {
    match u32::from(glyph).checked_sub(0xE000)? {
        0x28 => Some('✕'),
        position => LOOK_ALIKES.chars().nth(position as usize).filter(|&found| found != ' '),
    }
}

/// A name field: UTF-16 up to the first zero. What follows the zero is kept, so that it can be written back.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct StoredName(pub [u8; 22]);

impl StoredName {
    const MAX_UNITS: usize = 10;

    pub fn new(name: &str) -> Result<Self> {
        let units: Vec<u16> = name.encode_utf16().collect();
        if units.len() > Self::MAX_UNITS {
            return Err(Error::over_limit(format!("the name {name:?} is too long"))
                .expected(format_args!("at most {} characters", Self::MAX_UNITS), units.len()));
        }
        if units.contains(&0) {
            return Err(Error::request(format!("the name {name:?} holds a zero character")));
        }
        Ok(Self(std::array::from_fn(|at| units.get(at / 2).map_or(0, |unit| unit.to_le_bytes()[at % 2]))))
    }

    pub fn text(&self) -> String {
        let units = words(&self.0);
        String::from_utf16_lossy(&units.take_while(|&unit| unit != 0).collect::<Vec<_>>())
    }
}

/// Where a console was sold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Region {
    /// Japan.
    Japan,
    /// North and South America.
    Americas,
    /// Europe and Oceania.
    Europe,
}

impl Region {
    /// `Japan`, `Americas` or `Europe`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Japan => "Japan",
            Self::Americas => "Americas",
            Self::Europe => "Europe",
        }
    }
}

/// A DSi's Flipnote Studio ID, written as 16 hexadecimal digits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ConsoleId(pub u64);

impl ConsoleId {
    /// The region that the first digit names. A few official accounts name none.
    pub fn region(self) -> Option<Region> {
        match self.0 >> 60 {
            0 | 1 => Some(Region::Japan),
            5 => Some(Region::Americas),
            9 => Some(Region::Europe),
            _ => None,
        }
    }

    /// The last three bytes of the console's MAC address, with which its filenames start.
    pub(crate) fn mac_tail(self) -> [u8; 3] {
        let [.., a, b, c] = self.0.to_be_bytes();
        [a, b, c]
    }
}

impl fmt::Display for ConsoleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016X}", self.0)
    }
}

impl FromStr for ConsoleId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.trim().replace(['-', ' '], "");
        match u64::from_str_radix(&digits, 16) {
            Ok(id) if digits.len() == 16 && !digits.starts_with('+') => Ok(Self(id)),
            _ => Err(Error::request("not a Flipnote Studio ID").expected("16 hexadecimal digits", format!("{text:?}"))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn private_use_glyphs_get_look_alikes_and_nothing_else_changes() {
        let name = "\u{E000}\u{E005}é\u{E008}\u{E013}\u{E014}\u{E015}\u{E01C}\u{E028}\u{E029}".to_owned();
        let author = Author { name, id: String::new(), region: None, filename: String::new() };
        assert_eq!(
            author.display_name(),
            "\u{24B6}\u{24C7}é\u{1F603}\u{1F4F1}\u{E014}\u{2660}\u{2B07}\u{2715}\u{E029}"
        );
    }

    #[test]
    fn ids_read_in_either_case_and_name_their_region() {
        let id: ConsoleId = "9a0b-1c20-0d3e-4f50".parse().unwrap();
        assert_eq!((id.to_string().as_str(), id.region()), ("9A0B1C200D3E4F50", Some(Region::Europe)));
        assert!("1234".parse::<ConsoleId>().is_err());
    }
}
